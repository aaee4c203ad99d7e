#include "walk/indexed_tree.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

#include "io/paths.h"

/* A recipe is stored as strings that each end with NUL: letters for its switches, its two paths,
 * and the roots. Any globs follow an empty string, each after a letter for its kind. */
enum { FIXED_STRINGS = 3 };
static const char GLOB_LETTERS[] = {
    [HF_GLOB_INCLUDE] = 'i', [HF_GLOB_EXCLUDE] = 'e', [HF_GLOB_EXCLUDE_FOLDER] = 'd'};

/* Returns the size of the note with this string, which it stores if there is a note. */
static size_t put_string(char *note, size_t size, const char *string) {
    size_t added = strlen(string) + 1;
    if (note)
        memcpy(note + size, string, added);
    return size + added;
}

static size_t put_recipe(char *note, const hf_index_recipe *recipe) {
    char switches[sizeof "rzapg"];
    snprintf(switches, sizeof switches, "%s%s%s%s%s", recipe->raw ? "r" : "",
             recipe->decompress ? "z" : "", recipe->marks_archives ? "a" : "",
             recipe->marks_not_plain ? "p" : "", recipe->heeds_gitignore ? "g" : "");
    size_t size = put_string(note, 0, switches);
    size = put_string(note, put_string(note, size, recipe->folder), recipe->real_path);
    for (size_t i = 0; i < recipe->root_count; i++)
        size = put_string(note, size, recipe->roots[i].name);
    if (recipe->glob_count)
        size = put_string(note, size, "");
    for (size_t i = 0; i < recipe->glob_count; i++) {
        if (note)
            note[size] = GLOB_LETTERS[recipe->globs[i].kind];
        size = put_string(note, size + 1, recipe->globs[i].text);
    }
    return size;
}

hf_bytes hf_write_recipe(const hf_index_recipe *recipe) {
    char *note = malloc(put_recipe(NULL, recipe));
    return (hf_bytes){note, put_recipe(note, recipe)};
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
    recipe->roots = hf_new_array(strings, sizeof *recipe->roots);
    recipe->globs = hf_new_array(strings, sizeof *recipe->globs);
    if (!recipe->roots || !recipe->globs)
        return hf_fail_for_memory(fault);
    const char *end = text + note.size;
    recipe->raw = strchr(text, 'r');
    recipe->decompress = strchr(text, 'z');
    recipe->marks_archives = strchr(text, 'a');
    recipe->marks_not_plain = strchr(text, 'p');
    recipe->heeds_gitignore = strchr(text, 'g');
    recipe->folder = next_string(text);
    recipe->real_path = next_string(recipe->folder);
    text = next_string(recipe->real_path);
    do
        recipe->roots[recipe->root_count++].name = text;
    while ((text = next_string(text)) < end && *text);
    while (text < end && (text = next_string(text)) < end) {
        const char *letter = *text ? memchr(GLOB_LETTERS, *text, sizeof GLOB_LETTERS) : NULL;
        if (!letter)
            return hf_indexed_tree_check(tree, HF_ERROR_DAMAGED, fault);
        recipe->globs[recipe->glob_count++] =
            (hf_glob){(hf_glob_kind)(letter - GLOB_LETTERS), text + 1};
    }
    return true;
}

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
        if (status == HF_OK || tries == MOST_TRIES || !has_been_resized(tree))
            return hf_indexed_tree_check(tree, status, fault) && read_recipe(tree, fault);
        hf_contents_free(&tree->file);
    }
    return false;
}

void hf_indexed_tree_close(hf_indexed_tree *tree) {
    if (tree->base.path)
        close(tree->base.fd);
    hf_index_close(tree->index);
    hf_contents_free(&tree->file);
    free(tree->recipe.roots);
    free(tree->recipe.globs);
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

bool hf_check_is_of_files(const hf_indexed_tree *tree, hf_fault *fault) {
    return tree->recipe.roots ||
           hf_fail(fault, (hf_notice){.status = HF_ERROR_FORMAT, .path = tree->path},
                   "not built by hayfork-index, so its sources are not known to be files");
}

bool hf_indexed_tree_locate(hf_indexed_tree *tree, hf_fault *fault) {
    const hf_index_recipe *recipe = &tree->recipe;
    if (!hf_check_is_of_files(tree, fault))
        return false;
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
