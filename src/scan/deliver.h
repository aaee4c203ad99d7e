/* Follows the steps of a selection, and calls the formatter for each line, match and occurrence. */
#ifndef HF_SCAN_DELIVER_H
#define HF_SCAN_DELIVER_H

#include "scan/job.h"

/* Any thread may do this. It leaves the selection empty. Unless `ends_block`, more steps for the
 * same block will follow. Returns HF_STOPPED if a callback asked for that. */
hf_status hf_deliver(hf_job *job, hf_work *work, hf_output *output, bool ends_block);

#endif
