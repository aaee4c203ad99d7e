/* hf_scan_paths. It checks the request, sets up what that needs, and runs the scheduler. */
#include "scan/scan.h"

#include "io/paths.h"
#include "scan/editor.h"
#include "scan/found_indexes.h"
#include "scan/recorder.h"
#include "scan/scheduler.h"
#include "scan/tally.h"

static hf_status search_with_index(const hf_request *request, hf_walk_rules walk, hf_fault *fault) {
    hf_indexed_search indexed = {0};
    hf_status status = HF_OK;
    if (hf_indexed_search_open(&indexed, request, request->options.walk.index_path, fault)) {
        hf_indexed_search_steer(&indexed, &walk);
        status = hf_run_search(request, &walk, fault);
    }
    hf_indexed_search_end(&indexed);
    return status;
}

static hf_status search_with_found_indexes(const hf_request *request, hf_walk_rules walk,
                                           hf_fault *fault) {
    hf_found_indexes found = {.request = request};
    hf_found_indexes_steer(&found, &walk);
    hf_status status = hf_run_search(request, &walk, fault);
    hf_found_indexes_end(&found, status == HF_OK);
    return status;
}

static hf_status walk_and_search(const hf_request *request, hf_fault *fault) {
    hf_walk_rules walk = {.inputs = request->inputs,
                          .input_count = request->input_count,
                          .base.fd = AT_FDCWD,
                          .options = &request->options.walk,
                          .monitor = &request->monitor};
    if (request->options.walk.index_path)
        return search_with_index(request, walk, fault);
    return request->options.walk.finds_indexes && hf_index_can_help(request)
               ? search_with_found_indexes(request, walk, fault)
               : hf_run_search(request, &walk, fault);
}

static hf_status tally(hf_request *request, hf_fault *fault) {
    uint64_t *counts = request->options.select.tally;
    if (!(request->select.tally = hf_tally_begin(request->query, counts))) {
        hf_fail_for_memory(fault);
        return HF_OK;
    }
    hf_unseen unseen;
    if (request->options.select.tallies_presence && !request->select.tallies_files)
        hf_unseen_begin(request->select.unseen = &unseen, request->query, request->select.tally);
    hf_status status = walk_and_search(request, fault);
    if (request->select.unseen)
        hf_unseen_end(&unseen);
    request->select.unseen = NULL;
    hf_tally_end(request->query, request->select.tally, counts);
    return status;
}

static hf_status report(hf_request *request, hf_fault *fault) {
    hf_status status = hf_link_equal_spellings(request->query, &request->select.next_equal) ||
                               hf_fail_for_memory(fault)
                           ? walk_and_search(request, fault)
                           : HF_OK;
    free(request->select.next_equal);
    return status;
}

static hf_status edit(hf_request *request, hf_fault *fault) {
    request->editor = hf_editor_new(
        request, request->options.select.goal == HF_GOAL_DIFF ? request->spool : NULL);
    hf_status status =
        request->editor || hf_fail_for_memory(fault) ? walk_and_search(request, fault) : HF_OK;
    hf_editor_free(request->editor);
    return status;
}

static hf_status pursue_goal(hf_request request, hf_fault *fault) {
    hf_goal goal = request.options.select.goal;
    hf_spool spool = {0};
    hf_lead_costs lead_costs = {0};
    request.spool = goal == HF_GOAL_DIFF || request.query->judges_files ? &spool : NULL;
    request.select.lead_costs = &lead_costs;
    hf_status status = goal == HF_GOAL_TALLY    ? tally(&request, fault)
                       : goal == HF_GOAL_REPORT ? report(&request, fault)
                       : request.select.rewriting == HF_REWRITES_AS_EDITS
                           ? edit(&request, fault)
                           : walk_and_search(&request, fault);
    hf_spool_clear(&spool);
    return status;
}

hf_status hf_scan_request(hf_request request, const hf_scan_options *options, const hf_sink *sink) {
    hf_recorder recorder = {.sink = &request.sink, .monitor = &request.monitor};
    hf_fault fault = {0};
    hf_status status = HF_OK;
    if (hf_request_prepare(&request, options, sink, &fault)) {
        if (!request.sink.write)
            request.formatter = hf_recorder_formatter(&recorder);
        status = pursue_goal(request, &fault);
    }
    if (recorder.error != HF_OK) {
        hf_fail_with_status(&fault, NULL, recorder.error);
        status = HF_OK; /* it was the recorder that stopped the search */
    }
    hf_recorder_free(&recorder);
    hf_encoding_free(request.encoding);
    hf_status fatal =
        hf_fault_report(&fault, &(hf_listener){request.sink.notice, request.sink.context});
    return status == HF_OK || fatal == HF_ERROR_NO_MEMORY ? fatal : status;
}

hf_status hf_scan_paths(const hf_query *query, const hf_input *inputs, size_t count,
                        const hf_scan_options *options, const hf_sink *sink) {
    return hf_scan_request((hf_request){.query = query, .inputs = inputs, .input_count = count},
                           options, sink);
}
