/* What the header promises besides the matches themselves. */
#include <pthread.h>
#include <stdio.h>

#include <hayfork/signature.h>

#include "oracle.h"

static hf_matcher *compiled(const char *pattern) {
    hf_bytes bytes = bytes_of(pattern);
    hf_matcher *matcher;
    assert_int_equal(hf_compile(&bytes, 1, NULL, &matcher), HF_OK);
    return matcher;
}

static hf_status status_of_compiling(const void *options) {
    hf_bytes bytes = bytes_of("fig");
    hf_matcher *matcher;
    hf_status status = hf_compile(&bytes, 1, options, &matcher);
    assert_int_equal(matcher != NULL, status == HF_OK);
    hf_free(matcher);
    return status;
}

TEST(bad_arguments_are_statuses) {
    hf_matcher *matcher = compiled("a"), *none;
    uint64_t count;
    assert_int_equal(hf_compile(NULL, 1, NULL, &none), HF_ERROR_ARGUMENT);
    assert_int_equal(hf_compile(&(hf_bytes){NULL, 1}, 1, NULL, &none), HF_ERROR_ARGUMENT);
    assert_int_equal(hf_compile(&(hf_bytes){"a", 1}, 1, NULL, NULL), HF_ERROR_ARGUMENT);
    assert_int_equal(hf_count(NULL, "a", 1, &count), HF_ERROR_ARGUMENT);
    assert_int_equal(hf_count(matcher, NULL, 1, &count), HF_ERROR_ARGUMENT);
    assert_int_equal(hf_count(matcher, "a", 1, NULL), HF_ERROR_ARGUMENT);
    assert_int_equal(hf_scan(matcher, "a", 1, NULL, NULL), HF_ERROR_ARGUMENT);
    assert_int_equal(hf_find(matcher, "a", 1, 0, NULL), HF_ERROR_ARGUMENT);
    assert_int_equal(hf_count(matcher, NULL, 0, &count), HF_OK);
    assert_int_equal(count, 0);
    assert_string_equal(hf_strerror(HF_ERROR_ARGUMENT), "invalid argument");
    hf_free(matcher);
}

TEST(options_of_other_releases) {
    struct {
        hf_options known;
        uint64_t added_later;
    } newer = {HF_OPTIONS_INIT, 0};
    newer.known.size = sizeof newer;
    assert_int_equal(status_of_compiling(&newer), HF_OK);
    newer.added_later = 1;
    assert_int_equal(status_of_compiling(&newer), HF_ERROR_UNSUPPORTED);

    hf_options older = {offsetof(hf_options, flags), HF_RULE_ALL, .flags = ~0U};
    assert_int_equal(status_of_compiling(&older), HF_OK);
    older.size = sizeof older;
    assert_int_equal(status_of_compiling(&older), HF_ERROR_UNSUPPORTED);
    older.size = 0;
    assert_int_equal(status_of_compiling(&older), HF_ERROR_ARGUMENT);
}

TEST(a_memory_limit_is_a_status) {
    hf_options options = HF_OPTIONS_INIT;
    options.memory_limit = 16;
    assert_int_equal(status_of_compiling(&options), HF_ERROR_MEMORY_LIMIT);
    options.memory_limit = 1 << 20;
    assert_int_equal(status_of_compiling(&options), HF_OK);
}

TEST(a_stream_reports_at_once_and_ends_when_stopped) {
    hf_matcher *matcher = compiled("wxyz");
    hf_stream *stream;
    match_list got = {.stop_after = 2};
    assert_int_equal(hf_stream_new(matcher, &stream), HF_OK);
    assert_int_equal(hf_stream_feed(stream, "..wx", 4, collect_match, &got), HF_OK);
    assert_int_equal(hf_stream_feed(stream, "yz", 2, collect_match, &got), HF_OK);
    assert_int_equal(got.count, 1);
    assert_int_equal(hf_stream_feed(stream, "wxyzwxyz", 8, collect_match, &got), HF_STOPPED);
    assert_int_equal(hf_stream_feed(stream, "wxyz", 4, collect_match, &got), HF_ERROR_FINISHED);
    assert_int_equal(hf_stream_finish(stream, collect_match, &got), HF_ERROR_FINISHED);
    assert_int_equal(got.count, 2);
    free(got.items);
    hf_stream_free(stream);
    hf_free(matcher);
}

