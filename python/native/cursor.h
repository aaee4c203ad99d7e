/* Goes through a text in windows that grow, so that the work is in proportion to how far the caller
 * gets. Of a str beyond ASCII, only the window is encoded. */
#ifndef PYTHON_CURSOR_H
#define PYTHON_CURSOR_H

#include "searcher.h"

/* Its offsets are the text's own: characters for a str, and bytes for a buffer. */
typedef struct {
    searcher *searcher;
    PyObject *str;  /* if it is beyond ASCII */
    text_view text; /* otherwise */
    size_t length, next, width;
    match_list found; /* in the last window */
} cursor;

/* The searcher and the object must outlast it. After a failure there is nothing to close. */
bool open_cursor(cursor *place, searcher *self, PyObject *object, size_t start,
                 const char *column_method);

/* Moves on to the next window that has matches. There are none at the end of the text. */
bool advance_cursor(cursor *place, bool wants_only_first);

void close_cursor(cursor *place);

#endif
