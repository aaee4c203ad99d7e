#include "packed_results.h"

#include "matches.h"

static PyTypeObject *line_type;

typedef struct {
    uint64_t start, end, pattern;
} packed_match;

/* Its matches, its text and its record's id follow it. */
typedef struct {
    uint64_t number, offset, match_count, text_size;
    uint32_t record_size;
    uint16_t is_context, is_in_sequence;
} packed_line;

/* ---- Packing. Each result takes one reservation, so no piece of output ends inside it. ---- */

static uint8_t *put(uint8_t *at, const void *bytes, size_t n) {
    return n ? (uint8_t *)memcpy(at, bytes, n) + n : at;
}

static int pack(hf_output *output, packed_line head, const hf_match *matches, const char *text,
                const void *record) {
    size_t size = (size_t)(sizeof head + head.match_count * sizeof(packed_match) + head.text_size +
                           head.record_size);
    uint8_t *at = hf_output_reserve(output, size);
    if (!at)
        return 1;
    at = put(at, &head, sizeof head);
    for (size_t i = 0; i < head.match_count; i++)
        at = put(at, &(packed_match){matches[i].start, matches[i].end, matches[i].pattern},
                 sizeof(packed_match));
    put(put(at, text, (size_t)head.text_size), record, head.record_size);
    output->size += size;
    return 0;
}

int pack_line(const hf_line *line, void *context) {
    (void)context;
    packed_line head = {line->number, line->offset, line->match_count, line->size,
                        .is_context = line->is_context};
    return pack(line->output, head, line->matches, line->text, NULL);
}

static uint32_t pattern_with_strand(const hf_occurrence *found) {
    return found->pattern | (found->strand == '-' ? HF_ON_MINUS_STRAND : 0);
}

int pack_occurrence_as_line(const hf_occurrence *found, void *context) {
    (void)context;
    packed_line head = {0,
                        found->offset,
                        1,
                        found->size,
                        (uint32_t)found->record.size,
                        .is_in_sequence = found->strand != 0};
    return pack(found->output, head, &(hf_match){0, found->size, pattern_with_strand(found)},
                found->text, found->record.data);
}

int pack_occurrence(const hf_occurrence *found, void *context) {
    (void)context;
    packed_match match = {found->offset, found->end_offset, pattern_with_strand(found)};
    uint8_t *at = hf_output_reserve(found->output, sizeof match);
    if (at)
        found->output->size += (size_t)(put(at, &match, sizeof match) - at);
    return !at;
}

int pack_text(const hf_line *lines, void *context) {
    (void)context;
    return !hf_output_write(lines->output, lines->text, lines->size + !lines->is_unterminated);
}

/* ---- Unpacking ---- */

static hf_match match_at(const uint8_t *packed, size_t index) {
    packed_match match;
    memcpy(&match, packed + index * sizeof match, sizeof match);
    return (hf_match){match.start, match.end, (uint32_t)match.pattern};
}

FUNCTION(unpack_matches) {
    const uint8_t *packed;
    Py_ssize_t size;
    unsigned long long offset;
    int is_motif;
    if (!PyArg_ParseTuple(arguments, "y#Kp", &packed, &size, &offset, &is_motif))
        return NULL;
    PyObject *list = PyList_New(0);
    for (size_t i = 0; list && i < (size_t)size / sizeof(packed_match); i++) {
        hf_match match = match_at(packed, i);
        append_to(&list,
                  new_match((hf_match){match.start + offset, match.end + offset, match.pattern},
                            is_motif));
    }
    return list;
}

/* A byte that is not UTF-8 has become one character. So offsets are counted in a copy in which it
 * is a question mark. */
static PyObject *matches_in(PyObject *str, hf_bytes text, const uint8_t *packed, packed_line head) {
    bool counts_bytes = (size_t)PyUnicode_GetLength(str) == text.size || head.match_count == 0;
    PyObject *copy = counts_bytes ? NULL : PyUnicode_AsEncodedString(str, "utf-8", "replace");
    PyObject *list = counts_bytes || copy ? PyList_New((Py_ssize_t)head.match_count) : NULL;
    character_map map = {.text = copy ? (const uint8_t *)PyBytes_AsString(copy) : NULL};
    for (size_t i = 0; list && i < head.match_count; i++) {
        hf_match match = match_at(packed, i);
        match.start = least((size_t)match.start, text.size);
        match.end = least((size_t)match.end, text.size); /* it may take in the line end */
        while (map.text && match.start > 0 && is_continuation(map.text[match.start]))
            match.start--; /* a pattern of bytes may start inside a character */
        PyObject *made = new_mapped_match(match, &map, head.is_in_sequence);
        if (!made || PyList_SetItem(list, (Py_ssize_t)i, made) < 0)
            Py_CLEAR(list);
    }
    free_map(&map);
    Py_XDECREF(copy);
    return list;
}

