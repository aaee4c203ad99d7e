#include "scan/request.h"

#include "base/sized.h"
#include "scan/request_rules.h"

enum { LARGEST_BLOCK_SIZE = 1 << 30, WIDEST_MARGIN = 1 << 20 };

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

static bool check_input(const hf_input *input, hf_fault *fault) {
    if ((unsigned)input->kind > HF_INPUT_LIST ||
        ((input->kind == HF_INPUT_PATH || input->kind == HF_INPUT_LIST) && !input->name))
        return hf_refuse(fault, "an input has no path, or is of an unknown kind");
    return input->kind != HF_INPUT_CUSTOM || check_custom_source(input->source, fault);
}

static bool check_inputs(const hf_request *request, hf_fault *fault) {
    if (request->input_count && !request->inputs)
        return hf_refuse(fault, "the inputs are null");
    for (size_t i = 0; i < request->input_count; i++)
        if (!check_input(&request->inputs[i], fault))
            return false;
    return true;
}

static bool is_one_file(const hf_input *input) {
    return input->kind != HF_INPUT_WORKING_DIRECTORY && input->kind != HF_INPUT_LIST;
}

static bool check_mates(const hf_request *request, hf_fault *fault) {
    const hf_scan_options *options = &request->options;
    if (!options->select.whole_records || request->input_count != 1 ||
        !is_one_file(request->inputs) || !is_one_file(options->read.mates) ||
        options->read.opens_archives)
        return hf_refuse(fault,
                         "mates take whole records, and two files that are not opened as archives");
    return check_input(options->read.mates, fault);
}

static bool check_walk(const hf_walk_options *walk, hf_fault *fault) {
    if ((unsigned)walk->folders > HF_FOLDERS_FAIL || (unsigned)walk->devices > HF_DEVICES_SKIP)
        return hf_refuse(fault, "the policy for folders or devices is unknown");
    if ((unsigned)walk->order > HF_ORDER_CREATED || walk->filters >= 2 * HF_FILTER_ANY_CASE)
        return hf_refuse(fault, "the order or a filter is unknown");
    for (size_t i = 0; i < walk->glob_count; i++)
        if (!walk->globs || !walk->globs[i].text ||
            (unsigned)walk->globs[i].kind > HF_GLOB_IGNORE_FILE)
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
    if (request->query->spans_lines)
        return hf_refuse(fault, "a byte range cannot have matches that span lines");
    if (request->query->unit == HF_UNIT_TEXT && request->query->matching.rule != HF_RULE_ALL)
        return hf_refuse(fault, "a byte range of HF_UNIT_TEXT takes HF_RULE_ALL");
    hf_goal goal = options->select.goal;
    bool needs_matches =
        goal == HF_GOAL_MATCH_COUNT || goal == HF_GOAL_TALLY || goal == HF_GOAL_REPORT;
    if (request->query->judges_files || (request->query->condition_count && needs_matches) ||
        goal >= HF_GOAL_REPLACED_TEXT || options->select.passes_all)
        return hf_refuse(fault, "a byte range cannot be rewritten or passed through, and its "
                                "conditions can only select lines");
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
           (!read->mates || check_mates(request, fault)) &&
           hf_encoding_new(encoding, &request->encoding, fault);
}

static bool check_values(const hf_query *query, hf_fault *fault) {
    for (size_t i = 0, count = hf_query_count(query); i < count; i++)
        if (!hf_value_of(query, i).data)
            return hf_refuse(fault, "a pattern has no value to replace it with");
    return true;
}

static bool check_rewriting(const hf_request *request, hf_fault *fault) {
    const hf_select_options *select = &request->options.select;
    if (request->query->unit != HF_UNIT_LINES || request->query->matching.rule == HF_RULE_ALL ||
        select->invert)
        return hf_refuse(fault,
                         "replacing takes lines, matches that do not overlap, and no invert");
    if (request->encoding && !hf_is_stateless(request->encoding))
        return hf_fail(fault, (hf_notice){.status = HF_ERROR_UNSUPPORTED},
                       "text in %s cannot be rewritten; convert it to UTF-8 first",
                       request->encoding->name);
    if (select->goal != HF_GOAL_IN_PLACE && !request->sink.write)
        return hf_refuse(fault, "this goal needs a sink that has `write`");
    if (select->replaces_with_values)
        return check_values(request->query, fault);
    return select->replacement.data || select->replacement.size == 0 ||
           hf_refuse(fault, "the replacement is null");
}

static bool check_select(const hf_request *request, hf_fault *fault) {
    const hf_select_options *select = &request->options.select;
    if ((unsigned)select->goal > HF_GOAL_DIFF)
        return hf_refuse(fault, "the goal is unknown");
    if (select->margin > WIDEST_MARGIN)
        return hf_refuse(fault, "the margin is past the limit of 1 MiB");
    if (select->gathers_matches && !request->sink.write)
        return hf_refuse(fault, "gathering matches needs a sink that has `write`");
    if (request->query->spans_lines && hf_has_line_conditions(request->query))
        return hf_refuse(fault, "matches that span lines cannot have conditions on lines");
    bool tallies = select->goal == HF_GOAL_TALLY || select->goal == HF_GOAL_REPORT;
    if (select->whole_records && (request->query->unit != HF_UNIT_SEQUENCES || tallies ||
                                  select->goal == HF_GOAL_MATCH_COUNT))
        return hf_refuse(fault,
                         "whole records take sequences, and their matches cannot be counted");
    if (request->query->unit != HF_UNIT_LINES &&
        ((select->invert && !select->whole_records) || select->before || select->after ||
         select->passes_all))
        return hf_refuse(fault, "only lines can be inverted or have context");
    if (select->passes_all && select->goal != HF_GOAL_LINES)
        return hf_refuse(fault, "passing all lines takes HF_GOAL_LINES");
    if ((select->passes_all || select->goal == HF_GOAL_REPLACED_TEXT) &&
        request->query->judges_files)
        return hf_refuse(fault, "conditions about files cannot let every line through");
    if (select->goal >= HF_GOAL_REPLACED_TEXT)
        return check_rewriting(request, fault);
    if (!tallies)
        return true;
    if (select->goal == HF_GOAL_TALLY && !select->tally && hf_query_count(request->query) > 0)
        return hf_refuse(fault, "a tally needs an array for its counts");
    if (select->invert || select->has_max_count || request->query->matching.rule != HF_RULE_ALL)
        return hf_refuse(fault, "a tally takes HF_RULE_ALL, and can have no invert or max_count");
    return true;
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
    request->only_lists =
        request->options.select.goal == HF_GOAL_NAMES && !request->options.read.opens_archives;
    request->formatter = request->sink;
    request->monitor =
        (hf_monitor){request->options.stop, request->sink.progress, request->sink.context};
    request->select = hf_select_rules_for(request);
    request->cut = hf_cut_rules_for(request);
    return true;
}

hf_reading_rules hf_reading_rules_for(const hf_request *request, bool is_named) {
    const hf_read_options *read = &request->options.read;
    return (hf_reading_rules){.decompresses = read->decompress == HF_DECOMPRESS_ALL ||
                                              read->opens_archives ||
                                              (read->decompress == HF_DECOMPRESS_NAMED && is_named),
                              .heeds_bom = !read->as_is && request->query->unit != HF_UNIT_BYTES,
                              .encoding = request->encoding,
                              .is_fallback = read->fallback_encoding != NULL,
                              .keeps_encoded = request->select.rewriting == HF_REWRITES_AS_TEXT};
}
