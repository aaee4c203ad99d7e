/* Whole files: read into memory, mapped, or replaced in one step. All of these exit on an error. */
#ifndef CLI_COMMON_STORED_H
#define CLI_COMMON_STORED_H

#include "common/base.h"

typedef struct {
    uint8_t *data;
    size_t size;
    bool mapped;
} file_contents;

/* Exits if a file that is to be held in memory has more than the limit of 4 GB. */
void refuse_if_huge(const char *path, uint64_t size);

/* "-" is standard input. A NUL follows the data. */
file_contents read_whole_file(const char *path);

/* The same, but with null data for what is missing, closed to us, or no regular file. */
file_contents read_file_if_there(const char *path);

/* Maps the file if it can be. Should it then be cut short, the program ends with a message. */
file_contents map_whole_file(const char *path, bool will_read_all);

void release_contents(file_contents *contents);

/* A new file that takes the old one's place only when it is whole and on the disk. */
typedef struct {
    const char *path;
    char *target;    /* with links resolved */
    char *temporary; /* its name, if it has one yet */
    int fd;
    uint64_t size;
} replacement;

void replacement_begin(replacement *file, const char *path);

/* An hf_writer. */
int replacement_write(const void *data, size_t n, void *file);
void replacement_finish(replacement *file);

/* Before exiting without it. */
void replacement_cancel(const replacement *file);

#endif
