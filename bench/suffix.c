/* A suffix index beside libdivsufsort's own array, on the same text.
 *
 *   bench_suffix FOLDER TEXT INDEX    seconds to sort, and microseconds to count
 */
#include <divsufsort.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include <hayfork/index.h>

#include "common.h"

enum { QUERIES = 200000, ROUNDS = 5 };

static hf_index *open_index(const char *path) {
    int fd = open(path, O_RDONLY);
    size_t size = (size_t)lseek(fd, 0, SEEK_END);
    void *data = mmap(NULL, size, PROT_READ, MAP_PRIVATE, fd, 0);
    hf_index *index;
    if (data == MAP_FAILED || hf_index_open(data, size, &index) != HF_OK)
        fail(path, "cannot be opened");
    return index;
}

/* Pieces of the text, 8 to 32 bytes long. They are copied, so that asking does not read the text.
 */
static void draw_queries(hf_bytes text, uint64_t *state, hf_bytes *queries) {
    static uint8_t bytes[QUERIES][32];
    for (size_t i = 0; i < QUERIES; i++) {
        const uint8_t *place = (const uint8_t *)text.data + next_random(state) % (text.size - 32);
        queries[i] = (hf_bytes){bytes[i], 8 + next_random(state) % 25};
        for (size_t j = 0; j < queries[i].size; j++)
            bytes[i][j] = place[j];
    }
}

int main(int argc, char **argv) {
    static hf_bytes queries[QUERIES];
    static uint64_t counts[QUERIES];
    if (argc != 4)
        fail("usage", "bench_suffix FOLDER TEXT INDEX");
    hf_bytes text = read_file(argv[1], argv[2], SIZE_MAX);
    saidx_t size = (saidx_t)text.size, *suffixes = allocate(text.size * sizeof *suffixes), first;
    double start = seconds_now(), ours = 1e9, theirs = 1e9;
    divsufsort(text.data, suffixes, size);
    print_result("suffix", "sort", "divsufsort", seconds_now() - start);

    hf_index *index = open_index(argv[3]);
    uint64_t state = 1;
    for (int round = 0; round < ROUNDS; round++) {
        draw_queries(text, &state, queries);
        start = seconds_now();
        for (size_t i = 0; i < QUERIES; i++)
            if (hf_index_count(index, queries[i].data, queries[i].size, &counts[i]) != HF_OK)
                fail(argv[3], "cannot be read");
        double middle = seconds_now();
        for (size_t i = 0; i < QUERIES; i++)
            if (counts[i] != (uint64_t)sa_search(text.data, size, queries[i].data,
                                                 (saidx_t)queries[i].size, suffixes, size, &first))
                fail(argv[2], "the counts differ");
        double end = seconds_now();
        ours = middle - start < ours ? middle - start : ours;
        theirs = end - middle < theirs ? end - middle : theirs;
    }
    print_result("suffix", "count", "hayfork", ours / QUERIES * 1e6);
    print_result("suffix", "count", "sa_search", theirs / QUERIES * 1e6);
    print_result("suffix", "count", "shards", (double)hf_index_about(index)->parts);
    free(suffixes);
    return 0;
}
