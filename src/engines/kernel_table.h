/* The vector loops, or kernels, that engines call. src/kernels compiles each of them once for each
 * instruction set, and fills in a table like this one for each.
 *
 * Most kernels are filters, which propose starts for portable code to confirm. The others count,
 * convert text, or do a whole search for hf_memmem. None reports a match or applies a rule. */
#ifndef HF_ENGINES_KERNEL_TABLE_H
#define HF_ENGINES_KERNEL_TABLE_H

#include "base/bytes.h"

struct hf_case_filter;
struct hf_hashed_filter;
struct hf_masked_probes;
struct hf_probes;
struct hf_shuffle_filter;
struct hf_skip_table;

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
    size_t count;  /* out */
    hf_group groups[HF_MAX_GROUPS + HF_SPARE_GROUPS]; /* out, in order; the last step may overrun */
} hf_filter_run;

/* A set's filter takes at most this many starts, and its list needs a few places to spare. */
enum { HF_SET_WINDOW = 4096, HF_LIST_SPARE = 8 };

typedef struct {
    const char *name;
    unsigned vector_bytes;

    /* Whole searches for patterns of at least two bytes, no longer than the text. */
    const uint8_t *(*find_first)(const uint8_t *text, size_t n, const uint8_t *pattern, size_t m);
    const uint8_t *(*find_last)(const uint8_t *text, size_t n, const uint8_t *pattern, size_t m);

    size_t (*count_byte)(const uint8_t *text, size_t n, uint8_t byte);

    /* Copies n bytes with A to Z made a to z. Returns whether any is beyond ASCII. */
    bool (*lower_ascii)(const uint8_t *in, size_t n, uint8_t *out);
    /* The first place from `at` on where the pattern might occur in some case. Places near `to`
     * that do not fill a vector are not tested: it returns the first of those if it gets there. */
    size_t (*find_flagged)(const struct hf_case_filter *filter, const uint8_t *text, size_t at,
                           size_t to);

    /* The first start from `at` on that passes the probes. It too leaves the last few untested. */
    size_t (*find_masked)(const struct hf_masked_probes *probes, const uint8_t *text, size_t at,
                          size_t to);
    /* Copies n residues in lower case, and if asked with each base as its bit. */
    void (*encode_residues)(const uint8_t *in, size_t n, bool as_bases, uint8_t *out);

    void (*probe)(const struct hf_probes *probes, hf_filter_run *run);
    /* The number of starts in [from, to) that pass. */
    size_t (*count_probed)(const struct hf_probes *probes, const uint8_t *text, size_t from,
                           size_t to);
    /* Leaves a last stride and group of starts to `probe`. */
    void (*skip)(const struct hf_skip_table *table, const struct hf_probes *probes,
                 hf_filter_run *run);

    /* These list, in order, which of the starts from `text` on pass, and return how many. */
    size_t (*hashed)(const struct hf_hashed_filter *filter, const uint8_t *text, size_t starts,
                     uint8_t *run_pause, uint16_t *passed);
    /* For 64 starts or more. Null where the instruction set has no byte shuffle. */
    size_t (*shuffle)(const struct hf_shuffle_filter *filter, const uint8_t *text, size_t starts,
                      uint16_t *passed);
} hf_kernels;

#endif
