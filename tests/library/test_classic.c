/* The stated costs of the classic engines, by counting; their tables, by definition. */
#include <hayfork/trace.h>

#include "oracle.h"

enum { N = 3000, LONGEST_PATTERN = 150 };
static uint8_t text[N], pattern[LONGEST_PATTERN];

typedef struct {
    uint64_t matches; /* first, for count_match */
    uint64_t comparisons, reads, furthest;
    bool backed_up;
} costs;

static void count_event(const hf_event *event, void *context) {
    costs *cost = context;
    if (event->kind != HF_EVENT_COMPARE && event->kind != HF_EVENT_READ)
        return;
    ++*(event->kind == HF_EVENT_READ ? &cost->reads : &cost->comparisons);
    cost->backed_up |= event->offset < cost->furthest;
    cost->furthest = event->offset;
}

static hf_matcher *compiled(hf_engine engine, size_t m) {
    hf_options options = HF_OPTIONS_INIT;
    options.rule = HF_RULE_ALL;
    options.engine = engine;
    options.seed = 1;
    hf_matcher *matcher;
    assert_int_equal(hf_compile(&(hf_bytes){pattern, m}, 1, &options, &matcher), HF_OK);
    return matcher;
}

static costs costs_of(hf_engine engine, size_t m) {
    hf_matcher *matcher = compiled(engine, m);
    costs cost = {0};
    uint64_t untraced;
    assert_int_equal(hf_trace(matcher, text, N, count_event, count_match, &cost), HF_OK);
    assert_int_equal(hf_count(matcher, text, N, &untraced), HF_OK);
    assert_int_equal(cost.matches, untraced);
    hf_free(matcher);
    return cost;
}

static void check_bounds(size_t m) {
    for (hf_engine engine = HF_ENGINE_SHIFT_AND; engine <= HF_ENGINE_KMP; engine++) {
        costs cost = costs_of(engine, m);
        assert_false(cost.backed_up);
        assert_int_equal(cost.reads, engine == HF_ENGINE_KMP ? 0 : N);
        assert_true(cost.comparisons <= (engine == HF_ENGINE_KMP ? 2 * N : 0));
    }
    assert_true(costs_of(HF_ENGINE_NAIVE, m).comparisons <= (N - m + 1) * m);
    assert_true(costs_of(HF_ENGINE_BM_BADCHAR, m).comparisons <= (N - m + 1) * m);
    assert_true(costs_of(HF_ENGINE_BM, m).comparisons <= 3 * N);
    assert_true(costs_of(HF_ENGINE_TWO_WAY, m).comparisons <= 2 * N);
    assert_true(costs_of(HF_ENGINE_BACKWARD, m).reads <= N + N / 2);
    costs trie = costs_of(HF_ENGINE_AHO_CORASICK, m);
    assert_true(trie.reads == N && trie.comparisons < N);
    assert_true(costs_of(HF_ENGINE_AUTO, m).comparisons <= 20 * N);
    costs hashed = costs_of(HF_ENGINE_RK, m);
    assert_int_equal(hashed.comparisons, hashed.matches * m);
}

TEST(bounds_hold_on_random_and_periodic_text) {
    seed_random(1);
    for (int i = 0; i < 150; i++) {
        size_t m = 1 + random_size(LONGEST_PATTERN - 1);
        random_text(text, N);
        random_pattern(pattern, m, text, N);
        check_bounds(m);
    }
}

TEST(worst_cases_are_as_stated) {
    enum { M = 50, EVERY_START_IN_FULL = (N - M + 1) * M };
    memset(text, 'a', N);
    memset(pattern, 'a', M);
    check_bounds(M);
    assert_int_equal(costs_of(HF_ENGINE_BM, M).comparisons, N); /* by Galil's rule */
    assert_int_equal(costs_of(HF_ENGINE_RK, M).comparisons, EVERY_START_IN_FULL);
    pattern[M - 1] = 'b';
    check_bounds(M);
    assert_int_equal(costs_of(HF_ENGINE_NAIVE, M).comparisons, EVERY_START_IN_FULL);
    assert_int_equal(costs_of(HF_ENGINE_KMP, M).comparisons, 2 * N - M + 1);
    pattern[M - 1] = 'a';
    pattern[0] = 'b';
    check_bounds(M);
    assert_int_equal(costs_of(HF_ENGINE_BM_BADCHAR, M).comparisons, EVERY_START_IN_FULL);
    memset(pattern, 'x', M);
    assert_int_equal(costs_of(HF_ENGINE_BM, M).comparisons, N / M);
}

