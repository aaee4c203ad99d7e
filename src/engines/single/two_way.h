/* Crochemore and Perrin's Two-Way search: linear time in constant space. */
#ifndef HF_ENGINES_SINGLE_TWO_WAY_H
#define HF_ENGINES_SINGLE_TWO_WAY_H

#include "engines/cursor.h"
#include "engines/observer.h"

typedef struct {
    const uint8_t *pattern; /* null until prepared */
    size_t size;
    size_t split;   /* the critical position: comparing starts here */
    size_t shift;   /* after the right part has matched */
    size_t carried; /* leading bytes that are known to match after that shift */
} hf_two_way;

void hf_two_way_prepare(hf_two_way *two_way, const uint8_t *pattern, size_t size);

/* Finds the next occurrence that starts before `to`, and moves the cursor on to where the one
 * after it could start. The whole pattern fits at every start before `to`. */
bool hf_two_way_next(const hf_two_way *two_way, const uint8_t *text, size_t to, hf_cursor *cursor,
                     size_t *found, const hf_watch *watch);

bool hf_two_way_find_last(const uint8_t *text, size_t n, const uint8_t *pattern, size_t m,
                          size_t *found);

#endif
