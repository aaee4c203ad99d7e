/* Gives the occurrences that one look-up found, in the order of the text.
 *
 * The caller often wants only the first, or the first few, of very many. So it starts with the
 * groups of rows whose minima are least, and sorts all of the positions only if the caller goes on.
 */
#ifndef HF_INDEX_CORPUS_POSITIONS_H
#define HF_INDEX_CORPUS_POSITIONS_H

#include "index/corpus/corpus.h"
#include "index/corpus/heap.h"

/* It starts zeroed, except for the first two fields. */
typedef struct {
    const hf_corpus *corpus;
    const hf_lookup *lookup;

    /* The occurrence that was given last. */
    hf_place place;
    size_t extent_number;

    const hf_extent_record *extent;
    size_t next_extent; /* among the shard's */
    size_t floor;       /* positions below this are done with */
    enum { HF_NOT_BEGUN, HF_BY_MINIMA, HF_BY_WALKING, HF_ALL_SORTED } stage;
    hf_heap heap;
    size_t groups_left, walk_end; /* when the stages end */
    size_t walked;
    uint32_t *ready; /* positions, in order */
    size_t next_ready, ready_count;
    hf_memory memory;
} hf_positions;

/* Gives HF_NOT_FOUND after the last. */
hf_status hf_next_position(hf_positions *positions);
void hf_positions_free(hf_positions *positions);

#endif
