/* An open folder, from which the paths below it are short.
 *
 * The kernel follows a path one name at a time. If each file were opened by its whole path, a tree
 * would take time in the square of its depth. */
#ifndef HF_WALK_SHORTCUT_H
#define HF_WALK_SHORTCUT_H

#include <stdatomic.h>
#include <stddef.h>

typedef struct {
    int fd;
    size_t depth;
    size_t skipped; /* bytes at the start of a path that it stands for */
    _Atomic size_t users;
    _Atomic size_t *open_count; /* of all the walk's shortcuts */
} hf_shortcut;

/* Takes over the descriptor, and has one user. It is null if that is -1, or if memory ran out. */
hf_shortcut *hf_shortcut_new(int fd, size_t depth, size_t skipped, _Atomic size_t *open_count);

/* How many may be open for the sake of speed alone. It keeps its answer in *known, which starts at
 * 0. */
size_t hf_spare_shortcuts(size_t *known);

static inline hf_shortcut *hf_shortcut_lend(hf_shortcut *shortcut) {
    shortcut->users++;
    return shortcut;
}

/* Any thread may do this. Accepts null. */
void hf_shortcut_release(hf_shortcut *shortcut);

#endif
