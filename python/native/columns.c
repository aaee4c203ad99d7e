/* The methods that end in _each: gathers rows into batches, and makes a list of their results. */
#include "batch_pool.h"
#include "replacing.h"

#include <math.h>

typedef struct {
    searcher *searcher;
    row_goal goal;
    PyObject *rows;       /* an iterator */
    PyObject *is_missing; /* a function, for rows that are not strings, None or NaN */
    size_t row_count;     /* so far */
    bool has_ended;
    replacer with;
    PyObject *results;
} column;

/* ---- Gathering ---- */

static bool check_is_missing(const column *self, PyObject *row, size_t index) {
    if (row == Py_None || (PyFloat_CheckExact(row) && isnan(PyFloat_AsDouble(row))))
        return true;
    PyObject *answer = PyObject_CallFunctionObjArgs(self->is_missing, row, NULL);
    bool is_missing = answer == Py_True;
    if (answer && !is_missing)
        PyErr_Format(PyExc_TypeError, "row %zu is %.80R, not a string", self->row_count + index,
                     row);
    Py_XDECREF(answer);
    return is_missing;
}

/* Python finds one pattern in a short str in less time than it would take to encode that. */
static inline bool is_left_to_python(const column *self, PyObject *row) {
    return self->goal == EACH_CONTAINS && self->searcher->only_pattern &&
           is_str_beyond_ascii(row) && PyUnicode_GetLength(row) <= SHORT_STR;
}

static inline bool add_row(const column *self, row_batch *batch, PyObject *row) {
    size_t index = batch->count;
    text_view text;
    if (is_left_to_python(self, row)) {
        int is_found = PyUnicode_Contains(row, self->searcher->only_pattern);
        if (is_found < 0)
            return false;
        batch->kinds[index] = is_found ? ROW_FOUND : ROW_MISSING;
    } else if (is_one_text(row)) {
        if (!open_text_for(self->searcher, &text, row, NULL))
            return false;
        bool is_copied = append_bytes(&batch->text, text.data, text.size);
        batch->kinds[index] = (uint8_t)text.kind;
        batch->is_direct &= is_searched_directly(self->searcher, text.kind);
        close_text(&text);
        if (!is_copied)
            return false;
    } else if (check_is_missing(self, row, index)) {
        batch->kinds[index] = ROW_MISSING;
    } else {
        return false;
    }
    if (self->goal == EACH_REPLACE)
        batch->rows[index] = Py_NewRef(row);
    batch->offsets[++batch->count] = batch->text.size;
    return true;
}

static bool fill_batch(column *self, row_batch *batch) {
    batch->searcher = self->searcher;
    batch->goal = self->goal;
    batch->text.size = batch->offsets[0] = 0;
    batch->is_direct = true;
    if (!reserve_bytes(&batch->text, 0))
        return false;
    while (batch->count < BATCH_ROWS && batch->text.size < BATCH_BYTES) {
        PyObject *row = PyIter_Next(self->rows);
        if ((self->has_ended = !row))
            return !PyErr_Occurred();
        bool is_added = add_row(self, batch, row);
        Py_DECREF(row);
        if (!is_added)
            return false;
    }
    self->row_count += batch->count;
    return true;
}

/* ---- Results ---- */

static PyObject *result_of_matches(column *self, const row_batch *batch, size_t row,
                                   const hf_match *matches) {
    size_t count = (size_t)batch->counts[row];
    hf_bytes text = text_of_row(batch, row);
    if (self->goal == EACH_REPLACE)
        return batch->kinds[row] == ROW_MISSING
                   ? Py_NewRef(batch->rows[row])
                   : replace_matches(&self->with, batch->rows[row], text, batch->kinds[row],
                                     matches, count);
    if (self->goal == EACH_FIND && count == 0)
        return Py_NewRef(Py_None);
    character_map map = map_of(text.data, batch->kinds[row]);
    bool is_motif = self->searcher->is_motif;
    PyObject *result = self->goal == EACH_FIND ? new_mapped_match(*matches, &map, is_motif)
                                               : new_match_list(matches, count, &map, is_motif);
    free_map(&map);
    return result;
}