TEST(stream_offsets_pass_4_gib) {
    static char piece[1 << 20], pattern[4097];
    memset(piece, '.', sizeof piece);
    memset(pattern, 'x', sizeof pattern - 1);
    hf_matcher *matcher = compiled(pattern);
    hf_stream *stream;
    match_list got = {0};
    assert_int_equal(hf_stream_new(matcher, &stream), HF_OK);
    for (int i = 0; i < 4097; i++)
        assert_int_equal(hf_stream_feed(stream, piece, sizeof piece, collect_match, &got), HF_OK);
    assert_int_equal(hf_stream_feed(stream, pattern, 4096, collect_match, &got), HF_OK);
    assert_int_equal(got.count, 1);
    assert_int_equal(got.items[0].start, UINT64_C(4097) << 20);
    free(got.items);
    hf_stream_free(stream);
    hf_free(matcher);
}

/* tests/work shows that this is linear. */
TEST(a_long_pattern_in_repetitive_text) {
    enum { N = 4000000, M = 2000000 };
    char *text = malloc(N);
    assert_non_null(text);
    memset(text, 'a', N);
    hf_options options = HF_OPTIONS_INIT;
    options.rule = HF_RULE_ALL;
    hf_matcher *matcher;
    hf_stream *stream;
    uint64_t count = 0;
    assert_int_equal(hf_compile(&(hf_bytes){text, M}, 1, &options, &matcher), HF_OK);
    assert_int_equal(hf_stream_new(matcher, &stream), HF_OK);
    for (size_t at = 0; at < N; at += 4)
        hf_stream_feed(stream, text + at, 4, count_match, &count);
    assert_int_equal(count, N - M + 1);

    text[N - M / 3] = 'b';
    assert_null(hf_memmem(text, N - M / 3, text + N - M, M));
    assert_null(hf_memrmem(text, N - M / 3, text + N - M, M));
    hf_stream_free(stream);
    hf_free(matcher);
    free(text);
}

static void *count_in_thread(void *matcher) {
    char text[30000];
    for (size_t i = 0; i < sizeof text; i++)
        text[i] = "abc"[i % 3];
    uint64_t count = 0;
    hf_count(matcher, text, sizeof text, &count);
    return count == 1000 ? matcher : NULL;
}

TEST(threads_share_a_matcher) {
    hf_matcher *matcher = compiled("abcabcabcabcabcabcabcabcabcabc");
    pthread_t threads[4];
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        assert_int_equal(pthread_create(&threads[i], NULL, count_in_thread, matcher), 0);
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        void *result;
        pthread_join(threads[i], &result);
        assert_ptr_equal(result, matcher);
    }
    hf_free(matcher);
}

enum { NEAR_MISS = 3000, RUN = 20000, SHARING_THREADS = 4 };
static pthread_barrier_t all_ready;

static void *count_near_misses(void *matcher) {
    char text[RUN];
    uint64_t count = 0;
    memset(text, 'a', sizeof text);
    pthread_barrier_wait(&all_ready);
    return hf_count(matcher, text, sizeof text, &count) == HF_OK && count == RUN ? matcher : NULL;
}

/* A long near miss at every start spends the budget, so every thread asks for the automaton. */
TEST(threads_race_to_build_the_automaton) {
    static char near_miss[NEAR_MISS];
    memset(near_miss, 'a', sizeof near_miss);
    near_miss[NEAR_MISS / 2] = 'b';
    hf_bytes patterns[] = {bytes_of("a"), {near_miss, sizeof near_miss}};
    assert_int_equal(pthread_barrier_init(&all_ready, NULL, SHARING_THREADS), 0);
    for (int round = 0; round < 20; round++) {
        hf_matcher *matcher;
        assert_int_equal(hf_compile(patterns, 2, NULL, &matcher), HF_OK);
        uint64_t without_automaton = hf_memory_used(matcher);
        pthread_t threads[SHARING_THREADS];
        for (size_t i = 0; i < COUNT_OF(threads); i++)
            assert_int_equal(pthread_create(&threads[i], NULL, count_near_misses, matcher), 0);
        for (size_t i = 0; i < COUNT_OF(threads); i++) {
            void *result;
            pthread_join(threads[i], &result);
            assert_ptr_equal(result, matcher);
        }
        assert_true(hf_memory_used(matcher) > without_automaton + NEAR_MISS);
        hf_free(matcher);
    }
    pthread_barrier_destroy(&all_ready);
}

