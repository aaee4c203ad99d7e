/* Searches of one buffer. */
#include "engines/engine.h"

#include <stdlib.h>

#include "engines/multi/whole_lines.h"

void hf_search_begin(hf_search *search, const hf_matcher *matcher) {
    search->matcher = matcher;
    search->position = 0;
    search->base = search->count = 0;
    search->overlaps = matcher->rule == HF_RULE_ALL;
    search->by_line = false;
    search->callback = NULL;
    search->context = NULL;
    search->status = HF_OK;
    search->more_follows = false;
    search->watch = NULL;
    search->classic = (hf_classic_state){0};
    if (matcher->kind == HF_SET)
        hf_set_begin(search);
    else
        hf_single_begin(search);
}

void hf_search_end(hf_search *search) {
    if (search->classic.progress.bits)
        free(search->classic.progress.bits);
}

void hf_search_run(hf_search *search) {
    if (search->matcher->flags & HF_IGNORE_CASE)
        hf_run_folded(search);
    else
        hf_run_engines(search);
}

void hf_run_engines(hf_search *search) {
    const hf_matcher *matcher = search->matcher;
    if (matcher->kind == HF_SINGLE)
        hf_single_run(search);
    else if (matcher->kind == HF_CLASSIC)
        hf_classic_run(search);
    else if (matcher->kind == HF_RABIN_KARP)
        hf_rk_run(search);
    else if (matcher->kind == HF_SIGNATURES)
        hf_signatures_run(search);
    else if (matcher->set.line_bits)
        hf_whole_lines_run(search);
    else
        hf_set_run(search);
}

typedef struct {
    size_t from, to;
    bool by_line;
    hf_callback callback;
    void *context;
    uint64_t *count;
    const hf_watch *watch;
} search_request;

static hf_status search_buffer(const hf_matcher *matcher, const void *text, size_t n,
                               const search_request *request) {
    if (!matcher || (!text && n) || (!request->callback && !request->count))
        return HF_ERROR_ARGUMENT;
    hf_search search;
    hf_search_begin(&search, matcher);
    search.text = text ? text : (const uint8_t *)"";
    search.size = n;
    search.position = request->from;
    search.limit = hf_min(request->to, n + 1);
    search.by_line = request->by_line;
    search.callback = request->callback;
    search.context = request->context;
    search.watch = request->watch;
    /* No line starts at the end of a text that is empty or ends with a terminator. */
    if (request->by_line && (n == 0 || search.text[n - 1] == matcher->terminator))
        search.limit = n;
    if (search.position < search.limit)
        hf_search_run(&search);
    hf_search_end(&search);
    if (request->count)
        *request->count = search.count;
    return search.status;
}

hf_status hf_scan_range(const hf_matcher *matcher, const void *text, size_t n, size_t from,
                        size_t to, hf_callback callback, void *context) {
    return search_buffer(matcher, text, n,
                         &(search_request){from, to, false, callback, context, NULL, NULL});
}

hf_status hf_scan(const hf_matcher *matcher, const void *text, size_t n, hf_callback callback,
                  void *context) {
    return hf_scan_range(matcher, text, n, 0, SIZE_MAX, callback, context);
}

hf_status hf_trace(const hf_matcher *matcher, const void *text, size_t n, hf_observer observer,
                   hf_callback callback, void *context) {
    if (!matcher || !observer)
        return HF_ERROR_ARGUMENT;
    if ((matcher->flags & HF_IGNORE_CASE) || matcher->kind == HF_SIGNATURES)
        return HF_ERROR_UNSUPPORTED;
    hf_watch watch = {observer, context};
    return search_buffer(matcher, text, n,
                         &(search_request){0, SIZE_MAX, false, callback, context, NULL, &watch});
}

static int keep_and_stop(const hf_match *match, void *out) {
    *(hf_match *)out = *match;
    return 1;
}

hf_status hf_find(const hf_matcher *matcher, const void *text, size_t n, size_t from,
                  hf_match *out) {
    if (!out)
        return HF_ERROR_ARGUMENT;
    hf_status status = hf_scan_range(matcher, text, n, from, SIZE_MAX, keep_and_stop, out);
    return status == HF_STOPPED ? HF_OK : status == HF_OK ? HF_NOT_FOUND : status;
}

hf_status hf_count(const hf_matcher *matcher, const void *text, size_t n, uint64_t *out) {
    return search_buffer(matcher, text, n, &(search_request){.to = SIZE_MAX, .count = out});
}

typedef struct {
    const uint8_t *text;
    uint8_t terminator;
    size_t unreported; /* where the line after the last reported one starts */
    hf_line_callback callback;
    void *context;
} line_reporter;

static int report_line(const hf_match *match, void *context) {
    line_reporter *lines = context;
    size_t start = lines->unreported, end = (size_t)match->end;
    const uint8_t *before =
        memrchr(lines->text + start, lines->terminator, (size_t)match->start - start);
    lines->unreported = end + 1;
    return lines->callback(before ? (size_t)(before - lines->text) + 1 : start, end,
                           lines->context);
}

hf_status hf_scan_lines(const hf_matcher *matcher, const void *text, size_t n,
                        hf_line_callback callback, void *context) {
    if (!matcher || !callback)
        return HF_ERROR_ARGUMENT;
    line_reporter lines = {text, matcher->terminator, 0, callback, context};
    return search_buffer(matcher, text, n,
                         &(search_request){0, SIZE_MAX, true, report_line, &lines, NULL, NULL});
}

hf_status hf_count_lines(const hf_matcher *matcher, const void *text, size_t n, uint64_t *out) {
    return search_buffer(matcher, text, n,
                         &(search_request){.to = SIZE_MAX, .by_line = true, .count = out});
}
