/* The quota of control groups, on trees that are laid out as the kernel's are. */
#include <sys/stat.h>

#include "io/cpu_quota.h"
#include "scan_support.h"

static long quota_of(const char *groups, const char *mounts) {
    char copy[256];
    snprintf(copy, sizeof copy, "%s", groups);
    return hf_cpu_quota(copy, mounts);
}

TEST(nested_groups_of_version_2_have_the_tightest_quota_above_them) {
    write_text_file("v2/cpu.max", "max 100000\n");
    write_text_file("v2/a/cpu.max", "250000 100000\n");
    write_text_file("v2/a/b/cpu.max", "800000 100000\n");
    write_text_file("v2/a/b/c/cpu.max", "max 100000\n");
    assert_int_equal(quota_of("0::/a/b/c\n", "v2"), 3);
    assert_int_equal(quota_of("0::/\n", "v2"), 0);
    assert_int_equal(quota_of("0::/gone\n", "v2"), 0);
    assert_int_equal(quota_of("0::/\n", "v2/a/b"), 8);
    assert_int_equal(quota_of("", "v2/a/b"), 8);
}

TEST(version_1_has_a_tree_for_the_cpu_controller) {
    mkdir("v1", 0777);
    write_text_file("v1/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
    write_text_file("v1/cpu,cpuacct/job/cpu.cfs_quota_us", "50000\n");
    write_text_file("v1/cpu,cpuacct/job/cpu.cfs_period_us", "25000\n");
    assert_int_equal(quota_of("5:cpuset:/\n4:cpu,cpuacct:/job\n0::/\n", "v1"), 2);
    assert_int_equal(quota_of("5:cpuset:/job\n4:cpu,cpuacct:/\n", "v1"), 0);
    /* A container is shown only its own part of the tree. */
    assert_int_equal(quota_of("4:cpuacct,cpu:/docker/1f/job\n", "v1"), 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nested_groups_of_version_2_have_the_tightest_quota_above_them),
        cmocka_unit_test(version_1_has_a_tree_for_the_cpu_controller),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, remove_scratch_folder);
}
