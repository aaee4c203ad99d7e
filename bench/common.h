/* What the library benchmarks share. Each prints tab-separated rows for run.py:
 * table, row, contender, value. */
#ifndef BENCH_COMMON_H
#define BENCH_COMMON_H

#include <hayfork.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

_Noreturn void fail(const char *what, const char *detail);
void *allocate(size_t bytes);
/* At most the first `most` bytes. */
hf_bytes read_file(const char *folder, const char *name, size_t most);
double seconds_now(void);
uint64_t next_random(uint64_t *state);
void print_result(const char *table, const char *row, const char *contender, double value);

/* A matcher for every occurrence, since that is all that Hyperscan offers. */
hf_matcher *compile_all(const hf_bytes *patterns, size_t count);
uint64_t count_by_callback(const hf_matcher *matcher, hf_bytes text);
uint64_t count_directly(const hf_matcher *matcher, hf_bytes text);

typedef struct hyperscan hyperscan;
/* Null if Hyperscan refuses the patterns. */
hyperscan *hyperscan_compile(const hf_bytes *patterns, size_t count);
uint64_t hyperscan_count(hyperscan *scanner, hf_bytes text);
void hyperscan_free(hyperscan *scanner);

void *stringzilla_best(const void *text, size_t n, const void *pattern, size_t m);
void *stringzilla_avx2(const void *text, size_t n, const void *pattern, size_t m);

#endif
