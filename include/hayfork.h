/* hayfork: exact string search.
 *
 * Every function here keeps five promises:
 *
 * 1. Results and their order never depend on the engine, the instruction set, or how a stream is
 *    cut.
 * 2. With HF_ENGINE_AUTO, a call takes time linear in text + patterns + matches on any input.
 * 3. No byte outside the caller's buffers is read. Any byte may be in a pattern.
 * 4. A matcher is immutable, owns its patterns, and can be shared by threads.
 * 5. Nothing prints, exits or aborts. A failed allocation is a status.
 *
 * A pointer to bytes may be null when its size is 0.
 */
#ifndef HAYFORK_H
#define HAYFORK_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define HF_VERSION "0.1.0"
#define HF_VERSION_MAJOR 0
#define HF_VERSION_MINOR 1
#define HF_VERSION_PATCH 0

/* For tests such as `#if HF_VERSION_NUMBER >= 10203`, which means version 1.2.3 or later. */
#define HF_VERSION_NUMBER (HF_VERSION_MAJOR * 10000 + HF_VERSION_MINOR * 100 + HF_VERSION_PATCH)

/* Marks each public function. Define it yourself to change that: compiling the library with
 * -DHF_API= keeps its functions out of what your own shared library exports. */
#ifndef HF_API
#if defined(__GNUC__) && !defined(_WIN32)
#define HF_API __attribute__((visibility("default")))
#else
#define HF_API
#endif
#endif

/* ---- One call, no set-up. These never allocate. ---- */

/* The first occurrence of the pattern, or null. An empty pattern is found at the start. */
HF_API void *hf_memmem(const void *text, size_t n, const void *pattern, size_t m);

/* The last occurrence of the pattern, or null. An empty pattern is found at the end. */
HF_API void *hf_memrmem(const void *text, size_t n, const void *pattern, size_t m);

/* How often a byte occurs. Counting '\n' up to a match gives its line number. */
HF_API size_t hf_memcount(const void *text, size_t n, unsigned char byte);

/* ---- Statuses: negative ones are errors. Later releases may add errors. ---- */

typedef enum {
    HF_OK = 0,
    HF_NOT_FOUND = 1,           /* hf_find found nothing */
    HF_STOPPED = 2,             /* the callback asked to stop */
    HF_ERROR_ARGUMENT = -1,     /* a null pointer, or a value out of range */
    HF_ERROR_NO_MEMORY = -2,    /* an allocation failed */
    HF_ERROR_MEMORY_LIMIT = -3, /* hf_options.memory_limit is too low */
    HF_ERROR_UNSUPPORTED = -4,  /* the chosen engine or this release cannot serve the request */
    HF_ERROR_FINISHED = -5,     /* the stream has ended, and needs hf_stream_reset */
    HF_ERROR_TOO_LARGE = -6,    /* past a limit that this header states */
    HF_ERROR_FORMAT = -7,       /* the data is of another kind */
    HF_ERROR_VERSION = -8,      /* the data was written by a later release */
    HF_ERROR_TRUNCATED = -9,    /* the data is cut short */
    HF_ERROR_DAMAGED = -10,     /* the data has a wrong checksum or structure */
    HF_ERROR_SYNTAX = -11,      /* a signature or a motif is malformed */
    HF_ERROR_IO = -12           /* a file could not be read or written */
} hf_status;

/* A static description of the status. */
HF_API const char *hf_strerror(hf_status status);

/* ---- Compiling ---- */

typedef struct hf_matcher hf_matcher;

typedef struct {
    const void *data;
    size_t size;
} hf_bytes;

/* Which occurrences are matches. Under every rule they come in order of start. */
typedef enum {
    HF_RULE_LONGEST, /* no overlaps: the leftmost, and there the longest, as in grep */
    HF_RULE_FIRST,   /* no overlaps: the leftmost, and there the first listed */
    HF_RULE_ALL      /* every occurrence; at one start, the shortest first */
} hf_rule;

