/* Some rows of a column, copied end to end, and what has been found in them. */
#ifndef PYTHON_ROW_BATCH_H
#define PYTHON_ROW_BATCH_H

#include "searcher.h"

typedef enum { EACH_CONTAINS, EACH_COUNT, EACH_FIND, EACH_FIND_ALL, EACH_REPLACE } row_goal;

/* A batch stays in the L2 cache. */
enum { BATCH_ROWS = 8192, BATCH_BYTES = 256 << 10 };

/* In the place of a text_kind, for a row that has not been copied. The first has no match, as None
 * has none. The second is known to have one, and is only for EACH_CONTAINS. */
enum { ROW_MISSING = TEXT_BYTES + 1, ROW_FOUND };

/* It is used again for one run of rows after another. */
typedef struct {
    const searcher *searcher;
    row_goal goal;
    size_t count;
    byte_list text;
    bool is_direct; /* for every row; see is_searched_directly */

    hf_status status;
    match_list matches; /* row by row, unless the goal needs none */
    bool is_searched;   /* the pool's lock guards this */

    size_t offsets[BATCH_ROWS + 1];
    uint8_t kinds[BATCH_ROWS];
    PyObject *rows[BATCH_ROWS];  /* only for EACH_REPLACE */
    uint8_t matched[BATCH_ROWS]; /* only for EACH_CONTAINS */
    uint64_t counts[BATCH_ROWS]; /* for the other goals */
} row_batch;

static inline hf_bytes text_of_row(const row_batch *batch, size_t row) {
    return (hf_bytes){batch->text.data + batch->offsets[row],
                      batch->offsets[row + 1] - batch->offsets[row]};
}

/* Sets the status and the results. It needs no GIL. */
void search_batch(row_batch *batch);

#endif
