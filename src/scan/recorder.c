#include "scan/recorder.h"

#include "io/allocation.h"

typedef enum { EVENT_GAP, EVENT_LINE, EVENT_MATCH, EVENT_END_LINE, EVENT_OCCURRENCE } event_kind;

/* The fields of the event follow this. Each is padded to a multiple of 8 bytes, so all are aligned.
 * Room for an event is reserved in one piece, so no write ever splits one. */
typedef struct hf_event_header {
    uint64_t kind;
    uint64_t size; /* with this header */
} event_header;

static size_t padded(size_t size) {
    return (size + 7) / 8 * 8;
}

/* ---- Recording, on any thread ---- */

static int record(hf_output *output, event_kind kind, const hf_bytes *fields, size_t count) {
    size_t size = sizeof(event_header);
    for (size_t i = 0; i < count; i++)
        size += padded(fields[i].size);
    uint8_t *at = hf_output_reserve(output, size);
    if (!at)
        return 1;
    at = mempcpy(at, &(event_header){kind, size}, sizeof(event_header));
    for (size_t i = 0; i < count; at += padded(fields[i++].size))
        if (fields[i].size)
            memcpy(at, fields[i].data, fields[i].size);
    output->size += size;
    return 0;
}

/* The bytes from line->text on that can be read: a whole line has its terminator. */
static size_t readable_size(const hf_line *line) {
    return line->size + hf_max(line->after, 1);
}

static int record_gap(const hf_file *file, hf_output *output, void *context) {
    (void)file, (void)context;
    return record(output, EVENT_GAP, NULL, 0);
}

static int record_line(const hf_line *line, void *context) {
    (void)context;
    hf_bytes fields[] = {
        {line, sizeof *line},
        {line->text - line->before, line->before + readable_size(line)},
        {line->offsets, line->offsets ? readable_size(line) * sizeof *line->offsets : 0}};
    return record(line->output, EVENT_LINE, fields, HF_COUNT_OF(fields));
}

static int record_match(const hf_line *line, const hf_match *match, void *context) {
    (void)context;
    return record(line->output, EVENT_MATCH, &(hf_bytes){match, sizeof *match}, 1);
}

static int record_end_line(const hf_line *line, void *context) {
    (void)context;
    return record(line->output, EVENT_END_LINE, NULL, 0);
}

static size_t size_with_margins(const hf_occurrence *occurrence) {
    return occurrence->before + occurrence->size + occurrence->after;
}

static int record_occurrence(const hf_occurrence *occurrence, void *context) {
    (void)context;
    hf_bytes fields[] = {{occurrence, sizeof *occurrence},
                         {occurrence->text - occurrence->before, size_with_margins(occurrence)},
                         occurrence->record};
    return record(occurrence->output, EVENT_OCCURRENCE, fields, HF_COUNT_OF(fields));
}

/* ---- Replaying, in order ---- */

/* Points the recorder's line at the text and the offsets that lie in the event. */
static void point_into(hf_recorder *recorder, const event_header *event) {
    hf_line *line = &recorder->line;
    const char *text = (const char *)(event + 1) + padded(sizeof *line);
    line->text = text + line->before;
    if (line->offsets)
        line->offsets = (const void *)(text + padded(line->before + readable_size(line)));
    recorder->open_event = event;
}

static int replay_line(hf_recorder *recorder, const event_header *event) {
    const hf_sink *sink = recorder->sink;
    memcpy(&recorder->line, event + 1, sizeof recorder->line);
    recorder->line.output = NULL;
    point_into(recorder, event);
    if (!sink->match && !sink->end_line)
        recorder->open_event = NULL; /* nothing more was recorded of it */
    return sink->line ? sink->line(&recorder->line, sink->context) : 0;
}

static int replay_match(hf_recorder *recorder, const event_header *event) {
    hf_line *line = &recorder->line;
    hf_match match;
    memcpy(&match, event + 1, sizeof match);
    int answer = recorder->sink->match(line, &match, recorder->sink->context);
    line->match_count++;
    line->matched_to = hf_max(line->matched_to, (size_t)match.end);
    return answer;
}

static int replay_occurrence(const hf_sink *sink, const event_header *event) {
    hf_occurrence occurrence;
    memcpy(&occurrence, event + 1, sizeof occurrence);
    const char *text = (const char *)(event + 1) + padded(sizeof occurrence);
    occurrence.output = NULL;
    occurrence.text = text + occurrence.before;
    if (occurrence.strand)
        occurrence.record.data = text + padded(size_with_margins(&occurrence));
    return sink->occurrence(&occurrence, sink->context);
}

static int replay_event(hf_recorder *recorder, const hf_file *file, const event_header *event) {
    const hf_sink *sink = recorder->sink;
    switch (event->kind) {
    case EVENT_GAP:
        return sink->gap(file, NULL, sink->context);
    case EVENT_LINE:
        return replay_line(recorder, event);
    case EVENT_MATCH:
        return replay_match(recorder, event);
    case EVENT_END_LINE:
        recorder->open_event = NULL;
        return sink->end_line ? sink->end_line(&recorder->line, sink->context) : 0;
    default:
        return replay_occurrence(sink, event);
    }
}

static bool keep_open_line(hf_recorder *recorder) {
    const event_header *event = recorder->open_event;
    if (!event || (const uint8_t *)event == recorder->copy)
        return true;
    if (!HF_RESERVE(recorder->copy, recorder->copy_capacity, (size_t)event->size)) {
        recorder->error = HF_ERROR_NO_MEMORY;
        return false;
    }
    point_into(recorder, memcpy(recorder->copy, event, (size_t)event->size));
    return true;
}

static int replay(const hf_file *file, const void *bytes, size_t n, void *context) {
    hf_recorder *recorder = context;
    for (size_t at = 0; at < n;) {
        const event_header *event = (const void *)((const uint8_t *)bytes + at);
        assert(event->size <= n - at);
        if (hf_should_stop(recorder->monitor) || replay_event(recorder, file, event))
            return 1;
        at += (size_t)event->size;
    }
    return !keep_open_line(recorder);
}

hf_sink hf_recorder_formatter(hf_recorder *recorder) {
    const hf_sink *sink = recorder->sink;
    bool follows_lines = sink->match || sink->end_line;
    return (hf_sink){.context = recorder,
                     .gap = sink->gap ? record_gap : NULL,
                     .line = sink->line || follows_lines ? record_line : NULL,
                     .match = sink->match ? record_match : NULL,
                     .end_line = follows_lines ? record_end_line : NULL,
                     .occurrence = sink->occurrence ? record_occurrence : NULL,
                     .write = replay};
}

void hf_recorder_free(hf_recorder *recorder) {
    free(recorder->copy);
}