/* Engines differ in speed only. Naming one is for tests and comparisons. */
typedef enum {
    HF_ENGINE_AUTO,
    HF_ENGINE_PROBE,   /* one pattern: a vector test of its rarest bytes */
    HF_ENGINE_SKIP,    /* one pattern of 16 bytes or more: reads samples of the text */
    HF_ENGINE_TWO_WAY, /* one pattern: the linear fallback, alone */
    HF_ENGINE_SHUFFLE, /* up to 128 patterns: vector look-ups; without AVX2 or NEON, as hashed */
    HF_ENGINE_HASHED,  /* any set: filters that hash a few bytes at a time */
    /* Any set: the textbook automaton. It gives way to HF_ENGINE_BACKWARD if a pattern begins or
     * ends with over 64 others, so as to stay linear, or if the memory limit is tight. */
    HF_ENGINE_AHO_CORASICK,
    HF_ENGINE_LINE_HASH, /* with HF_WHOLE_LINES, patterns of one line: a hash look-up a line */

    /* The textbook algorithms, for one pattern. Not all are linear. */
    HF_ENGINE_NAIVE,
    HF_ENGINE_SHIFT_AND, /* this and the next two never back up: a plain stream keeps no text */
    HF_ENGINE_DFA,       /* 1 KiB a pattern byte; without a memory limit, up to 256 MiB */
    HF_ENGINE_KMP,
    HF_ENGINE_BM_BADCHAR,
    HF_ENGINE_BM,
    HF_ENGINE_RK, /* any set too */

    HF_ENGINE_BACKWARD /* any set: the linear fallback, alone; an automaton that reads backwards */
} hf_engine;

/* Bits of hf_options.flags. The whole-word and whole-line tests are part of choosing a match: a
 * long pattern that fails them does not hide a short one that passes. */

/* Lines end with NUL, not '\n'. */
#define HF_NUL_LINES 0x1u
/* Unicode simple case folding of UTF-8. A match is then made of whole characters, and a byte that
 * is not UTF-8 matches only itself. Offsets are those of the original text. */
#define HF_IGNORE_CASE 0x2u
/* No letter, digit, underscore, combining mark or joiner of Unicode may touch a match, which is of
 * whole characters. A byte that is not UTF-8 is no letter. */
#define HF_WHOLE_WORDS 0x4u
/* A match starts where a line does, and ends where one does. Overrides HF_WHOLE_WORDS. */
#define HF_WHOLE_LINES 0x8u
/* HF_IGNORE_CASE and HF_WHOLE_WORDS know ASCII only, and take other bytes one by one. */
#define HF_ASCII 0x10u
/* HF_WHOLE_LINES may leave out a UTF-8 byte-order mark at a line's start, and a '\r' at its end. */
#define HF_WINDOWS_LINES 0x20u
/* HF_WHOLE_WORDS for host names, addresses and versions. In addition, no '-' or '.' may join a
 * match to a further letter or digit. But a dot may come before a pattern that is not only digits
 * and dots, so "evil.test" is found in "www.evil.test", and "0.1" is not in "10.0.1". */
#define HF_WHOLE_TOKENS 0x40u

/* Start from HF_OPTIONS_INIT, then set fields. Later releases add fields at the end only, and
 * zero is the default of each. */
typedef struct {
    size_t size; /* sizeof(hf_options) */
    hf_rule rule;
    uint32_t flags;
    hf_engine engine;
    uint32_t reserved;     /* 0 */
    uint64_t memory_limit; /* the most bytes that the matcher may hold at once; 0 for no limit */

    /* For HF_ENGINE_RK; each is random if 0. In a radix up to 10, '0' to '9' count as digits. */
    uint32_t radix, modulus;
    uint64_t seed;
} hf_options;

#define HF_OPTIONS_INIT                                                                            \
    { sizeof(hf_options), HF_RULE_LONGEST, 0, HF_ENGINE_AUTO, 0, 0, 0, 0, 0 }

/* The most patterns, and the most bytes in two or more patterns together. */
#define HF_MAX_PATTERNS 1000000000u
#define HF_MAX_SET_BYTES 4000000000u

