#include "index/corpus/dead_rows.h"

enum { GROUP_ROWS = 1 << 16 };

static size_t groups_of(size_t rows) {
    return rows / GROUP_ROWS + 1;
}

/* Sets the numbers of the group's first dead row and of the next group's. */
static bool find_group(const hf_shard *shard, size_t group, size_t *first, size_t *end) {
    const uint32_t *before =
        hf_items(shard->index, shard->record.dead, group * sizeof *before, 2 * sizeof *before, 1);
    if (!before)
        return false;
    *first = before[0];
    *end = before[1];
    return *end - *first <= GROUP_ROWS;
}

static const uint16_t *low_bits_of(const hf_shard *shard, size_t first, size_t count) {
    uint64_t at =
        (groups_of(shard->rows) + 1) * sizeof(uint32_t) + (uint64_t)first * sizeof(uint16_t);
    return hf_items(shard->index, shard->record.dead, at, count * sizeof(uint16_t), 1);
}

static bool count_dead_before(const hf_shard *shard, size_t row, size_t *count) {
    size_t end;
    if (!find_group(shard, row / GROUP_ROWS, count, &end))
        return false;
    while (*count < end) {
        size_t middle = *count + (end - *count) / 2;
        const uint16_t *low = low_bits_of(shard, middle, 1);
        if (!low)
            return false;
        if (*low < row % GROUP_ROWS)
            *count = middle + 1;
        else
            end = middle;
    }
    return true;
}

bool hf_count_live_rows(const hf_lookup *lookup, size_t *count) {
    size_t rows = hf_excess(lookup->end, lookup->first), before = 0, through = 0;
    if (rows > 0 && lookup->shard->record.dead.count > 0 &&
        !(count_dead_before(lookup->shard, lookup->first, &before) &&
          count_dead_before(lookup->shard, lookup->end, &through)))
        return false;
    *count = rows - (through - before);
    return through - before <= rows;
}

bool hf_mark_dead_rows(const hf_shard *shard, uint64_t *bits) {
    for (size_t group = 0; shard->record.dead.count > 0 && group < groups_of(shard->rows);
         group++) {
        size_t first, end;
        const uint16_t *lows =
            find_group(shard, group, &first, &end) ? low_bits_of(shard, first, end - first) : NULL;
        if (!lows)
            return false;
        for (size_t i = 0; i < end - first; i++) {
            if (group * GROUP_ROWS + lows[i] >= shard->rows)
                return false;
            hf_set_bit(bits, group * GROUP_ROWS + lows[i]);
        }
    }
    return true;
}

hf_array hf_write_dead_rows(hf_index_file *file, const uint64_t *bits, size_t rows,
                            hf_memory *memory) {
    size_t words = (size_t)hf_groups_for(rows, 64), groups = groups_of(rows), count = 0;
    for (size_t i = 0; i < words; i++)
        count += hf_count_bits(bits[i]);
    size_t size = (groups + 1) * sizeof(uint32_t) + count * sizeof(uint16_t);
    uint32_t *before = hf_allocate(memory, size, 1);
    if (!before)
        return (hf_array){0, 0};
    uint16_t *low = (void *)(before + groups + 1);
    for (size_t i = 0; i < words; i++)
        for (uint64_t word = bits[i]; word; word &= word - 1) {
            *low++ = (uint16_t)(i * 64 + hf_lowest_bit(word));
            before[i * 64 / GROUP_ROWS + 1]++;
        }
    for (size_t group = 1; group <= groups; group++)
        before[group] += before[group - 1];
    return hf_file_append(file, before, size, 1);
}
