/* Text indexes, in libhayfork-index. An index holds named sources, such as files.
 *
 * A trigram index tells which parts of which sources can hold a pattern. A corpus index holds the
 * text itself, and counts and locates any bytes exactly. There are two kinds of those, with the
 * same answers: a suffix index is the faster, and an FM-index is a tenth of its size.
 *
 * An open index can be shared by threads. Each page of it is checked when it is first used, so any
 * call may give HF_ERROR_DAMAGED. A callback that returns other than 0 ends its call, which then
 * gives HF_STOPPED. */
#ifndef HAYFORK_INDEX_H
#define HAYFORK_INDEX_H

#include <hayfork.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum { HF_INDEX_TRIGRAM, HF_INDEX_SUFFIX, HF_INDEX_FM } hf_index_kind;

/* The marks of a source are the caller's, but for this one, which a trigram index sets. */
#define HF_SOURCE_NOT_UTF8 0x80000000u

typedef struct {
    const char *name;
    uint64_t size;  /* of its text; ignored when building */
    uint64_t stamp; /* the caller's, to tell later whether it has changed */
    uint32_t marks;
} hf_source;

typedef struct hf_index hf_index;

/* ---- Building ---- */

/* A corpus index is sorted in shards, each of at most a fifth of a thread's memory. If that makes
 * more shards than this, the build fails with HF_ERROR_MEMORY_LIMIT. */
#define HF_MOST_SHARDS (1u << 20)

/* Start from HF_INDEX_OPTIONS_INIT. Zero is the default of each field. */
typedef struct {
    size_t size; /* sizeof(hf_index_options) */
    hf_index_kind kind;
    uint32_t threads; /* that sort suffixes, or that the caller adds sources from; by default 1 */
    uint64_t memory;  /* for the threads together, beyond 8 MiB each; by default 2 GiB */
    /* Trigram: a source is told apart in pieces this long. By default the first are 16 KiB, and
     * they grow to 256 KiB. */
    uint64_t piece_size;
    hf_bytes note; /* stored for the caller */
    void (*on_sorted)(uint64_t bytes,
                      void *context); /* corpus: called by any thread, a shard each */
    void *context;
} hf_index_options;

#define HF_INDEX_OPTIONS_INIT                                                                      \
    { sizeof(hf_index_options), HF_INDEX_TRIGRAM, 0, 0, 0, {NULL, 0}, NULL, NULL }

typedef struct hf_index_builder hf_index_builder;
typedef struct hf_index_feed hf_index_feed;

/* `fd` is an empty regular file, open for reading and writing. It stays the caller's, and holds an
 * index only once hf_index_finish has succeeded. After a failure every further call gives the same
 * status; with HF_ERROR_IO, errno tells the cause. */
HF_API hf_status hf_index_builder_new(const hf_index_options *options, int fd,
                                      hf_index_builder **out);

/* Updates a corpus index without copying it. `fd` is the file of `old`, open for reading and
 * writing, and nothing else may write to it meanwhile. The options must have its kind. The new
 * index has the sources that are kept or added, as with a new file.
 *
 * The file only grows, and holds the old index until hf_index_finish syncs it and switches over. A
 * builder that is freed before that restores the file. Indexes that are open stay valid throughout.
 * A trigram index, or one of format version 1, gives HF_ERROR_UNSUPPORTED. */
HF_API hf_status hf_index_builder_in_place(const hf_index_options *options, int fd,
                                           const hf_index *old, hf_index_builder **out);

/* A source is begun, given its text in any pieces, and ended, which frees the feed whatever the
 * status. Names must differ. A trigram index takes sources in any order and from several threads.
 * A corpus index takes one at a time, in the order of strcmp. It is hf_index_finish that checks
 * this. */
HF_API hf_status hf_index_begin(hf_index_builder *builder, hf_index_feed **out);
HF_API hf_status hf_index_add(hf_index_feed *feed, const void *text, size_t n);
HF_API hf_status hf_index_end(hf_index_feed *feed, const hf_source *source);

/* Takes a source over from an index of the same kind, as if its text were added again. All must
 * come from one index, which stays open until the builder is freed. */
HF_API hf_status hf_index_keep(hf_index_builder *builder, const hf_index *old, size_t source);

/* As hf_index_begin, for a new version of a source of the old index. Add all of its text. A corpus
 * index sorts none of it if it is unchanged, and only the new end if a large source has grown. */
HF_API hf_status hf_index_begin_again(hf_index_builder *builder, const hf_index *old, size_t source,
                                      hf_index_feed **out);

HF_API hf_status hf_index_finish(hf_index_builder *builder);

/* Accepts null. Every feed must have been ended. */
HF_API void hf_index_builder_free(hf_index_builder *builder);

/* ---- Opening ---- */

/* Reads the first page only. The data, usually a mapped file, must be aligned to 8 bytes and stay
 * as it is until the index is closed, but for updates in place. If one of those ends just after the
 * file was measured, this gives HF_ERROR_TRUNCATED or HF_ERROR_DAMAGED: map it again. */
