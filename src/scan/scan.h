/* The body of hf_scan_paths, for the search of a share. */
#ifndef HF_SCAN_SCAN_H
#define HF_SCAN_SCAN_H

#include "scan/request.h"

/* The request has its query, its inputs and its share, and is not yet prepared. */
hf_status hf_scan_request(hf_request request, const hf_scan_options *options, const hf_sink *sink);

#endif
