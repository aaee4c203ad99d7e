/* Lists and texts that look like everyday ones. Random bytes seldom reach the paths that are made
 * for these: pivots, runs, the chain filter, the automaton for dense matches, and unfolded text. */
#include <hayfork/trace.h>
#include <stdio.h>

#include "oracle.h"

enum { LONGEST_TEXT = 40000, MOST_PATTERNS = 600, LONGEST_PATTERN = 300 };

static uint8_t text[LONGEST_TEXT + 4 * LONGEST_PATTERN];
static uint8_t spelt[MOST_PATTERNS][LONGEST_PATTERN];
static hf_bytes patterns[MOST_PATTERNS];

static void fill_with(uint8_t *out, size_t n, const char *alphabet) {
    for (size_t i = 0, size = strlen(alphabet); i < n; i++)
        out[i] = (uint8_t)alphabet[random_below(size)];
}

static void make_words(size_t count, size_t shortest, size_t longest, const char *alphabet) {
    for (size_t i = 0; i < count; i++) {
        patterns[i] = (hf_bytes){spelt[i], random_between(shortest, longest)};
        fill_with(spelt[i], patterns[i].size, alphabet);
    }
}

typedef struct {
    const char *alphabet; /* of the text between the patterns */
    size_t gap;           /* its longest stretch */
    size_t rarity;        /* of the Kelvin sign and the long s, among k and s */
} text_recipe;

/* Writes the pattern in some case. Now and then it leaves a byte out, or spoils it with a byte that
 * a blurred comparison would let pass. */
static size_t respell(uint8_t *out, hf_bytes pattern, size_t rarity) {
    size_t size = 0, spoilt = random_below(3 * pattern.size), capitals = random_below(3);
    for (size_t i = 0; i < pattern.size; i++) {
        uint8_t byte = ((const uint8_t *)pattern.data)[i];
        const char *rare = byte == 'k' ? "\u212A" : byte == 's' ? "\u017F" : NULL;
        bool is_letter = byte >= 'a' && byte <= 'z';
        if (rare && !random_below(rarity))
            while (*rare)
                out[size++] = (uint8_t)*rare++;
        else if (i != spoilt)
            out[size++] = is_letter && capitals && random_below(2) ? byte ^ 0x20 : byte;
        else if (random_below(2))
            out[size++] = byte ^ 0x20;
    }
    return size;
}

static size_t make_text(size_t least, size_t count, text_recipe recipe) {
    size_t n = 0;
    while (n < least) {
        size_t gap = random_size(recipe.gap < least - n ? recipe.gap : least - n);
        fill_with(text + n, gap, recipe.alphabet);
        n += gap;
        if (!random_below(40)) /* a character that looks like the Kelvin sign at first */
            n += (size_t)sprintf((char *)text + n, "\u2122");
        n += respell(text + n, patterns[random_below(count)], recipe.rarity);
    }
    return n;
}

static int append_words(const void *data, size_t n, void *plan) {
    strncat(plan, data, n);
    return 0;
}

/* Checks the matcher, and a saved copy of it. Returns whether its plan mentions `sought`. */
static bool check_list(size_t count, size_t n, uint32_t flags, const char *sought) {
    search_case problem = {patterns, count, HF_OPTIONS_INIT, text, n};
    problem.options.rule = (hf_rule)random_below(3);
    problem.options.flags = flags | (random_below(4) ? 0 : HF_WHOLE_WORDS);
    hf_matcher *matcher;
    assert_int_equal(hf_compile(patterns, count, &problem.options, &matcher), HF_OK);
    if (random_below(3) == 0) {
        saved_set saved = save_to_memory(matcher);
        hf_free(matcher);
        assert_int_equal(hf_load(saved.data, saved.size, NULL, &matcher), HF_OK);
        free(saved.data);
    }
    check_matcher(&problem, matcher);
    char plan[2000] = "";
    assert_int_equal(hf_explain_plan(matcher, append_words, plan), HF_OK);
    hf_free(matcher);
    return strstr(plan, sought) != NULL;
}

