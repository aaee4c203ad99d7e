/* One list of patterns against the peers, on whole texts and on short pieces of them.
 *
 *   bench_lists CORPUS RUST_LIBRARY LIST exact|caseless [TEXT SIZES]...
 *
 * SIZES is "whole" for one call on the text's first 40 MB, or a range such as 16-32 for a call on
 * each piece of its first 4 MB. It gives GB/s. To profile hayfork alone, give "-" as the library.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "contenders.h"

static const char *const CALL_NAMES[] = {"find", "count", "scan", "stream"};

typedef struct {
    contender contenders[MOST_CONTENDERS];
    size_t count;
} field;

static __attribute__((noinline)) uint64_t search_pieces(search_function *search, void *compiled,
                                                        const hf_rows *pieces) {
    const char *text = pieces->text;
    const uint32_t *offset = pieces->offsets, *end = offset + pieces->count;
    uint64_t total = 0;
    for (; offset < end; offset++)
        total += search(compiled, (hf_bytes){text + offset[0], offset[1] - offset[0]});
    return total;
}

/* Contenders take turns, and each one's best time counts. Those that follow the same rule must give
 * the same answer. */
static void race(const field *racing, call_kind call, const hf_rows *pieces, const char *row) {
    enum { ROUNDS = 15 };
    double best[MOST_CONTENDERS] = {0};
    uint64_t expected[2] = {UINT64_MAX, UINT64_MAX};
    for (int round = 0; round < ROUNDS; round++)
        for (size_t i = 0; i < racing->count; i++) {
            const contender *who = &racing->contenders[i];
            if (!who->calls[call] || (round > 2 && best[i] * round > 0.5))
                continue;
            double start = seconds_now();
            uint64_t answer = search_pieces(who->calls[call], who->compiled, pieces);
            if (call == STREAM)
                answer += who->calls[call](who->compiled, (hf_bytes){"", 0});
            keep_best(&best[i], start);
            if (expected[who->overlaps] == UINT64_MAX)
                expected[who->overlaps] = answer;
            if (answer != expected[who->overlaps])
                fail(row, "the answers differ");
        }
    for (size_t i = 0; i < racing->count; i++)
        if (racing->contenders[i].calls[call])
            print_result(CALL_NAMES[call], row, racing->contenders[i].name,
                         (double)pieces->text_size / best[i] / 1e9);
}

static void race_text(const field *racing, const char *corpus, const char *name,
                      const char *sizes) {
    char row[200];
    snprintf(row, sizeof row, "%s %s", name, sizes);
    bool is_whole = strcmp(sizes, "whole") == 0;
    hf_bytes text = read_file(corpus, name, is_whole ? 40000000 : 4000000);
    if (is_whole) {
        uint32_t ends[] = {0, (uint32_t)text.size};
        race(racing, SCAN, &(hf_rows){text.data, text.size, ends, sizeof *ends, 1}, row);
    } else {
        hf_rows pieces = cut_into_pieces(text, sizes);
        for (call_kind call = 0; call < CALL_KINDS; call++)
            race(racing, call, &pieces, row);
        free((void *)pieces.offsets);
    }
    free((void *)text.data);
}

int main(int argc, char **argv) {
    if (argc < 7 || argc % 2 == 0)
        fail("usage", "see the top of lists.c");
    bool ignore_case = strcmp(argv[4], "caseless") == 0;
    pattern_list list = read_list(argv[1], argv[3]);
    drop_repeats(&list, ignore_case ? HF_IGNORE_CASE : 0);
    field racing;
    racing.count = enter_contenders(racing.contenders, list, ignore_case,
                                    strcmp(argv[2], "-") == 0 ? NULL : argv[2]);
    for (int i = 5; i < argc; i += 2)
        race_text(&racing, argv[1], argv[i], argv[i + 1]);
    return 0;
}
