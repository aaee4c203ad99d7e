/* The shares of a file together give what one search of it does. */
#include <zlib.h>

#include "failing_memory.h"
#include "scan_support.h"
#include "share_chain.h"

enum { LONGEST_TEXT = 3000 };

static uint8_t file[40 * LONGEST_TEXT];
static size_t file_size;

static void add_gzip_member(const void *text, size_t n, int level) {
    z_stream stream = {.next_in = (Bytef *)text,
                       .avail_in = (uInt)n,
                       .next_out = file + file_size,
                       .avail_out = (uInt)(sizeof file - file_size)};
    assert_int_equal(deflateInit2(&stream, level, Z_DEFLATED, 16 + 9, 1, 0), Z_OK);
    assert_int_equal(deflate(&stream, Z_FINISH), Z_STREAM_END);
    file_size += stream.total_out;
    deflateEnd(&stream);
}

typedef enum { PLAIN, GZIP, UTF16LE, UTF16BE, UTF32BE, LATIN, FORM_COUNT } form;

static void add_unit(uint32_t code, form how) {
    size_t size = how == UTF32BE ? 4 : 2;
    for (size_t i = 0; i < size; i++)
        file[file_size++] = (uint8_t)(code >> 8 * (how == UTF16LE ? i : size - 1 - i));
}

static void store(const char *text, size_t n, form how) {
    file_size = 0;
    if (how == PLAIN || how == LATIN) {
        memcpy(file, text, file_size = n);
    } else if (how == GZIP) {
        for (size_t at = 0, size; at < n || file_size == 0; at += size) {
            size = random_below(100);
            add_gzip_member(text + at, size = size < n - at ? size : n - at, (int)random_below(2));
        }
    } else { /* the bytes of neighbouring letters may look like a newline */
        add_unit(0xFEFF, how);
        for (size_t i = 0; i < n; i++)
            add_unit(text[i] != '\xE9' ? (uint8_t)text[i] : i % 2 ? 0x0A0A : 0x0100, how);
    }
}

static hf_query *query_of(const hf_matcher *matcher, hf_unit unit) {
    hf_query *query;
    hf_query_options how = {sizeof how, unit, .spans_lines = true};
    assert_int_equal(hf_query_from_matcher(matcher, &how, &query), HF_OK);
    return query;
}

static const hf_scan_options AS_TEXT = {sizeof AS_TEXT, .read.binary = HF_BINARY_AS_TEXT,
                                        .threads = 1};

static chained_results expect_same_in_shares(const hf_query *query, uint64_t share_size,
                                             const hf_scan_options *options) {
    hf_bytes stored = {file, file_size};
    chained_results whole = search_in_shares(query, stored, 0, options);
    chained_results shared = search_in_shares(query, stored, share_size, options);
    assert_int_equal(shared.status, whole.status);
    assert_int_equal(shared.count, whole.count);
    assert_int_equal(shared.hash, whole.hash);
    return shared;
}

TEST(random_files) {
    static const char *const patterns[] = {"a", "aa", "ab", "b a", "", "a\nb"};
    static char text[LONGEST_TEXT];
    unsigned split[FORM_COUNT] = {0};
    seed_random(1);
    for (int round = 0; round < share_of(1500); round++) {
        size_t size = random_size(sizeof text), line_size = random_between(2, 300);
        for (size_t i = 0; i < size; i++)
            text[i] = (char)(random_below(line_size) ? "aab \xE9"[random_below(5)] : '\n');
        form how = (form)random_below(FORM_COUNT);
        store(text, size, how);
        hf_bytes chosen[] = {bytes_of(patterns[random_below(4)]),
                             bytes_of(patterns[random_below(6)])};
        hf_matcher *matcher;
        hf_options matching = {sizeof matching, (hf_rule)random_below(3),
                               .flags = random_below(3) ? 0 : HF_WHOLE_WORDS};
        assert_int_equal(hf_compile(chosen, 2, &matching, &matcher), HF_OK);
        hf_query *query = query_of(matcher, random_below(2) ? HF_UNIT_LINES : HF_UNIT_TEXT);
        hf_scan_options options = AS_TEXT;
        options.read.encoding = how == LATIN ? "latin1" : NULL;
        chained_results shared = expect_same_in_shares(
            query, random_between(1 + file_size / 40, 1 + file_size), &options);
        assert_int_equal(shared.wrong_guesses, 0);
        split[how] += shared.working_shares > 1;
        hf_query_free(query);
        hf_free(matcher);
    }
    for (form how = 0; how < FORM_COUNT; how++)
        assert_true(split[how] > 0);
}

