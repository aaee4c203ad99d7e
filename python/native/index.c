/* The suffix index. */
#include "bus_errors.h"
#include "matches.h"
#include "new_file.h"

#include <hayfork/index.h>
#include <sys/mman.h>

static const char INDEX[] = "hayfork index", BUILDER[] = "hayfork index builder";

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
    return hf_index_about(file->index)->kind == HF_INDEX_SUFFIX ||
           PyErr_Format(PyExc_ValueError, "a trigram index, not one of suffixes");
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

/* A converter for "O&". It must be the last, as nothing would close the text if another failed. */
static int to_text(PyObject *object, text_view *text) {
    return open_text(text, object, NULL);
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

FUNCTION(index_count) {
    hf_index *index;
    text_view pattern;
    uint64_t count;
    hf_status status;
    if (!PyArg_ParseTuple(arguments, "O&O&", to_index, &index, to_text, &pattern))
        return NULL;
    WITHOUT_GIL(status = hf_index_count(index, pattern.data, pattern.size, &count));
    close_text(&pattern);
    return status == HF_OK ? PyLong_FromUnsignedLongLong(count) : raise_status(status);
}

FUNCTION(locate) {
    hf_index *index;
    text_view pattern;
    match_list list = {0};
    hf_status status;
    if (!PyArg_ParseTuple(arguments, "O&O&", to_index, &index, to_text, &pattern))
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

static void free_builder(PyObject *capsule) {
    hf_index_builder_free(PyCapsule_GetPointer(capsule, BUILDER));
}

static int to_builder(PyObject *capsule, hf_index_builder **out) {
    return (*out = PyCapsule_GetPointer(capsule, BUILDER)) != NULL;
}

FUNCTION(new_builder) {
    hf_index_options options = HF_INDEX_OPTIONS_INIT;
    hf_index_builder *builder;
    hf_new_file *file;
    options.kind = HF_INDEX_SUFFIX;
    if (!PyArg_ParseTuple(arguments, "O&IK", to_new_file, &file, &options.threads, &options.memory))
        return NULL;
    options.threads = options.threads ? options.threads : hf_usable_cores();
    hf_status status = hf_index_builder_new(&options, hf_new_file_descriptor(file), &builder);
    PyObject *capsule =
        status == HF_OK ? PyCapsule_New(builder, BUILDER, free_builder) : raise_status(status);
    if (!capsule)
        hf_index_builder_free(builder);
    return capsule;
}

static hf_status add_whole(hf_index_builder *builder, const char *name, const text_view *text) {
    hf_index_feed *feed;
    hf_status status = hf_index_begin(builder, &feed);
    if (status != HF_OK)
        return status;
    hf_index_add(feed, text->data, text->size); /* ending it tells of a failure too */
    return hf_index_end(feed, &(hf_source){.name = name});
}

FUNCTION(add_source) {
    hf_index_builder *builder;
    const char *name;
    text_view text;
    hf_status status;
    if (!PyArg_ParseTuple(arguments, "O&yO&", to_builder, &builder, &name, to_text, &text))
        return NULL;
    WITHOUT_GIL(status = add_whole(builder, name, &text));
    PyObject *result = status == HF_OK ? Py_NewRef(Py_None) : raise_status(status);
    close_text(&text);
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

bool add_index(PyObject *module) {
    static PyMethodDef functions[] = {
        LISTED(open_index),  LISTED(has_lost_pages), LISTED(source_name),  LISTED(verify),
        LISTED(index_count), LISTED(locate),         LISTED(longest),      LISTED(repeats),
        LISTED(new_builder), LISTED(add_source),     LISTED(finish_index), {NULL, NULL, 0, NULL}};
    return PyModule_AddFunctions(module, functions) == 0;
}
