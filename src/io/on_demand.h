/* Libraries that are loaded when first needed, which keeps them out of every start-up. */
#ifndef HF_IO_ON_DEMAND_H
#define HF_IO_ON_DEMAND_H

#include "base/bytes.h"

/* Sets a pointer that is named after a function to that function. It is false if that failed. */
#define HF_LOAD_FUNCTION(library, table, name) hf_load_function(library, #name, &(table)->name)
#define HF_FUNCTION_POINTER(name) __typeof__(name) *(name) // NOLINT(bugprone-macro-parentheses)

bool hf_load_function(const char *library, const char *name, void *pointer);

#endif
