/* Sets, in the library.
 *
 *   bench_sets scan CORPUS RUST_LIBRARY SET TEXT...   GB/s on each text's first 40 MB
 *   bench_sets compile CORPUS SET [hyperscan]         seconds, and megabytes
 */
#include <dlfcn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common.h"

typedef struct {
    hf_bytes *patterns;
    size_t count;
} pattern_list;

/* Hyperscan would report a repeated pattern twice, so later copies can be left out. */
static pattern_list read_set(const char *corpus, const char *name, bool distinct) {
    hf_bytes file = read_file(corpus, name, SIZE_MAX);
    pattern_list list = {allocate(hf_memcount(file.data, file.size, '\n') * sizeof(hf_bytes)), 0};
    const char *end = (const char *)file.data + file.size;
    for (const char *at = file.data, *next; (next = memchr(at, '\n', (size_t)(end - at)));
         at = next + 1)
        list.patterns[list.count++] = (hf_bytes){at, (size_t)(next - at)};
    if (distinct) {
        hf_matcher *matcher = compile_all(list.patterns, list.count);
        list.count = 0;
        for (size_t i = 0; i < hf_pattern_count(matcher); i++)
            if (hf_first_equal(matcher, i) == i)
                list.patterns[list.count++] = list.patterns[i];
        hf_free(matcher);
    }
    return list;
}

static void keep_best(double *best, double start) {
    double took = seconds_now() - start;
    *best = *best == 0 || took < *best ? took : *best;
}

static void load_function(void *library, const char *name, void *function) {
    void *address = library ? dlsym(library, name) : NULL;
    if (!address)
        fail(name, "cannot be loaded");
    memcpy(function, &address, sizeof address);
}

static void race_scans(const char *corpus, const char *rust_path, const char *set, char **texts) {
    void *(*rust_compile)(const hf_bytes *, size_t), *library = dlopen(rust_path, RTLD_NOW);
    uint64_t (*rust_count)(void *, hf_bytes);
    load_function(library, "rust_compile", &rust_compile);
    load_function(library, "rust_count", &rust_count);

    pattern_list list = read_set(corpus, set, true);
    hf_matcher *all = compile_all(list.patterns, list.count), *longest;
    hyperscan *scanner = hyperscan_compile(list.patterns, list.count);
    void *rust = rust_compile(list.patterns, list.count);
    if (!scanner || hf_compile(list.patterns, list.count, NULL, &longest) != HF_OK)
        fail(set, "cannot be compiled");
    for (; *texts; texts++) {
        static const char *const names[] = {"hayfork", "Hyperscan", "hayfork longest", "Rust"};
        hf_bytes text = read_file(corpus, *texts, 40000000);
        double best[4] = {0};
        uint64_t counts[4];
        for (int round = 0; round < 5; round++)
            for (size_t who = 0; who < 4; who++) {
                if (best[who] > 1)
                    continue;
                double start = seconds_now();
                counts[who] = who == 1   ? hyperscan_count(scanner, text)
                              : who == 3 ? rust_count(rust, text)
                                         : count_by_callback(who ? longest : all, text);
                keep_best(&best[who], start);
            }
        char row[200];
        snprintf(row, sizeof row, "%s %s", set, *texts);
        if (counts[0] != counts[1] || counts[2] != counts[3])
            fail(row, "the answers differ");
        for (size_t who = 0; who < 4; who++)
            print_result("scan", row, names[who], (double)text.size / best[who] / 1e9);
        free((void *)text.data);
    }
}

static int append_bytes(const void *data, size_t n, void *file) {
    return fwrite(data, 1, n, file) != n;
}

static void time_compiling(const char *corpus, const char *set, bool with_hyperscan) {
    pattern_list list = read_set(corpus, set, false);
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
        if (!hyperscan_compile(list.patterns, list.count))
            fail(set, "Hyperscan refused it");
        print_result("compile", set, "Hyperscan", seconds_now() - start);
    }
}

int main(int argc, char **argv) {
    if (argc >= 6 && strcmp(argv[1], "scan") == 0)
        race_scans(argv[2], argv[3], argv[4], argv + 5);
    else if (argc >= 4 && strcmp(argv[1], "compile") == 0)
        time_compiling(argv[2], argv[3], argc > 4);
    else
        fail("usage", "see the top of sets.c");
    return 0;
}
