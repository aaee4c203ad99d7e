/* Finds the files of rules that git reads besides .gitignore, as ripgrep does: without running git,
 * which would take longer than searching a small repository. */
#ifndef HF_WALK_GIT_FILES_H
#define HF_WALK_GIT_FILES_H

#include "io/fault.h"

/* Each returns a new string, or null if there is no such path or it has set the fault. */

/* The repository's info/exclude, from the open folder that holds its .git. */
char *hf_git_exclude_path(int top, hf_fault *fault);

/* The user's core.excludesFile, or the default for that. */
char *hf_git_user_exclude_path(hf_fault *fault);

/* The value of the last "excludesFile = PATH" in a file of settings. Its data is null if none. */
hf_bytes hf_find_excludes_setting(hf_bytes settings);

/* The path of this file among git's own in the user's folder of settings. Null for no memory. */
char *hf_git_user_path(const char *name);

#endif
