/* The bytes of a str or of a buffer. */
#ifndef PYTHON_TEXT_H
#define PYTHON_TEXT_H

#include "native.h"

typedef enum { TEXT_ASCII, TEXT_BEYOND_ASCII, TEXT_BYTES } text_kind;

/* A str of up to so many characters is encoded without an allocation. */
enum { SHORT_STR = 256 };

/* A str is in UTF-8, in which a lone surrogate has three bytes like its neighbours. Only a str
 * beyond ASCII is copied. A view must not move while it is open. */
typedef struct {
    const uint8_t *data;
    size_t size;
    text_kind kind;
    PyObject *copy;
    Py_buffer buffer; /* its `obj` is null if it is not in use */
    uint8_t short_copy[4 * SHORT_STR];
} text_view;

bool prepare_for_text(void);

/* str.isascii. The stable interface has no other way to ask, but this one is as quick. */
extern PyCFunction str_isascii;

static inline bool is_ascii(PyObject *str) {
    PyObject *answer = str_isascii(str, NULL);
    Py_DECREF(answer);
    return answer == Py_True;
}

static inline bool is_str(PyObject *object) {
    return PyUnicode_CheckExact(object) || PyUnicode_Check(object);
}

/* Numbers of NumPy's are buffers too, so not every buffer counts. */
static inline bool is_one_text(PyObject *object) {
    return is_str(object) || PyBytes_Check(object) || PyByteArray_Check(object) ||
           PyMemoryView_Check(object);
}

static inline bool is_str_beyond_ascii(PyObject *object) {
    return is_str(object) && !is_ascii(object);
}

bool encode_str(text_view *text, PyObject *str);
bool open_buffer(text_view *text, PyObject *object, const char *column_method);

/* The object must outlast the view. A column of texts is refused, with the advice to use this
 * method, unless that is null. After a failure there is nothing to close. */
static inline bool open_text(text_view *text, PyObject *object, const char *column_method) {
    text->copy = text->buffer.obj = NULL;
    if (!is_str(object))
        return open_buffer(text, object, column_method);
    if (!is_ascii(object))
        return encode_str(text, object);
    Py_ssize_t size;
    text->data = (const uint8_t *)PyUnicode_AsUTF8AndSize(object, &size);
    text->size = (size_t)size;
    text->kind = TEXT_ASCII;
    return text->data != NULL;
}

static inline void close_text(text_view *text) {
    Py_CLEAR(text->copy);
    if (text->buffer.obj)
        PyBuffer_Release(&text->buffer);
}

/* A str or bytes, as the kind says. */
PyObject *new_text(text_kind kind, const void *data, size_t n);

/* A converter for "O&". It must be the last, as nothing would close the text if another failed. */
static inline int to_text(PyObject *object, text_view *text) {
    return open_text(text, object, NULL);
}

#endif
