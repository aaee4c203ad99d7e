/* TextMethods, the base of Matcher. It has the methods that search one text. */
#include "cursor.h"
#include "iterator.h"
#include "replacing.h"
#include "searcher.h"
#include "shortcut.h"

/* The searcher is an ordinary attribute, looked up for each call. A field in this type would save
 * 10 to 20 ns, but would keep a subclass from having another base with fields, such as dict. A
 * cache would not notice changes made through __dict__. */
static PyObject *searcher_attribute;

/* ---- Arguments. PyArg_ParseTupleAndKeywords would take longer than most searches. ---- */

#define METHOD_PARAMETERS PyObject *const *given, Py_ssize_t count, PyObject *keywords

/* A call holds on to its searcher, since another thread or a callback may give the Matcher a new
 * one by calling __init__ again. */
#define METHOD(name)                                                                               \
    static inline PyObject *name##_with(searcher *self, METHOD_PARAMETERS);                        \
    static PyObject *name(PyObject *matcher, METHOD_PARAMETERS) {                                  \
        PyObject *held = PyObject_GetAttr(matcher, searcher_attribute), *result = NULL;            \
        searcher *self;                                                                            \
        if (held && to_searcher(held, &self))                                                      \
            result = name##_with(self, given, count, keywords);                                    \
        Py_XDECREF(held);                                                                          \
        return result;                                                                             \
    }                                                                                              \
    static inline PyObject *name##_with(searcher *self, METHOD_PARAMETERS)

/* Each method takes a text, and perhaps one more argument. */
typedef struct {
    const char *method, *second;
    bool needs_second;
} signature;

static bool sort_arguments(signature form, PyObject *const *given, Py_ssize_t count,
                           PyObject *keywords, PyObject *values[2]) {
    if (count > (form.second ? 2 : 1))
        return PyErr_Format(PyExc_TypeError, "%s() has too many arguments", form.method);
    for (Py_ssize_t i = 0; i < count; i++)
        values[i] = given[i];
    for (Py_ssize_t i = 0; keywords && i < PyTuple_Size(keywords); i++) {
        PyObject *name = PyTuple_GetItem(keywords, i);
        bool is_second = form.second && PyUnicode_CompareWithASCIIString(name, form.second) == 0;
        if (values[is_second] ||
            (!is_second && PyUnicode_CompareWithASCIIString(name, "text") != 0))
            return PyErr_Format(PyExc_TypeError, "%s() has an unknown or repeated argument %R",
                                form.method, name);
        values[is_second] = given[count + i];
    }
    return (values[0] && (values[1] || !form.needs_second)) ||
           PyErr_Format(PyExc_TypeError, "%s() lacks the argument '%s'", form.method,
                        values[0] ? form.second : "text");
}

/* A second that is left out is null. */
static inline bool read_arguments(signature form, PyObject *const *given, Py_ssize_t count,
                                  PyObject *keywords, PyObject *values[2]) {
    bool is_usual = count == 1 && !keywords && !form.needs_second;
    values[0] = is_usual ? given[0] : NULL;
    values[1] = NULL;
    return is_usual || sort_arguments(form, given, count, keywords, values);
}

#define READ_ARGUMENTS(values, ...)                                                                \
    read_arguments((signature){.method = __VA_ARGS__}, given, count, keywords, values)

static bool read_start(PyObject *given, size_t *start) {
    Py_ssize_t number = given ? PyNumber_AsSsize_t(given, NULL) : 0;
    if (number < 0 && !PyErr_Occurred())
        PyErr_SetString(PyExc_ValueError, "start is negative");
    *start = (size_t)number;
    return number >= 0;
}

/* ---- The first match. These return HF_OK, HF_NOT_FOUND, or an error that has been raised. ---- */

static hf_status find_by_cursor(searcher *self, PyObject *object, size_t start, hf_match *match) {
    cursor place;
    if (!open_cursor(&place, self, object, start, NULL))
        return HF_ERROR_ARGUMENT;
    hf_status status = !advance_cursor(&place, true) ? HF_ERROR_ARGUMENT
                       : place.found.count           ? HF_OK
                                                     : HF_NOT_FOUND;
    if (status == HF_OK)
        *match = *place.found.items;
    close_cursor(&place);
    return status;
}

static hf_status find_in_long_text(const searcher *self, const text_view *text, size_t start,
                                   hf_match *match) {
    hf_status status;
    WITHOUT_GIL(status = hf_find(self->matcher, text->data, text->size, start, match));
    return status;
}

