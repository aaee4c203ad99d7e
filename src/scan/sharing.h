/* Chooses how a file is shared among machines. Every share of a file makes the same choice. */
#ifndef HF_SCAN_SHARING_H
#define HF_SCAN_SHARING_H

#include "io/line_window.h"
#include "io/reader.h"
#include "scan/request.h"

typedef enum {
    HF_SHARED_NOT,
    HF_SHARED_BY_BYTES,
    HF_SHARED_BY_LINES,
    HF_SHARED_BY_MEMBERS
} hf_sharing_kind;

/* It starts zeroed, and must not move once it has been chosen. */
typedef struct {
    hf_reader reader; /* it has read the start of the file */
    bool is_open;
    hf_sharing_kind kind;
    bool is_plain_archive;

    /* For lines. */
    hf_window_format format;
    hf_edge first_text; /* if it is compressed */
} hf_sharing;

/* For a prepared request with one input. The sharing is to be closed even if this fails. */
bool hf_choose_sharing(hf_sharing *sharing, const hf_request *request, hf_fault *fault);

void hf_close_sharing(hf_sharing *sharing);

#endif
