/* Builds the table, a node at a time, in time linear in the patterns' bytes. */
#include "engines/multi/table.h"

#include <stdlib.h>

#include "engines/multi/tuning.h"

/* Far enough ahead to hide a miss to main memory. */
enum { PREFETCH_AHEAD = 24 };

typedef struct {
    const hf_patterns *patterns;
    hf_memory *memory;
    bool whole;
    uint64_t blur;
    hf_node *nodes;
    uint32_t *buckets, *first_equal;
    hf_entry *entries;
    size_t node_count, bucket_count, entry_count;
    size_t node_room, bucket_room, entry_room;

    /* The patterns of the nodes that are still to be built, the next node's last. Until it is
     * built, a node's bucket_count is the number of its patterns, and first_bucket the next node.
     */
    uint32_t *waiting;
    size_t waiting_count;
    uint32_t next_node;
    uint32_t *members, *member_buckets; /* of the node being built */
} table_builder;

static int compare_patterns(const hf_entry *a, const hf_entry *b, const hf_patterns *patterns) {
    return hf_compare_entry(a, patterns->bytes + a->offset, b, patterns);
}

static bool comes_before(const hf_entry *a, const hf_entry *b, const hf_patterns *patterns) {
    int order = compare_patterns(a, b, patterns);
    return order ? order < 0 : a->target < b->target;
}

/* Puts an entry into a heap, whose place `hole` is empty. */
static void sift_down(hf_entry *heap, size_t count, size_t hole, hf_entry moving,
                      const hf_patterns *patterns) {
    for (size_t child; (child = 2 * hole + 1) < count; hole = child) {
        child += child + 1 < count && comes_before(&heap[child], &heap[child + 1], patterns);
        if (!comes_before(&moving, &heap[child], patterns))
            break;
        heap[hole] = heap[child];
    }
    heap[hole] = moving;
}

/* No two systems agree on a qsort that takes a context. Large buckets are rare. */
static void heap_sort(hf_entry *entries, size_t count, const hf_patterns *patterns) {
    for (size_t i = count / 2; i-- > 0;)
        sift_down(entries, count, i, entries[i], patterns);
    while (--count > 0) {
        hf_entry last = entries[count];
        entries[count] = entries[0];
        sift_down(entries, count, 0, last, patterns);
    }
}

static void sort_entries(hf_entry *entries, size_t count, const hf_patterns *patterns) {
    if (count > 16) {
        heap_sort(entries, count, patterns);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        hf_entry moving = entries[i];
        size_t place = i;
        for (; place > 0 && comes_before(&moving, &entries[place - 1], patterns); place--)
            entries[place] = entries[place - 1];
        entries[place] = moving;
    }
}

static void note_equal(table_builder *builder, uint32_t later, uint32_t first) {
    if (!builder->first_equal) {
        builder->first_equal =
            hf_allocate(builder->memory, builder->patterns->count, sizeof(uint32_t));
        for (uint32_t i = 0; builder->first_equal && i < builder->patterns->count; i++)
            builder->first_equal[i] = i;
    }
    if (builder->first_equal)
        builder->first_equal[later] = first;
}

static uint32_t add_node(table_builder *builder, hf_node node) {
    builder->nodes = hf_grow(builder->memory, builder->nodes, &builder->node_room,
                             builder->node_count + 1, sizeof node);
    if (builder->nodes)
        builder->nodes[builder->node_count] = node;
    return (uint32_t)builder->node_count++;
}

/* Hands the patterns that go on past the key to a new node. Returns how many entries stay. */
static size_t split_bucket(table_builder *builder, hf_entry *bucket, size_t count, uint32_t key_end,
                           hf_entry *link) {
    size_t staying = 0;
    for (size_t i = 0; i < count; i++)
        staying += bucket[i].size == key_end;
    if (count - staying <= HF_LONGEST_BUCKET)
        return count;
    hf_node child = {key_end, UINT32_MAX, builder->next_node, (uint32_t)(count - staying)};
    for (size_t i = 0, kept = 0; i < count; i++) {
        if (bucket[i].size == key_end) {
            bucket[kept++] = bucket[i];
        } else {
            builder->waiting[builder->waiting_count++] = bucket[i].target;
            child.key_end = (uint32_t)hf_min(child.key_end, bucket[i].size);
        }
    }
    builder->next_node = add_node(builder, child);
    *link = (hf_entry){0, 0, child.key_end, HF_LINK_BIT | builder->next_node};
    return staying;
}

