/* Which entries of a folder git ignores. This follows a walk down into folders and up again.
 *
 * Unlike ripgrep, git spares the files that it tracks, so git must be asked (git_repository.h).
 *
 * The caller must check the fault after each call. */
#ifndef HF_WALK_GITIGNORE_H
#define HF_WALK_GITIGNORE_H

#include <sys/stat.h>

#include "io/fault.h"
#include "io/monitor.h"
#include "walk/folder_listing.h"

/* It starts zeroed, except for its monitor. */
typedef struct {
    const hf_monitor *monitor;
    struct hf_ignore_scope *scopes; /* one for each folder from the top of a repository down */
    size_t depth, capacity;
    size_t named_depth; /* that of the folder that the user named */
    char *path;         /* of the innermost, from the first scope's */
    size_t path_capacity;
    /* The repository of the last folder that was named, which the next may well share. It was found
     * from below `last_start`, the nearest folder with a .git; that is zeroed if there is none. */
    struct hf_git_repository *named_repository;
    struct stat last_start;
    char problem[256]; /* the first reason why git could not be asked, or empty */
} hf_ignoring;

/* Enters a folder that the user named, which is open as `fd`. It takes the rules of those above it
 * in its repository. */
void hf_ignoring_begin(hf_ignoring *ignoring, int fd, const char *path, hf_fault *fault);

/* Enters the innermost folder's entry `name`, which is open as `fd` and has this listing. */
void hf_ignoring_enter(hf_ignoring *ignoring, int fd, const char *name,
                       const hf_folder_listing *listing, hf_fault *fault);

/* Undoes either of those, if it set no fault. */
void hf_ignoring_leave(hf_ignoring *ignoring);

/* For an entry of the innermost folder. */
bool hf_ignoring_skips(hf_ignoring *ignoring, const char *name, bool is_folder, hf_fault *fault);

/* Makes the warning about a `problem`. As hf_fail, it returns false. */
bool hf_warn_of_git(hf_fault *warning, const char *problem);

void hf_ignoring_free(hf_ignoring *ignoring);

#endif
