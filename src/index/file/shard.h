/* What a kind of corpus index does with one shard. It knows nothing of sources, or of other shards.
 *
 * Each row of a shard stands for a position in its text. The rows at which a pattern occurs are
 * adjacent. */
#ifndef HF_INDEX_FILE_SHARD_H
#define HF_INDEX_FILE_SHARD_H

#include "index/file/index_file.h"

typedef struct {
    const hf_index *index;
    hf_shard_record record;
    size_t size, rows;
    const void *tables; /* its kind's */
} hf_shard;

typedef struct {
    const hf_shard *shard;
    const uint8_t *pattern;
    size_t m;
    bool wants_matched;

    /* The results. */
    size_t first, end; /* its rows */
    size_t matched;    /* if it is wanted: a prefix this long occurs; usually no longer one does */
} hf_lookup;

/* Look-ups wait for memory together. More than these would gain nothing. */
enum { HF_MOST_LOOKUPS = 64 };

/* A part of a shard's text. */
typedef struct {
    uint32_t start, end;
} hf_text_range;

/* A text that is to become a shard. */
typedef struct {
    hf_index_file *file;
    hf_memory *memory; /* for scratch; a failure is left there, or in the file */
    uint8_t *text;     /* which may be overwritten */
    size_t size;
    uint8_t *room;              /* as much as the kind asks for, aligned but not cleared */
    const uint32_t *separators; /* where the text has HF_SEPARATOR as no byte of a source */
    size_t separator_count;
    uint32_t *minima; /* to be filled, by hf_note_minima */
} hf_shard_draft;

/* The functions that return a bool return false for damage. */
typedef struct {
    /* The shard holds the text as it is, at `text_at`. A separator is then a byte like any other,
     * so a pattern that has it may seem to occur across two extents. */
    bool has_plain_text;
    /* A row's position is where its occurrence ends, not where it starts. Then there is a row more
     * than the text has bytes. */
    bool gives_ends;

    /* Small shards compress worse. A text is not cut into more than a few that are smaller than
     * this, just to keep more threads busy. */
    uint64_t least_worthwhile;

    uint64_t (*room_for)(size_t size);
    /* Returns the shard's `data`. */
    hf_array (*write)(const hf_shard_draft *draft);
    /* Writing takes 5.2 bytes of memory for each of text, the text included. This tells whether it
     * may take 2 more. It may be null. */
    bool (*needs_more_memory)(const uint8_t *text, size_t size);

    /* Checks the record, and sets the tables. */
    hf_status (*open)(hf_shard *shard, hf_memory *memory);
    bool (*look_up)(hf_lookup *lookups, size_t count);
    bool (*positions_of)(const hf_shard *shard, size_t first_row, size_t count,
                         uint32_t *positions);
    bool (*read)(const hf_shard *shard, size_t start, size_t size, uint8_t *bytes);
    /* Sets the bit of each row whose occurrences lie in one of the ranges, which are in order. */
    bool (*mark_rows)(const hf_shard *shard, const hf_text_range *ranges, size_t count,
                      uint64_t *bits);

    /* The reverse of `positions_of`, where that takes `position_cost` times as long. It may be
     * null. */
    bool (*rows_of)(const hf_shard *shard, size_t first_position, size_t count, uint32_t *rows);
    size_t position_cost;
} hf_shard_kind;

extern const hf_shard_kind hf_suffix_shards, hf_fm_shards;

/* Notes the positions of some rows. The first must be a multiple of HF_ROWS_A_MINIMUM. */
static inline void hf_note_minima(uint32_t *minima, size_t first_row, const uint32_t *positions,
                                  size_t count) {
    for (size_t first = 0; first < count; first += HF_ROWS_A_MINIMUM) {
        uint32_t least = UINT32_MAX;
        for (size_t i = first; i < hf_min(first + HF_ROWS_A_MINIMUM, count); i++)
            least = positions[i] < least ? positions[i] : least;
        minima[(first_row + first) / HF_ROWS_A_MINIMUM] = least;
    }
}

static inline void hf_set_bit(uint64_t *bits, size_t number) {
    bits[number / 64] |= UINT64_C(1) << number % 64;
}

#endif
