#include "searcher_cache.h"

cached_searcher searcher_cache[CACHED_SEARCHERS];

static PyObject *attribute_name;

searcher *look_up_searcher(PyObject *matcher) {
    PyObject *value = PyObject_GetAttr(matcher, attribute_name);
    searcher *found;
    if (value && to_searcher(value, &found))
        return found;
    Py_XDECREF(value);
    return NULL;
}

static void replace_entry(cached_searcher *entry, cached_searcher value) {
    searcher *old = entry->searcher;
    *entry = value;
    Py_XDECREF((PyObject *)old);
}

static void empty_own_entry(PyObject *owner) {
    cached_searcher *entry = PyCapsule_GetPointer(owner, NULL);
    if (entry->owner == owner)
        replace_entry(entry, (cached_searcher){0});
}

static PyObject *notice_end_of_matcher(PyObject *owner, PyObject *weak_reference) {
    (void)weak_reference;
    empty_own_entry(owner);
    return Py_NewRef(Py_None);
}

/* Returns a weak reference, which the Matcher must keep among its attributes. The entry lasts until
 * either of the two is freed, so it outlives neither the Matcher nor that set of attributes. */
FUNCTION(cache_searcher) {
    static PyMethodDef notice = {"notice_end_of_matcher", notice_end_of_matcher, METH_O, NULL};
    PyObject *matcher;
    searcher *given;
    if (!PyArg_ParseTuple(arguments, "OO&", &matcher, to_searcher, &given))
        return NULL;
    cached_searcher *entry = place_in_cache(matcher);
    PyObject *owner = PyCapsule_New(entry, NULL, empty_own_entry);
    PyObject *callback = owner ? PyCFunction_New(&notice, owner) : NULL;
    PyObject *weak_reference = callback ? PyWeakref_NewRef(matcher, callback) : NULL;
    if (weak_reference)
        replace_entry(entry,
                      (cached_searcher){matcher, owner, (searcher *)Py_NewRef((PyObject *)given)});
    Py_XDECREF(callback);
    Py_XDECREF(owner);
    return weak_reference;
}

bool add_searcher_cache(PyObject *module) {
    static PyMethodDef functions[] = {LISTED(cache_searcher), {NULL, NULL, 0, NULL}};
    attribute_name = PyUnicode_InternFromString("_searcher");
    return attribute_name && PyModule_AddFunctions(module, functions) == 0;
}
