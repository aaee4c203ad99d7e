/* What a git repository says about ignoring, besides its .gitignore files.
 *
 * A file that is missing or closed to us counts as empty, as it does for git. After any other
 * failure these set the fault and carry on as if the file were empty, so the caller must check. */
#ifndef HF_WALK_GIT_REPOSITORY_H
#define HF_WALK_GIT_REPOSITORY_H

#include "walk/ignore_rules.h"

typedef struct {
    hf_ignore_rules excluded;            /* info/exclude */
    hf_ignore_rules excluded_everywhere; /* core.excludesFile */
    bool ignores_case;
    size_t hash_size;
    char *index_path; /* null once git's index has been read */
    char **tracked;   /* sorted */
    size_t tracked_count;
} hf_git_repository;

void hf_read_ignore_file(hf_ignore_rules *rules, const char *folder, const char *name,
                         hf_fault *fault);

/* `top` is the folder that holds .git. Without one, only the user's own rules apply. */
void hf_git_repository_open(hf_git_repository *repository, const char *top, hf_fault *fault);
void hf_git_repository_close(hf_git_repository *repository);

/* Whether the file, or something in the folder, is tracked. Git never ignores those. */
bool hf_git_repository_tracks(hf_git_repository *repository, const char *path, bool is_folder,
                              hf_fault *fault);

/* Lists the paths in git's index, of version 2 to 4, as far as it is sound. */
void hf_git_repository_parse_index(hf_git_repository *repository, const uint8_t *data, size_t size,
                                   hf_fault *fault);

#endif