static uint32_t some_case(void) {
    static const uint32_t flags[] = {0, HF_IGNORE_CASE, HF_IGNORE_CASE, HF_IGNORE_CASE | HF_ASCII};
    return flags[random_below(COUNT_OF(flags))];
}

static const char LETTERS[] = "abcdefghijklmnopqrstuvwxyz";

TEST(domains_are_found_by_their_dots) {
    seed_random(1);
    size_t with_pivots = 0;
    for (size_t i = 0; i < 24; i++) {
        size_t count = random_between(150, 300), place = random_below(4);
        make_words(count, 4, random_below(2) ? 12 : 50, LETTERS);
        for (size_t j = random_below(4); j < count; j++) /* the first few have no dot */
            spelt[j][place + random_below(patterns[j].size < 34 ? patterns[j].size - 3 : 31)] = '.';
        text_recipe recipe = {random_below(4) ? "abcdefghi jk\nlmnop." : "ab...", 200, 300};
        with_pivots += check_list(count, make_text(random_size(9000), count, recipe), some_case(),
                                  "0x2E is rare");
    }
    assert_true(with_pivots >= 12);
}

TEST(short_words_are_found_by_a_chain) {
    seed_random(2);
    size_t chained = 0;
    for (size_t i = 0; i < 16; i++) {
        size_t count = random_between(400, MOST_PATTERNS);
        make_words(count, random_between(2, 4), random_between(5, 9), LETTERS);
        text_recipe recipe = {"etaoins @\n", 60, 300};
        chained +=
            check_list(count, make_text(random_size(5000), count, recipe), some_case(), "chain");
    }
    assert_true(chained >= 4);
}

/* A screen lists the starts that pass, and here that is every one of them. */
TEST(a_screened_text_may_match_at_every_start) {
    seed_random(9);
    for (size_t n = 0; n < 260; n += n < 180 ? 9 : 1) {
        size_t count = random_between(300, 400);
        make_words(count, 3, 8, LETTERS);
        memset(spelt[0], 'a', patterns[0].size = 3);
        memset(text, 'a', n);
        check_list(count, n, some_case(), "");
    }
}

/* Their screen samples the text, so a pattern is put at each distance from both of its ends. */
TEST(long_patterns_are_screened_by_their_grams) {
    seed_random(10);
    for (size_t i = 0; i < 12; i++) {
        size_t count = random_between(300, 400), shortest = random_between(9, 44);
        make_words(count, shortest, shortest + random_below(6), LETTERS);
        memset(spelt[0], 'a', patterns[0].size);
        search_case problem = {patterns, count, HF_OPTIONS_INIT, text, 0};
        problem.options.rule = (hf_rule)random_below(3);
        problem.options.flags = some_case();
        hf_matcher *matcher;
        assert_int_equal(hf_compile(patterns, count, &problem.options, &matcher), HF_OK);
        for (size_t before = 0; before < 200; before += before < 16 ? 1 : 11) {
            fill_with(text, 400, random_below(4) ? LETTERS : "a");
            problem.n = before + respell(text + before, patterns[random_below(count)], 300) +
                        random_size(16);
            check_matcher(&problem, matcher);
        }
        hf_free(matcher);
    }
}

/* The text's runs of hex digits are few and long, many and short, or everywhere. */
TEST(ids_are_found_in_runs_of_their_alphabet) {
    static const char *const BETWEEN[] = {"lmnop \n", "0123abcdef x",
                                          "0123456789abcdef0123456789abcdef "};
    seed_random(7);
    size_t hashed = 0;
    for (size_t i = 0; i < 24; i++) {
        size_t count = random_between(200, 300), shortest = random_between(6, 34);
        make_words(count, shortest, shortest + random_size(60), "0123456789abcdef");
        text_recipe recipe = {BETWEEN[i % COUNT_OF(BETWEEN)], 1500, 300};
        hashed += check_list(count, make_text(random_between(300, 9000), count, recipe),
                             some_case(), "Bloom");
    }
    assert_true(hashed >= 12);
}

