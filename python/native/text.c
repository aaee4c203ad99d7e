#include "text.h"

PyCFunction str_isascii;

/* The UTF-8 of the characters that have one or two bytes. */
enum { SHORT_CODES = 0x800 };
static uint8_t short_spellings[SHORT_CODES][2];

bool prepare_for_text(void) {
    for (unsigned code = 0; code < SHORT_CODES; code++) {
        short_spellings[code][0] = (uint8_t)(code < 0x80 ? code : 0xC0 | code >> 6);
        short_spellings[code][1] = (uint8_t)(0x80 | (code & 0x3F));
    }
    PyObject *empty = PyUnicode_FromString("");
    PyObject *method = empty ? PyObject_GetAttrString(empty, "isascii") : NULL;
    if (method && PyCFunction_GetFlags(method) == METH_NOARGS)
        str_isascii = PyCFunction_GetFunction(method);
    else if (!PyErr_Occurred())
        PyErr_SetString(PyExc_ImportError, "this Python's str.isascii cannot be called from C");
    Py_XDECREF(empty);
    Py_XDECREF(method);
    return str_isascii != NULL;
}

static void view_bytes(text_view *text, PyObject *bytes, text_kind kind) {
    char *data;
    Py_ssize_t size;
    PyBytes_AsStringAndSize(bytes, &data, &size);
    text->data = (const uint8_t *)data;
    text->size = (size_t)size;
    text->kind = kind;
}

static uint8_t *put_long_character(uint8_t *out, Py_UCS4 code) {
    if (code >= 0x10000) {
        *out++ = (uint8_t)(0xF0 | code >> 18);
        *out++ = (uint8_t)(0x80 | (code >> 12 & 0x3F));
    } else {
        *out++ = (uint8_t)(0xE0 | code >> 12);
    }
    *out++ = (uint8_t)(0x80 | (code >> 6 & 0x3F));
    *out++ = (uint8_t)(0x80 | (code & 0x3F));
    return out;
}

/* Letters of two bytes and spaces of one take turns in no order that the processor can foresee. A
 * table spares the branch, which takes most of the time of Python's own encoder. */
static bool encode_short_str(text_view *text, PyObject *str, size_t count) {
    Py_UCS4 codes[SHORT_STR];
    if (!PyUnicode_AsUCS4(str, codes, SHORT_STR, false))
        return false;
    uint8_t *out = text->short_copy;
    for (const Py_UCS4 *code = codes; code < codes + count; code++) {
        if (__builtin_expect(*code >= SHORT_CODES, false)) {
            out = put_long_character(out, *code);
        } else {
            size_t size = 1u + (*code >= 0x80);
            memcpy(out, short_spellings[*code], 2);
            out += size;
        }
    }
    text->data = text->short_copy;
    text->size = (size_t)(out - text->short_copy);
    text->kind = TEXT_BEYOND_ASCII;
    return true;
}

/* PyUnicode_AsUTF8AndSize would leave the copy in the str for good. */
bool encode_str(text_view *text, PyObject *str) {
    size_t count = (size_t)PyUnicode_GetLength(str);
    if (count <= SHORT_STR)
        return encode_short_str(text, str, count);
    if (!(text->copy = PyUnicode_AsUTF8String(str)) &&
        PyErr_ExceptionMatches(PyExc_UnicodeEncodeError)) {
        PyErr_Clear();
        text->copy = PyUnicode_AsEncodedString(str, "utf-8", "surrogatepass");
    }
    if (text->copy)
        view_bytes(text, text->copy, TEXT_BEYOND_ASCII);
    return text->copy != NULL;
}

/* The names of a record's fields stand between colons. */
static bool has_objects_or_unicode(const char *format) {
    for (bool is_name = false; format && *format; format++) {
        is_name ^= *format == ':';
        if (!is_name && strchr("Ouw", *format))
            return true;
    }
    return false;
}

/* NumPy has no format for some types, such as its strings of any length. */
static bool has_numpy_objects(PyObject *array) {
    PyObject *type = PyObject_GetAttrString(array, "dtype");
    PyObject *answer = type ? PyObject_GetAttrString(type, "hasobject") : NULL;
    bool has_objects = answer == Py_True;
    PyErr_Clear();
    Py_XDECREF(type);
    Py_XDECREF(answer);
    return has_objects;
}

/* The bytes of such a buffer are pointers or wide characters, so searching them would mislead. */
static bool is_column(PyObject *object) {
    Py_buffer buffer;
    if (!PyObject_CheckBuffer(object))
        return PyObject_HasAttrString(object, "__iter__");
    if (PyObject_GetBuffer(object, &buffer, PyBUF_FULL_RO) < 0) {
        PyErr_Clear();
        return has_numpy_objects(object);
    }
    bool is_refused = has_objects_or_unicode(buffer.format);
    PyBuffer_Release(&buffer);
    return is_refused;
}

static bool refuse(PyObject *object, const char *column_method) {
    PyObject *name = PyType_GetName(Py_TYPE(object));
    if (name && column_method)
        PyErr_Format(PyExc_TypeError, "this %U is not one text; to search each of its rows, use %s",
                     name, column_method);
    else if (name)
        PyErr_Format(PyExc_TypeError, "expected a str or a buffer of bytes, not %U", name);
    Py_XDECREF(name);
    return false;
}

bool open_buffer(text_view *text, PyObject *object, const char *column_method) {
    if (PyBytes_Check(object)) {
        view_bytes(text, object, TEXT_BYTES);
        return true;
    }
    if (is_column(object))
        return refuse(object,
                      PyObject_HasAttrString(object, "read") ? "hayfork.search" : column_method);
    if (!PyObject_CheckBuffer(object))
        return refuse(object, NULL);
    if (PyObject_GetBuffer(object, &text->buffer, PyBUF_SIMPLE) < 0)
        return false;
    text->data = text->buffer.buf ? text->buffer.buf : "";
    text->size = (size_t)text->buffer.len;
    text->kind = TEXT_BYTES;
    return true;
}

PyObject *new_text(text_kind kind, const void *data, size_t n) {
    return kind == TEXT_BYTES ? PyBytes_FromStringAndSize(data, (Py_ssize_t)n)
                              : PyUnicode_DecodeUTF8(data, (Py_ssize_t)n, "surrogatepass");
}
