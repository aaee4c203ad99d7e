/* What is printed, and how it looks. */
#ifndef CLI_PRINT_STYLE_H
#define CLI_PRINT_STYLE_H

#include "print/colors.h"

typedef enum {
    REPORT_LINES,
    REPORT_LINE_COUNT,
    REPORT_MATCH_COUNT,
    REPORT_FILES_WITH,
    REPORT_FILES_WITHOUT,
    REPORT_NOTHING,
    REPORT_TALLY,
    REPORT_UNMATCHED,
    REPORT_EACH_FILE,
} report_kind;

typedef enum { FORMAT_GREP, FORMAT_VIMGREP, FORMAT_JSON } line_format;
typedef enum { NAMES_AUTO, NAMES_ALWAYS, NAMES_NEVER } name_policy;

typedef struct {
    report_kind report;
    line_format format;
    uint8_t terminator;
    bool is_inverted; /* the selected lines are those without a match */

    bool prints_records; /* of sequences, which may end with any line end */
    bool omits_zero_counts;
    bool only_matching;
    size_t window; /* bytes around each match, with only_matching */
    bool dumps;    /* each occurrence is followed by its bytes in hex */

    const hf_query *query; /* for labels and values */
    bool replaces;
    hf_bytes replacement; /* with null data, each pattern's value is put in */
    hf_goal rewrites; /* the goal, if the library does the replacing and makes the output; or 0 */

    name_policy names;
    bool line_numbers, columns, byte_offsets, initial_tab, nul_after_name;

    bool has_context;            /* even of 0 lines, which still separates groups */
    const char *group_separator; /* or null */
    bool color;
    palette colors;
    bool line_buffered, no_messages;
} print_style;

static inline bool reports_counts(const print_style *style) {
    return style->report == REPORT_LINE_COUNT || style->report == REPORT_MATCH_COUNT;
}

static inline bool reports_tally(const print_style *style) {
    return style->report == REPORT_TALLY || style->report == REPORT_UNMATCHED;
}

static inline bool reports_patterns(const print_style *style) {
    return reports_tally(style) || style->report == REPORT_EACH_FILE;
}

/* What is printed for a match in this text. */
static inline hf_bytes shown_match(const print_style *style, const char *text,
                                   const hf_match *match) {
    if (!style->replaces)
        return (hf_bytes){text + match->start, (size_t)(match->end - match->start)};
    return style->replacement.data ? style->replacement
                                   : hf_query_value(style->query, match->pattern);
}

static inline bool shows_name(const print_style *style, const hf_file *file) {
    return style->names == NAMES_AUTO ? !file->is_only : style->names == NAMES_ALWAYS;
}

#endif
