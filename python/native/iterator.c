#include "iterator.h"

#include "cursor.h"

static PyTypeObject *iterator_type;

typedef struct {
    PyObject_HEAD
    PyObject *owner, *text; /* null once it has ended */
    cursor place;
    size_t given;    /* of the window's matches */
    bool is_running; /* it gives up the GIL, so another thread might call it too */
} match_iterator;

PyObject *new_iterator(searcher *self, PyObject *text, size_t start) {
    match_iterator *made = (match_iterator *)PyType_GenericAlloc(iterator_type, 0);
    if (made && !open_cursor(&made->place, self, text, start, "find_all_each"))
        Py_CLEAR(made);
    if (made) {
        made->owner = Py_NewRef((PyObject *)self);
        made->text = Py_NewRef(text);
    }
    return (PyObject *)made;
}

/* This lets a bytearray grow again, and a mapping be closed. */
static int end(match_iterator *self) {
    if (self->text)
        close_cursor(&self->place);
    Py_CLEAR(self->text);
    Py_CLEAR(self->owner);
    return 0;
}

static PyObject *next_match(match_iterator *self) {
    if (self->is_running)
        return PyErr_Format(PyExc_ValueError, "the iterator is already running");
    if (!self->text)
        return NULL;
    const match_list *found = &self->place.found;
    if (self->given == found->count) {
        self->is_running = true;
        bool is_sound = advance_cursor(&self->place, false);
        self->is_running = false;
        self->given = 0;
        if (is_sound && found->count == 0)
            end(self);
    }
    return found->count ? new_match(found->items[self->given++], self->place.searcher->is_motif)
                        : NULL;
}

static int traverse(match_iterator *self, visitproc visit, void *arg) {
    Py_VISIT(Py_TYPE((PyObject *)self));
    Py_VISIT(self->owner);
    Py_VISIT(self->text);
    return 0;
}

static void free_iterator(PyObject *self) {
    PyObject_GC_UnTrack(self);
    end((match_iterator *)self);
    free_instance(self);
}

bool add_iterator_type(PyObject *module) {
    static PyType_Slot slots[] = {
        SLOT(Py_tp_iter, PyObject_SelfIter), SLOT(Py_tp_iternext, next_match),
        SLOT(Py_tp_traverse, traverse),      SLOT(Py_tp_clear, end),
        SLOT(Py_tp_dealloc, free_iterator),  {0, NULL}};
    static PyType_Spec spec = {"hayfork._native.MatchIterator", sizeof(match_iterator), 0,
                               Py_TPFLAGS_HAVE_GC | Py_TPFLAGS_DISALLOW_INSTANTIATION, slots};
    iterator_type = (PyTypeObject *)PyType_FromSpec(&spec);
    return iterator_type && PyModule_AddType(module, iterator_type) == 0;
}
