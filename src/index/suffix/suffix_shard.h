/* A shard of a suffix index. Its data is the start of each suffix, in 32 bits and in order, then a
 * tree of keys, and then codes for some of the suffixes between the keys. */
#ifndef HF_INDEX_SUFFIX_SUFFIX_SHARD_H
#define HF_INDEX_SUFFIX_SUFFIX_SHARD_H

#include "index/file/shard.h"

enum {
    HF_SAMPLE_STRIDE = 128, /* suffixes for each key */
    HF_KEY_FANOUT = 16,     /* keys for each key of the level above */
    HF_KEY_BYTES = 16,
    HF_MOST_KEY_LEVELS = 8,
    HF_CODE_STRIDE = 16, /* suffixes for each code: a cache line of them */
    HF_CODES_A_KEY = HF_SAMPLE_STRIDE / HF_CODE_STRIDE,
};

/* A suffix's first bytes, padded with zeros, as a big-endian number. */
typedef struct {
    uint64_t high, low;
} hf_key;

static inline hf_key hf_key_of(const uint8_t *bytes, size_t size) {
    size = hf_min(size, HF_KEY_BYTES);
    return (hf_key){__builtin_bswap64(hf_load_low_part(bytes, size)),
                    __builtin_bswap64(hf_load_high_part(bytes, size))};
}

/* Shortens a key that is not below `base` to 31 bits: the place of the highest bit in which the two
 * differ, and then the key's 24 bits from there. Of two keys, the smaller never has the larger
 * code. This is known as offset-value coding. */
HF_INLINE int32_t hf_code_of(hf_key key, hf_key base) {
    uint64_t if_early = -(uint64_t)(key.high != base.high);
    uint64_t word = (key.high & if_early) | (key.low & ~if_early);
    unsigned place =
        hf_highest_bit((key.high ^ base.high) | ((key.low ^ base.low) & ~if_early) | 1);
    uint64_t bits = word << (63 - place) | (key.low & if_early) >> 1 >> place;
    return (int32_t)((place + (64 & if_early)) << 24 | bits >> 40);
}

/* Where the keys are in a shard's data. The lowest level comes first. */
typedef struct {
    uint64_t at;
    uint64_t codes_at; /* 0 if the shard has none, as in version 1 */
    size_t levels;
    size_t starts[HF_MOST_KEY_LEVELS + 1]; /* of each level, and the end of the last */
} hf_key_tree;

static inline hf_key_tree hf_key_tree_for(size_t suffixes) {
    hf_key_tree tree = {.at = hf_round_up((uint64_t)suffixes * sizeof(uint32_t), HF_ALIGNMENT)};
    for (size_t count = (size_t)hf_groups_for(suffixes, HF_SAMPLE_STRIDE);;
         count = (size_t)hf_groups_for(count, HF_KEY_FANOUT)) {
        tree.starts[tree.levels + 1] = tree.starts[tree.levels] + count;
        tree.levels++;
        if (count <= HF_KEY_FANOUT)
            return tree;
    }
}

static inline uint64_t hf_end_of_keys(const hf_key_tree *tree) {
    return tree->at + (uint64_t)tree->starts[tree->levels] * sizeof(hf_key);
}

bool hf_look_up_suffixes(hf_lookup *lookups, size_t count);

#endif