/* Python finds one pattern in a short str in less time than it would take to encode that. */
static hf_status find_as_python_does(PyObject *pattern, PyObject *str, size_t start,
                                     hf_match *match) {
    Py_ssize_t at = PyUnicode_Find(str, pattern, (Py_ssize_t)start, PY_SSIZE_T_MAX, 1);
    if (at < 0)
        return at == -1 ? HF_NOT_FOUND : HF_ERROR_NO_MEMORY;
    *match = (hf_match){(uint64_t)at, (uint64_t)(at + PyUnicode_GetLength(pattern)), 0};
    return HF_OK;
}

static inline hf_status find_first(searcher *self, PyObject *object, size_t start,
                                   const char *column_method, hf_match *match) {
    if (is_str_beyond_ascii(object)) {
        bool is_short = PyUnicode_GetLength(object) <= SHORT_STR;
        if (is_short && self->only_pattern)
            return find_as_python_does(self->only_pattern, object, start, match);
        if (!is_short || start > 0)
            return find_by_cursor(self, object, start, match);
    }
    text_view text;
    if (!open_text_for(self, &text, object, column_method))
        return HF_ERROR_ARGUMENT;
    /* With wildcards, hf_find works through a long stretch before it gives the first match. */
    if (!is_searched_directly(self, text.kind) || (self->has_wildcards && text.size > SHORT_STR)) {
        close_text(&text);
        return find_by_cursor(self, object, start, match);
    }
    hf_status status = text.size < start + LONG_TEXT
                           ? hf_find(self->matcher, text.data, text.size, start, match)
                           : find_in_long_text(self, &text, start, match);
    if (status < 0)
        raise_status(status);
    if (status == HF_OK && text.kind == TEXT_BEYOND_ASCII) {
        match->start = count_characters(text.data, (size_t)match->start);
        match->end = count_characters(text.data, (size_t)match->end);
    }
    close_text(&text);
    return status;
}

METHOD(contains) {
    PyObject *values[2];
    hf_match match;
    if (!READ_ARGUMENTS(values, "contains"))
        return NULL;
    hf_status status = find_first(self, values[0], 0, "contains_each", &match);
    return status < 0 ? NULL : Py_NewRef(status == HF_OK ? Py_True : Py_False);
}

METHOD(find) {
    PyObject *values[2];
    size_t start;
    hf_match match;
    if (!READ_ARGUMENTS(values, "find", "start") || !read_start(values[1], &start))
        return NULL;
    hf_status status = find_first(self, values[0], start, "find_each", &match);
    return status < 0        ? NULL
           : status == HF_OK ? new_match(match, self->is_motif)
                             : Py_NewRef(Py_None);
}

/* ---- All the matches ---- */

METHOD(finditer) {
    PyObject *values[2];
    size_t start;
    return READ_ARGUMENTS(values, "finditer", "start") && read_start(values[1], &start)
               ? new_iterator(self, values[0], start)
               : NULL;
}

static bool list_matches(const searcher *self, const text_view *text, match_list *found) {
    return check_search(scan_text(self, text, 0, SIZE_MAX, keep_match, found), found);
}

METHOD(find_all) {
    PyObject *values[2];
    text_view text;
    if (!READ_ARGUMENTS(values, "find_all") ||
        !open_text_for(self, &text, values[0], "find_all_each"))
        return NULL;
    match_list found = {0};
    character_map map = map_of(text.data, text.kind);
    PyObject *list = list_matches(self, &text, &found)
                         ? new_match_list(found.items, found.count, &map, self->is_motif)
                         : NULL;
    free_map(&map);
    free(found.items);
    close_text(&text);
    return list;
}

METHOD(replace) {
    PyObject *values[2], *result = NULL;
    replacer with;
    text_view text;
    if (!READ_ARGUMENTS(values, "replace", "replacement", true) ||
        !open_text_for(self, &text, values[0], "replace_each"))
        return NULL;
    if (open_replacer(&with, self, values[1])) {
        match_list found = {0};
        if (list_matches(self, &text, &found))
            result = replace_matches(&with, values[0], (hf_bytes){text.data, text.size}, text.kind,
                                     found.items, found.count);
        free(found.items);
        close_replacer(&with);
    }
    close_text(&text);
    return result;
}

static int count_match(const hf_match *match, void *total) {
    (void)match;
    ++*(uint64_t *)total;
    return 0;
}

METHOD(count_matches) {
    PyObject *values[2];
    text_view text;
    if (!READ_ARGUMENTS(values, "count") || !open_text_for(self, &text, values[0], "count_each"))
        return NULL;
    uint64_t total = 0;
    hf_status status;
    if (!is_searched_directly(self, text.kind))
        status = scan_text(self, &text, 0, SIZE_MAX, count_match, &total);
    else if (text.size < LONG_TEXT)
        status = hf_count(self->matcher, text.data, text.size, &total);
    else
        WITHOUT_GIL(status = hf_count(self->matcher, text.data, text.size, &total));
    close_text(&text);
    return status < 0 ? raise_status(status) : PyLong_FromUnsignedLongLong(total);
}

