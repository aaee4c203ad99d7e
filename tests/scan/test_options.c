/* Each option and each kind of query, on small files, and what is refused. */
#include <errno.h>
#include <fcntl.h>
#include <locale.h>
#include <sys/stat.h>
#include <unistd.h>

#include "scan_support.h"
#include "walk/tree_indexing.h"

static void expect_path(const hf_query *query, const char *path, const hf_scan_options *options,
                        hf_status status, const char *expected) {
    expect_search(query, &(hf_input){.name = path}, 1, options, status, expected);
}

static hf_query *query_from(hf_pattern_source_kind kind, const char *text,
                            hf_query_options options) {
    hf_query *query;
    options.size = sizeof options;
    assert_int_equal(hf_query_new(&(hf_pattern_source){kind, text}, 1, &options, &query), HF_OK);
    return query;
}

/* Runs a search that must give a notice, and returns the last one without its strings. */
static hf_notice last_notice_of(const hf_query *query, hf_input input,
                                const hf_scan_options *options) {
    transcript script;
    hf_sink sink = transcript_begin(&script, false);
    hf_scan_paths(query, &input, 1, options, &sink);
    free(transcript_end(&script));
    assert_non_null(script.last_notice.message);
    return script.last_notice;
}

#define COUNTING(...)                                                                              \
    (&(hf_scan_options){sizeof(hf_scan_options), .select.goal = HF_GOAL_LINE_COUNT, __VA_ARGS__})

TEST(walking) {
    write_text_file("w/.gitignore", "*.o\n");
    write_text_file("w/a.o", "fig\n");
    write_gzip_file("w/b/é.gz", "fig fig fig fig fig\n", 20);
    write_text_file("w/c", "fig\nfig\n");
    hf_query *query = query_for("fig fig fig fig\ng");
    hf_glob globs[] = {{HF_GLOB_EXCLUDE, ".*"}, {HF_GLOB_EXCLUDE_FOLDER, "b/"}};
    expect_path(query, "w", COUNTING(.walk = {.globs = globs, .glob_count = 2}), HF_OK,
                "<w/a.o\n>1\n<w/c\n>2\n");
    expect_path(query, "w",
                COUNTING(.walk = {.heeds_gitignore = true, .globs = globs, .glob_count = 1}), HF_OK,
                "<w/b/é.gz\n>1\n<w/c\n>2\n");
    expect_path(query, "w", COUNTING(.walk.folders = HF_FOLDERS_SKIP), HF_OK, "");

    /* A ? stands for a character, whatever the program's locale, and that stays as it was. */
    hf_glob one_character = {HF_GLOB_INCLUDE, "?.gz"};
    expect_path(query, "w", COUNTING(.walk = {.globs = &one_character, .glob_count = 1}), HF_OK,
                "<w/b/é.gz\n>1\n");
    assert_string_equal(setlocale(LC_CTYPE, NULL), "C");
    assert_ptr_equal(uselocale(NULL), LC_GLOBAL_LOCALE); // NOLINT(performance-no-int-to-ptr)

    assert_int_equal(chdir("w/b"), 0);
    expect_search(query, &(hf_input){.kind = HF_INPUT_WORKING_DIRECTORY}, 1, COUNTING(), HF_OK,
                  "<é.gz\n>1\n");
    assert_int_equal(chdir("../.."), 0);
    expect_search(query, NULL, 0, NULL, HF_OK, "");
    hf_query_free(query);
}

