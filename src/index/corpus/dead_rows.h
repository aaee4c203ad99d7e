/* The list of a shard's dead rows, with which a count leaves them out without visiting them.
 *
 * For each 65,536 rows, and for the end, it has the number of dead rows before them, in 32 bits.
 * Then it has the low 16 bits of each dead row. A shard that has none has an empty list. */
#ifndef HF_INDEX_CORPUS_DEAD_ROWS_H
#define HF_INDEX_CORPUS_DEAD_ROWS_H

#include "index/file/shard.h"

/* These two return false for damage. The first sets how many of the look-up's rows are not dead. */
bool hf_count_live_rows(const hf_lookup *lookup, size_t *count);
bool hf_mark_dead_rows(const hf_shard *shard, uint64_t *bits);

/* Takes a bit for each row. A failure is left in the memory or in the file. */
hf_array hf_write_dead_rows(hf_index_file *file, const uint64_t *bits, size_t rows,
                            hf_memory *memory);

#endif
