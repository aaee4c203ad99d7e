/* What is being searched for, and how. Shared by all threads. */
#ifndef CLI_SEARCH_QUERY_H
#define CLI_SEARCH_QUERY_H

#include "common/stored.h"
#include "search/pattern_list.h"

typedef struct {
    const options *opts;
    hf_matcher *matcher;
    hf_rule rule;
    uint32_t flags;
    file_contents saved; /* that the matcher lies in */
    pattern_list list;   /* kept if it has notes */
    hf_matcher *listed;  /* holds the patterns of a saved set that is compiled again */
    struct protein_motifs *proteins;
    struct tally *tally;
    uint32_t *spelling_of; /* the pattern as given that each one spells, or null */
    unsigned encodings;    /* what the patterns hold, for hints */
    bool has_empty_pattern;
    bool selects_nothing; /* whatever the input */
} query;

static inline hf_bytes label_of(const query *search, size_t pattern) {
    return search->list.notes ? search->list.notes[pattern].name
                              : hf_pattern(search->matcher, pattern);
}

/* Compiles or loads the patterns, and saves them if asked to. Exits on an error. */
void query_build(query *search, const options *opts);
void query_free(query *search);

#endif
