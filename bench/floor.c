/* The least that any search must do: read the input, and nothing else.
 *
 *   bench_floor THREADS FILE
 *   bench_floor THREADS LIST --each    opens, reads and closes each file of a NUL-separated list
 *   bench_floor THREADS LIST --stat    only asks for the status of each, from its open folder
 */
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BLOCK_BYTES = 256 << 10, MOST_THREADS = 256 };

static FILE *file;
static atomic_llong next_offset;

static void *read_blocks(void *block) {
    while (pread(fileno(file), block, BLOCK_BYTES, atomic_fetch_add(&next_offset, BLOCK_BYTES)) > 0)
        continue;
    return NULL;
}

static void *read_files(void *block) {
    char *path = NULL;
    for (size_t capacity = 0; getdelim(&path, &capacity, '\0', file) > 0;) {
        int fd = open(path, O_RDONLY);
        if (fd < 0)
            abort();
        while (read(fd, block, BLOCK_BYTES) == BLOCK_BYTES)
            continue;
        close(fd);
    }
    free(path);
    return NULL;
}

/* A thread takes the paths that start in a stretch of the list. Each has a slash. */
static void *stat_files(void *block) {
    enum { STRETCH = 16 << 10 };
    char *list = block, folder[PATH_MAX] = "";
    int fd = -1;
    for (;;) {
        long long at = atomic_fetch_add(&next_offset, STRETCH);
        ssize_t size = pread(fileno(file), list, STRETCH + PATH_MAX, at - (at > 0));
        if (size <= 0)
            break;
        char *path = at ? list + strlen(list) + 1 : list;
        for (char *name; path < list + size && path < list + STRETCH + (at > 0);
             path = name + strlen(name) + 1) {
            name = strrchr(path, '/');
            *name++ = '\0';
            if (strcmp(path, folder) != 0) {
                close(fd);
                snprintf(folder, sizeof folder, "%s", path);
                fd = open(folder, O_PATH);
            }
            struct stat status;
            if (fstatat(fd, name, &status, 0) != 0)
                abort();
        }
    }
    return NULL;
}

int main(int argc, char **argv) {
    static _Alignas(4096) char blocks[MOST_THREADS][BLOCK_BYTES];
    long threads = argc >= 3 ? strtol(argv[1], NULL, 10) : 0;
    if (threads < 1 || threads > MOST_THREADS || !(file = fopen(argv[2], "rb"))) {
        fputs("usage: see the top of floor.c\n", stderr);
        return 2;
    }
    void *(*work)(void *) = argc == 3                   ? read_blocks
                            : strcmp(argv[3], "--stat") ? read_files
                                                        : stat_files;
    pthread_t helpers[MOST_THREADS];
    for (long i = 1; i < threads; i++)
        if (pthread_create(&helpers[i], NULL, work, blocks[i]) != 0)
            return 2;
    work(blocks[0]);
    for (long i = 1; i < threads; i++)
        pthread_join(helpers[i], NULL);
    return 0;
}
