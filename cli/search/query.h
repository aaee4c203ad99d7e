/* What is being searched for, and how. Shared by all threads. */
#ifndef CLI_QUERY_H
#define CLI_QUERY_H

#include "common/stored.h"
#include "search/options.h"

typedef struct {
    const options *opts;
    hf_matcher *matcher;
    hf_rule rule;
    uint32_t flags;
    file_contents saved; /* that the matcher lies in */
    struct tally *tally;
    uint32_t *spelling_of; /* with --normalize, the pattern as given that each one spells */
    unsigned encodings;    /* what the patterns hold, for hints */
    bool has_empty_pattern;
    bool selects_nothing; /* whatever the input */
} query;

/* Compiles or loads the patterns, and saves them if asked to. Exits on an error. */
void query_build(query *search, const options *opts);
void query_free(query *search);

#endif
