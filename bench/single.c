/* One pattern, in the library: bench_single CORPUS SEED TABLE. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common.h"

typedef void *memmem_function(const void *, size_t, const void *, size_t);

static const struct {
    const char *name, *file;
} TEXTS[] = {{"english", "english.txt"},
             {"russian", "russian.txt"},
             {"code", "code.txt"},
             {"dna", "dna.txt"},
             {"binary", "binary.bin"}};

typedef enum { COUNT, SCAN, GLIBC, STRINGZILLA, HYPERSCAN, CONTENDERS } contender;
static const char *const NAMES[] = {"hayfork", "hf_scan", "glibc", "StringZilla", "Hyperscan"};
static memmem_function *stringzilla = stringzilla_best;

typedef struct {
    hf_bytes bytes;
    hf_matcher *matcher;
    hyperscan *scanner;
} prepared;

static uint64_t count_by_memmem(memmem_function *find, hf_bytes pattern, hf_bytes text) {
    uint64_t count = 0;
    const char *end = (const char *)text.data + text.size;
    for (const char *at = text.data;
         (at = find(at, (size_t)(end - at), pattern.data, pattern.size)); at++)
        count++;
    return count;
}

static uint64_t count_with(contender who, const prepared *pattern, hf_bytes text) {
    switch (who) {
    case COUNT:
        return count_directly(pattern->matcher, text);
    case SCAN:
        return count_by_callback(pattern->matcher, text);
    case GLIBC:
        return count_by_memmem(memmem, pattern->bytes, text);
    case STRINGZILLA:
        return count_by_memmem(stringzilla, pattern->bytes, text);
    default:
        return hyperscan_count(pattern->scanner, text);
    }
}

/* Counts all occurrences of patterns cut from the text. Contenders take turns, and each pattern's
 * best time counts. */
static void race(const char *table, const char *name, hf_bytes text, size_t m, int rounds,
                 uint64_t *random) {
    enum { PATTERNS = 20 };
    prepared patterns[PATTERNS];
    double best[CONTENDERS][PATTERNS];
    uint64_t expected[PATTERNS];
    char row[64];
    snprintf(row, sizeof row, "%s %zu", name, m);
    for (size_t i = 0; i < PATTERNS; i++) {
        hf_bytes bytes = {(const char *)text.data + next_random(random) % (text.size - m), m};
        patterns[i] =
            (prepared){bytes, compile_all(&bytes, 1), hyperscan_compile(&bytes, 1, false)};
        if (!patterns[i].scanner)
            fail(row, "Hyperscan refused a pattern");
        expected[i] = count_by_memmem(memmem, bytes, text);
    }
    for (int round = 0; round < rounds; round++)
        for (contender who = 0; who < CONTENDERS; who++)
            for (size_t i = 0; i < PATTERNS; i++) {
                double start = seconds_now();
                uint64_t count = count_with(who, &patterns[i], text);
                double took = seconds_now() - start;
                if (count != expected[i])
                    fail(row, "the answers differ");
                if (round == 0 || took < best[who][i])
                    best[who][i] = took;
            }
    for (contender who = 0; who < CONTENDERS; who++) {
        double total = 0;
        for (size_t i = 0; i < PATTERNS; i++)
            total += best[who][i];
        print_result(table, row, NAMES[who], (double)text.size * PATTERNS / total / 1e9);
    }
    for (size_t i = 0; i < PATTERNS; i++) {
        hf_free(patterns[i].matcher);
        hyperscan_free(patterns[i].scanner);
    }
}

/* n bytes from the middle of the file, or the file repeated if it is shorter. */
static hf_bytes sample_of(const char *corpus, const char *file, size_t n) {
    hf_bytes whole = read_file(corpus, file, 256 << 20);
    char *sample = allocate(n);
    size_t from = whole.size > n ? (whole.size - n) / 2 : 0;
    for (size_t i = 0; i < n; i++)
        sample[i] = ((const char *)whole.data)[(from + i) % whole.size];
    free((void *)whole.data);
    return (hf_bytes){sample, n};
}

static void race_texts(const char *table, const char *corpus, size_t n, size_t shortest,
                       size_t longest, int rounds, uint64_t random) {
    for (size_t i = 0; i < COUNT_OF(TEXTS); i++) {
        hf_bytes text = sample_of(corpus, TEXTS[i].file, n);
        for (size_t m = shortest; m <= longest; m *= 2)
            race(table, TEXTS[i].name, text, m, rounds, &random);
        free((void *)text.data);
    }
}

/* Nanoseconds a call, on many different texts. Half of the patterns are cut from their text. */
static void race_short(const char *name, hf_bytes source, size_t n, size_t m, uint64_t *random) {
    enum { CALLS = 20000, ROUNDS = 9 };
    static const char *texts[CALLS], *patterns[CALLS];
    for (size_t i = 0; i < CALLS; i++) {
        texts[i] = (const char *)source.data + next_random(random) % (source.size - n);
        patterns[i] = next_random(random) % 2
                          ? texts[i] + next_random(random) % (n - m + 1)
                          : (const char *)source.data + next_random(random) % (source.size - m);
        if (hf_memmem(texts[i], n, patterns[i], m) != memmem(texts[i], n, patterns[i], m))
            fail("hf_memmem", "the answers differ");
    }
    memmem_function *volatile functions[] = {hf_memmem, memmem};
    double best[] = {1e9, 1e9};
    for (int round = 0; round < 2 * ROUNDS; round++) {
        memmem_function *find = functions[round % 2];
        double start = seconds_now();
        for (size_t i = 0; i < CALLS; i++)
            find(texts[i], n, patterns[i], m);
        double took = (seconds_now() - start) / CALLS * 1e9;
        best[round % 2] = took < best[round % 2] ? took : best[round % 2];
    }
    char row[64];
    snprintf(row, sizeof row, "%s %zu %zu", name, n, m);
    print_result("short", row, "hayfork", best[0]);
    print_result("short", row, "glibc", best[1]);
}

