/* Compiling and loading a set: bench_compile CORPUS SET [hyperscan]. Gives seconds and megabytes.
 */
#include <stdio.h>

#include "common.h"

static int append_bytes(const void *data, size_t n, void *file) {
    return fwrite(data, 1, n, file) != n;
}

static void time_compiling(const char *corpus, const char *set, bool with_hyperscan) {
    pattern_list list = read_list(corpus, set);
    double compiling = 0, loading = 0;
    hf_matcher *matcher = NULL, *loaded;
    for (int round = 0; round < 5; round++) {
        hf_free(matcher);
        double start = seconds_now();
        matcher = compile_all(list.patterns, list.count);
        keep_best(&compiling, start);
    }
    char *saved;
    size_t size;
    FILE *file = open_memstream(&saved, &size);
    if (!file || hf_save(matcher, append_bytes, file) != HF_OK || fclose(file) != 0)
        fail(set, "cannot be saved");
    for (int round = 0; round < 5; round++) {
        double start = seconds_now();
        if (hf_load_in_place(saved, size, NULL, &loaded) != HF_OK)
            fail(set, "cannot be loaded");
        keep_best(&loading, start);
        if (count_directly(loaded, list.patterns[list.count / 2]) == 0)
            fail(set, "a loaded set misses its own pattern");
        hf_free(loaded);
    }
    print_result("compile", set, "hayfork", compiling);
    print_result("compile", set, "load", loading);
    print_result("compile", set, "megabytes", (double)hf_memory_used(matcher) / 1e6);
    if (with_hyperscan) {
        double start = seconds_now();
        if (!hyperscan_compile(list.patterns, list.count, false))
            fail(set, "Hyperscan refused it");
        print_result("compile", set, "Hyperscan", seconds_now() - start);
    }
}

int main(int argc, char **argv) {
    if (argc < 3)
        fail("usage", "bench_compile CORPUS SET [hyperscan]");
    time_compiling(argv[1], argv[2], argc > 3);
    return 0;
}
