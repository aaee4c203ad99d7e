/* What git knows about ignoring, besides .gitignore files: where a repository's top is, what its
 * configuration says, and which files it tracks. Git itself is asked for all of that.
 *
 * If it cannot answer, `problem` says why, and the repository has git's defaults. Other failures
 * set the fault, which the caller must check. */
#ifndef HF_WALK_GIT_REPOSITORY_H
#define HF_WALK_GIT_REPOSITORY_H

#include <sys/stat.h>

#include "walk/git_command.h"
#include "walk/ignore_rules.h"

typedef struct hf_git_repository {
    hf_git_place place;
    bool has_top; /* there is a work tree, and git has said where */
    struct stat top;
    char problem[sizeof((hf_git_command *)0)->problem]; /* or empty */

    bool ignores_case;
    char *exclude_path, *user_exclude_path;
    hf_ignore_rules excluded;            /* info/exclude */
    hf_ignore_rules excluded_everywhere; /* core.excludesFile */

    bool knows_tracked;
    char *tracked_text;
    const char **tracked; /* sorted */
    size_t tracked_count;
} hf_git_repository;

/* Asks about the repository that git would find from this place. Even if there is none, the user
 * has a configuration. It is to be freed in any case, and is null if memory ran out. */
hf_git_repository *hf_git_repository_find(hf_git_place place, hf_fault *fault);

/* Reads the rules that are not in .gitignore files. `top` is the open folder that they are about.
 */
void hf_git_repository_read_rules(hf_git_repository *repository, int top, hf_fault *fault);

/* Whether the file, or something in the folder, is tracked. Git never ignores those. The path
 * starts from the top. */
bool hf_git_repository_tracks(hf_git_repository *repository, const char *path, bool is_folder,
                              hf_fault *fault);

/* Accepts null. */
void hf_git_repository_free(hf_git_repository *repository);

#endif
