#include "shortcut.h"

#include <stddef.h>
#include <structmember.h>

/* The stable interface has vectorcall from Python 3.12 on. It is the same in 3.11, whose headers
 * only hide it. */
#define HAS_VECTORCALL (1U << 11)
#define ARGUMENT_COUNT(count_and_flag) ((Py_ssize_t)((count_and_flag) << 1 >> 1))
typedef PyObject *vector_call(PyObject *, PyObject *const *, size_t, PyObject *);
typedef PyObject *fast_method(PyObject *, PyObject *const *, Py_ssize_t, PyObject *);

typedef struct {
    PyObject_HEAD
    vector_call *call;
    fast_method *method;
    PyObject *function, *weak_references;
} shortcut;

static PyTypeObject *shortcut_type;
static PyObject *bound_method_type;

static PyObject *call_function(PyObject *self, PyObject *arguments, PyObject *keywords) {
    return PyObject_Call(((shortcut *)self)->function, arguments, keywords);
}

/* Without a first argument there is no matcher, unless it was given as `self=`. */
static PyObject *call_with_keywords(PyObject *self, PyObject *const *given, PyObject *names) {
    PyObject *none = PyTuple_New(0), *keywords = PyDict_New();
    for (Py_ssize_t i = 0; keywords && names && i < PyTuple_Size(names); i++)
        if (PyDict_SetItem(keywords, PyTuple_GetItem(names, i), given[i]) < 0)
            Py_CLEAR(keywords);
    PyObject *result = none && keywords ? call_function(self, none, keywords) : NULL;
    Py_XDECREF(none);
    Py_XDECREF(keywords);
    return result;
}

static PyObject *call_method(PyObject *self, PyObject *const *given, size_t count_and_flag,
                             PyObject *names) {
    Py_ssize_t count = ARGUMENT_COUNT(count_and_flag);
    return count > 0 ? ((shortcut *)self)->method(given[0], given + 1, count - 1, names)
                     : call_with_keywords(self, given, names);
}

/* The class gives out the function itself, which can be pickled by its name. */
static PyObject *bind(PyObject *self, PyObject *instance, PyObject *owner) {
    (void)owner;
    return instance && instance != Py_None
               ? PyObject_CallFunctionObjArgs(bound_method_type, self, instance, NULL)
               : Py_NewRef(((shortcut *)self)->function);
}

static PyObject *get_attribute(PyObject *self, PyObject *name) {
    return PyObject_GetAttr(((shortcut *)self)->function, name);
}

static void free_shortcut(PyObject *self) {
    PyObject_ClearWeakRefs(self);
    Py_DECREF(((shortcut *)self)->function);
    free_instance(self);
}

PyObject *new_shortcut(PyObject *function, const PyMethodDef *method) {
    shortcut *self = (shortcut *)PyType_GenericAlloc(shortcut_type, 0);
    if (self) {
        self->call = call_method;
        self->method = (fast_method *)(void (*)(void))method->ml_meth;
        self->function = Py_NewRef(function);
    }
    return (PyObject *)self;
}

bool add_shortcut_type(PyObject *module) {
    static PyMemberDef offsets[] = {
        {"__vectorcalloffset__", T_PYSSIZET, offsetof(shortcut, call), READONLY, NULL},
        {"__weaklistoffset__", T_PYSSIZET, offsetof(shortcut, weak_references), READONLY, NULL},
        {0}};
    static PyType_Slot slots[] = {
        {Py_tp_members, offsets},           SLOT(Py_tp_call, call_function),
        SLOT(Py_tp_descr_get, bind),        SLOT(Py_tp_getattro, get_attribute),
        SLOT(Py_tp_dealloc, free_shortcut), {0, NULL}};
    static PyType_Spec spec = {"hayfork._native.Shortcut", sizeof(shortcut), 0,
                               Py_TPFLAGS_DISALLOW_INSTANTIATION | Py_TPFLAGS_IMMUTABLETYPE |
                                   Py_TPFLAGS_METHOD_DESCRIPTOR | HAS_VECTORCALL,
                               slots};
    PyObject *types = PyImport_ImportModule("types");
    bound_method_type = types ? PyObject_GetAttrString(types, "MethodType") : NULL;
    Py_XDECREF(types);
    shortcut_type = bound_method_type ? (PyTypeObject *)PyType_FromSpec(&spec) : NULL;
    return shortcut_type && PyModule_AddType(module, shortcut_type) == 0;
}
