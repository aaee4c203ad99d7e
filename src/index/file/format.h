/* The records of an index file; docs/formats.md describes it. */
#ifndef HF_INDEX_FILE_FORMAT_H
#define HF_INDEX_FILE_FORMAT_H

#include "base/bytes.h"

#define HF_INDEX_MAGIC "\x89HFIDX\r\n"

enum {
    HF_INDEX_VERSION = 2,
    HF_CHECKED_PAGE = 4096, /* each has a checksum */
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
    hf_array text;           /* suffix, in version 1 */

    /* Version 1 has zeros from here on. */
    hf_array extents, extent_order, seams, digests; /* corpus */
    uint64_t unused_bytes; /* of the body, which updates in place have left behind */
    uint64_t is_growing;   /* 1 if an unfinished update may have left bytes after the checksums */
    uint64_t built_shards; /* the first so many were sorted together, and are never merged */
    uint8_t reserved[16];
    uint64_t checksum; /* of the rest of the header, which its page's checksum leaves out */
} hf_index_header;

typedef struct {
    uint64_t name_at; /* among the names, each of which ends with NUL */
    uint64_t size, stamp;
    uint64_t start; /* its first piece, or its first digest; in version 1, its place in the text */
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

/* ---- Corpus indexes: suffix and FM ---- */

enum {
    HF_SEPARATOR = 0xFF,         /* stands between two extents in a shard's text */
    HF_DIGESTED_BYTES = 1 << 16, /* of a source, for each of its digests */
    HF_ROWS_A_MINIMUM = 512,
    HF_SEAM_CONTEXT = 64,
};

#define HF_LARGEST_SHARD 2000000000u

/* The marks of a shard with plain text. They tell what the bytes HF_SEPARATOR in that are. */
enum { HF_SHARD_LACKS_SEPARATORS = 1, HF_SHARD_LACKS_TRUE_FF = 2 };

/* A shard is a text with its suffixes in order. A suffix's rank is called its row. */
typedef struct {
    uint64_t size;
    uint64_t text_at; /* suffix */
    hf_array data;    /* bytes, laid out by its kind */
    hf_array minima;  /* the least position of each HF_ROWS_A_MINIMUM rows, in 32 bits */
    hf_array dead;    /* bytes that list the rows whose text is in no extent any more */
    uint64_t first_extent, extent_count; /* in the header's `extent_order` */
    uint64_t marks;
} hf_shard_record;

/* A stretch of a source that lies in one shard. They are numbered by source and offset, and a shard
 * holds its own in that order too. */
typedef struct {
    uint64_t offset; /* in the source */
    uint32_t source, shard;
    uint32_t start, size; /* in the shard's text */
} hf_extent_record;

/* Where one extent of a source ends, and the next begins. */
typedef struct {
    uint64_t bytes_after; /* in the source */
    uint32_t extent;      /* the first of the two */
    uint32_t size, next_size, reserved;
    uint8_t text[2 * HF_SEAM_CONTEXT]; /* of the two extents, which meet in its middle */
} hf_seam_record;

_Static_assert(sizeof(hf_index_header) == 256 && sizeof(hf_source_record) == 48 &&
                   sizeof(hf_piece_record) == 24 && sizeof(hf_shard_record) == 88 &&
                   sizeof(hf_extent_record) == 24 && sizeof(hf_seam_record) == 152,
               "the layout is fixed");

static inline uint64_t hf_round_up(uint64_t size, uint64_t unit) {
    return (size + unit - 1) / unit * unit;
}

/* How many groups of this size it takes to hold so many things. */
static inline uint64_t hf_groups_for(uint64_t count, uint64_t group_size) {
    return (count + group_size - 1) / group_size;
}

#endif
