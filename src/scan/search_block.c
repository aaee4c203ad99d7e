#include "scan/search_block.h"

#include "scan/hints.h"
#include "scan/normal_search.h"
#include "scan/occurrences.h"
#include "scan/search_records.h"
#include "scan/search_runs.h"

typedef struct {
    const hf_select_rules *rules;
    const hf_block *block;
    hf_findings *findings;
    bool numbers_lines, keeps_matches;
    bool has_stopped;
    uint64_t lines_wanted; /* further lines cannot affect the result */
    size_t base;           /* the index in the block of the text that the matcher was given */
    size_t scan_end;       /* of the starts that it is searching */
    size_t lines_base;     /* the same for the text that conditions are tested on */
    uint64_t count;        /* of the whole lines or their matches, if nothing more is wanted */
    size_t next_line;      /* after the terminator of the last line found */
    size_t matched_to;     /* for hf_keeps_match */
    size_t numbered_to;    /* the findings have counted the terminators up to here */
} line_search;

static bool delivers_lines(const hf_select_rules *rules, const hf_block *block) {
    return hf_goal_delivers(rules->goal) && !block->is_binary;
}

/* Each function that returns a bool here returns whether the search goes on. */

static inline bool record(line_search *search, hf_finding finding) {
    if (hf_findings_add(search->findings, finding))
        return true;
    search->has_stopped = true;
    return false;
}

static void count_terminators(line_search *search, size_t to) {
    search->findings->terminators +=
        hf_memcount(search->block->text + search->numbered_to, to - search->numbered_to,
                    search->rules->terminator);
    search->numbered_to = to;
}

HF_INLINE bool record_line(line_search *search, size_t start, size_t end) {
    hf_findings *findings = search->findings;
    /* One line more than wanted shows that the last of them has no more matches. */
    if (search->lines_wanted-- == 0) {
        search->has_stopped = true;
        return false;
    }
    if (search->numbers_lines)
        count_terminators(search, start);
    uint32_t index = (uint32_t)findings->terminators;
    if (search->numbers_lines && end < search->block->to) {
        findings->terminators++;
        search->numbered_to = end + 1;
    }
    search->next_line = end + 1;
    findings->holds |= HF_HOLDS_MATCH;
    search->has_stopped = !record(search, (hf_finding){start, end, index, HF_FOUND_LINE}) ||
                          (search->lines_wanted == 0 && !search->keeps_matches);
    return !search->has_stopped;
}

static int take_line(size_t start, size_t end, void *context) {
    line_search *search = context;
    return !record_line(search, search->base + start, search->base + end);
}

static int take_match(const hf_match *match, void *context) {
    line_search *search = context;
    const hf_block *block = search->block;
    size_t start = search->base + (size_t)match->start, end = search->base + (size_t)match->end;
    if (start >= search->next_line) {
        uint8_t terminator = search->rules->terminator;
        size_t line_start =
            hf_after_last(block->text, search->next_line, start, terminator, search->next_line);
        size_t line_end =
            hf_after_first(block->text, start, block->to, terminator, block->to + 1) - 1;
        if (!record_line(search, line_start, line_end))
            return 1;
    }
    if (!search->keeps_matches)
        return search->next_line >= search->scan_end;
    return start < block->size - block->is_unterminated &&
           hf_keeps_match(search->rules, start, end, &search->matched_to) &&
           !record(search, (hf_finding){start, end, match->pattern, HF_FOUND_MATCH});
}

static void note_status(line_search *search, hf_status status) {
    if (status < 0) {
        search->findings->status = status;
        search->has_stopped = true;
    }
}

/* Finds the matches that start in [from, to), which may be a part of a line. */
static void scan_matches(line_search *search, size_t from, size_t to) {
    if (search->has_stopped || from >= to)
        return;
    search->base = hf_block_visible_start(search->block);
    search->scan_end = to;
    const hf_query *query = search->rules->query;
    note_status(search,
                hf_block_scan(search->block, query, query->matcher, from, to, take_match, search));
}

