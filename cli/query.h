/* What is being searched for, and how. Shared by all threads. */
#ifndef CLI_QUERY_H
#define CLI_QUERY_H

#include "options.h"
#include "stored.h"

typedef struct {
    const options *opts;
    hf_matcher *matcher;
    hf_rule rule;
    uint32_t flags;
    file_contents saved; /* that the matcher lies in */
    struct tally *tally;
    bool has_empty_pattern;
    bool selects_nothing; /* whatever the input */
} query;

/* Compiles or loads the patterns, and saves them if asked to. Exits on an error. */
void query_build(query *search, const options *opts);
void query_free(query *search);

#endif
