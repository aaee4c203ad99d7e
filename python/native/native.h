/* hayfork._native: the parts of the package that are written in C. hayfork/_native.pyi describes
 * them. Most are plain functions over capsules. What is called once for each row of a table is a
 * method of a C type instead, which saves a Python frame.
 *
 * A function that returns null or false has set an exception, unless its comment says otherwise. */
#ifndef PYTHON_NATIVE_H
#define PYTHON_NATIVE_H

#define Py_LIMITED_API 0x030B0000
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <errno.h>
#include <hayfork/scan.h>
#include <stdlib.h>

#define FUNCTION(name)                                                                             \
    static PyObject *name(PyObject *module __attribute__((unused)), PyObject *arguments)
#define LISTED(name)                                                                               \
    { #name, name, METH_VARARGS, NULL }

/* Python's tables want every function as one type of pointer, which ISO C frowns on. */
#define AS_METHOD(function) ((PyCFunction)(void (*)(void))(function))
#define SLOT(slot, function)                                                                       \
    { slot, __extension__(void *)(function) }

#define WITHOUT_GIL(statement)                                                                     \
    do {                                                                                           \
        PyThreadState *thread = PyEval_SaveThread();                                               \
        statement;                                                                                 \
        PyEval_RestoreThread(thread);                                                              \
    } while (0)

/* Each adds the names of one file to the module. */
bool add_compiling(PyObject *module), add_file_search(PyObject *module),
    add_index(PyObject *module), add_index_builder(PyObject *module),
    add_line_type(PyObject *module), add_match_type(PyObject *module),
    add_iterator_type(PyObject *module), add_new_file(PyObject *module),
    add_searcher_type(PyObject *module), add_text_methods_type(PyObject *module),
    add_shortcut_type(PyObject *module), add_stream(PyObject *module),
    add_columns(PyObject *module);

/* The last step in freeing an object of one of these types. */
static inline void free_instance(PyObject *self) {
    PyTypeObject *type = Py_TYPE(self);
    freefunc release = __extension__(freefunc) PyType_GetSlot(type, Py_tp_free);
    release(self);
    Py_DECREF(type);
}

/* Raises the exception for an error, and returns null. */
PyObject *raise_status(hf_status status);

typedef struct {
    const char *name;
    long value;
} named_number;

#define NAMED(name)                                                                                \
    { #name, name }

/* The last has no name. */
bool add_numbers(PyObject *module, const named_number *numbers);

/* A named tuple, some of whose fields may be only attributes. */
PyTypeObject *add_record_type(PyObject *module, const char *name, PyStructSequence_Desc *fields);

/* Sets a field of a new record to a value that it takes over. If either is null, so is the record.
 */
static inline void set_field(PyObject **record, Py_ssize_t index, PyObject *value) {
    if (*record && value) {
        PyStructSequence_SetItem(*record, index, value);
    } else {
        Py_XDECREF(value);
        Py_CLEAR(*record);
    }
}

/* The same for the next item of a list. */
static inline void append_to(PyObject **list, PyObject *item) {
    if (*list && (!item || PyList_Append(*list, item) < 0))
        Py_CLEAR(*list);
    Py_XDECREF(item);
}

static inline size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t most(size_t a, size_t b) {
    return a > b ? a : b;
}

/* Bytes that grow at their end. It starts zeroed. */
typedef struct {
    uint8_t *data;
    size_t size, capacity;
} byte_list;

/* Makes room for n more, and leaves the data not null. */
bool reserve_bytes(byte_list *list, size_t n);

static inline bool append_bytes(byte_list *list, const void *bytes, size_t n) {
    if (list->capacity - list->size <= n && !reserve_bytes(list, n))
        return false;
    memcpy(list->data + list->size, bytes, n);
    list->size += n;
    return true;
}

#endif
