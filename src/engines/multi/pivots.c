#include "engines/multi/pivots.h"

#include "base/byte_shares.h"

enum { SAMPLED_PATTERNS = 256 };

/* The number of offsets at which a gram of the pattern could start. */
static size_t gram_offsets(size_t size) {
    return hf_min(hf_excess(size + 1, HF_PIVOT_GRAM), HF_PIVOT_OFFSETS);
}

/* Adds one to holders[byte] for each byte that could be this pattern's pivot. */
static void count_possible_pivots(const uint8_t *pattern, size_t size, size_t before,
                                  uint16_t holders[256]) {
    uint64_t seen[4] = {0};
    for (size_t offset = 0; offset < gram_offsets(size); offset++) {
        uint8_t byte = pattern[offset + before];
        holders[byte] = (uint16_t)(holders[byte] + !(seen[byte / 64] >> byte % 64 & 1));
        seen[byte / 64] |= UINT64_C(1) << byte % 64;
    }
}

double hf_choose_pivot(hf_pivot_shape *shape, const hf_patterns *patterns,
                       const double shares[256]) {
    /* A gram says the most with its pivot inside it. */
    static const uint8_t preferred[HF_PIVOT_GRAM] = {1, 2, 0, 3};
    double least = 1e9, share = 1;
    for (size_t choice = 0; choice < HF_PIVOT_GRAM; choice++) {
        uint16_t holders[256] = {0};
        size_t sampled = 0;
        for (size_t i = 0; i < patterns->count; i += patterns->count / SAMPLED_PATTERNS + 1) {
            size_t size = hf_pattern_size(patterns, i);
            sampled += size >= HF_PIVOT_GRAM;
            count_possible_pivots(hf_pattern_data(patterns, i), size, preferred[choice], holders);
        }
        for (unsigned byte = 0; byte < 256 && sampled > 0; byte++) {
            /* Text may be like the patterns, or like text in general. */
            double commonness = shares[byte] * hf_usual_share((uint8_t)byte);
            if (holders[byte] < sampled - sampled / 64 || commonness >= least)
                continue;
            least = commonness;
            share = shares[byte];
            memset(shape->bytes, (int)byte, sizeof shape->bytes);
            shape->before = preferred[choice];
        }
    }
    return share;
}

static bool is_pivot(const hf_pivot_shape *shape, uint8_t byte) {
    return byte == shape->bytes[0] || byte == shape->bytes[1] || byte == shape->bytes[2];
}

/* The offset of the pattern's last gram around a pivot, or SIZE_MAX. Lists are often alike at the
 * front, as addresses and paths are, so the last tends to say the most. */
static size_t last_gram(const hf_pivot_shape *shape, const uint8_t *pattern, size_t size) {
    size_t offset = gram_offsets(size) - 1;
    while (offset != SIZE_MAX && !is_pivot(shape, pattern[offset + shape->before]))
        offset--;
    return offset;
}

/* Makes the pattern's rarest byte a further pivot. Returns false if there is no room for one. */
static bool add_pivot(hf_pivot_shape *shape, const uint8_t *pattern, size_t size) {
    uint8_t *unused = memchr(shape->bytes + 1, shape->bytes[0], HF_PIVOT_BYTES - 1);
    if (!unused)
        return false;
    *unused = pattern[shape->before];
    for (size_t offset = 1; offset < gram_offsets(size); offset++)
        if (hf_usual_share(pattern[offset + shape->before]) < hf_usual_share(*unused))
            *unused = pattern[offset + shape->before];
    return true;
}

const uint32_t *hf_pivots_build(hf_pivot_shape *shape, const hf_patterns *patterns,
                                const hf_length_range *lengths, bool caseless, hf_memory *memory) {
    assert(lengths->shortest >= HF_PIVOT_GRAM);
    uint32_t *slots = hf_allocate(memory, (uint64_t)1 << shape->slot_bits, sizeof *slots);
    uint32_t blur = (uint32_t)hf_blur_for(caseless);
    for (size_t i = 0; slots && i < patterns->count; i++) {
        const uint8_t *pattern = hf_pattern_data(patterns, i);
        size_t size = hf_pattern_size(patterns, i);
        if (!hf_in_range(lengths, size))
            continue;
        size_t offset = last_gram(shape, pattern, size);
        if (offset == SIZE_MAX && !add_pivot(shape, pattern, size)) {
            hf_release(memory, slots);
            shape->slot_bits = 0;
            return NULL;
        }
        offset = offset == SIZE_MAX ? last_gram(shape, pattern, size) : offset;
        slots[hf_pivot_slot(pattern + offset, shape->slot_bits, blur)] |= 1U << 31 >> offset;
    }
    for (size_t i = 0; i < HF_PIVOT_BYTES; i++)
        shape->bytes[i] |= (uint8_t)blur;
    return slots;
}
