/* The vector loops, or kernels, that engines call. src/kernels compiles each of them once for each
 * instruction set, and fills in a table like this one for each.
 *
 * Most kernels are filters, which propose starts for portable code to confirm. The others count,
 * convert text, or do a whole search of a short text, where calls would cost more than the work. */
#ifndef HF_ENGINES_KERNEL_TABLE_H
#define HF_ENGINES_KERNEL_TABLE_H

#include "base/bytes.h"
#include "hayfork.h"

typedef struct hf_searcher hf_searcher;
typedef struct hf_search hf_search;

struct hf_capitals;
struct hf_case_filter;
struct hf_chain_filter;
struct hf_hashed_filter;
struct hf_marks;
struct hf_masked_probes;
struct hf_probes;
struct hf_shuffle_filter;
struct hf_skip_table;

typedef enum { HF_WANTS_ALL, HF_WANTS_FIRST } hf_goal;

/* Does the work of hf_find, hf_count or hf_scan, and returns what they do. `out` is the callback's
 * context. Without a callback it is a uint64_t, which holds 0 and gets the count. */
typedef hf_status hf_text_search(const hf_searcher *searcher, const uint8_t *text, size_t n,
                                 void *out, hf_callback callback, hf_goal goal);

/* Bit i says that a match may start at `at + i`. */
typedef struct {
    size_t at;
    uint64_t starts;
} hf_group;

/* Those of a group's `starts` that are at `position` or later. */
static inline uint64_t hf_starts_from(const hf_group *group, uint64_t starts, size_t position) {
    return starts & ~hf_low_bits(hf_excess(position, group->at));
}

enum { HF_MAX_GROUPS = 128, HF_SPARE_GROUPS = 72 };

/* One run of a filter over the starts [from, to). The whole pattern fits at each of them. */
typedef struct {
    const uint8_t *text;
    size_t from; /* moved past what was examined */
    size_t to;
    size_t wanted; /* return once there are this many groups, HF_MAX_GROUPS at most */
    bool dense;    /* candidates are too frequent for a branch to be predicted */
    size_t probed; /* out, when skipping: groups of starts that the samples left in doubt */
    /* Out, if the probes are caseless: whether a byte above 127 was seen. Probing sees the byte
     * that lies `seen_offset` after each start. skip_kernel.h says what skipping sees. */
    bool beyond_ascii;
    size_t seen_offset;
    size_t count;                                     /* out */
    hf_group groups[HF_MAX_GROUPS + HF_SPARE_GROUPS]; /* out, in order; the last step may overrun */
} hf_filter_run;

typedef struct {
    const char *name;
    unsigned vector_bytes;
    unsigned shuffle_bits; /* of a byte, that `shuffle` looks up at once */

    /* Whole searches for patterns of at least two bytes, no longer than the text. */
    const uint8_t *(*find_first)(const uint8_t *text, size_t n, const uint8_t *pattern, size_t m);
    const uint8_t *(*find_last)(const uint8_t *text, size_t n, const uint8_t *pattern, size_t m);

    size_t (*count_byte)(const uint8_t *text, size_t n, uint8_t byte);

    /* Whether none of count + 1 unsigned integers is smaller than the one before it. */
    bool (*offsets_rise)(const void *offsets, size_t offset_size, size_t count);

    /* Copies n bytes with A to Z made a to z. Returns whether any is beyond ASCII. */
    bool (*lower_ascii)(const uint8_t *in, size_t n, uint8_t *out);
    /* The first group of places in [at, to - 1) that may begin a capital, or an empty group. */
    hf_group (*find_capitals)(const struct hf_capitals *capitals, const uint8_t *text, size_t at,
                              size_t to);
    /* The first place from `at` on where the pattern might occur in some case. Places near `to`
     * that do not fill a vector are not tested: it returns the first of those if it gets there. */
    size_t (*find_flagged)(const struct hf_case_filter *filter, const uint8_t *text, size_t at,
                           size_t to);

    /* The first start from `at` on that passes the probes. It too leaves the last few untested. */
    size_t (*find_masked)(const struct hf_masked_probes *probes, const uint8_t *text, size_t at,
                          size_t to);
    /* Copies n residues in lower case, and if asked with each base as its bit. */
    void (*encode_residues)(const uint8_t *in, size_t n, bool as_bases, uint8_t *out);

    /* For one pattern and a short text, each in an exact and a caseless form. `search_short` does
     * what an engine's `run` does, for the starts before `to`, at all of which the pattern fits. */
    hf_text_search *search_short_text[2];
    void (*search_short[2])(hf_search *search, size_t to);

    void (*probe)(const struct hf_probes *probes, hf_filter_run *run);
    /* The number of starts in [from, to) that pass. */
    size_t (*count_probed)(const struct hf_probes *probes, const uint8_t *text, size_t from,
                           size_t to);
    /* Leaves a last stride and group of starts to `probe`. */
    void (*skip)(const struct hf_skip_table *table, const struct hf_probes *probes,
                 hf_filter_run *run);

    /* The filters of sets. multi/marks.h says how they answer, and how far they read. `shuffle` is
     * null where the instruction set has no byte shuffle. */
    void (*shuffle)(const struct hf_shuffle_filter *filter, const uint8_t *text, size_t starts,
                    struct hf_marks *marks);
    void (*chain)(const struct hf_chain_filter *filter, const uint8_t *text, size_t starts,
                  struct hf_marks *marks);
    void (*hashed)(const struct hf_hashed_filter *filter, const uint8_t *text, size_t starts,
                   uint8_t *pause, struct hf_marks *marks);
    hf_text_search *screen_by_shuffle, *screen_by_pivots, *screen_by_grams, *screen_by_chain;
    void (*copy_padded)(const uint8_t *in, size_t n, size_t padding, uint8_t *out);
} hf_kernels;

#endif
