/* hf_scan_rows beside hf_scan on the same bytes as one text: bench_rows CORPUS LIST TEXT SIZES...
 * Each of SIZES is a range such as 16-32. It gives GB/s on the text's first 40 MB. */
#include <stdlib.h>

#include "common.h"

enum { ONE_TEXT, MATCHED, COUNTS, MATCHES, WAYS };
static const char *const NAMES[] = {"one text", "matched", "counts", "matches"};

static int count_row_match(size_t row, const hf_match *match, void *count) {
    (void)row;
    return count_match(match, count);
}

/* Holds the results to a call for each row. */
static void check_results(const hf_matcher *matcher, const hf_rows *rows, const uint8_t *matched,
                          const uint64_t *counts, uint64_t matches) {
    const uint32_t *offsets = rows->offsets;
    for (size_t row = 0; row < rows->count; row++) {
        hf_bytes text = {(const char *)rows->text + offsets[row], offsets[row + 1] - offsets[row]};
        uint64_t count = count_directly(matcher, text);
        if (counts[row] != count || matched[row] != (count > 0))
            fail("rows", "the answers differ");
        matches -= count;
    }
    if (matches != 0)
        fail("rows", "the numbers of matches differ");
}

static void race(const hf_matcher *matcher, const hf_rows *rows, const char *sizes) {
    enum { ROUNDS = 15 };
    uint8_t *matched = allocate(rows->count);
    uint64_t *counts = allocate(rows->count * sizeof *counts), matches = 0;
    const hf_row_results results[WAYS] = {
        [MATCHED] = {.matched = matched},
        [COUNTS] = {.counts = counts},
        [MATCHES] = {.callback = count_row_match, .context = &matches}};
    double best[WAYS] = {0};
    for (int round = 0; round < ROUNDS && (round < 3 || best[ONE_TEXT] * round < 0.5); round++)
        for (int way = 0; way < WAYS; way++) {
            matches = 0;
            double start = seconds_now();
            if (way == ONE_TEXT)
                count_by_callback(matcher, (hf_bytes){rows->text, rows->text_size});
            else
                check(hf_scan_rows(matcher, rows, &results[way]));
            keep_best(&best[way], start);
        }
    check_results(matcher, rows, matched, counts, matches);
    for (int way = 0; way < WAYS; way++)
        print_result("rows", sizes, NAMES[way], (double)rows->text_size / best[way] / 1e9);
    free(matched);
    free(counts);
}

int main(int argc, char **argv) {
    if (argc < 5)
        fail("usage", "see the top of rows.c");
    hf_matcher *matcher = compile_list(read_list(argv[1], argv[2]), HF_RULE_LONGEST, 0);
    hf_bytes text = read_file(argv[1], argv[3], 40000000);
    for (int i = 4; i < argc; i++) {
        hf_rows rows = cut_into_pieces(text, argv[i]);
        race(matcher, &rows, argv[i]);
        free((void *)rows.offsets);
    }
    return 0;
}