/* Sorts the bucket, drops repeats, and moves it down to the end of the finished entries. */
static void finish_bucket(table_builder *builder, hf_entry *bucket, size_t count,
                          uint32_t key_end) {
    hf_entry link = {0}, *out = builder->entries + builder->entry_count;
    if (count > HF_LONGEST_BUCKET && !builder->whole)
        count = split_bucket(builder, bucket, count, key_end, &link);
    sort_entries(bucket, count, builder->patterns);
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && compare_patterns(&out[-1], &bucket[i], builder->patterns) == 0)
            note_equal(builder, bucket[i].target, out[-1].target);
        else
            *out++ = bucket[i];
    }
    if (link.size)
        *out++ = link;
    builder->entry_count = (size_t)(out - builder->entries);
}

static hf_node key_for(const table_builder *builder, hf_node node, uint32_t pattern) {
    if (builder->whole)
        node.key_end = (uint32_t)hf_pattern_size(builder->patterns, pattern);
    return node;
}

/* A counting sort of the members into the entries. Each bucket's slot ends up holding its end. */
static void distribute(table_builder *builder, const hf_node *node, size_t count) {
    const hf_patterns *patterns = builder->patterns;
    uint32_t *buckets = builder->buckets, *chosen = builder->member_buckets;
    for (size_t i = 0; i < count; i++) {
        hf_node key = key_for(builder, *node, builder->members[i]);
        const uint8_t *pattern = hf_pattern_data(patterns, builder->members[i]);
        chosen[i] =
            (uint32_t)hf_bucket_at(node, hf_hash_key(&key, pattern, SIZE_MAX, builder->blur));
    }
    buckets[node->first_bucket] = 0;
    for (size_t i = 0; i < count; i++) {
        hf_prefetch(&buckets[chosen[hf_min(i + PREFETCH_AHEAD, count - 1)]]);
        buckets[chosen[i]]++;
    }
    uint32_t next = (uint32_t)builder->entry_count;
    for (size_t i = node->first_bucket; i < (size_t)node->first_bucket + node->bucket_count; i++) {
        next += buckets[i];
        buckets[i] = next - buckets[i];
    }
    for (size_t i = 0; i < count; i++) {
        hf_prefetch(&buckets[chosen[hf_min(i + PREFETCH_AHEAD, count - 1)]]);
        chosen[i] = buckets[chosen[i]]++;
    }
    for (size_t i = 0; i < count; i++) {
        hf_prefetch(&builder->entries[chosen[hf_min(i + PREFETCH_AHEAD, count - 1)]]);
        uint32_t pattern = builder->members[i];
        size_t size = hf_pattern_size(patterns, pattern);
        hf_node key = key_for(builder, *node, pattern);
        const uint8_t *bytes = hf_pattern_data(patterns, pattern);
        uint32_t check =
            hf_check_of(hf_hash_key(&key, bytes, SIZE_MAX, builder->blur),
                        hf_after_key(&key, bytes, SIZE_MAX, builder->blur), size - key.key_end);
        builder->entries[chosen[i]] =
            (hf_entry){check, (uint32_t)patterns->offsets[pattern], (uint32_t)size, pattern};
    }
}

static void build_next_node(table_builder *builder) {
    hf_node *pending = &builder->nodes[builder->next_node];
    size_t count = pending->bucket_count;
    size_t key_size = builder->whole ? SIZE_MAX : pending->key_end - pending->key_start;
    size_t buckets = hf_bucket_count(count, pending->key_start == 0, key_size);
    builder->next_node = pending->first_bucket;
    pending->first_bucket = (uint32_t)builder->bucket_count;
    pending->bucket_count = (uint32_t)buckets;
    hf_node node = *pending;
    builder->bucket_count += buckets;
    if (builder->bucket_count >= UINT32_MAX) {
        builder->memory->status = HF_ERROR_TOO_LARGE;
        return;
    }
    builder->buckets = hf_grow(builder->memory, builder->buckets, &builder->bucket_room,
                               builder->bucket_count + 1, sizeof(uint32_t));
    builder->entries = hf_grow(builder->memory, builder->entries, &builder->entry_room,
                               builder->entry_count + count, sizeof(hf_entry));
    if (builder->memory->status != HF_OK)
        return;
    builder->waiting_count -= count;
    builder->members = builder->waiting + builder->waiting_count;
    distribute(builder, &node, count);

    size_t start = builder->entry_count;
    for (size_t i = node.first_bucket; i < builder->bucket_count && builder->nodes; i++) {
        size_t end = builder->buckets[i];
        builder->buckets[i] = (uint32_t)builder->entry_count;
        finish_bucket(builder, builder->entries + start, end - start, node.key_end);
        start = end;
    }
    builder->buckets[builder->bucket_count] = (uint32_t)builder->entry_count;
}

