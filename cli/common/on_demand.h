/* Libraries that are loaded when first needed, which keeps them out of every start-up. */
#ifndef CLI_COMMON_ON_DEMAND_H
#define CLI_COMMON_ON_DEMAND_H

#include "common/base.h"

/* Sets a pointer that is named after a function to that function. False if it is not to be had. */
#define LOAD_FUNCTION(library, table, name) load_function(library, #name, &(table)->name)
#define FUNCTION_POINTER(name) __typeof__(name) *(name) // NOLINT(bugprone-macro-parentheses)

bool load_function(const char *library, const char *name, void *pointer);

#endif
