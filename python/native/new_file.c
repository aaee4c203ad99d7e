#include "new_file.h"

static const char OPEN[] = "hayfork new file", ENDED[] = "hayfork new file that has ended";

int to_new_file(PyObject *capsule, hf_new_file **out) {
    return (*out = PyCapsule_GetPointer(capsule, OPEN)) != NULL;
}

static void cancel_if_open(PyObject *capsule) {
    if (PyCapsule_IsValid(capsule, OPEN))
        hf_new_file_cancel(PyCapsule_GetPointer(capsule, OPEN));
}

FUNCTION(begin_file) {
    const char *path;
    if (!PyArg_ParseTuple(arguments, "y", &path))
        return NULL;
    hf_new_file *file;
    hf_status status;
    WITHOUT_GIL(status = hf_new_file_begin(path, &file));
    PyObject *capsule =
        status == HF_OK ? PyCapsule_New(file, OPEN, cancel_if_open) : raise_status(status);
    if (!capsule)
        hf_new_file_cancel(file);
    return capsule;
}

FUNCTION(end_file) {
    PyObject *capsule;
    int keeps;
    hf_new_file *file;
    if (!PyArg_ParseTuple(arguments, "Op", &capsule, &keeps) || !to_new_file(capsule, &file))
        return NULL;
    PyCapsule_SetName(capsule, ENDED);
    hf_status status = HF_OK;
    if (keeps)
        WITHOUT_GIL(status = hf_new_file_finish(file));
    else
        hf_new_file_cancel(file);
    return status == HF_OK ? Py_NewRef(Py_None) : raise_status(status);
}

bool add_new_file(PyObject *module) {
    static PyMethodDef functions[] = {LISTED(begin_file), LISTED(end_file), {NULL, NULL, 0, NULL}};
    return PyModule_AddFunctions(module, functions) == 0;
}
