/* One traced search, gathered into steps. */
#ifndef CLI_EXPLAIN_RECORDING_H
#define CLI_EXPLAIN_RECORDING_H

#include <hayfork/trace.h>

#include "common/output.h"

/* Past these, a trace or the tables are cut. Counts stay whole. */
enum { MOST_DETAILS = 1000000, MOST_CELLS = 100000, FURTHEST_STEP = 1 << 20 };

/* Only so many matches are kept. visit_all_matches finds the rest again. */
enum { KEPT_MATCHES = 100000 };

#define NONE UINT64_MAX

typedef struct {
    uint64_t offset, index; /* in the text and in the pattern */
    bool equal;
} comparison;

/* What happened while the pattern lay at one place, or for an automaton, at one byte. */
typedef struct {
    uint64_t position;
    size_t first_comparison, comparison_count;
    size_t first_live, live_count;
    uint64_t read, state, hash, shift; /* each NONE if the step has none */
    const char *rule;
    hf_cell cells[2];
    size_t cell_count;
    uint64_t match; /* the start of one that the step found, or NONE */
    uint32_t pattern;
} step;

typedef struct {
    const hf_matcher *matcher;
    const char *algorithm;
    hf_bytes text;
    uint64_t most_matches;
    size_t most_steps;

    uint64_t comparison_total; /* an automaton's step counts as one */
    uint64_t match_total;
    uint64_t *matches;
    step *steps;
    comparison *comparisons;
    uint64_t *live;
    hf_cell *cells;
    size_t match_count, step_count, comparison_count, live_count, cell_count;
    size_t match_room, step_room, comparison_room, live_room, cell_room;
    bool steps_cut, tables_cut;
    output plan;
} recording;

/* Calls back for each of the `match_total` matches, of which there are some. */
void visit_all_matches(const recording *trace, hf_callback callback, void *context);

/* The first five fields are set. Exits on an error. */
void record_search(recording *trace);
void recording_free(recording *trace);

/* Where the row of cells that begins at `first` ends. */
size_t end_of_row(const recording *trace, size_t first);

/* A byte as a key or a label: itself if it is visible ASCII, and else \xNN. */
const char *byte_name(int byte, char buffer[5]);

void show_text(const recording *trace, output *out);
void show_json(const recording *trace, output *out);
void show_html(const recording *trace, const char *path);

#endif
