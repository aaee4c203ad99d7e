#include "search/indexed_search.h"

#include "common/cores.h"
#include "common/message.h"
#include "read/encoding_hints.h"

/* More than this would take longer to look up than the text does to scan. */
enum { MOST_PATTERNS = 1 << 20 };

static bool index_can_help(const query *search) {
    const options *opts = search->opts;
    return !opts->invert && !opts->encoding && !has_named_patterns(opts) &&
           !(search->encodings & HOLDS_OTHER) && hf_pattern_count(search->matcher) <= MOST_PATTERNS;
}

/* Files that this search reads otherwise than they were indexed, or that it has something to say
 * about even if nothing matches. */
static uint32_t marks_to_scan(const query *search) {
    const options *opts = search->opts;
    uint32_t marks = MARK_UNREADABLE | (opts->decompress ? 0 : MARK_PACKED_FOUND);
    if (reads_as_is(opts))
        return marks | MARK_FROM_UTF16 | MARK_FROM_UTF32 |
               (opts->decompress ? 0 : MARK_PACKED_NAMED);
    return marks | MARK_UNMARKED_UTF16 | (search->encodings & HOLDS_UTF8 ? HF_SOURCE_NOT_UTF8 : 0);
}

void indexed_search_begin(indexed_search *indexed, const query *search, walk_rules *walk) {
    const options *opts = search->opts;
    indexed_tree *tree = &indexed->tree;
    indexed_tree_open(tree, opts->index_path);
    if (hf_index_about(tree->index)->kind != HF_INDEX_TRIGRAM)
        indexed_tree_check(tree, HF_ERROR_UNSUPPORTED);
    indexed_tree_enter(tree);
    walk->folders = FOLDERS_RECURSE;
    walk->operand_count = tree->recipe.root_count;
    walk->operands = resize(walk->operands, walk->operand_count, sizeof *walk->operands);
    memcpy(walk->operands, tree->recipe.roots, walk->operand_count * sizeof *walk->operands);
    if (!index_can_help(search))
        return;

    size_t count = hf_pattern_count(search->matcher);
    hf_bytes *patterns = allocate(count, sizeof *patterns);
    for (size_t i = 0; i < count; i++)
        patterns[i] = hf_pattern(search->matcher, i);
    /* Links and devices are not in the index, and may be in any folder. */
    bool goes_further = walk->follows_links || walk->devices == DEVICES_READ;
    indexed->guide =
        (index_guide){.tree = tree,
                      .visits_all = goes_further || counts(opts) || opts->style == STYLE_JSON ||
                                    opts->report == REPORT_FILES_WITHOUT,
                      .skips_unknown = opts->trusts_index && !goes_further,
                      .allows_spans = opts->terminator == '\n'};
    hf_index_query question = {sizeof question,       patterns,     count,
                               marks_to_scan(search), opts->before, opts->after};
    index_guide_prepare(&indexed->guide, &question,
                        opts->trusts_index ? 0 : thread_count(opts->threads));
    free(patterns);
    walk->guide = index_guide_wants;
    walk->guide_context = &indexed->guide;
}

void indexed_search_end(indexed_search *indexed) {
    index_guide_free(&indexed->guide);
    indexed_tree_close(&indexed->tree);
}
