/* Case folding, whole words and whole lines: every engine and rule against the oracle. */
#include "oracle.h"

enum { LONGEST_TEXT = 60000 };
static uint8_t text[LONGEST_TEXT + 8];

/* Each row folds to one character, and many change their size. Two of the bytes are no UTF-8, and
 * cannot join their neighbours to make any. */
static const char *const SPELLINGS[][3] = {{"a", "A", "a"},
                                           {" ", " ", " "},
                                           {"\n", "\n", "\n"},
                                           {"k", "K", "\u212A"},
                                           {"ⱥ", "Ⱥ", "ⱥ"},
                                           {"\r", "\r", "\r"},
                                           {"\uFEFF", "\uFEFF", "\uFEFF"},
                                           {"s", "S", "ſ"},
                                           {"é", "É", "é"},
                                           {"в", "В", "ᲀ"},
                                           {"р", "Р", "р"},
                                           {"𐐨", "𐐀", "𐐨"},
                                           {"€", "€", "€"},
                                           {"_", "_", "_"},
                                           {"\xFF", "\xFF", "\xFF"},
                                           {"\xC3", "\xC3", "\xC3"},
                                           {"1", "1", "1"},
                                           {".", ".", "."},
                                           {"-", "-", "-"}};

/* Spells out the rows that the bytes of `plan` choose. Returns the size. */
static size_t spell(uint8_t *out, size_t room, const uint8_t *plan, size_t count, size_t rarity) {
    size_t size = 0;
    for (size_t i = 0; i < count && size + 4 <= room; i++) {
        const char *spelling = SPELLINGS[plan[i]][random_below(rarity) ? 0 : random_between(1, 2)];
        while (*spelling)
            out[size++] = (uint8_t)*spelling++;
    }
    return size;
}

/* The rows that tell tokens apart, the likeliest first. */
static const uint8_t TOKEN_ROWS[] = {16, 17, 0, 1, 17, 18, 11, 3, 13, 4, 14, 2};

static void random_plan(uint8_t *plan, size_t count, bool has_tokens) {
    uint8_t row_of[256];
    size_t rows = random_between(2, has_tokens ? COUNT_OF(TOKEN_ROWS) : COUNT_OF(SPELLINGS));
    for (size_t byte = 0; byte < 256; byte++)
        row_of[byte] = has_tokens ? TOKEN_ROWS[random_below(rows)] : (uint8_t)random_below(rows);
    random_text(plan, count);
    for (size_t i = 0; i < count; i++)
        plan[i] = row_of[plan[i]];
}

static size_t check_random(size_t most_text, size_t most_count, size_t most_length) {
    static uint8_t plan[LONGEST_TEXT], bytes[100000];
    static hf_bytes patterns[300];
    size_t length = random_size(most_text), rarity = (size_t)1 << random_below(9);
    bool has_tokens = random_below(3) == 0;
    random_plan(plan, length, has_tokens);
    search_case problem = {patterns, random_below(3) ? 1 + random_size(most_count - 1) : 1,
                           HF_OPTIONS_INIT, text, spell(text, LONGEST_TEXT, plan, length, rarity)};
    problem.options.flags = (uint32_t)random_below(0x40) & ~HF_NUL_LINES;
    problem.options.flags |= has_tokens ? HF_WHOLE_TOKENS : 0;
    if (random_below(2))
        problem.options.flags &= ~(HF_ASCII | HF_WHOLE_LINES);

    size_t start = 0;
    for (size_t i = 0, used = 0; i < problem.count; used += patterns[i++].size) {
        start = random_below(2) && i ? start : random_below(length + 1);
        size_t count = random_size(most_length < length - start ? most_length : length - start);
        if (problem.options.flags & HF_WHOLE_LINES) {
            while (start > 0 && plan[start - 1] != 2)
                start--;
            for (count = 0;
                 start + count < length && plan[start + count] != 2 && count < most_length;)
                count++;
            count -= count && !random_below(3);
        }
        patterns[i] = (hf_bytes){
            bytes + used, spell(bytes + used, sizeof bytes - used, plan + start, count, rarity)};
        if (patterns[i].size > 1 && !random_below(12)) /* a part of a character */
            patterns[i].size--;
    }
    size_t served = 0;
    for (int engine = 0; hf_engine_name((hf_engine)engine); engine++) {
        problem.options.engine = (hf_engine)engine;
        problem.options.rule = (hf_rule)random_below(3);
        served += is_tested_here((hf_engine)engine) && check_case(&problem);
    }
    return served;
}

TEST(short_texts_at_every_cut) {
    seed_random(1);
    for (int i = 0; i < share_of(1000); i++)
        assert_true(check_random(100, 30, 12) >= 4);
}

TEST(texts_of_many_stretches) {
    seed_random(2);
    for (int i = 0; i < share_of(40); i++)
        assert_true(check_random(25000, 20, 10) >= 4);
}

