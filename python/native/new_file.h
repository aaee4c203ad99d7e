/* The capsule that owns a file which is being written. */
#ifndef PYTHON_NEW_FILE_H
#define PYTHON_NEW_FILE_H

#include "native.h"

#include <hayfork/new_file.h>

/* A converter for "O&". */
int to_new_file(PyObject *capsule, hf_new_file **out);

#endif
