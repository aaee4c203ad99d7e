#include "scan/request_rules.h"

#include "scan/normal_search.h"

enum {
    /* This is small enough to be searched in the L2 cache that reading leaves it in. */
    DEFAULT_BLOCK_SIZE = 256 << 10,
    /* Records are nearly always read by one thread, which should seldom stop to wake another. */
    RECORDS_BLOCK_SIZE = 1 << 20,
    /* Lookbehind comes in cache lines. The test for a whole token needs five bytes of it. */
    CACHE_LINE = 64,
};

/* The goal that does nearly all the work of the caller's. */
static hf_goal inner_goal(const hf_request *request) {
    const hf_select_options *select = &request->options.select;
    if (select->goal == HF_GOAL_REPORT)
        return HF_GOAL_TALLY;
    if (select->goal == HF_GOAL_NAMES)
        return HF_GOAL_ANY;
    if (select->goal >= HF_GOAL_REPLACED_TEXT)
        return HF_GOAL_MATCHES;
    if (select->goal == HF_GOAL_MATCHES && hf_has_line_conditions(request->query))
        return HF_GOAL_LINES;
    /* A line that does not match has no matches to count. */
    return select->goal == HF_GOAL_MATCH_COUNT && select->invert ? HF_GOAL_LINE_COUNT
                                                                 : select->goal;
}

static void add_context(hf_select_rules *rules, const hf_request *request) {
    const hf_select_options *select = &request->options.select;
    rules->passes_all = select->passes_all;
    rules->has_context = select->before || select->after || request->sink.gap || rules->passes_all;
    rules->before = rules->passes_all ? 0 : select->before;
    rules->after = rules->passes_all ? HF_NO_LIMIT : select->after;
    rules->selects_in_context =
        select->selects_in_context && rules->goal == HF_GOAL_LINES && !rules->passes_all;
    rules->numbers_lines = !select->without_line_numbers && !request->options.read.has_range;
    if (rules->has_context && rules->goal == HF_GOAL_MATCHES && !rules->invert) {
        rules->has_only_gaps = true;
        if (__builtin_add_overflow(rules->before, rules->after, &rules->widest_bridge))
            rules->widest_bridge = HF_NO_LIMIT;
        rules->before = rules->after = 0;
    }
    rules->counts_lines = rules->numbers_lines || rules->has_only_gaps;
}

/* NULs must not be turned into line ends, so the text is searched as if it had none. */
static void add_rewriting(hf_select_rules *rules, const hf_select_options *select) {
    rules->rewriting =
        select->goal == HF_GOAL_REPLACED_TEXT ? HF_REWRITES_AS_TEXT : HF_REWRITES_AS_EDITS;
    rules->replacement = select->replacement;
    rules->replaces_with_values = select->replaces_with_values;
    rules->looks_for_nul = rules->rewriting == HF_REWRITES_AS_EDITS && hf_watches_for_nul(rules);
    rules->binary = HF_BINARY_AS_TEXT;
}

hf_select_rules hf_select_rules_for(const hf_request *request) {
    const hf_select_options *select = &request->options.select;
    const hf_read_options *read = &request->options.read;
    bool has_lines = request->query->unit == HF_UNIT_LINES;
    hf_select_rules rules = {
        .query = request->query,
        .goal = inner_goal(request),
        .terminator = hf_query_terminator(request->query),
        .binary = read->binary,
        .invert = select->invert,
        .max_count = select->has_max_count ? select->max_count : HF_NO_LIMIT,
        .max_matches = HF_NO_LIMIT,
        .keeps_empty_matches = select->keeps_empty_matches && select->goal < HF_GOAL_REPLACED_TEXT,
        .gathers_matches = select->gathers_matches,
        .margin = select->margin,
        .wants_matches = request->sink.match || select->gathers_matches ||
                         select->goal == HF_GOAL_MATCHES || select->goal >= HF_GOAL_REPLACED_TEXT,
        .gives_hints = hf_unit_is_text(request->query->unit) && !read->as_is,
        .whole_records = select->whole_records,
        .circular = read->circular,
        .mate_name = !read->mates        ? NULL
                     : read->mates->name ? read->mates->name
                                         : "",
        .tallies_files = select->goal == HF_GOAL_REPORT ||
                         (select->goal == HF_GOAL_TALLY && request->query->judges_files)};
    if (request->query->spans_lines && !select->invert && rules.goal != HF_GOAL_ANY) {
        rules.max_matches = rules.max_count;
        rules.max_count = HF_NO_LIMIT;
    }
    if (select->goal >= HF_GOAL_REPLACED_TEXT)
        add_rewriting(&rules, select);
    else if (has_lines && hf_goal_delivers(rules.goal))
        add_context(&rules, request);
    /* Where nothing is delivered as a line, there is no reason to hold binary data back. */
    if (!has_lines || (rules.goal == HF_GOAL_TALLY && rules.binary == HF_BINARY_REMARK) ||
        (rules.goal != HF_GOAL_LINES && rules.binary == HF_BINARY_DELIVER))
        rules.binary = HF_BINARY_AS_TEXT;
    return rules;
}

