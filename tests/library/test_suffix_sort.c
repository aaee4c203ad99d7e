/* The suffix sorter, against the definition of a suffix array. */
#include "index/sorting/suffix_sort.h"
#include "support.h"

enum { LONGEST = 400000 };

static size_t symbol_at(const hf_sorted_text *text, size_t at) {
    return text->width == 1 ? ((const uint8_t *)text->symbols)[at]
                            : ((const uint16_t *)text->symbols)[at];
}

/* The suffixes are in order if each neighbouring pair is, by its first symbols and then by the
 * ranks of what follows those. */
static void check_order(const hf_sorted_text *text, const uint32_t *suffixes) {
    uint32_t *ranks = calloc(text->size + 1, sizeof *ranks);
    for (size_t i = 0; i < text->size; i++) {
        assert_true(suffixes[i] < text->size && ranks[suffixes[i]] == 0);
        ranks[suffixes[i]] = (uint32_t)i + 1;
    }
    for (size_t i = 1; i < text->size; i++) {
        size_t one = symbol_at(text, suffixes[i - 1]), other = symbol_at(text, suffixes[i]);
        assert_true(one < other ||
                    (one == other && ranks[suffixes[i - 1] + 1] < ranks[suffixes[i] + 1]));
    }
    free(ranks);
}

typedef struct {
    uint32_t *suffixes, *copy;
    size_t first;
} early_copy;

static void copy_final(void *context, size_t first) {
    for (early_copy *early = context; early->first > first; early->first--)
        early->copy[early->first - 1] = early->suffixes[early->first - 1];
}

static void check_sorting(const void *symbols, size_t size, unsigned width) {
    guarded copy = guard(symbols, size * width);
    hf_memory memory = {0};
    uint32_t *suffixes = malloc(size * sizeof *suffixes + 1);
    uint64_t *wide = malloc(size * sizeof *wide + 1);
    early_copy early = {suffixes, malloc(size * sizeof *suffixes + 1), size};
    hf_sorted_text text = {copy.data, size, width, width == 1 ? 256 : 257, copy_final, &early};
    assert_true(hf_sort_suffixes(&text, suffixes, &memory));
    assert_true(size < 2 || (early.first == 0 && memcmp(early.copy, suffixes, size * 4) == 0));
    free(early.copy);
    text.on_final = NULL;
    assert_true(hf_sort_many_suffixes(&text, wide, &memory));
    assert_null(memory.newest);
    check_order(&text, suffixes);
    for (size_t i = 0; i < size; i++)
        assert_true(wide[i] == suffixes[i]);
    free(suffixes);
    free(wide);
    unguard(copy);
}

static uint8_t bytes[LONGEST];

TEST(every_short_text) {
    for (size_t size = 0; size <= 9; size++)
        for (size_t number = 0; number < (size_t)1 << size; number++) {
            for (size_t i = 0; i < size; i++)
                bytes[i] = number >> i & 1 ? 0xFF : 0;
            check_sorting(bytes, size, 1);
        }
}

TEST(random_and_repetitive_texts) {
    static uint16_t symbols[LONGEST];
    seed_random(1);
    for (int round = 0; round < share_of(300); round++) {
        size_t size = round % 10 ? random_size(5000) : random_below(LONGEST / 4);
        random_text(bytes, size);
        check_sorting(bytes, size, 1);
        for (size_t i = 0; i < size; i++)
            symbols[i] = bytes[i] == bytes[0] ? 256 : bytes[i];
        check_sorting(symbols, size, 2);
    }
}

/* Words are named by hashing. These are long and short, and start alike. */
TEST(texts_of_words) {
    seed_random(2);
    for (int round = 0; round < share_of(20); round++) {
        uint8_t words[200][30];
        for (size_t i = 0; i < sizeof words; i++)
            words[i / 30][i % 30] = (uint8_t) "\0\xFF\xFF\xFF\xFF\xFF\xFF\xFEz"[random_below(9)];
        size_t size = 0;
        for (size_t end = random_below(LONGEST / 4), length; size < end; size += length)
            memcpy(bytes + size, words[random_size(199)], length = 1 + random_below(30));
        check_sorting(bytes, size, 1);
    }
}

/* Every other suffix is an LMS one, and their names differ, so the array has no room for buckets.
 */
TEST(a_text_that_zigzags) {
    seed_random(3);
    for (size_t i = 0; i < LONGEST; i++)
        bytes[i] = (uint8_t)(i % 2 * 128 + random_below(64));
    check_sorting(bytes, LONGEST, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_short_text),
        cmocka_unit_test(random_and_repetitive_texts),
        cmocka_unit_test(texts_of_words),
        cmocka_unit_test(a_text_that_zigzags),
    };
    return RUN_TESTS(tests);
}
