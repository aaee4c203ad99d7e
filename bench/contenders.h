/* The searchers that race on lists and on short texts, each behind the same kind of call. */
#ifndef BENCH_CONTENDERS_H
#define BENCH_CONTENDERS_H

#include "common.h"

typedef enum { FIND, COUNT, SCAN, STREAM, CALL_KINDS } call_kind;

/* Gives 1 or 0 for FIND, and else the number of matches. For STREAM, the text is the next piece of
 * a stream, or its end if it is empty. */
typedef uint64_t search_function(void *compiled, hf_bytes text);

typedef struct {
    const char *name;
    bool overlaps; /* it reports every occurrence, and not the leftmost-longest ones */
    void *compiled;
    search_function *calls[CALL_KINDS]; /* null for a call that it does not offer */
} contender;

enum { MOST_CONTENDERS = 6 };

/* hayfork under both rules, and then the peers that can take the patterns. Without the path of the
 * Rust library there are no peers. Returns how many there are in all. */
size_t enter_contenders(contender *out, pattern_list list, bool ignore_case, const char *rust_path);

#endif
