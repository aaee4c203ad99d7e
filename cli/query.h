/* What is being searched for, and how. Shared by all threads, and never changed. */
#ifndef CLI_QUERY_H
#define CLI_QUERY_H

#include "options.h"

typedef struct {
    const options *opts;
    hf_matcher *matcher;
    bool has_empty_pattern;
    bool selects_nothing; /* whatever the input */
} query;

/* Compiles the patterns. Exits on an error. */
void query_build(query *search, const options *opts);
void query_free(query *search);

#endif
