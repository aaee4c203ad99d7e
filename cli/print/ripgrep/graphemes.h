/* Counts text in what a reader takes for characters, such as a letter with its accents. */
#ifndef CLI_PRINT_RIPGREP_GRAPHEMES_H
#define CLI_PRINT_RIPGREP_GRAPHEMES_H

#include "common/base.h"

/* How many bytes the first `count` of them take. Without libutf8proc, each code point is one. */
size_t size_of_graphemes(const uint8_t *text, size_t size, uint64_t count);

#endif
