/* Finds the patterns that occur at one start.
 *
 * A node hashes the bytes that all its patterns have, and so picks a bucket. A bucket lists its
 * patterns shortest first. One that would be long ends in a link to a node of its own, which hashes
 * further bytes: so patterns that share a prefix do not share a bucket. Every pattern is compared
 * in full before it is reported, so a collision costs time only. */
#ifndef HF_ENGINES_MULTI_TABLE_H
#define HF_ENGINES_MULTI_TABLE_H

#include "base/patterns.h"

#define HF_LINK_BIT UINT32_C(0x80000000)

typedef struct {
    uint32_t key_start, key_end; /* the bytes that are hashed */
    uint32_t first_bucket, bucket_count;
} hf_node;

typedef struct {
    uint32_t check;  /* a fingerprint of the pattern, from hf_check_of */
    uint32_t offset; /* of its bytes: having it here saves a cache miss */
    uint32_t size;   /* for a link, the shortest behind it */
    uint32_t target; /* a pattern, or HF_LINK_BIT and a node */
} hf_entry;

typedef struct {
    const hf_node *nodes;
    const uint32_t *buckets; /* each one's first entry; it ends where the next begins */
    const hf_entry *entries;
    const uint32_t *first_equal; /* for each pattern; null if no two are equal */
    size_t node_count, bucket_count, entry_count;
    uint64_t blur; /* set in all that is hashed; not 0 if case is ignored */
} hf_table;

/* The lengths that one root serves. */
typedef struct hf_length_range {
    uint32_t shortest, longest, count;
} hf_length_range;

static inline bool hf_in_range(const hf_length_range *range, size_t size) {
    return size >= range->shortest && size <= range->longest;
}

static inline hf_length_range hf_join_ranges(hf_length_range a, hf_length_range b) {
    return (hf_length_range){(uint32_t)hf_min(a.shortest, b.shortest),
                             (uint32_t)hf_max(a.longest, b.longest), a.count + b.count};
}

/* For a table that has its `blur`. Node i becomes the root for ranges[i]. With `whole`, each
 * pattern's key is all of it. */
hf_status hf_table_build(hf_table *table, const hf_patterns *patterns,
                         const hf_length_range *ranges, size_t range_count, bool whole,
                         hf_memory *memory);

/* Whether a table from outside can be walked without leaving its arrays. */
bool hf_table_is_sound(const hf_table *table, const hf_patterns *patterns);

/* The first n bytes, of at most 8, blurred, where `room` bytes may be read. */
HF_INLINE uint64_t hf_load_short(const uint8_t *at, size_t n, size_t room, uint64_t blur) {
    uint64_t word = HF_LIKELY(room >= 8) ? hf_load64(at) : hf_load_part(at, room);
    return (word | blur) & UINT64_MAX >> (64 - n * 8);
}

/* Of n bytes, at least one. */
HF_INLINE uint32_t hf_hash_bytes(const uint8_t *at, size_t n, size_t room, uint64_t blur) {
    uint64_t hash = n;
    for (size_t done = 0; done + 8 < n; done += 8) {
        hash = (hash ^ (hf_load64(at + done) | blur)) * HF_HASH_MULTIPLIER;
        hash ^= hash >> 29;
    }
    size_t last = hf_excess(n, 8);
    hash ^= hf_load_short(at + last, n - last, room - last, blur);
    return (uint32_t)((hash ^ hash >> 33) * HF_HASH_MULTIPLIER >> 32);
}

static inline size_t hf_bucket_at(const hf_node *node, uint32_t hash) {
    return node->first_bucket + (size_t)((uint64_t)hash * node->bucket_count >> 32);
}

HF_INLINE uint32_t hf_hash_key(const hf_node *node, const uint8_t *start, size_t room,
                               uint64_t blur) {
    return hf_hash_bytes(start + node->key_start, node->key_end - node->key_start,
                         room - node->key_start, blur);
}

/* The order of a bucket, for entry `a` with these bytes. */
static inline int hf_compare_entry(const hf_entry *a, const uint8_t *bytes, const hf_entry *b,
                                   const hf_patterns *patterns) {
    if (a->size != b->size)
        return a->size < b->size ? -1 : 1;
    if (a->check != b->check)
        return a->check < b->check ? -1 : 1;
    return memcmp(bytes, patterns->bytes + b->offset, a->size);
}

