#include "walk/index_guide.h"

#include <limits.h>
#include <unistd.h>

#include "io/paths.h"

typedef struct hf_guided_folder {
    size_t path_size;   /* its entries' names start here in the walk's paths */
    hf_subtree subtree; /* empty if the index does not know the folder */
    bool skips_unknown;
} guided_folder;

static int keep_span(const hf_span *span, void *context) {
    hf_index_guide *guide = context;
    /* The search for a file's spans relies on this order. */
    assert(guide->span_count == 0 || guide->spans[guide->span_count - 1].source <= span->source);
    if (!HF_RESERVE(guide->spans, guide->span_capacity, guide->span_count + 1))
        return 1;
    guide->spans[guide->span_count++] = *span;
    guide->is_wanted[span->source] = true;
    return 0;
}

bool hf_index_guide_prepare(hf_index_guide *guide, const hf_index_query *query, hf_fault *fault) {
    const hf_indexed_tree *tree = guide->tree;
    if (!(guide->is_wanted = hf_new_array((size_t)hf_index_about(tree->index)->sources, 1)))
        return hf_fail_for_memory(fault);
    hf_status status = query ? hf_index_candidates(tree->index, query, keep_span, guide) : HF_OK;
    return hf_indexed_tree_check(tree, status == HF_STOPPED ? HF_ERROR_NO_MEMORY : status, fault) &&
           (guide->rules.walks_roots || hf_find_real_roots(&guide->roots, tree, fault));
}

void hf_index_guide_free(hf_index_guide *guide) {
    free(guide->is_wanted);
    free(guide->spans);
    hf_real_roots_free(&guide->roots);
    free(guide->named_real_path);
    free(guide->folders);
}

/* ---- Finding an entry in the index ---- */

/* The three functions that follow leave *found empty if the index lacks the entry. */

static bool find_by_real_path(const hf_index_guide *guide, const char *real_path, bool is_folder,
                              hf_subtree *found, hf_fault *fault) {
    char *name;
    if (!hf_name_in_index(&guide->roots, real_path, &name, fault))
        return false;
    bool is_sound = !name || hf_find_subtree(guide->tree, hf_whole_tree(guide->tree), name,
                                             is_folder, found, fault);
    free(name);
    return is_sound;
}

static bool find_input(hf_index_guide *guide, const char *path, bool is_folder, hf_subtree *found,
                       hf_fault *fault) {
    if (guide->rules.walks_roots)
        return hf_find_subtree(guide->tree, hf_whole_tree(guide->tree), path, is_folder, found,
                               fault);
    char real_path[PATH_MAX];
    free(guide->named_real_path);
    guide->named_real_path = NULL;
    if (!realpath(*path ? path : ".", real_path))
        return true;
    if (!(guide->named_real_path = hf_copy_string(real_path)))
        return hf_fail_for_memory(fault);
    return find_by_real_path(guide, real_path, is_folder, found, fault);
}

/* A folder that the index lacks may still hold one of its roots. */
static bool find_in_unknown_folder(const hf_index_guide *guide, const char *path, bool is_folder,
                                   hf_subtree *found, hf_fault *fault) {
    if (!guide->named_real_path)
        return true;
    char *real_path = hf_join_path(guide->named_real_path, path + guide->folders->path_size);
    bool is_sound = real_path ? find_by_real_path(guide, real_path, is_folder, found, fault)
                              : hf_fail_for_memory(fault);
    free(real_path);
    return is_sound;
}

/* The files are looked at where the walk has found them. So if those are not the ones that were
 * indexed after all, they only count as changed. */
static bool look_for_changes(hf_index_guide *guide, const char *path, hf_subtree subtree,
                             hf_fault *fault) {
    if (guide->rules.threads == 0 || hf_is_empty(subtree))
        return true;
    int fd = hf_open_path(guide->tree->base.fd, *path ? path : ".", O_PATH);
    hf_status status = hf_find_changes(guide->tree->index, subtree, fd, guide->rules.threads,
                                       guide->rules.monitor, guide->is_wanted);
    if (fd >= 0)
        close(fd);
    return hf_indexed_tree_check(guide->tree, status, fault);
}

/* Returns the folder that the entry lies in, or null for an input. */
static const guided_folder *return_to_folder_of(hf_index_guide *guide, const hf_walk_entry *entry) {
    const char *slash = strrchr(entry->path, '/');
    size_t path_size = slash ? (size_t)(slash + 1 - entry->path) : 0;
    while (guide->depth > 0 &&
           (entry->is_named || guide->folders[guide->depth - 1].path_size > path_size))
        guide->depth--;
    return guide->depth > 0 ? &guide->folders[guide->depth - 1] : NULL;
}

