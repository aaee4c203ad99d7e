/* A shortcut stands in a class in place of a Python function, and looks like that function. When it
 * is called as a method it goes straight to C, and so saves the function's frame. */
#ifndef PYTHON_SHORTCUT_H
#define PYTHON_SHORTCUT_H

#include "native.h"

/* The method takes METH_FASTCALL | METH_KEYWORDS. It must accept any object as its `self`. */
PyObject *new_shortcut(PyObject *function, const PyMethodDef *method);

#endif
