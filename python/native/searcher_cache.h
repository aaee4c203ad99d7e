/* Finds the searcher of a Matcher.
 *
 * That is the ordinary attribute `_searcher`. A field in a base class would be quicker to reach,
 * but would keep a subclass from having another base with fields, such as dict. Looking the
 * attribute up adds a third to the time for a short row, so a small table knows it by the Matcher's
 * address. */
#ifndef PYTHON_SEARCHER_CACHE_H
#define PYTHON_SEARCHER_CACHE_H

#include "searcher.h"

typedef struct {
    PyObject *matcher, *owner; /* only compared; the owner is the capsule that will empty this */
    searcher *searcher;
} cached_searcher;

enum { CACHED_SEARCHERS = 251 };
extern cached_searcher searcher_cache[CACHED_SEARCHERS];

static inline cached_searcher *place_in_cache(const PyObject *matcher) {
    return &searcher_cache[(uint32_t)(uintptr_t)matcher % CACHED_SEARCHERS];
}

searcher *look_up_searcher(PyObject *matcher);

/* Returns a new reference. */
static inline searcher *searcher_of(PyObject *matcher) {
    const cached_searcher *entry = place_in_cache(matcher);
    return entry->matcher == matcher ? (searcher *)Py_NewRef((PyObject *)entry->searcher)
                                     : look_up_searcher(matcher);
}

#endif