/* Builds a matcher from a copy of the patterns. Null options mean the defaults. On failure *out
 * is null.
 *
 * An empty pattern occurs at every offset from 0 to n, but not inside a character if Unicode case
 * is ignored. Without overlaps, the search goes on one byte after an empty match. Patterns that are
 * equal, after any case folding, are one: a match names the first of them. With no patterns,
 * nothing matches.
 *
 * A set's linear fallback is built by the first search that needs it, which can then fail with
 * HF_ERROR_NO_MEMORY or HF_ERROR_MEMORY_LIMIT. A search in which most starts match builds it too,
 * for speed, but does without it if it does not fit. */
HF_API hf_status hf_compile(const hf_bytes *patterns, size_t count, const hf_options *options,
                            hf_matcher **out);

/* Builds the fallback now, if the matcher can have one. After HF_OK, no search fails for the memory
 * limit. */
HF_API hf_status hf_build_fallback(const hf_matcher *matcher);

/* Accepts null. Free the matcher's streams, replacers and iterators first. */
HF_API void hf_free(hf_matcher *matcher);

/* ---- Searching a buffer ---- */

/* Bytes [start, end) of the text hold the pattern with this index in the compiled list. */
typedef struct {
    uint64_t start, end;
    uint32_t pattern;
} hf_match;

/* Returns 0 to go on. Anything else ends the search with HF_STOPPED. */
typedef int (*hf_callback)(const hf_match *match, void *context);

/* The first match that starts at `from` or later, or HF_NOT_FOUND. To visit all matches use
 * hf_scan or an iterator, which keep what they learn about the text and stay linear.
 *
 * Here and in hf_scan_range, a position past n is no error, and the tests for whole words and lines
 * see the text before `from`. */
HF_API hf_status hf_find(const hf_matcher *matcher, const void *text, size_t n, size_t from,
                         hf_match *out);

/* The number of matches. */
HF_API hf_status hf_count(const hf_matcher *matcher, const void *text, size_t n, uint64_t *out);

/* Calls back for each match. */
HF_API hf_status hf_scan(const hf_matcher *matcher, const void *text, size_t n,
                         hf_callback callback, void *context);

/* Calls back for each match that starts in [from, to). A match may end past `to`, so threads can
 * take a range each. SIZE_MAX as `to` includes an empty match at n. */
HF_API hf_status hf_scan_range(const hf_matcher *matcher, const void *text, size_t n, size_t from,
                               size_t to, hf_callback callback, void *context);

/* ---- Pulling matches one at a time ---- */

/* Gives the matches of hf_scan in a loop of the caller's own, and like it takes linear time over
 * the whole text:
 *
 *     hf_match match;
 *     while ((status = hf_iterator_next(iterator, &match)) == HF_OK)
 *         use(&match);
 *
 * It searches ahead of the caller a little at first, and further as the loop goes on. Its memory
 * depends on the patterns alone. It belongs to one thread at a time. */
typedef struct hf_iterator hf_iterator;

/* The text is not copied, and must stay as it is while the iterator is used. */
HF_API hf_status hf_iterator_new(const hf_matcher *matcher, const void *text, size_t n,
                                 hf_iterator **out);

/* The next match, or HF_NOT_FOUND after the last. After that, or an error, every further call
 * gives the same status. */
HF_API hf_status hf_iterator_next(hf_iterator *iterator, hf_match *out);

/* Starts again on another text. This costs less than a new iterator. */
HF_API hf_status hf_iterator_reset(hf_iterator *iterator, const void *text, size_t n);

/* Accepts null. */
HF_API void hf_iterator_free(hf_iterator *iterator);

/* ---- Searching by line: faster, since one occurrence settles a line ---- */

/* Bytes [start, end) are a line without its terminator. Returns as hf_callback does. */
typedef int (*hf_line_callback)(size_t start, size_t end, void *context);

/* Calls back for each line in which an occurrence starts. The last line needs no terminator. */
HF_API hf_status hf_scan_lines(const hf_matcher *matcher, const void *text, size_t n,
                               hf_line_callback callback, void *context);

