/* Compiling, saving and loading. */
#include "compiling.h"

#include "new_file.h"

#include <stdio.h>

static const char MATCHER[] = "hayfork matcher", QUERY[] = "hayfork query";

static void free_matcher(PyObject *capsule) {
    hf_free(PyCapsule_GetPointer(capsule, MATCHER));
}

int to_matcher(PyObject *capsule, const hf_matcher **out) {
    return (*out = PyCapsule_GetPointer(capsule, MATCHER)) != NULL;
}

static PyObject *wrap_matcher(hf_status status, hf_matcher *matcher) {
    PyObject *capsule =
        status == HF_OK ? PyCapsule_New(matcher, MATCHER, free_matcher) : raise_status(status);
    if (!capsule)
        hf_free(matcher);
    return capsule;
}

/* The bytes stay valid while the item does. */
static bool read_pattern(PyObject *item, hf_bytes *out) {
    Py_ssize_t size = 0;
    char *bytes = NULL;
    if (PyUnicode_Check(item))
        out->data = PyUnicode_AsUTF8AndSize(item, &size);
    else
        out->data = PyBytes_AsStringAndSize(item, &bytes, &size) == 0 ? bytes : NULL;
    out->size = (size_t)size;
    return out->data != NULL;
}

/* Returns an array for the caller to free. */
static hf_bytes *read_patterns(PyObject *tuple, size_t *count) {
    *count = (size_t)PyTuple_Size(tuple);
    hf_bytes *patterns = calloc(*count + 1, sizeof *patterns);
    if (!patterns)
        PyErr_NoMemory();
    for (size_t i = 0; patterns && i < *count; i++)
        if (!read_pattern(PyTuple_GetItem(tuple, (Py_ssize_t)i), &patterns[i])) {
            free(patterns);
            return NULL;
        }
    return patterns;
}

FUNCTION(compile) {
    PyObject *tuple;
    hf_options options = HF_OPTIONS_INIT;
    size_t count;
    hf_bytes *patterns;
    if (!PyArg_ParseTuple(arguments, "O!iI", &PyTuple_Type, &tuple, &options.rule,
                          &options.flags) ||
        !(patterns = read_patterns(tuple, &count)))
        return NULL;
    hf_matcher *matcher;
    hf_status status;
    WITHOUT_GIL(status = hf_compile(patterns, count, &options, &matcher));
    free(patterns);
    return wrap_matcher(status, matcher);
}

/* Motifs if there are rules for them, and else signatures. */
FUNCTION(compile_wildcards) {
    PyObject *tuple;
    uint32_t motif_rules;
    size_t count;
    hf_bytes *patterns;
    if (!PyArg_ParseTuple(arguments, "O!I", &PyTuple_Type, &tuple, &motif_rules) ||
        !(patterns = read_patterns(tuple, &count)))
        return NULL;
    hf_matcher *matcher;
    hf_syntax_error error;
    hf_status status;
    WITHOUT_GIL(status =
                    motif_rules
                        ? hf_compile_motifs(patterns, count, motif_rules, NULL, &error, &matcher)
                        : hf_compile_signatures(patterns, NULL, count, NULL, &error, &matcher));
    free(patterns);
    if (status != HF_ERROR_SYNTAX)
        return wrap_matcher(status, matcher);
    return PyErr_Format(PyExc_ValueError, "pattern %zu, %.80R, at offset %zu: %s", error.pattern,
                        PyTuple_GetItem(tuple, (Py_ssize_t)error.pattern), error.offset,
                        error.reason);
}

FUNCTION(load) {
    Py_buffer data;
    if (!PyArg_ParseTuple(arguments, "y*", &data))
        return NULL;
    hf_matcher *matcher;
    hf_status status;
    WITHOUT_GIL(status = hf_load(data.buf, (size_t)data.len, NULL, &matcher));
    PyBuffer_Release(&data);
    return wrap_matcher(status, matcher);
}

static int append_saved(const void *data, size_t n, void *list) {
    return n > 0 && !append_bytes(list, data, n);
}

FUNCTION(saved_bytes) {
    const hf_matcher *matcher;
    if (!PyArg_ParseTuple(arguments, "O&", to_matcher, &matcher))
        return NULL;
    byte_list saved = {0};
    hf_status status = hf_save(matcher, append_saved, &saved);
    PyObject *bytes = status == HF_OK
                          ? PyBytes_FromStringAndSize((char *)saved.data, (Py_ssize_t)saved.size)
                      : status < 0 ? raise_status(status)
                                   : NULL;
    free(saved.data);
    return bytes;
}

