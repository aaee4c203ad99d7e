/* Ignore rules, as git and as ripgrep read them. The index of their pieces, and the test of their
 * pairs of letters, must find the rule that trying them all does. */
#include "fuzzing.h"
#include "walk/git_files.h"
#include "walk/ignore_rules.h"

static bool rules_differ(const void *rules, size_t one, size_t other) {
    (void)rules;
    return one != other;
}

static void read_rules(hf_ignore_rules *rules, hf_bytes input, uint8_t how) {
    if (how & 4) {
        *rules = (hf_ignore_rules){.ignores_case = how & 1};
        assert_true(hf_ignore_rules_add_lines(rules, input.data, input.size));
        assert_true(hf_ignore_rules_finish(rules));
    } else {
        assert_true(hf_ignore_rules_parse(rules, input.data, input.size, how & 1));
        assert_true(rules->count <= hf_memcount(input.data, input.size, '\n') + 1);
    }
    /* So few rules would have no index. */
    hf_glob_list globs = {rules->rules, sizeof *rules->rules, rules->count, rules_differ};
    hf_glob_index_free(&rules->index);
    assert_true(hf_glob_index_build(&rules->index, &globs));
}

static void find_setting(hf_bytes input) {
    hf_bytes value = hf_find_excludes_setting(input);
    const uint8_t *start = value.data, *text = input.data;
    assert_true(!start || (start >= text && value.size <= (size_t)(text + input.size - start)));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    hf_bytes input = {data, size};
    uint8_t how = take_byte(&input);
    hf_bytes typed = take_until(&input, '\n');
    char *path = strndup(typed.data, typed.size);
    hf_ignore_rules rules;
    read_rules(&rules, input, how);
    find_setting(input);
    if (path && *path) {
        const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
        hf_judged_entry entry = {{path, strlen(path)}, {name, strlen(name)}, how & 2};
        hf_ignore_rules indexed = rules;
        indexed.pairs = NULL;
        hf_ignore_rules plain = indexed;
        plain.index.pieces = NULL;
        hf_verdict expected = hf_ignore_rules_judge(&plain, &entry);
        assert_int_equal(hf_ignore_rules_judge(&rules, &entry), expected);
        assert_int_equal(hf_ignore_rules_judge(&indexed, &entry), expected);
    }
    hf_ignore_rules_free(&rules);
    free(path);
    return 0;
}
