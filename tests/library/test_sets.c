/* Sets: every engine and rule against the oracle. */
#include <stdio.h>

#include "oracle.h"

enum { LONGEST_TEXT = 60000 };
static uint8_t text[LONGEST_TEXT];

static const hf_engine ENGINES[] = {HF_ENGINE_AUTO,     HF_ENGINE_SHUFFLE,      HF_ENGINE_HASHED,
                                    HF_ENGINE_BACKWARD, HF_ENGINE_AHO_CORASICK, HF_ENGINE_RK};

static void check_engines(const hf_bytes *patterns, size_t count, size_t n) {
    search_case problem = {patterns, count, HF_OPTIONS_INIT, text, n};
    for (size_t i = 0, rule = random_below(3); i < COUNT_OF(ENGINES) && is_tested_here(ENGINES[i]);
         i++, rule++) {
        problem.options.engine = ENGINES[i];
        problem.options.rule = (hf_rule)(rule % 3);
        assert_int_equal(check_case(&problem), ENGINES[i] != HF_ENGINE_SHUFFLE || count <= 128);
    }
}

static void check_random(int cases, size_t most_text, size_t most_count, size_t most_length) {
    for (int i = 0; i < share_of(cases); i++) {
        size_t n = random_size(most_text), count = random_size(most_count);
        size_t shortest = random_size(40);
        random_text(text, n);
        hf_bytes *patterns = random_set(count, shortest, shortest + most_length, text, n);
        check_engines(patterns, count, n);
        free(patterns);
    }
}

TEST(small_sets_at_every_cut) {
    seed_random(1);
    check_random(500, 200, 12, 12);
}

TEST(texts_of_many_windows) {
    seed_random(2);
    check_random(60, 20000, 40, 30);
}

TEST(large_sets) {
    seed_random(3);
    check_random(25, 3000, 3000, 40);
}

TEST(long_patterns) {
    seed_random(4);
    check_random(30, 12000, 8, 3000);
}

TEST(a_few_short_patterns_among_many_long) {
    seed_random(5);
    for (int i = 0; i < share_of(12); i++) {
        size_t n = 9000, count = 300;
        for (size_t at = 0; at < n; at++)
            text[at] = random_below(30) ? (uint8_t)random_between('a', 'z') : '\n';
        hf_bytes *patterns = random_set(count, 9, 50, text, n);
        for (size_t j = random_between(1, 40); j > 0; j--)
            patterns[random_below(count)].size = random_between(1, 4);
        check_engines(patterns, count, n);
        free(patterns);
    }
}

TEST(the_filters_and_the_automaton_take_turns) {
    seed_random(6);
    hf_bytes patterns[30];
    static uint8_t run[1200];
    memset(run, 'a', sizeof run - 1);
    for (size_t i = 0; i < 3; i++) {
        for (size_t j = 0; j < COUNT_OF(patterns); j++) {
            size_t size = j < 2 ? 1 + j : random_between(1, 400);
            patterns[j] = (hf_bytes){j % 10 < 2 ? run : run + sizeof run - size, size};
        }
        for (size_t at = 0; at < 45000; at++)
            text[at] = at % 21000 > 1500 ? (uint8_t)random_below(256) : random_below(700) ? 'a' : 0;
        check_engines(patterns, COUNT_OF(patterns), 45000);
    }
}

TEST(equal_patterns_name_the_first) {
    hf_bytes patterns[] = {bytes_of("b"), bytes_of(""), bytes_of("ab"), bytes_of("b"),
                           bytes_of("")};
    size_t expected[] = {0, 1, 2, 0, 1};
    hf_matcher *matcher;
    assert_int_equal(hf_compile(patterns, COUNT_OF(patterns), NULL, &matcher), HF_OK);
    assert_int_equal(hf_pattern_count(matcher), 5);
    for (size_t i = 0; i < COUNT_OF(patterns); i++) {
        assert_int_equal(hf_first_equal(matcher, i), expected[i]);
        assert_int_equal(hf_pattern(matcher, i).size, patterns[i].size);
    }
    assert_null(hf_pattern(matcher, 5).data);
    hf_free(matcher);
}

TEST(every_number_is_found_as_itself) {
    enum { COUNT = 200000 };
    static char digits[COUNT][8];
    static hf_bytes patterns[COUNT];
    for (size_t i = 0; i < COUNT; i++)
        patterns[i] = (hf_bytes){digits[i], (size_t)snprintf(digits[i], 8, "%zu", i)};
    hf_matcher *matcher;
    assert_int_equal(hf_compile(patterns, COUNT, NULL, &matcher), HF_OK);
    match_list got = {0};
    assert_int_equal(hf_scan(matcher, digits, sizeof digits, collect_match, &got), HF_OK);
    assert_int_equal(got.count, COUNT);
    for (size_t i = 0; i < COUNT; i++)
        assert_true(got.items[i].pattern == i && got.items[i].start == i * 8);
    free(got.items);
    hf_free(matcher);
}

