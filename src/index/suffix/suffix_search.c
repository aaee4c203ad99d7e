/* A plain binary search waits for memory twice at each of its 25 or so steps. Here a small tree of
 * keys narrows the range to about HF_SAMPLE_STRIDE suffixes. And all the look-ups take each step
 * together: every one asks for its memory before any of them reads it. */
#include "index/suffix/suffix_shard.h"

/* ---- The tree of keys ---- */

typedef struct {
    hf_key least, most; /* that a suffix which starts with the pattern can have */
    /* At the level last seen, how many keys are below `least`, and how many are not above `most`.
     */
    size_t below, not_above;
} descent;

HF_INLINE bool is_below(hf_key a, hf_key b) {
#ifdef __SIZEOF_INT128__
    return ((__uint128_t)a.high << 64 | a.low) < ((__uint128_t)b.high << 64 | b.low);
#else
    return (a.high < b.high) | ((a.high == b.high) & (a.low < b.low));
#endif
}

static descent begin_descent(const hf_lookup *lookup) {
    hf_key key = hf_key_of(lookup->pattern, lookup->m);
    hf_key padding = {hf_low_bits(8 * hf_excess(8, lookup->m)),
                      hf_low_bits(8 * hf_excess(HF_KEY_BYTES, lookup->m))};
    return (descent){key, {key.high | padding.high, key.low | padding.low}, 1, 1};
}

/* Where the keys lie that the last of so many keys of the level above stands for. */
HF_INLINE uint64_t node_at(const hf_shard *shard, size_t level, size_t above) {
    const hf_key_tree *tree = shard->tables;
    return shard->record.data.at + tree->at +
           (uint64_t)(tree->starts[level] + (above - 1) * HF_KEY_FANOUT) * sizeof(hf_key);
}

/* Takes *rank one level down. Sets *next to the first key that was not counted, if the node has it.
 */
HF_INLINE bool descend(const hf_shard *shard, size_t level, hf_key key, bool or_equal, size_t *rank,
                       const hf_key **next) {
    const hf_key_tree *tree = shard->tables;
    if (*rank == 0)
        return true;
    size_t first = (*rank - 1) * HF_KEY_FANOUT, passed = 0;
    size_t count = hf_min(tree->starts[level + 1] - tree->starts[level] - first, HF_KEY_FANOUT);
    const hf_key *keys = hf_checked(shard->index, node_at(shard, level, *rank), count * sizeof key);
    if (!keys)
        return false;
#define IS_PASSED(i) (or_equal ? !is_below(key, keys[i]) : is_below(keys[i], key))
    if (count == HF_KEY_FANOUT && level + 1 < tree->levels) { /* the first key is known to pass */
        passed = 1 + 4 * (size_t)(IS_PASSED(4) + IS_PASSED(8) + IS_PASSED(12));
        passed += (size_t)(IS_PASSED(passed) + IS_PASSED(passed + 1) + IS_PASSED(passed + 2));
    } else {
        for (size_t i = 0; i < count; i++)
            passed += IS_PASSED(i);
    }
#undef IS_PASSED
    *rank = first + passed;
    *next = passed < count ? &keys[passed] : NULL;
    return true;
}

HF_INLINE void ask_for_node(const hf_shard *shard, size_t level, size_t above) {
    const uint8_t *node = shard->index->data + node_at(shard, level, above);
    for (size_t i = 0; i < HF_KEY_FANOUT * sizeof(hf_key); i += 64)
        hf_prefetch_far(node + i);
}

static bool descend_level(const hf_shard *shard, size_t level, descent *way) {
    const hf_key *next = NULL;
    bool is_one_way = way->below == way->not_above;
    if (!descend(shard, level, way->least, false, &way->below, &next))
        return false;
    if (is_one_way && (!next || is_below(way->most, *next)))
        way->not_above = way->below;
    else if (!descend(shard, level, way->most, true, &way->not_above, &next))
        return false;
    if (level > 0 && level < 3 && way->below > 0)
        ask_for_node(shard, level - 1, way->below);
    if (level > 0 && level < 3 && way->not_above > way->below)
        ask_for_node(shard, level - 1, way->not_above);
    return true;
}

/* ---- The suffixes ---- */

enum { FIRST_ROW = 1, END_ROW = 2 };

/* A binary search for one bound of a look-up's rows, or for both until it meets the pattern. */
typedef struct {
    hf_lookup *lookup;
    uint32_t low, high; /* the bound is one of these, or between them */
    uint32_t suffix;    /* in the middle */
    uint32_t bounds;
} bisection;

typedef struct {
    bisection items[2 * HF_MOST_LOOKUPS + 1];
    size_t count;
} bisections;

HF_INLINE const uint32_t *unchecked_suffixes(const hf_shard *shard) {
    return (const void *)(shard->index->data + shard->record.data.at);
}

/* Notes the bounds as far as they are known, and lists the search unless it has ended. */
HF_INLINE void go_on(bisections *list, bisection search) {
    hf_lookup *lookup = search.lookup;
    *(search.bounds & FIRST_ROW ? &lookup->first : &lookup->end) = search.low;
    *(search.bounds & END_ROW ? &lookup->end : &lookup->first) = search.low;
    hf_prefetch_far(unchecked_suffixes(lookup->shard) + (search.low + search.high) / 2);
    list->items[list->count] = search;
    list->count += search.low < search.high;
}