static int take_passing_line(size_t start, size_t end, void *context) {
    line_search *search = context;
    start += search->lines_base;
    end += search->lines_base;
    if (record_line(search, start, end) && search->keeps_matches)
        scan_matches(search, start, end);
    return search->has_stopped;
}

static int count_passing_line(size_t start, size_t end, void *context) {
    (void)start, (void)end;
    ((line_search *)context)->count++;
    return 0;
}

static void scan_passing_lines(line_search *search, size_t from, size_t to,
                               hf_line_callback callback) {
    const hf_select_rules *rules = search->rules;
    search->lines_base = from;
    note_status(search,
                hf_scan_passing_lines(rules->query, rules->lead_costs, search->block->text + from,
                                      to - from, callback, search));
}

static void count_lines(line_search *search, size_t from, size_t to) {
    const hf_select_rules *rules = search->rules;
    const uint8_t *text = search->block->text + from;
    if (hf_has_line_conditions(rules->query))
        scan_passing_lines(search, from, to, count_passing_line);
    else if (rules->goal == HF_GOAL_MATCH_COUNT)
        note_status(search, hf_count(rules->query->matcher, text, to - from, &search->count));
    else if (rules->query->matches_all)
        search->count = hf_memcount(text, to - from, rules->terminator);
    else
        note_status(search, hf_count_lines(rules->query->matcher, text, to - from, &search->count));
    uint64_t count = search->count;
    search->findings->holds |= count ? HF_HOLDS_MATCH : 0;
    if (rules->invert)
        count = hf_memcount(text, to - from, rules->terminator) - count;
    search->has_stopped |= !hf_findings_add_count(search->findings, from, to, count);
}

/* Whether one number for all the whole lines is enough. */
static bool only_counts(const hf_select_rules *rules, const hf_block *block) {
    if (rules->max_count != HF_NO_LIMIT)
        return false;
    if (rules->goal == HF_GOAL_MATCH_COUNT)
        return !rules->query->has_empty_pattern && !hf_has_line_conditions(rules->query);
    return rules->goal == HF_GOAL_LINE_COUNT || (rules->invert && !delivers_lines(rules, block));
}

static void scan_whole_lines(line_search *search, size_t from, size_t to) {
    if (search->has_stopped || from >= to)
        return;
    const hf_normalizer *normalizer = search->rules->query->normalizer;
    bool is_normal =
        !normalizer || hf_is_surely_normal(normalizer, search->block->text + from, to - from);
    if (is_normal && only_counts(search->rules, search->block)) {
        count_lines(search, from, to);
    } else if (hf_has_line_conditions(search->rules->query)) {
        scan_passing_lines(search, from, to, take_passing_line);
    } else if (!is_normal || search->keeps_matches) {
        scan_matches(search, from, to);
    } else {
        search->base = from;
        note_status(search, hf_scan_lines(search->rules->query->matcher, search->block->text + from,
                                          to - from, take_line, search));
    }
}

static uint64_t lines_wanted(const hf_select_rules *rules, const hf_block *block) {
    if (rules->invert)
        return HF_NO_LIMIT;
    uint64_t wanted =
        hf_goal_counts(rules->goal) || delivers_lines(rules, block) ? rules->max_count : 1;
    if (rules->selects_in_context && __builtin_add_overflow(wanted, rules->after, &wanted))
        wanted = HF_NO_LIMIT;
    /* The first may be the rest of a line that an earlier block has counted. */
    return wanted + (block->starts_mid_line && wanted != HF_NO_LIMIT);
}