/* tests/work shows that this is linear. */
TEST(a_long_near_miss_after_every_match) {
    enum { N = 1000000, M = 400000 };
    static uint8_t run[N + M];
    memset(run, 'a', sizeof run);
    run[N + M / 2] = 'b';
    hf_bytes patterns[] = {{run, 1}, {run + N, M}};
    hf_options options = HF_OPTIONS_INIT;
    hf_matcher *matcher;
    hf_stream *stream;
    uint64_t count = 0;
    assert_int_equal(hf_compile(patterns, 2, &options, &matcher), HF_OK);
    options.memory_limit = hf_memory_used(matcher) + 100000;
    assert_int_equal(hf_stream_new(matcher, &stream), HF_OK);
    for (size_t at = 0; at < N; at += 2)
        hf_stream_feed(stream, run + at, 2, count_match, &count);
    assert_int_equal(hf_stream_finish(stream, count_match, &count), HF_OK);
    assert_int_equal(count, N);
    hf_stream_free(stream);
    hf_free(matcher);

    /* The fallback counts against the memory limit. */
    assert_int_equal(hf_compile(patterns, 2, &options, &matcher), HF_OK);
    assert_int_equal(hf_count(matcher, run, N, &count), HF_ERROR_MEMORY_LIMIT);
    assert_int_equal(hf_build_fallback(matcher), HF_ERROR_MEMORY_LIMIT);
    assert_true(hf_memory_used(matcher) <= options.memory_limit);
    hf_free(matcher);

    /* Built beforehand, it is all that a search needs. */
    assert_int_equal(hf_compile(patterns, 2, NULL, &matcher), HF_OK);
    assert_int_equal(hf_build_fallback(matcher), HF_OK);
    uint64_t used = hf_memory_used(matcher);
    assert_int_equal(hf_count(matcher, run, N, &count), HF_OK);
    assert_int_equal(hf_memory_used(matcher), used);
    hf_free(matcher);
}

TEST(a_tight_limit_leaves_out_the_tables_that_only_serve_speed) {
    hf_bytes patterns[] = {bytes_of("fig"), bytes_of("plum")};
    search_case problem = {patterns, 2, HF_OPTIONS_INIT, (const uint8_t *)"a plum, a fig", 13};
    problem.options.memory_limit = 5000;
    assert_true(check_case(&problem));
}

TEST(limits_are_statuses) {
    hf_bytes huge[] = {{text, HF_MAX_SET_BYTES / 2}, {text, HF_MAX_SET_BYTES / 2 + 1}};
    hf_matcher *matcher;
    assert_int_equal(hf_compile(huge, 2, NULL, &matcher), HF_ERROR_TOO_LARGE);
    assert_int_equal(hf_compile(huge, HF_MAX_PATTERNS + 1, NULL, &matcher), HF_ERROR_TOO_LARGE);

    seed_random(7);
    random_text(text, 5000);
    hf_bytes *patterns = random_set(2000, 4, 20, text, 5000);
    hf_options options = HF_OPTIONS_INIT;
    hf_status status = HF_ERROR_MEMORY_LIMIT;
    while (status == HF_ERROR_MEMORY_LIMIT) {
        options.memory_limit += 3000;
        status = hf_compile(patterns, 2000, &options, &matcher);
    }
    assert_int_equal(status, HF_OK);
    assert_in_range(hf_memory_used(matcher), 30000, options.memory_limit);
    hf_free(matcher);
    free(patterns);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_sets_at_every_cut),
        cmocka_unit_test(texts_of_many_windows),
        cmocka_unit_test(large_sets),
        cmocka_unit_test(long_patterns),
        cmocka_unit_test(a_few_short_patterns_among_many_long),
        cmocka_unit_test(the_filters_and_the_automaton_take_turns),
        cmocka_unit_test(equal_patterns_name_the_first),
        cmocka_unit_test(every_number_is_found_as_itself),
        cmocka_unit_test(a_long_near_miss_after_every_match),
        cmocka_unit_test(a_tight_limit_leaves_out_the_tables_that_only_serve_speed),
        cmocka_unit_test(limits_are_statuses),
    };
    return RUN_TESTS(tests);
}
