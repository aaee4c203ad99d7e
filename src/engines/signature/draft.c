#include "engines/signature/draft.h"

#include "engines/signature/rarity.h"
#include "engines/signature/tuning.h"

/* Whether the array has room for so many items. */
#define MAKE_ROOM(draft, owner, name, needed)                                                      \
    ((needed) <= (draft)->room.name ||                                                             \
     ((owner)->name = hf_grow((draft)->memory, (owner)->name, &(draft)->room.name, needed,         \
                              sizeof *(owner)->name)))

hf_status hf_draft_begin(hf_draft *draft, hf_searcher *searcher, const hf_options *options,
                         hf_memory *memory, const hf_literal_search *literals) {
    *draft = (hf_draft){.searcher = searcher, .options = options, .memory = memory};
    if (!(draft->set = hf_allocate(memory, 1, sizeof *draft->set)))
        return memory->status;
    draft->set->literals = literals;
    searcher->ops = &hf_signature_engine;
    searcher->tables = draft->set;
    searcher->rule = HF_RULE_ALL;
    return HF_OK;
}

static bool has_failed(const hf_draft *draft) {
    return draft->memory->status != HF_OK;
}

void hf_draft_byte(hf_draft *draft, uint8_t mask, uint8_t value) {
    hf_signatures *set = draft->set;
    if (!draft->part_is_open && MAKE_ROOM(draft, set, parts, draft->part_count + 1))
        set->parts[draft->part_count++] =
            (hf_part){draft->byte_count, .first_narrowing = draft->narrowing_count};
    draft->part_is_open = true;
    if (has_failed(draft) || !MAKE_ROOM(draft, set, masks, draft->byte_count + 1) ||
        !MAKE_ROOM(draft, set, values, draft->byte_count + 1))
        return;
    set->masks[draft->byte_count] = mask;
    set->values[draft->byte_count++] = value & mask;
    set->parts[draft->part_count - 1].size++;
}

void hf_draft_narrow(hf_draft *draft, const hf_byte_set *bytes) {
    hf_signatures *set = draft->set;
    if (has_failed(draft) || !MAKE_ROOM(draft, set, narrowings, draft->narrowing_count + 1))
        return;
    hf_part *part = &set->parts[draft->part_count - 1];
    set->narrowings[draft->narrowing_count++] = (hf_narrowing){part->size - 1, *bytes};
    part->narrowing_count++;
}

/* The mask keeps each half on which all the bytes agree, for the probes to test. */
void hf_draft_byte_set(hf_draft *draft, const hf_byte_set *bytes) {
    unsigned in_all = 0xFF, in_any = 0;
    for (unsigned word = 0; word < HF_COUNT_OF(bytes->bits); word++)
        for (uint64_t left = bytes->bits[word]; left; left &= left - 1) {
            in_all &= 64 * word + hf_lowest_bit(left);
            in_any |= 64 * word + hf_lowest_bit(left);
        }
    unsigned differing = in_all ^ in_any;
    hf_draft_byte(draft, (differing & 0xF0 ? 0 : 0xF0) | (differing & 0x0F ? 0 : 0x0F),
                  (uint8_t)in_all);
    if (differing)
        hf_draft_narrow(draft, bytes);
}

void hf_draft_gap(hf_draft *draft, uint32_t least, uint32_t most) {
    if (least == most && most <= HF_WIDEST_INNER_GAP) {
        while (least-- > 0)
            hf_draft_byte(draft, 0, 0);
    } else if (!has_failed(draft)) {
        draft->set->parts[draft->part_count - 1].least_gap = least;
        draft->set->parts[draft->part_count - 1].most_gap = most;
        draft->part_is_open = false;
    }
}

/* Returns where the anchor's bytes go, or null. */
static uint8_t *add_anchor(hf_draft *draft, size_t signature, size_t offset, size_t size) {
    hf_signatures *set = draft->set;
    if (!MAKE_ROOM(draft, set, anchors, draft->anchor_count + 1) ||
        !MAKE_ROOM(draft, draft, anchor_list, draft->anchor_count + 1) ||
        !MAKE_ROOM(draft, draft, anchor_bytes, draft->anchor_byte_count + size))
        return NULL;
    set->anchors[draft->anchor_count] =
        (hf_anchor){(uint32_t)signature, (uint32_t)offset, HF_NO_PATTERN};
    draft->anchor_list[draft->anchor_count++].size = size;
    set->farthest_anchor = hf_max(set->farthest_anchor, set->items[signature].farthest + offset);
    draft->anchor_byte_count += size;
    return draft->anchor_bytes + draft->anchor_byte_count - size;
}

