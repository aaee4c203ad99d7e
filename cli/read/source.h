/* The bytes of one open file, pipe or device. */
#ifndef CLI_READ_SOURCE_H
#define CLI_READ_SOURCE_H

#include <sys/stat.h>

#include "common/base.h"

typedef struct {
    int fd;
    bool is_stdin;
    struct stat status;
    uint64_t start;    /* the file offset at which reading began */
    uint64_t consumed; /* by source_read */
    bool ended;
    int error; /* the errno value that ended it */
    /* Called before waiting for a live source. Returning false ends the source. */
    bool (*may_wait)(void *context);
    void *context;
} source;

/* A null path is standard input. Returns 0 or an errno value. */
int source_open(source *from, const char *path);
void source_close(source *from);

/* Reads up to n of the next bytes. Returns 0 only at the end. */
size_t source_read(source *from, uint8_t *into, size_t n);

/* Whether source_read would return without waiting. */
bool source_is_ready(const source *from);

/* Whether it is a file or a disk, which source_read_at can read. */
bool source_has_positions(const source *from);

/* The bytes from `start` on, if the source is a file or disk that knows its size, or else 0. */
uint64_t source_size(const source *from);

/* Reads n bytes at an offset from `start`, or fewer at the end or on an error. Any thread may. */
size_t source_read_at(const source *from, uint8_t *into, size_t n, uint64_t offset, int *error);

/* Leave standard input for the next program: after `offset`, or used up. */
void source_leave_at(const source *from, uint64_t offset);
void source_use_up(source *from);

#endif
