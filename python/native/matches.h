/* Matches on their way from the library to Python. */
#ifndef PYTHON_MATCHES_H
#define PYTHON_MATCHES_H

#include "characters.h"

/* It starts zeroed. */
typedef struct {
    hf_match *items;
    size_t count, capacity;
    bool lacks_memory;
} match_list;

/* An hf_callback that needs no GIL, and so sets no exception. */
int keep_match(const hf_match *match, void *list);

/* For a search that has filled the list. */
static inline bool check_search(hf_status status, const match_list *list) {
    status = list->lacks_memory ? HF_ERROR_NO_MEMORY : status;
    return status >= 0 || raise_status(status);
}

/* A Match. Only that of a motif has a strand. */
PyObject *new_match(hf_match match, bool is_motif);

static inline PyObject *new_mapped_match(hf_match match, character_map *map, bool is_motif) {
    return map_match(map, &match) ? new_match(match, is_motif) : NULL;
}

PyObject *new_match_list(const hf_match *matches, size_t count, character_map *map, bool is_motif);

#endif
