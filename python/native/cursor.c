#include "cursor.h"

enum { FIRST_WIDTH = 128, LAST_WIDTH = 64 << 10 };

bool open_cursor(cursor *place, searcher *self, PyObject *object, size_t start,
                 const char *column_method) {
    /* Each window is searched with the text around it, which must not add up. */
    *place = (cursor){self, .next = start, .width = most(FIRST_WIDTH, 2 * self->reach)};
    if (is_str_beyond_ascii(object)) {
        place->str = object;
        place->length = (size_t)PyUnicode_GetLength(object);
        return check_patterns_are_characters(self);
    }
    if (!open_text(&place->text, object, column_method))
        return false;
    place->length = place->text.size;
    return true;
}

void close_cursor(cursor *place) {
    close_text(&place->text);
    free(place->found.items);
    place->found = (match_list){0};
}

static int keep_first(const hf_match *match, void *list) {
    keep_match(match, list);
    return 1;
}

static bool search_in_place(cursor *place, size_t to, hf_callback keep) {
    return check_search(
        scan_text(place->searcher, &place->text, place->next, to, keep, &place->found),
        &place->found);
}

/* A character has at least one byte, so as many characters as the reach are enough. */
static bool search_in_copy(cursor *place, size_t to, hf_callback keep) {
    size_t reach = place->searcher->reach, base = place->next - least(place->next, reach);
    PyObject *piece = PyUnicode_Substring(place->str, (Py_ssize_t)base,
                                          (Py_ssize_t)least(to + reach, place->length));
    text_view text;
    if (!piece || !open_text(&text, piece, NULL)) {
        Py_XDECREF(piece);
        return false;
    }
    hf_status status = scan_text(
        place->searcher, &text, offset_of_character(text.data, text.size, place->next - base),
        offset_of_character(text.data, text.size, to - base), keep, &place->found);
    bool is_sound = check_search(status, &place->found);
    character_map map = map_of(text.data, text.kind);
    for (size_t i = 0; is_sound && i < place->found.count; i++) {
        hf_match *match = &place->found.items[i];
        is_sound = map_match(&map, match);
        match->start += base;
        match->end += base;
    }
    free_map(&map);
    close_text(&text);
    Py_DECREF(piece);
    return is_sound;
}

/* A long stretch without matches gets wider windows still, to take the GIL less often. */
static size_t next_width(const cursor *place) {
    size_t widest = place->found.count ? LAST_WIDTH : 16 * LAST_WIDTH;
    return least(2 * place->width, most(widest, 2 * place->searcher->reach));
}

bool advance_cursor(cursor *place, bool wants_only_first) {
    match_list *found = &place->found;
    hf_callback keep = wants_only_first ? keep_first : keep_match;
    for (found->count = 0; found->count == 0 && place->next <= place->length;) {
        size_t to = least(place->next + place->width, place->length + 1);
        if ((place->width >= LAST_WIDTH && PyErr_CheckSignals() < 0) ||
            !(place->str ? search_in_copy(place, to, keep) : search_in_place(place, to, keep))) {
            found->count = 0;
            return false;
        }
        place->next = start_after(place->searcher, found, to);
        place->width = next_width(place);
    }
    return true;
}
