/* What each layer needs to know of a search. request.c works these out from the caller's options
 * and sink, so no layer has to ask what the results are for. */
#ifndef HF_SCAN_RULES_H
#define HF_SCAN_RULES_H

#include "scan/query.h"

#define HF_NO_LIMIT UINT64_MAX

enum {
    /* A NUL among so many first bytes makes a file binary. */
    HF_BINARY_SNIFF_BYTES = 32 << 10,
    /* A pattern this long gets the shortest blocks that will do, and one at a time. */
    HF_HUGE_REACH = 8 << 20,
};

/* How text is cut into blocks. */
typedef struct {
    hf_unit unit;
    uint8_t terminator;
    size_t block_size;
    size_t reach;                 /* of the matcher */
    size_t lookbehind, lookahead; /* the overlap around a cut in mid-line */
    bool keeps_lines_whole;       /* however long they are, unless the file is binary */
    bool detects_binary;
    bool keeps_origins; /* of decoded text */
    bool circular;
} hf_cut_rules;

/* How blocks are searched, and which of their lines are selected. */
typedef struct {
    const hf_query *query;
    hf_goal goal;
    uint8_t terminator;
    hf_binary_policy binary;
    bool invert;
    uint64_t max_count; /* may be HF_NO_LIMIT */
    bool has_context;   /* lines are delivered in groups, even if these are both 0 */
    uint64_t before, after;
    size_t margin;
    bool numbers_lines;
    bool wants_matches; /* of the lines that are delivered */
    bool gives_hints;
    uint64_t *tally; /* a count for each of the matcher's patterns */
} hf_select_rules;

static inline bool hf_goal_delivers(hf_goal goal) {
    return goal == HF_GOAL_LINES || goal == HF_GOAL_MATCHES;
}

static inline bool hf_goal_counts(hf_goal goal) {
    return goal == HF_GOAL_LINE_COUNT || goal == HF_GOAL_MATCH_COUNT;
}

/* Whether a NUL in a line that is about to be delivered turns the file binary. */
static inline bool hf_watches_for_nul(const hf_select_rules *rules) {
    return rules->binary != HF_BINARY_AS_TEXT && rules->terminator != '\0';
}

#endif