/* Between the last of `low` keys and the key after `high` keys. */
static bisection between_keys(hf_lookup *lookup, size_t low, size_t high, uint32_t bounds) {
    size_t first = low ? (low - 1) * HF_SAMPLE_STRIDE + 1 : 0;
    size_t end = hf_max(first, hf_min(high * HF_SAMPLE_STRIDE, lookup->shard->rows));
    return (bisection){lookup, (uint32_t)first, (uint32_t)end, 0, bounds};
}

/* A key that is neither below nor above a short pattern's starts with that pattern. But a zero at
 * the pattern's end could be a key's padding. */
static void begin_bisecting(bisections *list, hf_lookup *lookup, const descent *way) {
    lookup->matched = 0;
    if (way->below < way->not_above && lookup->m <= HF_KEY_BYTES &&
        lookup->pattern[lookup->m - 1]) {
        lookup->matched = lookup->m;
        go_on(list, between_keys(lookup, way->below, way->below, FIRST_ROW));
        go_on(list, between_keys(lookup, way->not_above, way->not_above, END_ROW));
    } else {
        go_on(list, between_keys(lookup, way->below, way->not_above, FIRST_ROW | END_ROW));
    }
}

HF_INLINE void ask_for_text(const hf_lookup *lookup, uint32_t suffix) {
    const uint8_t *text = lookup->shard->index->data + lookup->shard->record.text_at;
    size_t start = hf_min(suffix, lookup->shard->size);
    hf_prefetch_far(text + start);
    hf_prefetch_far(text + hf_min(start + hf_min(lookup->m, 24) - 1, lookup->shard->size));
}

/* With few searches there is room to ask for what the next steps may need. These are only hints, so
 * the suffixes need not have been checked. */
static void ask_for_steps(const bisection *search, size_t steps) {
    uint32_t cuts[16 + 1]; /* each range of a step starts at a cut, and ends just before the next */
    size_t last = (size_t)1 << steps;
    const uint32_t *suffixes = unchecked_suffixes(search->lookup->shard);
    cuts[0] = search->low;
    cuts[last] = search->high + 1;
    for (size_t width = last; width > 1; width /= 2)
        for (size_t i = 0; i < last; i += width)
            cuts[i + width / 2] = (cuts[i] + cuts[i + width] - 1) / 2 + 1;
    for (size_t i = 1; i < last; i++)
        if (cuts[i] < cuts[i + 1])
            ask_for_text(search->lookup, suffixes[hf_min(cuts[i], search->high) - 1]);
}

HF_INLINE bool fetch_middle(bisection *search) {
    const hf_shard *shard = search->lookup->shard;
    uint64_t middle = (search->low + search->high) / 2;
    const uint32_t *suffix = hf_checked(shard->index, shard->record.data.at + middle * 4, 4);
    if (!suffix || (search->suffix = *suffix) >= shard->size)
        return false;
    ask_for_text(search->lookup, search->suffix);
    return true;
}

HF_INLINE bool compare_middle(bisection search, bisections *next) {
    hf_lookup *lookup = search.lookup;
    const hf_shard *shard = lookup->shard;
    size_t size = hf_min(shard->size - search.suffix, lookup->m);
    const uint8_t *text = hf_checked(shard->index, shard->record.text_at + search.suffix, size);
    if (!text)
        return false;
    size_t same = hf_agreement(text, lookup->pattern, size, false), last = hf_min(same, size - 1);
    lookup->matched = hf_max(lookup->matched, same);
    uint32_t middle = (search.low + search.high) / 2;
    bool is_match = same == lookup->m;
    if (HF_UNLIKELY(is_match & (search.bounds == (FIRST_ROW | END_ROW)))) {
        go_on(next, (bisection){lookup, middle + 1, search.high, 0, END_ROW});
        search.bounds = FIRST_ROW;
    }
    bool is_before =
        (text[last] <= lookup->pattern[last]) & !(is_match & (search.bounds == FIRST_ROW));
    search.low = hf_select(is_before, middle + 1, search.low);
    search.high = hf_select(is_before, search.high, middle);
    go_on(next, search);
    return true;
}

static bool bisect(bisections *list, bisections *next) {
    for (size_t hinted = 0; list->count > 0; hinted--) {
        if (hinted == 0) {
            hinted = list->count <= 2 ? 4 : list->count <= 6 ? 3 : list->count <= 16 ? 2 : 1;
            for (size_t i = 0; hinted > 1 && i < list->count; i++)
                ask_for_steps(&list->items[i], hinted);
        }
        for (size_t i = 0; i < list->count; i++)
            if (!fetch_middle(&list->items[i]))
                return false;
        next->count = 0;
        for (size_t i = 0; i < list->count; i++)
            if (!compare_middle(list->items[i], next))
                return false;
        bisections *done = list;
        list = next;
        next = done;
    }
    return true;
}

bool hf_look_up_suffixes(hf_lookup *lookups, size_t count) {
    descent ways[HF_MOST_LOOKUPS];
    size_t levels = 0;
    for (size_t i = 0; i < count; i++) {
        ways[i] = begin_descent(&lookups[i]);
        levels = hf_max(levels, ((const hf_key_tree *)lookups[i].shard->tables)->levels);
    }
    for (size_t level = levels; level-- > 0;)
        for (size_t i = 0; i < count; i++)
            if (level < ((const hf_key_tree *)lookups[i].shard->tables)->levels &&
                !descend_level(lookups[i].shard, level, &ways[i]))
                return false;
    bisections list, next;
    list.count = 0;
    for (size_t i = 0; i < count; i++)
        begin_bisecting(&list, &lookups[i], &ways[i]);
    return bisect(&list, &next);
}
