/* A corpus index of one file, beside its peer on the same text: libdivsufsort's array for a suffix
 * index, and SDSL for an FM-index.
 *
 *   bench_corpus_index FOLDER TEXT INDEX    seconds to build, bytes, and microseconds to ask
 *
 * INDEX is an absolute path.
 */
#include <divsufsort.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <hayfork/index.h>

#include "common.h"
#include "sdsl.h"

enum {
    QUERIES = 100000,
    ROUNDS = 5,
    MOST_PLACES = 100,
    LOCATED = 3000,
    READ_BYTES = 1000,
    READS = 300
};

/* Pieces of the text, 8 to 32 bytes long. They are copied, so that asking does not read the text.
 */
static hf_bytes queries[QUERIES];
static uint64_t counts[QUERIES], expected[QUERIES];

/* The peers are in memory too. Verifying it spares the timed queries the first look at each page.
 */
static hf_index *open_index(const char *path) {
    hf_bytes file = read_file("", path, SIZE_MAX);
    hf_index *index;
    check(hf_index_open(file.data, file.size, &index));
    check(hf_index_verify(index, NULL, NULL));
    return index;
}

static void draw_queries(hf_bytes text, uint64_t *state) {
    static uint8_t bytes[QUERIES][32];
    for (size_t i = 0; i < QUERIES; i++) {
        const uint8_t *place = (const uint8_t *)text.data + next_random(state) % (text.size - 32);
        queries[i] = (hf_bytes){memcpy(bytes[i], place, 32), 8 + next_random(state) % 25};
    }
}

static void expect_counts(void) {
    if (memcmp(counts, expected, sizeof counts) != 0)
        fail("count", "the answers differ");
}

/* The peer is SDSL's index of this kind, or else the suffix array. */
typedef struct {
    hf_bytes text;
    saidx_t *suffixes;
    size_t kind;
} peer;

static uint64_t count_by_peer(const peer *other, hf_bytes query) {
    saidx_t size = (saidx_t)other->text.size, first;
    return other->suffixes ? (uint64_t)sa_search(other->text.data, size, query.data,
                                                 (saidx_t)query.size, other->suffixes, size, &first)
                           : sdsl_count(other->kind, query);
}

static void time_counts(const hf_index *index, peer other, const char *const *names, size_t kinds) {
    double one = 0, batch = 0, theirs[SDSL_KINDS] = {0};
    uint64_t state = 1;
    for (int round = 0; round < ROUNDS; round++) {
        draw_queries(other.text, &state);
        double start = seconds_now();
        for (size_t i = 0; i < QUERIES; i++)
            check(hf_index_count(index, queries[i].data, queries[i].size, &expected[i]));
        keep_best(&one, start);
        for (other.kind = 0; other.kind < kinds; other.kind++) {
            start = seconds_now();
            for (size_t i = 0; i < QUERIES; i++)
                counts[i] = count_by_peer(&other, queries[i]);
            keep_best(&theirs[other.kind], start);
            expect_counts();
        }
        start = seconds_now();
        check(hf_index_count_each(index, queries, QUERIES, counts));
        keep_best(&batch, start);
        expect_counts();
    }
    print_result("index", "count", "hayfork", one / QUERIES * 1e6);
    print_result("index", "batch", "hayfork", batch / QUERIES * 1e6);
    for (size_t kind = 0; kind < kinds; kind++)
        print_result("index", "count", names[kind], theirs[kind] / QUERIES * 1e6);
}

static void print_time_a_byte(const char *row, size_t size, double seconds, size_t bytes) {
    char name[32];
    snprintf(name, sizeof name, "%zu", size);
    print_result("index", row, name, seconds / (double)bytes * 1e9);
}

static void time_longer_patterns(const hf_index *index, hf_bytes text) {
    enum { PATTERNS = 5000 };
    uint64_t state = 3;
    for (size_t m = 16; m <= 1024; m *= 8) {
        double start = seconds_now();
        for (size_t i = 0; i < PATTERNS; i++) {
            size_t offset = next_random(&state) % (text.size - m);
            check(hf_index_count(index, (const uint8_t *)text.data + offset, m, &counts[i]));
            if (counts[i] == 0)
                fail("count", "a piece of the text is not found");
        }
        print_time_a_byte("pattern", m, seconds_now() - start, PATTERNS * m);
    }
}

typedef struct {
    const uint8_t *text, *query;
    size_t covered;
} passage_check;

static int check_passage(const hf_passage *passage, void *context) {
    passage_check *run = context;
    if (passage->start > run->covered ||
        memcmp(run->text + passage->place.offset, run->query + passage->start,
               passage->end - passage->start) != 0)
        fail("spans", "a passage is wrong or missing");
    run->covered = passage->end;
    return 0;
}

