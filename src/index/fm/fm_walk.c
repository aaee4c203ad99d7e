/* A row's symbol leads to the row of the next position. A walk that starts at a row ends at the
 * next sample, which tells its position. One that starts at a stored row gives the text from there.
 *
 * As in searching, several walks take turns so that they wait for memory together. */
#include "index/fm/fm_walk.h"

#include "index/fm/fm_tables.h"

typedef struct {
    hf_fm_cursor cursor;
    const hf_fm_block *block;
    uint32_t row, place;
    uint32_t steps;
    bool is_ready; /* it is at a leaf, and has asked for what it needs there */
    size_t number; /* of its first row, or of its stretch of text */
} walk;

/* It finds the positions of rows [first, end), or the bytes or rows of those positions. */
typedef struct {
    const hf_shard *shard;
    size_t first, end;
    uint32_t *numbers;
    uint8_t *bytes;
} errand;

HF_INLINE hf_fm_block_layout parts_of(const hf_shard *shard, const walk *at) {
    return hf_fm_block_layout_for(&((const hf_fm_tables *)shard->tables)->layout, at->block);
}

/* The number of the first sample in the row's zone, and after it that of the next zone. */
HF_INLINE const uint16_t *zone_of(const hf_shard *shard, const walk *at) {
    const uint16_t *zones =
        (const void *)((const uint8_t *)at->cursor.entries + parts_of(shard, at).zones);
    return zones + at->row % HF_FM_BLOCK_ROWS / HF_FM_SAMPLE_ZONE;
}

HF_INLINE const uint8_t *sampled_rows(const hf_shard *shard, const walk *at, size_t sample) {
    return (const uint8_t *)at->cursor.entries + parts_of(shard, at).sampled +
           hf_min(sample, at->block->samples);
}

/* Returns whether the row is sampled, and if so sets its position. */
HF_INLINE bool find_sample(const hf_shard *shard, const walk *at, size_t *position) {
    const uint16_t *zone = zone_of(shard, at);
    for (size_t sample = zone[0], end = hf_min(zone[1], at->block->samples); sample < end;
         sample += 8) {
        uint64_t differ =
            hf_load64(sampled_rows(shard, at, sample)) ^ HF_EACH_BYTE((uint8_t)at->row);
        uint64_t equal = (differ - HF_EACH_BYTE(1)) & ~differ & HF_EACH_BYTE(0x80);
        equal &= UINT64_MAX >> 8 * hf_excess(8, end - sample);
        if (HF_LIKELY(!equal))
            continue;
        unsigned bits = ((const hf_fm_tables *)shard->tables)->layout.position_bits;
        size_t bit = (sample + hf_lowest_bit(equal) / 8) * bits;
        uint64_t word = hf_load64((const uint8_t *)at->cursor.entries +
                                  parts_of(shard, at).positions + bit / 8);
        *position = (size_t)(word >> bit % 8 & hf_low_bits(bits)) * HF_FM_SAMPLE_STRIDE;
        return true;
    }
    return false;
}

HF_INLINE hf_fm_outcome go_to_row(const hf_shard *shard, bool locates, walk *at, uint32_t row) {
    if (row >= shard->rows || !(at->block = hf_fm_enter(&at->cursor, shard, row)))
        return HF_FM_DAMAGED;
    at->row = row;
    at->place = row % HF_FM_BLOCK_ROWS;
    at->is_ready = false;
    hf_fm_ask_for(&at->cursor, at->place);
    if (locates)
        hf_prefetch(zone_of(shard, at));
    return HF_FM_GOES_ON;
}

HF_INLINE hf_fm_outcome begin(const errand *job, bool locates, walk *at, size_t number) {
    const hf_shard *shard = job->shard;
    const hf_fm_tables *tables = shard->tables;
    at->number = number;
    at->steps = 0;
    if (locates)
        return go_to_row(shard, locates, at, (uint32_t)number);
    const uint32_t *row = hf_items(shard->index, shard->record.data,
                                   tables->layout.read_rows + number * sizeof *row, sizeof *row, 1);
    return row ? go_to_row(shard, locates, at, *row) : HF_FM_DAMAGED;
}