/* A missing row was searched as an empty one, in which an empty pattern matches. */
static bool add_results(column *self, const row_batch *batch) {
    if (!check_search(batch->status, &batch->matches))
        return false;
    size_t used = 0;
    for (size_t row = 0; self->results && row < batch->count; row++) {
        bool is_present = batch->kinds[row] != ROW_MISSING;
        PyObject *result;
        if (self->goal == EACH_CONTAINS) {
            static PyObject *const answers[] = {Py_False, Py_True};
            bool was_found = batch->kinds[row] == ROW_FOUND;
            result = Py_NewRef(answers[was_found | (is_present & batch->matched[row])]);
        } else if (self->goal == EACH_COUNT) {
            result = PyLong_FromUnsignedLongLong(is_present ? batch->counts[row] : 0);
        } else {
            const hf_match *matches = batch->counts[row] ? batch->matches.items + used : NULL;
            result = result_of_matches(self, batch, row, matches);
            used += (size_t)batch->counts[row];
        }
        append_to(&self->results, result);
    }
    return self->results != NULL;
}

static void empty_batch(row_batch *batch) {
    for (size_t row = 0; batch->goal == EACH_REPLACE && row < batch->count; row++)
        Py_DECREF(batch->rows[row]);
    batch->count = 0;
}

/* ---- The whole column ---- */

static bool fill_next(column *self, batch_pool *pool) {
    row_batch *batch = batch_to_fill(pool);
    if (!batch)
        return PyErr_NoMemory();
    if (!fill_batch(self, batch))
        return false;
    offer_batch(pool, !self->has_ended);
    return true;
}

static bool empty_oldest(column *self, batch_pool *pool) {
    row_batch *batch = take_searched_batch(pool);
    if (!batch && pool->filled == 1 && self->has_ended && pool->ring[0]->text.size < LONG_TEXT)
        batch = await_batch(pool);
    else if (!batch)
        WITHOUT_GIL(batch = await_batch(pool));
    bool is_sound = add_results(self, batch);
    empty_batch(batch);
    return is_sound && PyErr_CheckSignals() == 0;
}

static bool search_column(column *self, unsigned threads) {
    batch_pool pool;
    begin_pool(&pool, threads);
    bool is_sound = true;
    while (is_sound && (!self->has_ended || pool.emptied < pool.filled))
        is_sound = !self->has_ended && can_fill_batch(&pool) ? fill_next(self, &pool)
                                                             : empty_oldest(self, &pool);
    if (pool.helper_count > 0)
        WITHOUT_GIL(end_pool(&pool));
    for (row_batch **batch = pool.ring; *batch; batch++) {
        empty_batch(*batch);
        free((*batch)->text.data);
        free((*batch)->matches.items);
        free(*batch);
    }
    return is_sound;
}

FUNCTION(search_rows) {
    column self = {0};
    PyObject *rows, *replacement;
    int threads;
    if (!PyArg_ParseTuple(arguments, "O&OiOiO", to_searcher, &self.searcher, &rows, &self.goal,
                          &replacement, &threads, &self.is_missing) ||
        (self.goal == EACH_REPLACE && !open_replacer(&self.with, self.searcher, replacement)))
        return NULL;
    /* Surveying later would write to the searcher while other threads read it. */
    if (survey_patterns(self.searcher) && (self.rows = PyObject_GetIter(rows)) &&
        (self.results = PyList_New(0)) && !search_column(&self, (unsigned)threads))
        Py_CLEAR(self.results);
    Py_XDECREF(self.rows);
    if (self.goal == EACH_REPLACE)
        close_replacer(&self.with);
    return self.results;
}

bool add_columns(PyObject *module) {
    static PyMethodDef functions[] = {LISTED(search_rows), {NULL, NULL, 0, NULL}};
    static const named_number goals[] = {NAMED(EACH_CONTAINS), NAMED(EACH_COUNT),
                                         NAMED(EACH_FIND),     NAMED(EACH_FIND_ALL),
                                         NAMED(EACH_REPLACE),  {NULL, 0}};
    return PyModule_AddFunctions(module, functions) == 0 && add_numbers(module, goals);
}
