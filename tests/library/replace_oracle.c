/* Holds replacing to the matches that the oracle has found. */
#include <hayfork/signature.h>

#include "oracle.h"

/* What is yet to be written. */
typedef struct {
    const uint8_t *next, *end;
} expectation;

static int expect_bytes(const void *data, size_t n, void *context) {
    expectation *left = context;
    assert_in_range(n, 1, (size_t)(left->end - left->next));
    assert_true(memcmp(data, left->next, n) == 0);
    left->next += n;
    return 0;
}

static size_t replace_naively(const search_case *problem, const match_list *matches,
                              const hf_bytes *replacements, size_t count, uint8_t *out) {
    size_t size = 0, done = 0;
    for (size_t i = 0; i < matches->count; i++) {
        const hf_match *match = &matches->items[i];
        if (match->start < done)
            continue;
        while (done < match->start)
            out[size++] = problem->text[done++];
        hf_bytes with = replacements[count == 1 ? 0 : hf_motif_index(match)];
        memcpy(out + size, with.data, with.size);
        size += with.size;
        done = (size_t)match->end;
    }
    while (done < problem->n)
        out[size++] = problem->text[done++];
    return size;
}

static void check_replacer(const search_case *problem, hf_replacer *replacer, expectation left) {
    size_t most =
        random_below(2) && problem->n < 3000 ? 2 : 1 + random_size(problem->n) + problem->n / 99;
    hf_replacer_reset(replacer);
    for (size_t at = 0, size; at < problem->n; at += size) {
        size = random_below(1 + (most < problem->n - at ? most : problem->n - at));
        assert_int_equal(hf_replacer_feed(replacer, problem->text + at, size, expect_bytes, &left),
                         HF_OK);
    }
    assert_int_equal(hf_replacer_finish(replacer, expect_bytes, &left), HF_OK);
    assert_ptr_equal(left.next, left.end);
    assert_int_equal(hf_replacer_feed(replacer, "", 0, expect_bytes, &left), HF_ERROR_FINISHED);
}

void check_replacing(const search_case *problem, const hf_matcher *matcher,
                     const match_list *matches) {
    size_t count = random_below(2) ? 1 : hf_pattern_count(matcher);
    hf_bytes *replacements = calloc(count + 1, sizeof *replacements);
    uint8_t *expected = malloc(problem->n + 3 * matches->count + 1);
    if (!replacements || !expected)
        abort();
    for (size_t i = 0; i < count; i++)
        replacements[i] = (hf_bytes){&"<([{}])>"[i % 5], random_below(4)};
    expectation whole = {
        expected, expected + replace_naively(problem, matches, replacements, count, expected)};
    expectation left = whole;
    assert_int_equal(
        hf_replace(matcher, problem->text, problem->n, replacements, count, expect_bytes, &left),
        HF_OK);
    assert_ptr_equal(left.next, left.end);

    hf_replacer *replacer;
    assert_int_equal(hf_replacer_new(matcher, replacements, count, &replacer), HF_OK);
    check_replacer(problem, replacer, whole);
    hf_replacer_free(replacer);
    free(expected);
    free(replacements);
}