static bool add_signature(hf_draft *draft, hf_signature item, size_t span) {
    hf_signatures *set = draft->set;
    if (has_failed(draft) || !MAKE_ROOM(draft, set, items, set->count + 1))
        return false;
    set->items[set->count++] = item;
    draft->searcher->longest = hf_max(draft->searcher->longest, span);
    return true;
}

static hf_status compile_inner(const hf_draft *draft, const hf_bytes *patterns, size_t count,
                               uint32_t flags, hf_matcher **out) {
    hf_options options = *draft->options;
    options.size = sizeof options;
    options.rule = HF_RULE_ALL;
    options.flags = flags;
    options.memory_limit =
        hf_memory_left(draft->memory, hf_signature_engine.extra_memory(draft->searcher));
    return draft->set->literals->compile(patterns, count, &options, out);
}

static void add_long_literal(hf_draft *draft, hf_bytes literal, uint32_t pattern) {
    hf_signatures *set = draft->set;
    hf_matcher *matcher;
    size_t room = draft->room.long_literals;
    hf_long_literal *list = set->long_literals;
    /* hf_grow would lose the list on failure, and with it the matchers to be freed. */
    if (set->long_count == room) {
        if (!(list = hf_allocate(draft->memory, 2 * room + 1, sizeof *list)))
            return;
        if (room)
            memcpy(list, set->long_literals, room * sizeof *list);
        hf_release(draft->memory, set->long_literals);
        set->long_literals = list;
        draft->room.long_literals = 2 * room + 1;
    }
    draft->memory->status = compile_inner(draft, &literal, 1, 0, &matcher);
    if (!has_failed(draft))
        list[set->long_count++] = (hf_long_literal){matcher, pattern};
}

static void add_literal(hf_draft *draft, const uint8_t *bytes, size_t size, uint32_t pattern) {
    if (!add_signature(draft, (hf_signature){.pattern = pattern}, size))
        return;
    uint8_t *anchor =
        size < HF_LONG_LITERAL ? add_anchor(draft, draft->set->count - 1, 0, size) : NULL;
    if (anchor)
        memcpy(anchor, bytes, size);
    else if (!has_failed(draft))
        add_long_literal(draft, (hf_bytes){bytes, size}, pattern);
}

void hf_draft_literal(hf_draft *draft, const uint8_t *bytes, size_t size, uint32_t pattern) {
    if (size >= HF_LONG_LITERAL || !draft->set->anchors_ignore_case) {
        add_literal(draft, bytes, size, pattern);
        return;
    }
    for (size_t i = 0; i < size; i++)
        hf_draft_byte(draft, 0xFF, bytes[i]);
    hf_draft_end(draft, pattern);
}

/* Spells a stretch of the lead in every way that its masks allow. */
static void add_anchors(hf_draft *draft, size_t signature, const hf_part *lead,
                        hf_stretch stretch) {
    const hf_signatures *set = draft->set;
    size_t at = lead->at + stretch.offset;
    for (size_t spelling = 0; spelling < stretch.spellings; spelling++) {
        uint8_t *anchor = add_anchor(draft, signature, stretch.offset, stretch.size);
        for (size_t i = 0, choices = spelling; anchor && i < stretch.size; i++) {
            anchor[i] = set->values[at + i];
            if (set->alphabet == HF_RAW_BYTES || set->masks[at + i] == 0xFF)
                continue;
            unsigned bases = (uint8_t)~set->masks[at + i];
            unsigned later = bases; /* after the last of them comes the code itself */
            size_t count = hf_residues_at(set, at + i);
            for (size_t skipped = choices % count; skipped > 0; skipped--)
                later &= later - 1;
            anchor[i] = (uint8_t)(later ? later & -later : bases);
            choices /= count;
        }
    }
}

/* Whether the open signature is one part whose anchor, were that all of it, would prove a match. */
static bool is_literal(const hf_draft *draft) {
    const hf_signatures *set = draft->set;
    const hf_part *part = &set->parts[draft->first_part];
    if (set->anchors_ignore_case && part->size >= HF_LONG_LITERAL)
        return false;
    for (size_t at = part->at; at < part->at + part->size; at++) {
        bool is_blurred = set->anchors_ignore_case && hf_is_ascii_letter(set->values[at]);
        if (set->masks[at] != (is_blurred ? 0xDF : 0xFF))
            return false;
    }
    return draft->part_count == draft->first_part + 1;
}

