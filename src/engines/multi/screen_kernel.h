/* How hf_find, hf_count and hf_scan begin for a set. Most short texts hold no candidate. A screen
 * finds that out in registers, and only otherwise is a search set up. Included once for each
 * instruction set, after capitals_kernel.h and hashed_kernel.h. */
#include "engines/multi/set.h"
#include "engines/multi/tuning.h"

/* `first` is where the search must begin, or SIZE_MAX if the screen passed no start. */
HF_INLINE hf_status conclude_screening(const hf_searcher *searcher, const uint8_t *text, size_t n,
                                       void *out, hf_callback callback, hf_goal goal,
                                       size_t first) {
    if (searcher->capitals && HF_UNLIKELY(holds_beyond_ascii(text, n)))
        first = 0;
    if (HF_LIKELY(first == SIZE_MAX))
        return hf_status_of_none(goal);
    return hf_resume_search(searcher, text, n, out, callback,
                            (hf_resumption){(uint32_t)first, goal});
}

/* ---- The chain filter, as shift-or. Each gram shifts the state up a byte, and adds its slot. So a
 * start's verdict is in byte 3 after its fourth gram, and then moves on up. ---- */

typedef struct {
    const uint32_t *slots;
    uint32_t multiplier;
    unsigned slot_bits;
    bool caseless;
} loaded_chain;

HF_INLINE uint64_t slot_for(const loaded_chain *chain, uint32_t bytes) {
    return chain->slots[hf_chain_slot(bytes, chain->multiplier, chain->slot_bits, chain->caseless)];
}

/* The slots of four grams in a row, joined as the state would have them. */
HF_INLINE uint64_t four_slots(const loaded_chain *chain, const uint8_t *at) {
    return (slot_for(chain, hf_load32(at)) << 24 | slot_for(chain, hf_load32(at + 1)) << 16) |
           (slot_for(chain, hf_load32(at + 2)) << 8 | slot_for(chain, hf_load32(at + 3)));
}

/* Lists those that passed of the last `count` starts to have had four grams, 4 at most. The first
 * of them has its fourth gram at `at`. Returns the new end of the list. */
HF_INLINE uint8_t *list_passed(uint8_t *end, uint64_t state, size_t at, size_t count) {
    if (HF_LIKELY((~state >> 24 & hf_low_bits(8 * count)) == 0))
        return end;
    HF_UNROLL
    for (size_t i = 0; i < count; i++) {
        *end = (uint8_t)(at + i - 3);
        end += (uint8_t)(state >> 8 * (2 + count - i)) != 0xFF;
    }
    return end;
}

HF_INLINE uint8_t *chain_short_text(const hf_screen *screen, const uint8_t *text, size_t n,
                                    uint8_t *end, bool caseless) {
    hf_chain_shape shape = screen->chain.shape;
    loaded_chain chain = {screen->chain.slots, hf_chain_multiplier(shape), shape.slot_bits,
                          caseless};
    uint64_t state = UINT64_MAX, past_end = screen->past_end;
    size_t at = 0;
    for (; at + 7 <= n; at += 4) {
        state = state << 32 | four_slots(&chain, text + at);
        end = list_passed(end, state, at, 4);
    }
    for (uint64_t rest = hf_load_part(text + at, n - at); at + shape.gram_size <= n; rest >>= 8) {
        state = state << 8 | slot_for(&chain, (uint32_t)rest);
        end = list_passed(end, state, at++, 1);
    }
    return list_passed(end, state << 24 | past_end << 16 | past_end << 8 | past_end, at, 3);
}

static hf_status screen_by_chain(const hf_searcher *searcher, const uint8_t *text, size_t n,
                                 void *out, hf_callback callback, hf_goal goal) {
    _Static_assert(HF_LONGEST_CHAIN_SCREENED <= UINT8_MAX, "a start must fit a byte");
    const hf_screen *screen = searcher->shortcut_tables;
    if (n > HF_LONGEST_CHAIN_SCREENED || (searcher->capitals && holds_beyond_ascii(text, n)))
        return hf_search_text(searcher, text, n, out, callback, goal);
    uint8_t starts[HF_LONGEST_CHAIN_SCREENED + 1];
    uint8_t *end = screen->chain.caseless ? chain_short_text(screen, text, n, starts, true)
                                          : chain_short_text(screen, text, n, starts, false);
    if (HF_LIKELY(end == starts))
        return hf_status_of_none(goal);
    return hf_settle_screened(screen->searcher, text, n, out, callback, goal,
                              (hf_bytes){starts, (size_t)(end - starts)});
}

/* ---- Pivots ---- */

