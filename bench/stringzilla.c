/* StringZilla, compiled for this very processor. */
#include <stringzilla/find.h>
#include <stringzilla/utf8_uncased.h>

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

typedef struct {
    hf_bytes pattern;
    sz_utf8_uncased_needle_metadata_t analysis; /* the first caseless search fills this in */
} needle;

void *stringzilla_compile(hf_bytes pattern) {
    needle *compiled = allocate(sizeof *compiled);
    compiled->pattern = pattern;
    return compiled;
}

uint64_t stringzilla_find(void *compiled, hf_bytes text) {
    hf_bytes pattern = ((needle *)compiled)->pattern;
    return sz_find(text.data, text.size, pattern.data, pattern.size) != NULL;
}

uint64_t stringzilla_count(void *compiled, hf_bytes text) {
    hf_bytes pattern = ((needle *)compiled)->pattern;
    const char *at = text.data, *end = at + text.size;
    uint64_t count = 0;
    for (; (at = sz_find(at, (size_t)(end - at), pattern.data, pattern.size)); at += pattern.size)
        count++;
    return count;
}

static const char *find_caseless(needle *sought, const char *at, const char *end, sz_size_t *size) {
    return sz_utf8_uncased_search(at, (size_t)(end - at), sought->pattern.data,
                                  sought->pattern.size, &sought->analysis, size);
}

uint64_t stringzilla_find_caseless(void *compiled, hf_bytes text) {
    sz_size_t size;
    return find_caseless(compiled, text.data, (const char *)text.data + text.size, &size) != NULL;
}

uint64_t stringzilla_count_caseless(void *compiled, hf_bytes text) {
    const char *at = text.data, *end = at + text.size;
    uint64_t count = 0;
    for (sz_size_t size; (at = find_caseless(compiled, at, end, &size)); at += size)
        count++;
    return count;
}
