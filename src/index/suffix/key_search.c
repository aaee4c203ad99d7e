/* The look-ups go down a level together, so that they wait for its memory together.
 *
 * That memory is asked for twice. First comes a loop that does nothing else, as only then does the
 * processor look up many pages at once. But it drops some requests of so quick a loop. So each
 * look-up, when its turn comes, asks again for one whose turn is a few places later. */
#include "index/suffix/key_search.h"

enum {
    LARGE_LEVELS = 3, /* the levels above these are small enough to stay in the caches */
    AHEAD = 8,
    NODE_BYTES = HF_KEY_FANOUT * sizeof(hf_key),
    CODES_BYTES = HF_CODES_A_KEY * sizeof(int32_t),
};

typedef struct {
    hf_key least, most; /* that a suffix which starts with the pattern can have */
    const hf_key_tree *tree;
    uint64_t keys_at, codes_at;
} descent;

/* How many keys are below all that the pattern's suffixes can have, and how many are not above. */
typedef struct {
    uint32_t below, not_above;
} key_ranks;

HF_INLINE bool is_below(hf_key a, hf_key b) {
#ifdef __SIZEOF_INT128__
    return ((__uint128_t)a.high << 64 | a.low) < ((__uint128_t)b.high << 64 | b.low);
#else
    return (a.high < b.high) | ((a.high == b.high) & (a.low < b.low));
#endif
}

static descent begin_descent(const hf_lookup *lookup) {
    const hf_key_tree *tree = lookup->shard->tables;
    hf_key key = hf_key_of(lookup->pattern, lookup->m);
    hf_key padding = {hf_low_bits(8 * hf_excess(8, lookup->m)),
                      hf_low_bits(8 * hf_excess(HF_KEY_BYTES, lookup->m))};
    return (descent){key,
                     {key.high | padding.high, key.low | padding.low},
                     tree,
                     lookup->shard->record.data.at + tree->at,
                     lookup->shard->record.data.at + tree->codes_at};
}

/* Where the keys lie that the last of so many keys of the level above stands for. */
HF_INLINE uint64_t node_at(const descent *way, size_t level, size_t above) {
    return way->keys_at +
           (uint64_t)(way->tree->starts[level] + (above - 1) * HF_KEY_FANOUT) * sizeof(hf_key);
}

/* Takes *rank one level down. Sets *next to the first key that was not counted, if the node has it.
 */
HF_INLINE bool descend(hf_page_checks checks, const descent *way, size_t level, bool is_for_most,
                       uint32_t *rank, const hf_key **next) {
    const hf_key_tree *tree = way->tree;
    if (HF_UNLIKELY(*rank == 0))
        return true;
    size_t first = (*rank - (size_t)1) * HF_KEY_FANOUT, passed = 0;
    size_t count = hf_min(tree->starts[level + 1] - tree->starts[level] - first, HF_KEY_FANOUT);
    uint64_t at = node_at(way, level, *rank);
    if (!hf_check_few(checks, at, count * sizeof(hf_key)))
        return false;
    const hf_key *keys = (const void *)(checks.data + at);
    hf_key key = is_for_most ? way->most : way->least;
#define IS_PASSED(i) (is_for_most ? !is_below(key, keys[i]) : is_below(keys[i], key))
    if (count == HF_KEY_FANOUT && level + 1 < tree->levels) { /* the first key is known to pass */
        passed = 1 + 4 * (size_t)(IS_PASSED(4) + IS_PASSED(8) + IS_PASSED(12));
        passed += (size_t)(IS_PASSED(passed) + IS_PASSED(passed + 1) + IS_PASSED(passed + 2));
    } else {
        for (size_t i = 0; i < count; i++)
            passed += IS_PASSED(i);
    }
#undef IS_PASSED
    *rank = (uint32_t)(first + passed);
    *next = passed < count ? &keys[passed] : NULL;
    return true;
}

HF_INLINE bool descend_level(hf_page_checks checks, const descent *way, size_t level,
                             key_ranks *ranks) {
    static const hf_key highest = {UINT64_MAX, UINT64_MAX};
    const hf_key *next = NULL;
    bool is_one_way = ranks->below == ranks->not_above;
    if (!descend(checks, way, level, false, &ranks->below, &next))
        return false;
    if (is_one_way & (is_below(way->most, *(next ? next : &highest)) | !next)) {
        ranks->not_above = ranks->below;
        return true;
    }
    return descend(checks, way, level, true, &ranks->not_above, &next);
}

HF_INLINE void ask_for_node(const uint8_t *data, uint64_t at) {
    HF_UNROLL
    for (size_t line = 0; line < NODE_BYTES; line += 64)
        hf_prefetch_beyond(data, at + line);
}

HF_INLINE void ask_for_level(const uint8_t *data, const descent *ways, const key_ranks *ranks,
                             size_t count, size_t level) {
    uint64_t nodes[2 * HF_MOST_LOOKUPS];
    size_t listed = 0;
    for (size_t i = 0; i < count; i++) {
        nodes[listed++] = node_at(&ways[i], level, ranks[i].below);
        nodes[listed] = node_at(&ways[i], level, ranks[i].not_above);
        listed += ranks[i].not_above != ranks[i].below;
    }
    for (size_t i = 0; i < listed; i++)
        if (i < 2 * AHEAD)
            ask_for_node(data, nodes[i]);
        else
            hf_prefetch_far_beyond(data, nodes[i] + NODE_BYTES / 2);
}

