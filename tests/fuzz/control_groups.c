/* The list of a process's control groups. Where nothing is mounted, there is no quota. */
#include "fuzzing.h"
#include "io/cpu_quota.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *groups = strndup(size ? (const char *)data : "", size);
    assert_int_equal(hf_cpu_quota(groups, "/dev/null"), 0);
    free(groups);
    return 0;
}
