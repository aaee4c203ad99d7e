#include "index/sorting/hashed_names.h"

#include <stdlib.h>

#include "index/sorting/keyed_items.h"

enum { KEY_BYTES = 8, BATCH = 64, FIRST_TABLE_BITS = 8, MOST_PROBES = 200 };

/* Its key is padded with FF. A size of 0 marks a free place in the table. */
typedef hf_keyed_item stretch;

typedef struct {
    const uint8_t *text;
    size_t size;
    stretch *table, *scratch_end;
    unsigned table_bits;
    uint32_t *starts; /* of the different stretches, by number */
    size_t count;
} dictionary;

static inline uint64_t key_of(const dictionary *known, size_t start, size_t size) {
    const uint8_t *at = known->text + start;
    uint64_t word =
        start + KEY_BYTES <= known->size ? hf_load64(at) : hf_load_part(at, known->size - start);
    return word | ~(UINT64_MAX >> 8 * (KEY_BYTES - hf_min(size, KEY_BYTES)));
}

static inline uint64_t hash_of(const uint8_t *bytes, uint64_t key, size_t size) {
    uint64_t hash = (key ^ size) * HF_HASH_MULTIPLIER;
    for (size_t end = size; end > KEY_BYTES; end -= KEY_BYTES)
        hash = (hash ^ hash >> 29 ^ hf_load64(bytes + end - KEY_BYTES)) * HF_HASH_MULTIPLIER;
    return (hash ^ hash >> 32) * HF_HASH_MULTIPLIER;
}

/* The stretch's place, or the free one for it. Null if the text has been made to collide. */
static inline stretch *place_of(const dictionary *known, const uint8_t *bytes, stretch wanted,
                                uint64_t hash) {
    size_t mask = ((size_t)1 << known->table_bits) - 1,
           first = (size_t)(hash >> (64 - known->table_bits));
    for (size_t i = first; i < first + MOST_PROBES; i++) {
        stretch *found = &known->table[i & mask];
        if (found->key == wanted.key && found->size == wanted.size &&
            (wanted.size <= KEY_BYTES || hf_agreement(known->text + known->starts[found->number],
                                                      bytes, wanted.size, false) == wanted.size))
            return found;
        if (found->size == 0)
            return found;
    }
    return NULL;
}

/* Each table lies after the one before it. */
static bool double_table(dictionary *known) {
    const stretch *old = known->table;
    size_t old_size = (size_t)1 << known->table_bits++;
    known->table += old_size;
    if ((size_t)(known->scratch_end - known->table) < 2 * old_size)
        return false;
    memset(known->table, 0, 2 * old_size * sizeof *old);
    for (; old < known->table; old++) {
        if (old->size == 0)
            continue;
        const uint8_t *bytes =
            old->size > KEY_BYTES ? known->text + known->starts[old->number] : known->text;
        stretch *place = place_of(known, bytes, *old, hash_of(bytes, old->key, old->size));
        if (!place)
            return false;
        *place = *old;
    }
    return true;
}

/* Replaces a batch of starts by numbers. The start after the batch must be there too. */
static bool number_batch(dictionary *known, uint32_t *starts, size_t count) {
    stretch batch[BATCH];
    uint64_t hashes[BATCH];
    if (2 * (known->count + BATCH) > (size_t)1 << known->table_bits && !double_table(known))
        return false;
    dictionary copy = *known; /* which stores to the table cannot change */
    for (size_t i = 0; i < count; i++) {
        uint32_t size = starts[i + 1] + 1 - starts[i];
        batch[i] = (stretch){key_of(&copy, starts[i], size), size, 0};
        hashes[i] = hash_of(copy.text + starts[i], batch[i].key, size);
        hf_prefetch(&copy.table[hashes[i] >> (64 - copy.table_bits)]);
    }
    for (size_t i = 0; i < count; i++) {
        stretch *place = place_of(&copy, copy.text + starts[i], batch[i], hashes[i]);
        if (!place)
            return false;
        if (HF_UNLIKELY(place->size == 0)) {
            *place = (stretch){batch[i].key, batch[i].size, (uint32_t)known->count};
            copy.starts[known->count++] = starts[i];
        }
        starts[i] = place->number;
    }
    return true;
}

/* Of two stretches that agree as far as the shorter goes, the shorter comes later: its last byte
 * starts an S suffix, and that byte of the other an L suffix. The text's last stretch has no such
 * end, and comes first. */
static int compare_stretches(const void *left, const void *right, void *context) {
    const dictionary *known = context;
    const stretch *a = left, *b = right;
    int order = memcmp(known->text + known->starts[a->number],
                       known->text + known->starts[b->number], hf_min(a->size, b->size));
    if (order == 0)
        order = (b->number == known->count - 1) - (a->number == known->count - 1);
    return order ? order : (a->size < b->size) - (a->size > b->size);
}

/* Adds the last stretch, sorts them all, and replaces the start of each by its name. */
static void give_names(dictionary *known, uint32_t last_start) {
    stretch *items = known->table;
    size_t count = 0, last_size = known->size - last_start;
    for (size_t i = 0; i < (size_t)1 << known->table_bits; i++) {
        items[count] = items[i];
        count += items[i].size != 0;
    }
    items[count] = (stretch){hf_load_low_part(known->text + last_start, last_size),
                             (uint32_t)last_size, (uint32_t)count};
    known->starts[count] = last_start;
    known->count = ++count;
    hf_sort_by_key(items, items + count, count);
    for (size_t first = 0, end; first < count; first = end) {
        for (end = first + 1; end < count && items[end].key == items[first].key;)
            end++;
        if (end - first > 1)
            qsort_r(items + first, end - first, sizeof *items, compare_stretches, known);
    }
    for (size_t i = 0; i < count; i++)
        known->starts[items[i].number] = (uint32_t)i;
}

size_t hf_name_by_hashing(hf_bytes text, uint32_t *starts, size_t count, uint32_t *scratch,
                          size_t scratch_count) {
    /* A table is at most half full, and a stretch takes four numbers in it. */
    size_t most_names = scratch_count / 8,
           skipped = most_names + (uintptr_t)(scratch + most_names) / 4 % 2;
    if (count == 0 || most_names < 1 << FIRST_TABLE_BITS)
        return 0;
    dictionary known = {.text = text.data,
                        .size = text.size,
                        .table = (stretch *)(scratch + skipped),
                        .table_bits = FIRST_TABLE_BITS};
    known.starts = scratch;
    known.scratch_end = known.table + (scratch_count - skipped) / 4;
    memset(known.table, 0, sizeof *known.table << FIRST_TABLE_BITS);
    /* The last batch has room left for the last stretch, even if it is empty. */
    for (size_t first = 0; first < count; first += BATCH)
        if (!number_batch(&known, starts + first, hf_min(count - 1 - first, BATCH)))
            return 0;
    give_names(&known, starts[count - 1]);
    starts[count - 1] = (uint32_t)known.count - 1;
    for (size_t i = 0; i < count; i++)
        starts[i] = known.starts[starts[i]];
    return known.count;
}
