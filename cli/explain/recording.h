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
    uint64_t window;                   /* how many bytes were hashed */
    const char *rule;
    hf_cell cells[2];
    size_t cell_count;
    size_t first_finding, finding_count;
} step;

/* A match, and the step that found it. */
typedef struct {
    size_t step;
    uint64_t start, end;
    uint32_t pattern;
} finding;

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
    finding *findings;
    hf_cell *cells;
    size_t match_count, step_count, comparison_count, live_count, finding_count, cell_count;
    size_t match_room, step_room, comparison_room, live_room, finding_room, cell_room;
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

static inline bool is_printable(uint8_t byte) {
    return byte >= ' ' && byte < 127;
}

/* Writes a '?' for each byte that is not printable ASCII. */
void show_bytes(output *out, const uint8_t *bytes, size_t size);

void show_text(const recording *trace, output *out);
/* Writes nothing unless the tables are those of a small trie. */
void show_trie(const recording *trace, output *out);
/* As one JSON object. The page needs only the number of matches, and not the whole list. */
void write_recording(const recording *trace, bool is_for_page, output *out);
/* The recordings have the same patterns and text. */
void show_page(const recording *traces, size_t count, const char *path);

#endif
