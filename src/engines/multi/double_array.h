/* Finds room for each state's children in the automaton's array of cells. */
#ifndef HF_ENGINES_MULTI_DOUBLE_ARRAY_H
#define HF_ENGINES_MULTI_DOUBLE_ARRAY_H

#include "engines/multi/automaton.h"

/* Columns are below this. */
enum { HF_COLUMN_LIMIT = 320 };

typedef struct {
    hf_memory *memory;
    hf_state *cells;
    uint64_t *bits; /* in turn, 64 bits for cells that are taken, and 64 for bases that are */
    size_t cell_room, bit_room;
    size_t end; /* of the cells that are taken */
} hf_double_array;

/* Takes cell 0 for the root. `expected` cells are set aside at once. */
bool hf_double_array_begin(hf_double_array *array, size_t expected, hf_memory *memory);

/* Takes a base, and the cell of each column from it. Columns rise. `cells` may move. On failure, it
 * sets the memory's status. */
uint32_t hf_double_array_place(hf_double_array *array, const uint16_t *columns, size_t count);

#endif
