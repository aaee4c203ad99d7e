/* hayfork._native: plain functions over capsules. The classes are written in Python, and
 * hayfork/_native.pyi describes what is here. Searches run without the GIL. */
#ifndef PYTHON_NATIVE_H
#define PYTHON_NATIVE_H

#define Py_LIMITED_API 0x030B0000
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <hayfork.h>
#include <stdbool.h>
#include <stdlib.h>

#define FUNCTION(name)                                                                             \
    static PyObject *name(PyObject *module __attribute__((unused)), PyObject *arguments)
#define LISTED(name)                                                                               \
    { #name, name, METH_VARARGS, NULL }

#define WITHOUT_GIL(statement)                                                                     \
    do {                                                                                           \
        PyThreadState *thread = PyEval_SaveThread();                                               \
        statement;                                                                                 \
        PyEval_RestoreThread(thread);                                                              \
    } while (0)

extern PyMethodDef matcher_functions[], index_functions[];
extern PyTypeObject *match_type;

/* Raises the exception for an error, and returns null. */
PyObject *raise_status(hf_status status);

typedef struct {
    hf_match *items;
    size_t count, capacity;
    bool lacks_memory;
} match_list;

/* An hf_callback that needs no GIL. */
int keep_match(const hf_match *match, void *list);

/* UTF-8 whose characters offsets are to count, and how many bytes and characters came before it. */
typedef struct {
    const uint8_t *text; /* null to count bytes */
    size_t size;
    uint64_t bytes_before, characters_before;
} character_map;

static inline bool is_inside_character(const character_map *map, uint64_t offset) {
    uint64_t at = offset - map->bytes_before;
    return map->text && at < map->size && (map->text[at] & 0xC0) == 0x80;
}

/* Frees the list, and returns it as a list of Match. */
PyObject *to_matches(match_list list, const character_map *map);

#endif
