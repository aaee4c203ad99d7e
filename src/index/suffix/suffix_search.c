/* A plain binary search waits for memory twice at each of its 25 or so steps. Here the keys and
 * codes usually narrow the range to HF_CODE_STRIDE suffixes. And the look-ups take turns: each asks
 * for the memory of its next step, and gives way.
 *
 * The steps check no pages. A search that damage has misled ends next to the suffix that misled it,
 * so it is enough to check the suffixes on both sides of each result. */
#include "index/suffix/key_search.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

enum {
    HEAD_BYTES = 32,
    HALF_HEAD = HEAD_BYTES / 2,
    AHEAD = 12,
    FEW_SEARCHES = 8, /* so few leave room to ask for two steps at once */
};

/* All that the steps of one look-up need. */
typedef struct {
    /* The first and the last 16 bytes of the pattern's head, which overlap if that is short. */
    _Alignas(HALF_HEAD) uint64_t halves[2][2];
    uint32_t second_at, last_bit; /* the latter stands for the head's last byte */

    const uint8_t *pattern, *text;
    const uint32_t *suffixes;
    uint32_t long_suffixes; /* those that start before this have room for a head */
    uint32_t rows[3];       /* each bound, as far as it is known */
    const hf_lookup *lookup;
} target;

/* The search for one bound, or for both until it meets the pattern. */
enum { FIRST_ROW, END_ROW, BOTH_ROWS };

typedef struct {
    target *sought;
    uint32_t low, high; /* the bound is one of these, or between them */
    uint32_t suffix;    /* in the middle */
    uint32_t bound;
} bisection;

static void begin_target(target *sought, const hf_lookup *lookup) {
    const hf_shard *shard = lookup->shard;
    size_t size = hf_min(lookup->m, HEAD_BYTES), half = hf_min(size, HALF_HEAD);
    sought->second_at = (uint32_t)(size - half);
    for (size_t i = 0; i < 2; i++) {
        sought->halves[i][0] = hf_load_low_part(lookup->pattern + i * sought->second_at, half);
        sought->halves[i][1] = hf_load_high_part(lookup->pattern + i * sought->second_at, half);
    }
    sought->last_bit = UINT32_C(1) << (size - 1);
    sought->pattern = lookup->pattern;
    sought->text = shard->index->data + shard->record.text_at;
    sought->suffixes = (const void *)(shard->index->data + shard->record.data.at);
    sought->long_suffixes = (uint32_t)hf_excess(shard->size, HEAD_BYTES);
    sought->lookup = lookup;
}

/* ---- Comparing a suffix with the pattern ---- */

/* Where the suffix first differs from the head, or else the head's last byte. */
HF_INLINE size_t deciding_byte(const target *sought, const uint8_t *suffix) {
#ifdef __SSE2__
    const __m128i *halves = (const void *)sought->halves;
    __m128i first = _mm_loadu_si128((const void *)suffix),
            second = _mm_loadu_si128((const void *)(suffix + sought->second_at));
    uint32_t early = (uint32_t)_mm_movemask_epi8(_mm_cmpeq_epi8(first, halves[0])) ^ 0xFFFF,
             late = (uint32_t)_mm_movemask_epi8(_mm_cmpeq_epi8(second, halves[1])) ^ 0xFFFF;
    return hf_lowest_bit(early | late << sought->second_at | sought->last_bit);
#else
    return hf_common_prefix(suffix, sought->pattern, hf_lowest_bit(sought->last_bit));
#endif
}

static int compare_whole(const target *sought, uint32_t suffix) {
    size_t m = sought->lookup->m, size = hf_min(hf_excess(sought->lookup->shard->size, suffix), m);
    int order = size ? memcmp(sought->text + suffix, sought->pattern, size) : 0;
    return order ? order : -(size < m);
}

/* As memcmp, for as much of the suffix as the pattern is long. */
HF_INLINE int compare(const target *sought, uint32_t suffix) {
    if (HF_UNLIKELY(suffix >= sought->long_suffixes))
        return compare_whole(sought, suffix);
    size_t at = deciding_byte(sought, sought->text + suffix);
    int order = sought->text[suffix + at] - sought->pattern[at];
    return HF_UNLIKELY(at == HEAD_BYTES - 1) ? compare_whole(sought, suffix) : order;
}

/* ---- The steps ---- */

HF_INLINE void ask_for_text(const target *sought, size_t suffix) {
    hf_prefetch_far_beyond(sought->text, suffix);
    hf_prefetch_far_beyond(sought->text, suffix + sought->second_at + HALF_HEAD - 1);
}

/* Asks for what the step after this one needs, whichever half is taken. */
HF_INLINE void ask_for_quarters(const bisection *search) {
    uint32_t middle = (search->low + search->high) / 2;
    size_t late = hf_min((middle + 1 + search->high) / 2, search->high - 1);
    ask_for_text(search->sought, search->sought->suffixes[(search->low + middle) / 2]);
    ask_for_text(search->sought, search->sought->suffixes[late]);
}

/* Lists the search unless it has ended. */
HF_INLINE bisection *go_on(bisection search, bisection *list) {
    search.sought->rows[search.bound] = search.low;
    *list = search;
    return list + (search.low < search.high);
}

