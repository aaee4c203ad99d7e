#include "scan/indexed_search.h"

#include "io/threads.h"
#include "scan/hints.h"
#include "walk/tree_location.h"

/* More than this would take longer to look up than the text does to scan. */
enum { MOST_PATTERNS = 1 << 20 };

/* Then the sink is told of each file that is ruled out, and whether it would have been skipped. */
static bool reports_binary_files(const hf_request *request) {
    return request->options.read.skips_found_binary && !request->options.walk.omits_ruled_out;
}

bool hf_index_can_help(const hf_request *request) {
    const hf_query *query = request->query;
    if (request->options.read.has_range)
        return false;
    bool has_lines = query->unit == HF_UNIT_LINES;
    return !request->select.invert && !query->spans_lines && query->unit != HF_UNIT_TEXT &&
           request->options.select.goal != HF_GOAL_NAMES && !request->select.passes_all &&
           request->select.rewriting != HF_REWRITES_AS_TEXT && !request->options.read.encoding &&
           (has_lines || !query->normalizer) && hf_is_literal(query->matcher) &&
           !(query->encodings & HF_HOLDS_OTHER) &&
           hf_pattern_count(query->matcher) <= MOST_PATTERNS;
}

/* The marks of the files that must be scanned whole. This search either reads those otherwise than
 * they were indexed, or has something to say of them even if nothing matches. */
static uint32_t marks_to_scan(const hf_request *request, const hf_index_recipe *recipe) {
    const hf_read_options *read = &request->options.read;
    uint32_t marks = HF_SOURCE_UNREADABLE | HF_SOURCE_ARCHIVE;
    if (!recipe->marks_archives) /* then this is the only sign of compressed data */
        marks |= HF_SOURCE_NOT_UTF8;
    if (reports_binary_files(request) || /* or how many bytes it has without its mark */
        (read->drops_utf8_bom && !request->options.walk.omits_ruled_out))
        marks |= HF_SOURCE_NOT_PLAIN;
    if (read->decompress != HF_DECOMPRESS_ALL)
        marks |= HF_SOURCE_PACKED_FOUND;
    /* With inputs of its own, it may find in a folder what the build was given by name. */
    if (read->decompress == HF_DECOMPRESS_NONE ||
        (read->decompress == HF_DECOMPRESS_NAMED && request->input_count > 0))
        marks |= HF_SOURCE_PACKED_NAMED;
    if (read->fallback_encoding)
        marks |= HF_SOURCE_NOT_UTF8 | HF_SOURCE_SEEMS_UTF16;
    if (read->as_is || request->query->unit == HF_UNIT_BYTES)
        return marks | HF_SOURCE_FROM_UTF16 | HF_SOURCE_FROM_UTF32;
    return marks | HF_SOURCE_SEEMS_UTF16 |
           (request->query->encodings & HF_HOLDS_UTF8 ? HF_SOURCE_NOT_UTF8 : 0);
}

/* The longest piece of a pattern in NFC that every spelling of it has, in one case or the other.
 * That is ASCII, but Greek has twins of ; and `, and an i may be a part of the dotted capital I. */
static hf_bytes piece_in_every_spelling(hf_bytes pattern) {
    const uint8_t *bytes = pattern.data;
    hf_bytes longest = {bytes, 0};
    for (size_t start = 0, end; start < pattern.size; start = end + 1) {
        for (end = start; end < pattern.size && bytes[end] < 0x80 && !strchr(";`", bytes[end]);)
            end++;
        size_t size = end - start - (end > start && (bytes[end - 1] | 0x20) == 'i');
        if (size > longest.size)
            longest = (hf_bytes){bytes + start, size};
    }
    return longest;
}

