/* Building a corpus index. */
#include "new_file.h"
#include "text.h"

#include <hayfork/index.h>

static const char BUILDER[] = "hayfork index builder";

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
    int is_fm;
    if (!PyArg_ParseTuple(arguments, "O&pIK", to_new_file, &file, &is_fm, &options.threads,
                          &options.memory))
        return NULL;
    options.kind = is_fm ? HF_INDEX_FM : HF_INDEX_SUFFIX;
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

/* The first bytes of a file are enough. */
FUNCTION(is_index) {
    const char *given;
    Py_ssize_t size;
    uint64_t head[8];
    hf_index *index;
    if (!PyArg_ParseTuple(arguments, "y#", &given, &size))
        return NULL;
    size_t taken = Py_MIN((size_t)size, sizeof head);
    hf_status status = hf_index_open(memcpy(head, given, taken), taken, &index);
    hf_index_close(index);
    return PyBool_FromLong(status != HF_ERROR_FORMAT);
}

bool add_index_builder(PyObject *module) {
    static PyMethodDef functions[] = {LISTED(is_index),
                                      LISTED(new_builder),
                                      LISTED(add_source),
                                      LISTED(finish_index),
                                      {NULL, NULL, 0, NULL}};
    return PyModule_AddFunctions(module, functions) == 0;
}
