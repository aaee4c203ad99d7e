#include "walk/first_change.h"

#include "io/paths.h"
#include "walk/index_guide.h"
#include "walk/tree_location.h"

static bool give_copy(const char *name, char **path, hf_fault *fault) {
    return (*path = hf_copy_string(name)) || hf_fail_for_memory(fault);
}

/* Sets *has_changes also if only folders have. */
static bool find_changed_file(hf_index_guide *guide, unsigned threads, bool *has_changes,
                              char **path, hf_fault *fault) {
    const hf_indexed_tree *tree = guide->tree;
    hf_subtree all = hf_whole_tree(tree);
    if (!hf_indexed_tree_check(
            tree, hf_find_changes(tree->index, all, tree->base.fd, threads, NULL, guide->is_wanted),
            fault))
        return false;
    for (size_t i = 0; i < all.end; i++) {
        hf_source source;
        if (!guide->is_wanted[i])
            continue;
        *has_changes = true;
        if (!hf_indexed_source(tree, i, &source, fault))
            return false;
        if (!hf_source_is_folder(&source))
            return give_copy(source.name, path, fault);
    }
    return true;
}

/* A folder's new stamp does not prove a new file, since writing the index there changes it too. */
static bool find_new_file(hf_index_guide *guide, char **path, hf_fault *fault) {
    struct stat index = {0}, status;
    stat(guide->tree->path, &index);
    hf_walk_rules rules = hf_recipe_walk(&guide->tree->recipe, guide->tree->base);
    rules.guide = hf_index_guide_wants;
    rules.guide_context = guide;
    hf_walker walker;
    hf_walk_begin(&walker, &rules);
    for (hf_walk_entry entry; !*path && hf_walk_next(&walker, &entry);) {
        if (entry.git_problem || (hf_stat_path(rules.base.fd, entry.path, &status) == 0 &&
                                  status.st_ino == index.st_ino && status.st_dev == index.st_dev))
            free(entry.path);
        else
            *path = entry.path;
    }
    return hf_walk_end(&walker, fault);
}

bool hf_find_first_change(hf_indexed_tree *tree, unsigned threads, char **path, hf_fault *fault) {
    assert(tree->recipe.roots);
    *path = NULL;
    hf_fault gone = {0};
    bool is_there = hf_indexed_tree_locate(tree, &gone);
    hf_fault_free(&gone);
    if (!is_there)
        return give_copy(tree->recipe.roots[0].name, path, fault);
    hf_index_guide guide = {.tree = tree, .rules.walks_roots = true};
    bool has_changes = false;
    bool is_sound = hf_index_guide_prepare(&guide, NULL, fault) &&
                    find_changed_file(&guide, threads, &has_changes, path, fault) &&
                    (*path || !has_changes || find_new_file(&guide, path, fault));
    hf_index_guide_free(&guide);
    return is_sound;
}
