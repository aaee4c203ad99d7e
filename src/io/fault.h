/* How the code of libhayfork-scan fails. A function that can fail takes an hf_fault, fills it in,
 * and returns false. The public call at the top passes it to the caller as an hf_notice. */
#ifndef HF_IO_FAULT_H
#define HF_IO_FAULT_H

#include "hayfork/scan.h"
#include "io/allocation.h"

/* A notice that owns its path and its message. It starts zeroed. */
typedef struct {
    hf_notice notice;
    char *strings;
} hf_fault;

static inline bool hf_has_failed(const hf_fault *fault) {
    return fault->notice.message != NULL;
}

/* These all return false. The first failure is the cause, so they leave a fault that is set alone.
 * A path may be null. */
bool hf_fail(hf_fault *fault, hf_notice notice, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool hf_fail_with_errno(hf_fault *fault, const char *path, int error_number);
bool hf_fail_with_status(hf_fault *fault, const char *path, hf_status status);
bool hf_fail_for_memory(hf_fault *fault);

/* For an argument or an option that the library cannot work with. */
bool hf_refuse(hf_fault *fault, const char *reason);

/* A warning that the bytes from an offset on are not `what`, and were not read. */
void hf_warn_of_trailer(hf_fault *warning, uint64_t offset, const char *what);

/* Fails as `cause` did, but names this path. */
bool hf_fail_like(hf_fault *fault, const char *path, const hf_fault *cause);

void hf_fault_free(hf_fault *fault);

/* Who is told of warnings as they arise. */
typedef struct {
    hf_notice_callback callback; /* may be null */
    void *context;
} hf_listener;

static inline void hf_notify(const hf_listener *listener, const hf_notice *notice) {
    if (listener->callback)
        listener->callback(notice, listener->context);
}

/* The same under this path, if there is a notice and it says anything. */
static inline void hf_notify_of(const hf_listener *listener, const char *path,
                                const hf_notice *notice) {
    if (!notice || !notice->message)
        return;
    hf_notice named = *notice;
    named.path = path;
    hf_notify(listener, &named);
}

/* Ends a public call. If the fault is set, the listener is told of it as fatal. Frees it, and
 * returns its status. */
hf_status hf_fault_report(hf_fault *fault, const hf_listener *listener);

#endif
