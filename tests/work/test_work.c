/* Linear time, by counting work. Each search runs twice, the second time with text and patterns
 * both eight times as long. A linear one then does eight times the work, and one that takes text
 * times pattern does 64 times. */
#include <hayfork/grid.h>
#include <hayfork/scan.h>
#include <stdio.h>

#include "counter.h"
#include "oracle.h"

enum { SCALE = 8, USUAL_SIZE = 100000, LARGEST_SIZE = SCALE * USUAL_SIZE };

/* Fixed costs and thresholds bend the line a little. */
static const double MOST_GROWTH = 1.5 * SCALE;

static char text[LARGEST_SIZE], long_pattern[LARGEST_SIZE];

typedef struct {
    size_t n;
    hf_bytes patterns[2];
    size_t count;
    hf_options options;
    uint64_t matches; /* that the search must find */
} problem;

/* ---- Hostile inputs. Each fills the text, and has a pattern a quarter as long. ---- */

static void repeat(char *into, size_t n, const char *unit) {
    for (size_t i = 0, size = strlen(unit); i < n; i++)
        into[i] = unit[i % size];
}

static problem periodic(size_t n, const char *unit) {
    repeat(text, n, unit);
    repeat(long_pattern, n / 4, unit);
    return (problem){n, {{long_pattern, n / 4}}, 1, HF_OPTIONS_INIT, 4};
}

static problem every_start_matches(size_t n) {
    problem made = periodic(n, "a");
    made.options.rule = HF_RULE_ALL;
    made.matches = n - n / 4 + 1;
    return made;
}

static problem every_start_nearly_matches(size_t n) {
    problem made = periodic(n, "a");
    long_pattern[n / 8] = 'b';
    made.matches = 0;
    return made;
}

/* No single byte tells the pattern from the text. */
static problem two_bytes_are_swapped(size_t n) {
    problem made = periodic(n, "kj");
    repeat(long_pattern + n / 16 * 2, 2, "jk");
    made.matches = 0;
    return made;
}

static problem a_near_miss_follows_every_match(size_t n) {
    problem made = every_start_nearly_matches(n);
    made.patterns[made.count++] = bytes_of("a");
    made.matches = n;
    return made;
}

static problem folded_near_misses(size_t n) {
    problem made = a_near_miss_follows_every_match(n);
    repeat(text, n, "aA");
    made.options.flags = HF_IGNORE_CASE;
    return made;
}

static problem no_occurrence_is_a_word(size_t n) {
    problem made = periodic(n, "a");
    made.options.flags = HF_WHOLE_WORDS;
    made.matches = 0;
    return made;
}

/* The Kelvin sign has three bytes, and folds to k. */
static problem folding_resizes_half_the_text(size_t n) {
    problem made = periodic(n, "k");
    repeat(text, n, "\xE2\x84\xAAk");
    made.options.flags = HF_IGNORE_CASE;
    made.options.rule = HF_RULE_ALL;
    made.matches = n / 2 - n / 4 + 1;
    return made;
}

/* Each would-be occurrence has a byte above 127 near it, so none can be ruled out at a glance. */
static problem capitals_are_feared_everywhere(size_t n) {
    problem made = periodic(n, "abcs");
    for (size_t at = 1000; at < n; at += 1000)
        repeat(text + at, 4, at % 8000 ? "\xE2\x84\xA2s" : "ab\xC5\xBF");
    made.options.flags = HF_IGNORE_CASE;
    made.matches = 0;
    return made;
}

static problem every_line_nearly_matches(size_t n) {
    problem made = a_near_miss_follows_every_match(n);
    for (size_t at = n / 4; at < n; at += n / 4 + 1)
        text[at] = '\n';
    made.options.flags = HF_WHOLE_LINES;
    made.options.engine = HF_ENGINE_LINE_HASH;
    made.matches = 0;
    return made;
}

static problem (*const PROBLEMS[])(size_t n) = {every_start_matches,
                                                every_start_nearly_matches,
                                                two_bytes_are_swapped,
                                                a_near_miss_follows_every_match,
                                                folded_near_misses,
                                                no_occurrence_is_a_word,
                                                folding_resizes_half_the_text,
                                                capitals_are_feared_everywhere,
                                                every_line_nearly_matches};

/* ---- Ways to search. Each returns the number of matches. ---- */

typedef uint64_t search_method(const hf_matcher *matcher, size_t n);

static uint64_t by_counting(const hf_matcher *matcher, size_t n) {
    uint64_t count;
    assert_int_equal(hf_count(matcher, text, n, &count), HF_OK);
    return count;
}