/* A mapped block may be searched twice, and its text is gone after that. See mapped_search.h. */
static bool can_use_mapping(const hf_select_rules *select) {
    bool reads_each_line = hf_goal_delivers(select->goal) || select->max_count != HF_NO_LIMIT;
    return select->goal != HF_GOAL_TALLY && !select->query->spans_lines && !select->has_context &&
           select->rewriting != HF_REWRITES_AS_TEXT && !(select->invert && reads_each_line);
}

/* The most that any term needs. */
static size_t most_of_terms(const hf_query *query, size_t (*needs)(const hf_query *term)) {
    size_t most = 0;
    for (size_t i = 0; i < hf_term_count(query); i++)
        most = hf_max(most, needs(hf_term(query, i)));
    return most;
}

hf_cut_rules hf_cut_rules_for(const hf_request *request) {
    const hf_select_rules *select = &request->select;
    const hf_read_options *read = &request->options.read;
    bool has_lines = request->query->unit == HF_UNIT_LINES;
    bool is_text = hf_unit_is_text(request->query->unit);
    bool delivers = hf_goal_delivers(select->goal);
    bool delivers_binary = has_lines && read->binary == HF_BINARY_DELIVER && !select->rewriting;
    size_t reach = most_of_terms(request->query, hf_normal_reach), margin = select->margin;
    size_t behind = margin + most_of_terms(request->query, hf_normal_lookbehind);
    hf_cut_rules rules = {
        .unit = request->query->unit,
        .terminator = select->terminator,
        .block_size = read->block_size        ? read->block_size
                      : select->whole_records ? RECORDS_BLOCK_SIZE
                                              : DEFAULT_BLOCK_SIZE,
        .reach = reach,
        .lookbehind = (behind / CACHE_LINE + 1 + (behind > 0)) * CACHE_LINE,
        .lookahead = margin + (is_text ? reach + 4 : hf_excess(reach, 1)) +
                     request->query->is_wide, /* to tell a shadow */
        .wants_whole_lines = has_lines && delivers && !select->has_only_gaps &&
                             (select->goal == HF_GOAL_LINES || select->has_context),
        .has_line_conditions = hf_has_line_conditions(request->query),
        .holds_lines = request->query->spans_lines ||
                       (hf_has_line_conditions(request->query) && select->goal != HF_GOAL_LINES &&
                        select->goal != HF_GOAL_LINE_COUNT && select->goal != HF_GOAL_ANY),
        .spanning = request->query->spans_lines ? request->query : NULL,
        .holds_file = select->max_matches != HF_NO_LIMIT,
        .sniffed_size = read->sniffs_as_ripgrep ? HF_RIPGREP_SNIFF_BYTES : HF_BINARY_SNIFF_BYTES,
        .rewrites = select->rewriting,
        .whole_records = select->whole_records,
        .ends_lines_at_nuls = hf_watches_for_nul(select) || (delivers_binary && select->terminator),
        .withholds_nuls = hf_watches_for_nul(select) && !delivers_binary,
        .drops_utf8_bom =
            has_lines && read->drops_utf8_bom && select->rewriting != HF_REWRITES_AS_TEXT,
        .keeps_origins =
            select->rewriting || (is_text && delivers && !request->options.select.without_offsets),
        .circular = read->circular,
        .bus_guard = can_use_mapping(select) ? read->bus_guard : NULL};
    /* A match is delivered only if no NUL follows it closely on its line. */
    if (select->goal == HF_GOAL_MATCHES && select->binary != HF_BINARY_AS_TEXT)
        rules.lookahead += HF_BINARY_SNIFF_BYTES;
    if (rules.drops_utf8_bom) /* the first block must hold all of it */
        rules.block_size = hf_max(rules.block_size, 4);
    /* Blocks much longer than the patterns keep the overlaps from adding up. Tiny ones are only
     * asked for by tests, and stay tiny. */
    size_t least = hf_max(reach < HF_HUGE_REACH ? reach * 4 : reach, margin);
    if (rules.block_size >= HF_BINARY_SNIFF_BYTES)
        rules.block_size *= hf_max(1, (least + rules.block_size - 1) / rules.block_size);
    return rules;
}
