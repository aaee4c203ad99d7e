/* Patterns that must occur as well, and patterns that must not.
 *
 * Each condition is a query of its own. With the query that they belong to, they are its *terms*.
 * One required term leads: it is searched for in the whole text, and the others only in the lines
 * that it finds. Each gets a trial, and then the quickest leads. */
#ifndef HF_SCAN_CONDITIONS_H
#define HF_SCAN_CONDITIONS_H

#include "scan/query.h"

/* A bit for each term, by its index. */
typedef uint64_t hf_terms;

enum { HF_MOST_TERMS = 64, HF_MAIN_TERM = 1 };

/* Compiles them, once the query itself has been. */
bool hf_add_conditions(hf_query *query, const hf_query_options *options, hf_fault *fault);
void hf_free_conditions(hf_query *query);

static inline size_t hf_term_count(const hf_query *query) {
    return 1 + query->condition_count;
}

static inline const hf_query *hf_term(const hf_query *query, size_t index) {
    return index ? query->conditions[index - 1] : query;
}

static inline hf_terms hf_forbidden_terms(const hf_query *query) {
    return (hf_terms)query->forbids_last << query->condition_count;
}

static inline hf_terms hf_required_terms(const hf_query *query) {
    return hf_low_bits(hf_term_count(query) - query->forbids_last);
}

static inline bool hf_has_line_conditions(const hf_query *query) {
    return query->condition_count > 0 && !query->judges_files;
}

/* Whether a line in which just these terms occur is selected. */
static inline bool hf_line_passes(const hf_query *query, hf_terms seen) {
    return seen == (query->judges_files ? HF_MAIN_TERM : hf_required_terms(query));
}

/* Whether a file in which just these terms occur gives its results. */
static inline bool hf_file_passes(const hf_query *query, hf_terms seen) {
    return !query->judges_files || (seen | HF_MAIN_TERM) == hf_required_terms(query);
}

/* Which of the terms that are asked about start in text[from, to). It may set *status to an error.
 */
hf_terms hf_find_terms(const hf_query *query, hf_terms asked, hf_bytes text, size_t from, size_t to,
                       hf_status *status);

/* What each term has cost when it led, in seconds a byte. It starts zeroed, and all the threads of
 * a search share it. Only speed depends on it. */
typedef struct {
    _Atomic float of_term[HF_MOST_TERMS];
} hf_lead_costs;

/* As hf_scan_lines, for the lines that pass the query's conditions. */
hf_status hf_scan_passing_lines(const hf_query *query, hf_lead_costs *costs, const uint8_t *text,
                                size_t n, hf_line_callback callback, void *context);

#endif
