/* Matches on their way from the library to Python. */
#include "native.h"

int keep_match(const hf_match *match, void *context) {
    match_list *list = context;
    if (list->count == list->capacity) {
        size_t capacity = 2 * list->capacity + 64;
        hf_match *items = reallocarray(list->items, capacity, sizeof *items);
        if ((list->lacks_memory = !items))
            return 1;
        list->items = items;
        list->capacity = capacity;
    }
    list->items[list->count++] = *match;
    return 0;
}

typedef struct {
    size_t at;
    uint64_t characters; /* that start before it */
} cursor;

/* Offsets come nearly in order, so each is counted from the one before. */
static uint64_t mapped(const character_map *map, cursor *place, uint64_t offset) {
    if (!map->text)
        return offset;
    size_t wanted = (size_t)(offset - map->bytes_before);
    for (; place->at < wanted && place->at < map->size; place->at++)
        place->characters += (map->text[place->at] & 0xC0) != 0x80;
    while (place->at > wanted)
        place->characters -= (map->text[--place->at] & 0xC0) != 0x80;
    return map->characters_before + place->characters;
}

static PyObject *new_match(const uint64_t fields[3]) {
    PyObject *match = PyStructSequence_New(match_type);
    for (Py_ssize_t i = 0; match && i < 3; i++) {
        PyObject *number = PyLong_FromUnsignedLongLong(fields[i]);
        if (number)
            PyStructSequence_SetItem(match, i, number);
        else
            Py_CLEAR(match);
    }
    /* Numbers make no cycles, and the collector would visit millions of these again and again. */
    if (match && PyObject_GC_IsTracked(match))
        PyObject_GC_UnTrack(match);
    return match;
}

PyObject *to_matches(match_list list, const character_map *map) {
    PyObject *result = list.lacks_memory ? PyErr_NoMemory() : PyList_New(0);
    cursor start = {0, 0}, end = {0, 0};
    for (size_t i = 0; result && i < list.count; i++) {
        const hf_match *found = &list.items[i];
        if (is_inside_character(map, found->start)) /* an empty pattern's */
            continue;
        PyObject *match = new_match((uint64_t[]){mapped(map, &start, found->start),
                                                 mapped(map, &end, found->end), found->pattern});
        if (!match || PyList_Append(result, match) < 0)
            Py_CLEAR(result);
        Py_XDECREF(match);
    }
    free(list.items);
    return result;
}