static void end_with_wildcards(hf_draft *draft, uint32_t pattern) {
    size_t span = 0;
    for (size_t i = draft->first_part; i < draft->part_count; i++)
        span += draft->set->parts[i].size + draft->set->parts[i].most_gap;
    add_signature(draft,
                  (hf_signature){.pattern = pattern,
                                 .first_part = (uint32_t)draft->first_part,
                                 .part_count = (uint32_t)(draft->part_count - draft->first_part)},
                  span);
}

void hf_draft_end(hf_draft *draft, uint32_t pattern) {
    if (has_failed(draft))
        return;
    if (is_literal(draft)) {
        const hf_part *part = &draft->set->parts[--draft->part_count];
        draft->byte_count = part->at;
        add_literal(draft, draft->set->values + part->at, part->size, pattern);
    } else {
        end_with_wildcards(draft, pattern);
    }
    draft->first_part = draft->part_count;
    draft->part_is_open = false;
}

static void choose_lead(hf_draft *draft, const hf_gram_counts *grams, uint32_t signature) {
    hf_signatures *set = draft->set;
    hf_signature *item = &set->items[signature];
    hf_part *parts = &set->parts[item->first_part];
    hf_stretch anchor = {.passing = 2};
    uint32_t anchored = 0, probed = 0;
    double least_passing = 2;
    for (uint32_t i = 0; i < item->part_count; i++) {
        double passing = hf_choose_probes(set, &parts[i]);
        hf_stretch stretch = hf_rarest_stretch(set, grams, &parts[i]);
        if (passing < least_passing)
            least_passing = passing, probed = i;
        if (stretch.passing < anchor.passing)
            anchor = stretch, anchored = i;
    }
    bool sweeps =
        draft->sweeps_all || anchor.size == 0 || !hf_anchor_pays(anchor.passing, least_passing);
    if (draft->searcher->is_forced && (sweeps = anchor.size == 0))
        draft->memory->status = HF_ERROR_UNSUPPORTED;
    item->lead = sweeps ? probed : anchored;
    for (uint32_t i = 0; i < item->lead; i++) {
        item->nearest += parts[i].size + parts[i].least_gap;
        item->farthest += parts[i].size + parts[i].most_gap;
    }
    if (!sweeps)
        add_anchors(draft, signature, &parts[item->lead], anchor);
    else if (MAKE_ROOM(draft, set, swept, set->swept_count + 1))
        set->swept[set->swept_count++] = signature;
}

static hf_status choose_leads(hf_draft *draft) {
    hf_gram_counts grams = {0};
    if (!has_failed(draft))
        hf_count_grams(&grams, draft->set, draft->byte_count, draft->memory);
    for (uint32_t i = 0; i < draft->set->count && !has_failed(draft); i++)
        if (draft->set->items[i].part_count)
            choose_lead(draft, &grams, i);
    hf_release(draft->memory, grams.counts);
    return draft->memory->status;
}

static hf_status compile_anchors(hf_draft *draft) {
    hf_signatures *set = draft->set;
    for (size_t i = 0, at = 0; i < draft->anchor_count; at += draft->anchor_list[i++].size)
        draft->anchor_list[i].data = draft->anchor_bytes + at;
    hf_status status = compile_inner(draft, draft->anchor_list, draft->anchor_count,
                                     set->anchors_ignore_case ? HF_IGNORE_CASE | HF_ASCII : 0,
                                     &set->anchor_matcher);
    for (size_t i = draft->anchor_count; status == HF_OK && i-- > 0;) {
        size_t first = set->literals->first_equal(set->anchor_matcher, i);
        if (first != i) {
            set->anchors[i].next = set->anchors[first].next;
            set->anchors[first].next = (uint32_t)i;
        }
    }
    hf_release(draft->memory, draft->anchor_list);
    hf_release(draft->memory, draft->anchor_bytes);
    return status;
}

hf_status hf_draft_finish(hf_draft *draft) {
    hf_status status = choose_leads(draft);
    if (status == HF_OK && draft->anchor_count)
        status = compile_anchors(draft);
    const hf_signatures *set = draft->set;
    draft->searcher->reach = draft->searcher->longest;
    draft->searcher->engine =
        set->anchor_matcher ? set->literals->matcher_engine(set->anchor_matcher) : HF_ENGINE_PROBE;
    return status;
}
