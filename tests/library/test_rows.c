/* hf_scan_rows: its arguments, and the places where rows meet. Every random case of the other tests
 * is also cut into rows, by row_oracle.c. */
#include <hayfork/signature.h>

#include "oracle.h"

static hf_matcher *compile(const char *one, const char *other, uint32_t flags) {
    hf_bytes patterns[] = {bytes_of(one), bytes_of(other ? other : "")};
    hf_options options = HF_OPTIONS_INIT;
    options.flags = flags;
    hf_matcher *matcher;
    assert_int_equal(hf_compile(patterns, other ? 2 : 1, &options, &matcher), HF_OK);
    return matcher;
}

/* Rows are separated by '|' here, and `expected` has a digit for each. Frees the matcher. */
static void assert_counts(hf_matcher *matcher, const char *column, const char *expected) {
    char text[64], got[16] = {0};
    int32_t offsets[16] = {0};
    size_t count = 1, size = 0;
    for (; *column; column++) {
        if (*column == '|')
            count++;
        else
            text[size++] = *column;
        offsets[count] = (int32_t)size;
    }
    uint64_t counts[16];
    hf_rows rows = {text, size, offsets, sizeof offsets[0], count};
    assert_int_equal(hf_scan_rows(matcher, &rows, &(hf_row_results){.counts = counts}), HF_OK);
    for (size_t row = 0; row < count; row++)
        got[row] = (char)('0' + counts[row]);
    assert_string_equal(got, expected);
    hf_free(matcher);
}

TEST(each_row_is_searched_as_if_alone) {
    assert_counts(compile("ab", NULL, 0), "xab||a|b|abab", "10002");
    assert_counts(compile("aa", NULL, 0), "a|aa", "01");
    assert_counts(compile("plan", "planet", 0), "plan|et|planet", "101");
    assert_counts(compile("fig", NULL, HF_WHOLE_WORDS), "x|fig|s|figs", "0100");
    assert_counts(compile("fig", "oak", HF_WHOLE_LINES), "fig|oak\nfig|oaks", "120");
    assert_counts(compile("", NULL, 0), "ab||c", "312");
}

TEST(a_character_that_is_cut_by_a_row_is_none) {
    assert_counts(compile("k", NULL, HF_IGNORE_CASE), "\xE2\x84|\xAA|\xE2\x84\xAA|K", "0011");
    assert_counts(compile("\x90", NULL, HF_IGNORE_CASE), "\xD0|\x90|\xD0\x90", "010");
}

TEST(signatures_keep_to_their_rows) {
    hf_bytes signature = bytes_of("61 [0-2] 62");
    hf_matcher *matcher;
    assert_int_equal(hf_compile_signatures(&signature, NULL, 1, NULL, NULL, &matcher), HF_OK);
    assert_counts(matcher, "ax|b|axb|ab ab", "0012");
}

/* The library takes rows some thousands at a time. */
TEST(a_long_column) {
    enum { COUNT = 70000 };
    static char text[3 * COUNT];
    static uint64_t offsets[COUNT + 1], counts[COUNT];
    seed_random(1);
    for (size_t row = 0; row < COUNT; row++)
        offsets[row + 1] = offsets[row] + random_below(row / 20000 == 1 ? 1 : 4);
    for (size_t at = 0; at < sizeof text; at++)
        text[at] = "ab"[random_below(2)];
    hf_rows rows = {text, sizeof text, offsets, sizeof offsets[0], COUNT};
    for (int with_b = 0; with_b < 2; with_b++) {
        hf_matcher *matcher = compile("AB", with_b ? "B" : NULL, HF_IGNORE_CASE);
        assert_int_equal(hf_scan_rows(matcher, &rows, &(hf_row_results){.counts = counts}), HF_OK);
        for (size_t row = 0; row < COUNT; row++) {
            uint64_t expected = 0;
            for (uint64_t at = offsets[row]; at < offsets[row + 1]; at++)
                expected +=
                    text[at] == 'b' && (with_b || (at > offsets[row] && text[at - 1] == 'a'));
            assert_int_equal(counts[row], expected);
        }
        hf_free(matcher);
    }
}

static hf_status status_for(hf_rows rows) {
    static uint8_t matched[200];
    hf_matcher *matcher = compile("a", NULL, 0);
    hf_status status = hf_scan_rows(matcher, &rows, &(hf_row_results){.matched = matched});
    hf_free(matcher);
    return status;
}

TEST(offsets_that_fall_are_refused_wherever_they_are) {
    enum { COUNT = 150 };
    static const char text[COUNT + 1];
    int32_t narrow[COUNT + 1];
    int64_t wide[COUNT + 1];
    for (int bad = -1; bad <= COUNT; bad++) {
        for (int i = 0; i <= COUNT; i++)
            wide[i] = narrow[i] = i != bad ? i + 1 : i % 2 ? i - 1 : -1;
        hf_status expected = bad < 0 ? HF_OK : HF_ERROR_ARGUMENT;
        assert_int_equal(status_for((hf_rows){text, sizeof text, narrow, 4, COUNT}), expected);
        assert_int_equal(status_for((hf_rows){text, sizeof text, wide, 8, COUNT}), expected);
    }
}

TEST(other_arguments_are_checked) {
    int64_t offsets[] = {0, 2, 3}, zeros[] = {0, 0}, huge[] = {0, INT64_C(1) << 32};
    assert_int_equal(status_for((hf_rows){"abc", 3, offsets, 8, 2}), HF_OK);
    assert_int_equal(status_for((hf_rows){"abc", 2, offsets, 8, 2}), HF_ERROR_ARGUMENT);
    assert_int_equal(status_for((hf_rows){"abc", 3, huge, 8, 1}), HF_ERROR_ARGUMENT);
    assert_int_equal(status_for((hf_rows){"abc", 3, offsets, 2, 2}), HF_ERROR_ARGUMENT);
    assert_int_equal(status_for((hf_rows){"abc", 3, NULL, 8, 2}), HF_ERROR_ARGUMENT);
    assert_int_equal(status_for((hf_rows){NULL, 3, offsets, 8, 2}), HF_ERROR_ARGUMENT);
    assert_int_equal(status_for((hf_rows){NULL, 0, zeros, 8, 1}), HF_OK);
    assert_int_equal(status_for((hf_rows){NULL, 0, NULL, 4, 0}), HF_OK);

    hf_matcher *matcher = compile("a", NULL, 0);
    hf_rows rows = {"abc", 3, offsets, 8, 2};
    uint8_t matched[2];
    hf_row_results results = {.matched = matched};
    assert_int_equal(hf_scan_rows(matcher, &rows, &(hf_row_results){0}), HF_ERROR_ARGUMENT);
    assert_int_equal(hf_scan_rows(matcher, &rows, NULL), HF_ERROR_ARGUMENT);
    assert_int_equal(hf_scan_rows(matcher, NULL, &results), HF_ERROR_ARGUMENT);
    assert_int_equal(hf_scan_rows(NULL, &rows, &results), HF_ERROR_ARGUMENT);
    hf_free(matcher);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_row_is_searched_as_if_alone),
        cmocka_unit_test(a_character_that_is_cut_by_a_row_is_none),
        cmocka_unit_test(signatures_keep_to_their_rows),
        cmocka_unit_test(a_long_column),
        cmocka_unit_test(offsets_that_fall_are_refused_wherever_they_are),
        cmocka_unit_test(other_arguments_are_checked),
    };
    return RUN_TESTS(tests);
}
