/* Ignore rules, and git's list of tracked files. */
#include "fuzzing.h"
#include "walk/git_repository.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    hf_bytes input = {data, size};
    uint8_t how = take_byte(&input);
    hf_bytes typed = take_until(&input, '\n');
    char *path = strndup(typed.data, typed.size);
    hf_fault fault = {0};
    hf_git_repository repository = {.hash_size = how & 4 ? 32 : 20};
    hf_ignore_rules_parse(&repository.excluded, input.data, input.size);
    hf_git_repository_parse_index(&repository, input.data, input.size, &fault);
    assert_true(repository.excluded.count <= hf_memcount(input.data, input.size, '\n') + 1);
    if (path && *path) {
        hf_verdict as_file = hf_ignore_rules_judge(&repository.excluded, path, false, how & 1);
        /* Every rule that is about a file is about a folder too. */
        assert_true(as_file == HF_NO_VERDICT ||
                    hf_ignore_rules_judge(&repository.excluded, path, true, how & 1) !=
                        HF_NO_VERDICT);
        hf_git_repository_tracks(&repository, path, how & 2, &fault);
    }
    hf_git_repository_close(&repository);
    assert_false(hf_has_failed(&fault));
    free(path);
    return 0;
}
