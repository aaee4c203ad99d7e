/* Asking a corpus index. */
#include "bus_errors.h"
#include "matches.h"

#include <hayfork/index.h>
#include <sys/mman.h>

static const char INDEX[] = "hayfork index";

typedef struct {
    hf_index *index;
    hf_bus_guard *guard;
    void *data; /* null for an empty file */
    size_t size;
} mapped_index;

static void unmap(mapped_index *file) {
    hf_index_close(file->index);
    if (file->data) {
        hf_bus_guard_watch(file->guard, NULL, 0);
        munmap(file->data, file->size);
    }
    give_back_bus_guard(file->guard);
    free(file);
}

static void free_index(PyObject *capsule) {
    unmap(PyCapsule_GetPointer(capsule, INDEX));
}

static int to_index(PyObject *capsule, hf_index **out) {
    const mapped_index *file = PyCapsule_GetPointer(capsule, INDEX);
    handle_bus_errors();
    return file && (*out = file->index);
}

static bool map_and_open(mapped_index *file, int fd) {
    if (!(file->guard = take_bus_guard()))
        return false;
    void *data = file->size ? mmap(NULL, file->size, PROT_READ, MAP_SHARED, fd, 0) : NULL;
    if (data == MAP_FAILED)
        return raise_status(HF_ERROR_IO);
    hf_bus_guard_watch(file->guard, file->data = data, file->size);
    handle_bus_errors();
    hf_status status = hf_index_open(data ? data : (uint64_t[]){0}, file->size, &file->index);
    if (status != HF_OK)
        return raise_status(status);
    return hf_index_about(file->index)->kind != HF_INDEX_TRIGRAM ||
           PyErr_Format(PyExc_ValueError, "a trigram index, not a suffix index or an FM-index");
}

FUNCTION(open_index) {
    int fd;
    Py_ssize_t size;
    if (!PyArg_ParseTuple(arguments, "in", &fd, &size))
        return NULL;
    mapped_index *file = calloc(1, sizeof *file);
    if (!file)
        return PyErr_NoMemory();
    file->size = (size_t)size;
    PyObject *capsule = map_and_open(file, fd) ? PyCapsule_New(file, INDEX, free_index) : NULL;
    if (!capsule)
        unmap(file);
    return capsule;
}

FUNCTION(has_lost_pages) {
    PyObject *capsule;
    const mapped_index *file;
    if (!PyArg_ParseTuple(arguments, "O", &capsule) ||
        !(file = PyCapsule_GetPointer(capsule, INDEX)))
        return NULL;
    return PyBool_FromLong(hf_bus_guard_has_failed(file->guard));
}

FUNCTION(index_size) {
    hf_index *index;
    return PyArg_ParseTuple(arguments, "O&", to_index, &index)
               ? PyLong_FromUnsignedLongLong(hf_index_about(index)->bytes)
               : NULL;
}

FUNCTION(find_source) {
    hf_index *index;
    const char *name;
    size_t number;
    hf_source source;
    if (!PyArg_ParseTuple(arguments, "O&y", to_index, &index, &name))
        return NULL;
    hf_status status = hf_index_find_source(index, name, &number);
    if (status == HF_NOT_FOUND)
        Py_RETURN_NONE;
    if (status != HF_OK || (status = hf_index_source(index, number, &source)) != HF_OK)
        return raise_status(status);
    return Py_BuildValue("nK", (Py_ssize_t)number, source.size);
}

FUNCTION(source_name) {
    hf_index *index;
    Py_ssize_t number;
    hf_source source;
    if (!PyArg_ParseTuple(arguments, "O&n", to_index, &index, &number))
        return NULL;
    hf_status status = hf_index_source(index, (size_t)number, &source);
    return status == HF_OK ? PyUnicode_DecodeFSDefault(source.name) : raise_status(status);
}

FUNCTION(verify) {
    hf_index *index;
    hf_status status;
    if (!PyArg_ParseTuple(arguments, "O&", to_index, &index))
        return NULL;
    WITHOUT_GIL(status = hf_index_verify(index, NULL, NULL));
    return status == HF_OK ? Py_NewRef(Py_None) : raise_status(status);
}

/* Answers are gathered as matches, which can be done without the GIL. A place is its offset, then
 * 0, then its source. A repeat is its length, its count and how many places follow. */
static int keep_place(const hf_place *place, void *list) {
    return keep_match(&(hf_match){place->offset, 0, (uint32_t)place->source}, list);
}

static int keep_repeat(const hf_repeat *repeat, void *list) {
    int failed =
        keep_match(&(hf_match){repeat->length, repeat->count, (uint32_t)repeat->listed}, list);
    for (size_t i = 0; i < repeat->listed && !failed; i++)
        failed = keep_place(&repeat->places[i], list);
    return failed;
}

static PyObject *to_answers(hf_status status, match_list list) {
    PyObject *answers = check_search(status, &list) ? PyList_New(0) : NULL;
    for (size_t i = 0; answers && i < list.count; i++)
        append_to(&answers, Py_BuildValue("KKI", list.items[i].start, list.items[i].end,
                                          list.items[i].pattern));
    free(list.items);
    return answers;
}

/* As to_text. */
static int to_pattern(PyObject *object, text_view *pattern) {
    if (!to_text(object, pattern))
        return false;
    if (pattern->size > 0)
        return true;
    close_text(pattern);
    return PyErr_Format(PyExc_ValueError, "a pattern is empty") != NULL;
}

