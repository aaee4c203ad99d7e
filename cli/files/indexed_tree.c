#include "files/indexed_tree.h"

#include <sys/stat.h>
#include <unistd.h>

#include "common/message.h"
#include "common/output.h"

/* A recipe is strings, each ended by NUL: letters for the switches, the two paths, and the roots.
 */
enum { FIXED_STRINGS = 3 };

hf_bytes write_recipe(const index_recipe *recipe) {
    output out = {.has_turn = output_never_has_turn};
    output_format(&out, "%s%s", recipe->raw ? "r" : "", recipe->decompress ? "z" : "");
    output_byte(&out, '\0');
    output_write(&out, recipe->folder, strlen(recipe->folder) + 1);
    output_write(&out, recipe->real_path, strlen(recipe->real_path) + 1);
    for (size_t i = 0; i < recipe->root_count; i++)
        output_write(&out, recipe->roots[i], strlen(recipe->roots[i]) + 1);
    return (hf_bytes){out.data, out.size};
}

static const char *next_string(const char *string) {
    return string + strlen(string) + 1;
}

static void read_recipe(indexed_tree *tree) {
    hf_bytes note = hf_index_about(tree->index)->note;
    const char *text = note.data;
    size_t strings = hf_memcount(text, note.size, '\0');
    index_recipe *recipe = &tree->recipe;
    if (strings <= FIXED_STRINGS || text[note.size - 1] != '\0')
        return; /* another program's index, with no files behind it */
    recipe->raw = strchr(text, 'r');
    recipe->decompress = strchr(text, 'z');
    recipe->folder = next_string(text);
    text = recipe->real_path = next_string(recipe->folder);
    recipe->root_count = strings - FIXED_STRINGS;
    recipe->roots = allocate(recipe->root_count, sizeof *recipe->roots);
    for (size_t i = 0; i < recipe->root_count; i++)
        recipe->roots[i] = text = next_string(text);
}

void indexed_tree_open(indexed_tree *tree, const char *path) {
    *tree = (indexed_tree){.path = path, .file = map_whole_file(path, false)};
    indexed_tree_check(tree, hf_index_open(tree->file.data, tree->file.size, &tree->index));
    read_recipe(tree);
}

void indexed_tree_close(indexed_tree *tree) {
    hf_index_close(tree->index);
    release_contents(&tree->file);
    free(tree->recipe.roots);
}

/* An index that is no longer where it was written has probably moved with its tree. */
static bool belongs_here(const indexed_tree *tree) {
    char *real_path = realpath(tree->path, NULL);
    bool has_moved = !real_path || strcmp(real_path, tree->recipe.real_path) != 0;
    free(real_path);
    struct stat status;
    for (size_t i = 0; has_moved && i < tree->recipe.root_count; i++)
        if (tree->recipe.roots[i][0] != '/' && stat(tree->recipe.roots[i], &status) == 0)
            return true;
    return false;
}

bool indexed_tree_try_to_enter(const indexed_tree *tree) {
    bool is_relative = false;
    for (size_t i = 0; i < tree->recipe.root_count; i++)
        is_relative |= tree->recipe.roots[i][0] != '/';
    return !is_relative || belongs_here(tree) || chdir(tree->recipe.folder) == 0;
}

void indexed_tree_enter(const indexed_tree *tree) {
    if (!tree->recipe.roots)
        die("%s: not built by hayfork-index, so its sources are not known to be files", tree->path);
    if (!indexed_tree_try_to_enter(tree))
        die("%s: its paths start from %s, which is gone; run this where they are now", tree->path,
            tree->recipe.folder);
}

hf_status indexed_tree_check(const indexed_tree *tree, hf_status status) {
    if (status == HF_ERROR_UNSUPPORTED && hf_index_about(tree->index)->kind == HF_INDEX_SUFFIX)
        die("%s: a suffix index; ask it with hayfork-index count or locate", tree->path);
    if (status == HF_ERROR_UNSUPPORTED)
        die("%s: a trigram index; search it with hayfork --index, or build one with --kind suffix",
            tree->path);
    if (status < 0)
        die("%s: %s", tree->path, hf_strerror(status));
    return status;
}

hf_source indexed_source(const indexed_tree *tree, uint64_t number) {
    hf_source source;
    indexed_tree_check(tree, hf_index_source(tree->index, (size_t)number, &source));
    return source;
}
