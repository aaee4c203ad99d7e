/* A suffix index of format version 1 has one text, with a separator after each source, and its
 * shards are consecutive parts of that. Its extents and seams follow from those, and are worked out
 * when it is first asked. */
#ifndef HF_INDEX_CORPUS_VERSION_1_H
#define HF_INDEX_CORPUS_VERSION_1_H

#include "index/corpus/corpus.h"

/* Sets the shards' records, the extents and the seams. */
hf_status hf_make_tables_of_version_1(hf_corpus *corpus, hf_memory *memory);

#endif
