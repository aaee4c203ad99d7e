#include "index/corpus/positions.h"

enum { MOST_GROUPS_OPENED = 16, WALKED_AT_ONCE = 1 << 12 };

/* An item of the heap has a position in its high half. Its low half is this if an occurrence is
 * there, or else the number of the group whose minimum it is. */
#define OCCURRENCE UINT32_MAX

/* ---- By the minima ---- */

/* Returns how many of the group's rows the look-up has, or 0 for damage. */
static size_t read_group(const hf_positions *run, size_t group,
                         uint32_t positions[HF_ROWS_A_MINIMUM]) {
    const hf_lookup *lookup = run->lookup;
    size_t first = hf_max(group * HF_ROWS_A_MINIMUM, lookup->first);
    size_t count = hf_min((group + 1) * HF_ROWS_A_MINIMUM, lookup->end) - first;
    return run->corpus->kind->positions_of(lookup->shard, first, count, positions) ? count : 0;
}

static bool find_minimum(const hf_positions *run, size_t group, uint32_t *least) {
    const hf_shard *shard = run->lookup->shard;
    if (shard->index->header.version > 1) {
        const uint32_t *stored =
            hf_items(shard->index, shard->record.minima, group, 1, sizeof *stored);
        *least = stored ? *stored : 0;
        return stored != NULL;
    }
    uint32_t positions[HF_ROWS_A_MINIMUM];
    size_t count = read_group(run, group, positions);
    hf_note_minima(least, 0, positions, count);
    return count > 0;
}

static hf_status list_groups(hf_positions *run) {
    size_t first = run->lookup->first / HF_ROWS_A_MINIMUM;
    size_t count = (run->lookup->end - 1) / HF_ROWS_A_MINIMUM + 1 - first;
    run->stage = HF_BY_MINIMA;
    run->groups_left =
        count <= MOST_GROUPS_OPENED ? count : hf_min(count / 8 + 1, MOST_GROUPS_OPENED);
    if (!hf_heap_reserve(&run->heap, count, &run->memory))
        return run->memory.status;
    for (size_t group = first; group < first + count; group++) {
        uint32_t least = 0;
        if (count > 1 && !find_minimum(run, group, &least))
            return HF_ERROR_DAMAGED;
        hf_heap_push(&run->heap, (uint64_t)least << 32 | group);
    }
    return HF_OK;
}

static hf_status open_group(hf_positions *run, size_t group) {
    uint32_t positions[HF_ROWS_A_MINIMUM];
    size_t count = read_group(run, group, positions);
    if (!count || !hf_heap_reserve(&run->heap, count, &run->memory))
        return count ? run->memory.status : HF_ERROR_DAMAGED;
    for (size_t i = 0; i < count; i++)
        hf_heap_push(&run->heap, (uint64_t)positions[i] << 32 | OCCURRENCE);
    run->groups_left--;
    return HF_OK;
}

/* ---- By walking through the text ---- */

/* For a common pattern that is cheaper than finding each row's position. For any other it is still
 * tried for a little while, as the minima of dead rows may be hiding an early occurrence. */
static hf_status begin_walking(hf_positions *run) {
    const hf_lookup *lookup = run->lookup;
    uint64_t cost = (uint64_t)(lookup->end - lookup->first) * run->corpus->kind->position_cost;
    size_t left = hf_excess(lookup->shard->rows, run->floor);
    run->stage = HF_BY_WALKING;
    run->walk_end = run->floor + (cost < left ? (size_t)cost / 16 : left);
    run->ready = hf_allocate(&run->memory, WALKED_AT_ONCE, sizeof *run->ready);
    return run->memory.status;
}

static hf_status walk_on(hf_positions *run) {
    const hf_lookup *lookup = run->lookup;
    size_t count = hf_min(run->walk_end - run->floor, WALKED_AT_ONCE);
    if (!run->corpus->kind->rows_of(lookup->shard, run->floor, count, run->ready))
        return HF_ERROR_DAMAGED;
    run->next_ready = run->ready_count = 0;
    for (size_t i = 0; i < count; i++)
        if (run->ready[i] - lookup->first < lookup->end - lookup->first)
            run->ready[run->ready_count++] = (uint32_t)(run->floor + i);
    run->walked = run->floor + count;
    return HF_OK;
}

/* ---- By sorting all ---- */

