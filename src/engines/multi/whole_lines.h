/* Whole lines against a large set: one hash look-up a line. The table has a single root, which
 * hashes each pattern whole, behind a Bloom filter. */
#ifndef HF_ENGINES_MULTI_WHOLE_LINES_H
#define HF_ENGINES_MULTI_WHOLE_LINES_H

#include "engines/multi/set.h"

/* No key may hold a line terminator. Its tables are an hf_set, and loaded ones are kept. */
extern const hf_engine_ops hf_line_hash_engine;

#endif
