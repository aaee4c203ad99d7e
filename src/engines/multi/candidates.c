/* Looks up the starts that a set's filters have passed, and reports their matches in order. */
#include "engines/multi/automaton.h"
#include "engines/multi/tuning.h"
#include "engines/multi/window.h"

/* A start that a tier's filter passed, and its bucket in that tier's root. */
typedef struct {
    uint16_t at;   /* in the window */
    uint16_t tier; /* HF_MOST_TIERS if only the empty pattern can match there */
    uint32_t hash;
    uint32_t first, end; /* of the bucket's entries; until those are read, `first` is the bucket */
} candidate;

/* Finding a bucket takes a long chain of steps, and then the branches on it cannot be predicted. So
 * a batch of buckets is found first, with no such branch, and their steps overlap. */
enum { BATCH_ROOM = HF_LARGEST_BATCH + HF_MOST_TIERS };

/* ---- Finding buckets. Each function that adds candidates returns the new end of the list. ---- */

HF_INLINE candidate *add_candidate(candidate *end, const hf_window *window, size_t at, size_t tier,
                                   bool caseless) {
    const hf_table *table = &window->set->table;
    const hf_node *root = &table->nodes[tier];
    size_t room = window->search->size - window->from - at;
    if (HF_UNLIKELY(root->key_end > room))
        return end;
    uint32_t hash = hf_hash_bytes(window->search->text + window->from + at, root->key_end, room,
                                  hf_blur_for(caseless));
    size_t bucket = hf_bucket_at(root, hash);
    hf_prefetch(table->buckets + bucket);
    *end = (candidate){(uint16_t)at, (uint16_t)tier, hash, (uint32_t)bucket, 0};
    return end + 1;
}

/* `tiers` has a bit for each tier that passed the start. */
HF_INLINE candidate *add_candidates(candidate *first, const hf_window *window, size_t at,
                                    unsigned tiers, bool caseless) {
    candidate *end = first;
    for (; tiers; tiers &= tiers - 1)
        end = add_candidate(end, window, at, hf_lowest_bit(tiers), caseless);
    if (HF_UNLIKELY(window->set->empty_pattern != HF_NO_PATTERN) && end == first)
        *end++ = (candidate){.at = (uint16_t)at, .tier = HF_MOST_TIERS};
    return end;
}

HF_INLINE void read_bucket(candidate *item, const hf_table *table) {
    item->end = table->buckets[item->first + 1];
    item->first = table->buckets[item->first];
}

/* The table of a large set is far from the processor. Asking for all the candidates' buckets, then
 * for their entries, and then for their bytes, has those misses overlap. */
HF_INLINE void read_buckets(candidate *first, const candidate *end, const hf_window *window) {
    const hf_table *table = &window->set->table;
    if (table->entry_count == 0)
        return;
    for (candidate *item = first; item < end; item++) {
        read_bucket(item, table);
        hf_prefetch(table->entries + item->first);
    }
    const uint8_t *bytes = window->search->searcher->keys.bytes;
    size_t last = table->entry_count - 1;
    for (const candidate *item = first; last >= HF_CACHED_ENTRIES && item < end; item++) {
        hf_prefetch(bytes + table->entries[hf_min(item->first, last)].offset);
        hf_prefetch(bytes + table->entries[hf_min(item->end - 1, last)].offset);
    }
}

/* ---- Comparing and reporting. These return whether the filters may go on. ---- */

static HF_NOINLINE void hand_over(hf_search *search, hf_choice choice) {
    hf_set_state_of(search)->linear_left = hf_linear_stretch(search->searcher->longest);
    hf_automaton_settle_start(search, &choice);
    hf_end_choice(search, &choice);
}