static void sort_positions(uint32_t *positions, size_t count, uint32_t *spare) {
    for (unsigned shift = 0; shift < 32; shift += 8) {
        uint32_t starts[257] = {0}, *sorted = spare;
        for (size_t i = 0; i < count; i++)
            starts[(positions[i] >> shift & 255) + 1]++;
        for (size_t i = 1; i < 256; i++)
            starts[i] += starts[i - 1];
        for (size_t i = 0; i < count; i++)
            sorted[starts[positions[i] >> shift & 255]++] = positions[i];
        spare = positions;
        positions = sorted;
    }
}

static hf_status sort_all(hf_positions *run) {
    const hf_lookup *lookup = run->lookup;
    run->stage = HF_ALL_SORTED;
    run->next_ready = run->ready_count = 0;
    if (run->floor >= lookup->shard->rows)
        return HF_OK;
    size_t count = lookup->end - lookup->first;
    run->ready = hf_allocate(&run->memory, count, sizeof *run->ready);
    uint32_t *spare = hf_allocate(&run->memory, count, sizeof *spare);
    if (!spare)
        return run->memory.status;
    if (!run->corpus->kind->positions_of(lookup->shard, lookup->first, count, run->ready))
        return HF_ERROR_DAMAGED;
    sort_positions(run->ready, run->ready_count = count, spare);
    hf_release(&run->memory, spare);
    return HF_OK;
}

/* ---- From positions to places ---- */

/* It may give a position below the floor again. */
static hf_status next_in_shard(hf_positions *run, size_t *position) {
    hf_status status = run->stage == HF_NOT_BEGUN ? list_groups(run) : HF_OK;
    while (status == HF_OK && run->next_ready == run->ready_count) {
        if (run->stage == HF_BY_WALKING) {
            run->floor = hf_max(run->floor, run->walked);
            status = run->floor < run->walk_end ? walk_on(run) : sort_all(run);
            continue;
        }
        if (run->stage == HF_ALL_SORTED || run->heap.count == 0)
            return HF_NOT_FOUND;
        uint64_t item = hf_heap_pop(&run->heap);
        if ((uint32_t)item == OCCURRENCE) {
            *position = (size_t)(item >> 32);
            return HF_OK;
        }
        status = run->groups_left ? open_group(run, (uint32_t)item) : begin_walking(run);
    }
    if (status == HF_OK)
        *position = run->ready[run->next_ready++];
    return status;
}

/* Moves on to the first extent that ends after this place in the shard's text. */
static hf_status reach_extent(hf_positions *run, size_t start) {
    const hf_shard *shard = run->lookup->shard;
    if (run->extent && start < run->extent->start + run->extent->size)
        return HF_OK;
    size_t count = (size_t)shard->record.extent_count;
    for (size_t high = count; run->next_extent < high;) {
        size_t middle = run->next_extent + (high - run->next_extent) / 2;
        const hf_extent_record *extent =
            hf_extent_in(run->corpus, shard, middle, &run->extent_number);
        if (!extent)
            return HF_ERROR_DAMAGED;
        if (start < extent->start + extent->size)
            high = middle;
        else
            run->next_extent = middle + 1;
    }
    if (run->next_extent == count)
        return HF_NOT_FOUND;
    run->extent = hf_extent_in(run->corpus, shard, run->next_extent++, &run->extent_number);
    return run->extent ? HF_OK : HF_ERROR_DAMAGED;
}

hf_status hf_next_position(hf_positions *run) {
    size_t m = run->lookup->m, to_start = run->corpus->kind->gives_ends ? m : 0, position = 0;
    for (hf_status status;;) {
        if ((status = next_in_shard(run, &position)) != HF_OK)
            return status;
        if (position < run->floor)
            continue;
        size_t start = position - to_start;
        if (start >= run->lookup->shard->size)
            return HF_ERROR_DAMAGED;
        if ((status = reach_extent(run, start)) != HF_OK)
            return status;
        const hf_extent_record *extent = run->extent;
        run->floor = hf_max(position + 1, extent->start);
        if (start >= extent->start && m <= extent->start + extent->size - start) {
            run->place = (hf_place){extent->source, extent->offset + start - extent->start};
            return HF_OK;
        }
    }
}

void hf_positions_free(hf_positions *run) {
    hf_release_all(&run->memory);
}
