/* Builds a text in which matches have been replaced. */
#ifndef PYTHON_REPLACING_H
#define PYTHON_REPLACING_H

#include "searcher.h"

typedef struct {
    PyObject *given;
    enum { BY_TEXT, BY_PATTERN, BY_FUNCTION } way;
    text_view text; /* for BY_TEXT */
    bool is_motif;
    byte_list output; /* it is used again for each text */
} replacer;

/* After a failure there is nothing to close. */
bool open_replacer(replacer *made, const searcher *self, PyObject *replacement);

/* The text's bytes are those of the object. The result is a str for a str, and else bytes. */
PyObject *replace_matches(replacer *with, PyObject *object, hf_bytes text, text_kind kind,
                          const hf_match *matches, size_t count);

void close_replacer(replacer *with);

#endif
