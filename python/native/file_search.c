/* A search of files, which runs on threads of its own while Python takes its events. */
#include "bus_errors.h"
#include "packed_results.h"
#include "search_plan.h"

#include <unistd.h>

static const char SEARCH[] = "hayfork file search";

typedef struct {
    search_plan plan;
    event_queue queue;
    hf_stop *stop;
    pthread_t thread;
    pid_t process; /* that has the thread; 0 if it is not running */

    /* These are set by the time that the queue ends. */
    hf_status status;
    hf_share_summary summary;
    hf_layout layout;
} file_search;

/* ---- On the search's threads ---- */

static int put_data(const hf_file *file, const void *bytes, size_t n, void *queue) {
    return !put_event(queue, EVENT_DATA, file->name, (hf_bytes){bytes, n},
                      (int64_t[EVENT_NUMBERS]){(int64_t)file->input});
}

static int put_totals(const hf_file *file, const hf_file_totals *totals, void *queue) {
    return !put_event(queue, EVENT_END_OF_FILE, file->name, (hf_bytes){0},
                      (int64_t[EVENT_NUMBERS]){(int64_t)file->input, (int64_t)totals->selected,
                                               (int64_t)totals->matches});
}

static int put_notice(const hf_notice *notice, void *queue) {
    return !put_event(
        queue, EVENT_NOTICE, notice->path, (hf_bytes){notice->message, strlen(notice->message)},
        (int64_t[]){notice->kind, notice->severity, notice->status, notice->error_number});
}

static hf_sink sink_for(product wanted, event_queue *queue) {
    hf_sink sink = {sizeof sink, queue, .notice = put_notice, .write = put_data};
    if (wanted == WANT_LINES) {
        sink.end_line = pack_line;
        sink.occurrence = pack_occurrence_as_line;
    } else if (wanted == WANT_TEXT) {
        sink.line = sink.lines = pack_text;
    } else if (wanted == WANT_MATCHES) {
        sink.occurrence = pack_occurrence;
    }
    sink.end_file = wanted == WANT_LINES || wanted == WANT_TALLY ? NULL : put_totals;
    return sink;
}

static void *run(void *context) {
    file_search *self = context;
    const search_plan *plan = &self->plan;
    hf_sink sink = sink_for(plan->wanted, &self->queue);
    if (plan->wanted == WANT_LAYOUT)
        self->status =
            hf_find_layout(plan->query, plan->inputs, &plan->options, &sink, &self->layout);
    else if (plan->share.size)
        self->status = hf_scan_share(plan->query, plan->inputs, &plan->share, &plan->options, &sink,
                                     &self->summary);
    else
        self->status =
            hf_scan_paths(plan->query, plan->inputs, plan->input_count, &plan->options, &sink);
    end_queue(&self->queue);
    return NULL;
}

/* ---- On Python's ---- */

/* A child of a fork has the search's memory, with any locks as they were, but not its threads. */
static bool is_orphan(const file_search *self) {
    return self->process && self->process != getpid();
}

/* The threads never wait for the GIL, so this may be called with it or without. */
static void stop_threads(file_search *self) {
    hf_stop_request(self->stop);
    close_queue(&self->queue);
    pthread_join(self->thread, NULL);
}

static void free_search(file_search *self) {
    if (is_orphan(self))
        return;
    if (self->process)
        stop_threads(self);
    free_queue(&self->queue);
    hf_stop_free(self->stop);
    give_back_bus_guard(self->plan.options.read.bus_guard);
    free_plan(&self->plan);
    free(self);
}

static void free_capsule(PyObject *capsule) {
    free_search(PyCapsule_GetPointer(capsule, SEARCH));
}

static int to_search(PyObject *capsule, file_search **out) {
    if (!(*out = PyCapsule_GetPointer(capsule, SEARCH)))
        return false;
    return !is_orphan(*out) ||
           PyErr_Format(PyExc_RuntimeError, "a search that has begun cannot go on after a fork");
}

static bool start_thread(file_search *self) {
    enum { STACK_SIZE = 2 << 20 }; /* the default may be much less than the library needs */
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    errno = pthread_create(&self->thread, &attributes, run, self);
    self->process = errno ? 0 : getpid();
    pthread_attr_destroy(&attributes);
    return self->process || raise_status(HF_ERROR_IO);
}

static bool start(file_search *self, PyObject *arguments) {
    hf_scan_options *options = &self->plan.options;
    if (!read_plan(&self->plan, arguments, &self->queue) ||
        !(options->read.bus_guard = take_bus_guard()))
        return false;
    hf_status status = hf_stop_new(&self->stop);
    if (status != HF_OK)
        return raise_status(status);
    options->stop = self->stop;
    handle_bus_errors();
    return start_thread(self);
}

FUNCTION(start_search) {
    file_search *self = calloc(1, sizeof *self);
    if (!self)
        return PyErr_NoMemory();
    begin_queue(&self->queue);
    PyObject *capsule = start(self, arguments) ? PyCapsule_New(self, SEARCH, free_capsule) : NULL;
    if (!capsule)
        free_search(self);
    return capsule;
}

