/* The textbook engines. Each file holds one algorithm and nothing else; classic.c runs them. */
#ifndef HF_ENGINES_CLASSIC_CLASSIC_H
#define HF_ENGINES_CLASSIC_CLASSIC_H

#include "engines/cursor.h"
#include "engines/engine.h"

typedef struct {
    const uint8_t *pattern;
    size_t size;
    const void *table, *second_table; /* the algorithm's own */
} hf_tables;

/* All that an algorithm which never backs up knows of the text that it has read. */
typedef struct {
    size_t matched; /* the longest prefix of the pattern that the text ends with */
    uint64_t *bits; /* shift-and's states; those above `matched` are stale */
} hf_progress;

typedef struct hf_classic {
    hf_status (*build)(hf_tables *tables, hf_memory *memory);
    void (*describe)(const hf_tables *tables, hf_cell_sink *sink);

    /* One of these is set. `next` finds the next occurrence that starts before `to`, and moves the
     * cursor to where the one after it could start. `advance` reads text[*at, to) until an
     * occurrence ends, and returns whether one did. */
    bool (*next)(const hf_tables *tables, const uint8_t *text, size_t to, hf_cursor *cursor,
                 size_t *found, const hf_watch *watch);
    bool (*advance)(const hf_tables *tables, hf_progress *progress, const uint8_t *text, size_t *at,
                    size_t to, const hf_watch *watch);
    bool keeps_bits;
} hf_classic;

extern const hf_classic hf_naive, hf_shift_and, hf_dfa, hf_kmp, hf_bm_badchar, hf_bm;

/* The engine that runs one of those, on one pattern that is not empty. Null for any other. */
const hf_engine_ops *hf_classic_engine(hf_engine engine);

/* Boyer and Moore's two variants share these. last[byte] is its last index in the pattern, or -1.
 */
hf_status hf_build_last(hf_tables *tables, hf_memory *memory);
void hf_describe_last(const hf_tables *tables, hf_cell_sink *sink);

/* Brings the byte's last occurrence under it, after a mismatch at `index`; at least 1. */
HF_INLINE size_t hf_bad_character_shift(const hf_tables *tables, uint8_t byte, size_t index,
                                        const hf_watch *watch) {
    int64_t last = ((const int64_t *)tables->table)[byte];
    hf_tell_lookup(watch, "last", byte, -1, last);
    return last < (int64_t)index ? (size_t)((int64_t)index - last) : 1;
}

#endif
