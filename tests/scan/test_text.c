/* HF_UNIT_TEXT gives the matches of hf_scan on the whole text, however the file is stored
 * and cut. */
#include "scan_support.h"

enum { LONGEST_TEXT = 600, MOST_PATTERNS = 4, MOST_FOUND = MOST_PATTERNS * (LONGEST_TEXT + 1) };

typedef struct {
    hf_match items[MOST_FOUND];
    size_t count;
    uint64_t counted;
} found_list;

static int keep_match(const hf_match *match, void *context) {
    found_list *found = context;
    assert_true(found->count < MOST_FOUND);
    found->items[found->count++] = *match;
    return 0;
}

static int keep_occurrence(const hf_occurrence *found, void *list) {
    return keep_match(&(hf_match){found->offset, found->end_offset, found->pattern}, list);
}

static int keep_total(const hf_file *file, const hf_file_totals *totals, void *list) {
    (void)file;
    ((found_list *)list)->counted = totals->matches;
    return 0;
}

/* In UTF-16 each letter has two bytes, as the byte-order mark has. */
static void expect_matches(const hf_query *query, const char *path, const found_list *expected,
                           uint64_t unit_size) {
    static found_list found;
    found.count = 0;
    hf_sink sink = {sizeof sink, &found, .occurrence = keep_occurrence, .end_file = keep_total};
    hf_scan_options options = {sizeof options, .read.block_size = random_between(1, 64),
                               .threads = (unsigned)random_between(1, 3)};
    assert_int_equal(hf_scan_paths(query, &(hf_input){.name = path}, 1, &options, &sink), HF_OK);
    assert_int_equal(found.count, expected->count);
    for (size_t i = 0, first = 2 * (unit_size - 1); i < found.count; i++) {
        assert_int_equal(found.items[i].start, first + unit_size * expected->items[i].start);
        assert_int_equal(found.items[i].end, first + unit_size * expected->items[i].end);
        assert_int_equal(found.items[i].pattern, expected->items[i].pattern);
    }
    options.select.goal = HF_GOAL_MATCH_COUNT;
    assert_int_equal(hf_scan_paths(query, &(hf_input){.name = path}, 1, &options, &sink), HF_OK);
    assert_int_equal(found.counted, expected->count);
}

static void fill_with_letters(char *text, size_t n) {
    for (size_t i = 0; i < n; i++)
        text[i] = "aaab \n"[random_below(6)];
}

/* A file is read by position only after its first 32 KiB, so some texts are put after spaces. */
static void check_random_case(size_t padding) {
    static char text[(40 << 10) + LONGEST_TEXT], spellings[MOST_PATTERNS][8];
    static found_list expected;
    hf_bytes patterns[MOST_PATTERNS];
    size_t count = random_between(1, MOST_PATTERNS), size = padding + random_size(LONGEST_TEXT);
    memset(text, '-', padding);
    fill_with_letters(text + padding, size - padding);
    for (size_t i = 0; i < count; i++) {
        patterns[i] = (hf_bytes){spellings[i], random_between(padding > 0, 5)};
        fill_with_letters(spellings[i], patterns[i].size);
    }
    hf_options matching = {sizeof matching, (hf_rule)random_below(3),
                           .flags = random_below(3) ? 0 : HF_WHOLE_WORDS};
    hf_matcher *matcher;
    hf_query *query;
    assert_int_equal(hf_compile(patterns, count, &matching, &matcher), HF_OK);
    assert_int_equal(
        hf_query_from_matcher(
            matcher, &(hf_query_options){sizeof(hf_query_options), .unit = HF_UNIT_TEXT}, &query),
        HF_OK);
    expected.count = 0;
    assert_int_equal(hf_scan(matcher, text, size, keep_match, &expected), HF_OK);
    write_file("plain", text, size);
    write_gzip_file("packed", text, size);
    write_utf16_file("wide", text, size);
    expect_matches(query, "plain", &expected, 1);
    expect_matches(query, "packed", &expected, 1);
    expect_matches(query, "wide", &expected, 2);
    hf_query_free(query);
    hf_free(matcher);
}

TEST(random_texts) {
    seed_random(1);
    for (int round = 0; round < share_of(1000); round++)
        check_random_case(round % 25 ? 0 : 33 << 10);
}

TEST(an_empty_pattern_matches_once_at_the_end_of_a_long_file) {
    static char text[64 << 10];
    memset(text, 'a', sizeof text);
    hf_matcher *matcher;
    hf_query *query;
    assert_int_equal(hf_compile(&(hf_bytes){"", 0}, 1, NULL, &matcher), HF_OK);
    hf_query_options how = {sizeof how, .unit = HF_UNIT_TEXT};
    assert_int_equal(hf_query_from_matcher(matcher, &how, &query), HF_OK);
    static found_list found;
    hf_sink sink = {sizeof sink, &found, .end_file = keep_total};
    hf_scan_options options = {sizeof options, .read.block_size = 4096,
                               .select.goal = HF_GOAL_MATCH_COUNT};
    for (size_t size = sizeof text - 3; size <= sizeof text; size++)
        for (int is_wide = 0; is_wide < 2; is_wide++) {
            is_wide ? write_utf16_file("long", text, size) : write_file("long", text, size);
            assert_int_equal(hf_scan_paths(query, &(hf_input){.name = "long"}, 1, &options, &sink),
                             HF_OK);
            assert_int_equal(found.counted, size + 1);
        }
    hf_query_free(query);
    hf_free(matcher);
}

TEST(a_matcher_can_normalize_text_in_memory) {
    static const char text[] = "caf\xC3\xA9 cafe\xCC\x81 cafe";
    static found_list found;
    hf_matcher *matcher;
    hf_query *query;
    hf_bytes pattern = bytes_of("cafe\xCC\x81");
    assert_int_equal(hf_compile(&pattern, 1, NULL, &matcher), HF_OK);
    hf_query_options how = {sizeof how, HF_UNIT_TEXT, .normalizes = true};
    assert_int_equal(hf_query_from_matcher(matcher, &how, &query), HF_OK);
    assert_int_equal(
        hf_query_scan_range(query, text, sizeof text - 1, 0, SIZE_MAX, keep_match, &found), HF_OK);
    assert_int_equal(found.count, 2);
    assert_int_equal(found.items[0].end, 5);
    assert_int_equal(found.items[1].start, 6);
    assert_int_equal(found.items[1].end, 12);
    hf_query_free(query);
    hf_free(matcher);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_texts),
        cmocka_unit_test(an_empty_pattern_matches_once_at_the_end_of_a_long_file),
        cmocka_unit_test(a_matcher_can_normalize_text_in_memory),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, remove_scratch_folder);
}