/* The four bytes just after the key tell a bucket's patterns apart best. */
HF_INLINE uint32_t hf_after_key(const hf_node *node, const uint8_t *start, size_t room,
                                uint64_t blur) {
    const uint8_t *after = start + node->key_end;
    size_t left = room - node->key_end;
    return (uint32_t)((HF_LIKELY(left >= 4) ? hf_load32(after) : hf_load_part(after, left)) | blur);
}

/* The key's hash, mixed with as many of those bytes as the pattern has. */
HF_INLINE uint32_t hf_check_of(uint32_t hash, uint32_t after_key, size_t bytes_after_key) {
    static const uint32_t masks[] = {0, 0xFF, 0xFFFF, 0xFFFFFF, 0xFFFFFFFF};
    return hash ^ (after_key & masks[hf_min(bytes_after_key, 4)]);
}

/* The patterns at one start, shortest first. */
typedef struct {
    const uint8_t *start;
    size_t room;
    bool caseless; /* a constant wherever this is used */
    size_t work;   /* in words compared, or the like */

    const hf_entry *next, *end; /* what is left of the current bucket */
    uint32_t key_end, hash, after_key;
} hf_lookup;

enum { HF_NODE_WORK = 4, HF_ENTRY_WORK = 1 };

/* For a key that has been hashed, and whose bucket is the entries [first, end). */
HF_INLINE void hf_lookup_open(hf_lookup *lookup, const hf_table *table, const hf_node *node,
                              uint32_t hash, uint32_t first, uint32_t end) {
    lookup->next = table->entries + first;
    lookup->end = table->entries + end;
    lookup->key_end = node->key_end;
    lookup->hash = hash;
    lookup->after_key =
        hf_after_key(node, lookup->start, lookup->room, hf_blur_for(lookup->caseless));
    lookup->work += HF_NODE_WORK + (node->key_end - node->key_start) / 8;
}

HF_INLINE void hf_lookup_enter(hf_lookup *lookup, const hf_table *table, const hf_node *node) {
    uint32_t hash = hf_hash_key(node, lookup->start, lookup->room, hf_blur_for(lookup->caseless));
    const uint32_t *bucket = table->buckets + hf_bucket_at(node, hash);
    hf_lookup_open(lookup, table, node, hash, bucket[0], bucket[1]);
}

/* Most patterns are compared in two words, with no branch on their size. */
HF_INLINE bool hf_lookup_holds(hf_lookup *lookup, const uint8_t *pattern, size_t size) {
    if (HF_LIKELY(size <= 16 && lookup->room >= 8)) {
        size_t last = hf_excess(size, 8);
        uint64_t head = hf_lower_if(lookup->caseless, hf_load64(lookup->start));
        uint64_t tail = hf_lower_if(lookup->caseless, hf_load64(lookup->start + last));
        uint64_t differ = (head ^ hf_load64(pattern)) | (tail ^ hf_load64(pattern + last));
        return differ << (64 - (size - last) * 8) == 0;
    }
    size_t agreed = hf_agreement(lookup->start, pattern, size, lookup->caseless);
    lookup->work += agreed / 8;
    return agreed == size;
}

/* The next pattern that occurs. Null at the end, or once the work is above `most_work`. */
HF_INLINE const hf_entry *hf_lookup_next(hf_lookup *lookup, const hf_table *table,
                                         const hf_patterns *patterns, size_t most_work) {
    while (lookup->next < lookup->end && lookup->work <= most_work) {
        const hf_entry *entry = lookup->next++;
        size_t size = entry->size;
        lookup->work += HF_ENTRY_WORK;
        if (size > lookup->room)
            break;
        if (entry->target & HF_LINK_BIT) {
            hf_lookup_enter(lookup, table, &table->nodes[entry->target ^ HF_LINK_BIT]);
        } else if (entry->check ==
                       hf_check_of(lookup->hash, lookup->after_key, size - lookup->key_end) &&
                   hf_lookup_holds(lookup, patterns->bytes + entry->offset, size)) {
            return entry;
        }
    }
    return NULL;
}

#endif
