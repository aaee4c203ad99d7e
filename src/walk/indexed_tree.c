#include "walk/indexed_tree.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

/* An update in place may have ended after the file was loaded, and before its header was read. */
static bool has_been_resized(const hf_indexed_tree *tree) {
    struct stat status;
    return strcmp(tree->path, "-") != 0 && stat(tree->path, &status) == 0 &&
           S_ISREG(status.st_mode) && (uint64_t)status.st_size != tree->file.size;
}

bool hf_indexed_tree_open(hf_indexed_tree *tree, const char *path, hf_loading how,
                          hf_fault *fault) {
    enum { MOST_TRIES = 10 };
    *tree = (hf_indexed_tree){.path = path, .base.fd = AT_FDCWD};
    for (int tries = 1; hf_load_file(&tree->file, path, how, fault); tries++) {
        hf_status status = hf_index_open(tree->file.data, tree->file.size, &tree->index);
        if (status == HF_OK)
            status = hf_read_recipe(hf_index_about(tree->index)->note, &tree->recipe);
        if (tree->index || tries == MOST_TRIES || !has_been_resized(tree))
            return hf_indexed_tree_check(tree, status, fault);
        hf_contents_free(&tree->file);
    }
    return false;
}

void hf_indexed_tree_close(hf_indexed_tree *tree) {
    if (tree->base.path)
        close(tree->base.fd);
    hf_index_close(tree->index);
    hf_contents_free(&tree->file);
    free(tree->moved_folder);
    hf_recipe_free(&tree->recipe);
}

bool hf_check_is_of_files(const hf_indexed_tree *tree, hf_fault *fault) {
    return tree->recipe.roots ||
           hf_fail(fault, (hf_notice){.status = HF_ERROR_FORMAT, .path = tree->path},
                   "not built by hayfork-index, so its sources are not known to be files");
}

hf_walk_rules hf_recipe_walk(const hf_index_recipe *recipe, hf_base_folder base) {
    return (hf_walk_rules){.inputs = recipe->roots,
                           .input_count = recipe->root_count,
                           .base = base,
                           .scope = {recipe->heeds_gitignore, recipe->globs, recipe->glob_count}};
}

bool hf_fail_to_index(hf_fault *fault, const char *path, hf_status status) {
    return status == HF_ERROR_IO ? hf_fail_with_errno(fault, path, errno)
                                 : hf_fail_with_status(fault, path, status);
}

bool hf_indexed_tree_check(const hf_indexed_tree *tree, hf_status status, hf_fault *fault) {
    return status >= 0 || hf_fail_with_status(fault, tree->path, status);
}

bool hf_indexed_source(const hf_indexed_tree *tree, uint64_t number, hf_source *source,
                       hf_fault *fault) {
    return hf_indexed_tree_check(tree, hf_index_source(tree->index, (size_t)number, source), fault);
}
