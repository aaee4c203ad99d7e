#include "files/index_guide.h"

#include "common/message.h"
#include "common/paths.h"
#include "files/stamps.h"

static int keep_span(const hf_span *span, void *context) {
    index_guide *guide = context;
    guide->spans = grow(guide->spans, &guide->span_capacity, guide->span_count + 1, sizeof *span);
    guide->spans[guide->span_count++] = *span;
    return 0;
}

void index_guide_prepare(index_guide *guide, const hf_index_query *query, unsigned threads) {
    const indexed_tree *tree = guide->tree;
    size_t count = (size_t)hf_index_about(tree->index)->sources, capacity = 0;
    guide->changed = allocate(count, 1);
    if (query)
        indexed_tree_check(tree, hf_index_candidates(tree->index, query, keep_span, guide));
    if (threads)
        indexed_tree_check(tree, find_changes(tree->index, threads, guide->changed));
    for (size_t source = 0, span = 0; source < count; source++) {
        size_t first_span = span;
        while (span < guide->span_count && guide->spans[span].source == source)
            span++;
        if (span > first_span || guide->changed[source]) {
            guide->wanted = grow(guide->wanted, &capacity, guide->wanted_count + 1, sizeof source);
            guide->wanted[guide->wanted_count++] = source;
        }
    }
}

void index_guide_free(index_guide *guide) {
    free(guide->changed);
    free(guide->spans);
    free(guide->wanted);
}

/* All that is in a folder comes straight after it in the index. */
static bool holds_anything_wanted(const index_guide *guide, size_t folder, const char *name) {
    size_t low = 0;
    for (size_t high = guide->wanted_count; low < high;) {
        size_t middle = (low + high) / 2;
        if (guide->wanted[middle] < folder)
            low = middle + 1;
        else
            high = middle;
    }
    return low < guide->wanted_count &&
           strncmp(indexed_source(guide->tree, guide->wanted[low]).name, name, strlen(name)) == 0;
}

static size_t first_span_from(const index_guide *guide, size_t source) {
    size_t low = 0;
    for (size_t high = guide->span_count; low < high;) {
        size_t middle = (low + high) / 2;
        if (guide->spans[middle].source < source)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool plan_reading(const index_guide *guide, size_t number, walk_entry *entry) {
    size_t first = first_span_from(guide, number),
           count = first_span_from(guide, number + 1) - first;
    if (count == 0 && !guide->visits_all)
        return false;
    hf_source source = indexed_source(guide->tree, number);
    const hf_span *spans = count ? guide->spans + first : NULL;
    bool is_own_bytes = !(source.marks & ~HF_SOURCE_NOT_UTF8);
    if (count == 0 ||
        (guide->allows_spans && is_own_bytes && spans->end - spans->start < source.size))
        entry->part = (known_part){true, spans, count, source.stamp, source.size};
    return true;
}

bool index_guide_wants(void *context, walk_entry *entry, bool is_folder) {
    const index_guide *guide = context;
    char *name = is_folder ? join_path(entry->path, "") : entry->path;
    size_t number;
    bool is_wanted;
    if (indexed_tree_check(guide->tree, hf_index_find_source(guide->tree->index, name, &number)) !=
        HF_OK)
        is_wanted = !guide->skips_unknown;
    else if (is_folder)
        is_wanted = guide->visits_all || holds_anything_wanted(guide, number, name);
    else
        is_wanted = guide->changed[number] || plan_reading(guide, number, entry);
    if (is_folder)
        free(name);
    return is_wanted;
}
