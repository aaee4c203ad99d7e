/* The command line, read and made consistent. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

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

typedef enum { BINARY_NOTICE, BINARY_AS_TEXT, BINARY_SKIP } binary_policy;
typedef enum { STYLE_GREP, STYLE_VIMGREP, STYLE_JSON } output_style;
typedef enum { NAMES_AUTO, NAMES_ALWAYS, NAMES_NEVER } name_policy;

typedef struct {
    const char *text;
    bool is_file;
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

    walk_rules walk;
    bool raw, decompress;
    const char *encoding;
    const char *label;
    binary_policy binary;
    uint8_t terminator;

    bool invert;
    uint64_t max_count;

    report_kind report;
    output_style style;
    size_t window; /* around each match of -o */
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

static inline bool tallies(const options *opts) {
    return opts->report == REPORT_TALLY || opts->report == REPORT_UNMATCHED;
}

/* Whether printing a line takes knowing where its matches are. */
static inline bool shows_matches(const options *opts) {
    return opts->only_matching || opts->color || opts->columns || opts->style != STYLE_GREP;
}

/* Exits on an error, and after --help or --version. */
void read_options(options *opts, char **argv);
void free_options(options *opts);

#endif
