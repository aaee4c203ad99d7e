/* A mutex. Windows has no POSIX threads, and macOS none of C11's. */
#ifndef HF_BASE_LOCK_H
#define HF_BASE_LOCK_H

#include <stdbool.h>

#ifdef _WIN32
typedef struct {
    void *word; /* an SRWLOCK, whose header is too large to include everywhere */
} hf_lock;
#else
#include <pthread.h>
typedef pthread_mutex_t hf_lock;
#endif

void hf_lock_init(hf_lock *lock);
void hf_lock_destroy(hf_lock *lock);
void hf_lock_take(hf_lock *lock);
/* Returns false, without waiting, if another thread has it. */
bool hf_lock_try(hf_lock *lock);
void hf_lock_release(hf_lock *lock);

#endif
