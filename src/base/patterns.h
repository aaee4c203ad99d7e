/* A list of patterns, end to end in one array. */
#ifndef HF_BASE_PATTERNS_H
#define HF_BASE_PATTERNS_H

#include "base/memory.h"

#define HF_NO_PATTERN UINT32_MAX

enum { HF_PATTERN_PADDING = 8 };

typedef struct {
    const uint8_t *bytes;    /* followed by padding, so a word can be loaded from any of them */
    const uint64_t *offsets; /* count + 1 of them */
    size_t count;
} hf_patterns;

static inline const uint8_t *hf_pattern_data(const hf_patterns *list, size_t index) {
    return list->bytes + list->offsets[index];
}

static inline size_t hf_pattern_size(const hf_patterns *list, size_t index) {
    return (size_t)(list->offsets[index + 1] - list->offsets[index]);
}

static inline uint64_t hf_total_size(const hf_patterns *list) {
    return list->offsets[list->count];
}

hf_status hf_copy_patterns(hf_patterns *list, const hf_bytes *given, size_t count,
                           hf_memory *memory);

bool hf_patterns_are_ascii(const hf_patterns *list);

/* Whether this many patterns, of this many bytes together, are within the limits. */
bool hf_patterns_fit(uint64_t count, uint64_t total_size);

#endif