static PyObject *decode(const uint8_t *text, size_t n) {
    return PyUnicode_DecodeUTF8((const char *)text, (Py_ssize_t)n, "surrogateescape");
}

/* `rest` is what follows the head. */
static PyObject *new_line(PyObject *path, packed_line head, const uint8_t *rest, bool strips) {
    const uint8_t *text = rest + head.match_count * sizeof(packed_match);
    size_t size = (size_t)head.text_size;
    size -= strips && head.number > 0 && size > 0 && text[size - 1] == '\r';
    PyObject *str = decode(text, size);
    PyObject *matches = str ? matches_in(str, (hf_bytes){text, size}, rest, head) : NULL;
    PyObject *line = matches ? PyStructSequence_New(line_type) : NULL;
    set_field(&line, 0, Py_NewRef(path));
    set_field(&line, 1, PyLong_FromUnsignedLongLong(head.number));
    set_field(&line, 2, PyLong_FromUnsignedLongLong(head.offset));
    set_field(&line, 3, str);
    set_field(&line, 4, matches);
    set_field(&line, 5, PyBool_FromLong(head.is_context));
    set_field(&line, 6,
              head.is_in_sequence && line ? decode(text + head.text_size, head.record_size)
                                          : Py_NewRef(Py_None));
    return line;
}

/* Returns 0 if the bytes do not hold a whole line. */
static size_t read_head(const uint8_t *packed, size_t n, packed_line *head) {
    if (n < sizeof *head)
        return 0;
    memcpy(head, packed, sizeof *head);
    uint64_t size = sizeof *head + head->match_count * sizeof(packed_match) + head->text_size +
                    head->record_size;
    return head->match_count <= n && head->text_size <= n && size <= n ? (size_t)size : 0;
}

/* It takes only so many at a time. Objects that are freed young cost the collector nothing. */
FUNCTION(unpack_lines) {
    enum { MOST_LINES = 128 };
    const uint8_t *packed;
    Py_ssize_t size, at;
    PyObject *path;
    unsigned long long offset, lines_before;
    int strips;
    if (!PyArg_ParseTuple(arguments, "y#nUKKp", &packed, &size, &at, &path, &offset, &lines_before,
                          &strips))
        return NULL;
    PyObject *list = PyList_New(0);
    for (int count = 0; list && at >= 0 && at < size && count < MOST_LINES; count++) {
        packed_line head;
        size_t line_size = read_head(packed + at, (size_t)(size - at), &head);
        if (line_size == 0) {
            Py_DECREF(list);
            return raise_status(HF_ERROR_DAMAGED);
        }
        head.offset += offset;
        head.number += head.number ? lines_before : 0;
        append_to(&list, new_line(path, head, packed + at + sizeof head, strips));
        at += (Py_ssize_t)line_size;
    }
    return Py_BuildValue("Nn", list, at);
}

bool add_line_type(PyObject *module) {
    static PyStructSequence_Field fields[] = {
        {"path", "that of its file; for a member of an archive, ARCHIVE{MEMBER}"},
        {"number", "from 1; or 0 for a match of a signature or a motif, which is in no line"},
        {"offset", "of its first byte in the file, after any decompression"},
        {"text", "a str, without the line end"},
        {"matches", "a list of Match, whose offsets count the characters of the text"},
        {"is_context", "whether it only lies near a selected line; it is no part of the tuple"},
        {"record", "for a motif the id of its sequence, and else None; it is no part of the tuple"},
        {NULL, NULL}};
    static PyStructSequence_Desc line = {"hayfork.Line", "A line that a search of files has found.",
                                         fields, 5};
    static PyMethodDef functions[] = {
        LISTED(unpack_matches), LISTED(unpack_lines), {NULL, NULL, 0, NULL}};
    return (line_type = add_record_type(module, "Line", &line)) &&
           PyModule_AddFunctions(module, functions) == 0;
}
