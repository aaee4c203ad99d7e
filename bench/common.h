/* What the library benchmarks share. Each prints tab-separated rows for run.py:
 * table, row, contender, value. */
#ifndef BENCH_COMMON_H
#define BENCH_COMMON_H

#include <hayfork.h>
#include <stdbool.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

_Noreturn void fail(const char *what, const char *detail);
void *allocate(size_t bytes);
/* At most the first `most` bytes. */
hf_bytes read_file(const char *folder, const char *name, size_t most);
double seconds_now(void);
uint64_t next_random(uint64_t *state);
void print_result(const char *table, const char *row, const char *contender, double value);

/* Lowers *best, which starts as 0, to the time since `start`. */
void keep_best(double *best, double start);
void check(hf_status status);

typedef struct {
    hf_bytes *patterns;
    size_t count;
} pattern_list;

pattern_list read_list(const char *folder, const char *name);
/* Leaves out later copies of a pattern, which Hyperscan would report too. */
void drop_repeats(pattern_list *list, uint32_t flags);

/* Cuts the text into pieces whose sizes are drawn from a range such as "16-32". What is left over
 * at the end is in no piece. The offsets have 32 bits. */
hf_rows cut_into_pieces(hf_bytes text, const char *range);

hf_matcher *compile_list(pattern_list list, hf_rule rule, uint32_t flags);
/* An hf_callback that adds one to a uint64_t. */
int count_match(const hf_match *match, void *count);

/* A matcher for every occurrence, since that is all that Hyperscan offers. */
hf_matcher *compile_all(const hf_bytes *patterns, size_t count);
uint64_t count_by_callback(const hf_matcher *matcher, hf_bytes text);
uint64_t count_directly(const hf_matcher *matcher, hf_bytes text);

typedef struct hyperscan hyperscan;
/* Null if Hyperscan refuses the patterns. */
hyperscan *hyperscan_compile(const hf_bytes *patterns, size_t count, bool ignore_case);
uint64_t hyperscan_find(void *compiled, hf_bytes text);
uint64_t hyperscan_count(void *compiled, hf_bytes text);
/* An empty text ends the stream. */
uint64_t hyperscan_feed(void *compiled, hf_bytes text);
void hyperscan_free(hyperscan *scanner);

void *stringzilla_best(const void *text, size_t n, const void *pattern, size_t m);
void *stringzilla_avx2(const void *text, size_t n, const void *pattern, size_t m);
void *stringzilla_compile(hf_bytes pattern);
uint64_t stringzilla_find(void *compiled, hf_bytes text);
uint64_t stringzilla_count(void *compiled, hf_bytes text);
uint64_t stringzilla_find_caseless(void *compiled, hf_bytes text);
uint64_t stringzilla_count_caseless(void *compiled, hf_bytes text);

#endif
