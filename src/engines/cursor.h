/* Where an algorithm that slides one pattern along the text has got to. */
#ifndef HF_ENGINES_CURSOR_H
#define HF_ENGINES_CURSOR_H

#include <stddef.h>

typedef struct {
    size_t start; /* the next to try */
    size_t known; /* leading pattern bytes that are known to match there */
} hf_cursor;

#endif