HF_INLINE size_t first_pivoted(const hf_hashed_filter *filter, const uint8_t *text, size_t n) {
    const hf_pivot_shape *shape = &filter->shape.pivots;
    uint32_t blur = (uint32_t)hf_blur_for(filter->caseless);
    for (size_t at = 0, grams = hf_excess(n + 1, HF_PIVOT_GRAM); at < grams; at += VEC_BYTES) {
        const uint8_t *place = text + at + shape->before;
        vec bytes = grams - at < VEC_BYTES ? vec_load_part(place, grams - at) : vec_load(place);
        uint64_t pivots =
            mask_bits(pivots_among(shape, bytes, filter->caseless)) & hf_low_bits(grams - at);
        for (; pivots; pivots &= pivots - 1) {
            size_t gram = at + hf_lowest_bit(pivots);
            if (filter->pivots[hf_pivot_slot(text + gram, shape->slot_bits, blur)])
                return hf_excess(gram, HF_PIVOT_OFFSETS - 1);
        }
    }
    return SIZE_MAX;
}

static hf_status screen_by_pivots(const hf_searcher *searcher, const uint8_t *text, size_t n,
                                  void *out, hf_callback callback, hf_goal goal) {
    const hf_screen *screen = searcher->shortcut_tables;
    if (n > HF_LONGEST_PIVOT_SCREENED)
        return hf_search_text(searcher, text, n, out, callback, goal);
    return conclude_screening(searcher, text, n, out, callback, goal,
                              first_pivoted(screen->hashed, text, n));
}

/* ---- The three stages of the hashed filter, without vectors. Each lists the starts that it
 * passes, with no branch on what it finds, and returns the end of that list. ---- */

/* Lists the first start of each stride whose gram is in the filter. */
HF_INLINE uint8_t *screen_grams(const hf_hashed_filter *filter, const uint8_t *first, size_t starts,
                                uint8_t *end, hf_width width) {
    const hf_hashed_shape *shape = &filter->shape;
    hf_bloom bloom =
        hf_bloom_of(filter->grams, shape->gram_bits, shape->gram_size, filter->caseless);
    for (size_t start = 0, stride = hf_hashed_stride(shape); start < starts; start += stride) {
        size_t last = hf_min(start + stride, starts) - 1;
        *end = (uint8_t)start;
        end += hf_bloom_test(&bloom, hf_bloom_hash(&bloom, first + last, width), false);
    }
    return end;
}

HF_INLINE uint8_t *screen_windows(const hf_hashed_filter *filter, const uint8_t *first,
                                  size_t starts, hf_bytes strides, uint8_t *end, hf_width width) {
    const hf_hashed_shape *shape = &filter->shape;
    hf_bloom bloom =
        hf_bloom_of(filter->windows, shape->window_bits, shape->window_size, filter->caseless);
    size_t stride = hf_hashed_stride(shape);
    for (size_t i = 0; i < strides.size; i++) {
        size_t at = ((const uint8_t *)strides.data)[i];
        for (size_t stop = hf_min(at + stride, starts); at < stop; at++) {
            *end = (uint8_t)at;
            end += hf_bloom_test(&bloom, hf_bloom_hash(&bloom, first + at, width), true);
        }
    }
    return end;
}

HF_INLINE uint8_t *screen_following(const hf_hashed_filter *filter, const uint8_t *first, size_t n,
                                    uint8_t *passed, const uint8_t *listed_end, hf_width width) {
    size_t size = filter->shape.window_size;
    hf_bloom bloom = hf_bloom_of(filter->longer, filter->shape.longer_bits, size, filter->caseless);
    uint8_t *end = passed;
    for (; passed < listed_end; passed++) {
        size_t at = *passed, left = n - at - size;
        uint32_t following = left >= 4 ? hf_load32(first + at + size)
                                       : (uint32_t)hf_load_part(first + at + size, left);
        *end = (uint8_t)at;
        end += may_follow(&bloom, first + at, following, width);
    }
    return end;
}

