/* What the sink is to be told of one file. It waits here until all earlier files are done with.
 *
 * Only this makes the sink's calls that come in order. The scheduler sees to it that one thread at
 * a time does so, and only for the file whose turn it is. */
#ifndef HF_SCAN_OUTCOME_H
#define HF_SCAN_OUTCOME_H

#include "scan/file_tally.h"
#include "scan/request.h"

/* It starts zeroed. */
typedef struct {
    hf_file file;
    hf_file_totals totals;
    bool was_opened;  /* so the sink gets begin_file and end_file */
    bool has_begun;   /* it has had begin_file */
    bool leaves_pipe; /* the input is a pipe that is yet to be read to its end */
    bool lost_notice; /* there was no memory for one */
    bool withholds;   /* what has been formatted is not to be used after all */

    /* For the editor. */
    bool was_decoded;
    uint64_t stamp;     /* from before it was searched */
    const char *folder; /* that its name starts from; null for the working directory */

    hf_pattern_total *report;
    size_t report_size;

    struct hf_queued_notice *notices;
    uint8_t *held; /* formatted output */
    size_t held_size, held_capacity;
} hf_outcome;

/* Takes over a fault, if that is set, as a notice about this file. */
void hf_outcome_add_notice(hf_outcome *outcome, hf_fault *fault);

/* Keeps formatted output for later. */
hf_status hf_outcome_hold(hf_outcome *outcome, const void *bytes, size_t n);

/* The next two are for the file whose turn it is. They return false if the search is to stop. */

/* Writes what is held, and then these bytes. */
bool hf_outcome_write(const hf_request *request, hf_outcome *outcome, const void *bytes, size_t n);

/* Writes what is held, gives the notices, and ends the file. Updates the search's status so far. */
bool hf_outcome_finish(const hf_request *request, hf_outcome *outcome, hf_status *status);

void hf_outcome_free(hf_outcome *outcome);

#endif
