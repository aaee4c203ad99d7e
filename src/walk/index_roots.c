#include "walk/index_roots.h"

#include <limits.h>

#include "io/paths.h"
#include "walk/tree_location.h"

static bool add_root(hf_real_roots *roots, const char *path, const char *name) {
    char real_path[PATH_MAX];
    if (!path || !HF_RESERVE(roots->items, roots->capacity, roots->count + 1))
        return false;
    if (!realpath(path, real_path))
        return true;
    roots->items[roots->count] = (hf_real_root){hf_copy_string(real_path), name};
    return roots->items[roots->count++].real_path != NULL;
}

static int compare_roots(const void *a, const void *b) {
    return strcmp(((const hf_real_root *)a)->real_path, ((const hf_real_root *)b)->real_path);
}

bool hf_find_real_roots(hf_real_roots *roots, const hf_indexed_tree *tree, hf_fault *fault) {
    const hf_index_recipe *recipe = &tree->recipe;
    hf_move move;
    hf_find_move(&move, tree);
    for (size_t i = 0; i < recipe->root_count; i++) {
        const char *name = recipe->roots[i].name;
        char *path = hf_join_path(*name == '/' ? "" : recipe->folder, name), *moved = NULL;
        bool is_added = add_root(roots, path, name);
        if (is_added && hf_was_moved(&move, path))
            is_added = add_root(roots, moved = hf_after_move(&move, path), name);
        free(path);
        free(moved);
        if (!is_added)
            return hf_fail_for_memory(fault);
    }
    if (roots->count > 1)
        qsort(roots->items, roots->count, sizeof *roots->items, compare_roots);
    return true;
}

void hf_real_roots_free(hf_real_roots *roots) {
    for (size_t i = 0; i < roots->count; i++)
        free(roots->items[i].real_path);
    free(roots->items);
}

static int compare_with_root(const void *key, const void *root) {
    const hf_bytes *path = key;
    const char *real_path = ((const hf_real_root *)root)->real_path;
    int order = strncmp(path->data, real_path, path->size);
    return order ? order : -(real_path[path->size] != '\0');
}

bool hf_name_in_index(const hf_real_roots *roots, const char *real_path, char **name,
                      hf_fault *fault) {
    *name = NULL;
    for (size_t size = strlen(real_path); roots->count > 0;
         size = hf_folder_size(real_path, size)) {
        const hf_real_root *root = bsearch(&(hf_bytes){real_path, hf_max(size, 1)}, roots->items,
                                           roots->count, sizeof *root, compare_with_root);
        if (root) {
            const char *rest = real_path + size + (real_path[size] == '/');
            *name = *rest ? hf_join_path(root->name, rest) : hf_copy_string(root->name);
            return *name || hf_fail_for_memory(fault);
        }
        if (size == 0)
            break;
    }
    return true;
}
