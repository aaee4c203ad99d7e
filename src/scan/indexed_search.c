#include "scan/indexed_search.h"

#include "io/threads.h"
#include "scan/hints.h"

/* More than this would take longer to look up than the text does to scan. */
enum { MOST_PATTERNS = 1 << 20 };

static bool index_can_help(const hf_request *request, const hf_index_recipe *recipe) {
    const hf_query *query = request->query;
    if (request->options.read.opens_archives && !recipe->marks_archives)
        return false;
    /* It does not know which of the files that it rules out would have been skipped. */
    if (request->options.read.skips_found_binary && !request->options.walk.omits_ruled_out)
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
    if (read->decompress != HF_DECOMPRESS_ALL)
        marks |= HF_SOURCE_PACKED_FOUND;
    if (read->decompress == HF_DECOMPRESS_NONE)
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

static bool prepare_guide(hf_indexed_search *indexed, const hf_request *request, hf_fault *fault) {
    const hf_walk_options *options = &indexed->options;
    /* Links and devices are not in the index, and may be in any folder. */
    bool goes_further = options->follows_links || options->devices == HF_DEVICES_READ;
    indexed->guide = (hf_index_guide){
        .tree = &indexed->tree,
        .monitor = &request->monitor,
        .visits_all = goes_further || !options->omits_ruled_out,
        .skips_unknown = options->trusts_index && !goes_further,
        .allows_spans = request->select.terminator == '\n' && !request->query->judges_files &&
                        !request->cut.holds_lines && !request->options.read.skips_found_binary &&
                        !request->select.rewriting};
    hf_bytes *patterns = hf_patterns_of(request->query->matcher);
    if (!patterns)
        return hf_fail_for_memory(fault);
    for (size_t i = 0; request->query->normalizer && i < hf_pattern_count(request->query->matcher);
         i++)
        patterns[i] = piece_in_every_spelling(patterns[i]);
    hf_index_query question = {.size = sizeof question,
                               .patterns = patterns,
                               .count = hf_pattern_count(request->query->matcher),
                               .marks = marks_to_scan(request, &indexed->tree.recipe),
                               .lines_before = request->select.before,
                               .lines_after = request->select.after};
    unsigned threads = options->trusts_index ? 0 : hf_thread_count(request->options.threads);
    bool is_ready = hf_index_guide_prepare(&indexed->guide, &question, threads, fault);
    free(patterns);
    return is_ready;
}

bool hf_indexed_search_begin(hf_indexed_search *indexed, const hf_request *request,
                             hf_walk_rules *walk, hf_fault *fault) {
    hf_indexed_tree *tree = &indexed->tree;
    indexed->options = request->options.walk;
    indexed->options.folders = HF_FOLDERS_RECURSE;
    const char *path = indexed->options.index_path;
    if (!hf_indexed_tree_open(tree, path, indexed->options.maps_index ? HF_MAP_IT : HF_READ_IT,
                              fault))
        return false;
    if (hf_index_about(tree->index)->kind != HF_INDEX_TRIGRAM) {
        hf_notice notice = {
            .kind = HF_NOTICE_NOT_TRIGRAM_INDEX, .status = HF_ERROR_UNSUPPORTED, .path = path};
        return hf_fail(fault, notice, "not a trigram index");
    }
    if (!hf_indexed_tree_locate(tree, fault))
        return false;
    *walk = hf_recipe_walk(&tree->recipe, tree->base);
    walk->options = &indexed->options;
    walk->monitor = &request->monitor;
    if (!index_can_help(request, &tree->recipe))
        return true;
    walk->guide = hf_index_guide_wants;
    walk->guide_context = &indexed->guide;
    return prepare_guide(indexed, request, fault);
}

void hf_indexed_search_end(hf_indexed_search *indexed) {
    hf_index_guide_free(&indexed->guide);
    hf_indexed_tree_close(&indexed->tree);
}
