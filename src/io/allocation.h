/* Arrays that grow, and new strings. They are freed with free(). Unlike an hf_memory, they count
 * against no limit. */
#ifndef HF_IO_ALLOCATION_H
#define HF_IO_ALLOCATION_H

#include <stdlib.h>

#include "base/memory.h"

/* Makes room in an array for `needed` items, at least doubling its capacity if it must grow. It is
 * false if memory ran out, and the array is then as it was. */
#define HF_RESERVE(array, capacity, needed)                                                        \
    (((array) && (needed) <= (capacity)) ||                                                        \
     hf_enlarge(&(array), &(capacity), needed, sizeof(__typeof__(*(array)))))

bool hf_enlarge(void *array_pointer, size_t *capacity, size_t needed, size_t item_size);

/* These return null if memory ran out. */

/* Zeroed memory. A count of 0 is no failure. */
void *hf_new_array(size_t count, size_t item_size);

/* The same, for an array that may be large and is about to be filled. */
void *hf_new_large_array(size_t count, size_t item_size);

/* Memory that is not cleared, and lies in huge pages if it is large enough. That suits a table that
 * is read at random. Only the second function can free it, and it accepts null. */
void *hf_new_huge_buffer(size_t size);
void hf_free_huge_buffer(void *buffer);

/* The first n bytes, and a NUL. */
char *hf_new_string(const void *bytes, size_t n);

static inline char *hf_copy_string(const char *text) {
    return hf_new_string(text, strlen(text));
}

#endif
