/* Finds the word that a mistyped one was meant to be. */
#ifndef CLI_COMMON_NEAREST_H
#define CLI_COMMON_NEAREST_H

#include "common/base.h"

enum { LONGEST_WORD = 63 };

/* It starts zeroed, except for what was typed. */
typedef struct {
    hf_bytes typed;
    char word[LONGEST_WORD + 1]; /* the nearest so far; empty while none is near enough */
    size_t distance;
} nearest_word;

void consider_word(nearest_word *nearest, const char *word);

#endif
