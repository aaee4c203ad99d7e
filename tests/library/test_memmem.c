/* The calls without a matcher, against naive loops. */
#include "support.h"

enum { LONGEST_TEXT = 60000, LONGEST_PATTERN = 3000 };
static uint8_t text[LONGEST_TEXT], pattern[LONGEST_PATTERN];

static void check(size_t n, size_t m) {
    guarded haystack = guard(text, n), needle = guard(pattern, m);
    const uint8_t *first = NULL, *last = NULL;
    for (size_t start = 0; start + m <= n; start++)
        if (memcmp(text + start, pattern, m) == 0) {
            last = haystack.data + start;
            first = first ? first : last;
        }
    assert_ptr_equal(hf_memmem(haystack.data, n, needle.data, m), first);
    assert_ptr_equal(hf_memrmem(haystack.data, n, needle.data, m), last);
    size_t count = 0;
    for (size_t i = 0; i < n; i++)
        count += text[i] == pattern[0];
    assert_int_equal(hf_memcount(haystack.data, n, pattern[0]), count);
    unguard(haystack);
    unguard(needle);
}

TEST(every_small_pair_of_sizes) {
    seed_random(1);
    for (size_t n = 0; n <= 140; n++)
        for (size_t m = 0; m <= n + 1; m++) {
            random_text(text, n);
            random_pattern(pattern, m, text, n);
            check(n, m);
        }
}

TEST(long_texts) {
    seed_random(2);
    for (int i = 0; i < 600; i++) {
        size_t n = random_size(LONGEST_TEXT), m = random_size(i % 2 ? 40 : LONGEST_PATTERN);
        random_text(text, n);
        random_pattern(pattern, m, text, n);
        check(n, m);
    }
}

TEST(near_misses_that_spend_the_budget) {
    seed_random(3);
    for (int i = 0; i < 200; i++) {
        size_t n = 8000, m = random_between(30, 400), period = random_between(1, 5);
        for (size_t at = 0; at < n; at++)
            text[at] = (uint8_t)('a' + at % period);
        memcpy(pattern, text, m);
        pattern[random_below(m)] = (uint8_t)('a' + random_below(period + 1));
        for (size_t planted = random_below(3); planted > 0; planted--)
            memcpy(text + random_below(n - m + 1), pattern, m);
        check(n, m);
    }
}

TEST(null_pointers_with_no_bytes) {
    assert_null(hf_memmem(NULL, 0, "a", 1));
    assert_null(hf_memrmem(NULL, 0, "a", 1));
    assert_ptr_equal(hf_memmem(text, 3, NULL, 0), text);
    assert_ptr_equal(hf_memrmem(text, 3, NULL, 0), text + 3);
    assert_int_equal(hf_memcount(NULL, 0, 'a'), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_small_pair_of_sizes),
        cmocka_unit_test(long_texts),
        cmocka_unit_test(near_misses_that_spend_the_budget),
        cmocka_unit_test(null_pointers_with_no_bytes),
    };
    return RUN_TESTS(tests);
}
