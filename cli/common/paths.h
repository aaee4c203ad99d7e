/* Opening paths of any length. */
#ifndef CLI_COMMON_PATHS_H
#define CLI_COMMON_PATHS_H

#include <sys/stat.h>

/* As open and stat, also past PATH_MAX. */
int open_path(const char *path, int flags);
int stat_path(const char *path, struct stat *status);

/* A new string: the two with one slash between them, or the name alone after an empty folder. */
char *join_path(const char *folder, const char *name);

#endif