static PyObject *tuple_of(const event *taken) {
    const int64_t *numbers = taken->numbers;
    PyObject *path =
        taken->path ? PyUnicode_DecodeFSDefault(taken->path) : PyUnicode_FromString("");
    return Py_BuildValue("iNy#LLLL", taken->kind, path, taken->data, (Py_ssize_t)taken->size,
                         (long long)numbers[0], (long long)numbers[1], (long long)numbers[2],
                         (long long)numbers[3]);
}

/* An archive may have two members of one name. */
static bool add_count(const file_search *self, const event *end, PyObject *counts_by_input) {
    PyObject *counts = PyList_GetItem(counts_by_input, (Py_ssize_t)end->numbers[0]);
    PyObject *path = counts ? PyUnicode_DecodeFSDefault(end->path) : NULL;
    PyObject *before = path ? PyDict_GetItem(counts, path) : NULL;
    int64_t count = end->numbers[self->plan.wanted == WANT_LINE_COUNTS ? 1 : 2];
    PyObject *sum =
        path ? PyLong_FromLongLong(count + (before ? PyLong_AsLongLong(before) : 0)) : NULL;
    bool is_added = sum && PyDict_SetItem(counts, path, sum) == 0;
    Py_XDECREF(path);
    Py_XDECREF(sum);
    return is_added;
}

FUNCTION(take_from_search) {
    file_search *self;
    PyObject *counts_by_input;
    if (!PyArg_ParseTuple(arguments, "O&O", to_search, &self, &counts_by_input))
        return NULL;
    event *taken;
    bool has_ended;
    handle_bus_errors();
    WITHOUT_GIL(taken = take_events(&self->queue, &has_ended));
    if (!taken && has_ended)
        return self->queue.lacks_memory ? PyErr_NoMemory() : Py_NewRef(Py_None);
    PyObject *list = PyList_New(0);
    for (const event *each = taken; list && each; each = each->next)
        if (each->kind != EVENT_END_OF_FILE || counts_by_input == Py_None)
            append_to(&list, tuple_of(each));
        else if (!add_count(self, each, counts_by_input))
            Py_CLEAR(list);
    free_events(taken);
    return list;
}

FUNCTION(answer_search) {
    file_search *self;
    Py_buffer data;
    int error;
    if (!PyArg_ParseTuple(arguments, "O&y*i", to_search, &self, &data, &error))
        return NULL;
    bool fits = answer_read(&self->queue, (hf_bytes){data.buf, (size_t)data.len}, error);
    PyBuffer_Release(&data);
    return fits ? Py_NewRef(Py_None)
                : PyErr_Format(PyExc_OSError, "a read gave more bytes than were asked for");
}

FUNCTION(stop_search) {
    PyObject *capsule;
    file_search *self;
    if (!PyArg_ParseTuple(arguments, "O", &capsule) ||
        !(self = PyCapsule_GetPointer(capsule, SEARCH)))
        return NULL;
    if (self->process && !is_orphan(self)) {
        self->process = 0;
        WITHOUT_GIL(stop_threads(self));
    }
    return Py_NewRef(Py_None);
}

FUNCTION(search_outcome) {
    file_search *self;
    if (!PyArg_ParseTuple(arguments, "O&", to_search, &self))
        return NULL;
    const hf_share_summary *summary = &self->summary;
    const uint64_t *tally = self->plan.options.select.tally;
    PyObject *totals = PyDict_New();
    for (size_t i = 0, count = tally ? hf_query_count(self->plan.query) : 0; totals && i < count;
         i++) {
        if (tally[i] == 0)
            continue;
        PyObject *index = PyLong_FromSize_t(i), *total = PyLong_FromUnsignedLongLong(tally[i]);
        if (!index || !total || PyDict_SetItem(totals, index, total) < 0)
            Py_CLEAR(totals);
        Py_XDECREF(index);
        Py_XDECREF(total);
    }
    return Py_BuildValue("N(KI)(KI)KKNN", totals, summary->first.offset, summary->first.framing,
                         summary->next.offset, summary->next.framing, summary->text_size,
                         summary->line_count, PyBool_FromLong(self->layout.can_be_split),
                         PyBool_FromLong(self->layout.is_plain_archive));
}

bool add_file_search(PyObject *module) {
    static PyMethodDef functions[] = {LISTED(start_search),   LISTED(take_from_search),
                                      LISTED(answer_search),  LISTED(stop_search),
                                      LISTED(search_outcome), {NULL, NULL, 0, NULL}};
    static const named_number constants[] = {
        NAMED(EVENT_DATA), NAMED(EVENT_END_OF_FILE), NAMED(EVENT_NOTICE),
        NAMED(EVENT_READ), NAMED(WANT_LINES),        NAMED(WANT_MATCHES),
        NAMED(WANT_TEXT),  NAMED(WANT_MATCH_COUNTS), NAMED(WANT_LINE_COUNTS),
        NAMED(WANT_TALLY), NAMED(WANT_NAMES),        NAMED(WANT_LAYOUT),
        {NULL, 0}};
    return PyModule_AddFunctions(module, functions) == 0 && add_numbers(module, constants);
}
