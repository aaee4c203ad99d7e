/* What the ignore files of a folder, and of those above it, say of its entries. This follows a walk
 * down into folders and up again, and reads the files as ripgrep does. gitignore.h follows git.
 *
 * The caller must check the fault after each call. */
#ifndef HF_WALK_IGNORE_FILES_H
#define HF_WALK_IGNORE_FILES_H

#include "walk/folder_listing.h"
#include "walk/ignore_rules.h"

/* It starts zeroed, except for its filters. */
typedef struct {
    uint32_t filters;                  /* HF_FILTER_ bits */
    struct hf_ignoring_folder *scopes; /* one for each folder from the root down */
    size_t depth, capacity;
    size_t named_depth; /* that of the folder that the user named */
    char *path;         /* of the innermost, from the root */
    size_t path_capacity;
} hf_ignore_files;

/* Enters a folder that the user named, which is open as `fd` and has this listing. */
void hf_ignore_files_begin(hf_ignore_files *files, int fd, const char *path,
                           const hf_folder_listing *listing, hf_fault *fault);

/* The same for an entry of the innermost folder. */
void hf_ignore_files_enter(hf_ignore_files *files, int fd, const char *name,
                           const hf_folder_listing *listing, hf_fault *fault);

/* Undoes either of those, if it set no fault. */
void hf_ignore_files_leave(hf_ignore_files *files);

/* For an entry of the innermost folder. */
hf_verdict hf_ignore_files_judge(hf_ignore_files *files, hf_bytes name, bool is_folder,
                                 hf_fault *fault);

/* Whether git's rules hold in the innermost folder. */
bool hf_ignore_files_heed_git(const hf_ignore_files *files);

void hf_ignore_files_free(hf_ignore_files *files);

#endif
