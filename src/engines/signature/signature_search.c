/* Anchors come in the order of their own places, not of their signatures' starts. So the matches
 * of a stretch of starts are gathered, then sorted, then reported. */
#include "engines/signature/tuning.h"
#include "engines/signature/verify.h"

typedef struct {
    hf_verifier verifier;
    hf_memory memory;
    size_t to; /* the stretch is the starts before this in the verifier's text */
    uint32_t long_literal;
    hf_match *found;
    size_t count, room, most;
    uint8_t *encoded;
    size_t encoded_room;
} match_gathering;

/* These return whether to go on. */
static bool keep(match_gathering *gathering, size_t start, size_t end, uint32_t pattern) {
    if (gathering->count == gathering->room)
        gathering->found = hf_grow(&gathering->memory, gathering->found, &gathering->room,
                                   gathering->count + 64, sizeof(hf_match));
    if (!gathering->found)
        return false;
    gathering->found[gathering->count++] = (hf_match){start, end, pattern};
    return gathering->count <= gathering->most;
}

/* The signature's lead matches at `at`. */
static bool take_lead(match_gathering *gathering, uint32_t signature, size_t at) {
    const hf_signature *item = &gathering->verifier.set->items[signature];
    size_t from = hf_excess(at, item->farthest);
    size_t to = hf_min(gathering->to, hf_excess(at + 1, item->nearest)), end;
    if (from >= to)
        return true;
    if (item->part_count == 1)
        return keep(gathering, at, at + gathering->verifier.set->parts[item->first_part].size,
                    item->pattern);
    for (size_t start;
         (start = hf_next_start(&gathering->verifier, signature, from, to, &end)) < to;)
        if (!keep(gathering, start, end, item->pattern))
            return false;
    return gathering->memory.status == HF_OK;
}

static bool take_anchor(match_gathering *gathering, const hf_anchor *anchor, size_t start,
                        size_t end) {
    const hf_verifier *verifier = &gathering->verifier;
    const hf_signature *item = &verifier->set->items[anchor->signature];
    if (item->part_count == 0)
        return start >= gathering->to || keep(gathering, start, end, item->pattern);
    const hf_part *lead = &verifier->set->parts[item->first_part + item->lead];
    size_t at = start - anchor->offset,
           known = verifier->set->anchors_ignore_case ? 0 : end - start;
    if (start < anchor->offset || lead->size > verifier->size - at ||
        !hf_part_matches(verifier, lead, at, anchor->offset + known, lead->size) ||
        !hf_part_matches(verifier, lead, at, 0, anchor->offset))
        return true;
    return take_lead(gathering, anchor->signature, at);
}

static int take_equal_anchors(const hf_match *match, void *context) {
    match_gathering *gathering = context;
    const hf_anchor *anchors = gathering->verifier.set->anchors;
    for (uint32_t i = match->pattern; i != HF_NO_PATTERN; i = anchors[i].next)
        if (!take_anchor(gathering, &anchors[i], (size_t)match->start, (size_t)match->end))
            return 1;
    return 0;
}

static int take_long_literal(const hf_match *match, void *context) {
    match_gathering *gathering = context;
    return !keep(gathering, (size_t)match->start, (size_t)match->end, gathering->long_literal);
}

static bool sweep(match_gathering *gathering, uint32_t signature) {
    const hf_signature *item = &gathering->verifier.set->items[signature];
    const hf_part *lead = &gathering->verifier.set->parts[item->first_part + item->lead];
    for (size_t at = item->nearest;
         (at = hf_find_part(&gathering->verifier, lead, at, gathering->to + item->farthest)) !=
         HF_NOWHERE;
         at++)
        if (!take_lead(gathering, signature, at))
            return false;
    return true;
}

/* HF_STOPPED means that the stretch has too many matches to hold. */
static hf_status gather(match_gathering *gathering) {
    const hf_verifier *verifier = &gathering->verifier;
    const hf_signatures *set = verifier->set;
    hf_status status = HF_OK;
    gathering->count = 0;
    hf_verifier_forget(&gathering->verifier);
    if (set->anchor_matcher)
        status = set->literals->scan_range(set->anchor_matcher, verifier->text, verifier->size, 0,
                                           gathering->to + set->farthest_anchor, take_equal_anchors,
                                           gathering);
    for (size_t i = 0; i < set->long_count && status == HF_OK; i++) {
        gathering->long_literal = set->long_literals[i].pattern;
        status =
            set->literals->scan_range(set->long_literals[i].matcher, verifier->text, verifier->size,
                                      0, gathering->to, take_long_literal, gathering);
    }
    for (size_t i = 0; i < set->swept_count && status == HF_OK; i++)
        status = sweep(gathering, set->swept[i]) ? HF_OK : HF_STOPPED;
    return gathering->memory.status != HF_OK ? gathering->memory.status : status;
}

/* At one start the order is by end and then by pattern, or else the other way round. */
static bool is_before(const hf_match *a, const hf_match *b, bool by_pattern) {
    if (a->start != b->start)
        return a->start < b->start;
    return a->end == b->end || (by_pattern && a->pattern != b->pattern) ? a->pattern < b->pattern
                                                                        : a->end < b->end;
}