/* For the candidates [item, end), which are those of one start. */
HF_INLINE bool settle_start(hf_window *window, const candidate *item, const candidate *end,
                            bool caseless) {
    hf_search *search = window->search;
    const hf_set *set = window->set;
    size_t start = window->from + item->at;
    if (!hf_may_start_at(search, start)) {
        search->position = start + 1;
        return true;
    }
    window->lookups++;
    size_t most_work = window->debt_limit + item->at * window->credit;
    hf_choice choice = hf_begin_choice(start);
    hf_lookup lookup = {.start = search->text + start,
                        .room = search->size - start,
                        .caseless = caseless,
                        .work = window->work};
    bool wants_more =
        set->empty_pattern == HF_NO_PATTERN || hf_offer(search, &choice, 0, set->empty_pattern);
    for (; item < end && wants_more && item->tier < HF_MOST_TIERS; item++) {
        hf_lookup_open(&lookup, &set->table, &set->table.nodes[item->tier], item->hash, item->first,
                       item->end);
        for (const hf_entry *entry;
             wants_more &&
             (entry = hf_lookup_next(&lookup, &set->table, &search->searcher->keys, most_work));)
            wants_more = hf_offer(search, &choice, entry->size, entry->target);
    }
    if (HF_UNLIKELY(wants_more && lookup.work > most_work)) {
        window->work = 0;
        hand_over(search, choice);
        return false;
    }
    window->work = lookup.work;
    hf_end_choice(search, &choice);
    return search->status == HF_OK;
}

HF_INLINE bool settle_batch(hf_window *window, candidate *first, const candidate *end,
                            bool has_one_tier, bool caseless) {
    hf_search *search = window->search;
    read_buckets(first, end, window);
    size_t used = 0;
    for (const candidate *item = first, *next; item < end; item = next) {
        for (next = item + 1; !has_one_tier && next < end && next->at == item->at;)
            next++;
        if (window->from + item->at < search->position)
            continue;
        used += (size_t)(next - item);
        if (!settle_start(window, item, next, caseless))
            return false;
    }
    hf_set_state *state = hf_set_state_of(search);
    state->batch =
        hf_next_batch(state->batch, (size_t)(end - first), used, search->searcher->longest);
    return true;
}

/* `all` is the union of the tiers' marks. */
HF_INLINE bool settle_with(hf_window *window, const hf_marks *tiers, const hf_marks *all,
                           bool has_one_tier, bool caseless) {
    hf_search *search = window->search;
    size_t starts = window->starts;
    for (size_t at = 0; at < starts; at = hf_max(at, search->position - window->from)) {
        candidate batch[BATCH_ROOM], *end = batch, *enough = batch + hf_set_state_of(search)->batch;
        for (; end < enough && at < starts && (at = hf_next_mark(all, at)) < starts; at++) {
            unsigned marking = 0;
            for (size_t i = 0; !has_one_tier && i < window->set->tier_count; i++)
                marking |= (unsigned)hf_is_marked(&tiers[i], at) << i;
            end = has_one_tier ? add_candidate(end, window, at, 0, caseless)
                               : add_candidates(end, window, at, marking, caseless);
        }
        if (!settle_batch(window, batch, end, has_one_tier, caseless))
            return false;
    }
    return true;
}

/* For one word of marks. */
static uint64_t starts_of_empty_pattern(const hf_window *window, size_t word) {
    const hf_search *search = window->search;
    hf_edge_kind edges = search->searcher->edges.kind;
    return edges == HF_BETWEEN_WORDS || edges == HF_BETWEEN_ASCII_WORDS
               ? hf_places_between_words(search->text, search->size, window->from + 64 * word)
               : UINT64_MAX;
}

