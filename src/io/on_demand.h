/* Libraries that are loaded when first needed, which keeps them out of every start-up. */
#ifndef HF_IO_ON_DEMAND_H
#define HF_IO_ON_DEMAND_H

#include "base/bytes.h"

/* Sets a pointer that is named after a function to that function. It is false if that failed. */
#define HF_LOAD_FUNCTION(library, table, name) hf_load_function(library, #name, &(table)->name)
#define HF_FUNCTION_POINTER(name) __typeof__(name) *(name) // NOLINT(bugprone-macro-parentheses)

bool hf_load_function(const char *library, const char *name, void *pointer);

/* The same for many functions:
 *
 *     #define LZ4_FUNCTIONS(each) each(LZ4_decompress_safe) each(LZ4_versionNumber)
 *     HF_TABLE_OF(LZ4_FUNCTIONS) lib;
 *     if (HF_LOAD_TABLE("liblz4.so.1", &lib, LZ4_FUNCTIONS))
 *         lib.LZ4_versionNumber(); */
#define HF_TABLE_OF(FUNCTIONS)                                                                     \
    struct {                                                                                       \
        FUNCTIONS(HF_TABLE_FIELD)                                                                  \
    }
#define HF_LOAD_TABLE(library, table, FUNCTIONS)                                                   \
    hf_load_table(library, FUNCTIONS(HF_TABLE_NAME), table)
#define HF_TABLE_FIELD(name) HF_FUNCTION_POINTER(name);
#define HF_TABLE_NAME(name) #name "\0"

/* Each name ends with a NUL, and an empty one ends the list. */
bool hf_load_table(const char *library, const char *names, void *table);

#endif
