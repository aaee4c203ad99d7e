#include "scan/search_block.h"

#include "scan/hints.h"
#include "scan/normal_search.h"
#include "scan/occurrences.h"

typedef struct {
    const hf_select_rules *rules;
    const hf_block *block;
    hf_findings *findings;
    bool numbers_lines, keeps_matches;
    bool has_stopped;
    uint64_t lines_wanted; /* further lines cannot affect the result */
    size_t base;           /* the index in the block of the text that the matcher was given */
    size_t scan_end;       /* of the starts that it is searching */
    size_t next_line;      /* after the terminator of the last line found */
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
    return end > start && !record(search, (hf_finding){start, end, match->pattern, HF_FOUND_MATCH});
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

static void count_lines(line_search *search, size_t from, size_t to) {
    const hf_select_rules *rules = search->rules;
    const uint8_t *text = search->block->text + from;
    uint64_t count = 0;
    if (rules->goal == HF_GOAL_MATCH_COUNT)
        note_status(search, hf_count(rules->query->matcher, text, to - from, &count));
    else if (rules->query->matches_all)
        count = hf_memcount(text, to - from, rules->terminator);
    else
        note_status(search, hf_count_lines(rules->query->matcher, text, to - from, &count));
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
        return !rules->query->has_empty_pattern;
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

static int stop_at_match(const hf_match *match, void *context) {
    (void)match, (void)context;
    return 1;
}

/* For text[from, to), a part of a long line that the block has set aside. */
static hf_line_part search_part(const hf_select_rules *rules, const hf_block *block,
                                hf_findings *findings, size_t from, size_t to) {
    const hf_extent *cut = &block->cut;
    if (from == to)
        return (hf_line_part){.nul = SIZE_MAX};
    size_t start = cut->starts_mid_line ? 0 : cut->from;
    size_t end = cut->ends_mid_line ? block->size : cut->to;
    hf_status status = hf_query_scan(rules->query, rules->query->matcher, block->text + start,
                                     end - start, from - start, to - start, stop_at_match, NULL);
    if (status < 0)
        findings->status = status;
    findings->holds |= status == HF_STOPPED ? HF_HOLDS_MATCH : 0;
    size_t after_nul = hf_watches_for_nul(rules) ? hf_after_first(block->text, from, to, 0, 0) : 0;
    return (hf_line_part){status == HF_STOPPED, after_nul - 1};
}

void hf_search_block(const hf_select_rules *rules, const hf_block *block, hf_findings *findings) {
    findings->count = 0;
    findings->terminators = 0;
    findings->status = HF_OK;
    findings->holds = 0;
    findings->may_have_nul = delivers_lines(rules, block) && hf_watches_for_nul(rules);
    bool is_beyond_ascii = rules->query->encodings & (HF_HOLDS_UTF8 | HF_HOLDS_OTHER);
    if (rules->gives_hints && is_beyond_ascii && !block->is_binary)
        findings->holds = hf_sample_block(block);
    findings->head = search_part(rules, block, findings, block->cut.from, block->from);
    findings->tail = search_part(rules, block, findings, block->to, block->cut.to);
    if (block->from == block->to || (block->is_binary && rules->binary == HF_BINARY_SKIP))
        return;
    assert(findings->resume >= block->from);
    if (rules->query->unit != HF_UNIT_LINES || rules->goal == HF_GOAL_TALLY)
        hf_find_occurrences(rules, block, findings);
    else
        find_lines(rules, block, findings);
}