TEST(the_automaton_takes_over_where_most_starts_match) {
    seed_random(3);
    for (size_t i = 0; i < 12; i++) {
        size_t count = random_between(30, 60);
        make_words(count, 1, i % 4 ? 7 : 100, "abks");
        text_recipe recipe = {"abks  \n", 12, 4000};
        size_t n = make_text(14000, count, recipe);
        check_list(count, n, some_case(), "");
    }
}

TEST(dense_matches_may_come_in_bursts) {
    seed_random(8);
    for (size_t i = 0; i < 6; i++) {
        size_t count = random_between(30, 60);
        make_words(count, 1, 7, "abks");
        size_t n = make_text(LONGEST_TEXT, count, (text_recipe){"abks  \n", 12, 4000});
        for (size_t at = random_below(20000); at + 4000 < n; at += 4000 + random_below(20000))
            fill_with(text + at, random_below(4000), "lmnop \n");
        check_list(count, n, some_case(), "");
    }
}

TEST(an_automaton_that_would_only_be_faster_is_done_without) {
    seed_random(4);
    make_words(60, 1, 6, "abc");
    fill_with(text, LONGEST_TEXT, "abc");
    search_case problem = {patterns, 60, HF_OPTIONS_INIT, text, LONGEST_TEXT};
    match_list expected = naive_matches(&problem);
    for (int is_limited = 0; is_limited < 2; is_limited++) {
        hf_matcher *matcher;
        assert_int_equal(hf_compile(patterns, 60, &problem.options, &matcher), HF_OK);
        uint64_t compiled = hf_memory_used(matcher);
        match_list got = {0};
        assert_int_equal(hf_scan(matcher, text, LONGEST_TEXT, collect_match, &got), HF_OK);
        assert_same_matches(got, &expected);
        assert_int_equal(hf_memory_used(matcher) == compiled, is_limited);
        problem.options.memory_limit = compiled + 2000;
        hf_free(matcher);
    }
    free(expected.items);
}

TEST(rare_capitals_beyond_ascii_are_found_in_long_texts) {
    static const char *const BETWEEN[] = {"lmnopq \n", "lmnopq \n", "abksAK ", "lmn \xFF"};
    seed_random(5);
    for (size_t i = 0; i < 240; i++) {
        size_t count = i % 3 ? 1 : random_between(2, 12);
        size_t shortest = 1 + random_size(i % 2 ? 20 : LONGEST_PATTERN - 10);
        make_words(count, shortest, shortest + 5, i % 5 ? "abcdefghiks" : "ks _@[1");
        text_recipe recipe = {BETWEEN[random_below(COUNT_OF(BETWEEN))], 8000,
                              1 + random_size(4 * shortest)};
        check_list(count, make_text(random_size(LONGEST_TEXT), count, recipe), HF_IGNORE_CASE, "");
    }
}

TEST(short_texts_of_every_size) {
    seed_random(6);
    static const size_t counts[] = {1, 1, 1, 5, 40, 200};
    for (size_t n = 0; n < 2200; n += n < 200 || n > 2040 ? 1 : 37) {
        size_t count = counts[random_below(COUNT_OF(counts))], shortest = 1 + random_size(70);
        make_words(count, shortest, shortest + 3, "abcdeks_");
        size_t made = make_text(n, count, (text_recipe){"lmnop ", 3000, 30});
        memmove(text, text + made - n, n); /* so that it ends with a pattern, or most of one */
        check_list(count, n, some_case(), "");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(domains_are_found_by_their_dots),
        cmocka_unit_test(short_words_are_found_by_a_chain),
        cmocka_unit_test(a_screened_text_may_match_at_every_start),
        cmocka_unit_test(long_patterns_are_screened_by_their_grams),
        cmocka_unit_test(ids_are_found_in_runs_of_their_alphabet),
        cmocka_unit_test(the_automaton_takes_over_where_most_starts_match),
        cmocka_unit_test(dense_matches_may_come_in_bursts),
        cmocka_unit_test(an_automaton_that_would_only_be_faster_is_done_without),
        cmocka_unit_test(rare_capitals_beyond_ascii_are_found_in_long_texts),
        cmocka_unit_test(short_texts_of_every_size),
    };
    return RUN_TESTS(tests);
}