static int tally_match(const hf_match *match, void *totals) {
    ((uint64_t *)totals)[hf_motif_index(match)]++;
    return 0;
}

METHOD(tally_matches) {
    PyObject *values[2];
    text_view text;
    if (!READ_ARGUMENTS(values, "tally") ||
        !open_text_for(self, &text, values[0], "find_all_each or count_each"))
        return NULL;
    size_t pattern_count = hf_pattern_count(self->matcher);
    uint64_t *totals = calloc(pattern_count + 1, sizeof *totals);
    hf_status status =
        totals ? scan_text(self, &text, 0, SIZE_MAX, tally_match, totals) : HF_ERROR_NO_MEMORY;
    PyObject *list = status < 0 ? raise_status(status) : PyList_New(0);
    for (size_t i = 0; totals && list && i < pattern_count; i++)
        append_to(&list, PyLong_FromUnsignedLongLong(totals[hf_first_equal(self->matcher, i)]));
    free(totals);
    close_text(&text);
    return list;
}

/* ---- The type ---- */

#define DOCUMENTED(name, function, parameters, text)                                               \
    {                                                                                              \
        name, AS_METHOD(function), METH_FASTCALL | METH_KEYWORDS,                                  \
            name "($self, /, " parameters ")\n--\n\n" text                                         \
    }

/* Those without a text are overridden, and documented, in Matcher. */
static PyMethodDef methods[] = {
    DOCUMENTED("contains", contains, "text", "Whether the text has a match."),
    DOCUMENTED("find", find, "text, start=0", ""),
    DOCUMENTED("finditer", finditer, "text, start=0",
               "Yields the matches from `start` on, and searches only as far as it is asked to."),
    DOCUMENTED("find_all", find_all, "text", ""),
    DOCUMENTED("count", count_matches, "text", ""),
    DOCUMENTED(
        "replace", replace, "text, replacement",
        "The text with each match replaced: a str for a str, and else bytes.\n\n"
        "The replacement is a string, a sequence with one for each pattern, or a function\n"
        "that takes the Match. What is put in is not searched again. Where matches overlap,\n"
        "one that starts inside a replaced one is passed over."),
    DOCUMENTED("_tally_matches", tally_matches, "text", "The number of matches of each pattern."),
    {NULL, NULL, 0, NULL}};

/* The interpreter has a quick way to call a method of C, but takes it only if the method belongs to
 * the object's own class. That saves a sixth of the time for a short row. */
static PyObject *quicker_form(PyObject *subclass, PyMethodDef *method) {
    PyObject *present = PyObject_GetAttrString(subclass, method->ml_name);
    PyObject *quicker = !present ? NULL
                        : Py_IS_TYPE(present, &PyMethodDescr_Type)
                            ? PyDescr_NewMethod((PyTypeObject *)subclass, method)
                            : new_shortcut(present, method);
    Py_XDECREF(present);
    return quicker;
}

/* If the subclass overrides a method, its function must do no more than call that method. */
FUNCTION(speed_up_methods) {
    PyObject *subclass;
    if (!PyArg_ParseTuple(arguments, "O!", &PyType_Type, &subclass))
        return NULL;
    for (PyMethodDef *method = methods; method->ml_name; method++) {
        PyObject *quicker = quicker_form(subclass, method);
        bool is_set = quicker && PyObject_SetAttrString(subclass, method->ml_name, quicker) == 0;
        Py_XDECREF(quicker);
        if (!is_set)
            return NULL;
    }
    return Py_NewRef(Py_None);
}

bool add_text_methods_type(PyObject *module) {
    static PyMethodDef functions[] = {LISTED(speed_up_methods), {NULL, NULL, 0, NULL}};
    static PyType_Slot slots[] = {{Py_tp_methods, methods}, {0, NULL}};
    static PyType_Spec spec = {"hayfork._native.TextMethods", 0, 0, Py_TPFLAGS_BASETYPE, slots};
    searcher_attribute = PyUnicode_InternFromString("_searcher");
    PyObject *type = searcher_attribute ? PyType_FromSpec(&spec) : NULL;
    bool is_added = type && PyModule_AddType(module, (PyTypeObject *)type) == 0;
    Py_XDECREF(type);
    return is_added && PyModule_AddFunctions(module, functions) == 0;
}
