/* How many threads to use, and starting them. */
#ifndef HF_IO_THREADS_H
#define HF_IO_THREADS_H

#include <pthread.h>
#include <stdbool.h>

enum { HF_MOST_THREADS = 256, HF_LEAST_STACK = 1 << 20 };

/* As many as were asked for. If that is 0, as many as the process can keep busy: the cores in its
 * affinity mask, capped by its cgroup's quota. It is fewer if the limit on open files is low. */
unsigned hf_thread_count(unsigned asked);

/* A stack size of 0 means the system's default. Either is raised to HF_LEAST_STACK. Returns false
 * if the system has no more threads to give. */
bool hf_start_thread(pthread_t *thread, size_t stack_size, void *(*work)(void *context),
                     void *context);

/* Runs the work on this thread, and on as many more as can be started, and waits for them. */
void hf_run_on_threads(unsigned count, void *(*work)(void *context), void *context);

#endif
