#include "walk/index_in_place.h"

#include <errno.h>
#include <sys/file.h>
#include <unistd.h>

#include "io/paths.h"
#include "io/replacement.h"

int hf_lock_index(const char *path) {
    for (struct stat named, locked; stat(path, &named) == 0 && S_ISREG(named.st_mode);) {
        int fd = hf_open_path(AT_FDCWD, path, O_RDWR), error;
        if (fd < 0)
            return -1;
        while ((error = flock(fd, LOCK_EX) == 0 ? 0 : errno) == EINTR)
            continue;
        bool is_known = !error && fstat(fd, &locked) == 0 && stat(path, &named) == 0;
        /* The update that it waited for may have replaced the file. */
        bool is_same = is_known && named.st_dev == locked.st_dev && named.st_ino == locked.st_ino;
        if (is_same && locked.st_nlink == 1)
            return fd;
        close(fd);
        if (is_same || !is_known)
            return -1;
    }
    return -1;
}

bool hf_can_grow_in_place(const hf_index *index) {
    const hf_index_facts *facts = hf_index_about(index);
    return facts->kind != HF_INDEX_TRIGRAM && facts->format_version > 1;
}

static hf_status copy_index(const hf_index *index, hf_index_options options, int fd) {
    const hf_index_facts *facts = hf_index_about(index);
    hf_index_builder *builder;
    options.note = facts->note;
    hf_status status = hf_index_builder_new(&options, fd, &builder);
    for (size_t i = 0; i < facts->sources && status == HF_OK; i++)
        status = hf_index_keep(builder, index, i);
    if (status == HF_OK)
        status = hf_index_finish(builder);
    hf_index_builder_free(builder);
    return status;
}

static bool replace_by_copy(const hf_indexed_tree *tree, hf_index_options options,
                            hf_fault *fault) {
    hf_replacement file;
    if (!hf_replacement_begin(&file, tree->path, fault))
        return false;
    hf_status status = copy_index(tree->index, options, file.fd);
    if (status == HF_OK)
        return hf_replacement_finish(&file, fault);
    hf_fail_to_index(fault, tree->path, status);
    hf_replacement_cancel(&file);
    return false;
}

bool hf_drop_unused_bytes(const char *path, hf_index_options options, hf_fault *fault) {
    hf_indexed_tree tree;
    bool is_sound = hf_indexed_tree_open(&tree, path, HF_MAP_IT, fault);
    if (is_sound &&
        hf_index_about(tree.index)->unused_bytes > hf_index_about(tree.index)->bytes / 3)
        is_sound = replace_by_copy(&tree, options, fault);
    hf_indexed_tree_close(&tree);
    return is_sound;
}
