#include "scan/search_runs.h"

#include "base/unicode.h"
#include "scan/hints.h"
#include "scan/normal_search.h"

typedef struct {
    const hf_select_rules *rules;
    const hf_block *block;
    hf_findings *findings;
    bool keeps_matches, has_stopped;
    uint64_t matches_left;
    size_t start, end; /* of the open run, with its last terminator; it is empty if there is none */
    size_t matched_to; /* for hf_keeps_match */
    size_t numbered_to; /* the findings have counted the terminators up to here */
} run_search;

/* No block of runs starts in mid-line, so the offsets of matches count from its `from`. */
static hf_status scan(run_search *search, size_t from, size_t to, hf_callback callback) {
    const hf_query *query = search->rules->query;
    hf_status status =
        hf_block_scan(search->block, query, query->matcher, from, to, callback, search);
    if (status < 0)
        search->findings->status = status;
    search->has_stopped |= status < 0;
    return status;
}

static bool record(run_search *search, hf_finding finding) {
    search->has_stopped = search->has_stopped || !hf_findings_add(search->findings, finding);
    return !search->has_stopped;
}

static int record_match(const hf_match *match, void *context) {
    run_search *search = context;
    size_t start = search->block->from + (size_t)match->start;
    size_t end = search->block->from + (size_t)match->end;
    if (end > search->end) /* it comes after the last that may count */
        return 1;
    return hf_keeps_match(search->rules, start, end, &search->matched_to) &&
           !record(search, (hf_finding){start, end, match->pattern, HF_FOUND_MATCH});
}

static void count_terminators(run_search *search, size_t to) {
    if (!search->rules->counts_lines)
        return;
    search->findings->terminators +=
        hf_memcount(search->block->text + search->numbered_to, to - search->numbered_to,
                    search->rules->terminator);
    search->numbered_to = to;
}

/* A run must be listed before its matches, but its end is known only after them. So those are found
 * a second time. */
static void close_run(run_search *search) {
    if (search->start == search->end)
        return;
    count_terminators(search, search->start);
    search->findings->holds |= HF_HOLDS_MATCH;
    if (record(search, (hf_finding){search->start, search->end - 1,
                                    (uint32_t)search->findings->terminators, HF_FOUND_LINE}) &&
        search->keeps_matches)
        scan(search, search->start, search->end, record_match);
    search->start = search->end;
}

static int take_match(const hf_match *match, void *context) {
    run_search *search = context;
    const hf_block *block = search->block;
    uint8_t terminator = search->rules->terminator;
    size_t start = block->from + (size_t)match->start;
    size_t last = hf_max(start + 1, block->from + (size_t)match->end) - 1;
    size_t line_start = hf_after_last(block->text, search->end, start, terminator, search->end);
    if (line_start > search->end) {
        close_run(search);
        search->start = line_start;
    }
    if (last >= search->end)
        search->end = hf_after_first(block->text, last, block->to, terminator, block->to);
    return search->has_stopped || search->rules->invert || --search->matches_left == 0;
}

/* As in ripgrep, an inverted search goes on after the lines of a match, not after the match. */
void hf_find_runs(const hf_select_rules *rules, const hf_block *block, hf_findings *findings) {
    bool delivers = hf_goal_delivers(rules->goal) && !block->is_binary;
    run_search search = {rules,
                         block,
                         findings,
                         .keeps_matches = rules->goal == HF_GOAL_MATCH_COUNT ||
                                          (delivers && !rules->invert && rules->wants_matches),
                         .matches_left = rules->goal == HF_GOAL_ANY ? 1 : rules->max_matches,
                         .start = block->from,
                         .end = block->from,
                         .numbered_to = block->from};
    while (search.matches_left > 0 && !search.has_stopped && search.end < block->to &&
           scan(&search, search.end, block->to, take_match) == HF_STOPPED)
        continue;
    close_run(&search);
    count_terminators(&search, block->to);
}

static int take_first(const hf_match *match, void *first) {
    *(hf_match *)first = *match;
    return 1;
}

/* Which matches are chosen depends on earlier text, so this tries every start that could reach the
 * place. A line that nothing can touch lies between runs. */
size_t hf_place_between_matches(const hf_query *query, hf_bytes text, bool keeps_runs) {
    enum { MOST_SEARCHES = 256 };
    uint8_t terminator = hf_query_terminator(query);
    size_t reach = hf_normal_reach(query) + HF_LONGEST_CHARACTER + 1;
    /* Long patterns get fewer, so that those cost no more than searching the text does. */
    size_t searches = hf_min(MOST_SEARCHES, text.size / reach);
    size_t end = hf_after_last(text.data, 0, hf_excess(text.size, reach), terminator, 0);
    for (size_t start; end > 0 && searches > 0; end = start) {
        start = hf_after_last(text.data, 0, end - 1, terminator, 0);
        size_t clear_from = keeps_runs ? start : end, from = clear_from - reach;
        if (clear_from < reach) /* a match could start before the text */
            return 0;
        hf_match match = {0};
        for (hf_status status = HF_STOPPED;
             status == HF_STOPPED && searches > 0 && from <= clear_from && match.end <= clear_from;
             from = (size_t)match.start + 1, searches--)
            if ((status = hf_query_scan(query, query->matcher, text.data, text.size, from, end,
                                        take_first, &match)) == HF_OK)
                return end;
    }
    return 0;
}
