/* Works out each layer's rules from a request that has been checked. */
#ifndef HF_SCAN_REQUEST_RULES_H
#define HF_SCAN_REQUEST_RULES_H

#include "scan/request.h"

hf_select_rules hf_select_rules_for(const hf_request *request);

/* The request has its rules for selecting. */
hf_cut_rules hf_cut_rules_for(const hf_request *request);

#endif