FUNCTION(index_count) {
    hf_index *index;
    text_view pattern;
    uint64_t count;
    hf_status status;
    if (!PyArg_ParseTuple(arguments, "O&O&", to_index, &index, to_pattern, &pattern))
        return NULL;
    WITHOUT_GIL(status = hf_index_count(index, pattern.data, pattern.size, &count));
    close_text(&pattern);
    return status == HF_OK ? PyLong_FromUnsignedLongLong(count) : raise_status(status);
}

enum { COUNTED_AT_ONCE = 4096 };

typedef struct {
    text_view views[COUNTED_AT_ONCE];
    hf_bytes patterns[COUNTED_AT_ONCE];
    uint64_t counts[COUNTED_AT_ONCE];
} count_batch;

/* Appends the counts of the next patterns of the tuple. After a failure *counts is null. */
static void count_some(const hf_index *index, PyObject *patterns, count_batch *batch,
                       PyObject **counts) {
    Py_ssize_t first = PyList_Size(*counts);
    size_t count = (size_t)Py_MIN(PyTuple_Size(patterns) - first, COUNTED_AT_ONCE), opened = 0;
    for (text_view *view = batch->views;
         opened < count && to_pattern(PyTuple_GetItem(patterns, first++), view); view++)
        batch->patterns[opened++] = (hf_bytes){view->data, view->size};
    hf_status status = HF_OK;
    if (opened == count)
        WITHOUT_GIL(status = hf_index_count_each(index, batch->patterns, count, batch->counts));
    for (size_t i = 0; i < opened; i++)
        close_text(&batch->views[i]);
    if (opened < count || (status != HF_OK && !raise_status(status)))
        Py_CLEAR(*counts);
    for (size_t i = 0; *counts && i < count; i++)
        append_to(counts, PyLong_FromUnsignedLongLong(batch->counts[i]));
}

FUNCTION(index_count_each) {
    hf_index *index;
    PyObject *patterns;
    if (!PyArg_ParseTuple(arguments, "O&O!", to_index, &index, &PyTuple_Type, &patterns))
        return NULL;
    count_batch *batch = malloc(sizeof *batch);
    PyObject *counts = batch ? PyList_New(0) : PyErr_NoMemory();
    while (counts && PyList_Size(counts) < PyTuple_Size(patterns))
        count_some(index, patterns, batch, &counts);
    free(batch);
    return counts;
}

FUNCTION(locate) {
    hf_index *index;
    text_view pattern;
    match_list list = {0};
    hf_status status;
    if (!PyArg_ParseTuple(arguments, "O&O&", to_index, &index, to_pattern, &pattern))
        return NULL;
    WITHOUT_GIL(status = hf_index_locate(index, pattern.data, pattern.size, keep_place, &list));
    close_text(&pattern);
    return to_answers(status, list);
}

FUNCTION(longest) {
    hf_index *index;
    text_view query;
    size_t length = 0;
    hf_place place = {0, 0};
    hf_status status;
    if (!PyArg_ParseTuple(arguments, "O&O&", to_index, &index, to_text, &query))
        return NULL;
    WITHOUT_GIL(status = hf_index_longest(index, query.data, query.size, &length, &place));
    close_text(&query);
    return status < 0 ? raise_status(status)
                      : Py_BuildValue("nKK", (Py_ssize_t)length, place.source, place.offset);
}

FUNCTION(repeats) {
    hf_index *index;
    unsigned long long least, memory;
    match_list list = {0};
    hf_status status;
    if (!PyArg_ParseTuple(arguments, "O&KK", to_index, &index, &least, &memory))
        return NULL;
    WITHOUT_GIL(status = hf_index_repeats(index, least, memory, keep_repeat, &list));
    return to_answers(status, list);
}

/* A passage is its start and its end, and then its place. */
static int keep_passage(const hf_passage *passage, void *list) {
    return keep_match(&(hf_match){passage->start, passage->end, 0}, list) ||
           keep_place(&passage->place, list);
}

FUNCTION(passages) {
    hf_index *index;
    Py_ssize_t least;
    text_view query;
    match_list list = {0};
    hf_status status;
    if (!PyArg_ParseTuple(arguments, "O&nO&", to_index, &index, &least, to_text, &query))
        return NULL;
    WITHOUT_GIL(status = hf_index_passages(index, query.data, query.size, (size_t)least,
                                           keep_passage, &list));
    close_text(&query);
    return to_answers(status, list);
}

FUNCTION(read_source) {
    hf_index *index;
    Py_ssize_t number, size;
    unsigned long long offset;
    hf_status status;
    if (!PyArg_ParseTuple(arguments, "O&nKn", to_index, &index, &number, &offset, &size))
        return NULL;
    PyObject *text = PyBytes_FromStringAndSize(NULL, size);
    if (!text)
        return NULL;
    char *bytes = PyBytes_AsString(text);
    WITHOUT_GIL(
        status = hf_index_read(index, (hf_place){(uint64_t)number, offset}, (size_t)size, bytes));
    if (status == HF_OK)
        return text;
    Py_DECREF(text);
    return raise_status(status);
}

bool add_index(PyObject *module) {
    static PyMethodDef functions[] = {
        LISTED(open_index),  LISTED(has_lost_pages), LISTED(index_size),  LISTED(source_name),
        LISTED(find_source), LISTED(verify),         LISTED(index_count), LISTED(index_count_each),
        LISTED(locate),      LISTED(longest),        LISTED(repeats),     LISTED(passages),
        LISTED(read_source), {NULL, NULL, 0, NULL}};
    return PyModule_AddFunctions(module, functions) == 0;
}
