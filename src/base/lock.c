#include "base/lock.h"

#ifdef _WIN32
#include <windows.h>

_Static_assert(sizeof(hf_lock) == sizeof(SRWLOCK), "one stands for the other");

void hf_lock_init(hf_lock *lock) {
    InitializeSRWLock((SRWLOCK *)lock);
}

void hf_lock_destroy(hf_lock *lock) {
    (void)lock;
}

void hf_lock_take(hf_lock *lock) {
    AcquireSRWLockExclusive((SRWLOCK *)lock);
}

bool hf_lock_try(hf_lock *lock) {
    return TryAcquireSRWLockExclusive((SRWLOCK *)lock);
}

void hf_lock_release(hf_lock *lock) {
    ReleaseSRWLockExclusive((SRWLOCK *)lock);
}
#else
#include <stddef.h>

void hf_lock_init(hf_lock *lock) {
    pthread_mutex_init(lock, NULL);
}

void hf_lock_destroy(hf_lock *lock) {
    pthread_mutex_destroy(lock);
}

void hf_lock_take(hf_lock *lock) {
    pthread_mutex_lock(lock);
}

bool hf_lock_try(hf_lock *lock) {
    return pthread_mutex_trylock(lock) == 0;
}

void hf_lock_release(hf_lock *lock) {
    pthread_mutex_unlock(lock);
}
#endif
