/* The suffix index. */
#include "native.h"

#include <hayfork/index.h>

static const char INDEX[] = "hayfork index", BUILDER[] = "hayfork index builder";

typedef struct {
    hf_index *index;
    Py_buffer data;
} open_file;

static void close_file(open_file *file) {
    hf_index_close(file->index);
    PyBuffer_Release(&file->data);
    free(file);
}

static void free_index(PyObject *capsule) {
    close_file(PyCapsule_GetPointer(capsule, INDEX));
}

static int to_index(PyObject *capsule, hf_index **out) {
    const open_file *file = PyCapsule_GetPointer(capsule, INDEX);
    return file && (*out = file->index);
}

FUNCTION(open_index) {
    open_file *file = calloc(1, sizeof *file);
    if (!file || !PyArg_ParseTuple(arguments, "y*", &file->data)) {
        PyObject *result = file ? NULL : PyErr_NoMemory();
        free(file);
        return result;
    }
    hf_status status = hf_index_open(file->data.buf, (size_t)file->data.len, &file->index);
    PyObject *capsule = NULL;
    if (status != HF_OK)
        raise_status(status);
    else if (hf_index_about(file->index)->kind != HF_INDEX_SUFFIX)
        PyErr_SetString(PyExc_ValueError, "a trigram index, not one of suffixes");
    else
        capsule = PyCapsule_New(file, INDEX, free_index);
    if (!capsule)
        close_file(file);
    return capsule;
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
    if (status >= 0)
        return to_matches(list, &(character_map){0});
    free(list.items);
    return raise_status(status);
}

FUNCTION(index_count) {
    hf_index *index;
    Py_buffer pattern;
    uint64_t count;
    hf_status status;
    if (!PyArg_ParseTuple(arguments, "O&s*", to_index, &index, &pattern))
        return NULL;
    WITHOUT_GIL(status = hf_index_count(index, pattern.buf, (size_t)pattern.len, &count));
    PyBuffer_Release(&pattern);
    return status == HF_OK ? PyLong_FromUnsignedLongLong(count) : raise_status(status);
}

FUNCTION(locate) {
    hf_index *index;
    Py_buffer pattern;
    match_list list = {0};
    hf_status status;
    if (!PyArg_ParseTuple(arguments, "O&s*", to_index, &index, &pattern))
        return NULL;
    WITHOUT_GIL(status =
                    hf_index_locate(index, pattern.buf, (size_t)pattern.len, keep_place, &list));
    PyBuffer_Release(&pattern);
    return to_answers(status, list);
}

FUNCTION(longest) {
    hf_index *index;
    Py_buffer query;
    size_t length = 0;
    hf_place place = {0, 0};
    hf_status status;
    if (!PyArg_ParseTuple(arguments, "O&s*", to_index, &index, &query))
        return NULL;
    WITHOUT_GIL(status = hf_index_longest(index, query.buf, (size_t)query.len, &length, &place));
    PyBuffer_Release(&query);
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

static void free_builder(PyObject *capsule) {
    hf_index_builder_free(PyCapsule_GetPointer(capsule, BUILDER));
}

static int to_builder(PyObject *capsule, hf_index_builder **out) {
    return (*out = PyCapsule_GetPointer(capsule, BUILDER)) != NULL;
}

FUNCTION(new_builder) {
    hf_index_options options = HF_INDEX_OPTIONS_INIT;
    hf_index_builder *builder;
    int fd;
    options.kind = HF_INDEX_SUFFIX;
    if (!PyArg_ParseTuple(arguments, "iIK", &fd, &options.threads, &options.memory))
        return NULL;
    hf_status status = hf_index_builder_new(&options, fd, &builder);
    PyObject *capsule =
        status == HF_OK ? PyCapsule_New(builder, BUILDER, free_builder) : raise_status(status);
    if (!capsule)
        hf_index_builder_free(builder);
    return capsule;
}

static hf_status add_whole(hf_index_builder *builder, const char *name, const Py_buffer *text) {
    hf_index_feed *feed;
    hf_status status = hf_index_begin(builder, &feed);
    if (status != HF_OK)
        return status;
    hf_index_add(feed, text->buf, (size_t)text->len); /* ending it tells of a failure too */
    return hf_index_end(feed, &(hf_source){.name = name});
}

FUNCTION(add_source) {
    hf_index_builder *builder;
    const char *name;
    Py_buffer text;
    hf_status status;
    if (!PyArg_ParseTuple(arguments, "O&ys*", to_builder, &builder, &name, &text))
        return NULL;
    WITHOUT_GIL(status = add_whole(builder, name, &text));
    PyObject *result = status == HF_OK ? Py_NewRef(Py_None) : raise_status(status);
    PyBuffer_Release(&text);
    return result;
}

FUNCTION(finish_index) {
    hf_index_builder *builder;
    hf_status status;
    if (!PyArg_ParseTuple(arguments, "O&", to_builder, &builder))
        return NULL;
    WITHOUT_GIL(status = hf_index_finish(builder));
    return status == HF_OK ? Py_NewRef(Py_None) : raise_status(status);
}

PyMethodDef index_functions[] = {LISTED(open_index),   LISTED(source_name),  LISTED(verify),
                                 LISTED(index_count),  LISTED(locate),       LISTED(longest),
                                 LISTED(repeats),      LISTED(new_builder),  LISTED(add_source),
                                 LISTED(finish_index), {NULL, NULL, 0, NULL}};