HF_INLINE hf_fm_outcome descend(const hf_shard *shard, bool locates, walk *at) {
    hf_fm_cursor *cursor = &at->cursor;
    if (HF_LIKELY(!hf_fm_is_at_leaf(cursor))) {
        uint32_t side, ones = hf_fm_ones_before(cursor, at->place, &side);
        at->place = hf_select(side, ones, at->place - ones);
        if (!hf_fm_descend(cursor, side))
            return HF_FM_DAMAGED;
    }
    if (!hf_fm_is_at_leaf(cursor)) {
        hf_fm_ask_for(cursor, at->place);
        return HF_FM_GOES_ON;
    }
    if (cursor->start >= ((const hf_fm_tables *)shard->tables)->layout.symbols)
        return HF_FM_DAMAGED;
    at->is_ready = true;
    hf_prefetch(&cursor->entries[cursor->start]);
    if (locates)
        hf_prefetch(sampled_rows(shard, at, *zone_of(shard, at)));
    return HF_FM_GOES_ON;
}

HF_INLINE hf_fm_outcome look_for_position(const errand *job, const walk *at) {
    size_t position = job->shard->size; /* where symbol 0 is */
    if (!find_sample(job->shard, at, &position) && at->cursor.start != 0)
        return at->steps < HF_FM_SAMPLE_STRIDE ? HF_FM_GOES_ON : HF_FM_DAMAGED;
    job->numbers[at->number - job->first] = (uint32_t)(position - at->steps);
    return HF_FM_ENDED;
}

HF_INLINE hf_fm_outcome note_text(const errand *job, const walk *at) {
    size_t position = at->number * HF_FM_READ_STRIDE + at->steps;
    if (position >= job->first && job->bytes)
        job->bytes[position - job->first] =
            ((const hf_fm_tables *)job->shard->tables)->byte_of[at->cursor.start];
    else if (position >= job->first)
        job->numbers[position - job->first] = at->row;
    return position + 1 == job->end || at->steps + 1 == HF_FM_READ_STRIDE ? HF_FM_ENDED
                                                                          : HF_FM_GOES_ON;
}

HF_INLINE hf_fm_outcome take_turn(const errand *job, bool locates, walk *at) {
    if (!at->is_ready)
        return descend(job->shard, locates, at);
    hf_fm_outcome result = locates ? look_for_position(job, at) : note_text(job, at);
    at->steps++;
    return result != HF_FM_GOES_ON
               ? result
               : go_to_row(job->shard, locates, at,
                           hf_fm_next_row(&at->cursor, at->cursor.start, at->place));
}

HF_INLINE bool run_errand(const errand *job, bool locates) {
    walk walks[HF_FM_AT_ONCE];
    size_t next = locates ? job->first : job->first / HF_FM_READ_STRIDE;
    size_t end = locates ? job->end : (size_t)hf_groups_for(job->end, HF_FM_READ_STRIDE);
    for (size_t running = 0; next < end || running > 0;) {
        while (running < HF_FM_AT_ONCE && next < end)
            if (begin(job, locates, &walks[running++], next++) == HF_FM_DAMAGED)
                return false;
        for (size_t i = 0; i < running;) {
            hf_fm_outcome result = take_turn(job, locates, &walks[i]);
            if (result == HF_FM_DAMAGED)
                return false;
            if (result == HF_FM_GOES_ON)
                i++;
            else if (i < --running)
                walks[i] = walks[running];
        }
    }
    return true;
}

HF_WITH_BIT_INSTRUCTIONS static bool run_quickly(const errand *job, bool locates) {
    return locates ? run_errand(job, true) : run_errand(job, false);
}

static bool run(const errand *job, bool locates) {
    const hf_fm_tables *tables = job->shard->tables;
    return job->first == job->end ||
           (tables->has_bit_instructions ? run_quickly(job, locates) : run_errand(job, locates));
}

bool hf_fm_positions_of(const hf_shard *shard, size_t first_row, size_t count,
                        uint32_t *positions) {
    return run(&(errand){shard, first_row, first_row + count, positions, NULL}, true);
}

bool hf_fm_rows_of(const hf_shard *shard, size_t first_position, size_t count, uint32_t *rows) {
    return run(&(errand){shard, first_position, first_position + count, rows, NULL}, false);
}

bool hf_fm_read(const hf_shard *shard, size_t start, size_t size, uint8_t *bytes) {
    return run(&(errand){shard, start, start + size, NULL, bytes}, false);
}
