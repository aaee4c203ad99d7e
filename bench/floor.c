/* The least that any search must do: bench_floor THREADS FILE reads the file and nothing else. */
#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { BLOCK_BYTES = 256 << 10, MOST_THREADS = 256 };

static int file;
static atomic_llong next_offset;

static void *read_blocks(void *unused) {
    char *block = aligned_alloc(4096, BLOCK_BYTES);
    while (block &&
           pread(file, block, BLOCK_BYTES, atomic_fetch_add(&next_offset, BLOCK_BYTES)) > 0)
        continue;
    free(block);
    return unused;
}

int main(int argc, char **argv) {
    long threads = argc == 3 ? strtol(argv[1], NULL, 10) : 0;
    if (threads < 1 || threads > MOST_THREADS || (file = open(argv[2], O_RDONLY)) < 0) {
        fputs("usage: bench_floor THREADS FILE\n", stderr);
        return 2;
    }
    pthread_t helpers[MOST_THREADS];
    for (long i = 1; i < threads; i++)
        if (pthread_create(&helpers[i], NULL, read_blocks, NULL) != 0)
            return 2;
    read_blocks(NULL);
    for (long i = 1; i < threads; i++)
        pthread_join(helpers[i], NULL);
    return 0;
}
