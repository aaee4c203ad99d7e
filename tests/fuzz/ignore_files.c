/* Ignore rules: the index of their pieces must find the rule that trying them all does. */
#include "fuzzing.h"
#include "walk/ignore_rules.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    hf_bytes input = {data, size};
    uint8_t how = take_byte(&input);
    hf_bytes typed = take_until(&input, '\n');
    char *path = strndup(typed.data, typed.size);
    hf_ignore_rules rules;
    assert_true(hf_ignore_rules_parse(&rules, input.data, input.size, how & 1));
    assert_true(rules.count <= hf_memcount(input.data, input.size, '\n') + 1);
    if (path && *path) {
        const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
        hf_judged_entry entry = {{path, strlen(path)}, {name, strlen(name)}, how & 2};
        hf_ignore_rules unindexed = rules;
        unindexed.index.pieces = NULL;
        assert_int_equal(hf_ignore_rules_judge(&rules, &entry),
                         hf_ignore_rules_judge(&unindexed, &entry));
    }
    hf_ignore_rules_free(&rules);
    free(path);
    return 0;
}
