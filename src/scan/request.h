/* One call of hf_scan_paths, checked and worked out. It does not change while the search runs. */
#ifndef HF_SCAN_REQUEST_H
#define HF_SCAN_REQUEST_H

#include "io/line_window.h"
#include "io/monitor.h"
#include "io/reader.h"
#include "io/spool.h"
#include "scan/rules.h"

typedef struct hf_editor hf_editor;

/* For the search of one share of a file. At most one of these is set. */
typedef struct {
    const hf_share *members;      /* only those of the zip that start in its range are searched */
    const hf_line_window *window; /* the input reads it */
} hf_share_limits;

typedef struct {
    const hf_query *query;
    const hf_input *inputs;
    size_t input_count;
    hf_share_limits share;
    hf_scan_options options;
    bool only_lists; /* no file is opened, so more threads would only get in each other's way */
    hf_monitor monitor;
    hf_encoding *encoding; /* that the options name, perhaps as the fallback; or null */

    /* The caller's sink gets the files and the notices. The formatter gets the lines and the
     * occurrences, and always has `write`. It is the caller's sink too, or else a recorder. */
    hf_sink sink, formatter;

    /* What has been formatted passes through these on its way to the sink, unless they are null. */
    hf_editor *editor;
    hf_spool *spool; /* until the file has ended */

    hf_cut_rules cut;
    hf_select_rules select;
} hf_request;

/* The request has its query and inputs. Its sink can be used even if this fails, and its
 * encoding is to be freed either way. */
bool hf_request_prepare(hf_request *request, const hf_scan_options *options, const hf_sink *sink,
                        hf_fault *fault);

/* How a file is read, given whether it is an input itself. */
hf_reading_rules hf_reading_rules_for(const hf_request *request, bool is_named);

#endif
