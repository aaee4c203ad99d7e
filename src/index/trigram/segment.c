/* A list is its length less one, then each gap between units, in exponential Golomb codes. Those
 * are short where similar files lie together, as they do in a tree. */
#include "index/trigram/segment.h"

enum { LOW_BITS = 24 - HF_BUCKET_BITS, LOWS = 1 << LOW_BITS, LIST_PADDING = 8 };

/* The low bits of a gap that are written as they are. */
static unsigned order_for(size_t count, size_t units) {
    return (unsigned)hf_excess(hf_highest_bit(units / count), 2);
}

typedef struct {
    uint8_t *bytes;
    uint64_t pending;
    unsigned held; /* bits, fewer than 8 between codes */
} bit_writer;

/* As many zeros as the number has further bits, a one, and those bits. */
static inline void write_code(bit_writer *out, uint32_t value, unsigned order) {
    uint64_t number = (uint64_t)value + (UINT64_C(1) << order);
    unsigned width = hf_highest_bit(number), zeros = width - order;
    out->pending |= ((number ^ UINT64_C(1) << width) << 1 | 1) << (out->held + zeros);
    out->held += zeros + 1 + width;
    memcpy(out->bytes, &out->pending, sizeof out->pending);
    out->bytes += out->held / 8;
    out->pending >>= out->held / 8 * 8;
    out->held %= 8;
}

static uint8_t *write_list(uint8_t *bytes, const uint16_t *list, size_t count, size_t units) {
    bit_writer out = {0};
    out.bytes = bytes;
    write_code(&out, (uint32_t)count - 1, 0);
    unsigned order = order_for(count, units);
    for (uint32_t i = 0, next = 0; i < count; next = list[i++] + 1U)
        write_code(&out, list[i] - next, order);
    return out.bytes + (out.held > 0);
}

typedef struct {
    hf_memory *memory;
    size_t units;
    uint32_t buckets[HF_BUCKETS + 2];
    hf_directory_entry *directory;
    uint8_t *lists;
    uint16_t *sorted;
    size_t trigrams, directory_room, list_bytes, list_room, sorted_room;
} segment_draft;

/* Turns counts into where each group starts. */
static void accumulate(uint32_t *counts, size_t n) {
    for (uint32_t i = 0, total = 0, count; i < n; counts[i++] = total, total += count)
        count = counts[i];
}

/* Each pair is a trigram's low bits above a unit, and they are in order of unit. */
static void add_bucket(segment_draft *draft, uint32_t bucket, const uint32_t *pairs, size_t count) {
    draft->sorted = hf_grow(draft->memory, draft->sorted, &draft->sorted_room, count, 2);
    draft->directory = hf_grow(draft->memory, draft->directory, &draft->directory_room,
                               draft->trigrams + LOWS + 1, sizeof *draft->directory);
    /* A code takes at most 33 bits, and each list has one more than it has units. */
    draft->lists = hf_grow(draft->memory, draft->lists, &draft->list_room,
                           draft->list_bytes + 5 * (count + LOWS) + LIST_PADDING, 1);
    if (draft->memory->status != HF_OK || count == 0)
        return;
    uint32_t ends[LOWS] = {0};
    for (size_t i = 0; i < count; i++)
        ends[pairs[i] >> 16]++;
    accumulate(ends, LOWS);
    for (size_t i = 0; i < count; i++)
        draft->sorted[ends[pairs[i] >> 16]++] = (uint16_t)pairs[i];
    for (uint32_t low = 0, start = 0; low < LOWS; start = ends[low++]) {
        if (ends[low] == start)
            continue;
        draft->directory[draft->trigrams++] =
            (hf_directory_entry){bucket << LOW_BITS | low, (uint32_t)draft->list_bytes};
        draft->list_bytes =
            (size_t)(write_list(draft->lists + draft->list_bytes, draft->sorted + start,
                                ends[low] - start, draft->units) -
                     draft->lists);
    }
}

static void write_draft(hf_index_file *file, segment_draft *draft, hf_segment_record *record) {
    draft->buckets[HF_BUCKETS] = (uint32_t)draft->trigrams;
    draft->directory[draft->trigrams] = (hf_directory_entry){0, (uint32_t)draft->list_bytes};
    memset(draft->lists + draft->list_bytes, 0, LIST_PADDING);
    uint64_t lists_at = hf_lists_offset(draft->trigrams);
    record->trigrams = draft->trigrams;
    record->data.count = lists_at + draft->list_bytes + LIST_PADDING;
    uint64_t at = record->data.at = hf_file_reserve(file, record->data.count);
    hf_file_write(file, at, draft->buckets, sizeof draft->buckets);
    hf_file_write(file, at + sizeof draft->buckets, draft->directory,
                  (draft->trigrams + 1) * sizeof *draft->directory);
    hf_file_write(file, at + lists_at, draft->lists, draft->list_bytes + LIST_PADDING);
}

