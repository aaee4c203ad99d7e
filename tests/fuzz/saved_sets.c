/* Saved sets with edits, mostly under a valid checksum. What loads must be safe to search. */
#define XXH_INLINE_ALL
#include <xxhash.h>

#include "fuzzing.h"

enum { ORIGINALS = 12 };
static uint8_t text[600];

static saved_set original(size_t number) {
    static const uint32_t flags[] = {0, HF_IGNORE_CASE, HF_WHOLE_LINES, HF_WHOLE_WORDS};
    static const size_t counts[] = {1, 9, 150};
    static saved_set made[ORIGINALS];
    if (!made[number].data) {
        seed_random(0);
        for (size_t i = 0; i < sizeof text; i++)
            text[i] = i >= 300 ? 'a' : (uint8_t) "aaBc \n\xC3\xA9"[random_below(8)];
        hf_bytes *patterns = random_set(counts[number % 3], 1 + number % 5, 20, text, sizeof text);
        hf_options options = HF_OPTIONS_INIT;
        options.flags = flags[number % 4];
        hf_matcher *matcher;
        assert_int_equal(hf_compile(patterns, counts[number % 3], &options, &matcher), HF_OK);
        made[number] = save_to_memory(matcher);
        hf_free(matcher);
        free(patterns);
    }
    return made[number];
}

static int check_bounds(const hf_match *match, void *matcher) {
    assert_true(match->start <= match->end && match->end <= sizeof text);
    assert_true(hf_first_equal(matcher, match->pattern) < hf_pattern_count(matcher));
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    hf_bytes input = {data, size};
    uint8_t how = take_byte(&input);
    saved_set saved = original(how % ORIGINALS);
    uint8_t *file = malloc(saved.size);
    assert_non_null(file);
    apply_edits(input, memcpy(file, saved.data, saved.size), saved.size);
    if (how < 240)
        memcpy(file + saved.size - 8, &(uint64_t){XXH3_64bits(file, saved.size - 8)}, 8);
    hf_matcher *matcher;
    if (hf_load_in_place(file, saved.size, NULL, &matcher) == HF_OK) {
        uint64_t lines;
        assert_int_equal(hf_scan(matcher, text, sizeof text, check_bounds, matcher), HF_OK);
        assert_int_equal(hf_count_lines(matcher, text, sizeof text, &lines), HF_OK);
        for (size_t i = 0; i < hf_pattern_count(matcher); i++)
            assert_true(hf_first_equal(matcher, i) < hf_pattern_count(matcher));
        free(save_to_memory(matcher).data);
    }
    hf_free(matcher);
    free(file);
    return 0;
}
