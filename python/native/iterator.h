/* What Matcher.finditer returns. */
#ifndef PYTHON_ITERATOR_H
#define PYTHON_ITERATOR_H

#include "searcher.h"

PyObject *new_iterator(searcher *self, PyObject *text, size_t start);

#endif
