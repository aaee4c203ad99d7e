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
    trace->steps_cut = trace->step_count == trace->most_steps || position > FURTHEST_STEP ||
                       trace->comparison_count + trace->live_count > MOST_DETAILS;
    step next = {.position = position,
                 .first_comparison = trace->comparison_count,
                 .first_live = trace->live_count,
                 .read = NONE,
                 .state = NONE,
                 .hash = NONE,
                 .shift = NONE,
                 .match = NONE};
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
    } else if (event->kind == HF_EVENT_LOOKUP &&
               current->cell_count < HF_COUNT_OF(current->cells)) {
        current->cells[current->cell_count++] = event->cell;
    } else if (event->kind == HF_EVENT_SHIFT) {
        current->shift = event->value;
        current->rule = event->rule;
    }
}

/* Aho-Corasick reports a stretch's matches after reading all of it, backwards. */
static step *step_that_found(recording *trace, uint64_t start) {
    bool backwards = hf_matcher_engine(trace->matcher) == HF_ENGINE_AHO_CORASICK;
    step *last = trace->step_count ? &trace->steps[trace->step_count - 1] : NULL;
    if (!backwards || !last)
        return trace->steps_cut ? NULL : last;
    uint64_t back = start - last->position;
    return back < trace->step_count && (last - back)->position == start ? last - back : NULL;
}

static int take_match(const hf_match *match, void *context) {
    recording *trace = context;
    step *finder = step_that_found(trace, match->start);
    if (finder) {
        finder->match = match->start;
        finder->pattern = match->pattern;
    }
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
}

void recording_free(recording *trace) {
    free(trace->matches);
    free(trace->steps);
    free(trace->comparisons);
    free(trace->live);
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

const char *byte_name(int byte, char buffer[5]) {
    snprintf(buffer, 5, byte > ' ' && byte < 127 ? "%c" : "\\x%02X", byte & 0xFF);
    return buffer;
}
