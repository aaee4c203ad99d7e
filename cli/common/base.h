/* What every file of the commands uses. */
#ifndef CLI_COMMON_BASE_H
#define CLI_COMMON_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <hayfork.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum { EXIT_FOUND = 0, EXIT_NOT_FOUND = 1, EXIT_TROUBLE = 2 };

static inline size_t min_size(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t max_size(size_t a, size_t b) {
    return a > b ? a : b;
}

static inline bool is_same(hf_bytes a, hf_bytes b) {
    return a.size == b.size && (a.size == 0 || memcmp(a.data, b.data, a.size) == 0);
}

static inline double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

/* The index after the first terminator in text[from, to), or `otherwise`. */
static inline size_t after_first(const uint8_t *text, size_t from, size_t to, uint8_t terminator,
                                 size_t otherwise) {
    const uint8_t *found = from < to ? memchr(text + from, terminator, to - from) : NULL;
    return found ? (size_t)(found - text) + 1 : otherwise;
}

/* The index after the last terminator in text[from, to), or `otherwise`. */
static inline size_t after_last(const uint8_t *text, size_t from, size_t to, uint8_t terminator,
                                size_t otherwise) {
    const uint8_t *found = from < to ? memrchr(text + from, terminator, to - from) : NULL;
    return found ? (size_t)(found - text) + 1 : otherwise;
}

#endif
