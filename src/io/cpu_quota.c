#include "io/cpu_quota.h"

#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The text is empty if the file cannot be read. */
static void read_small_file(const char *folder, const char *name, char *text, size_t room) {
    char path[PATH_MAX];
    bool fits = snprintf(path, sizeof path, "%s/%s", folder, name) < (int)sizeof path;
    int fd = fits ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    size_t size = 0;
    for (ssize_t got; fd >= 0 && (got = read(fd, text + size, room - 1 - size)) > 0;)
        size += (size_t)got;
    text[size] = '\0';
    if (fd >= 0)
        close(fd);
}

static long tighter(long one, long other) {
    return one == 0 || (other > 0 && other < one) ? other : one;
}

/* Version 2 has both numbers in one file. Either version writes no quota as no positive number. */
static long quota_of_group(const char *folder, bool is_version_2) {
    char text[64], *rest;
    read_small_file(folder, is_version_2 ? "cpu.max" : "cpu.cfs_quota_us", text, sizeof text);
    long quota = strtol(text, &rest, 10);
    if (quota <= 0)
        return 0;
    if (!is_version_2)
        read_small_file(folder, "cpu.cfs_period_us", rest = text, sizeof text);
    long period = strtol(rest, NULL, 10);
    return period > 0 ? (quota - 1) / period + 1 : 0;
}

/* A group is held to its own quota and to those of all the groups above it. A container may be
 * shown only its own part of the tree, so the path's first names are dropped until it is found. */
static long quota_in_tree(const char *mounts, const char *tree, const char *path) {
    char folder[PATH_MAX];
    size_t top = strlen(mounts) + strlen(tree);
    for (;; path = strchrnul(path + 1, '/')) {
        if (snprintf(folder, sizeof folder, "%s%s%s", mounts, tree, path) >= (int)sizeof folder)
            return 0;
        if (!*path || (!strstr(path, "/..") && access(folder, F_OK) == 0))
            break;
    }
    long quota = 0;
    for (char *end = folder + strlen(folder); end; end = strrchr(folder + top, '/')) {
        *end = '\0';
        quota = tighter(quota, quota_of_group(folder, !*tree));
    }
    return quota;
}

static bool has_cpu_controller(char *controllers) {
    for (const char *name; (name = strsep(&controllers, ","));)
        if (strcmp(name, "cpu") == 0)
            return true;
    return false;
}

/* Each line is NUMBER:CONTROLLERS:PATH. That of version 2 names no controllers. */
long hf_cpu_quota(char *groups, const char *mounts) {
    long quota = 0;
    const char *version_2_path = "";
    for (char *line; (line = strsep(&groups, "\n"));) {
        strsep(&line, ":");
        char *controllers = strsep(&line, ":");
        if (line && !*controllers)
            version_2_path = line;
        else if (line && has_cpu_controller(controllers))
            quota = tighter(tighter(quota, quota_in_tree(mounts, "/cpu", line)),
                            quota_in_tree(mounts, "/cpu,cpuacct", line));
    }
    return tighter(quota, quota_in_tree(mounts, "", version_2_path));
}

long hf_own_cpu_quota(void) {
    char groups[4 * PATH_MAX];
    read_small_file("/proc/self", "cgroup", groups, sizeof groups);
    return hf_cpu_quota(groups, "/sys/fs/cgroup");
}
