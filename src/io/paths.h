/* Opening paths of any length. A relative path starts from the open directory `base`, which may be
 * AT_FDCWD, so nothing has to change the working directory. */
#ifndef HF_IO_PATHS_H
#define HF_IO_PATHS_H

#include <fcntl.h>
#include <sys/stat.h>

/* As openat and fstatat, also past PATH_MAX. */
int hf_open_path(int base, const char *path, int flags);
int hf_stat_path(int base, const char *path, struct stat *status);

/* The size of the folder that holds path[0, size), without its slash. */
size_t hf_folder_size(const char *path, size_t size);

/* A new string: the two with one slash between them, or the name alone after an empty folder. It is
 * null if memory ran out, or if either of them is null. */
char *hf_join_path(const char *folder, const char *name);

#endif
