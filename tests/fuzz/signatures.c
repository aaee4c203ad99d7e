/* Hex signatures and motifs. What compiles must find the same on every path through the library as
 * it does when asked for one start at a time. */
#include <hayfork/signature.h>

#include "fuzzing.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    hf_bytes input = {data, size}, patterns[8];
    uint8_t shape = take_byte(&input);
    size_t count = 1 + shape % COUNT_OF(patterns);
    seed_random(shape);
    for (size_t i = 0; i < count; i++)
        patterns[i] = take_until(&input, '\n');
    hf_matcher *matcher;
    hf_syntax_error error;
    hf_status status =
        shape < 128 ? hf_compile_signatures(patterns, NULL, count, NULL, &error, &matcher)
                    : hf_compile_motifs(patterns, count, (shape >> 3 & 15u) | (shape & 4u) << 2,
                                        NULL, &error, &matcher);
    if (status == HF_ERROR_SYNTAX)
        assert_true(error.pattern < count && error.offset <= patterns[error.pattern].size &&
                    error.reason);
    if (status != HF_OK)
        return 0;
    search_case problem = {.options = HF_OPTIONS_INIT, .text = input.data, .n = input.size};
    problem.options.rule = HF_RULE_ALL;
    match_list all = {0};
    for (size_t at = 0; at < input.size; at++)
        assert_int_equal(
            hf_scan_range(matcher, input.data, input.size, at, at + 1, collect_match, &all), HF_OK);
    check_occurrences(&problem, matcher, &all);
    free(all.items);
    hf_free(matcher);
    return 0;
}
