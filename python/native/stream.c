/* The search of a text that arrives in pieces. The Stream in Python lets one thread in at a time.
 */
#include "searcher.h"

static const char STREAM[] = "hayfork stream";

typedef struct {
    searcher *owner;
    hf_stream *stream; /* null if the text is to be normalized; `recent` is then searched */
    bool has_ended;
    size_t next_start; /* in `recent`, of the next match of normalized text */

    /* The end of the text, in which waiting matches lie, and how much came before it. Buffers need
     * this only to be normalized. */
    byte_list recent;
    character_map map;
    uint64_t bytes_before, characters_before;
} text_stream;

static void free_stream(text_stream *self) {
    hf_stream_free(self->stream);
    free(self->recent.data);
    free_map(&self->map);
    Py_DECREF((PyObject *)self->owner);
    free(self);
}

static void free_capsule(PyObject *capsule) {
    free_stream(PyCapsule_GetPointer(capsule, STREAM));
}

static int to_stream(PyObject *capsule, text_stream **out) {
    return (*out = PyCapsule_GetPointer(capsule, STREAM)) != NULL;
}

FUNCTION(new_stream) {
    searcher *owner;
    if (!PyArg_ParseTuple(arguments, "O&", to_searcher, &owner))
        return NULL;
    text_stream *self = calloc(1, sizeof *self);
    if (!self)
        return PyErr_NoMemory();
    self->owner = (searcher *)Py_NewRef((PyObject *)owner);
    hf_status status = owner->normal ? HF_OK : hf_stream_new(owner->matcher, &self->stream);
    PyObject *capsule =
        status == HF_OK ? PyCapsule_New(self, STREAM, free_capsule) : raise_status(status);
    if (!capsule)
        free_stream(self);
    return capsule;
}

/* It waits for a reach of new text, so that searching the text around that does not add up. */
static hf_status search_recent(text_stream *self, bool ends, match_list *found) {
    size_t size = self->recent.size, reach = self->owner->reach;
    if (!ends && size < self->next_start + 2 * reach)
        return HF_OK;
    size_t to = ends ? size + 1 : size - reach;
    text_view text = {self->recent.data, size, .kind = TEXT_BYTES};
    hf_status status = scan_text(self->owner, &text, self->next_start, to, keep_match, found);
    self->next_start = start_after(self->owner, found, to);
    for (size_t i = 0; i < found->count; i++) {
        found->items[i].start += self->bytes_before;
        found->items[i].end += self->bytes_before;
    }
    return status;
}

static hf_status search_piece(text_stream *self, const text_view *piece, bool ends,
                              match_list *found) {
    if (!self->stream)
        return search_recent(self, ends, found);
    if (ends)
        return hf_stream_finish(self->stream, keep_match, found);
    if (piece->size < LONG_TEXT)
        return hf_stream_feed(self->stream, piece->data, piece->size, keep_match, found);
    hf_status status;
    WITHOUT_GIL(status = hf_stream_feed(self->stream, piece->data, piece->size, keep_match, found));
    return status;
}

static PyObject *in_characters(text_stream *self, const match_list *found) {
    PyObject *list = PyList_New(0);
    self->map.text = self->recent.data;
    for (size_t i = 0; list && i < found->count; i++) {
        hf_match match = found->items[i];
        match.start -= self->bytes_before;
        match.end -= self->bytes_before;
        if (match.start < self->recent.size && is_continuation(self->recent.data[match.start]))
            continue; /* the library finds an empty pattern at every byte */
        bool is_mapped = map_match(&self->map, &match);
        match.start += self->characters_before;
        match.end += self->characters_before;
        append_to(&list, is_mapped ? new_match(match, self->owner->is_motif) : NULL);
    }
    return list;
}

/* No more is moved than is dropped, so small pieces cost linear time. */
static void forget_decided(text_stream *self) {
    size_t kept = 3 * self->owner->reach;
    byte_list *recent = &self->recent;
    if (recent->size < 2 * kept + LONG_TEXT)
        return;
    size_t dropped = recent->size - kept;
    self->bytes_before += dropped;
    self->characters_before += count_characters(recent->data, dropped);
    self->next_start -= self->stream ? 0 : dropped;
    memmove(recent->data, recent->data + dropped, recent->size = kept);
    self->map.counts.size = 0;
}

static PyObject *take_piece(text_stream *self, const text_view *piece, bool ends) {
    if (self->has_ended)
        return raise_status(HF_ERROR_FINISHED);
    if ((piece->kind != TEXT_BYTES || !self->stream) &&
        !append_bytes(&self->recent, piece->data, piece->size))
        return NULL;
    match_list found = {0};
    PyObject *list = NULL;
    if (check_search(search_piece(self, piece, ends, &found), &found))
        list = piece->kind == TEXT_BYTES
                   ? new_match_list(found.items, found.count, &(character_map){0},
                                    self->owner->is_motif)
                   : in_characters(self, &found);
    free(found.items);
    if (!(self->has_ended = ends || !list))
        forget_decided(self);
    return list;
}

/* The last piece is empty, and tells only whether the text is a str. */
FUNCTION(feed) {
    text_stream *self;
    PyObject *object;
    int ends;
    text_view piece;
    if (!PyArg_ParseTuple(arguments, "O&Op", to_stream, &self, &object, &ends) ||
        !open_text_for(self->owner, &piece, object, NULL))
        return NULL;
    PyObject *list = take_piece(self, &piece, ends);
    close_text(&piece);
    return list;
}

bool add_stream(PyObject *module) {
    static PyMethodDef functions[] = {LISTED(new_stream), LISTED(feed), {NULL, NULL, 0, NULL}};
    return PyModule_AddFunctions(module, functions) == 0;
}
