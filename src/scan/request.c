#include "scan/request.h"

#include "base/sized.h"
#include "scan/normal_search.h"

enum {
    /* This is small enough to be searched in the L2 cache that reading leaves it in. */
    DEFAULT_BLOCK_SIZE = 256 << 10,
    LARGEST_BLOCK_SIZE = 1 << 30,
    WIDEST_MARGIN = 1 << 20,
    /* Lookbehind comes in cache lines. The test for a whole word needs four bytes of it. */
    CACHE_LINE = 64,
};

static bool is_zero(const uint64_t *reserved, size_t size) {
    uint64_t all = 0;
    for (size_t i = 0; i < size / sizeof *reserved; i++)
        all |= reserved[i];
    return all == 0;
}

/* `status` is what hf_read_sized gave. */
static bool check_size(hf_status status, const char *what, hf_fault *fault) {
    return status == HF_OK ||
           hf_fail(fault, (hf_notice){.status = status},
                   status == HF_ERROR_ARGUMENT ? "%s has the wrong size; start from its _INIT macro"
                                               : "%s uses a field that this release lacks",
                   what);
}

static bool read_options(hf_scan_options *options, const hf_scan_options *given, hf_fault *fault) {
    *options = (hf_scan_options)HF_SCAN_OPTIONS_INIT;
    hf_status status = hf_read_sized(options, given, sizeof *options);
    if (!is_zero(options->walk.reserved, sizeof options->walk.reserved) ||
        !is_zero(options->read.reserved, sizeof options->read.reserved) ||
        !is_zero(options->select.reserved, sizeof options->select.reserved))
        status = HF_ERROR_UNSUPPORTED;
    return check_size(status, "hf_scan_options", fault);
}

static bool check_custom_source(const hf_custom_source *source, hf_fault *fault) {
    hf_custom_source copy = HF_CUSTOM_SOURCE_INIT;
    if (!check_size(hf_read_sized(&copy, source, sizeof copy), "hf_custom_source", fault))
        return false;
    if (!copy.read && !copy.read_at)
        return hf_refuse(fault, "a custom input has nothing to read it with");
    return copy.length <= INT64_MAX || hf_refuse(fault, "a custom input's length is too large");
}

static bool check_inputs(const hf_request *request, hf_fault *fault) {
    if (request->input_count && !request->inputs)
        return hf_refuse(fault, "the inputs are null");
    if (request->input_count && request->options.walk.index_path)
        return hf_refuse(fault, "a search with an index takes no inputs");
    for (size_t i = 0; i < request->input_count; i++) {
        const hf_input *input = &request->inputs[i];
        if ((unsigned)input->kind > HF_INPUT_CUSTOM ||
            (input->kind == HF_INPUT_PATH && !input->name))
            return hf_refuse(fault, "an input has no path, or is of an unknown kind");
        if (input->kind == HF_INPUT_CUSTOM && !check_custom_source(input->source, fault))
            return false;
    }
    return true;
}

static bool check_walk(const hf_walk_options *walk, hf_fault *fault) {
    if ((unsigned)walk->folders > HF_FOLDERS_FAIL || (unsigned)walk->devices > HF_DEVICES_SKIP)
        return hf_refuse(fault, "the policy for folders or devices is unknown");
    for (size_t i = 0; i < walk->glob_count; i++)
        if (!walk->globs || !walk->globs[i].text ||
            (unsigned)walk->globs[i].kind > HF_GLOB_EXCLUDE_FOLDER)
            return hf_refuse(fault, "a glob has no text, or is of an unknown kind");
    return true;
}

static bool check_range(const hf_request *request, hf_fault *fault) {
    const hf_scan_options *options = &request->options;
    if (options->read.range_end < options->read.range_start)
        return hf_refuse(fault, "the byte range ends before it starts");
    if (options->select.before || options->select.after || options->select.has_max_count)
        return hf_refuse(fault, "a byte range can have no context and no max_count");
    if (request->query->unit == HF_UNIT_SEQUENCES || options->walk.index_path)
        return hf_refuse(fault, "a byte range cannot be taken of sequences, or with an index");
    if (options->read.opens_archives)
        return hf_refuse(fault, "a byte range cannot be taken of the members of archives");
    return true;
}

static bool check_read(hf_request *request, hf_fault *fault) {
    const hf_read_options *read = &request->options.read;
    if ((unsigned)read->decompress > HF_DECOMPRESS_NONE ||
        (unsigned)read->binary > HF_BINARY_DELIVER)
        return hf_refuse(fault, "the policy for compressed or binary files is unknown");
    if (read->block_size > LARGEST_BLOCK_SIZE)
        return hf_refuse(fault, "the block size is past the limit of 1 GiB");
    if (read->encoding && read->fallback_encoding)
        return hf_refuse(fault, "there can be an encoding or a fallback encoding, not both");
    const char *encoding = read->encoding ? read->encoding : read->fallback_encoding;
    if (encoding && request->query->unit == HF_UNIT_BYTES)
        return hf_refuse(fault, "bytes are never decoded, so they can have no encoding");
    return (!read->has_range || check_range(request, fault)) &&
           hf_encoding_new(encoding, &request->encoding, fault);
}

