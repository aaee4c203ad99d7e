#include "matches.h"

static PyTypeObject *match_type;

int keep_match(const hf_match *match, void *context) {
    match_list *list = context;
    if (list->count == list->capacity) {
        size_t capacity = 2 * list->capacity + 16;
        hf_match *items = reallocarray(list->items, capacity, sizeof *items);
        if ((list->lacks_memory = !items))
            return 1;
        list->items = items;
        list->capacity = capacity;
    }
    list->items[list->count++] = *match;
    return 0;
}

PyObject *new_match(hf_match match, bool is_motif) {
    PyObject *made = PyStructSequence_New(match_type);
    set_field(&made, 0, PyLong_FromUnsignedLongLong(match.start));
    set_field(&made, 1, PyLong_FromUnsignedLongLong(match.end));
    set_field(&made, 2, PyLong_FromUnsignedLong(hf_motif_index(&match)));
    set_field(&made, 3,
              is_motif ? PyUnicode_FromOrdinal(hf_motif_strand(&match)) : Py_NewRef(Py_None));
    /* Numbers make no cycles, and the collector would visit millions of these again and again. */
    if (made && PyObject_GC_IsTracked(made))
        PyObject_GC_UnTrack(made);
    return made;
}

PyObject *new_match_list(const hf_match *matches, size_t count, character_map *map, bool is_motif) {
    PyObject *list = PyList_New((Py_ssize_t)count);
    for (size_t i = 0; list && i < count; i++) {
        PyObject *match = new_mapped_match(matches[i], map, is_motif);
        if (!match || PyList_SetItem(list, (Py_ssize_t)i, match) < 0)
            Py_CLEAR(list);
    }
    return list;
}

bool add_match_type(PyObject *module) {
    static PyStructSequence_Field fields[] = {
        {"start", "the offset of its first byte or character"},
        {"end", "the offset after its last"},
        {"pattern", "the index of its pattern"},
        {"strand", "'+' or '-' for a motif, and else None; it is no part of the tuple"},
        {NULL, NULL}};
    static PyStructSequence_Desc match = {"hayfork.Match", "One match: text[start:end].", fields,
                                          3};
    return (match_type = add_record_type(module, "Match", &match)) != NULL;
}