/* The number of such lines. */
HF_API hf_status hf_count_lines(const hf_matcher *matcher, const void *text, size_t n,
                                uint64_t *out);

/* ---- Searching many short texts in one call ---- */

/* Texts that lie end to end in one buffer, as a column of strings does in Apache Arrow. The rows
 * "fig", "" and "plum" are:
 *
 *     int32_t offsets[] = {0, 3, 3, 7};
 *     hf_rows rows = {"figplum", 7, offsets, sizeof offsets[0], 3};
 *
 * Row i is the bytes from offsets[i] up to offsets[i + 1]. The first offset need not be 0. */
typedef struct {
    const void *text;
    size_t text_size;
    const void *offsets; /* count + 1 integers, signed or not; may be null if count is 0 */
    size_t offset_size;  /* of one integer: 4 or 8 */
    size_t count;        /* of rows */
} hf_rows;

/* The match's offsets count from the start of its row. Returns as hf_callback does. */
typedef int (*hf_row_callback)(size_t row, const hf_match *match, void *context);

/* What to give for each row. Set any of `matched`, `counts` and `callback`, and leave the rest of
 * those null. An array needs an entry for each row, and need not be cleared. */
typedef struct {
    uint8_t *matched;         /* gets a byte for each row, 1 or 0; alone, this is the fastest */
    uint64_t *counts;         /* gets each row's number of matches */
    hf_row_callback callback; /* is called for each match, row by row */
    void *context;
} hf_row_results;

/* Gives for each row what hf_scan would give for that row alone: no match crosses from one row into
 * the next, and words and lines end where a row does. Offsets that fall, or that lie outside the
 * text, are HF_ERROR_ARGUMENT; the callback may by then have had matches of earlier rows. After any
 * status but HF_OK, the arrays of results are incomplete. */
HF_API hf_status hf_scan_rows(const hf_matcher *matcher, const hf_rows *rows,
                              const hf_row_results *results);

/* ---- Searching a stream ---- */

/* A search of text that arrives in pieces. It belongs to one thread at a time. Its memory depends
 * on the longest pattern alone, and its offsets count from the first byte fed. */
typedef struct hf_stream hf_stream;

HF_API hf_status hf_stream_new(const hf_matcher *matcher, hf_stream **out);

/* Searches the next piece, which the caller may reuse on return. One pattern without flags is, by
 * default, reported by the call that completes it; any other match at the latest when twice
 * hf_reach bytes from its start have been fed. After any status but HF_OK the stream has ended. */
HF_API hf_status hf_stream_feed(hf_stream *stream, const void *data, size_t n, hf_callback callback,
                                void *context);

/* Ends the text, and reports the matches that were waiting for what follows. */
HF_API hf_status hf_stream_finish(hf_stream *stream, hf_callback callback, void *context);

/* Readies the stream for a new text. */
HF_API void hf_stream_reset(hf_stream *stream);

/* Accepts null. */
HF_API void hf_stream_free(hf_stream *stream);

/* ---- Replacing ---- */

/* Takes the next n bytes. Returns 0 to go on. Anything else ends the call with HF_STOPPED. */
typedef int (*hf_writer)(const void *data, size_t n, void *context);

/* Writes the text with each match replaced. Give one replacement for all, or one for each pattern.
 * What was put in is not searched again, so two patterns can change places. Where matches may
 * overlap, one that starts inside a replaced one is passed over. */
HF_API hf_status hf_replace(const hf_matcher *matcher, const void *text, size_t n,
                            const hf_bytes *replacements, size_t count, hf_writer write,
                            void *context);

/* The same for text that arrives in pieces. It is used as an hf_stream is, and holds back at most
 * twice hf_reach bytes. */
typedef struct hf_replacer hf_replacer;

/* The replacements are not copied, and must outlive it. */
HF_API hf_status hf_replacer_new(const hf_matcher *matcher, const hf_bytes *replacements,
                                 size_t count, hf_replacer **out);
HF_API hf_status hf_replacer_feed(hf_replacer *replacer, const void *data, size_t n,
                                  hf_writer write, void *context);