TEST(reading) {
    hf_query *query = query_for("é");
    hf_scan_options options = HF_SCAN_OPTIONS_INIT;
    write_text_file("latin", "a\ncaf\xE9!\n");
    expect_path(query, "latin", NULL, HF_OK, "<latin\n!hint latin\n>0\n");
    options.read.encoding = "latin1";
    expect_path(query, "latin", &options, HF_OK, "<latin\n2:2:café! [5-6#0\xC3]\n>1\n");

    options = (hf_scan_options){sizeof options, .read = {.has_range = true, 2, 7}};
    write_text_file("rows", "é1\né2\né3\n");
    expect_path(query, "rows", &options, HF_OK, "<rows\n0:4:é2 [4-6#0\xC3]\n>1\n");
    write_gzip_file("packed", "é\n", 3);
    assert_int_equal(last_notice_of(query, (hf_input){.name = "packed"}, &options).kind,
                     HF_NOTICE_RANGE_OF_ENCODED);

    write_file("binary", "é\n\0", 4);
    expect_path(query, "binary", NULL, HF_OK, "<binary\n!remark binary\n>1\n");
    expect_path(query, "binary", COUNTING(.read.binary = HF_BINARY_SKIP), HF_OK, "<binary\n>0\n");
    hf_query_free(query);
}

TEST(a_descriptor_is_left_after_the_last_line_wanted) {
    write_text_file("rows", "fig\nfig\nfig\nfig\n");
    hf_query *query = query_for("fig");
    hf_input input = {HF_INPUT_DESCRIPTOR, open("rows", O_RDONLY), "label", NULL};
    assert_int_equal(lseek(input.fd, 4, SEEK_SET), 4);
    hf_scan_options options = {sizeof options, .select = {.has_max_count = true, .max_count = 1}};
    expect_search(query, &input, 1, &options, HF_OK, "<label\n1:0:fig [0-3#0f]\n>1\n");
    assert_int_equal(lseek(input.fd, 0, SEEK_CUR), 12); /* it ran twice */
    assert_int_equal(close(input.fd), 0);
    assert_int_equal(last_notice_of(query, input, NULL).error_number, EBADF);
    hf_query_free(query);
}

TEST(failures_are_data_and_the_search_goes_on) {
    hf_query *query = query_for("fig");
    write_text_file("good", "fig\n");
    write_file("cut.gz", "\x1F\x8B\x08\0", 4);
    memory_source stream, positioned;
    hf_input inputs[] = {{.name = "gone"},
                         {.name = "cut.gz"},
                         input_from_memory(&stream, "s", bytes_of("fig\nfig\n"), false),
                         input_from_memory(&positioned, "p", bytes_of("fig\n"), true),
                         {.name = "good"}};
    stream.fails_at = 4;
    positioned.source.length = 5; /* it ends before it said it would */
    expect_search(query, inputs, COUNT_OF(inputs), COUNTING(), HF_ERROR_IO,
                  "!failure gone\n<cut.gz\n!failure cut.gz\n>0?\n<s\n!failure s\n>1?\n"
                  "<p\n!failure p\n>1?\n<good\n>1\n");
    assert_int_equal(last_notice_of(query, inputs[0], NULL).error_number, ENOENT);
    assert_int_equal(last_notice_of(query, inputs[1], NULL).status, HF_ERROR_TRUNCATED);
    assert_int_equal(last_notice_of(query, inputs[2], NULL).error_number, ECONNRESET);
    assert_int_equal(hf_scan_paths(query, inputs, 1, NULL, NULL), HF_ERROR_IO);
    hf_query_free(query);
}

static int be_interrupted(void *into, size_t n, size_t *got, void *context) {
    (void)into, (void)n, (void)context;
    *got = 0;
    return EINTR;
}

TEST(a_source_that_is_interrupted_is_not_asked_again) {
    hf_query *query = query_for("fig");
    hf_custom_source source = {sizeof source, .read = be_interrupted};
    hf_input input = {HF_INPUT_CUSTOM, .name = "s", .source = &source};
    assert_int_equal(last_notice_of(query, input, NULL).error_number, EINTR);
    hf_query_free(query);
}

static int keep_totals(const hf_file *file, const hf_file_totals *totals, void *kept) {
    (void)file;
    *(hf_file_totals *)kept = *totals;
    return 0;
}

