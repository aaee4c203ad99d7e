#include "scan/file_tally.h"

#include "scan/tally.h"

static hf_pattern_total *slot_for(const hf_file_tally *tally, uint32_t spelling) {
    size_t index = (size_t)(spelling * HF_HASH_MULTIPLIER >> 32), last = tally->capacity - 1;
    while (tally->slots[index & last].count && tally->slots[index & last].pattern != spelling)
        index++;
    return &tally->slots[index & last];
}

static bool grow(hf_file_tally *tally) {
    hf_file_tally larger = {.capacity = hf_max(16, 4 * tally->capacity), .count = tally->count};
    if (!(larger.slots = hf_new_array(larger.capacity, sizeof *larger.slots)))
        return false;
    for (size_t i = 0; i < tally->capacity; i++)
        if (tally->slots[i].count)
            *slot_for(&larger, tally->slots[i].pattern) = tally->slots[i];
    free(tally->slots);
    *tally = larger;
    return true;
}

bool hf_file_tally_add(hf_file_tally *tally, uint32_t spelling, uint64_t count) {
    if (2 * tally->count >= tally->capacity && !grow(tally))
        return false;
    hf_pattern_total *slot = slot_for(tally, spelling);
    tally->count += slot->count == 0;
    *slot = (hf_pattern_total){spelling, slot->count + count};
    return true;
}

bool hf_link_equal_spellings(const hf_query *query, uint32_t **out) {
    size_t count = hf_spelling_count(query);
    uint32_t *next = *out = NULL;
    for (uint32_t i = (uint32_t)count; i-- > 0;) {
        size_t first = hf_first_equal_spelling(query, i);
        if (first == i || hf_repeats_spelling(query, i))
            continue;
        if (!next && !(next = *out = hf_new_array(count, sizeof *next)))
            return false;
        next[i] = next[first];
        next[first] = i;
    }
    return true;
}

static int compare_patterns(const void *a, const void *b) {
    const hf_pattern_total *left = a, *right = b;
    return (left->pattern > right->pattern) - (left->pattern < right->pattern);
}

/* Sorts the rows, and adds up those of one pattern's spellings. Returns how many are left. */
static size_t merge_rows(hf_pattern_total *rows, size_t count) {
    size_t kept = 1;
    qsort(rows, count, sizeof *rows, compare_patterns);
    for (size_t i = 1; i < count; i++)
        if (rows[i].pattern == rows[kept - 1].pattern)
            rows[kept - 1].count += rows[i].count;
        else
            rows[kept++] = rows[i];
    return kept;
}

bool hf_file_tally_report(const hf_file_tally *tally, const hf_query *query,
                          const uint32_t *next_equal, hf_pattern_total **report, size_t *count) {
    size_t size = 0, capacity = 0;
    for (size_t i = 0; i < tally->capacity; i++) {
        const hf_pattern_total *slot = &tally->slots[i];
        uint32_t spelling = slot->pattern;
        for (bool has_more = slot->count > 0; has_more;
             has_more = next_equal && (spelling = next_equal[spelling])) {
            if (!HF_RESERVE(*report, capacity, size + 1))
                return false;
            (*report)[size++] = (hf_pattern_total){hf_given_pattern(query, spelling), slot->count};
        }
    }
    *count = size ? merge_rows(*report, size) : 0;
    return true;
}

// NOLINTNEXTLINE(readability-non-const-parameter): the atomic addition writes to it.
void hf_file_tally_merge(const hf_file_tally *tally, uint64_t *totals) {
    for (size_t i = 0; i < tally->capacity; i++)
        if (tally->slots[i].count)
            __atomic_fetch_add(&totals[tally->slots[i].pattern], tally->slots[i].count,
                               __ATOMIC_RELAXED);
}
