/* Serves a sink that has no `write`, and so wants its lines one at a time and in order.
 *
 * The recorder is a formatter whose format is a copy of each callback's arguments. Those copies are
 * held back and put in order like any other output. Writing them makes the calls to the sink. */
#ifndef HF_SCAN_RECORDER_H
#define HF_SCAN_RECORDER_H

#include "io/monitor.h"

/* It starts zeroed, except for the first two fields. */
typedef struct {
    const hf_sink *sink;
    const hf_monitor *monitor;
    hf_status error;

    /* The line that is being replayed. Its matches may come with a later write, so it may have to
     * be copied. */
    hf_line line;
    const struct hf_event_header *open_event;
    uint8_t *copy;
    size_t copy_capacity;
} hf_recorder;

hf_sink hf_recorder_formatter(hf_recorder *recorder);
void hf_recorder_free(hf_recorder *recorder);

#endif
