#include "common.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

_Noreturn void fail(const char *what, const char *detail) {
    fprintf(stderr, "bench: %s: %s\n", what, detail);
    exit(1);
}

void *allocate(size_t bytes) {
    void *memory = calloc(bytes + 1, 1);
    if (!memory)
        fail("allocating", "out of memory");
    return memory;
}

hf_bytes read_file(const char *folder, const char *name, size_t most) {
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "rb");
    struct stat status;
    if (!file || fstat(fileno(file), &status) != 0)
        fail(path, "cannot open");
    size_t wanted = (size_t)status.st_size < most ? (size_t)status.st_size : most;
    char *data = allocate(wanted);
    if (fread(data, 1, wanted, file) != wanted)
        fail(path, "cannot read");
    fclose(file);
    return (hf_bytes){data, wanted};
}

double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

uint64_t next_random(uint64_t *state) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return *state >> 24;
}

void print_result(const char *table, const char *row, const char *contender, double value) {
    printf("%s\t%s\t%s\t%.6g\n", table, row, contender, value);
    fflush(stdout);
}

void keep_best(double *best, double start) {
    double took = seconds_now() - start;
    *best = *best == 0 || took < *best ? took : *best;
}

void check(hf_status status) {
    if (status != HF_OK)
        fail("hayfork", hf_strerror(status));
}

pattern_list read_list(const char *folder, const char *name) {
    hf_bytes file = read_file(folder, name, SIZE_MAX);
    pattern_list list = {allocate(hf_memcount(file.data, file.size, '\n') * sizeof(hf_bytes)), 0};
    const char *end = (const char *)file.data + file.size;
    for (const char *at = file.data, *next; (next = memchr(at, '\n', (size_t)(end - at)));
         at = next + 1)
        list.patterns[list.count++] = (hf_bytes){at, (size_t)(next - at)};
    return list;
}

void drop_repeats(pattern_list *list, uint32_t flags) {
    hf_matcher *matcher = compile_list(*list, HF_RULE_ALL, flags);
    list->count = 0;
    for (size_t i = 0; i < hf_pattern_count(matcher); i++)
        if (hf_first_equal(matcher, i) == i)
            list->patterns[list->count++] = list->patterns[i];
    hf_free(matcher);
}

hf_rows cut_into_pieces(hf_bytes text, const char *range) {
    char *rest;
    size_t least = strtoul(range, &rest, 10), most = *rest ? strtoul(rest + 1, NULL, 10) : least;
    if (least == 0 || most < least)
        fail(range, "is no range of sizes");
    uint32_t *offsets = allocate((text.size / least + 1) * sizeof *offsets);
    uint64_t random = 1;
    size_t count = 0;
    for (; offsets[count] + most <= text.size; count++)
        offsets[count + 1] =
            offsets[count] + (uint32_t)(least + next_random(&random) % (most - least + 1));
    return (hf_rows){text.data, offsets[count], offsets, sizeof *offsets, count};
}

hf_matcher *compile_list(pattern_list list, hf_rule rule, uint32_t flags) {
    hf_options options = HF_OPTIONS_INIT;
    options.rule = rule;
    options.flags = flags;
    hf_matcher *matcher;
    check(hf_compile(list.patterns, list.count, &options, &matcher));
    return matcher;
}

hf_matcher *compile_all(const hf_bytes *patterns, size_t count) {
    return compile_list((pattern_list){(hf_bytes *)patterns, count}, HF_RULE_ALL, 0);
}

int count_match(const hf_match *match, void *count) {
    (void)match;
    ++*(uint64_t *)count;
    return 0;
}

uint64_t count_by_callback(const hf_matcher *matcher, hf_bytes text) {
    uint64_t count = 0;
    check(hf_scan(matcher, text.data, text.size, count_match, &count));
    return count;
}

uint64_t count_directly(const hf_matcher *matcher, hf_bytes text) {
    uint64_t count = 0;
    check(hf_count(matcher, text.data, text.size, &count));
    return count;
}