/* Each start has more matches than the iterator would usually hold. */
TEST(an_iterator_keeps_the_matches_of_one_start_together) {
    enum { COPIES = 5000, STARTS = 4 };
    static hf_bytes signatures[COPIES];
    for (size_t i = 0; i < COPIES; i++)
        signatures[i] = bytes_of("61");
    hf_matcher *matcher;
    hf_iterator *iterator;
    hf_match match;
    assert_int_equal(hf_compile_signatures(signatures, NULL, COPIES, NULL, NULL, &matcher), HF_OK);
    assert_int_equal(hf_iterator_new(matcher, "aaaa", STARTS, &iterator), HF_OK);
    for (size_t i = 0; i < (size_t)STARTS * COPIES; i++) {
        assert_int_equal(hf_iterator_next(iterator, &match), HF_OK);
        assert_true(match.start == i / COPIES && match.pattern == i % COPIES);
    }
    assert_int_equal(hf_iterator_next(iterator, &match), HF_NOT_FOUND);
    assert_int_equal(hf_iterator_next(iterator, NULL), HF_ERROR_ARGUMENT);
    assert_int_equal(hf_iterator_reset(iterator, NULL, 1), HF_ERROR_ARGUMENT);
    hf_iterator_free(iterator);
    hf_free(matcher);
}

TEST(a_motif_match_has_an_index_and_a_strand) {
    hf_bytes motifs[] = {bytes_of("GGG"), bytes_of("AACG")};
    hf_matcher *matcher;
    hf_match match;
    uint32_t both = HF_MOTIF_PLUS | HF_MOTIF_MINUS;
    assert_int_equal(hf_compile_motifs(motifs, 2, both, NULL, NULL, &matcher), HF_OK);
    assert_true(hf_motif_rules(matcher) == both && !hf_is_literal(matcher));
    assert_int_equal(hf_find(matcher, "CGTTAACG", 8, 0, &match), HF_OK);
    assert_int_equal(match.pattern, 1 | HF_ON_MINUS_STRAND);
    assert_true(hf_motif_index(&match) == 1 && hf_motif_strand(&match) == '-');
    assert_int_equal(hf_find(matcher, "CGTTAACG", 8, 1, &match), HF_OK);
    assert_true(hf_motif_index(&match) == 1 && hf_motif_strand(&match) == '+');
    hf_free(matcher);
}

TEST(a_matcher_tells_its_options) {
    hf_options given = HF_OPTIONS_INIT, told = HF_OPTIONS_INIT;
    given.rule = HF_RULE_FIRST;
    given.flags = HF_IGNORE_CASE | HF_NUL_LINES;
    hf_matcher *matcher;
    assert_int_equal(hf_compile(&(hf_bytes){"a", 1}, 1, &given, &matcher), HF_OK);
    assert_int_equal(hf_matcher_options(matcher, &told), HF_OK);
    assert_true(told.rule == given.rule && told.flags == given.flags);
    assert_true(hf_is_literal(matcher) && hf_motif_rules(matcher) == 0);
    hf_options older = {offsetof(hf_options, flags), .flags = 0};
    assert_int_equal(hf_matcher_options(matcher, &older), HF_OK);
    assert_true(older.rule == given.rule && older.flags == 0);
    hf_free(matcher);
}

TEST(the_version_macros_agree) {
    char text[32];
    snprintf(text, sizeof text, "%d.%d.%d", HF_VERSION_MAJOR, HF_VERSION_MINOR, HF_VERSION_PATCH);
    assert_string_equal(text, HF_VERSION);
    assert_int_equal(hf_version_number(), HF_VERSION_NUMBER);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_arguments_are_statuses),
        cmocka_unit_test(options_of_other_releases),
        cmocka_unit_test(a_memory_limit_is_a_status),
        cmocka_unit_test(a_stream_reports_at_once_and_ends_when_stopped),
        cmocka_unit_test(stream_offsets_pass_4_gib),
        cmocka_unit_test(a_long_pattern_in_repetitive_text),
        cmocka_unit_test(threads_share_a_matcher),
        cmocka_unit_test(threads_race_to_build_the_automaton),
        cmocka_unit_test(an_iterator_keeps_the_matches_of_one_start_together),
        cmocka_unit_test(a_motif_match_has_an_index_and_a_strand),
        cmocka_unit_test(a_matcher_tells_its_options),
        cmocka_unit_test(the_version_macros_agree),
    };
    return RUN_TESTS(tests);
}