HF_API hf_status hf_replacer_finish(hf_replacer *replacer, hf_writer write, void *context);
HF_API void hf_replacer_reset(hf_replacer *replacer);

/* Accepts null. */
HF_API void hf_replacer_free(hf_replacer *replacer);

/* ---- Saving and loading ---- */

/* Writes the patterns, rule, flags and tables, in a form that every later release loads on any
 * processor. */
HF_API hf_status hf_save(const hf_matcher *matcher, hf_writer write, void *context);

/* The same, with a value for each pattern, such as its description or its replacement. The values
 * have the same limit of size as the patterns. */
HF_API hf_status hf_save_with_values(const hf_matcher *matcher, const hf_bytes *values,
                                     hf_writer write, void *context);

/* The value that a pattern was saved with, which hf_save keeps. Its data is null if the matcher was
 * not loaded with values, or there is no such index. */
HF_API hf_bytes hf_saved_value(const hf_matcher *matcher, size_t index);

/* Checks and copies what hf_save wrote. Null options mean the saved rule and flags. Others are
 * used in their place, which rebuilds the tables if the flags differ. */
HF_API hf_status hf_load(const void *data, size_t n, const hf_options *options, hf_matcher **out);

/* The same without the copy, if the data is aligned to 8 bytes. The data must then stay as it is
 * until the matcher is freed. */
HF_API hf_status hf_load_in_place(const void *data, size_t n, const hf_options *options,
                                  hf_matcher **out);

/* Sets the rule and flags of initialised options to the saved ones. Reads the header only. */
HF_API hf_status hf_saved_options(const void *data, size_t n, hf_options *options);

/* ---- Borders: proper prefixes that are also suffixes. All in linear time. ---- */

/* Sets out[i] to the length of the longest border of the first i + 1 bytes. */
HF_API void hf_prefix_function(const void *string, size_t n, size_t *out);

/* Lists the lengths of the non-empty borders, shortest first, and returns how many. `out` needs
 * room for n. */
HF_API size_t hf_borders(const void *string, size_t n, size_t *out);

/* The shortest period: n less the longest border. */
HF_API hf_status hf_period(const void *string, size_t n, size_t *out);

/* ---- Asking ---- */

HF_API size_t hf_pattern_count(const hf_matcher *matcher);

/* The matcher's copy of a pattern. Its data is null if there is no such index. */
HF_API hf_bytes hf_pattern(const hf_matcher *matcher, size_t index);

/* The index that matches of this pattern carry: that of the first pattern equal to it. */
HF_API size_t hf_first_equal(const hf_matcher *matcher, size_t index);

/* The bytes that the matcher has allocated. */
HF_API uint64_t hf_memory_used(const hf_matcher *matcher);

/* The most text bytes that a match's start can be from the last byte that decides it. Pieces of
 * a text that are searched apart must overlap by this much, and the flags look at up to 4 bytes
 * before a match, or 5 with HF_WHOLE_TOKENS. */
HF_API size_t hf_reach(const hf_matcher *matcher);

/* Sets initialised options to those that the matcher was compiled or loaded with. */
HF_API hf_status hf_matcher_options(const hf_matcher *matcher, hf_options *options);

/* 1 if the patterns are plain strings, and 0 if they are signatures or motifs. */
HF_API int hf_is_literal(const hf_matcher *matcher);

/* The engine that the matcher leads with; never HF_ENGINE_AUTO. */
HF_API hf_engine hf_matcher_engine(const hf_matcher *matcher);

/* A static name such as "two-way", or null for a value that is no engine. */
HF_API const char *hf_engine_name(hf_engine engine);

/* The instruction set in use: "scalar", "sse2", "avx2", "avx512" or "neon". It is the best that
 * the processor has, capped by the environment variable HAYFORK_ISA, which is read once. */
HF_API const char *hf_isa(void);

/* The HF_VERSION and HF_VERSION_NUMBER of the library that is linked. */
HF_API const char *hf_version(void);
HF_API unsigned hf_version_number(void);

#ifdef __cplusplus
}
#endif

#endif
