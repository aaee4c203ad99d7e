#include "native.h"

PyObject *raise_status(hf_status status) {
    if (status == HF_ERROR_IO)
        return PyErr_SetFromErrno(PyExc_OSError);
    bool lacks_memory = status == HF_ERROR_NO_MEMORY || status == HF_ERROR_MEMORY_LIMIT;
    PyErr_SetString(lacks_memory ? PyExc_MemoryError : PyExc_ValueError, hf_strerror(status));
    return NULL;
}

bool add_numbers(PyObject *module, const named_number *numbers) {
    for (; numbers->name; numbers++)
        if (PyModule_AddIntConstant(module, numbers->name, numbers->value) < 0)
            return false;
    return true;
}

/* pandas takes the names of its columns from `_fields`. */
PyTypeObject *add_record_type(PyObject *module, const char *name, PyStructSequence_Desc *fields) {
    PyObject *type = (PyObject *)PyStructSequence_NewType(fields);
    PyObject *names = type ? PyObject_GetAttrString(type, "__match_args__") : NULL;
    if (!names || PyObject_SetAttrString(type, "_fields", names) < 0 ||
        PyModule_AddObjectRef(module, name, type) < 0)
        Py_CLEAR(type);
    Py_XDECREF(names);
    return (PyTypeObject *)type;
}

bool reserve_bytes(byte_list *list, size_t n) {
    if (list->capacity - list->size > n)
        return true;
    size_t capacity = most(list->size + n + 256, 2 * list->capacity);
    uint8_t *data = n < SIZE_MAX / 4 ? realloc(list->data, capacity) : NULL;
    if (!data)
        return PyErr_NoMemory();
    *list = (byte_list){data, list->size, capacity};
    return true;
}
