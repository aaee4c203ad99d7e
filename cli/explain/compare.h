#ifndef CLI_EXPLAIN_COMPARE_H
#define CLI_EXPLAIN_COMPARE_H

#include "common/output.h"

/* Measures each engine, and prints a table or, with `json`, a list of objects. */
void compare_engines(const hf_bytes *patterns, size_t count, hf_options settings, hf_bytes text,
                     bool json, output *out);

#endif
