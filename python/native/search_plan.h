/* The arguments of a file search, in the library's own structs. */
#ifndef PYTHON_SEARCH_PLAN_H
#define PYTHON_SEARCH_PLAN_H

#include "event_queue.h"

#include <hayfork/share.h>

/* hayfork/_native.pyi says what each gives. */
typedef enum {
    WANT_LINES,
    WANT_MATCHES,
    WANT_TEXT,
    WANT_MATCH_COUNTS,
    WANT_LINE_COUNTS,
    WANT_TALLY,
    WANT_NAMES,
    WANT_LAYOUT
} product;

/* An input that Python reads. */
typedef struct {
    hf_custom_source source;
    event_queue *queue;
    size_t index;
} python_source;

/* It starts zeroed. */
typedef struct {
    PyObject *arguments; /* all its strings lie in these, which cannot change */
    const hf_query *query;
    product wanted;
    hf_input *inputs;
    python_source *sources;
    size_t input_count;
    hf_scan_options options;
    hf_share share; /* its size is 0 unless just that is searched */
    hf_edge known_first;
} search_plan;

/* For the arguments of start_search. The plan is to be freed even if this fails. */
bool read_plan(search_plan *plan, PyObject *arguments, event_queue *queue);

void free_plan(search_plan *plan);

#endif