/* The query is made of pieces of the text. Each size is asked until a megabyte has been. */
static void time_longer_queries(const hf_index *index, hf_bytes text) {
    enum { PIECE = 200, LEAST_PASSAGE = 100, LONGEST = 1000000 };
    static uint8_t query[LONGEST];
    uint64_t state = 4;
    for (size_t size = LONGEST / 100; size <= LONGEST; size *= 10) {
        for (size_t at = 0; at < LONGEST; at += PIECE)
            memcpy(query + at,
                   (const uint8_t *)text.data + next_random(&state) % (text.size - PIECE), PIECE);
        double start = seconds_now();
        for (size_t at = 0; at < LONGEST; at += size) {
            passage_check run = {text.data, query + at, 0};
            check(hf_index_passages(index, run.query, size, LEAST_PASSAGE, check_passage, &run));
            if (run.covered != size)
                fail("spans", "the last passage is missing");
        }
        print_time_a_byte("query", size, seconds_now() - start, LONGEST);
    }
}

static void race_suffix_array(const hf_index *index, hf_bytes text) {
    peer other = {text, allocate(text.size * sizeof *other.suffixes), 0};
    double start = seconds_now();
    divsufsort(text.data, other.suffixes, (saidx_t)text.size);
    print_result("index", "build", "divsufsort", seconds_now() - start);
    time_counts(index, other, (const char *[]){"sa_search"}, 1);
    free(other.suffixes);
}

static int add_offset(const hf_place *place, void *sum) {
    *(uint64_t *)sum += place->offset;
    return 0;
}

/* In these two, a kind past SDSL's is our index. This one returns the sum of the offsets. */
static uint64_t time_locating(const hf_index *index, size_t kind, const char *name) {
    uint64_t sum = 0, places = 0;
    double start = seconds_now();
    for (size_t i = 0; i < LOCATED; i++) {
        if (expected[i] > MOST_PLACES)
            continue;
        places += expected[i];
        if (kind < SDSL_KINDS)
            sum += sdsl_locate(kind, queries[i]);
        else
            check(hf_index_locate(index, queries[i].data, queries[i].size, add_offset, &sum));
    }
    print_result("index", "locate", name, (seconds_now() - start) / (double)places * 1e6);
    return sum;
}

static void time_reading(const hf_index *index, hf_bytes text, size_t kind, const char *name) {
    uint8_t bytes[READ_BYTES];
    uint64_t state = 2;
    double start = seconds_now();
    for (size_t i = 0; i < READS; i++) {
        uint64_t offset = next_random(&state) % (text.size - READ_BYTES);
        if (kind < SDSL_KINDS)
            sdsl_read(kind, offset, READ_BYTES, bytes);
        else
            check(hf_index_read(index, (hf_place){hf_index_about(index)->sources - 1, offset},
                                READ_BYTES, bytes));
        if (memcmp(bytes, (const uint8_t *)text.data + offset, READ_BYTES) != 0)
            fail(name, "gives other text");
    }
    print_result("index", "read", name, (seconds_now() - start) / READS * 1e6);
}

static void race_sdsl(const hf_index *index, hf_bytes text) {
    double start = seconds_now();
    sdsl_prepare(text);
    double shared = seconds_now() - start;
    for (size_t kind = 0; kind < SDSL_KINDS; kind++) {
        start = seconds_now();
        sdsl_build(kind);
        print_result("index", "build", SDSL_NAMES[kind], shared + seconds_now() - start);
        print_result("index", "bytes", SDSL_NAMES[kind], (double)sdsl_size(kind));
    }
    sdsl_end_building();
    time_counts(index, (peer){text, NULL, 0}, SDSL_NAMES, SDSL_KINDS);
    uint64_t sum = time_locating(index, SDSL_KINDS, "hayfork");
    time_reading(index, text, SDSL_KINDS, "hayfork");
    for (size_t kind = 0; kind < SDSL_KINDS; kind++) {
        if (time_locating(index, kind, SDSL_NAMES[kind]) != sum)
            fail(SDSL_NAMES[kind], "gives other places");
        time_reading(index, text, kind, SDSL_NAMES[kind]);
    }
}

int main(int argc, char **argv) {
    if (argc != 4)
        fail("usage", "bench_corpus_index FOLDER TEXT INDEX");
    hf_bytes text = read_file(argv[1], argv[2], SIZE_MAX);
    hf_index *index = open_index(argv[3]);
    print_result("index", "shards", "hayfork", (double)hf_index_about(index)->parts);
    if (hf_index_about(index)->kind == HF_INDEX_SUFFIX)
        race_suffix_array(index, text);
    else
        race_sdsl(index, text);
    time_longer_patterns(index, text);
    time_longer_queries(index, text);
    hf_index_close(index);
    return 0;
}