static void find_lines(const hf_select_rules *rules, const hf_block *block, hf_findings *findings) {
    bool delivers = delivers_lines(rules, block);
    line_search search = {.rules = rules,
                          .block = block,
                          .findings = findings,
                          .numbers_lines = delivers && rules->counts_lines,
                          .keeps_matches = rules->goal == HF_GOAL_MATCH_COUNT ||
                                           (delivers && !rules->invert && rules->wants_matches),
                          .lines_wanted = lines_wanted(rules, block),
                          .next_line = block->from,
                          .numbered_to = block->from};
    /* The whole lines are text[first, last). Before and after them may be parts of long ones. */
    size_t first = block->from, last = block->to;
    if (block->starts_mid_line)
        first = hf_after_first(block->text, first, last, rules->terminator, last);
    if (block->ends_mid_line)
        last = hf_after_last(block->text, first, last, rules->terminator, first);
    scan_matches(&search, findings->resume, first);
    scan_whole_lines(&search, first, last);
    scan_matches(&search, last, block->to);

    if (search.numbers_lines && !block->is_last)
        count_terminators(&search, block->to);
    /* With few lines to deliver, it is quicker to look for NULs in each of those later. */
    bool is_dense = rules->invert || findings->count > (block->to - block->from) / 1024;
    if (findings->may_have_nul && is_dense)
        findings->may_have_nul = memchr(block->text + block->from, '\0', block->size - block->from);
}

/* For the starts text[from, to), which may lie in the parts that the block has set aside. */
static hf_terms find_terms(const hf_query *query, hf_terms asked, const hf_block *block,
                           hf_findings *findings, size_t from, size_t to) {
    const hf_extent *cut = &block->cut;
    size_t start = cut->starts_mid_line ? 0 : cut->from;
    size_t end = cut->ends_mid_line ? block->size : cut->to;
    return hf_find_terms(query, asked, (hf_bytes){block->text + start, end - start}, from - start,
                         to - start, &findings->status);
}

/* For text[from, to), a part of a long line that the block has set aside. */
static hf_line_part search_part(const hf_select_rules *rules, const hf_block *block,
                                hf_findings *findings, size_t from, size_t to) {
    if (from == to)
        return (hf_line_part){.nul = SIZE_MAX};
    hf_terms asked = rules->query->judges_files ? HF_MAIN_TERM : UINT64_MAX;
    hf_terms terms = find_terms(rules->query, asked, block, findings, from, to);
    findings->holds |= terms & HF_MAIN_TERM ? HF_HOLDS_MATCH : 0;
    size_t after_nul = hf_watches_for_nul(rules) ? hf_after_first(block->text, from, to, 0, 0) : 0;
    return (hf_line_part){terms, after_nul - 1};
}

/* Looks for what is a matter of the whole file. */
static void survey(const hf_select_rules *rules, const hf_block *block, hf_findings *findings) {
    const hf_extent *cut = &block->cut;
    if (cut->from == cut->to)
        return;
    bool is_beyond_ascii = rules->query->encodings & (HF_HOLDS_UTF8 | HF_HOLDS_OTHER);
    if (rules->gives_hints && is_beyond_ascii && !block->is_binary)
        findings->holds = hf_sample_block(block);
    if (rules->looks_for_nul && memchr(block->text + cut->from, '\0', cut->to - cut->from))
        findings->holds |= HF_HOLDS_NUL;
    if (rules->query->judges_files)
        findings->file_terms |= find_terms(rules->query, ~(findings->file_terms | HF_MAIN_TERM),
                                           block, findings, cut->from, cut->to);
}

void hf_search_block(const hf_select_rules *rules, const hf_block *block, hf_findings *findings) {
    findings->count = 0;
    findings->terminators = 0;
    findings->status = HF_OK;
    findings->holds = 0;
    findings->may_have_nul = delivers_lines(rules, block) && hf_watches_for_nul(rules);
    hf_fault_free(&findings->fault);
    survey(rules, block, findings);
    findings->head = search_part(rules, block, findings, block->cut.from, block->from);
    findings->tail = search_part(rules, block, findings, block->to, block->cut.to);
    if ((block->from == block->to && !hf_block_owns_end(block, rules->query)) ||
        findings->is_settled || (block->is_binary && rules->binary == HF_BINARY_SKIP))
        return;
    assert(findings->resume >= block->from);
    if (rules->whole_records)
        hf_search_records(rules, block, findings);
    else if (rules->query->unit != HF_UNIT_LINES || rules->goal == HF_GOAL_TALLY)
        hf_find_occurrences(rules, block, findings);
    else if (rules->query->spans_lines)
        hf_find_runs(rules, block, findings);
    else
        find_lines(rules, block, findings);
}
