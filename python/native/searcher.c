/* Searcher, which has the compiled patterns of a Matcher. It is never given others, so a search
 * that holds on to it is safe whatever becomes of the Matcher. */
#include "searcher.h"

#include "compiling.h"

static PyTypeObject *searcher_type;

int to_searcher(PyObject *object, searcher **out) {
    *out = (searcher *)object;
    return PyObject_TypeCheck(object, searcher_type) ||
           PyErr_Format(PyExc_TypeError, "expected a Searcher");
}

FUNCTION(new_searcher) {
    enum { WIDEST_EDGE_TEST = 8 };
    PyObject *capsule;
    int is_query;
    const hf_query *normal = NULL;
    const hf_matcher *matcher = NULL;
    if (!PyArg_ParseTuple(arguments, "Op", &capsule, &is_query) ||
        !(is_query ? to_query(capsule, &normal) : to_matcher(capsule, &matcher)))
        return NULL;
    searcher *self = (searcher *)PyType_GenericAlloc(searcher_type, 0);
    if (!self)
        return NULL;
    self->owner = Py_NewRef(capsule);
    self->normal = normal;
    self->matcher = is_query ? hf_query_matcher(normal) : matcher;
    self->reach = is_query ? hf_query_reach(normal) : hf_reach(matcher) + WIDEST_EDGE_TEST;
    hf_options options = HF_OPTIONS_INIT;
    hf_matcher_options(self->matcher, &options);
    self->has_wildcards = !hf_is_literal(self->matcher);
    self->overlaps = options.rule == HF_RULE_ALL || self->has_wildcards;
    self->is_motif = hf_motif_rules(self->matcher) != 0;
    return (PyObject *)self;
}

FUNCTION(stays_in_lines) {
    searcher *self;
    return PyArg_ParseTuple(arguments, "O&", to_searcher, &self) && survey_patterns(self)
               ? PyBool_FromLong(!self->has_empty_pattern && !self->has_newline)
               : NULL;
}

static void free_searcher(PyObject *self) {
    Py_XDECREF(((searcher *)self)->owner);
    Py_XDECREF(((searcher *)self)->only_pattern);
    free_instance(self);
}

bool add_searcher_type(PyObject *module) {
    static PyMethodDef functions[] = {
        LISTED(new_searcher), LISTED(stays_in_lines), {NULL, NULL, 0, NULL}};
    static PyType_Slot slots[] = {SLOT(Py_tp_dealloc, free_searcher), {0, NULL}};
    static PyType_Spec spec = {"hayfork._native.Searcher", sizeof(searcher), 0,
                               Py_TPFLAGS_DISALLOW_INSTANTIATION, slots};
    searcher_type = (PyTypeObject *)PyType_FromSpec(&spec);
    return searcher_type && PyModule_AddType(module, searcher_type) == 0 &&
           PyModule_AddFunctions(module, functions) == 0;
}