static hf_file_totals totals_of(const hf_query *query, const char *path, hf_scan_options options) {
    hf_file_totals totals;
    hf_sink sink = {sizeof sink, &totals, .end_file = keep_totals};
    options.size = sizeof options;
    assert_int_equal(hf_scan_paths(query, &(hf_input){.name = path}, 1, &options, &sink), HF_OK);
    return totals;
}

TEST(a_count_of_matches_is_the_same_under_a_limit_that_is_not_reached) {
    hf_query *query = query_for("a");
    write_text_file("text", "a a a\nb\na a\n");
    for (int has_limit = 0; has_limit < 2; has_limit++) {
        hf_select_options select = {HF_GOAL_MATCH_COUNT, .has_max_count = has_limit, 100};
        hf_file_totals totals = totals_of(query, "text", (hf_scan_options){.select = select});
        assert_int_equal(totals.matches, 5);
        assert_int_equal(totals.selected, 1);
    }
    hf_query_free(query);
}

TEST(a_late_nul_is_placed_whatever_the_goal) {
    enum { NUL_AT = 40000, SIZE = 50000 };
    static char text[SIZE];
    memset(text, '.', SIZE);
    text[NUL_AT] = '\0';
    text[SIZE - 1] = 'a';
    write_file("late", text, SIZE);
    hf_query *query = query_for("a");
    for (hf_goal goal = HF_GOAL_LINES; goal <= HF_GOAL_MATCHES; goal++)
        for (size_t block_size = 1000; block_size < 10 * SIZE; block_size *= 10) {
            hf_scan_options options = {.read.block_size = block_size, .select.goal = goal};
            assert_int_equal(totals_of(query, "late", options).binary_offset, NUL_AT);
        }
    hf_query_free(query);
}

TEST(a_list_and_its_tally) {
    write_utf16_file("list", "sun\r\n\r\nsunset\r\nsun\r\nmoon\r\n", 26);
    write_text_file("text", "sunset sun\n");
    hf_query *query = query_from(HF_FROM_LIST, "list", (hf_query_options){.skips_blank = true});
    uint64_t counts[4] = {9, 9, 9, 9};
    hf_scan_options options = {sizeof options, .select = {HF_GOAL_TALLY, .tally = counts}};
    assert_int_equal(hf_query_count(query), COUNT_OF(counts));
    expect_path(query, "text", &options, HF_ERROR_ARGUMENT, "!fatal -\n");

    assert_int_equal(hf_query_save(query, "saved"), HF_OK);
    hf_query_free(query);
    query = query_from(HF_FROM_SAVED_SET, "saved", (hf_query_options){0});
    assert_int_equal(hf_query_set_rule(query, HF_RULE_ALL), HF_OK);
    expect_path(query, "text", &options, HF_OK, "<text\n>0\n");
    assert_memory_equal(counts, ((uint64_t[]){2, 1, 2, 0}), sizeof counts);
    hf_query_free(query);
}

TEST(spellings_count_as_the_pattern_that_was_given) {
    write_text_file("text", "e\xCC\x81 x é\n");
    hf_query *query = query_from(HF_FROM_TEXT, "é\nx", (hf_query_options){.normalizes = true});
    assert_int_equal(hf_query_count(query), 2);
    assert_memory_equal(hf_query_label(query, 1).data, "x", 1);
    assert_null(hf_query_label(query, 2).data);
    expect_path(query, "text", NULL, HF_OK,
                "<text\n1:0:e\xCC\x81 x é [0-3#0e] [4-5#1x] [6-8#0\xC3]\n>1\n");
    assert_int_equal(hf_query_save(query, "saved"), HF_ERROR_UNSUPPORTED);
    hf_query_free(query);
}

