#include "walk/indexed_tree.h"

#include <errno.h>
#include <limits.h>
#include <unistd.h>

#include "io/paths.h"

/* A recipe is stored as strings that each end with NUL: letters for its switches, its two paths,
 * and then the roots. */
enum { FIXED_STRINGS = 3 };

hf_bytes hf_write_recipe(const hf_index_recipe *recipe) {
    char switches[sizeof "rza"];
    stpcpy(stpcpy(stpcpy(switches, recipe->raw ? "r" : ""), recipe->decompress ? "z" : ""),
           recipe->marks_archives ? "a" : "");
    const char *fixed[FIXED_STRINGS] = {switches, recipe->folder, recipe->real_path};
    size_t size = 0;
    for (size_t i = 0; i < FIXED_STRINGS; i++)
        size += strlen(fixed[i]) + 1;
    for (size_t i = 0; i < recipe->root_count; i++)
        size += strlen(recipe->roots[i].name) + 1;
    char *note = malloc(size), *end = note;
    for (size_t i = 0; note && i < FIXED_STRINGS + recipe->root_count; i++)
        end = stpcpy(end, i < FIXED_STRINGS ? fixed[i] : recipe->roots[i - FIXED_STRINGS].name) + 1;
    return (hf_bytes){note, size};
}

static const char *next_string(const char *string) {
    return string + strlen(string) + 1;
}

static bool read_recipe(hf_indexed_tree *tree, hf_fault *fault) {
    hf_bytes note = hf_index_about(tree->index)->note;
    const char *text = note.data;
    size_t strings = hf_memcount(text, note.size, '\0');
    hf_index_recipe *recipe = &tree->recipe;
    if (strings <= FIXED_STRINGS || text[note.size - 1] != '\0')
        return true; /* it is another program's index, with no files behind it */
    if (!(recipe->roots = hf_new_array(strings - FIXED_STRINGS, sizeof *recipe->roots)))
        return hf_fail_for_memory(fault);
    recipe->root_count = strings - FIXED_STRINGS;
    recipe->raw = strchr(text, 'r');
    recipe->decompress = strchr(text, 'z');
    recipe->marks_archives = strchr(text, 'a');
    recipe->folder = next_string(text);
    text = recipe->real_path = next_string(recipe->folder);
    for (size_t i = 0; i < recipe->root_count; i++)
        recipe->roots[i].name = text = next_string(text);
    return true;
}

bool hf_indexed_tree_open(hf_indexed_tree *tree, const char *path, hf_loading how,
                          hf_fault *fault) {
    *tree = (hf_indexed_tree){.path = path, .base.fd = AT_FDCWD};
    return hf_load_file(&tree->file, path, how, fault) &&
           hf_indexed_tree_check(
               tree, hf_index_open(tree->file.data, tree->file.size, &tree->index), fault) &&
           read_recipe(tree, fault);
}

void hf_indexed_tree_close(hf_indexed_tree *tree) {
    if (tree->base.path)
        close(tree->base.fd);
    hf_index_close(tree->index);
    hf_contents_free(&tree->file);
    free(tree->recipe.roots);
}

/* An index that is no longer where it was written has probably moved with its tree. Then its roots
 * start from the working directory, if any of them is there. */
static bool needs_own_folder(const hf_indexed_tree *tree) {
    char real_path[PATH_MAX];
    bool has_moved =
        !realpath(tree->path, real_path) || strcmp(real_path, tree->recipe.real_path) != 0;
    bool has_relative_root = false;
    for (size_t i = 0; i < tree->recipe.root_count; i++) {
        const char *root = tree->recipe.roots[i].name;
        struct stat status;
        if (*root != '/' && has_moved && stat(root, &status) == 0)
            return false;
        has_relative_root |= *root != '/';
    }
    return has_relative_root;
}

bool hf_indexed_tree_locate(hf_indexed_tree *tree, hf_fault *fault) {
    const hf_index_recipe *recipe = &tree->recipe;
    if (!recipe->roots)
        return hf_fail(fault, (hf_notice){.status = HF_ERROR_FORMAT, .path = tree->path},
                       "not built by hayfork-index, so its sources are not known to be files");
    if (!needs_own_folder(tree))
        return true;
    int fd = hf_open_path(AT_FDCWD, recipe->folder, O_PATH | O_DIRECTORY);
    if (fd < 0)
        return hf_fail(
            fault, (hf_notice){.status = HF_ERROR_IO, .error_number = errno, .path = tree->path},
            "its paths start from %s, which is gone; run this where they are now", recipe->folder);
    tree->base = (hf_base_folder){fd, recipe->folder};
    return true;
}

hf_walk_rules hf_indexed_tree_walk(const hf_indexed_tree *tree) {
    return (hf_walk_rules){
        .inputs = tree->recipe.roots, .input_count = tree->recipe.root_count, .base = tree->base};
}

bool hf_indexed_tree_check(const hf_indexed_tree *tree, hf_status status, hf_fault *fault) {
    return status >= 0 || hf_fail_with_status(fault, tree->path, status);
}

bool hf_indexed_source(const hf_indexed_tree *tree, uint64_t number, hf_source *source,
                       hf_fault *fault) {
    return hf_indexed_tree_check(tree, hf_index_source(tree->index, (size_t)number, source), fault);
}
