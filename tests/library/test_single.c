/* One pattern: every engine and rule against the oracle. */
#include "oracle.h"

enum { LONGEST_TEXT = 200000, LONGEST_PATTERN = 6000 };
static uint8_t text[LONGEST_TEXT], pattern[LONGEST_PATTERN];

static void check_engines(size_t n, size_t m) {
    hf_bytes bytes = {pattern, m};
    search_case problem = {&bytes, 1, HF_OPTIONS_INIT, text, n};
    for (hf_engine engine = 0; hf_engine_name(engine); engine++) {
        problem.options.engine = engine;
        problem.options.rule = (hf_rule)random_below(3);
        problem.options.flags = random_below(4) ? 0 : HF_NUL_LINES;
        problem.options.modulus = random_below(2) ? 0 : (uint32_t)random_between(1, 20);
        bool serves = engine != HF_ENGINE_LINE_HASH && (engine != HF_ENGINE_SKIP || m >= 16);
        if (is_tested_here(engine))
            assert_int_equal(check_case(&problem), serves);
    }
}

static void check_random(int cases, size_t most_text, size_t most_pattern) {
    for (int i = 0; i < share_of(cases); i++) {
        size_t n = random_size(most_text), m = random_size(most_pattern);
        random_text(text, n);
        random_pattern(pattern, m, text, n);
        check_engines(n, m);
    }
}

TEST(short_texts) {
    seed_random(1);
    check_random(1000, 400, 40);
}

TEST(texts_long_enough_to_retune_the_filter) {
    seed_random(2);
    check_random(120, 60000, 100);
}

TEST(long_patterns) {
    seed_random(3);
    check_random(40, 20000, LONGEST_PATTERN);
}

TEST(every_binary_pattern_up_to_seven_bytes) {
    seed_random(4);
    for (size_t i = 0; i < 600; i++)
        text[i] = (uint8_t)('a' + random_below(2));
    for (size_t m = 1; m <= 7; m++)
        for (size_t bits = 0; bits < (size_t)1 << m; bits++) {
            for (size_t i = 0; i < m; i++)
                pattern[i] = (uint8_t)('a' + (bits >> i & 1));
            check_engines(600, m);
        }
}

TEST(the_filter_and_two_way_take_turns) {
    seed_random(5);
    for (size_t m = 24; m <= 24 * (size_t)share_of(4); m += 24) {
        random_text(text, LONGEST_TEXT);
        for (size_t from = 0; from + 25000 < LONGEST_TEXT; from += 50000)
            for (size_t i = from; i < from + 25000; i++)
                text[i] = random_below(2 * m) ? 'a' : 'b';
        memset(pattern, 'a', m);
        check_engines(LONGEST_TEXT, m);
    }
}

TEST(a_match_at_each_distance_from_the_end) {
    seed_random(6);
    size_t stride = share_of(3) == 3 ? 1 : 3; /* odd, so that it still meets each alignment */
    for (size_t m = 1; m <= 130; m += m < 20 ? 3 : 55)
        for (size_t gap = 0; gap < 200; gap += stride + gap / 70) {
            memset(text, '.', 700);
            for (size_t i = 0; i < m; i++)
                text[700 - gap - m + i] = pattern[i] = (uint8_t)(i * 7 + 128);
            check_engines(700, m);
        }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(short_texts),
        cmocka_unit_test(texts_long_enough_to_retune_the_filter),
        cmocka_unit_test(long_patterns),
        cmocka_unit_test(every_binary_pattern_up_to_seven_bytes),
        cmocka_unit_test(the_filter_and_two_way_take_turns),
        cmocka_unit_test(a_match_at_each_distance_from_the_end),
    };
    return RUN_TESTS(tests);
}