static hf_status screen_by_grams(const hf_searcher *searcher, const uint8_t *text, size_t n,
                                 void *out, hf_callback callback, hf_goal goal) {
    _Static_assert(HF_LONGEST_GRAM_SCREENED <= UINT8_MAX, "a start must fit a byte");
    const hf_screen *screen = searcher->shortcut_tables;
    if (n > HF_LONGEST_GRAM_SCREENED || (searcher->capitals && holds_beyond_ascii(text, n)))
        return hf_search_text(searcher, text, n, out, callback, goal);
    if (n < screen->shortest)
        return hf_status_of_none(goal);
    const hf_hashed_filter *filter = screen->hashed;
    const hf_hashed_shape *shape = &filter->shape;
    const uint8_t *first = text + shape->window_start;
    size_t starts = n + 1 - screen->shortest;
    uint8_t strides[HF_LONGEST_GRAM_SCREENED + 1], passed[HF_LONGEST_GRAM_SCREENED + 1];
    uint8_t *end =
        WITH_CONSTANT_WIDTH(shape->gram_size, screen_grams, filter, first, starts, strides);
    if (HF_LIKELY(end == strides))
        return hf_status_of_none(goal);
    hf_bytes listed = {strides, (size_t)(end - strides)};
    end = WITH_CONSTANT_WIDTH(shape->window_size, screen_windows, filter, first, starts, listed,
                              passed);
    if (shape->longer_bits)
        end = WITH_CONSTANT_WIDTH(shape->window_size, screen_following, filter, first,
                                  n - shape->window_start, passed, end);
    return end == passed ? hf_status_of_none(goal)
                         : hf_settle_screened(screen->searcher, text, n, out, callback, goal,
                                              (hf_bytes){passed, (size_t)(end - passed)});
}

/* ---- The shuffle filter ---- */

#ifdef VEC_HAS_LOOKUP

#ifdef VEC_HAS_PERMUTE
HF_INLINE vec load_up_to(const uint8_t *text, size_t at, size_t n) {
    return at + VEC_BYTES <= n ? vec_load(text + at) : vec_load_part(text + at, hf_excess(n, at));
}

/* The first vector of starts in which some pass, or SIZE_MAX. */
HF_INLINE size_t first_shuffled(const hf_shuffle_filter *filter, const uint8_t *text, size_t n,
                                size_t starts, unsigned lookups) {
    vec bytes = load_up_to(text, 0, n);
    for (size_t at = 0; at < starts; at += VEC_BYTES) {
        vec next = load_up_to(text, hf_min(at + VEC_BYTES, n), n), surviving = vec_splat(0xFF);
        HF_UNROLL
        for (unsigned i = 0; i < lookups; i++) {
            vec slid = vec_slide(bytes, next, vec_load(filter->slides[i]));
            surviving = vec_and(surviving, vec_lookup_wide(vec_load(filter->buckets[i]), slid));
        }
        if (HF_UNLIKELY(~mask_bits(vec_equal(surviving, vec_splat(0)))))
            return at;
        bytes = next;
    }
    return SIZE_MAX;
}
#else
HF_INLINE bool shuffles_any(const hf_shuffle_filter *filter, const uint8_t *text, size_t starts,
                            unsigned lookups) {
    vec surviving = vec_splat(0xFF);
    HF_UNROLL
    for (unsigned i = 0; i < lookups; i++) {
        const uint8_t *at = text + filter->offset[i];
        vec bytes = starts < VEC_BYTES ? vec_load_part(at, starts) : vec_load(at);
        if (!filter->plain)
            bytes = vec_nibbles(bytes, vec_shift_by(filter->shift[i]));
        surviving = vec_and(surviving, vec_lookup(vec_table(filter->buckets[i]), bytes));
    }
    return (~mask_bits(vec_equal(surviving, vec_splat(0))) & hf_low_bits(starts)) != 0;
}

HF_INLINE size_t first_shuffled(const hf_shuffle_filter *filter, const uint8_t *text, size_t n,
                                size_t starts, unsigned lookups) {
    (void)n;
    if (starts < VEC_BYTES)
        return shuffles_any(filter, text, starts, lookups) ? 0 : SIZE_MAX;
    size_t last = starts - VEC_BYTES;
    for (size_t at = 0; at < last; at += VEC_BYTES)
        if (HF_UNLIKELY(shuffles_any(filter, text + at, VEC_BYTES, lookups)))
            return at;
    return shuffles_any(filter, text + last, VEC_BYTES, lookups) ? last : SIZE_MAX;
}
#endif

static hf_status screen_by_shuffle(const hf_searcher *searcher, const uint8_t *text, size_t n,
                                   void *out, hf_callback callback, hf_goal goal) {
    const hf_screen *screen = searcher->shortcut_tables;
    if (n > HF_LONGEST_SHUFFLE_SCREENED)
        return hf_search_text(searcher, text, n, out, callback, goal);
    const hf_shuffle_filter *filter = screen->shuffle;
    size_t first = n < screen->shortest ? SIZE_MAX
                                        : WITH_CONSTANT_COUNT(filter->count, first_shuffled, filter,
                                                              text, n, n + 1 - screen->shortest);
    return conclude_screening(searcher, text, n, out, callback, goal, first);
}

#define SHUFFLE_SCREEN screen_by_shuffle
#else
#define SHUFFLE_SCREEN NULL
#endif
