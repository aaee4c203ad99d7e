/* The look-ups go down a level together, and each asks for its next node before it gives way. */
#include "index/suffix/key_search.h"

/* The levels above these are small enough to stay in the caches. */
enum { LARGE_LEVELS = 2, NODE_BYTES = HF_KEY_FANOUT * sizeof(hf_key) };

typedef struct {
    hf_key least, most; /* that a suffix which starts with the pattern can have */
    const hf_key_tree *tree;
    uint64_t keys_at;
} descent;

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
                     lookup->shard->record.data.at + tree->at};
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
                             hf_key_ranks *ranks) {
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

/* Only in a loop this short does the processor look up many pages at once. */
HF_INLINE void ask_for_level(const uint8_t *data, const descent *ways, const hf_key_ranks *ranks,
                             size_t count, size_t level) {
    uint64_t nodes[2 * HF_MOST_LOOKUPS];
    size_t listed = 0;
    for (size_t i = 0; i < count; i++) {
        nodes[listed++] = node_at(&ways[i], level, ranks[i].below);
        nodes[listed] = node_at(&ways[i], level, ranks[i].not_above);
        listed += ranks[i].not_above != ranks[i].below;
    }
    for (size_t i = 0; i < listed; i++) {
        HF_UNROLL
        for (size_t at = 0; at < NODE_BYTES; at += 64)
            hf_prefetch_far_beyond(data, nodes[i] + at);
    }
}

bool hf_rank_among_keys(const hf_lookup *lookups, size_t count, hf_key_ranks *ranks) {
    hf_page_checks checks = hf_page_checks_of(lookups->shard->index);
    descent ways[HF_MOST_LOOKUPS];
    size_t levels = 0;
    for (size_t i = 0; i < count; i++) {
        ways[i] = begin_descent(&lookups[i]);
        ranks[i] = (hf_key_ranks){1, 1};
        levels = hf_max(levels, ways[i].tree->levels);
    }
    for (size_t level = levels; level-- > 0;) {
        if (level < LARGE_LEVELS)
            ask_for_level(checks.data, ways, ranks, count, level);
        for (size_t i = 0; i < count; i++)
            if (level < ways[i].tree->levels && !descend_level(checks, &ways[i], level, &ranks[i]))
                return false;
    }
    return true;
}
