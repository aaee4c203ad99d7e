#ifndef CLI_CORES_H
#define CLI_CORES_H

/* How many cores the process may keep busy: its affinity mask, capped by a cgroup's quota. */
unsigned usable_cores(void);

#endif