/* A merge sort that skips what is in order, as nearly all is. `spare` holds half as many. */
static void sort_matches(hf_match *matches, size_t count, hf_match *spare, bool by_pattern) {
    size_t half = count / 2;
    if (half == 0)
        return;
    sort_matches(matches, half, spare, by_pattern);
    sort_matches(matches + half, count - half, spare, by_pattern);
    if (!is_before(&matches[half], &matches[half - 1], by_pattern))
        return;
    memcpy(spare, matches, half * sizeof *spare);
    for (size_t left = 0, right = half, out = 0; left < half; out++)
        matches[out] = right < count && is_before(&matches[right], &spare[left], by_pattern)
                           ? matches[right++]
                           : spare[left++];
}

/* Several spellings of a pattern may match at one start, and only the shortest counts. */
static void keep_shortest_spellings(match_gathering *gathering) {
    hf_match *found = gathering->found;
    size_t kept = 1;
    sort_matches(found, gathering->count, found + gathering->count, true);
    for (size_t i = 1; i < gathering->count; i++)
        if (found[i].start != found[kept - 1].start || found[i].pattern != found[kept - 1].pattern)
            found[kept++] = found[i];
    gathering->count = kept;
}

static void report(hf_search *search, match_gathering *gathering, size_t origin) {
    if (gathering->count == 0)
        return;
    gathering->found = hf_grow(&gathering->memory, gathering->found, &gathering->room,
                               gathering->count + gathering->count / 2, sizeof(hf_match));
    if ((search->status = gathering->memory.status) != HF_OK)
        return;
    if (gathering->verifier.set->has_spellings)
        keep_shortest_spellings(gathering);
    sort_matches(gathering->found, gathering->count, gathering->found + gathering->count, false);
    for (const hf_match *match = gathering->found; match < gathering->found + gathering->count;
         match++) {
        size_t start = origin + (size_t)match->start;
        if ((!search->by_line || start >= search->position) &&
            !hf_report(search, start, origin + (size_t)match->end, match->pattern))
            return;
    }
}

/* The kernel has left these as small letters, which few words of most texts hold. */
static void encode_degenerate_codes(uint8_t *encoded, size_t n) {
    enum { STEP = 4 * sizeof(uint64_t) };
    for (size_t at = 0; at < n; at += STEP) {
        uint64_t seen = at + STEP > n ? UINT64_MAX : 0;
        for (size_t i = 0; at + STEP <= n && i < STEP; i += sizeof seen)
            seen |= hf_load64(encoded + at + i);
        for (size_t i = at; (seen & HF_EACH_BYTE(0x40)) && i < hf_min(at + STEP, n); i++)
            encoded[i] = hf_bases_of(encoded[i]) ? hf_bases_of(encoded[i]) : encoded[i];
    }
}

/* Gives the verifier the text that decides these starts. */
static hf_status show_text(const hf_search *search, match_gathering *gathering, size_t starts) {
    hf_verifier *verifier = &gathering->verifier;
    verifier->text = search->text + search->position;
    verifier->size = hf_min(search->size - search->position, starts + search->searcher->longest);
    gathering->to = starts;
    if (verifier->set->alphabet == HF_RAW_BYTES)
        return HF_OK;
    if (!(gathering->encoded = hf_grow(&gathering->memory, gathering->encoded,
                                       &gathering->encoded_room, verifier->size, 1)))
        return gathering->memory.status;
    verifier->kernels->encode_residues(verifier->text, verifier->size,
                                       verifier->set->alphabet == HF_NUCLEOTIDES,
                                       gathering->encoded);
    if (verifier->set->matches_codes)
        encode_degenerate_codes(gathering->encoded, verifier->size);
    verifier->text = gathering->encoded;
    return HF_OK;
}

static void run_signatures(hf_search *search) {
    const hf_searcher *searcher = search->searcher;
    const hf_signatures *set = searcher->tables;
    if (hf_should_wait(search))
        return;
    match_gathering gathering = {
        .verifier = {.set = set, .kernels = searcher->kernels, .memory = &gathering.memory},
        .most = hf_most_gathered(set->count, searcher->longest)};
    size_t widest = hf_gathered_starts(searcher->longest), width = widest;
    while (search->position < search->limit && search->status == HF_OK) {
        size_t origin = search->position, starts = hf_min(width, search->limit - origin);
        hf_status status = show_text(search, &gathering, starts);
        if (status == HF_OK)
            status = gather(&gathering);
        if (status == HF_STOPPED) {
            assert(starts > 1); /* the matches of one start always fit */
            width = starts / 2;
            continue;
        }
        if ((search->status = status) == HF_OK)
            report(search, &gathering, origin);
        search->position = hf_max(search->position, origin + starts);
        if (gathering.count < gathering.most / 4)
            width = hf_min(2 * width, widest);
    }
    hf_release_all(&gathering.memory);
}

static hf_status build_fallback(const hf_searcher *searcher) {
    const hf_signatures *set = searcher->tables;
    return set->anchor_matcher ? set->literals->build_fallback(set->anchor_matcher) : HF_OK;
}

static uint64_t extra_memory(const hf_searcher *searcher) {
    const hf_signatures *set = searcher->tables;
    uint64_t used = set->anchor_matcher ? set->literals->memory_used(set->anchor_matcher) : 0;
    for (size_t i = 0; i < set->long_count; i++)
        used += set->literals->memory_used(set->long_literals[i].matcher);
    return used;
}

static void destroy(hf_searcher *searcher) {
    const hf_signatures *set = searcher->tables;
    set->literals->release(set->anchor_matcher);
    for (size_t i = 0; i < set->long_count; i++)
        set->literals->release(set->long_literals[i].matcher);
}

const hf_engine_ops hf_signature_engine = {.run = run_signatures,
                                           .build_fallback = build_fallback,
                                           .extra_memory = extra_memory,
                                           .destroy = destroy};