HF_INLINE void ask_again(const uint8_t *data, const descent *way, key_ranks ranks, size_t level) {
    ask_for_node(data, node_at(way, level, ranks.below));
    if (ranks.not_above != ranks.below)
        ask_for_node(data, node_at(way, level, ranks.not_above));
}

static bool rank_among_keys(hf_page_checks checks, const descent *ways, key_ranks *ranks,
                            size_t count) {
    size_t levels = 0;
    for (size_t i = 0; i < count; i++) {
        ranks[i] = (key_ranks){1, 1};
        levels = hf_max(levels, ways[i].tree->levels);
    }
    for (size_t level = levels; level-- > 0;) {
        if (level < LARGE_LEVELS)
            ask_for_level(checks.data, ways, ranks, count, level);
        for (size_t i = 0; i < count; i++) {
            if (level < LARGE_LEVELS && i + AHEAD < count)
                ask_again(checks.data, &ways[i + AHEAD], ranks[i + AHEAD], level);
            if (level < ways[i].tree->levels && !descend_level(checks, &ways[i], level, &ranks[i]))
                return false;
        }
    }
    return true;
}

/* ---- The codes ---- */

HF_INLINE uint64_t codes_at(const descent *way, size_t rank) {
    return way->codes_at + (uint64_t)(rank - (rank > 0)) * CODES_BYTES;
}

/* Finds the rows whose keys the codes cannot tell from this one, given its rank among the keys. */
HF_INLINE bool narrow_by_codes(hf_page_checks checks, const descent *way, hf_key key, size_t rank,
                               size_t rows, hf_row_range *range) {
    if (HF_UNLIKELY(rank == 0)) {
        *range = (hf_row_range){0, 0};
        return true;
    }
    /* The first code is that of the key before, which is known to count as below. Without codes,
     * nothing is known of the other seven. */
    uint32_t codes_below = 1, codes_not_above = HF_CODES_A_KEY;
    if (way->tree->codes_at) {
        uint64_t at = codes_at(way, rank);
        if (!hf_check_few(checks, at, CODES_BYTES))
            return false;
        const hf_key *keys = (const void *)(checks.data + way->keys_at);
        const int32_t *codes = (const void *)(checks.data + at);
        int32_t code = hf_code_of(key, keys[rank - 1]);
        uint32_t both = 0; /* a count in each of two bytes, so that one vector sum makes them */
        for (size_t i = 0; i < HF_CODES_A_KEY; i++)
            both += (codes[i] < code) + ((uint32_t)(codes[i] > code) << 8);
        codes_below = (uint32_t)hf_max(both & 255, 1);
        codes_not_above -= both >> 8;
    }
    size_t first = (rank - 1) * HF_SAMPLE_STRIDE;
    range->high = (uint32_t)hf_min(first + (size_t)codes_not_above * HF_CODE_STRIDE, rows);
    range->low =
        (uint32_t)hf_min(first + (size_t)(codes_below - 1) * HF_CODE_STRIDE + 1, range->high);
    return true;
}

/* A suffix whose key or code is neither below nor above a short pattern's starts with that pattern.
 * But a zero at the pattern's end could be a key's padding. */
HF_INLINE bool find_ranges(hf_page_checks checks, const hf_lookup *lookup, const descent *way,
                           key_ranks ranks, hf_row_ranges *ranges) {
    size_t rows = lookup->shard->rows, m = lookup->m;
    if (!narrow_by_codes(checks, way, way->least, ranks.below, rows, &ranges->first) ||
        !narrow_by_codes(checks, way, way->most, ranks.not_above, rows, &ranges->end))
        return false;
    ranges->are_apart = (ranges->first.high < ranges->end.low) & (m <= HF_KEY_BYTES) &
                        (lookup->pattern[m - 1] != 0);
    return true;
}

HF_INLINE void ask_for_codes(const uint8_t *data, const descent *way, key_ranks ranks) {
    hf_prefetch_beyond(data, codes_at(way, ranks.below));
    hf_prefetch_beyond(data, codes_at(way, ranks.not_above));
}

bool hf_narrow_by_keys(const hf_lookup *lookups, size_t count, hf_row_ranges *ranges) {
    hf_page_checks checks = hf_page_checks_of(lookups->shard->index);
    descent ways[HF_MOST_LOOKUPS];
    key_ranks ranks[HF_MOST_LOOKUPS];
    for (size_t i = 0; i < count; i++)
        ways[i] = begin_descent(&lookups[i]);
    if (!rank_among_keys(checks, ways, ranks, count))
        return false;
    for (size_t i = 0; i < count; i++) {
        ask_for_codes(checks.data, &ways[i], ranks[i]);
        if (count <= 2 * AHEAD) /* there is room to look up the page of the suffixes too */
            hf_prefetch_far_beyond(checks.data, lookups[i].shard->record.data.at +
                                                    ((uint64_t)ranks[i].below * HF_SAMPLE_STRIDE -
                                                     HF_SAMPLE_STRIDE / 2) *
                                                        sizeof(uint32_t));
    }
    for (size_t i = 0; i < count; i++) {
        if (i + AHEAD < count)
            ask_for_codes(checks.data, &ways[i + AHEAD], ranks[i + AHEAD]);
        if (!find_ranges(checks, &lookups[i], &ways[i], ranks[i], &ranges[i]))
            return false;
    }
    return true;
}