static int check_good_suffix(const hf_cell *cell, void *size) {
    if (strcmp(cell->table, "good_suffix") != 0)
        return 0;
    size_t m = *(size_t *)size, at = (size_t)cell->index, shift = 0;
    for (bool fits = false; !fits;) {
        shift++;
        fits = shift > at || pattern[at - shift] != pattern[at];
        for (size_t i = at + 1; i < m; i++)
            fits &= shift > i || pattern[i - shift] == pattern[i];
    }
    assert_int_equal(cell->value, shift);
    return at + 1 == m;
}

static size_t longest_border(size_t size, size_t below) {
    while (below-- > 1 && memcmp(pattern, pattern + size - below, below) != 0)
        continue;
    return below;
}

TEST(tables_and_borders_meet_their_definitions) {
    for (size_t m = 1; m <= 11; m++)
        for (size_t bits = 0; bits < (size_t)1 << m; bits++) {
            for (size_t i = 0; i < m; i++)
                pattern[i] = (uint8_t)(bits >> i & 1);
            hf_matcher *matcher = compiled(HF_ENGINE_BM, m);
            assert_int_equal(hf_describe(matcher, check_good_suffix, &m), HF_STOPPED);
            hf_free(matcher);

            size_t lengths[11], period;
            hf_prefix_function(pattern, m, lengths);
            for (size_t i = 0; i < m; i++)
                assert_int_equal(lengths[i], longest_border(i + 1, i + 1));
            size_t count = hf_borders(pattern, m, lengths), border = m;
            while ((border = longest_border(m, border)) > 0)
                assert_int_equal(lengths[--count], border);
            assert_int_equal(count, 0);
            assert_int_equal(hf_period(pattern, m, &period), HF_OK);
            assert_int_equal(period, m - longest_border(m, m));
        }
}

/* Each start agrees with a long way into the patterns, so look-ups soon spend their budget. */
TEST(the_fallback_of_a_set_is_traced) {
    enum { PATTERNS = 40, SIZE = 2000 };
    static uint8_t bytes[PATTERNS][SIZE], run[8 * SIZE];
    hf_bytes patterns[PATTERNS];
    memset(run, 'a', sizeof run);
    memset(bytes, 'a', sizeof bytes);
    for (size_t i = 0; i < PATTERNS; i++)
        patterns[i] = (hf_bytes){bytes[i], SIZE - i};
    hf_options options = HF_OPTIONS_INIT;
    options.rule = HF_RULE_ALL;
    hf_matcher *matcher;
    assert_int_equal(hf_compile(patterns, PATTERNS, &options, &matcher), HF_OK);
    costs cost = {0};
    assert_int_equal(hf_trace(matcher, run, sizeof run, count_event, count_match, &cost), HF_OK);
    assert_int_equal(cost.matches,
                     PATTERNS * (sizeof run - SIZE + 1) + PATTERNS * (PATTERNS - 1) / 2);
    assert_true(cost.reads >= sizeof run / 2);
    hf_free(matcher);
}

static int keep_first_value(const hf_cell *cell, void *value) {
    *(int64_t *)value = cell->value;
    return 1;
}

TEST(each_matcher_has_its_own_hash_unless_seeded) {
    hf_options options = HF_OPTIONS_INIT;
    options.engine = HF_ENGINE_RK;
    int64_t radixes[5];
    for (size_t i = 0; i < COUNT_OF(radixes); i++) {
        hf_matcher *matcher;
        options.seed = i < 2 ? 7 : 0;
        assert_int_equal(hf_compile(&(hf_bytes){"a", 1}, 1, &options, &matcher), HF_OK);
        hf_describe(matcher, keep_first_value, &radixes[i]);
        hf_free(matcher);
    }
    assert_int_equal(radixes[0], radixes[1]);
    assert_false(radixes[2] == radixes[3] && radixes[3] == radixes[4]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bounds_hold_on_random_and_periodic_text),
        cmocka_unit_test(worst_cases_are_as_stated),
        cmocka_unit_test(tables_and_borders_meet_their_definitions),
        cmocka_unit_test(the_fallback_of_a_set_is_traced),
        cmocka_unit_test(each_matcher_has_its_own_hash_unless_seeded),
    };
    return RUN_TESTS(tests);
}