TEST(bytes_and_sequences) {
    hf_scan_options options = {sizeof options, .select.margin = 1};
    write_text_file("signatures", "exe = 4D ?? 21\n");
    write_text_file("image", "..MZ!.");
    hf_query *query =
        query_from(HF_FROM_HEX_FILE, "signatures", (hf_query_options){.unit = HF_UNIT_BYTES});
    expect_path(query, "image", &options, HF_OK, "<image\n@2 .MZ!. exe\n>1\n");
    hf_query_free(query);

    write_text_file("genome", ">one\nCCGT\nTAAA\n>two\nCGAA\n");
    query = query_from(HF_FROM_TEXT, "AACG", (hf_query_options){.unit = HF_UNIT_SEQUENCES});
    options.read.circular = true;
    expect_path(query, "genome", &options, HF_OK,
                "<genome\n@1 CGTT AACG one-\n@2 AACG AACG two+\n>2\n");
    hf_notice notice = last_notice_of(query, (hf_input){.name = "image"}, NULL);
    assert_true(notice.status == HF_ERROR_FORMAT && notice.line == 1);
    hf_query_free(query);
}

TEST(a_matcher_of_ones_own) {
    hf_options matching = HF_OPTIONS_INIT;
    matching.flags = HF_IGNORE_CASE;
    hf_query_options options = HF_QUERY_OPTIONS_INIT;
    hf_matcher *matcher;
    hf_query *query;
    write_text_file("text", "aAa\n");
    assert_int_equal(hf_compile(&(hf_bytes){"aa", 2}, 1, &matching, &matcher), HF_OK);
    assert_int_equal(hf_query_from_matcher(matcher, NULL, &query), HF_OK);
    expect_path(query, "text", NULL, HF_OK, "<text\n1:0:aAa [0-2#0a]\n>1\n");
    hf_query_free(query);
    options.unit = HF_UNIT_BYTES;
    assert_int_equal(hf_query_from_matcher(matcher, &options, &query), HF_OK);
    expect_path(query, "text", NULL, HF_OK, "<text\n@0 aA aa\n@1 Aa aa\n>2\n");
    hf_query_free(query);
    options.unit = HF_UNIT_SEQUENCES;
    assert_int_equal(hf_query_from_matcher(matcher, &options, &query), HF_ERROR_ARGUMENT);
    assert_null(query);
    hf_free(matcher);

    options.unit = HF_UNIT_BYTES;
    assert_int_equal(hf_compile(&(hf_bytes){"", 0}, 1, NULL, &matcher), HF_OK);
    assert_int_equal(hf_query_from_matcher(matcher, &options, &query), HF_ERROR_SYNTAX);
    hf_free(matcher);
}

TEST(an_index_is_followed_without_changing_directory) {
    write_text_file("project/tree/a", "oak\n");
    write_text_file("project/tree/b", "elm\n");
    write_text_file("project/tree/c.o", "elm\n");
    write_text_file("project/tree/.gitignore", "*.o\n");
    hf_fault fault = {0};
    hf_index_recipe recipe = {.roots = &(hf_input){.name = "tree"}, .root_count = 1};
    assert_int_equal(chdir("project"), 0);
    assert_true(hf_build_tree_index(&(hf_indexing){"../index", 1, .memory = 0}, HF_INDEX_TRIGRAM,
                                    &recipe, &fault));
    assert_int_equal(chdir(".."), 0);
    write_text_file("project/tree/new", "elm\n");

    hf_query *query = query_for("elm");
    hf_scan_options *options = COUNTING(.walk = {.heeds_gitignore = true, .index_path = "index"});
    expect_search(query, NULL, 0, options, HF_OK,
                  "<tree/.gitignore\n>0\n<tree/a\n>0\n<tree/b\n>1\n<tree/new\n>1\n");
    options->walk.omits_ruled_out = options->walk.trusts_index = options->walk.maps_index = true;
    expect_search(query, NULL, 0, options, HF_OK, "<tree/b\n>1\n");
    assert_int_equal(access("index", F_OK), 0);
    options->walk.index_path = "project/tree/a";
    expect_search(query, NULL, 0, options, HF_ERROR_FORMAT, "!fatal project/tree/a\n");
    hf_query_free(query);
}

