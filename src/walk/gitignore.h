/* Which entries of a folder git ignores. Each folder of a walk has a scope, inside its parent's.
 *
 * The caller must check the fault after each call. A scope is to be left even if that is set. */
#ifndef HF_WALK_GITIGNORE_H
#define HF_WALK_GITIGNORE_H

#include "io/fault.h"

typedef struct hf_ignore_scope hf_ignore_scope;

/* For a folder that the user named. It takes the rules of those above it in its repository. */
hf_ignore_scope *hf_ignore_scope_begin(const char *path, hf_fault *fault);

/* For the parent's entry `name`, which is at `path`. */
hf_ignore_scope *hf_ignore_scope_enter(hf_ignore_scope *parent, const char *path, const char *name,
                                       hf_fault *fault);

/* Accepts null. */
void hf_ignore_scope_leave(hf_ignore_scope *scope);

bool hf_ignore_scope_skips(const hf_ignore_scope *scope, const char *name, bool is_folder,
                           hf_fault *fault);

#endif
