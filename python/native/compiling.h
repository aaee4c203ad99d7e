/* The capsules that own the library's matchers and queries. */
#ifndef PYTHON_COMPILING_H
#define PYTHON_COMPILING_H

#include "native.h"

/* These are converters for "O&". */
int to_matcher(PyObject *capsule, const hf_matcher **out);
int to_query(PyObject *capsule, const hf_query **out);

#endif
