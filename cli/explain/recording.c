#include "explain/recording.h"

#include <stdio.h>

#include "common/message.h"

/* Appends to one of the recording's arrays. */
#define APPEND(array, count, room, item)                                                           \
    ((array) = grow(array, &(room), (count) + 1, sizeof *(array)), (array)[(count)++] = (item))

static void begin_step(recording *trace, uint64_t position) {
    const step *last = trace->step_count ? &trace->steps[trace->step_count - 1] : NULL;
    if (last && last->position == position && last->read == NONE && last->shift == NONE)
        return;
    trace->steps_cut =
        trace->step_count == trace->most_steps || position > FURTHEST_STEP ||
        trace->comparison_count + trace->live_count + trace->finding_count > MOST_DETAILS;
    step next = {.position = position,
                 .first_comparison = trace->comparison_count,
                 .first_live = trace->live_count,
                 .read = NONE,
                 .state = NONE,
                 .hash = NONE,
                 .shift = NONE};
    if (!trace->steps_cut)
        APPEND(trace->steps, trace->step_count, trace->step_room, next);
}

static void take_event(const hf_event *event, void *context) {
    recording *trace = context;
    trace->comparison_total += event->kind == HF_EVENT_COMPARE || event->kind == HF_EVENT_READ;
    if (event->kind == HF_EVENT_ALIGN && !trace->steps_cut)
        begin_step(trace, event->offset);
    if (trace->steps_cut)
        return;
    step *current = &trace->steps[trace->step_count - 1];
    if (event->kind == HF_EVENT_COMPARE) {
        APPEND(trace->comparisons, trace->comparison_count, trace->comparison_room,
               ((comparison){event->offset, event->index, event->value != 0}));
        current->comparison_count++;
    } else if (event->kind == HF_EVENT_READ) {
        current->read = event->offset;
        current->state = event->value;
        for (uint64_t state = 0; event->live && state <= event->value; state++)
            if (state == 0 || event->live[(state - 1) / 64] >> (state - 1) % 64 & 1)
                APPEND(trace->live, trace->live_count, trace->live_room, state);
        current->live_count = trace->live_count - current->first_live;
    } else if (event->kind == HF_EVENT_HASH) {
        current->hash = event->value;
        current->window = event->index;
    } else if (event->kind == HF_EVENT_LOOKUP &&
               current->cell_count < HF_COUNT_OF(current->cells)) {
        current->cells[current->cell_count++] = event->cell;
    } else if (event->kind == HF_EVENT_SHIFT) {
        current->shift = event->value;
        current->rule = event->rule;
    }
}

/* The offset that a step of Aho-Corasick read, or found no edge for. */
static uint64_t offset_tried(const recording *trace, const step *now) {
    return now->read != NONE ? now->read : trace->comparisons[now->first_comparison].offset;
}

