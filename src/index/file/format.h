/* The records of an index file; docs/formats.md describes it. */
#ifndef HF_INDEX_FILE_FORMAT_H
#define HF_INDEX_FILE_FORMAT_H

#include "base/bytes.h"

#define HF_INDEX_MAGIC "\x89HFIDX\r\n"

enum {
    HF_INDEX_VERSION = 1,
    HF_PAGE = 4096, /* each has a checksum */
    HF_ALIGNMENT = 64,
};

typedef struct {
    uint64_t at, count;
} hf_array;

typedef struct {
    char magic[8];
    uint32_t version, kind;
    uint64_t body_size; /* the pages' checksums follow */
    uint64_t text_bytes;
    hf_array sources, names, note;
    hf_array parts;          /* segments or shards */
    hf_array pieces, marked; /* trigram */
    hf_array text;           /* suffix */
    uint8_t unused[112];
} hf_index_header;

typedef struct {
    uint64_t name_at; /* among the names, each of which ends with NUL */
    uint64_t size, stamp;
    uint64_t start; /* its first piece, or its place in the text */
    uint32_t name_size, marks, piece_count, unused;
} hf_source_record;

/* ---- Trigrams ---- */

enum {
    HF_BUCKET_BITS = 12, /* a trigram's top bits choose a bucket of a segment's directory */
    HF_BUCKETS = 1 << HF_BUCKET_BITS,
    HF_MOST_UNITS = 65535,
    /* No trigram with a line end is indexed. This one lists the units that have too many. */
    HF_UNFILTERED = 0x0A0A0A,
};

#define HF_NO_PIECE UINT32_MAX

typedef struct {
    uint64_t end, lines; /* from the start of the source */
    uint32_t source, unused;
} hf_piece_record;

typedef struct {
    uint32_t source, marks;
} hf_marked_record;

/* A segment indexes some pieces, which it knows as its units. Its data is HF_BUCKETS + 2 indexes
 * into the directory, then the directory and a last entry, then the lists and 8 bytes of padding.
 */
typedef struct {
    hf_array data;
    hf_array owners; /* each unit's piece, or HF_NO_PIECE once that is gone */
    uint64_t trigrams, pairs, text_bytes;
} hf_segment_record;

typedef struct {
    uint32_t trigram, list_at;
} hf_directory_entry;

static inline uint64_t hf_lists_offset(uint64_t trigrams) {
    return (HF_BUCKETS + 2) * sizeof(uint32_t) + (trigrams + 1) * sizeof(hf_directory_entry);
}

/* ---- Suffixes ---- */

enum {
    /* Follows each source in the text. Only a pattern that holds it can seem to span two. */
    HF_SEPARATOR = 0xFF,
    HF_SAMPLE_STRIDE = 128, /* suffixes for each key */
    HF_KEY_FANOUT = 16,     /* keys for each key of the level above */
    HF_KEY_BYTES = 16,
    HF_MOST_KEY_LEVELS = 8,
};

#define HF_LARGEST_SHARD 2000000000u

/* A suffix's first bytes, padded with zeros, as a big-endian number. */
typedef struct {
    uint64_t high, low;
} hf_key;

/* The suffixes of text[start, start + size), each cut off at that end. */
typedef struct {
    uint64_t start, size;
    uint64_t suffixes_at; /* 32 bits each, from `start` */
    uint64_t keys_at;     /* the lowest level first */
    uint64_t ends_source; /* 1 if its last byte is a separator */
} hf_shard_record;

_Static_assert(sizeof(hf_index_header) == 256 && sizeof(hf_source_record) == 48 &&
                   sizeof(hf_piece_record) == 24,
               "the layout is fixed");

static inline hf_key hf_key_of(const uint8_t *bytes, size_t size, uint8_t padding) {
    uint8_t padded[HF_KEY_BYTES];
    if (size < sizeof padded)
        bytes = memcpy(memset(padded, padding, sizeof padded), bytes, size);
    return (hf_key){__builtin_bswap64(hf_load64(bytes)), __builtin_bswap64(hf_load64(bytes + 8))};
}

/* Sets where each level of a shard's keys starts, and where the last ends. Returns their number. */
static inline size_t hf_key_levels(size_t suffixes, size_t starts[HF_MOST_KEY_LEVELS + 1]) {
    size_t levels = 0, count = (suffixes + HF_SAMPLE_STRIDE - 1) / HF_SAMPLE_STRIDE;
    for (starts[0] = 0;; count = (count + HF_KEY_FANOUT - 1) / HF_KEY_FANOUT) {
        starts[levels + 1] = starts[levels] + count;
        levels++;
        if (count <= HF_KEY_FANOUT)
            return levels;
    }
}

#endif
