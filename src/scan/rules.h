/* What each layer needs to know of a search. request.c works these out from the caller's options
 * and sink, so no layer has to ask what the results are for. */
#ifndef HF_SCAN_RULES_H
#define HF_SCAN_RULES_H

#include "scan/conditions.h"
#include "scan/unseen.h"

#define HF_NO_LIMIT UINT64_MAX

enum {
    /* A NUL among so many first bytes makes a file binary. */
    HF_BINARY_SNIFF_BYTES = 32 << 10,
    HF_RIPGREP_SNIFF_BYTES = 64 << 10,
    /* A longer pattern makes the blocks longer, and the threads fewer. */
    HF_USUAL_REACH = 64 << 10,
    /* A pattern this long gets the shortest blocks that will do. */
    HF_HUGE_REACH = 2 << 20,
};

/* How text is cut into blocks. */
typedef struct {
    hf_unit unit;
    uint8_t terminator;
    size_t block_size;
    size_t reach;                 /* of the matcher */
    size_t lookbehind, lookahead; /* the overlap around a cut in mid-line */
    bool wants_whole_lines;       /* unless the file is binary */
    bool has_line_conditions;     /* so long lines are set aside, even if none is to be delivered */
    bool holds_lines; /* none is ever cut, as its matches count only if all of it passes */
    bool rewrites;    /* so decoded text is read in order, which gives it all its origins */
    bool whole_records;
    const hf_query *spanning; /* if its matches span lines; blocks then end between runs */
    bool holds_file;          /* all of it is one block */
    size_t sniffed_size;      /* a NUL among so many first bytes makes a file binary */
    bool ends_lines_at_nuls;  /* if it is */
    bool withholds_nuls;      /* no line that has one is delivered */
    bool drops_utf8_bom;
    bool keeps_origins; /* of decoded text */
    bool circular;
    hf_bus_guard *bus_guard; /* null if no file is to be mapped */
} hf_cut_rules;

typedef enum { HF_REWRITES_NOTHING, HF_REWRITES_AS_TEXT, HF_REWRITES_AS_EDITS } hf_rewriting;

/* How blocks are searched, and which of their lines are selected. */
typedef struct {
    const hf_query *query;
    hf_goal goal; /* a report is a tally here, and the goals that replace are HF_GOAL_MATCHES */
    uint8_t terminator;
    hf_binary_policy binary;
    bool invert;
    uint64_t max_count;   /* may be HF_NO_LIMIT */
    uint64_t max_matches; /* takes its place where matches span lines */
    bool selects_in_context, keeps_empty_matches, gathers_matches;
    bool has_context; /* lines are delivered in groups, even if these are both 0 */
    uint64_t before, after;
    /* Context would deliver nothing, so it is left out. Selected lines are then in one group if no
     * more than `widest_bridge` others lie between them. */
    bool has_only_gaps;
    uint64_t widest_bridge;
    size_t margin;
    bool numbers_lines;
    bool counts_lines;  /* for their numbers, or for the gaps */
    bool wants_matches; /* of the lines that are delivered */
    bool gives_hints;
    bool passes_all;
    hf_lead_costs *lead_costs;

    hf_rewriting rewriting;
    hf_bytes replacement;
    bool replaces_with_values;
    bool looks_for_nul; /* in all of the text, since a file that has one is not rewritten */

    bool whole_records, circular;
    const char *mate_name; /* null unless records come in pairs */

    bool tallies_files;   /* each by itself, for a report or since it may yet fail the conditions */
    uint32_t *next_equal; /* for a report; see file_tally.h */
    uint64_t *tally;      /* a count for each spelling; null for a report */
    hf_unseen *unseen;    /* if the tally asks only whether each occurs */
} hf_select_rules;

static inline bool hf_goal_delivers(hf_goal goal) {
    return goal == HF_GOAL_LINES || goal == HF_GOAL_MATCHES;
}

static inline bool hf_goal_counts(hf_goal goal) {
    return goal == HF_GOAL_LINE_COUNT || goal == HF_GOAL_MATCH_COUNT;
}

/* Whether a match is delivered. It keeps the end of the last in *matched_to, which starts at 0. */
static inline bool hf_keeps_match(const hf_select_rules *rules, size_t start, size_t end,
                                  size_t *matched_to) {
    if (end > start)
        *matched_to = end;
    return end > start || (rules->keeps_empty_matches && (start == 0 || start != *matched_to));
}

/* Whether a NUL in a line that is about to be delivered turns the file binary, or is noted. */
static inline bool hf_watches_for_nul(const hf_select_rules *rules) {
    return rules->binary != HF_BINARY_AS_TEXT && rules->terminator != '\0';
}

#endif