static void race_short_texts(const char *corpus, uint64_t random) {
    static const size_t sizes[] = {16, 32, 64, 128, 256, 1000}, lengths[] = {2, 4, 8, 16, 64};
    for (size_t i = 0; i < COUNT_OF(TEXTS); i++) {
        hf_bytes source = sample_of(corpus, TEXTS[i].file, 200000);
        for (size_t n = 0; n < COUNT_OF(sizes); n++)
            for (size_t m = 0; m < COUNT_OF(lengths) && lengths[m] <= sizes[n]; m++)
                race_short(TEXTS[i].name, source, sizes[n], lengths[m], &random);
        free((void *)source.data);
    }
}

typedef enum {
    RUN,
    SWAP,
    BROKEN_RUNS,
    FIBONACCI,
    RANDOM_BREAKS,
    EVERYWHERE,
    HOSTILE_KINDS
} hostile;
static const char *const HOSTILE_NAMES[] = {"a run; one other byte in the pattern",
                                            "abab...; one pair swapped in the pattern",
                                            "runs one byte shorter than the pattern",
                                            "Fibonacci word; the pattern's last byte changed",
                                            "runs of random length",
                                            "a match at every position"};

static void make_hostile(hostile kind, char *text, size_t n, char *pattern, size_t m,
                         uint64_t *random) {
    memset(text, 'a', n);
    if (kind == SWAP)
        for (size_t i = 1; i < n; i += 2)
            text[i] = 'b';
    if (kind == FIBONACCI) {
        text[1] = 'b';
        for (size_t done = 2, previous = 1; done < n;) {
            size_t more = previous < n - done ? previous : n - done;
            memcpy(text + done, text, more);
            previous = done;
            done += more;
        }
    }
    memcpy(pattern, text, m);
    if (kind == RUN || kind == SWAP)
        pattern[m / 2] ^= 'a' ^ 'b';
    if (kind == SWAP)
        pattern[m / 2 + 1] ^= 'a' ^ 'b';
    if (kind == FIBONACCI)
        pattern[m - 1] ^= 'a' ^ 'b';
    if (kind == BROKEN_RUNS || kind == RANDOM_BREAKS)
        for (size_t i = m - 1; i < n; i += kind == BROKEN_RUNS ? m : 1 + next_random(random) % m)
            text[i] = 'b';
}

static void race_hostile(uint64_t random) {
    static const struct {
        size_t n, m;
    } sizes[] = {
        {4000000, 40}, {4000000, 400}, {4000000, 4000}, {40000000, 4000}, {40000000, 40000}};
    for (hostile kind = 0; kind < HOSTILE_KINDS; kind++)
        for (size_t i = 0; i < COUNT_OF(sizes); i++) {
            size_t n = sizes[i].n, m = sizes[i].m;
            char *text = allocate(n), *pattern = allocate(m), column[64];
            make_hostile(kind, text, n, pattern, m, &random);
            hf_bytes bytes = {pattern, m};
            uint64_t expected = kind == EVERYWHERE
                                    ? n - m + 1
                                    : count_by_memmem(memmem, bytes, (hf_bytes){text, n});
            double best = 1e9;
            for (int round = 0; round < 5; round++) {
                double start = seconds_now();
                hf_matcher *matcher = compile_all(&bytes, 1);
                if (count_directly(matcher, (hf_bytes){text, n}) != expected)
                    fail(HOSTILE_NAMES[kind], "the answers differ");
                double took = seconds_now() - start;
                best = took < best ? took : best;
                hf_free(matcher);
            }
            snprintf(column, sizeof column, "%zu MB, %zu B", n / 1000000, m);
            print_result("hostile", HOSTILE_NAMES[kind], column, (double)n / best / 1e9);
            free(text);
            free(pattern);
        }
}

int main(int argc, char **argv) {
    if (argc != 4)
        fail("usage", "bench_single CORPUS SEED cached|words|large|short|hostile");
    const char *corpus = argv[1], *table = argv[3];
    uint64_t seed = strtoull(argv[2], NULL, 10);
    if (strcmp(hf_isa(), "avx2") == 0)
        stringzilla = stringzilla_avx2;
    if (strcmp(table, "cached") == 0)
        race_texts(table, corpus, 500000, 2, 1024, 7, seed);
    else if (strcmp(table, "words") == 0)
        race_texts(table, corpus, 500000, 5, 40, 7, seed);
    else if (strcmp(table, "large") == 0)
        race_texts(table, corpus, 32000000, 256, 1024, 2, seed);
    else if (strcmp(table, "short") == 0)
        race_short_texts(corpus, seed);
    else
        race_hostile(seed);
    return 0;
}