TEST(long_patterns) {
    seed_random(3);
    for (int i = 0; i < share_of(25); i++)
        assert_true(check_random(3000, 4, 1200) >= 4);
}

/* The reach of a long pattern is worked out from its letters. */
TEST(a_long_pattern_in_its_longest_spelling) {
    static const char small[] = "ks\u00E5a\u2C65", longest[] = "\u212A\u017F\u212Ba\u2C65";
    enum { COPIES = 150 };
    static uint8_t pattern[COPIES * (sizeof small - 1)], spelt[COPIES * (sizeof longest - 1)];
    for (size_t i = 0; i < sizeof spelt; i++) {
        pattern[i % sizeof pattern] = (uint8_t)small[i % (sizeof small - 1)];
        spelt[i] = (uint8_t)longest[i % (sizeof longest - 1)];
    }
    search_case problem = {&(hf_bytes){pattern, sizeof pattern}, 1, HF_OPTIONS_INIT, spelt,
                           sizeof spelt};
    problem.options.flags = HF_IGNORE_CASE;
    hf_matcher *matcher;
    assert_int_equal(hf_compile(problem.patterns, 1, &problem.options, &matcher), HF_OK);
    assert_in_range(hf_reach(matcher), sizeof spelt, 2 * sizeof pattern);
    hf_free(matcher);
    assert_true(check_case(&problem));
}

TEST(rare_matches_among_text_that_is_skipped) {
    seed_random(4);
    static uint8_t plan[LONGEST_TEXT / 4], word[12], pattern[64];
    for (int i = 0; i < share_of(60); i++) {
        size_t length = random_between(1, sizeof word);
        for (size_t at = 0; at < length; at++)
            word[at] = (uint8_t)(at ? random_below(12) : random_between(8, 11));
        memset(plan, 12 + i % 2, sizeof plan);
        for (size_t copies = 0; copies < 9; copies++)
            memcpy(plan + (copies ? random_below(sizeof plan - length) : sizeof plan - length),
                   word, length);
        hf_bytes bytes = {pattern, spell(pattern, sizeof pattern, word, length, 2)};
        search_case problem = {&bytes, 1, HF_OPTIONS_INIT, text,
                               spell(text, LONGEST_TEXT, plan, sizeof plan, 3)};
        problem.options.flags = HF_IGNORE_CASE;
        assert_true(check_case(&problem));
    }
}

/* Testing every prefix's end at every start would take 10^9 steps for each rule. */
TEST(prefixes_that_end_badly_are_passed_over) {
    enum { COUNT = 2000, N = 1000000 };
    static uint8_t words[N];
    static hf_bytes patterns[COUNT];
    for (size_t i = 0; i < N; i++)
        words[i] = (uint8_t) "ab "[i % 3];
    for (size_t i = 0; i < COUNT; i++)
        patterns[i] = (hf_bytes){words, i ? 3 * i + 1 : 2};
    hf_options options = HF_OPTIONS_INIT;
    options.flags = HF_WHOLE_WORDS;
    for (int rule = 0; rule < 3; rule++) {
        hf_matcher *matcher;
        uint64_t count;
        options.rule = (hf_rule)rule;
        assert_int_equal(hf_compile(patterns, COUNT, &options, &matcher), HF_OK);
        assert_int_equal(hf_count(matcher, words, N - 1, &count), HF_OK);
        assert_int_equal(count, N / 3);
        hf_free(matcher);
    }
}

/* A number's later part is no token, but a name that starts with that part is. */
TEST(numeric_prefixes_after_a_dot_are_passed_over) {
    enum { COUNT = 300, N = 4000 };
    static hf_bytes patterns[COUNT];
    for (size_t i = 0; i < N; i++)
        text[i] = i % 701 == 700 ? 'a' : (uint8_t) "1.1.."[i % 701 % 5];
    for (size_t i = 0; i < COUNT; i++)
        patterns[i] = (hf_bytes){text + 602, i + 1};
    search_case problem = {patterns, COUNT, HF_OPTIONS_INIT, text, N};
    problem.options.flags = HF_WHOLE_TOKENS;
    problem.options.engine = HF_ENGINE_BACKWARD;
    for (int rule = 0; rule < 3; rule++) {
        problem.options.rule = (hf_rule)rule;
        assert_true(check_case(&problem));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(short_texts_at_every_cut),
        cmocka_unit_test(texts_of_many_stretches),
        cmocka_unit_test(long_patterns),
        cmocka_unit_test(a_long_pattern_in_its_longest_spelling),
        cmocka_unit_test(rare_matches_among_text_that_is_skipped),
        cmocka_unit_test(prefixes_that_end_badly_are_passed_over),
        cmocka_unit_test(numeric_prefixes_after_a_dot_are_passed_over),
    };
    return RUN_TESTS(tests);
}
