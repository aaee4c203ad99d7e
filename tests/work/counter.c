#include "counter.h"

#include <string.h>

uint64_t work_done;

void __sanitizer_cov_trace_pc(void);

void __sanitizer_cov_trace_pc(void) {
    work_done++;
}

__typeof__(memchr) __real_memchr, __wrap_memchr, __real_memrchr, __wrap_memrchr;
__typeof__(memcpy) __real_memcpy, __wrap_memcpy, __real_memmove, __wrap_memmove;
__typeof__(memcmp) __real_memcmp, __wrap_memcmp;
__typeof__(memset) __real_memset, __wrap_memset;

static void count_bytes(size_t n) {
    work_done += n / 16;
}

void *__wrap_memchr(const void *text, int byte, size_t n) {
    char *found = __real_memchr(text, byte, n);
    count_bytes(found ? (size_t)(found - (const char *)text) : n);
    return found;
}

void *__wrap_memrchr(const void *text, int byte, size_t n) {
    char *found = __real_memrchr(text, byte, n);
    count_bytes(found ? n - (size_t)(found - (const char *)text) : n);
    return found;
}

void *__wrap_memcpy(void *to, const void *from, size_t n) {
    count_bytes(n);
    return __real_memcpy(to, from, n);
}

void *__wrap_memmove(void *to, const void *from, size_t n) {
    count_bytes(n);
    return __real_memmove(to, from, n);
}

int __wrap_memcmp(const void *a, const void *b, size_t n) {
    count_bytes(n);
    return __real_memcmp(a, b, n);
}

void *__wrap_memset(void *to, int byte, size_t n) {
    count_bytes(n);
    return __real_memset(to, byte, n);
}
