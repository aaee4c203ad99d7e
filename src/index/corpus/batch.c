#include "index/corpus/batch.h"

#include "index/sorting/keyed_items.h"

enum {
    /* Short patterns are copied in their new order. Each shard would otherwise wait for them anew.
     */
    LONGEST_COPIED = 64,
    SORTED_BYTES = 32,
    LEAST_SORTED_GROUP = 128,
    AHEAD = 16,
};

/* Sorts by the eight bytes after those that are skipped. It sets each item's size to how far its
 * pattern is known to agree with the one before. */
static void sort_group(const hf_bytes *patterns, hf_keyed_item *items, hf_keyed_item *spare,
                       size_t count, size_t skipped) {
    for (size_t i = 0; i < count; i++) {
        hf_bytes pattern = patterns[items[i].number];
        size_t start = hf_min(skipped, pattern.size);
        items[i].key =
            hf_load_low_part((const uint8_t *)pattern.data + start, pattern.size - start);
    }
    hf_sort_by_key(items, spare, count);
    items->size = 0;
    for (size_t i = 1; i < count; i++)
        items[i].size =
            items[i].key == items[i - 1].key ? (uint32_t)(skipped + sizeof items->key) : 0;
}

/* Patterns that start alike are the common ones, whose look-ups take longest. So large groups of
 * those are sorted further. */
static void sort_items(const hf_bytes *patterns, hf_keyed_item *items, size_t count) {
    for (size_t i = 0; i < count; i++)
        items[i] = (hf_keyed_item){.number = (uint32_t)i};
    for (size_t skipped = 0; skipped < SORTED_BYTES; skipped += sizeof items->key)
        for (size_t first = 0, end; first < count; first = end) {
            for (end = first + 1; end < count && items[end].size == skipped;)
                end++;
            if (end - first >= LEAST_SORTED_GROUP)
                sort_group(patterns, items + first, items + count, end - first, skipped);
        }
}

hf_batch hf_sort_batch(const hf_bytes *patterns, size_t count, hf_memory *memory) {
    size_t copied = 0;
    for (size_t i = 0; i < count; i++)
        copied += patterns[i].size <= LONGEST_COPIED ? patterns[i].size : 0;
    hf_batch batch = {.listed_as = hf_allocate(memory, count, sizeof *batch.listed_as)};
    uint8_t *copies = hf_allocate(memory, copied, 1);
    hf_keyed_item *items = hf_allocate(memory, 2 * (uint64_t)count, sizeof *items);
    if (!items)
        return batch;
    sort_items(patterns, items, count);
    _Static_assert(sizeof *batch.patterns <= sizeof *items, "one takes the other's room");
    batch.patterns = (void *)(items + count); /* where the sorting had its spare room */
    for (size_t i = 0; i < count; i++) {
        if (i + 2 * AHEAD < count) {
            hf_prefetch(&patterns[items[i + 2 * AHEAD].number]);
            hf_prefetch(patterns[items[i + AHEAD].number].data);
        }
        hf_bytes pattern = patterns[items[i].number];
        if (batch.count == 0 || !hf_is_same(pattern, batch.patterns[batch.count - 1])) {
            if (pattern.size <= LONGEST_COPIED) {
                pattern.data = memcpy(copies, pattern.data, pattern.size);
                copies += pattern.size;
            }
            batch.patterns[batch.count++] = pattern;
        }
        batch.listed_as[items[i].number] = (uint32_t)batch.count - 1;
    }
    return batch;
}
