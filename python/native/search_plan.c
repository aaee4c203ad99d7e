#include "search_plan.h"

#include "compiling.h"

static int read_at(void *into, size_t n, uint64_t offset, size_t *got, void *context) {
    const python_source *source = context;
    int error = ask_to_read(source->queue, source->index, offset, into, &n);
    *got = error ? 0 : n;
    return error;
}

static int read_next(void *into, size_t n, size_t *got, void *context) {
    return read_at(into, n, 0, got, context);
}

static bool read_input(search_plan *plan, size_t index, PyObject *given, event_queue *queue) {
    hf_input *input = &plan->inputs[index];
    int is_path, is_live;
    long long length;
    if (!PyArg_ParseTuple(given, "yppL", &input->name, &is_path, &is_live, &length))
        return false;
    if (is_path)
        return true;
    python_source *python = &plan->sources[index];
    *python =
        (python_source){{sizeof python->source, length < 0 ? read_next : NULL, is_live,
                         length < 0 ? NULL : read_at, length < 0 ? 0 : (uint64_t)length, python},
                        queue,
                        index};
    input->kind = HF_INPUT_CUSTOM;
    input->source = &python->source;
    return true;
}

static bool read_inputs(search_plan *plan, PyObject *tuple, event_queue *queue) {
    size_t count = plan->input_count = (size_t)PyTuple_Size(tuple);
    if (!(plan->inputs = calloc(count + 1, sizeof *plan->inputs)) ||
        !(plan->sources = calloc(count + 1, sizeof *plan->sources)))
        return PyErr_NoMemory();
    for (size_t i = 0; i < count; i++)
        if (!read_input(plan, i, PyTuple_GetItem(tuple, (Py_ssize_t)i), queue))
            return false;
    return true;
}

/* The next three are converters for "O&". */

static int to_walk_options(PyObject *given, hf_walk_options *walk) {
    PyObject *tuple;
    int heeds_gitignore, takes_hidden, follows_links;
    if (!PyArg_ParseTuple(given, "O!ppp", &PyTuple_Type, &tuple, &heeds_gitignore, &takes_hidden,
                          &follows_links))
        return false;
    walk->heeds_gitignore = heeds_gitignore;
    walk->follows_links = follows_links;
    walk->filters = takes_hidden ? 0 : HF_FILTER_HIDDEN;
    walk->glob_count = (size_t)PyTuple_Size(tuple);
    hf_glob *globs = calloc(walk->glob_count + 1, sizeof *globs);
    if (!(walk->globs = globs))
        return PyErr_NoMemory() != NULL;
    for (size_t i = 0; i < walk->glob_count; i++)
        if (!PyArg_ParseTuple(PyTuple_GetItem(tuple, (Py_ssize_t)i), "iy", &globs[i].kind,
                              &globs[i].text))
            return false;
    return true;
}

static int to_read_options(PyObject *given, hf_read_options *read) {
    int is_raw, opens_archives, drops_utf8_bom;
    if (!PyArg_ParseTuple(given, "pppizz", &is_raw, &opens_archives, &drops_utf8_bom, &read->binary,
                          &read->encoding, &read->fallback_encoding))
        return false;
    read->decompress = is_raw ? HF_DECOMPRESS_NONE : HF_DECOMPRESS_ALL;
    read->as_is = is_raw;
    read->opens_archives = opens_archives;
    read->drops_utf8_bom = drops_utf8_bom;
    return true;
}

static int to_select_options(PyObject *given, hf_select_options *select) {
    int inverts, takes_records;
    long long max_count;
    if (!PyArg_ParseTuple(given, "ppLKK", &inverts, &takes_records, &max_count, &select->before,
                          &select->after))
        return false;
    select->invert = inverts;
    select->whole_records = takes_records;
    select->has_max_count = max_count >= 0;
    select->max_count = (uint64_t)max_count;
    return true;
}

static bool read_share(search_plan *plan, PyObject *given) {
    PyObject *edge;
    if (given == Py_None)
        return true;
    plan->share.size = sizeof plan->share;
    if (!PyArg_ParseTuple(given, "KKO", &plan->share.start, &plan->share.end, &edge))
        return false;
    plan->share.known_first = edge == Py_None ? NULL : &plan->known_first;
    return edge == Py_None ||
           PyArg_ParseTuple(edge, "KI", &plan->known_first.offset, &plan->known_first.framing);
}

static bool set_goal(search_plan *plan) {
    static const hf_goal goals[] = {[WANT_MATCH_COUNTS] = HF_GOAL_MATCH_COUNT,
                                    [WANT_LINE_COUNTS] = HF_GOAL_LINE_COUNT,
                                    [WANT_TALLY] = HF_GOAL_TALLY,
                                    [WANT_NAMES] = HF_GOAL_NAMES,
                                    [WANT_LAYOUT] = HF_GOAL_LINES};
    hf_select_options *select = &plan->options.select;
    if ((unsigned)plan->wanted > WANT_LAYOUT ||
        ((plan->share.size || plan->wanted == WANT_LAYOUT) && plan->input_count != 1))
        return raise_status(HF_ERROR_ARGUMENT);
    select->goal = goals[plan->wanted];
    select->gathers_matches = plan->wanted == WANT_LINES;
    select->without_line_numbers = select->without_offsets = plan->wanted == WANT_TEXT;
    return plan->wanted != WANT_TALLY ||
           (select->tally = calloc(hf_query_count(plan->query) + 1, sizeof *select->tally)) ||
           PyErr_NoMemory();
}

bool read_plan(search_plan *plan, PyObject *arguments, event_queue *queue) {
    PyObject *inputs, *share;
    hf_scan_options *options = &plan->options;
    plan->arguments = Py_NewRef(arguments);
    options->size = sizeof *options;
    return PyArg_ParseTuple(arguments, "O&iO!O&O&O&IO", to_query, &plan->query, &plan->wanted,
                            &PyTuple_Type, &inputs, to_walk_options, &options->walk,
                            to_read_options, &options->read, to_select_options, &options->select,
                            &options->threads, &share) &&
           read_inputs(plan, inputs, queue) && read_share(plan, share) && set_goal(plan);
}

void free_plan(search_plan *plan) {
    free(plan->inputs);
    free(plan->sources);
    free((void *)plan->options.walk.globs);
    free(plan->options.select.tally);
    Py_XDECREF(plan->arguments);
}
