#include "replacing.h"

/* A list or a tuple is not copied, so that a call does not take time for each pattern. Others are
 * read in order, since a Series would take the pattern's index for a label. */
static PyObject *by_pattern(const searcher *self, PyObject *replacement) {
    if (!PySequence_Check(replacement) ||
        (!PyList_Check(replacement) && !PyTuple_Check(replacement) &&
         PyObject_HasAttrString(replacement, "keys") &&
         !PyObject_HasAttrString(replacement, "tolist")))
        return PyErr_Format(PyExc_TypeError,
                            "the replacement must be a string, a function, or a sequence with an "
                            "item for each pattern, such as list(mapping.values())");
    PyObject *items = PySequence_Fast(replacement, "the replacement cannot be iterated");
    Py_ssize_t count = items ? PySequence_Size(items) : -1;
    if (count >= 0 && (size_t)count != hf_pattern_count(self->matcher))
        PyErr_Format(PyExc_ValueError, "there are %zd replacements for %zu patterns", count,
                     hf_pattern_count(self->matcher));
    else if (count >= 0)
        return items;
    Py_XDECREF(items);
    return NULL;
}

bool open_replacer(replacer *made, const searcher *self, PyObject *replacement) {
    *made = (replacer){.way = is_one_text(replacement)        ? BY_TEXT
                              : PyCallable_Check(replacement) ? BY_FUNCTION
                                                              : BY_PATTERN,
                       .is_motif = self->is_motif};
    if (made->way == BY_TEXT && !open_text(&made->text, replacement, NULL))
        return false;
    made->given = made->way == BY_PATTERN ? by_pattern(self, replacement) : Py_NewRef(replacement);
    return made->given != NULL;
}

void close_replacer(replacer *with) {
    close_text(&with->text);
    Py_DECREF(with->given);
    free(with->output.data);
}

static bool put_text(replacer *with, const text_view *text, text_kind kind) {
    if (text->kind == TEXT_BYTES && kind != TEXT_BYTES)
        return PyErr_Format(PyExc_TypeError, "a str needs a str as its replacement, not bytes");
    return append_bytes(&with->output, text->data, text->size);
}

static PyObject *call_function(const replacer *with, hf_match match, character_map *map) {
    PyObject *argument = new_mapped_match(match, map, with->is_motif);
    PyObject *result = argument ? PyObject_CallFunctionObjArgs(with->given, argument, NULL) : NULL;
    Py_XDECREF(argument);
    return result;
}

static bool put_replacement(replacer *with, const hf_match *match, text_kind kind,
                            character_map *map) {
    if (with->way == BY_TEXT)
        return put_text(with, &with->text, kind);
    PyObject *item = with->way == BY_PATTERN
                         ? PySequence_GetItem(with->given, (Py_ssize_t)hf_motif_index(match))
                         : call_function(with, *match, map);
    text_view text;
    bool is_sound = false;
    if (item && !is_one_text(item)) {
        PyErr_Format(PyExc_TypeError, "the replacement for pattern %u is %.80R, not a string",
                     hf_motif_index(match), item);
    } else if (item && open_text(&text, item, NULL)) {
        is_sound = put_text(with, &text, kind);
        close_text(&text);
    }
    Py_XDECREF(item);
    return is_sound;
}

PyObject *replace_matches(replacer *with, PyObject *object, hf_bytes text, text_kind kind,
                          const hf_match *matches, size_t count) {
    if (count == 0 && (PyUnicode_CheckExact(object) || PyBytes_CheckExact(object)))
        return Py_NewRef(object);
    const uint8_t *bytes = text.data;
    character_map map = map_of(bytes, kind);
    byte_list *output = &with->output;
    output->size = 0;
    bool is_sound = reserve_bytes(output, text.size);
    size_t done = 0;
    for (const hf_match *match = matches; is_sound && count > 0; match++, count--) {
        if (match->start < done) /* it starts inside one that has been replaced */
            continue;
        is_sound = append_bytes(output, bytes + done, (size_t)match->start - done) &&
                   put_replacement(with, match, kind, &map);
        done = (size_t)match->end;
    }
    free_map(&map);
    return is_sound && append_bytes(output, bytes + done, text.size - done)
               ? new_text(kind, output->data, output->size)
               : NULL;
}
