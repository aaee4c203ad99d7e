/* The least that any search must do: read the input, and nothing else.
 *
 *   bench_floor THREADS FILE
 *   bench_floor THREADS LIST --each    opens, reads and closes each file of a NUL-separated list
 */
#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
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

int main(int argc, char **argv) {
    static _Alignas(4096) char blocks[MOST_THREADS][BLOCK_BYTES];
    long threads = argc >= 3 ? strtol(argv[1], NULL, 10) : 0;
    if (threads < 1 || threads > MOST_THREADS || !(file = fopen(argv[2], "rb"))) {
        fputs("usage: see the top of floor.c\n", stderr);
        return 2;
    }
    void *(*work)(void *) = argc > 3 ? read_files : read_blocks;
    pthread_t helpers[MOST_THREADS];
    for (long i = 1; i < threads; i++)
        if (pthread_create(&helpers[i], NULL, work, blocks[i]) != 0)
            return 2;
    work(blocks[0]);
    for (long i = 1; i < threads; i++)
        pthread_join(helpers[i], NULL);
    return 0;
}
