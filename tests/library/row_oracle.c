/* Holds hf_scan_rows to a search of each row alone. */
#include "oracle.h"

/* A match is kept with its row in the upper half of its start and of its end. */
static int collect_row_match(size_t row, const hf_match *match, void *list) {
    uint64_t tag = (uint64_t)row << 32;
    return collect_match(&(hf_match){tag + match->start, tag + match->end, match->pattern}, list);
}

/* The rows may leave out some text at either end. Returns how many there are. */
static size_t cut_into_rows(size_t n, uint64_t *offsets) {
    size_t count = 0, most = 1 + random_size(random_below(4) ? 80 : n);
    size_t end = n - (random_below(4) ? 0 : random_size(n));
    offsets[0] = random_below(4) ? 0 : random_size(end);
    for (; count <= 2 * n && (offsets[count] < end || !random_below(3)); count++) {
        uint64_t next = offsets[count] + random_below(most + 1);
        offsets[count + 1] = next < end ? next : end;
    }
    return count;
}

static guarded guard_offsets(const uint64_t *offsets, size_t count, size_t offset_size) {
    guarded copy = guard(offsets, (count + 1) * offset_size);
    for (size_t i = 0; i <= count; i++)
        memcpy(copy.data + i * offset_size, &offsets[i], offset_size);
    return copy;
}

static void check_arrays(const hf_matcher *matcher, const hf_rows *rows, const uint64_t *expected) {
    uint8_t *matched = malloc(rows->count + 1);
    uint64_t *counts = malloc((rows->count + 1) * sizeof *counts);
    assert_true(matched && counts);
    for (int with_counts = 0; with_counts < 2; with_counts++) {
        memset(matched, 7, rows->count + 1);
        memset(counts, 7, rows->count * sizeof *counts);
        hf_row_results results = {.matched = matched, .counts = with_counts ? counts : NULL};
        assert_int_equal(hf_scan_rows(matcher, rows, &results), HF_OK);
        for (size_t row = 0; row < rows->count; row++)
            if (matched[row] != (expected[row] > 0) ||
                (with_counts && counts[row] != expected[row]))
                fail_msg("row %zu of %zu has a wrong result", row, rows->count);
        assert_int_equal(matched[rows->count], 7);
    }
    free(matched);
    free(counts);
}

static void check_callbacks(const hf_matcher *matcher, const hf_rows *rows, match_list expected) {
    match_list got = {0};
    hf_row_results results = {.callback = collect_row_match, .context = &got};
    assert_int_equal(hf_scan_rows(matcher, rows, &results), HF_OK);
    assert_same_matches(got, &expected);
    if (expected.count == 0)
        return;
    expected.count = random_between(1, expected.count);
    got = (match_list){.stop_after = expected.count};
    assert_int_equal(hf_scan_rows(matcher, rows, &results), HF_STOPPED);
    assert_same_matches(got, &expected);
}

void check_rows(const search_case *problem, const hf_matcher *matcher,
                match_list (*oracle)(const search_case *row)) {
    uint64_t *offsets = calloc(2 * problem->n + 2, sizeof *offsets);
    uint64_t *counts = calloc(2 * problem->n + 2, sizeof *counts);
    assert_true(offsets && counts);
    size_t count = cut_into_rows(problem->n, offsets), offset_size = random_below(2) ? 4 : 8;
    match_list expected = {0};
    for (size_t row = 0; row < count; row++) {
        search_case alone = *problem;
        alone.text += offsets[row];
        alone.n = (size_t)(offsets[row + 1] - offsets[row]);
        match_list found = oracle(&alone);
        for (size_t i = 0; i < found.count; i++)
            collect_row_match(row, &found.items[i], &expected);
        counts[row] = found.count;
        free(found.items);
    }
    guarded text = guard(problem->text, problem->n);
    guarded ends = guard_offsets(offsets, count, offset_size);
    hf_rows rows = {text.data, problem->n, ends.data, offset_size, count};
    check_arrays(matcher, &rows, counts);
    check_callbacks(matcher, &rows, expected);
    unguard(text);
    unguard(ends);
    free(expected.items);
    free(offsets);
    free(counts);
}