/* This one returns the number of lines. A text with matches is always one line. */
static uint64_t by_lines(const hf_matcher *matcher, size_t n) {
    uint64_t count;
    assert_int_equal(hf_count_lines(matcher, text, n, &count), HF_OK);
    return count;
}

static uint64_t by_callback(const hf_matcher *matcher, size_t n) {
    uint64_t count = 0;
    assert_int_equal(hf_scan(matcher, text, n, count_match, &count), HF_OK);
    return count;
}

static uint64_t by_iterator(const hf_matcher *matcher, size_t n) {
    uint64_t count = 0;
    hf_iterator *iterator;
    assert_int_equal(hf_iterator_new(matcher, text, n, &iterator), HF_OK);
    for (hf_match match; hf_iterator_next(iterator, &match) == HF_OK;)
        count++;
    hf_iterator_free(iterator);
    return count;
}

static uint64_t count_in_rows(const hf_matcher *matcher, size_t n, size_t row_size) {
    static uint32_t offsets[LARGEST_SIZE + 1];
    static uint64_t counts[LARGEST_SIZE];
    size_t count = n / row_size;
    for (size_t row = 0; row <= count; row++)
        offsets[row] = (uint32_t)(row * row_size);
    hf_rows rows = {text, n, offsets, sizeof offsets[0], count};
    assert_int_equal(hf_scan_rows(matcher, &rows, &(hf_row_results){.counts = counts}), HF_OK);
    uint64_t total = 0;
    for (size_t row = 0; row < count; row++)
        total += counts[row];
    return total;
}

static uint64_t by_one_row(const hf_matcher *matcher, size_t n) {
    return count_in_rows(matcher, n, n);
}

static uint64_t by_tiny_pieces(const hf_matcher *matcher, size_t n) {
    uint64_t count = 0;
    hf_stream *stream;
    assert_int_equal(hf_stream_new(matcher, &stream), HF_OK);
    for (size_t at = 0; at < n; at += 2)
        hf_stream_feed(stream, text + at, 2, count_match, &count);
    assert_int_equal(hf_stream_finish(stream, count_match, &count), HF_OK);
    hf_stream_free(stream);
    return count;
}

/* As a loop of hf_find does, this forgets all that it knows after each match. */
static uint64_t by_finding_again(const hf_matcher *matcher, size_t n) {
    uint64_t count = 0;
    for (hf_match match = {0}; hf_find(matcher, text, n, (size_t)match.start, &match) == HF_OK;
         match.start++)
        count++;
    return count;
}

static int read_text_at(void *into, size_t n, uint64_t offset, size_t *got, void *context) {
    (void)context;
    memcpy(into, text + offset, *got = n);
    return 0;
}

static int keep_totals(const hf_file *file, const hf_file_totals *totals, void *kept) {
    (void)file;
    *(hf_file_totals *)kept = *totals;
    return 0;
}

static hf_file_totals search_as_file(const hf_matcher *matcher, size_t n, hf_scan_options options) {
    hf_custom_source source = {sizeof source, .read_at = read_text_at, .length = n};
    hf_file_totals totals;
    hf_sink sink = {sizeof sink, &totals, .end_file = keep_totals};
    hf_query *query;
    options.size = sizeof options;
    options.threads = 1;
    assert_int_equal(hf_query_from_matcher(matcher, NULL, &query), HF_OK);
    assert_int_equal(
        hf_scan_paths(query, &(hf_input){HF_INPUT_CUSTOM, .source = &source}, 1, &options, &sink),
        HF_OK);
    hf_query_free(query);
    return totals;
}

static uint64_t by_file(const hf_matcher *matcher, size_t n) {
    hf_scan_options options = {.read.block_size = 32 << 10, .select.goal = HF_GOAL_MATCH_COUNT};
    return search_as_file(matcher, n, options).matches;
}

/* ---- Measuring ---- */

/* Compiling counts too. */
static uint64_t work_of(problem made, search_method *search) {
    uint64_t before = work_done;
    hf_matcher *matcher;
    assert_int_equal(hf_compile(made.patterns, made.count, &made.options, &matcher), HF_OK);
    assert_int_equal(search(matcher, made.n), search == by_lines ? made.matches > 0 : made.matches);
    hf_free(matcher);
    return work_done - before;
}

static double growth_of(problem (*make)(size_t n), search_method *search, size_t n) {
    uint64_t small = work_of(make(n), search);
    return (double)work_of(make(SCALE * n), search) / (double)small;
}

