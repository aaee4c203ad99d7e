/* What a git repository says about ignoring, besides its .gitignore files. */
#ifndef CLI_FILES_GIT_REPOSITORY_H
#define CLI_FILES_GIT_REPOSITORY_H

#include "files/ignore_rules.h"

typedef struct {
    ignore_rules excluded, excluded_everywhere; /* info/exclude, and core.excludesFile */
    bool ignores_case;
    size_t hash_size;
    char *index_path; /* until it has been read */
    char **tracked;   /* sorted */
    size_t tracked_count;
} git_repository;

/* Reads a file of rules. One that cannot be read has none. */
void read_ignore_file(ignore_rules *list, const char *folder, const char *name);

/* `top` holds .git; without one there are the user's own rules only. */
void git_repository_open(git_repository *repository, const char *top);
void git_repository_close(git_repository *repository);

/* Whether the file, or something in the folder, is tracked: git does not ignore those. */
bool git_repository_tracks(git_repository *repository, const char *path, bool is_folder);

/* Lists the paths of an index of version 2 to 4, as far as it is sound. */
void git_repository_parse_index(git_repository *repository, const uint8_t *data, size_t size);

#endif