/* Aho-Corasick finds a match at its last byte, but reports it once no earlier one can follow. */
static size_t step_that_read(const recording *trace, uint64_t offset) {
    size_t low = 0;
    for (size_t high = trace->step_count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (offset_tried(trace, &trace->steps[middle]) <= offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low > 0 && trace->steps[low - 1].read == offset ? low - 1 : SIZE_MAX;
}

/* A set's fallback reports a stretch's matches after reading all of it, backwards. */
static size_t step_that_read_backwards(const recording *trace, uint64_t offset) {
    uint64_t back = offset - trace->steps[trace->step_count - 1].position;
    size_t number = trace->step_count - 1 - (size_t)back;
    return back < trace->step_count && trace->steps[number].position == offset ? number : SIZE_MAX;
}

/* SIZE_MAX if that step is not in the trace. */
static size_t step_that_found(const recording *trace, const hf_match *match) {
    hf_engine engine = hf_matcher_engine(trace->matcher);
    if (trace->step_count == 0)
        return SIZE_MAX;
    if (engine == HF_ENGINE_AHO_CORASICK)
        return step_that_read(trace, match->end - (match->end > 0));
    if (engine == HF_ENGINE_BACKWARD || engine == HF_ENGINE_SHUFFLE || engine == HF_ENGINE_HASHED)
        return step_that_read_backwards(trace, match->start);
    return trace->steps_cut ? SIZE_MAX : trace->step_count - 1;
}

static int compare_findings(const void *one, const void *other) {
    const finding *a = one, *b = other;
    if (a->step != b->step)
        return a->step < b->step ? -1 : 1;
    return a->start != b->start ? (a->start < b->start ? -1 : 1)
                                : (a->end > b->end) - (a->end < b->end);
}

static void give_findings_to_steps(recording *trace) {
    if (trace->finding_count > 0)
        qsort(trace->findings, trace->finding_count, sizeof(finding), compare_findings);
    for (size_t i = trace->finding_count; i-- > 0;) {
        step *finder = &trace->steps[trace->findings[i].step];
        finder->first_finding = i;
        finder->finding_count++;
    }
}

static int take_match(const hf_match *match, void *context) {
    recording *trace = context;
    finding found = {step_that_found(trace, match), match->start, match->end, match->pattern};
    if (found.step != SIZE_MAX)
        APPEND(trace->findings, trace->finding_count, trace->finding_room, found);
    if (trace->match_count < KEPT_MATCHES)
        APPEND(trace->matches, trace->match_count, trace->match_room, match->start);
    return ++trace->match_total >= trace->most_matches;
}

typedef struct {
    hf_callback callback;
    void *context;
    uint64_t left;
} match_visit;

static int visit_match(const hf_match *match, void *context) {
    match_visit *visit = context;
    return visit->callback(match, visit->context) || --visit->left == 0;
}

void visit_all_matches(const recording *trace, hf_callback callback, void *context) {
    match_visit visit = {callback, context, trace->match_total};
    hf_status status =
        hf_scan(trace->matcher, trace->text.data, trace->text.size, visit_match, &visit);
    if (status < 0)
        die("%s", hf_strerror(status));
}

static int take_cell(const hf_cell *cell, void *context) {
    recording *trace = context;
    trace->tables_cut = trace->cell_count == MOST_CELLS;
    if (!trace->tables_cut)
        APPEND(trace->cells, trace->cell_count, trace->cell_room, *cell);
    return trace->tables_cut;
}

static int take_words(const void *text, size_t n, void *plan) {
    output_write(plan, text, n);
    return 0;
}

void record_search(recording *trace) {
    trace->plan = gathered_output();
    hf_describe(trace->matcher, take_cell, trace);
    if (strcmp(trace->algorithm, "auto") == 0)
        hf_explain_plan(trace->matcher, take_words, &trace->plan);
    hf_status status = trace->most_matches
                           ? hf_trace(trace->matcher, trace->text.data, trace->text.size,
                                      take_event, take_match, trace)
                           : HF_OK;
    if (status < 0)
        die("%s", hf_strerror(status));
    give_findings_to_steps(trace);
}

void recording_free(recording *trace) {
    free(trace->matches);
    free(trace->steps);
    free(trace->comparisons);
    free(trace->live);
    free(trace->findings);
    free(trace->cells);
    output_free(&trace->plan);
}

size_t end_of_row(const recording *trace, size_t first) {
    const hf_cell *cells = trace->cells;
    size_t end = first + 1;
    while (end < trace->cell_count && strcmp(cells[end].table, cells[first].table) == 0 &&
           cells[end].byte == cells[first].byte)
        end++;
    return end;
}

void show_bytes(output *out, const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size; i++)
        output_byte(out, is_printable(bytes[i]) ? bytes[i] : '?');
}

const char *byte_name(int byte, char buffer[5]) {
    snprintf(buffer, 5, byte > ' ' && byte < 127 ? "%c" : "\\x%02X", byte & 0xFF);
    return buffer;
}
