/* The processor time that the process's control groups allow it. */
#ifndef HF_IO_CPU_QUOTA_H
#define HF_IO_CPU_QUOTA_H

/* In cores, rounded up; or 0 if there is no quota. `groups` is the text of /proc/self/cgroup, and
 * is overwritten. `mounts` is the folder in which the groups' trees are mounted. */
long hf_cpu_quota(char *groups, const char *mounts);

/* The same for this process. */
long hf_own_cpu_quota(void);

#endif
