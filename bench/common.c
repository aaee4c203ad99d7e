#include "common.h"

#include <stdio.h>
#include <stdlib.h>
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

static void check(hf_status status) {
    if (status != HF_OK)
        fail("hayfork", hf_strerror(status));
}

hf_matcher *compile_all(const hf_bytes *patterns, size_t count) {
    hf_options options = HF_OPTIONS_INIT;
    options.rule = HF_RULE_ALL;
    hf_matcher *matcher;
    check(hf_compile(patterns, count, &options, &matcher));
    return matcher;
}

static int count_match(const hf_match *match, void *count) {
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
