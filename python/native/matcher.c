/* Compiling, searching, streams, saving and loading. */
#include "native.h"

static const char MATCHER[] = "hayfork matcher", STREAM[] = "hayfork stream";

static void free_matcher(PyObject *capsule) {
    hf_free(PyCapsule_GetPointer(capsule, MATCHER));
}

static int to_matcher(PyObject *capsule, hf_matcher **out) {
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

FUNCTION(compile) {
    PyObject *tuple;
    hf_options options = HF_OPTIONS_INIT;
    if (!PyArg_ParseTuple(arguments, "O!iI", &PyTuple_Type, &tuple, &options.rule, &options.flags))
        return NULL;
    size_t count = (size_t)PyTuple_Size(tuple), done = 0;
    hf_bytes *patterns = calloc(count + 1, sizeof *patterns);
    if (!patterns)
        return PyErr_NoMemory();
    while (done < count && read_pattern(PyTuple_GetItem(tuple, (Py_ssize_t)done), &patterns[done]))
        done++;
    hf_matcher *matcher = NULL;
    hf_status status = HF_OK;
    if (done == count)
        WITHOUT_GIL(status = hf_compile(patterns, count, &options, &matcher));
    free(patterns);
    return done == count ? wrap_matcher(status, matcher) : NULL;
}

FUNCTION(load) {
    Py_buffer data;
    if (!PyArg_ParseTuple(arguments, "y*", &data))
        return NULL;
    hf_matcher *matcher;
    hf_options options = HF_OPTIONS_INIT;
    hf_status status;
    hf_saved_options(data.buf, (size_t)data.len, &options);
    WITHOUT_GIL(status = hf_load(data.buf, (size_t)data.len, NULL, &matcher));
    PyBuffer_Release(&data);
    return Py_BuildValue("NiI", wrap_matcher(status, matcher), options.rule, options.flags);
}

static int call_writer(const void *data, size_t n, void *write) {
    PyObject *result = PyObject_CallFunction(write, "y#", data, (Py_ssize_t)n);
    Py_XDECREF(result);
    return !result;
}

FUNCTION(save) {
    hf_matcher *matcher;
    PyObject *write;
    if (!PyArg_ParseTuple(arguments, "O&O", to_matcher, &matcher, &write))
        return NULL;
    return hf_save(matcher, call_writer, write) == HF_OK ? Py_NewRef(Py_None) : NULL;
}

FUNCTION(measure) {
    hf_matcher *matcher;
    if (!PyArg_ParseTuple(arguments, "O&", to_matcher, &matcher))
        return NULL;
    return Py_BuildValue("nn", (Py_ssize_t)hf_pattern_count(matcher),
                         (Py_ssize_t)hf_reach(matcher));
}

FUNCTION(patterns) {
    hf_matcher *matcher;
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

/* What find_all, count and tally share: the starts [from, to) of a text. */
typedef struct {
    hf_matcher *matcher;
    Py_buffer text;
    Py_ssize_t from, to;
    character_map map;
    enum { LIST, FIRST, COUNT } wanted;
    uint64_t base, count, last_end, *tally;
    match_list list;
} scan;

static int take_match(const hf_match *match, void *context) {
    scan *run = context;
    if (is_inside_character(&run->map, match->start))
        return 0;
    run->count++;
    run->last_end = match->end;
    if (run->tally)
        run->tally[match->pattern]++;
    if (run->wanted == COUNT)
        return 0;
    return keep_match(&(hf_match){run->base + match->start, run->base + match->end, match->pattern},
                      &run->list) ||
           run->wanted == FIRST;
}

/* Returns false, with an exception, on an error. Otherwise the text is to be released. */
static bool run_scan(scan *run, PyObject *where) {
    int counts_characters;
    if (!PyArg_ParseTuple(where, "s*nnp", &run->text, &run->from, &run->to, &counts_characters))
        return false;
    const uint8_t *text = run->text.buf;
    size_t size = (size_t)run->text.len;
    run->map = (character_map){counts_characters ? text : NULL, size, 0, 0};
    hf_status status;
    if (run->wanted == COUNT && !run->tally && !counts_characters && run->from == 0 &&
        run->to > run->text.len)
        WITHOUT_GIL(status = hf_count(run->matcher, text, size, &run->count));
    else
        WITHOUT_GIL(status = hf_scan_range(run->matcher, text, size, (size_t)run->from,
                                           (size_t)run->to, take_match, run));
    if (status >= 0)
        return true;
    PyBuffer_Release(&run->text);
    free(run->list.items);
    return raise_status(status);
}

FUNCTION(find_all) {
    scan run = {0};
    PyObject *where;
    int first_only;
    if (!PyArg_ParseTuple(arguments, "O&OpK", to_matcher, &run.matcher, &where, &first_only,
                          &run.base))
        return NULL;
    run.wanted = first_only ? FIRST : LIST;
    if (!run_scan(&run, where))
        return NULL;
    PyObject *matches = to_matches(run.list, &run.map);
    PyBuffer_Release(&run.text);
    return matches;
}

FUNCTION(count) {
    scan run = {.wanted = COUNT};
    PyObject *where;
    if (!PyArg_ParseTuple(arguments, "O&O", to_matcher, &run.matcher, &where) ||
        !run_scan(&run, where))
        return NULL;
    PyBuffer_Release(&run.text);
    return Py_BuildValue("KK", run.count, run.last_end);
}

FUNCTION(tally) {
    scan run = {.wanted = COUNT};
    PyObject *where;
    Py_buffer totals;
    if (!PyArg_ParseTuple(arguments, "O&Ow*", to_matcher, &run.matcher, &where, &totals))
        return NULL;
    size_t count = hf_pattern_count(run.matcher);
    run.tally = totals.buf;
    bool is_done = (size_t)totals.len == count * sizeof *run.tally
                       ? run_scan(&run, where)
                       : raise_status(HF_ERROR_ARGUMENT) != NULL;
    for (size_t i = 0; is_done && i < count; i++)
        run.tally[i] = run.tally[hf_first_equal(run.matcher, i)];
    if (is_done)
        PyBuffer_Release(&run.text);
    PyBuffer_Release(&totals);
    return is_done ? Py_NewRef(Py_None) : NULL;
}

/* A stream's capsule holds its matcher's. */
static void free_stream(PyObject *capsule) {
    hf_stream_free(PyCapsule_GetPointer(capsule, STREAM));
    Py_XDECREF(PyCapsule_GetContext(capsule));
}

FUNCTION(new_stream) {
    PyObject *owner;
    hf_matcher *matcher;
    hf_stream *stream;
    if (!PyArg_ParseTuple(arguments, "O", &owner) || !to_matcher(owner, &matcher))
        return NULL;
    hf_status status = hf_stream_new(matcher, &stream);
    PyObject *capsule =
        status == HF_OK ? PyCapsule_New(stream, STREAM, free_stream) : raise_status(status);
    if (capsule)
        PyCapsule_SetContext(capsule, Py_NewRef(owner));
    else
        hf_stream_free(stream);
    return capsule;
}

FUNCTION(feed) {
    PyObject *capsule;
    Py_buffer data;
    Py_ssize_t map_size;
    character_map map;
    int ends;
    if (!PyArg_ParseTuple(arguments, "Oy*pz#KK", &capsule, &data, &ends, &map.text, &map_size,
                          &map.bytes_before, &map.characters_before))
        return NULL;
    map.size = (size_t)map_size;
    hf_stream *stream = PyCapsule_GetPointer(capsule, STREAM);
    match_list list = {0};
    hf_status status;
    WITHOUT_GIL(status =
                    ends ? hf_stream_finish(stream, keep_match, &list)
                         : hf_stream_feed(stream, data.buf, (size_t)data.len, keep_match, &list));
    PyBuffer_Release(&data);
    if (status >= 0)
        return to_matches(list, &map);
    free(list.items);
    return raise_status(status);
}

PyMethodDef matcher_functions[] = {LISTED(compile), LISTED(load),         LISTED(save),
                                   LISTED(measure), LISTED(patterns),     LISTED(find_all),
                                   LISTED(count),   LISTED(tally),        LISTED(new_stream),
                                   LISTED(feed),    {NULL, NULL, 0, NULL}};