static bool find_entry(hf_index_guide *guide, const guided_folder *outer, const char *path,
                       bool is_folder, hf_subtree *found, hf_fault *fault) {
    if (outer && !hf_is_empty(outer->subtree))
        return hf_find_subtree(guide->tree, outer->subtree, path + outer->path_size, is_folder,
                               found, fault);
    return (outer ? find_in_unknown_folder(guide, path, is_folder, found, fault)
                  : find_input(guide, path, is_folder, found, fault)) &&
           look_for_changes(guide, path, *found, fault);
}

/* ---- What the walk is to do with it ---- */

/* Gives `end` if there is none. */
static size_t first_wanted(const hf_index_guide *guide, size_t first, size_t end) {
    const uint8_t *wanted = memchr(guide->is_wanted + first, true, end - first);
    return wanted ? (size_t)(wanted - guide->is_wanted) : end;
}

static bool visits_ruled_out(const hf_index_guide *guide) {
    return guide->rules.visits_all || guide->rules.visits_one;
}

static bool take_folder(hf_index_guide *guide, const char *path, hf_subtree subtree,
                        hf_fault *fault) {
    size_t size = strlen(path);
    guided_folder folder = {size + (size > 0 && path[size - 1] != '/'), subtree, false};
    if (!hf_is_empty(subtree)) {
        hf_source source;
        if ((!visits_ruled_out(guide) &&
             first_wanted(guide, subtree.first, subtree.end) == subtree.end) ||
            !hf_indexed_source(guide->tree, subtree.first, &source, fault))
            return false;
        folder.skips_unknown = guide->rules.skips_new &&
                               !(guide->rules.visits_left_out && source.marks & HF_SOURCE_PARTIAL);
    }
    if (!HF_RESERVE(guide->folders, guide->folder_capacity, guide->depth + 1))
        return hf_fail_for_memory(fault);
    guide->folders[guide->depth++] = folder;
    return true;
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

/* Sets the part to be read. Whoever opens the file checks that it still has its stamp. */
static bool take_known_file(hf_index_guide *guide, size_t number, hf_walk_entry *entry,
                            hf_fault *fault) {
    hf_source source;
    if ((!guide->is_wanted[number] && !visits_ruled_out(guide)) ||
        !hf_indexed_source(guide->tree, number, &source, fault))
        return false;
    size_t first = first_span_from(guide, number);
    size_t count = first_span_from(guide, number + 1) - first;
    const hf_span *spans = count ? guide->spans + first : NULL;
    bool is_own_bytes = !(source.marks & ~(HF_SOURCE_NOT_UTF8 | HF_SOURCE_NOT_PLAIN));
    bool is_plain = guide->tree->recipe.marks_not_plain && !(source.marks & HF_SOURCE_NOT_PLAIN);
    bool allows_spans =
        guide->rules.allows_spans && is_own_bytes && (is_plain || !guide->rules.needs_plain);
    if (spans ? allows_spans && spans->end - spans->start < source.size : !guide->is_wanted[number])
        entry->part = (hf_known_part){true, is_plain, spans, count, source.stamp, source.size};
    return true;
}

bool hf_index_guide_wants(void *context, hf_walk_entry *entry, bool is_folder, hf_fault *fault) {
    hf_index_guide *guide = context;
    const guided_folder *outer = return_to_folder_of(guide, entry);
    hf_subtree found = {0};
    if (!find_entry(guide, outer, entry->path, is_folder, &found, fault) ||
        (hf_is_empty(found) && outer && outer->skips_unknown))
        return false;
    if (is_folder)
        return take_folder(guide, entry->path, found, fault);
    bool is_taken = hf_is_empty(found) || take_known_file(guide, found.first, entry, fault);
    guide->rules.visits_one = false;
    return is_taken;
}

/* ---- Listing a folder ---- */

/* Looking at an entry takes several times as long as listing one. */
static bool has_few_wanted(const hf_index_guide *guide, hf_subtree subtree) {
    size_t count = subtree.end - subtree.first;
    return hf_memcount(guide->is_wanted + subtree.first, count, true) <= count / 4 + 1;
}

bool hf_index_guide_lists(void *context, hf_folder_listing *listing, int fd, uint64_t watched) {
    const hf_index_guide *guide = context;
    hf_subtree subtree = guide->folders[guide->depth - 1].subtree;
    if (hf_is_empty(subtree) || guide->is_wanted[subtree.first] || visits_ruled_out(guide) ||
        !has_few_wanted(guide, subtree))
        return false;
    hf_bytes last = {0};
    for (size_t i = subtree.first; (i = first_wanted(guide, i + 1, subtree.end)) < subtree.end;) {
        hf_source source;
        if (hf_source_within(guide->tree->index, subtree, i, &source) != HF_OK)
            return false;
        hf_bytes name = {source.name, strcspn(source.name, "/")};
        if (!hf_is_same(name, last) && !hf_list_entry(listing, fd, name, watched))
            return false;
        last = name;
    }
    return hf_finish_listing(listing);
}
