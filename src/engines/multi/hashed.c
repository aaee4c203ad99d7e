#include "engines/multi/hashed.h"

/* Bits are set in batches, so that the misses of a large filter overlap. */
enum { BATCH = 128 };

typedef struct {
    hf_bloom bloom;
    uint32_t *words;
    bool two_bits;
    size_t count;
    uint64_t hashes[BATCH];
} bloom_writer;

static const uint32_t *begin_filter(bloom_writer *writer, unsigned bits, size_t size, bool two_bits,
                                    bool caseless, hf_memory *memory) {
    writer->words = bits ? hf_allocate(memory, hf_bloom_words(bits), sizeof(uint32_t)) : NULL;
    writer->bloom = hf_bloom_of(writer->words, bits, size, caseless);
    writer->two_bits = two_bits;
    writer->count = 0;
    return writer->words;
}

static void write_batch(bloom_writer *writer) {
    const hf_bloom bloom = writer->bloom;
    for (size_t i = 0; i < writer->count; i++) {
        uint64_t hash = writer->hashes[i];
        writer->words[hf_bloom_index(&bloom, hash)] |=
            hf_bloom_mask(&bloom, hash, writer->two_bits);
    }
    writer->count = 0;
}

static inline void add_hash(bloom_writer *writer, uint64_t hash) {
    hf_prefetch(&writer->words[hf_bloom_index(&writer->bloom, hash)]);
    writer->hashes[writer->count++] = hash;
    if (writer->count == BATCH)
        write_batch(writer);
}

hf_status hf_hashed_build(hf_hashed_filter *filter, const hf_patterns *patterns,
                          const hf_length_range *lengths, hf_memory *memory) {
    hf_hashed_shape *shape = &filter->shape;
    size_t stride = hf_hashed_stride(shape), size = shape->window_size;
    bloom_writer grams, windows, longer;
    filter->grams =
        begin_filter(&grams, shape->gram_bits, shape->gram_size, false, filter->caseless, memory);
    filter->windows =
        begin_filter(&windows, shape->window_bits, size, true, filter->caseless, memory);
    filter->longer =
        begin_filter(&longer, shape->longer_bits, size, true, filter->caseless, memory);
    bool in_alphabet[256] = {false};
    for (size_t i = 0; i < patterns->count && memory->status == HF_OK; i++) {
        if (!hf_in_range(lengths, hf_pattern_size(patterns, i)))
            continue;
        const uint8_t *window = hf_pattern_data(patterns, i) + shape->window_start;
        for (size_t at = 0; shape->most_runs && at < size; at++)
            in_alphabet[window[at]] = true;
        for (size_t at = 0; stride > 1 && at < stride; at++)
            add_hash(&grams,
                     hf_bloom_hash(&grams.bloom, window + at, hf_width_of(shape->gram_size)));
        uint64_t hash = hf_bloom_hash(&windows.bloom, window, hf_width_of(size));
        add_hash(&windows, hash);
        if (shape->longer_bits) {
            size_t rest = hf_pattern_size(patterns, i) - shape->window_start - size;
            unsigned following =
                rest >= HF_MOST_FOLLOWING ? HF_MOST_FOLLOWING : (unsigned)hf_min(rest, 2);
            add_hash(&longer,
                     hf_extend_hash(hash, hf_load32(window + size) | (uint32_t)longer.bloom.blur,
                                    following));
        }
    }
    write_batch(&grams);
    write_batch(&windows);
    write_batch(&longer);
    for (unsigned letter = 'a'; filter->caseless && letter <= 'z'; letter++)
        in_alphabet[letter ^ HF_CASE_BIT] = in_alphabet[letter];
    if (shape->pivots.slot_bits)
        filter->pivots =
            hf_pivots_build(&shape->pivots, patterns, lengths, filter->caseless, memory);
    for (unsigned byte = 0; byte < 256; byte++)
        shape->alphabet[byte % 16] |= (uint8_t)((unsigned)in_alphabet[byte] << byte / 16 % 8);
    return memory->status;
}

bool hf_hashed_is_sound(const hf_hashed_shape *shape, size_t shortest) {
    return shape->gram_size >= 1 && shape->gram_size <= shape->window_size &&
           shape->window_size <= HF_WIDEST_WINDOW && shape->window_start < HF_WINDOW_OFFSETS &&
           (uint64_t)shape->window_start + shape->window_size <= shortest &&
           hf_bloom_is_sound(shape->gram_bits, hf_hashed_stride(shape) > 1) &&
           hf_bloom_is_sound(shape->window_bits, true) &&
           hf_bloom_is_sound(shape->longer_bits, false) && hf_pivots_are_sound(&shape->pivots);
}