static bool check_select(const hf_request *request, hf_fault *fault) {
    const hf_select_options *select = &request->options.select;
    if ((unsigned)select->goal > HF_GOAL_TALLY)
        return hf_refuse(fault, "the goal is unknown");
    if (select->margin > WIDEST_MARGIN)
        return hf_refuse(fault, "the margin is past the limit of 1 MiB");
    if (request->query->unit != HF_UNIT_LINES &&
        (select->invert || select->before || select->after))
        return hf_refuse(fault, "only lines can be inverted or have context");
    if (select->goal != HF_GOAL_TALLY)
        return true;
    if (!select->tally && hf_query_count(request->query) > 0)
        return hf_refuse(fault, "a tally needs an array for its counts");
    if (select->invert || select->has_max_count || request->query->matching.rule != HF_RULE_ALL)
        return hf_refuse(fault, "a tally takes HF_RULE_ALL, and can have no invert or max_count");
    return true;
}

static hf_select_rules select_rules_for(const hf_request *request) {
    const hf_select_options *select = &request->options.select;
    const hf_read_options *read = &request->options.read;
    bool has_lines = request->query->unit == HF_UNIT_LINES;
    bool delivers_lines = has_lines && hf_goal_delivers(select->goal);
    hf_select_rules rules = {
        .query = request->query,
        .goal = select->goal,
        .terminator = hf_query_terminator(request->query),
        .binary = read->binary,
        .invert = select->invert,
        .max_count = select->has_max_count ? select->max_count : HF_NO_LIMIT,
        .has_context = delivers_lines && (select->before || select->after || request->sink.gap),
        .before = delivers_lines ? select->before : 0,
        .after = delivers_lines ? select->after : 0,
        .margin = select->margin,
        .numbers_lines = delivers_lines && !select->without_line_numbers && !read->has_range,
        .wants_matches = request->sink.match || select->goal == HF_GOAL_MATCHES,
        .gives_hints = has_lines && !read->as_is};
    if (rules.has_context && rules.goal == HF_GOAL_MATCHES && !rules.invert) {
        rules.has_only_gaps = true;
        if (__builtin_add_overflow(rules.before, rules.after, &rules.widest_bridge))
            rules.widest_bridge = HF_NO_LIMIT;
        rules.before = rules.after = 0;
    }
    rules.counts_lines = rules.numbers_lines || rules.has_only_gaps;
    /* A line that does not match has no matches to count. */
    if (rules.goal == HF_GOAL_MATCH_COUNT && rules.invert)
        rules.goal = HF_GOAL_LINE_COUNT;
    /* Where nothing is delivered as a line, there is no reason to hold binary data back. */
    if (!has_lines || (rules.goal == HF_GOAL_TALLY && rules.binary == HF_BINARY_REMARK) ||
        (rules.goal != HF_GOAL_LINES && rules.binary == HF_BINARY_DELIVER))
        rules.binary = HF_BINARY_AS_TEXT;
    return rules;
}

/* A mapped block may be searched twice, and its text is gone after that. See mapped_search.h. */
static bool can_use_mapping(const hf_select_rules *select) {
    bool reads_each_line = hf_goal_delivers(select->goal) || select->max_count != HF_NO_LIMIT;
    return select->goal != HF_GOAL_TALLY && !select->has_context &&
           !(select->invert && reads_each_line);
}

static hf_cut_rules cut_rules_for(const hf_request *request) {
    const hf_select_rules *select = &request->select;
    const hf_read_options *read = &request->options.read;
    bool has_lines = request->query->unit == HF_UNIT_LINES;
    bool delivers = hf_goal_delivers(select->goal);
    bool delivers_binary = has_lines && read->binary == HF_BINARY_DELIVER;
    size_t reach = hf_normal_reach(request->query), margin = select->margin;
    size_t behind = margin + hf_normal_lookbehind(request->query);
    hf_cut_rules rules = {
        .unit = request->query->unit,
        .terminator = select->terminator,
        .block_size = read->block_size ? read->block_size : DEFAULT_BLOCK_SIZE,
        .reach = reach,
        .lookbehind = (behind / CACHE_LINE + 1 + (behind > 0)) * CACHE_LINE,
        .lookahead = margin + (has_lines ? reach + 4 : hf_excess(reach, 1)) +
                     request->query->is_wide, /* to tell a shadow */
        .wants_whole_lines = has_lines && delivers && !select->has_only_gaps &&
                             (select->goal == HF_GOAL_LINES || select->has_context),
        .ends_lines_at_nuls = hf_watches_for_nul(select) || (delivers_binary && select->terminator),
        .withholds_nuls = hf_watches_for_nul(select) && !delivers_binary,
        .drops_utf8_bom = has_lines && read->drops_utf8_bom,
        .keeps_origins = has_lines && delivers && !request->options.select.without_offsets,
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

bool hf_request_prepare(hf_request *request, const hf_scan_options *options, const hf_sink *sink,
                        hf_fault *fault) {
    request->sink = (hf_sink)HF_SINK_INIT;
    if (!check_size(hf_read_sized(&request->sink, sink, sizeof *sink), "hf_sink", fault) ||
        !read_options(&request->options, options, fault))
        return false;
    if (!request->query)
        return hf_refuse(fault, "the query is null");
    if (!check_inputs(request, fault) || !check_walk(&request->options.walk, fault) ||
        !check_read(request, fault) || !check_select(request, fault))
        return false;
    request->formatter = request->sink;
    request->monitor =
        (hf_monitor){request->options.stop, request->sink.progress, request->sink.context};
    request->select = select_rules_for(request);
    request->cut = cut_rules_for(request);
    return true;
}