static void assert_linear(search_method *search) {
    for (size_t i = 0; i < COUNT_OF(PROBLEMS); i++) {
        double growth = growth_of(PROBLEMS[i], search, USUAL_SIZE);
        if (growth > MOST_GROWTH)
            fail_msg("problem %zu took %.1f times the work", i, growth);
    }
}

static problem near_misses_for_the_naive_engine(size_t n) {
    problem made = every_start_nearly_matches(n);
    made.options.engine = HF_ENGINE_NAIVE;
    return made;
}

TEST(the_count_exposes_quadratic_searches) {
    assert_true(growth_of(near_misses_for_the_naive_engine, by_counting, 1000) > 2 * MOST_GROWTH);
    assert_true(growth_of(every_start_matches, by_finding_again, 8000) > 2 * MOST_GROWTH);
}

TEST(buffers) {
    assert_linear(by_counting);
    assert_linear(by_callback);
    assert_linear(by_lines);
    assert_linear(by_one_row);
}

static void assert_engine_is_linear(hf_engine engine, problem (*make)(size_t n)) {
    uint64_t work[2];
    for (size_t i = 0; i < COUNT_OF(work); i++) {
        problem made = make(i ? LARGEST_SIZE : USUAL_SIZE);
        made.options.engine = engine;
        work[i] = work_of(made, by_callback);
    }
    if ((double)work[1] > MOST_GROWTH * (double)work[0])
        fail_msg("%s is not linear", hf_engine_name(engine));
}

TEST(the_classic_engines_that_are_linear) {
    const hf_engine engines[] = {HF_ENGINE_KMP, HF_ENGINE_BM, HF_ENGINE_TWO_WAY,
                                 HF_ENGINE_AHO_CORASICK, HF_ENGINE_BACKWARD};
    for (size_t i = 0; i < COUNT_OF(engines); i++) {
        assert_engine_is_linear(engines[i], every_start_matches);
        assert_engine_is_linear(engines[i], two_bytes_are_swapped);
    }
    assert_engine_is_linear(HF_ENGINE_RK, every_start_nearly_matches);
}

/* The patterns a, aa, aaa and so on all end at each byte, though only the longest is a match. */
TEST(aho_corasick_with_nested_patterns) {
    enum { FEWEST = 100, MATCHES = 800 };
    static hf_bytes patterns[SCALE * FEWEST];
    memset(text, 'a', sizeof text);
    for (size_t i = 0; i < COUNT_OF(patterns); i++)
        patterns[i] = (hf_bytes){text, i + 1};
    hf_options options = HF_OPTIONS_INIT;
    options.engine = HF_ENGINE_AHO_CORASICK;
    uint64_t work[2];
    for (size_t i = 0; i < COUNT_OF(work); i++) {
        size_t count = i ? SCALE * FEWEST : FEWEST;
        hf_matcher *matcher;
        assert_int_equal(hf_compile(patterns, count, &options, &matcher), HF_OK);
        uint64_t before = work_done;
        assert_int_equal(by_callback(matcher, MATCHES * count), MATCHES);
        work[i] = work_done - before;
        hf_free(matcher);
    }
    assert_true((double)work[1] <= MOST_GROWTH * (double)work[0]);
}

TEST(iterators) {
    assert_linear(by_iterator);
}

TEST(streams) {
    assert_linear(by_tiny_pieces);
}

TEST(files_that_are_one_long_line) {
    assert_linear(by_file);
}

/* ---- Other calls. Each does its work on an input of about n bytes. ---- */

static void assert_grows_linearly(void (*call)(size_t n)) {
    uint64_t before = work_done;
    call(USUAL_SIZE);
    uint64_t small = work_done - before;
    call(LARGEST_SIZE);
    double growth = (double)(work_done - before - small) / (double)small;
    if (growth > MOST_GROWTH)
        fail_msg("it took %.1f times the work", growth);
}

static void call_memmem(size_t n) {
    two_bytes_are_swapped(n);
    assert_null(hf_memmem(text, n, long_pattern, n / 4));
}

static void call_memrmem(size_t n) {
    two_bytes_are_swapped(n);
    assert_null(hf_memrmem(text, n, long_pattern, n / 4));
}

TEST(calls_without_a_matcher) {
    assert_grows_linearly(call_memmem);
    assert_grows_linearly(call_memrmem);
}