static hf_guide_rules guide_rules_for(const hf_request *request, const hf_index_recipe *recipe) {
    const hf_walk_options *walk = &request->options.walk;
    const hf_read_options *read = &request->options.read;
    /* Links and devices are not in the index, and may be in any folder. */
    bool goes_further = walk->follows_links || walk->devices == HF_DEVICES_READ;
    bool walks_roots = request->input_count == 0;
    return (hf_guide_rules){
        .monitor = &request->monitor,
        .threads = walk->trusts_index ? 0 : hf_thread_count(request->options.threads),
        .walks_roots = walks_roots,
        .visits_all = goes_further || !walk->omits_ruled_out,
        .visits_one = !walk->index_path,
        .skips_new = walk->trusts_index && !goes_further,
        /* A walk of the roots leaves out what the recipe does. But git's rules may have changed,
         * and a file that no glob includes may have members that one does. */
        .visits_left_out = !walks_roots || read->opens_archives ||
                           (recipe->heeds_gitignore && !walk->trusts_index),
        .allows_spans = request->select.terminator == '\n' && !request->query->judges_files &&
                        !request->cut.holds_lines && !request->select.rewriting,
        /* Offsets then count from the end of any byte-order mark. */
        .needs_plain = read->skips_found_binary || read->sniffs_as_ripgrep};
}

static bool prepare_guide(hf_indexed_search *indexed, const hf_request *request, hf_fault *fault) {
    const hf_index_recipe *recipe = &indexed->tree.recipe;
    hf_index_guide *guide = &indexed->guide;
    *guide = (hf_index_guide){.tree = &indexed->tree, .rules = guide_rules_for(request, recipe)};
    hf_bytes *patterns = hf_patterns_of(request->query->matcher);
    if (!patterns)
        return hf_fail_for_memory(fault);
    for (size_t i = 0; request->query->normalizer && i < hf_pattern_count(request->query->matcher);
         i++)
        patterns[i] = piece_in_every_spelling(patterns[i]);
    hf_index_query question = {.size = sizeof question,
                               .patterns = patterns,
                               .count = hf_pattern_count(request->query->matcher),
                               .marks = marks_to_scan(request, recipe) |
                                        (guide->rules.visits_left_out ? HF_SOURCE_PARTIAL : 0),
                               .lines_before = request->select.before,
                               .lines_after = request->select.after};
    indexed->is_guided = hf_index_guide_prepare(guide, &question, fault);
    free(patterns);
    return indexed->is_guided;
}

bool hf_indexed_search_open(hf_indexed_search *indexed, const hf_request *request, const char *path,
                            hf_fault *fault) {
    hf_indexed_tree *tree = &indexed->tree;
    if (!hf_indexed_tree_open(tree, path, request->options.walk.maps_index ? HF_MAP_IT : HF_READ_IT,
                              fault))
        return false;
    if (hf_index_about(tree->index)->kind != HF_INDEX_TRIGRAM) {
        hf_notice notice = {
            .kind = HF_NOTICE_NOT_TRIGRAM_INDEX, .status = HF_ERROR_UNSUPPORTED, .path = path};
        return hf_fail(fault, notice, "not a trigram index");
    }
    if (!(request->input_count ? hf_check_is_of_files(tree, fault)
                               : hf_indexed_tree_locate(tree, fault)))
        return false;
    bool knows_enough = (tree->recipe.marks_archives || !request->options.read.opens_archives) &&
                        (tree->recipe.marks_not_plain || !reports_binary_files(request));
    return !knows_enough || !hf_index_can_help(request) || prepare_guide(indexed, request, fault);
}

void hf_indexed_search_steer(hf_indexed_search *indexed, hf_walk_rules *walk) {
    indexed->options = *walk->options;
    if (walk->input_count == 0 || indexed->options.folders != HF_FOLDERS_SKIP)
        indexed->options.folders = HF_FOLDERS_RECURSE;
    const hf_monitor *monitor = walk->monitor;
    if (walk->input_count == 0)
        *walk = hf_recipe_walk(&indexed->tree.recipe, indexed->tree.base);
    walk->options = &indexed->options;
    walk->monitor = monitor;
    if (!indexed->is_guided)
        return;
    walk->guide = hf_index_guide_wants;
    walk->lister = hf_index_guide_lists;
    walk->guide_context = &indexed->guide;
}

void hf_indexed_search_end(hf_indexed_search *indexed) {
    hf_index_guide_free(&indexed->guide);
    hf_indexed_tree_close(&indexed->tree);
}
