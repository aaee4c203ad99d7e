/* The state of a Matcher that searches need, and the steps that all of them share. */
#ifndef PYTHON_SEARCHER_H
#define PYTHON_SEARCHER_H

#include "matches.h"

/* Shorter texts are searched with the GIL held. Giving it up would take longer than they do. */
enum { LONG_TEXT = 4096 };

typedef struct {
    PyObject_HEAD
    PyObject *owner; /* the capsule of the next two */
    const hf_matcher *matcher;
    const hf_query *normal; /* if the text is to be normalized; it has that matcher */
    size_t reach;           /* how much a search must see around a match's start */
    bool overlaps, has_wildcards, is_motif;

    /* Looking at each pattern takes time, so these are set when they are first needed. */
    bool is_surveyed, has_empty_pattern, has_newline, has_only_characters;
    PyObject *only_pattern; /* as a str, if it has no flags; or null */
} searcher;

/* A converter for "O&", for the instances of Searcher. */
int to_searcher(PyObject *object, searcher **out);

/* ---- scanning.c ---- */

bool survey_patterns(searcher *self);

bool check_patterns_are_characters(searcher *self);

/* As open_text. It fails for a str in which a match might split a character. */
static inline bool open_text_for(searcher *self, text_view *text, PyObject *object,
                                 const char *column_method) {
    if (!open_text(text, object, column_method))
        return false;
    if (text->kind != TEXT_BEYOND_ASCII || self->has_only_characters ||
        check_patterns_are_characters(self))
        return true;
    close_text(text);
    return false;
}

/* Whether the matcher's own results are the right ones for this kind of text. */
static inline bool is_searched_directly(const searcher *self, text_kind kind) {
    return kind == TEXT_ASCII ||
           (!self->normal && (kind == TEXT_BYTES || !self->has_empty_pattern));
}

/* Where the next match may start, once these have been found among the starts before `to`. */
static inline size_t start_after(const searcher *self, const match_list *found, size_t to) {
    bool skips = found->count > 0 && !self->overlaps;
    return most(to, skips ? (size_t)found->items[found->count - 1].end : 0);
}

/* As hf_scan_range. It normalizes if it should, and finds nothing inside a character of a str. It
 * needs no GIL. */
hf_status scan_bytes(const searcher *self, hf_bytes text, text_kind kind, size_t from, size_t to,
                     hf_callback callback, void *context);

/* The same for a caller that has the GIL, and a callback that does not need it. */
hf_status scan_text(const searcher *self, const text_view *text, size_t from, size_t to,
                    hf_callback callback, void *context);

#endif
