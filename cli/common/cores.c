#include "common/cores.h"

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* Inside a container, the root of the cgroup tree is the container's own group. */
static long quota_in_cores(void) {
    char text[64] = "", *rest;
    FILE *file = fopen("/sys/fs/cgroup/cpu.max", "re");
    if (!file)
        return 0;
    long quota = fgets(text, sizeof text, file) ? strtol(text, &rest, 10) : 0;
    long period = quota > 0 ? strtol(rest, NULL, 10) : 0;
    fclose(file);
    return period > 0 ? (quota + period - 1) / period : 0;
}

unsigned usable_cores(void) {
    cpu_set_t allowed;
    long cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                     ? CPU_COUNT(&allowed)
                     : sysconf(_SC_NPROCESSORS_ONLN);
    long quota = quota_in_cores();
    if (quota > 0 && quota < cores)
        cores = quota;
    return cores > 0 ? (unsigned)cores : 1;
}
