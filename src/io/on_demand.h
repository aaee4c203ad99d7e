/* Libraries that are loaded when first needed, which keeps them out of every start-up. */
#ifndef HF_IO_ON_DEMAND_H
#define HF_IO_ON_DEMAND_H

#include "base/bytes.h"

/* Sets a pointer that is named after a function to that function. It is false if that failed. */
#define HF_LOAD_FUNCTION(library, table, name) hf_load_function(library, #name, &(table)->name)
#define HF_FUNCTION_POINTER(name) __typeof__(name) *(name) // NOLINT(bugprone-macro-parentheses)

bool hf_load_function(const char *library, const char *name, void *pointer);

/* For a library that is needed again and again, as for each member of an archive:
 *
 *     #define LZ4_FUNCTIONS(each) each(LZ4_decompress_safe) each(LZ4_versionNumber)
 *     HF_LIBRARY(liblz4, "liblz4.so.1", LZ4_FUNCTIONS)
 *
 * Once load_liblz4() has returned true, liblz4.LZ4_decompress_safe can be called. */
#define HF_LIBRARY(table, file, FUNCTIONS)                                                         \
    static struct { FUNCTIONS(HF_LIBRARY_FIELD) }(table);                                          \
    static bool load_##table(void) {                                                               \
        static _Atomic bool is_loaded;                                                             \
        return is_loaded ||                                                                        \
               hf_load_library(file, FUNCTIONS(HF_LIBRARY_NAME), &(table), &is_loaded);            \
    }
#define HF_LIBRARY_FIELD(name) HF_FUNCTION_POINTER(name);
#define HF_LIBRARY_NAME(name) #name "\0"

/* Each name ends with a NUL, and an empty one ends the list. Any thread may call this. */
bool hf_load_library(const char *file, const char *names, void *table, _Atomic bool *is_loaded);

#endif