/* Only in a loop this short does the processor look up many pages at once. */
HF_INLINE void read_middles(bisection *list, size_t count) {
    for (size_t i = 0; i < count; i++)
        hf_prefetch_far(list[i].sought->suffixes + (list[i].low + list[i].high) / 2);
    for (size_t i = 0; i < count; i++) {
        list[i].suffix = list[i].sought->suffixes[(list[i].low + list[i].high) / 2];
        ask_for_text(list[i].sought, list[i].suffix);
    }
}

/* Which half is taken must not be a branch: a wrong guess would undo the other searches' work. */
HF_INLINE bisection *take_step(bisection search, bisection *list) {
    int order = compare(search.sought, search.suffix);
    uint32_t middle = (search.low + search.high) / 2;
    if (HF_UNLIKELY(((uint32_t)order | (search.bound ^ BOTH_ROWS)) == 0)) {
        list = go_on((bisection){search.sought, middle + 1, search.high, 0, END_ROW}, list);
        search.bound = FIRST_ROW;
    }
    uint32_t is_before = -((uint32_t)(order - (search.bound == END_ROW)) >> 31);
    search.low += (middle + 1 - search.low) & is_before;
    search.high = middle + ((search.high - middle) & is_before);
    return go_on(search, list);
}

static void bisect(bisection *list, bisection *end) {
    bisection spare[2 * HF_MOST_LOOKUPS + 1], *next = spare;
    for (bool has_asked = false; end > list;) {
        size_t count = (size_t)(end - list);
        read_middles(list, count);
        has_asked = !has_asked && count <= FEW_SEARCHES;
        for (size_t i = 0; has_asked && i < count; i++)
            ask_for_quarters(&list[i]);
        end = next;
        for (size_t i = 0; i < count; i++) {
            if (i + AHEAD < count) /* the first request may have been dropped */
                hf_prefetch_beyond(list[i + AHEAD].sought->text, list[i + AHEAD].suffix);
            end = take_step(list[i], end);
        }
        bisection *done = list;
        list = next;
        next = done;
    }
}

/* ---- Beginning and ending ---- */

HF_INLINE bisection *begin_bisecting(target *sought, const hf_row_ranges *ranges, bisection *list) {
    hf_row_range first = ranges->first, end = ranges->end;
    sought->rows[FIRST_ROW] = sought->rows[END_ROW] = 0;
    if (!ranges->are_apart)
        return go_on((bisection){sought, first.low, end.high, 0, BOTH_ROWS}, list);
    list = go_on((bisection){sought, first.low, first.high, 0, FIRST_ROW}, list);
    return go_on((bisection){sought, end.low, end.high, 0, END_ROW}, list);
}

/* Checks the suffixes before and at the row, and notes how much of the pattern they have. */
HF_INLINE bool check_around(hf_page_checks checks, const target *sought, size_t row,
                            hf_lookup *lookup) {
    const hf_shard *shard = lookup->shard;
    size_t rows[2] = {row - (row > 0), row - (row == shard->rows)};
    if (!hf_check_few(checks, shard->record.data.at + rows[0] * sizeof(uint32_t),
                      (rows[1] + 1 - rows[0]) * sizeof(uint32_t)))
        return false;
    HF_UNROLL
    for (size_t i = 0; i < 2; i++) {
        size_t suffix = sought->suffixes[rows[i]], size = hf_min(shard->size - suffix, lookup->m);
        uint64_t at = shard->record.text_at + suffix;
        if (suffix >= shard->size ||
            !(size <= HF_CHECKED_PAGE ? hf_check_few(checks, at, size)
                                      : hf_check_pages(checks.index, at, size)))
            return false;
        if (lookup->wants_matched)
            lookup->matched = hf_max(
                lookup->matched, hf_common_prefix(sought->text + suffix, lookup->pattern, size));
    }
    return true;
}

bool hf_look_up_suffixes(hf_lookup *lookups, size_t count) {
    hf_row_ranges ranges[HF_MOST_LOOKUPS];
    target targets[HF_MOST_LOOKUPS];
    bisection list[2 * HF_MOST_LOOKUPS + 1], *end = list;
    if (!hf_narrow_by_keys(lookups, count, ranges))
        return false;
    for (size_t i = 0; i < count; i++) {
        begin_target(&targets[i], &lookups[i]);
        end = begin_bisecting(&targets[i], &ranges[i], end);
    }
    bisect(list, end);
    hf_page_checks checks = hf_page_checks_of(lookups->shard->index);
    for (size_t i = 0; i < count; i++) {
        hf_lookup *lookup = &lookups[i];
        lookup->first = targets[i].rows[FIRST_ROW];
        lookup->end = targets[i].rows[END_ROW];
        lookup->matched = 0;
        if (lookup->end == 0
                ? !check_around(checks, &targets[i], targets[i].rows[BOTH_ROWS], lookup)
                : !check_around(checks, &targets[i], lookup->first, lookup) ||
                      !check_around(checks, &targets[i], lookup->end, lookup))
            return false;
    }
    return true;
}
