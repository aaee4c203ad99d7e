#ifndef CLI_COMMON_CORES_H
#define CLI_COMMON_CORES_H

#include <pthread.h>
#include <stdbool.h>

enum { MOST_THREADS = 256 };

/* As many as asked for, or for 0 as many cores as the process may keep busy: its affinity mask,
 * capped by a cgroup's quota. Fewer if the limit on open files is low. */
unsigned thread_count(unsigned asked);

/* Returns false if the system has no more to give. */
bool start_thread(pthread_t *thread, void *(*work)(void *context), void *context);

/* Runs the work on this thread, and on as many more as can be started, and waits for them. */
void run_on_threads(unsigned count, void *(*work)(void *context), void *context);

#endif
