/* hf_memmem and its kin, which need no matcher. */
#include "base/lines.h"
#include "hayfork.h"
#include "kernels/dispatch.h"

void *hf_memmem(const void *text, size_t n, const void *pattern, size_t m) {
    if (m > n)
        return NULL;
    if (m <= 1)
        return m == 0 ? (void *)text : memchr(text, *(const uint8_t *)pattern, n);
    return (void *)hf_active_kernels()->find_first(text, n, pattern, m);
}

void *hf_memrmem(const void *text, size_t n, const void *pattern, size_t m) {
    if (m > n)
        return NULL;
    if (m == 0)
        return n ? (uint8_t *)text + n : (void *)text;
    if (m == 1)
        return (void *)hf_memrchr(text, *(const uint8_t *)pattern, n);
    return (void *)hf_active_kernels()->find_last(text, n, pattern, m);
}

size_t hf_memcount(const void *text, size_t n, unsigned char byte) {
    return hf_active_kernels()->count_byte(text, n, byte);
}
