/* Runs the shuffle filter. Included once for each instruction set, after marks_kernel.h. */
#include "engines/multi/shuffle.h"

#ifdef VEC_HAS_PERMUTE

HF_INLINE void shuffle_with(const hf_shuffle_filter *filter, const uint8_t *text, size_t starts,
                            hf_marks *marks, unsigned lookups) {
    vec buckets[HF_MOST_LOOKUPS], slides[HF_MOST_LOOKUPS];
    HF_UNROLL
    for (unsigned i = 0; i < lookups; i++) {
        buckets[i] = vec_load(filter->buckets[i]);
        slides[i] = vec_load(filter->slides[i]);
    }
    uint64_t summary = 0;
    vec bytes = vec_load(text), seen = vec_splat(0);
    for (size_t word = 0; word < hf_mark_words(starts); word++) {
        text += VEC_BYTES;
        hf_prefetch_beyond(text, TEXT_AHEAD);
        vec next = vec_load(text), surviving = vec_splat(0xFF);
        HF_UNROLL
        for (unsigned i = 0; i < lookups; i++)
            surviving =
                vec_and(surviving, vec_lookup_wide(buckets[i], vec_slide(bytes, next, slides[i])));
        uint64_t bits = marks->words[word] = ~mask_bits(vec_equal(surviving, vec_splat(0)));
        summary |= (uint64_t)(bits != 0) << word;
        seen = vec_or(seen, bytes);
        bytes = next;
    }
    marks->is_ascii = !vec_beyond_ascii(seen);
    marks->summary = summary;
}

static void shuffle(const hf_shuffle_filter *filter, const uint8_t *text, size_t starts,
                    hf_marks *marks) {
    WITH_CONSTANT_COUNT(filter->count, shuffle_with, filter, text, starts, marks);
}

enum { SHUFFLE_BITS = 6 };
#define SHUFFLE_KERNEL shuffle

#elif defined(VEC_HAS_LOOKUP)

typedef struct {
    const uint8_t *base[HF_MOST_LOOKUPS];
    vec buckets[HF_MOST_LOOKUPS];
    vec_shift shift[HF_MOST_LOOKUPS];
    unsigned count;
    bool plain;
} loaded_lookups;

HF_INLINE vec surviving_buckets(const loaded_lookups *loaded, size_t at) {
    vec buckets = vec_splat(0xFF);
    HF_UNROLL
    for (unsigned i = 0; i < loaded->count; i++) {
        vec bytes = vec_load(loaded->base[i] + at);
        if (!loaded->plain)
            bytes = vec_nibbles(bytes, loaded->shift[i]);
        buckets = vec_and(buckets, vec_lookup(loaded->buckets[i], bytes));
    }
    return buckets;
}

HF_INLINE uint64_t shuffle_group(const loaded_lookups *loaded, size_t at) {
    vec_mask empty[GROUP_VECTORS];
    HF_UNROLL
    for (size_t i = 0; i < GROUP_VECTORS; i++)
        empty[i] = vec_equal(surviving_buckets(loaded, at + i * VEC_BYTES), vec_splat(0));
    return ~group_bits(empty);
}

HF_INLINE void shuffle_with(const hf_shuffle_filter *filter, const uint8_t *text, size_t starts,
                            hf_marks *marks, bool plain, bool sees_bytes, unsigned lookups) {
    loaded_lookups loaded;
    loaded.count = lookups;
    loaded.plain = plain;
    HF_UNROLL
    for (unsigned i = 0; i < lookups; i++) {
        loaded.base[i] = text + filter->offset[i];
        loaded.buckets[i] = vec_table(filter->buckets[i]);
        loaded.shift[i] = vec_shift_by(filter->shift[i]);
    }
    uint64_t summary = 0;
    vec seen = vec_splat(sees_bytes ? 0 : 0xFF);
    for (size_t word = 0; word < hf_mark_words(starts); word++) {
        hf_prefetch_beyond(text + word * GROUP_BYTES, TEXT_AHEAD);
        for (size_t i = 0; sees_bytes && i < GROUP_BYTES; i += VEC_BYTES)
            seen = vec_or(seen, vec_load(text + word * GROUP_BYTES + i));
        uint64_t bits = marks->words[word] = shuffle_group(&loaded, word * GROUP_BYTES);
        summary |= (uint64_t)(bits != 0) << word;
    }
    marks->is_ascii = !vec_beyond_ascii(seen);
    marks->summary = summary;
}

static void shuffle(const hf_shuffle_filter *filter, const uint8_t *text, size_t starts,
                    hf_marks *marks) {
    if (filter->plain && !filter->caseless)
        WITH_CONSTANT_COUNT(filter->count, shuffle_with, filter, text, starts, marks, true, false);
    else if (filter->plain)
        WITH_CONSTANT_COUNT(filter->count, shuffle_with, filter, text, starts, marks, true, true);
    else
        WITH_CONSTANT_COUNT(filter->count, shuffle_with, filter, text, starts, marks, false, true);
}

enum { SHUFFLE_BITS = 4 };
#define SHUFFLE_KERNEL shuffle

#else
enum { SHUFFLE_BITS = 0 };
#define SHUFFLE_KERNEL NULL
#endif