/* Marks the starts that any tier has, and those at which an empty pattern may match. */
static void unite_marks(const hf_window *window, const hf_marks *tiers, hf_marks *all) {
    size_t words = hf_mark_words(window->starts);
    all->summary = 0;
    if (window->set->empty_pattern == HF_NO_PATTERN)
        memset(all->words, 0, words * sizeof *all->words);
    else
        for (size_t word = 0; word < words; word++) {
            all->words[word] = starts_of_empty_pattern(window, word);
            all->summary |= (uint64_t)(all->words[word] != 0) << word;
        }
    for (const hf_marks *tier = tiers; tier < tiers + window->set->tier_count; tier++) {
        all->summary |= tier->summary & hf_low_bits(words);
        for (uint64_t left = tier->summary & hf_low_bits(words); left; left &= left - 1)
            all->words[hf_lowest_bit(left)] |= tier->words[hf_lowest_bit(left)];
    }
}

bool hf_settle_marked(hf_window *window, const hf_marks *tiers) {
    bool caseless = window->search->searcher->is_caseless;
    if (window->set->tier_count == 1 && window->set->empty_pattern == HF_NO_PATTERN)
        return caseless ? settle_with(window, tiers, tiers, true, true)
                        : settle_with(window, tiers, tiers, true, false);
    hf_marks all;
    unite_marks(window, tiers, &all);
    return caseless ? settle_with(window, tiers, &all, false, true)
                    : settle_with(window, tiers, &all, false, false);
}

/* Looks one start up in every tier, for a set without an empty pattern. */
HF_INLINE bool settle_unbatched(hf_window *window, size_t at) {
    bool caseless = window->search->searcher->is_caseless;
    candidate batch[HF_MOST_TIERS];
    candidate *end =
        add_candidates(batch, window, at, (1U << window->set->tier_count) - 1, caseless);
    for (candidate *item = batch; item < end; item++)
        read_bucket(item, &window->set->table);
    return end == batch || settle_start(window, batch, end, caseless);
}

/* Any pattern settles a line, so longer tiers are not even hashed until shorter ones have failed.
 */
HF_INLINE bool settle_tier_by_tier(hf_window *window, size_t at) {
    hf_search *search = window->search;
    bool caseless = search->searcher->is_caseless;
    uint64_t count = search->count;
    for (size_t tier = 0; tier < window->set->tier_count && search->count == count; tier++) {
        candidate item;
        if (add_candidate(&item, window, at, tier, caseless) == &item)
            break;
        read_bucket(&item, &window->set->table);
        if (!settle_start(window, &item, &item + 1, caseless))
            return false;
    }
    return true;
}

bool hf_settle_unfiltered(hf_window *window) {
    hf_search *search = window->search;
    const uint64_t *openings = window->set->openings, blur = window->set->table.blur;
    const uint8_t *text = search->text + window->from;
    uint64_t count = search->count;
    assert(search->by_line && openings);
    for (size_t at = 0; at < window->starts; at = hf_max(at + 1, search->position - window->from)) {
        for (; at + 1 < window->starts; at++) {
            size_t opening = hf_opening_at(text + at, blur);
            if (openings[opening / 64] >> opening % 64 & 1)
                break;
        }
        if (!settle_tier_by_tier(window, at) ||
            !hf_unfiltered_pays(window->lookups - (size_t)(search->count - count), at))
            return false;
    }
    return true;
}

hf_status hf_settle_screened(const hf_searcher *searcher, const uint8_t *text, size_t n, void *out,
                             hf_callback callback, hf_goal goal, hf_bytes starts) {
    hf_state_room room;
    hf_search search = hf_search_begin(searcher, &room);
    hf_aim_search(&search, text, n, out, callback, goal);
    hf_window window = {.search = &search,
                        .set = searcher->tables,
                        .credit = hf_set_credit(UINT64_MAX),
                        .debt_limit = hf_debt_limit(searcher->longest)};
    for (const uint8_t *start = starts.data, *end = start + starts.size; start < end; start++) {
        if (*start < search.position || settle_unbatched(&window, *start))
            continue;
        if (search.status == HF_OK) /* the budget is spent, so the engine must do the rest */
            hf_search_run(&search);
        break;
    }
    return hf_conclude(&search);
}
