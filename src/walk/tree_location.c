#include "walk/tree_location.h"

#include <errno.h>
#include <unistd.h>

#include "io/paths.h"

void hf_find_move(hf_move *move, const hf_indexed_tree *tree) {
    const char *old = tree->recipe.real_path;
    char *new = move->to;
    move->has_place = realpath(tree->path, new);
    move->has_moved = move->has_place && strcmp(new, old) != 0;
    if (!move->has_moved)
        return;
    size_t old_size = hf_folder_size(old, strlen(old)), new_size = hf_folder_size(new, strlen(new));
    while (old_size > 0 && new_size > 0) {
        size_t old_outer = hf_folder_size(old, old_size), new_outer = hf_folder_size(new, new_size);
        if (!hf_is_same((hf_bytes){old + old_outer, old_size - old_outer},
                        (hf_bytes){new + new_outer, new_size - new_outer}))
            break;
        old_size = old_outer;
        new_size = new_outer;
    }
    move->from = (hf_bytes){old, old_size};
    new[hf_max(new_size, 1)] = '\0';
}

bool hf_was_moved(const hf_move *move, const char *path) {
    return move->has_moved && strncmp(path, move->from.data, move->from.size) == 0 &&
           (path[move->from.size] == '/' || path[move->from.size] == '\0');
}

char *hf_after_move(const hf_move *move, const char *path) {
    path += move->from.size;
    return *path ? hf_join_path(move->to, path + 1) : hf_copy_string(move->to);
}

/* Names such as . and .. are in every folder, and absolute ones do not depend on it. */
static bool tells_folders_apart(const char *name) {
    return *name != '/' && name[strspn(name, "./")] != '\0';
}

/* How well the folder does as the start of the index's names, or 0 if it does not. It needs one of
 * the roots, or half of a sample of the sources. */
static size_t fitness_of(const hf_indexed_tree *tree, const char *folder) {
    enum { SAMPLE = 32 };
    int fd = hf_open_path(AT_FDCWD, folder, O_PATH | O_DIRECTORY);
    if (fd < 0)
        return 0;
    struct stat status;
    bool has_root = false;
    for (size_t i = 0; i < tree->recipe.root_count && !has_root; i++) {
        const char *root = tree->recipe.roots[i].name;
        has_root = tells_folders_apart(root) && hf_stat_path(fd, root, &status) == 0;
    }
    size_t count = (size_t)hf_index_about(tree->index)->sources, tried = 0, found = 0;
    hf_source source;
    for (size_t i = 0; i < count; i += count / SAMPLE + 1)
        if (hf_index_source(tree->index, i, &source) == HF_OK && tells_folders_apart(source.name)) {
            tried++;
            found += hf_stat_path(fd, source.name, &status) == 0;
        }
    close(fd);
    return has_root || 2 * found >= tried ? found + has_root : 0;
}

/* Null for the working directory. */
static const char *choose_folder(const hf_indexed_tree *tree) {
    const char *folders[] = {tree->moved_folder, ".", tree->recipe.folder};
    size_t best = HF_COUNT_OF(folders) - 1;
    for (size_t i = 0, most = 0; i < HF_COUNT_OF(folders); i++) {
        size_t fitness = folders[i] ? fitness_of(tree, folders[i]) : 0;
        if (fitness > most) {
            most = fitness;
            best = i;
        }
    }
    return best == 1 ? NULL : folders[best];
}

static bool has_relative_root(const hf_index_recipe *recipe) {
    for (size_t i = 0; i < recipe->root_count; i++)
        if (*recipe->roots[i].name != '/')
            return true;
    return false;
}

bool hf_indexed_tree_locate(hf_indexed_tree *tree, hf_fault *fault) {
    if (!hf_check_is_of_files(tree, fault))
        return false;
    if (!has_relative_root(&tree->recipe))
        return true;
    const char *folder = tree->recipe.folder;
    hf_move move;
    hf_find_move(&move, tree);
    if (hf_was_moved(&move, folder) && !(tree->moved_folder = hf_after_move(&move, folder)))
        return hf_fail_for_memory(fault);
    if ((move.has_moved || !move.has_place) && !(folder = choose_folder(tree)))
        return true;
    int fd = hf_open_path(AT_FDCWD, folder, O_PATH | O_DIRECTORY);
    if (fd < 0)
        return hf_fail(
            fault, (hf_notice){.status = HF_ERROR_IO, .error_number = errno, .path = tree->path},
            "its paths start from %s, which is gone; run this where they are now", folder);
    tree->base = (hf_base_folder){fd, folder};
    return true;
}
