#include "io/threads.h"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include "hayfork/scan.h"
#include "io/cpu_quota.h"

unsigned hf_usable_cores(void) {
    cpu_set_t allowed;
    long cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                     ? CPU_COUNT(&allowed)
                     : sysconf(_SC_NPROCESSORS_ONLN);
    long quota = cores > 1 ? hf_own_cpu_quota() : 0;
    if (quota > 0 && quota < cores)
        cores = quota;
    return cores < 1 ? 1 : cores < HF_MOST_THREADS ? (unsigned)cores : HF_MOST_THREADS;
}

unsigned hf_thread_count(unsigned asked) {
    enum { SPARE_FILES = 12, FILES_A_THREAD = 2 };
    unsigned count = !asked ? hf_usable_cores() : asked < HF_MOST_THREADS ? asked : HF_MOST_THREADS;
    struct rlimit files;
    while (count > 1 && getrlimit(RLIMIT_NOFILE, &files) == 0 &&
           files.rlim_cur < SPARE_FILES + (rlim_t)count * FILES_A_THREAD)
        count--;
    return count;
}

bool hf_start_thread(pthread_t *thread, size_t stack_size, void *(*work)(void *context),
                     void *context) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    if (stack_size == 0)
        pthread_attr_getstacksize(&attributes, &stack_size);
    pthread_attr_setstacksize(&attributes,
                              stack_size > HF_LEAST_STACK ? stack_size : HF_LEAST_STACK);
    bool started = pthread_create(thread, &attributes, work, context) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

void hf_run_on_threads(unsigned count, void *(*work)(void *context), void *context) {
    pthread_t helpers[HF_MOST_THREADS];
    unsigned started = 0;
    while (started + 1 < count && hf_start_thread(&helpers[started], HF_LEAST_STACK, work, context))
        started++;
    work(context);
    while (started > 0)
        pthread_join(helpers[--started], NULL);
}
