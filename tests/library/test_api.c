/* What the header promises besides the matches themselves. */
#include <pthread.h>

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

/* A quadratic search would need a trillion steps here, and so could not finish. */
TEST(repetitive_text_is_linear) {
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

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_arguments_are_statuses),
        cmocka_unit_test(options_of_other_releases),
        cmocka_unit_test(a_memory_limit_is_a_status),
        cmocka_unit_test(a_stream_reports_at_once_and_ends_when_stopped),
        cmocka_unit_test(stream_offsets_pass_4_gib),
        cmocka_unit_test(repetitive_text_is_linear),
        cmocka_unit_test(threads_share_a_matcher),
    };
    return RUN_TESTS(tests);
}
