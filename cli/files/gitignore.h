/* Which entries of a folder git ignores. Each folder of a walk has a scope, inside its parent's. */
#ifndef CLI_FILES_GITIGNORE_H
#define CLI_FILES_GITIGNORE_H

#include "common/base.h"

typedef struct ignore_scope ignore_scope;

/* For a folder that the user named: it takes the rules of those above it in its repository. */
ignore_scope *ignore_scope_begin(const char *path);

/* For the parent's entry `name`, which is at `path`. */
ignore_scope *ignore_scope_enter(ignore_scope *parent, const char *path, const char *name);

/* Accepts null. */
void ignore_scope_leave(ignore_scope *scope);

bool ignore_scope_skips(const ignore_scope *scope, const char *name, bool is_folder);

#endif