HF_API hf_status hf_index_open(const void *data, size_t n, hf_index **out);

/* Accepts null. */
HF_API void hf_index_close(hf_index *index);

/* Checks every byte. `progress`, if not null, is told of each further stretch. */
HF_API hf_status hf_index_verify(const hf_index *index,
                                 void (*progress)(uint64_t bytes, void *context), void *context);

typedef struct {
    hf_index_kind kind;
    uint32_t format_version;
    uint64_t sources, text_bytes;
    uint64_t parts; /* shards of a corpus, or segments of trigrams */
    hf_bytes note;
    uint64_t bytes;        /* of the index itself */
    uint64_t unused_bytes; /* among those; keeping every source in a new file drops them */
} hf_index_facts;

/* They last until the index is closed, as names and text do. */
HF_API const hf_index_facts *hf_index_about(const hf_index *index);

/* Sources are numbered from 0, in the order of strcmp. */
HF_API hf_status hf_index_source(const hf_index *index, size_t number, hf_source *out);

/* Gives HF_NOT_FOUND, and the number of the next in order, if no source has the name. */
HF_API hf_status hf_index_find_source(const hf_index *index, const char *name, size_t *out);

/* ---- Asking a trigram index. A corpus index gives HF_ERROR_UNSUPPORTED. ---- */

/* Whole lines of a source, which end with '\n'. */
typedef struct {
    uint64_t source;
    uint64_t start, end;
    uint64_t lines_before;
} hf_span;

typedef struct {
    size_t size; /* sizeof(hf_index_query) */
    const hf_bytes *patterns;
    size_t count;
    uint32_t marks;                     /* a source with any of these is listed whole */
    uint64_t lines_before, lines_after; /* of context, that a span must include */
} hf_index_query;

/* Calls back, in order, for spans that hold every occurrence of every pattern, with or without
 * HF_IGNORE_CASE. They may be all of the text: a pattern needs three bytes, and no '\n', to help.
 */
HF_API hf_status hf_index_candidates(const hf_index *index, const hf_index_query *query,
                                     int (*callback)(const hf_span *span, void *context),
                                     void *context);

/* ---- Asking a corpus index. A trigram index gives HF_ERROR_UNSUPPORTED. ---- */

typedef struct {
    uint64_t source, offset;
} hf_place;

/* These take every occurrence, also those that overlap, of a pattern that is not empty. None spans
 * two sources. Places come in order. */
HF_API hf_status hf_index_count(const hf_index *index, const void *pattern, size_t m,
                                uint64_t *out);
HF_API hf_status hf_index_locate(const hf_index *index, const void *pattern, size_t m,
                                 int (*callback)(const hf_place *place, void *context),
                                 void *context);

/* Sets a count for each pattern. The look-ups overlap and share their work, so this is several
 * times as fast as counting them one by one. Larger batches gain more. */
HF_API hf_status hf_index_count_each(const hf_index *index, const hf_bytes *patterns, size_t count,
                                     uint64_t *counts);

/* The longest prefix of the query that occurs, and its first place; or HF_NOT_FOUND. */
HF_API hf_status hf_index_longest(const hf_index *index, const void *query, size_t m,
                                  size_t *length, hf_place *place);

/* query[start, end) occurs, and would not if it were made longer at either end. */
typedef struct {
    size_t start, end;
    hf_place place; /* its first */
} hf_passage;

/* Calls back, in the query's order, for each such passage of at least `least_length` bytes. */
HF_API hf_status hf_index_passages(const hf_index *index, const void *query, size_t m,
                                   size_t least_length,
                                   int (*callback)(const hf_passage *passage, void *context),
                                   void *context);

#define HF_MOST_LISTED_PLACES 32u

/* A passage that would occur less often if it were made longer at either end. */
typedef struct {
    uint64_t length, count;
    const hf_place *places; /* in order: all, or of more than HF_MOST_LISTED_PLACES the first two */
    size_t listed;
} hf_repeat;

/* Calls back for each such passage of at least `least_length` bytes that occurs twice or more: the
 * longest first, and then by first place. It needs up to 9 bytes of memory for each byte of text,
 * or 17 past 2 GiB. It needs 100 more for each repeat, and 80 for each place of the commonest
 * string of the least length. A `memory` of 0 is no limit. */
HF_API hf_status hf_index_repeats(const hf_index *index, uint64_t least_length, uint64_t memory,
                                  int (*callback)(const hf_repeat *repeat, void *context),
                                  void *context);

/* Copies n bytes of a source. */
HF_API hf_status hf_index_read(const hf_index *index, hf_place place, size_t n, void *out);

/* Points to n bytes of a source in a suffix index. An FM-index gives HF_ERROR_UNSUPPORTED. If
 * updates have put the bytes in several places, the source is copied once, into memory. */
HF_API hf_status hf_index_text(const hf_index *index, hf_place place, size_t n, const void **out);

#ifdef __cplusplus
}
#endif

#endif