/* The long pattern occurs at most starts of the buffer, and crosses a row's end at each. */
static void search_short_rows(size_t n) {
    static const uint32_t flags[] = {0, HF_IGNORE_CASE};
    for (size_t i = 0; i < 2 * COUNT_OF(flags); i++) {
        problem made = every_start_matches(n);
        made.patterns[1] = bytes_of("a");
        made.options.flags = flags[i / 2];
        hf_matcher *matcher;
        assert_int_equal(hf_compile(made.patterns, 1 + i % 2, &made.options, &matcher), HF_OK);
        assert_int_equal(count_in_rows(matcher, n, 4), i % 2 * n);
        hf_free(matcher);
    }
}

/* Many rows hold little text, and a search that begins again for them must fold a long reach. */
static void search_tiny_rows_that_need_folding(size_t n) {
    problem made = periodic(n, "k");
    for (size_t at = 500; at < n; at += 1000)
        repeat(text + at, 3, "\xE2\x84\xAA");
    made.options.flags = HF_IGNORE_CASE;
    hf_matcher *matcher;
    assert_int_equal(hf_compile(made.patterns, 1, &made.options, &matcher), HF_OK);
    assert_int_equal(count_in_rows(matcher, n, 1), 0);
    hf_free(matcher);
}

TEST(occurrences_that_cross_rows) {
    assert_grows_linearly(search_tiny_rows_that_need_folding);
    assert_grows_linearly(search_short_rows);
}

/* Every start has a first part, and none has a second anywhere in its gap. */
static void search_across_a_wide_gap(size_t n) {
    char signature[48];
    snprintf(signature, sizeof signature, "61 61 [0-%zu] 62", n / 8);
    repeat(text, n, "a");
    hf_bytes pattern = bytes_of(signature);
    hf_matcher *matcher;
    assert_int_equal(hf_compile_signatures(&pattern, NULL, 1, NULL, NULL, &matcher), HF_OK);
    assert_int_equal(by_callback(matcher, n) + by_iterator(matcher, n), 0);
    hf_free(matcher);
}

static void search_for_a_long_plain_motif(size_t n) {
    problem made = every_start_matches(n);
    hf_matcher *matcher;
    assert_int_equal(
        hf_compile_motifs(made.patterns, 1, HF_MOTIF_PLUS | HF_MOTIF_MINUS, NULL, NULL, &matcher),
        HF_OK);
    assert_int_equal(by_callback(matcher, n), made.matches);
    hf_free(matcher);
}

TEST(signatures_and_motifs) {
    assert_grows_linearly(search_across_a_wide_gap);
    assert_grows_linearly(search_for_a_long_plain_motif);
}

static int count_place(size_t row, size_t column, void *count) {
    (void)row, (void)column;
    ++*(uint64_t *)count;
    return 0;
}

static void search_flat_picture(size_t n) {
    enum { WIDTH = 250 };
    size_t rows = n / WIDTH;
    uint64_t count = 0;
    memset(text, 0, n);
    hf_grid tile = {text, rows / 2, WIDTH / 2, WIDTH, 1}, image = {text, rows, WIDTH, WIDTH, 1};
    assert_int_equal(hf_grid_scan(&tile, NULL, &image, count_place, &count), HF_OK);
    assert_int_equal(count, (rows / 2 + 1) * (WIDTH / 2 + 1));
}

TEST(a_flat_tile_on_a_flat_picture) {
    assert_grows_linearly(search_flat_picture);
}

/* Half of the file is leading context, which is carried over hundreds of blocks. */
static void search_with_long_context(size_t n) {
    repeat(text, n, "a\n");
    text[n - 2] = 'b';
    hf_matcher *matcher;
    assert_int_equal(hf_compile(&(hf_bytes){"b", 1}, 1, NULL, &matcher), HF_OK);
    hf_scan_options options = {.read.block_size = 256, .select.before = n / 4};
    assert_int_equal(search_as_file(matcher, n, options).selected, 1);
    hf_free(matcher);
}

TEST(a_long_context) {
    assert_grows_linearly(search_with_long_context);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_count_exposes_quadratic_searches),
        cmocka_unit_test(buffers),
        cmocka_unit_test(the_classic_engines_that_are_linear),
        cmocka_unit_test(aho_corasick_with_nested_patterns),
        cmocka_unit_test(iterators),
        cmocka_unit_test(streams),
        cmocka_unit_test(files_that_are_one_long_line),
        cmocka_unit_test(calls_without_a_matcher),
        cmocka_unit_test(occurrences_that_cross_rows),
        cmocka_unit_test(signatures_and_motifs),
        cmocka_unit_test(a_flat_tile_on_a_flat_picture),
        cmocka_unit_test(a_long_context),
    };
    return RUN_TESTS(tests);
}
