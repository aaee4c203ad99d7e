/* A naive search, written from the header's words, that every engine is held to. */
#ifndef TESTS_ORACLE_H
#define TESTS_ORACLE_H

#include "support.h"

typedef struct {
    hf_match *items;
    size_t count, capacity;
    size_t stop_after; /* 0 for never */
} match_list;

/* An hf_callback that appends to a match_list. */
int collect_match(const hf_match *match, void *list);

/* An hf_callback that adds one to a uint64_t. */
int count_match(const hf_match *match, void *count);

typedef struct {
    const hf_bytes *patterns;
    size_t count;
    hf_options options;
    const uint8_t *text;
    size_t n;
} search_case;

match_list naive_matches(const search_case *problem);

/* Frees what was got. */
void assert_same_matches(match_list got, const match_list *expected);

/* Cuts the text into rows at random, and asserts that hf_scan_rows gives for each what `oracle`
 * does for that row alone. */
void check_rows(const search_case *problem, const hf_matcher *matcher,
                match_list (*oracle)(const search_case *row));

/* Asserts that hf_replace, and replacers that are fed in pieces, replace just these matches. */
void check_replacing(const search_case *problem, const hf_matcher *matcher,
                     const match_list *matches);

/* Asserts that every call of the matcher, and streams cut in many ways, agree with the oracle. */
void check_matcher(const search_case *problem, const hf_matcher *matcher);

/* The same, given every occurrence in order. */
void check_occurrences(const search_case *problem, const hf_matcher *matcher,
                       const match_list *all);

/* Compiles and checks. Returns false if the engine says that it cannot serve the case. */
bool check_case(const search_case *problem);

/* Patterns cut from the text, with repeats, prefixes and near misses among them. The caller frees
 * the list, which holds their bytes too. */
hf_bytes *random_set(size_t count, size_t shortest, size_t longest, const uint8_t *text, size_t n);

#endif
