/* The linker sends the allocations here. */
#include "failing_memory.h"

#include <stdatomic.h>

static _Atomic long allocations, failing = -1, held;

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t size);
void __real_free(void *memory);
__typeof__(__real_malloc) __wrap_malloc;
__typeof__(__real_calloc) __wrap_calloc;
__typeof__(__real_realloc) __wrap_realloc;
void *__wrap_reallocarray(void *memory, size_t count, size_t size);
__typeof__(__real_free) __wrap_free;

static void *counted(void *memory) {
    held += memory != NULL;
    return memory;
}

void *__wrap_malloc(size_t size) {
    return allocations++ == failing ? NULL : counted(__real_malloc(size));
}

void *__wrap_calloc(size_t count, size_t size) {
    return allocations++ == failing ? NULL : counted(__real_calloc(count, size));
}

void *__wrap_realloc(void *memory, size_t size) {
    if (allocations++ == failing)
        return NULL;
    return memory ? __real_realloc(memory, size) : counted(__real_realloc(NULL, size));
}

void *__wrap_reallocarray(void *memory, size_t count, size_t size) {
    return __wrap_realloc(memory, count * size);
}

void free_uncounted(void *memory) {
    __real_free(memory);
}

void __wrap_free(void *memory) {
    held -= memory != NULL;
    __real_free(memory);
}

#ifdef __linux__
#include <errno.h>
#include <sys/mman.h>
#include <unistd.h>

#ifdef __GLIBC__ /* which renames the function for large files */
#define __real_mmap __real_mmap64
#define __wrap_mmap __wrap_mmap64
#endif
__typeof__(mmap) __real_mmap, __wrap_mmap;

void *__wrap_mmap(void *address, size_t size, int protection, int flags, int fd, off_t offset) {
    bool is_the_librarys = protection & PROT_WRITE;
    return is_the_librarys && allocations++ == failing
               ? MAP_FAILED
               : __real_mmap(address, size, protection, flags, fd, offset);
}

/* Without a buffer, this allocates inside the C library. */
__typeof__(getcwd) __real_getcwd, __wrap_getcwd;

char *__wrap_getcwd(char *buffer, size_t size) {
    if (buffer)
        return __real_getcwd(buffer, size);
    errno = ENOMEM;
    return allocations++ == failing ? NULL : counted(__real_getcwd(NULL, size));
}
#endif

void fail_each_allocation(hf_status (*work)(uint64_t *answer)) {
    uint64_t expected = 0;
    long before = held, failures = 0;
    seed_random(1);
    allocations = 0;
    assert_int_equal(work(&expected), HF_OK);
    assert_true(expected > 0);
    for (long turn = 0, count = allocations; turn < count; turn++) {
        uint64_t answer = 0;
        seed_random(1);
        allocations = 0;
        failing = turn;
        hf_status status = work(&answer);
        failing = -1;
        assert_true(status == HF_ERROR_NO_MEMORY || (status == HF_OK && answer == expected));
        assert_int_equal(held, before);
        failures += status != HF_OK;
    }
    assert_true(failures > 0);
}