void hf_write_segment(hf_index_file *file, const hf_unit_lists *lists, hf_memory *memory,
                      hf_segment_record *record) {
    size_t count = lists->ends[lists->units - 1];
    uint32_t ends[HF_BUCKETS] = {0}, *pairs = hf_allocate(memory, count, sizeof *pairs);
    segment_draft draft = {.memory = memory, .units = lists->units};
    record->pairs = count;
    record->owners.count = lists->units;
    for (size_t i = 0; i < count; i++)
        ends[lists->trigrams[i] >> LOW_BITS]++;
    accumulate(ends, HF_BUCKETS);
    for (uint32_t unit = 0, i = 0; pairs && unit < lists->units; unit++)
        for (; i < lists->ends[unit]; i++)
            pairs[ends[lists->trigrams[i] >> LOW_BITS]++] = lists->trigrams[i] % LOWS << 16 | unit;
    for (uint32_t bucket = 0, start = 0; pairs && bucket < HF_BUCKETS; start = ends[bucket++]) {
        draft.buckets[bucket] = (uint32_t)draft.trigrams;
        add_bucket(&draft, bucket, pairs + start, ends[bucket] - start);
    }
    if (hf_file_note(file, memory->status) == HF_OK && draft.directory && draft.lists)
        write_draft(file, &draft, record);
    hf_release(memory, draft.sorted);
    hf_release(memory, draft.lists);
    hf_release(memory, draft.directory);
    hf_release(memory, pairs);
}

/* UINT32_MAX if it is damaged. */
static inline uint32_t read_code(hf_postings *list, unsigned order) {
    uint64_t bits = hf_load64(list->bits + list->at / 8) >> list->at % 8;
    unsigned zeros = hf_lowest_bit(bits | 1 << 17), width = zeros + order;
    if (list->at + zeros + 1 + width > list->end)
        return UINT32_MAX;
    list->at += zeros + 1 + width;
    return (uint32_t)((bits >> (zeros + 1) & hf_low_bits(width)) + (UINT64_C(1) << width) -
                      (UINT64_C(1) << order));
}

const hf_segment_record *hf_segment(const hf_index *index, uint64_t number) {
    const hf_segment_record *segment = HF_ITEM(index, parts, hf_segment_record, number);
    return segment && segment->owners.count <= HF_MOST_UNITS && segment->trigrams <= 1 << 24
               ? segment
               : NULL;
}

/* With the entry after it. */
static const hf_directory_entry *entries_at(const hf_index *index, const hf_segment_record *segment,
                                            uint64_t first, uint64_t count) {
    return hf_items(index, segment->data, hf_lists_offset(first) - sizeof(hf_directory_entry),
                    (count + 1) * sizeof(hf_directory_entry), 1);
}

bool hf_postings_at(const hf_index *index, const hf_segment_record *segment, uint64_t entry,
                    uint32_t *trigram, hf_postings *out) {
    const hf_directory_entry *pair = entries_at(index, segment, entry, 1);
    if (!pair || pair[1].list_at < pair->list_at || pair->trigram >> 24)
        return false;
    uint64_t size = pair[1].list_at - pair->list_at;
    *trigram = pair->trigram;
    *out = (hf_postings){.bits = hf_items(index, segment->data,
                                          hf_lists_offset(segment->trigrams) + pair->list_at,
                                          size + LIST_PADDING, 1),
                         .end = size * 8,
                         .units = (uint32_t)segment->owners.count};
    uint32_t more = out->bits ? read_code(out, 0) : UINT32_MAX;
    if (more >= out->units)
        return false;
    out->count = more + 1;
    out->order = order_for(out->count, out->units);
    return true;
}

bool hf_postings_of(const hf_index *index, const hf_segment_record *segment, uint32_t trigram,
                    hf_postings *out) {
    *out = (hf_postings){0};
    const uint32_t *bucket = hf_items(index, segment->data, (trigram >> LOW_BITS) * sizeof *bucket,
                                      2 * sizeof *bucket, 1);
    if (!bucket || bucket[1] < bucket[0])
        return false;
    const hf_directory_entry *entries =
        entries_at(index, segment, bucket[0], bucket[1] - bucket[0]);
    for (uint32_t low = 0, high = bucket[1] - bucket[0]; entries && low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (entries[middle].trigram == trigram)
            return hf_postings_at(index, segment, (uint64_t)bucket[0] + middle, &trigram, out);
        if (entries[middle].trigram < trigram)
            low = middle + 1;
        else
            high = middle;
    }
    return entries != NULL;
}

bool hf_read_postings(const hf_postings *whole, uint32_t last, uint16_t *units, size_t *count) {
    hf_postings list = *whole; /* which can stay in registers */
    size_t read = 0;
    for (uint32_t next = 0; read < list.count && next <= last;) {
        uint32_t gap = read_code(&list, list.order);
        if (gap >= list.units - next)
            return false;
        next += gap;
        units[read++] = (uint16_t)next++;
    }
    *count = read;
    return true;
}
