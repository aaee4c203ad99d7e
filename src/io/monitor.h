/* The link from long work back to its caller, who may watch its progress or ask it to stop. */
#ifndef HF_IO_MONITOR_H
#define HF_IO_MONITOR_H

#include <stdatomic.h>

#include "hayfork/scan.h"

struct hf_stop {
    _Atomic bool is_requested;
    int event; /* an eventfd that becomes readable with the request, so that poll can wait for it */
};

/* Each field may be null, and so may a pointer to the whole. */
typedef struct {
    const hf_stop *stop;
    hf_progress_callback progress;
    void *context;
} hf_monitor;

static inline bool hf_should_stop(const hf_monitor *monitor) {
    return monitor && monitor->stop && monitor->stop->is_requested;
}

static inline void hf_note_progress(const hf_monitor *monitor, hf_progress_kind kind,
                                    uint64_t bytes) {
    if (monitor && monitor->progress)
        monitor->progress(kind, bytes, monitor->context);
}

#endif
