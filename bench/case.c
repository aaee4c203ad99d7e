/* What ignoring case costs: bench_case CORPUS LIST TEXT. It gives GB/s on the text's first 500 kB,
 * which stay in the cache, and on its first 40 MB. */
#include <stdlib.h>

#include "common.h"

static void race(hf_matcher *const matchers[2], hf_bytes text, const char *row) {
    static const char *const names[] = {"exact", "caseless"};
    double best[2] = {0}, began = seconds_now();
    uint64_t counts[2];
    for (int round = 0; round < 3 || seconds_now() - began < 0.5; round++)
        for (size_t i = 0; i < 2; i++) {
            double start = seconds_now();
            counts[i] = count_by_callback(matchers[i], text);
            keep_best(&best[i], start);
        }
    if (counts[1] < counts[0])
        fail(row, "ignoring case found less");
    for (size_t i = 0; i < 2; i++)
        print_result("case", row, names[i], (double)text.size / best[i] / 1e9);
    print_result("case", row, "more matches", (double)(counts[1] + 1) / (double)(counts[0] + 1));
}

int main(int argc, char **argv) {
    if (argc != 4)
        fail("usage", "bench_case CORPUS LIST TEXT");
    pattern_list list = read_list(argv[1], argv[2]);
    drop_repeats(&list, HF_IGNORE_CASE);
    hf_matcher *const matchers[] = {compile_list(list, HF_RULE_ALL, 0),
                                    compile_list(list, HF_RULE_ALL, HF_IGNORE_CASE)};
    race(matchers, read_file(argv[1], argv[3], 500000), "cached");
    race(matchers, read_file(argv[1], argv[3], 40000000), "large");
    return 0;
}
