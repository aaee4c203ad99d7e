/* StringZilla, compiled for this very processor. */
#include <stringzilla/find.h>

#include "common.h"

void *stringzilla_best(const void *text, size_t n, const void *pattern, size_t m) {
    return (void *)sz_find(text, n, pattern, m);
}

void *stringzilla_avx2(const void *text, size_t n, const void *pattern, size_t m) {
#if SZ_USE_HASWELL
    return (void *)sz_find_haswell(text, n, pattern, m);
#else
    return stringzilla_best(text, n, pattern, m);
#endif
}
