#include "walk/index_guide.h"

#include "io/paths.h"
#include "walk/stamps.h"

static int keep_span(const hf_span *span, void *context) {
    hf_index_guide *guide = context;
    /* The searches below rely on this order. */
    assert(guide->span_count == 0 || guide->spans[guide->span_count - 1].source <= span->source);
    if (!HF_RESERVE(guide->spans, guide->span_capacity, guide->span_count + 1))
        return 1;
    guide->spans[guide->span_count++] = *span;
    return 0;
}

static hf_status list_wanted(hf_index_guide *guide, size_t source_count) {
    for (size_t source = 0, span = 0, capacity = 0; source < source_count; source++) {
        size_t first_span = span;
        while (span < guide->span_count && guide->spans[span].source == source)
            span++;
        if (span == first_span && !guide->changed[source])
            continue;
        if (!HF_RESERVE(guide->wanted, capacity, guide->wanted_count + 1))
            return HF_ERROR_NO_MEMORY;
        guide->wanted[guide->wanted_count++] = source;
    }
    return HF_OK;
}

bool hf_index_guide_prepare(hf_index_guide *guide, const hf_index_query *query, unsigned threads,
                            hf_fault *fault) {
    const hf_indexed_tree *tree = guide->tree;
    size_t count = (size_t)hf_index_about(tree->index)->sources;
    if (!(guide->changed = hf_new_array(count, 1)))
        return hf_fail_for_memory(fault);
    hf_status status = query ? hf_index_candidates(tree->index, query, keep_span, guide) : HF_OK;
    if (status == HF_STOPPED)
        status = HF_ERROR_NO_MEMORY;
    if (status == HF_OK && threads)
        status =
            hf_find_changes(tree->index, tree->base.fd, threads, guide->monitor, guide->changed);
    if (status == HF_OK)
        status = list_wanted(guide, count);
    return hf_indexed_tree_check(tree, status, fault);
}

void hf_index_guide_free(hf_index_guide *guide) {
    free(guide->changed);
    free(guide->spans);
    free(guide->wanted);
}

/* In the index, all that a folder holds comes straight after it. So only the first wanted source
 * from the folder on has to be looked at. */
static bool holds_anything_wanted(const hf_index_guide *guide, size_t folder, const char *name,
                                  hf_fault *fault) {
    size_t low = 0;
    for (size_t high = guide->wanted_count; low < high;) {
        size_t middle = (low + high) / 2;
        if (guide->wanted[middle] < folder)
            low = middle + 1;
        else
            high = middle;
    }
    hf_source next;
    return low < guide->wanted_count &&
           hf_indexed_source(guide->tree, guide->wanted[low], &next, fault) &&
           strncmp(next.name, name, strlen(name)) == 0;
}

static size_t first_span_from(const hf_index_guide *guide, size_t source) {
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

/* Returns whether the walk should list this unchanged file, and sets the part to be read. */
static bool plan_reading(const hf_index_guide *guide, size_t number, hf_walk_entry *entry,
                         hf_fault *fault) {
    size_t first = first_span_from(guide, number);
    size_t count = first_span_from(guide, number + 1) - first;
    hf_source source;
    if ((count == 0 && !guide->visits_all) ||
        !hf_indexed_source(guide->tree, number, &source, fault))
        return false;
    const hf_span *spans = count ? guide->spans + first : NULL;
    bool is_own_bytes = !(source.marks & ~HF_SOURCE_NOT_UTF8);
    if (count == 0 ||
        (guide->allows_spans && is_own_bytes && spans->end - spans->start < source.size))
        entry->part = (hf_known_part){true, spans, count, source.stamp, source.size};
    return true;
}

bool hf_index_guide_wants(void *context, hf_walk_entry *entry, bool is_folder, hf_fault *fault) {
    const hf_index_guide *guide = context;
    char *name = is_folder ? hf_join_path(entry->path, "") : entry->path;
    if (!name)
        return hf_fail_for_memory(fault);
    size_t number;
    bool is_wanted;
    hf_status status = hf_index_find_source(guide->tree->index, name, &number);
    if (status != HF_OK)
        is_wanted = hf_indexed_tree_check(guide->tree, status, fault) && !guide->skips_unknown;
    else if (is_folder)
        is_wanted = guide->visits_all || holds_anything_wanted(guide, number, name, fault);
    else
        is_wanted = guide->changed[number] || plan_reading(guide, number, entry, fault);
    if (is_folder)
        free(name);
    return is_wanted;
}
