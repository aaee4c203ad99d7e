/* The command line, read and made consistent. */
#ifndef CLI_SEARCH_OPTIONS_H
#define CLI_SEARCH_OPTIONS_H

#include "files/walk.h"
#include "print/colors.h"

#define NO_LIMIT UINT64_MAX

typedef enum {
    REPORT_LINES,
    REPORT_LINE_COUNT,
    REPORT_MATCH_COUNT,
    REPORT_FILES_WITH,
    REPORT_FILES_WITHOUT,
    REPORT_NOTHING,
    REPORT_TALLY,
    REPORT_UNMATCHED,
} report_kind;

/* In all but lines, each occurrence is selected, counted and printed as a line would be. */
typedef enum { SUBJECT_LINES, SUBJECT_BYTES, SUBJECT_SEQUENCES } search_subject;

typedef enum { BINARY_NOTICE, BINARY_AS_TEXT, BINARY_SKIP } binary_policy;
typedef enum { STYLE_GREP, STYLE_VIMGREP, STYLE_JSON } output_style;
typedef enum { NAMES_AUTO, NAMES_ALWAYS, NAMES_NEVER } name_policy;

typedef struct {
    const char *text;
    enum { GIVEN_TEXT, GIVEN_LIST, GIVEN_HEX, GIVEN_HEX_FILE, GIVEN_BYTES_FILE } kind;
} pattern_source;

typedef struct {
    pattern_source *patterns;
    size_t pattern_count;
    const char *set_path, *save_path;
    hf_rule rule;
    bool rule_given; /* or else a saved set's own holds */

    uint32_t flags;  /* of the matcher */
    bool case_given; /* likewise */
    hf_engine engine;
    uint64_t memory_limit;
    bool skip_blank, normalize;

    search_subject subject;
    bool has_signatures, wide, dumps, circular;
    uint32_t motif_rules;

    walk_rules walk;
    const char *index_path;
    bool trusts_index, has_range;
    uint64_t range_start, range_end;
    bool raw, decompress;
    const char *encoding;
    const char *label;
    binary_policy binary;
    uint8_t terminator;

    bool invert;
    uint64_t max_count;

    report_kind report;
    output_style style;
    size_t window; /* around each match of -o, or in a dump */
    bool only_matching, line_numbers, columns, byte_offsets, initial_tab, nul_after_name;
    name_policy names;
    bool has_context; /* even of 0 lines, which still separates groups */
    uint64_t before, after;
    const char *group_separator; /* or null */
    bool color;
    palette colors;
    bool line_buffered, no_messages, stats;

    unsigned threads; /* 0 for one a core */
    size_t block_size;
} options;

static inline bool counts(const options *opts) {
    return opts->report == REPORT_LINE_COUNT || opts->report == REPORT_MATCH_COUNT;
}

static inline bool tallies(const options *opts) {
    return opts->report == REPORT_TALLY || opts->report == REPORT_UNMATCHED;
}

/* Whether files are neither decoded nor, without --decompress, decompressed. */
static inline bool reads_as_is(const options *opts) {
    return opts->raw || opts->subject == SUBJECT_BYTES;
}

/* Whether patterns may differ from their labels. */
static inline bool has_named_patterns(const options *opts) {
    return opts->subject == SUBJECT_SEQUENCES ||
           (opts->subject == SUBJECT_BYTES &&
            (opts->has_signatures || opts->wide || opts->normalize));
}

/* Whether printing a line takes knowing where its matches are. */
static inline bool shows_matches(const options *opts) {
    return opts->only_matching || opts->color || opts->columns || opts->style != STYLE_GREP;
}

/* Exits on an error, and after --help or --version. */
void read_options(options *opts, char **argv);
void free_options(options *opts);

#endif
