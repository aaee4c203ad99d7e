#include "scan/outcome.h"

#include <errno.h>

#include "scan/editor.h"

typedef struct hf_queued_notice {
    hf_fault fault;
    struct hf_queued_notice *next;
} queued_notice;

void hf_outcome_add_notice(hf_outcome *outcome, hf_fault *fault) {
    if (!hf_has_failed(fault))
        return;
    queued_notice *added = malloc(sizeof *added), **end = &outcome->notices;
    outcome->totals.has_failed |= !added || fault->notice.severity == HF_FAILURE;
    if (!added) {
        outcome->lost_notice = true;
        hf_fault_free(fault);
        return;
    }
    while (*end)
        end = &(*end)->next;
    *added = (queued_notice){*fault, NULL};
    *end = added;
    *fault = (hf_fault){0};
}

hf_status hf_outcome_hold(hf_outcome *outcome, const void *bytes, size_t n) {
    if (n == 0)
        return HF_OK;
    if (!HF_RESERVE(outcome->held, outcome->held_capacity, outcome->held_size + n))
        return HF_ERROR_NO_MEMORY;
    memcpy(outcome->held + outcome->held_size, bytes, n);
    outcome->held_size += n;
    return HF_OK;
}

typedef struct {
    const hf_sink *formatter;
    const hf_file *file;
} destination;

static int write_to_sink(const void *bytes, size_t n, void *context) {
    const destination *to = context;
    return to->formatter->write(to->file, bytes, n, to->formatter->context);
}

static bool write_bytes(const hf_request *request, const hf_outcome *outcome, const void *bytes,
                        size_t n) {
    if (n == 0)
        return true;
    if (request->editor)
        hf_editor_take(request->editor, outcome, bytes, n);
    else if (request->spool)
        hf_spool_add(request->spool, bytes, n);
    else
        return write_to_sink(bytes, n, &(destination){&request->formatter, &outcome->file}) == 0;
    return true;
}

bool hf_outcome_write(const hf_request *request, hf_outcome *outcome, const void *bytes, size_t n) {
    const hf_sink *sink = &request->sink;
    assert(outcome->was_opened);
    bool begins = !outcome->has_begun && sink->begin_file;
    size_t held_size = outcome->held_size;
    outcome->has_begun = true;
    outcome->held_size = 0;
    return (!begins || sink->begin_file(&outcome->file, sink->context) == 0) &&
           write_bytes(request, outcome, outcome->held, held_size) &&
           write_bytes(request, outcome, bytes, n);
}

static bool give_notice(const hf_sink *sink, const hf_outcome *outcome, hf_notice notice,
                        hf_status *status) {
    notice.path = notice.path ? notice.path : outcome->file.name;
    if (notice.status == HF_ERROR_NO_MEMORY || (notice.status < 0 && *status == HF_OK))
        *status = notice.status;
    return !sink->notice || sink->notice(&notice, sink->context) == 0;
}

static bool empty_spool(const hf_request *request, const hf_outcome *outcome, hf_fault *fault) {
    hf_spool *spool = request->spool;
    bool is_wanted = !outcome->withholds && !hf_has_failed(fault);
    bool goes_on =
        !is_wanted ||
        hf_spool_replay(spool, write_to_sink, &(destination){&request->formatter, &outcome->file});
    char buffer[128];
    if (is_wanted && spool->error == ENOMEM)
        hf_fail_for_memory(fault);
    else if (is_wanted && spool->error)
        hf_fail(fault, (hf_notice){.status = HF_ERROR_IO, .error_number = spool->error},
                "cannot hold its results in %s: %s", hf_temporary_folder(),
                strerror_r(spool->error, buffer, sizeof buffer));
    hf_spool_clear(spool);
    return goes_on;
}

/* Gives the results that had to wait for the file's end. */
static bool finish_results(const hf_request *request, hf_outcome *outcome) {
    const hf_sink *sink = &request->sink;
    hf_fault fault = {0};
    if (outcome->withholds)
        outcome->held_size = 0;
    if (!hf_outcome_write(request, outcome, NULL, 0))
        return false;
    if (request->editor)
        hf_editor_finish(request->editor, outcome, &fault);
    bool goes_on = !request->spool || empty_spool(request, outcome, &fault);
    hf_outcome_add_notice(outcome, &fault);
    for (size_t i = 0; i < outcome->report_size && sink->report && goes_on; i++)
        goes_on = sink->report(&outcome->file, outcome->report[i].pattern, outcome->report[i].count,
                               sink->context) == 0;
    return goes_on;
}

bool hf_outcome_finish(const hf_request *request, hf_outcome *outcome, hf_status *status) {
    const hf_sink *sink = &request->sink;
    if (outcome->was_opened && !finish_results(request, outcome))
        return false;
    for (const queued_notice *queued = outcome->notices; queued; queued = queued->next)
        if (!give_notice(sink, outcome, queued->fault.notice, status))
            return false;
    if (outcome->lost_notice) {
        hf_fault no_memory = {0};
        hf_fail_for_memory(&no_memory);
        if (!give_notice(sink, outcome, no_memory.notice, status))
            return false;
    }
    return !outcome->was_opened || !sink->end_file ||
           sink->end_file(&outcome->file, &outcome->totals, sink->context) == 0;
}

void hf_outcome_free(hf_outcome *outcome) {
    for (queued_notice *queued; (queued = outcome->notices); free(queued)) {
        outcome->notices = queued->next;
        hf_fault_free(&queued->fault);
    }
    free(outcome->held);
    free(outcome->report);
    outcome->held = NULL;
    outcome->report = NULL;
}
