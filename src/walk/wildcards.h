/* Git's wildcards, which differ from fnmatch's: they know **, take bytes for characters, and have
 * their own ways with case and with a bracket that is not closed. */
#ifndef HF_WALK_WILDCARDS_H
#define HF_WALK_WILDCARDS_H

#include <stdbool.h>

/* Whether the glob matches all of the path. It takes at most the product of their lengths for each
 * name in the path. */
bool hf_wildcards_match(const char *glob, const char *path, bool ignores_case);

#endif
