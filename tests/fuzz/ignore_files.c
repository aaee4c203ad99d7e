/* Ignore rules, and git's list of tracked files. */
#include "files/git_repository.h"
#include "fuzzing.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    hf_bytes input = {data, size};
    uint8_t how = take_byte(&input);
    hf_bytes typed = take_until(&input, '\n');
    char *path = strndup(typed.data, typed.size);
    git_repository repository = {.hash_size = how & 4 ? 32 : 20};
    ignore_rules_parse(&repository.excluded, input.data, input.size);
    git_repository_parse_index(&repository, input.data, input.size);
    assert_true(repository.excluded.count <= hf_memcount(input.data, input.size, '\n') + 1);
    if (path && *path) {
        verdict as_file = ignore_rules_judge(&repository.excluded, path, false, how & 1);
        /* Every rule that is about a file is about a folder too. */
        assert_true(as_file == NO_VERDICT ||
                    ignore_rules_judge(&repository.excluded, path, true, how & 1) != NO_VERDICT);
        git_repository_tracks(&repository, path, how & 2);
    }
    git_repository_close(&repository);
    free(path);
    return 0;
}