static void add_roots(table_builder *builder, const hf_length_range *ranges, size_t range_count) {
    const hf_patterns *patterns = builder->patterns;
    for (const hf_length_range *range = ranges; range < ranges + range_count; range++) {
        for (uint32_t i = 0; i < patterns->count; i++)
            if (hf_in_range(range, hf_pattern_size(patterns, i)))
                builder->waiting[builder->waiting_count++] = i;
        builder->next_node =
            add_node(builder, (hf_node){0, range->shortest, builder->next_node, range->count});
    }
    uint32_t first_empty = HF_NO_PATTERN;
    for (uint32_t i = 0; i < patterns->count && builder->waiting_count < patterns->count; i++) {
        if (hf_pattern_size(patterns, i) == 0 && first_empty == HF_NO_PATTERN)
            first_empty = i;
        else if (hf_pattern_size(patterns, i) == 0)
            note_equal(builder, i, first_empty);
    }
}

hf_status hf_table_build(hf_table *table, const hf_patterns *patterns,
                         const hf_length_range *ranges, size_t range_count, bool whole,
                         hf_memory *memory) {
    size_t count = patterns->count, buckets = hf_bucket_count(count, true, SIZE_MAX);
    table_builder builder = {.patterns = patterns,
                             .memory = memory,
                             .whole = whole,
                             .blur = table->blur,
                             .next_node = UINT32_MAX};
    builder.waiting = hf_allocate(memory, count, sizeof(uint32_t));
    builder.member_buckets = hf_allocate(memory, count, sizeof(uint32_t));
    builder.buckets =
        hf_grow(memory, NULL, &builder.bucket_room, buckets + buckets / 2 + 1, sizeof(uint32_t));
    builder.entries =
        hf_grow(memory, NULL, &builder.entry_room, count + count / 8, sizeof(hf_entry));
    if (memory->status == HF_OK)
        add_roots(&builder, ranges, range_count);
    while (memory->status == HF_OK && builder.next_node != UINT32_MAX)
        build_next_node(&builder);
    hf_release(memory, builder.waiting);
    hf_release(memory, builder.member_buckets);
    *table = (hf_table){builder.nodes,       builder.buckets,    builder.entries,
                        builder.first_equal, builder.node_count, builder.bucket_count,
                        builder.entry_count, builder.blur};
    return memory->status;
}

static bool node_is_sound(const hf_table *table, const hf_node *node) {
    return node->key_start < node->key_end && node->bucket_count > 0 &&
           (uint64_t)node->first_bucket + node->bucket_count <= table->bucket_count;
}

/* A circle of links needs no test: the work budget ends it. */
bool hf_table_is_sound(const hf_table *table, const hf_patterns *patterns) {
    bool sound = true;
    for (size_t i = 0; i < table->node_count; i++)
        sound &= node_is_sound(table, &table->nodes[i]);
    for (size_t i = 0; i <= table->bucket_count; i++)
        sound &= table->buckets[i] <= table->entry_count;
    for (size_t i = 0; i < table->entry_count; i++) {
        const hf_entry *entry = &table->entries[i];
        uint32_t node = entry->target ^ HF_LINK_BIT;
        if (entry->target & HF_LINK_BIT)
            sound &= node < table->node_count && table->nodes[node].key_end == entry->size;
        else
            sound &= (entry->target < patterns->count) & (entry->size > 0) &
                     ((uint64_t)entry->offset + entry->size <= hf_total_size(patterns));
    }
    for (size_t i = 0; table->first_equal && i < patterns->count; i++)
        sound &= table->first_equal[i] <= i;
    return sound;
}
