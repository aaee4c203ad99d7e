#include "walk/first_change.h"

#include "io/paths.h"
#include "walk/index_guide.h"

static bool give_copy(const char *name, char **path, hf_fault *fault) {
    return (*path = hf_copy_string(name)) || hf_fail_for_memory(fault);
}

static bool find_changed_file(const hf_index_guide *guide, char **path, hf_fault *fault) {
    for (size_t i = 0; i < guide->wanted_count; i++) {
        hf_source source;
        if (!hf_indexed_source(guide->tree, guide->wanted[i], &source, fault))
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
    hf_index_guide guide = {.tree = tree};
    bool is_sound = hf_index_guide_prepare(&guide, NULL, threads, fault) &&
                    find_changed_file(&guide, path, fault) &&
                    (*path || guide.wanted_count == 0 || find_new_file(&guide, path, fault));
    hf_index_guide_free(&guide);
    return is_sound;
}