/* A failure to write is for finishing the file to report. */
FUNCTION(save) {
    const hf_matcher *matcher;
    hf_new_file *file;
    if (!PyArg_ParseTuple(arguments, "O&O&", to_matcher, &matcher, to_new_file, &file))
        return NULL;
    hf_status status;
    WITHOUT_GIL(status = hf_save(matcher, hf_new_file_write, file));
    return status < 0 ? raise_status(status) : Py_NewRef(Py_None);
}

FUNCTION(describe) {
    const hf_matcher *matcher;
    hf_options options = HF_OPTIONS_INIT;
    if (!PyArg_ParseTuple(arguments, "O&", to_matcher, &matcher))
        return NULL;
    hf_matcher_options(matcher, &options);
    return Py_BuildValue("niI", (Py_ssize_t)hf_pattern_count(matcher), options.rule, options.flags);
}

FUNCTION(patterns) {
    const hf_matcher *matcher;
    if (!PyArg_ParseTuple(arguments, "O&", to_matcher, &matcher))
        return NULL;
    PyObject *tuple = PyTuple_New((Py_ssize_t)hf_pattern_count(matcher));
    for (size_t i = 0; tuple && i < hf_pattern_count(matcher); i++) {
        hf_bytes pattern = hf_pattern(matcher, i);
        PyObject *bytes = PyBytes_FromStringAndSize(pattern.data, (Py_ssize_t)pattern.size);
        if (!bytes || PyTuple_SetItem(tuple, (Py_ssize_t)i, bytes) < 0)
            Py_CLEAR(tuple);
    }
    return tuple;
}

/* ---- Queries. The capsule of one holds that of its matcher. ---- */

static void free_query(PyObject *capsule) {
    hf_query_free(PyCapsule_GetPointer(capsule, QUERY));
    Py_XDECREF(PyCapsule_GetContext(capsule));
}

int to_query(PyObject *capsule, const hf_query **out) {
    return (*out = PyCapsule_GetPointer(capsule, QUERY)) != NULL;
}

/* Returns an array for the caller to free. */
static const char **read_conditions(PyObject *tuple, size_t *count) {
    *count = (size_t)PyTuple_Size(tuple);
    const char **texts = calloc(*count + 1, sizeof *texts);
    if (!texts)
        PyErr_NoMemory();
    for (size_t i = 0; texts && i < *count; i++)
        if (!PyArg_Parse(PyTuple_GetItem(tuple, (Py_ssize_t)i), "y", &texts[i])) {
            free(texts);
            return NULL;
        }
    return texts;
}

enum { MESSAGE_SIZE = 200 };

static int keep_message(const hf_notice *notice, void *message) {
    snprintf(message, MESSAGE_SIZE, "%s", notice->message);
    return 0;
}

/* The query keeps its callback, but nothing that the package does with it later gives a notice. */
static PyObject *make_query(PyObject *owner, hf_query_options options) {
    const hf_matcher *matcher;
    if (!to_matcher(owner, &matcher))
        return NULL;
    char message[MESSAGE_SIZE] = "";
    options.notice = keep_message;
    options.context = message;
    hf_query *query;
    hf_status status;
    WITHOUT_GIL(status = hf_query_from_matcher(matcher, &options, &query));
    if (status != HF_OK)
        return PyErr_Format(status == HF_ERROR_NO_MEMORY ? PyExc_MemoryError : PyExc_ValueError,
                            "%s", message);
    PyObject *capsule = PyCapsule_New(query, QUERY, free_query);
    if (capsule)
        PyCapsule_SetContext(capsule, Py_NewRef(owner));
    else
        hf_query_free(query);
    return Py_BuildValue("Ns", capsule, message);
}

FUNCTION(new_query) {
    PyObject *owner, *required, *forbidden, *made = NULL;
    hf_query_options options = {sizeof options, .spans_lines = true};
    int normalizes;
    if (!PyArg_ParseTuple(arguments, "OipO!O!", &owner, &options.unit, &normalizes, &PyTuple_Type,
                          &required, &PyTuple_Type, &forbidden))
        return NULL;
    options.normalizes = normalizes;
    if ((options.required = read_conditions(required, &options.required_count)) &&
        (options.forbidden = read_conditions(forbidden, &options.forbidden_count)))
        made = make_query(owner, options);
    free((void *)options.required);
    free((void *)options.forbidden);
    return made;
}

bool add_compiling(PyObject *module) {
    static PyMethodDef functions[] = {
        LISTED(compile),      LISTED(compile_wildcards), LISTED(load),     LISTED(saved_bytes),
        LISTED(save),         LISTED(describe),          LISTED(patterns), LISTED(new_query),
        {NULL, NULL, 0, NULL}};
    return PyModule_AddFunctions(module, functions) == 0;
}