static int keep_notice(const hf_notice *notice, void *kept) {
    *(hf_notice *)kept = *notice;
    return 0;
}

TEST(a_bad_query_gives_a_notice) {
    hf_notice notice = {0};
    hf_query_options options = {sizeof options, HF_UNIT_BYTES, .notice = keep_notice, &notice};
    hf_query *query;
    write_text_file("signatures", "# none\nbad = 4D 5\n");
    assert_int_equal(
        hf_query_new(&(hf_pattern_source){HF_FROM_HEX_FILE, "signatures"}, 1, &options, &query),
        HF_ERROR_SYNTAX);
    assert_true(!query && notice.severity == HF_FATAL && notice.line == 2 && notice.column > 6);
    assert_int_equal(hf_query_new(&(hf_pattern_source){HF_FROM_LIST, "gone"}, 1, &options, &query),
                     HF_ERROR_IO);
    assert_int_equal(notice.error_number, ENOENT);
    assert_int_equal(hf_query_new(&(hf_pattern_source){HF_FROM_HEX, "00"}, 1, NULL, &query),
                     HF_ERROR_ARGUMENT);
    assert_int_equal(hf_query_new(NULL, 1, NULL, &query), HF_ERROR_ARGUMENT);
    assert_int_equal(hf_query_new(NULL, 0, NULL, NULL), HF_ERROR_ARGUMENT);
}

TEST(bad_options_are_refused) {
    const hf_scan_options bad[] = {
        {.size = 0},
        {sizeof bad[0], .walk.folders = 3},
        {sizeof bad[0], .walk.glob_count = 1},
        {sizeof bad[0], .read.encoding = "no such encoding"},
        {sizeof bad[0], .read = {.has_range = true, 2, 1}},
        {sizeof bad[0], .read.has_range = true, .select.after = 1},
        {sizeof bad[0], .select.goal = HF_GOAL_TALLY},
        {sizeof bad[0], .select.margin = SIZE_MAX},
    };
    hf_query *query = query_for("fig");
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        expect_path(query, ".", &bad[i], HF_ERROR_ARGUMENT, "!fatal -\n");
    expect_path(query, ".", COUNTING(.read.reserved[3] = 1), HF_ERROR_UNSUPPORTED, "!fatal -\n");
    expect_path(query, NULL, NULL, HF_ERROR_ARGUMENT, "!fatal -\n");
    expect_path(NULL, ".", NULL, HF_ERROR_ARGUMENT, "!fatal -\n");
    expect_search(query, &(hf_input){.kind = HF_INPUT_CUSTOM}, 1, NULL, HF_ERROR_ARGUMENT,
                  "!fatal -\n");
    hf_query_free(query);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(walking),
        cmocka_unit_test(reading),
        cmocka_unit_test(a_descriptor_is_left_after_the_last_line_wanted),
        cmocka_unit_test(failures_are_data_and_the_search_goes_on),
        cmocka_unit_test(a_source_that_is_interrupted_is_not_asked_again),
        cmocka_unit_test(a_count_of_matches_is_the_same_under_a_limit_that_is_not_reached),
        cmocka_unit_test(a_late_nul_is_placed_whatever_the_goal),
        cmocka_unit_test(a_list_and_its_tally),
        cmocka_unit_test(spellings_count_as_the_pattern_that_was_given),
        cmocka_unit_test(bytes_and_sequences),
        cmocka_unit_test(a_matcher_of_ones_own),
        cmocka_unit_test(an_index_is_followed_without_changing_directory),
        cmocka_unit_test(a_bad_query_gives_a_notice),
        cmocka_unit_test(bad_options_are_refused),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, remove_scratch_folder);
}
