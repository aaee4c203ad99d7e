#include "walk/shortcut.h"

#include <stdlib.h>
#include <unistd.h>

hf_shortcut *hf_shortcut_new(int fd, size_t depth, size_t skipped, _Atomic size_t *open_count) {
    hf_shortcut *shortcut = fd >= 0 ? malloc(sizeof *shortcut) : NULL;
    if (shortcut) {
        *shortcut = (hf_shortcut){fd, depth, skipped, 1, open_count};
        ++*open_count;
    } else if (fd >= 0) {
        close(fd);
    }
    return shortcut;
}

size_t hf_spare_shortcuts(size_t *known) {
    /* Threads may need all of a low limit on open files. */
    enum { MOST_OPEN = 48, LEAST_LIMIT = 256 };
    if (*known == 0)
        *known = 1 + (sysconf(_SC_OPEN_MAX) < LEAST_LIMIT ? 0 : MOST_OPEN);
    return *known - 1;
}

void hf_shortcut_release(hf_shortcut *shortcut) {
    if (!shortcut || --shortcut->users > 0)
        return;
    close(shortcut->fd);
    --*shortcut->open_count;
    free(shortcut);
}