/* Stored blocks show the gzip members that they hold, which are not those of the file. */
static void store_gzip_in_gzip(void) {
    static uint8_t inner[1000];
    file_size = 0;
    for (int i = 0; i < 4; i++)
        add_gzip_member("\na fig\n", 7, 0);
    size_t size = file_size;
    memcpy(inner, file, size);
    file_size = 0;
    add_gzip_member("oak\n", 4, 1);
    for (int i = 0; i < 5; i++)
        add_gzip_member(inner, size, 0);
}

TEST(a_wrong_guess_is_noticed) {
    hf_query *query = query_for("fig");
    store_gzip_in_gzip();
    unsigned wrong_guesses = 0;
    for (uint64_t share_size = 10; share_size < 300; share_size += 7) {
        chained_results shared = expect_same_in_shares(query, share_size, &AS_TEXT);
        assert_int_equal(shared.count, 20);
        wrong_guesses += shared.wrong_guesses;
    }
    assert_true(wrong_guesses > 0);
    hf_query_free(query);
}

TEST(a_file_that_is_cut_short_fails) {
    hf_query *query = query_for("fig");
    store_gzip_in_gzip();
    file_size -= 20;
    for (uint64_t share_size = 10; share_size < 300; share_size += 37)
        assert_int_equal(expect_same_in_shares(query, share_size, &AS_TEXT).status,
                         HF_ERROR_TRUNCATED);
    hf_query_free(query);
}

static bool can_be_split(const hf_query *query, const hf_scan_options *options) {
    hf_layout layout;
    write_file("stored", file, file_size);
    assert_int_equal(hf_find_layout(query, &(hf_input){.name = "stored"}, options, NULL, &layout),
                     HF_OK);
    return layout.can_be_split;
}

TEST(the_layout_tells_what_can_be_split) {
    hf_query *query = query_for("fig");
    store("a fig\n", 6, PLAIN);
    assert_true(can_be_split(query, &AS_TEXT));
    assert_false(can_be_split(query, NULL));
    file_size = 0;
    add_gzip_member("a fig\n", 6, 1);
    assert_false(can_be_split(query, &AS_TEXT));
    add_gzip_member("a fig\n", 6, 1);
    assert_true(can_be_split(query, &AS_TEXT));
    hf_layout layout;
    assert_int_equal(hf_find_layout(query, &(hf_input){.name = "none"}, NULL, NULL, &layout),
                     HF_ERROR_IO);
    hf_query_free(query);
}

static hf_query *figs;

static hf_status search_figs(uint64_t *answer) {
    chained_results shared = search_in_shares(figs, (hf_bytes){file, file_size}, 400, &AS_TEXT);
    *answer = shared.hash;
    return shared.status;
}

TEST(each_allocation_can_fail) {
    figs = query_for("fig");
    store_gzip_in_gzip();
    fail_each_allocation(search_figs);
    hf_query_free(figs);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_files),
        cmocka_unit_test(a_wrong_guess_is_noticed),
        cmocka_unit_test(a_file_that_is_cut_short_fails),
        cmocka_unit_test(the_layout_tells_what_can_be_split),
        cmocka_unit_test(each_allocation_can_fail),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, remove_scratch_folder);
}
