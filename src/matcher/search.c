/* Searches of one buffer. */
#include "base/lines.h"
#include "matcher/matcher.h"

typedef struct {
    size_t from, to;
    bool by_line;
    hf_callback callback;
    void *context;
    uint64_t *count;
    const hf_watch *watch;
} search_request;

/* Inlined, so that each public call sets up only what it uses. */
HF_INLINE hf_status search_buffer(const hf_matcher *matcher, const void *text, size_t n,
                                  const search_request *request) {
    if (!matcher || (!text && n) || (!request->callback && !request->count))
        return HF_ERROR_ARGUMENT;
    hf_state_room room;
    hf_search search = hf_search_begin(&matcher->searcher, &room);
    search.text = text ? text : (const uint8_t *)"";
    search.size = n;
    search.position = request->from;
    search.limit = hf_min(request->to, n + 1);
    search.by_line = request->by_line;
    search.callback = request->callback;
    search.context = request->context;
    search.watch = request->watch;
    /* No line starts at the end of a text that is empty or ends with a terminator. */
    if (request->by_line && (n == 0 || search.text[n - 1] == matcher->searcher.edges.terminator))
        search.limit = n;
    hf_search_once(&search);
    if (request->count)
        *request->count = search.count;
    return search.status;
}

hf_status hf_scan_range(const hf_matcher *matcher, const void *text, size_t n, size_t from,
                        size_t to, hf_callback callback, void *context) {
    return search_buffer(matcher, text, n,
                         &(search_request){from, to, false, callback, context, NULL, NULL});
}

/* A null text is empty, and the engines want a pointer even then. */
static HF_NOINLINE hf_status search_no_text(const hf_matcher *matcher, size_t n, void *out,
                                            hf_callback callback, hf_goal goal) {
    return n ? HF_ERROR_ARGUMENT
             : hf_search_text(&matcher->searcher, (const uint8_t *)"", 0, out, callback, goal);
}

HF_INLINE hf_status search_text(const hf_matcher *matcher, const void *text, size_t n, void *out,
                                hf_callback callback, hf_goal goal) {
    if (HF_UNLIKELY(!text))
        return search_no_text(matcher, n, out, callback, goal);
    return matcher->searcher.search_text(&matcher->searcher, text, n, out, callback, goal);
}

hf_status hf_scan(const hf_matcher *matcher, const void *text, size_t n, hf_callback callback,
                  void *context) {
    if (HF_UNLIKELY(!matcher || !callback))
        return HF_ERROR_ARGUMENT;
    return search_text(matcher, text, n, context, callback, HF_WANTS_ALL);
}

hf_status hf_trace(const hf_matcher *matcher, const void *text, size_t n, hf_observer observer,
                   hf_callback callback, void *context) {
    if (!matcher || !observer)
        return HF_ERROR_ARGUMENT;
    if ((matcher->options.flags & HF_IGNORE_CASE) || matcher->has_wildcards)
        return HF_ERROR_UNSUPPORTED;
    hf_watch watch = {observer, context};
    return search_buffer(matcher, text, n,
                         &(search_request){0, SIZE_MAX, false, callback, context, NULL, &watch});
}

static HF_NOINLINE hf_status find_from(const hf_matcher *matcher, const void *text, size_t n,
                                       size_t from, hf_match *out) {
    if (!text && n)
        return HF_ERROR_ARGUMENT;
    return hf_search_from(&matcher->searcher, text, n, from, out, hf_keep_first, HF_WANTS_FIRST);
}

hf_status hf_find(const hf_matcher *matcher, const void *text, size_t n, size_t from,
                  hf_match *out) {
    if (HF_UNLIKELY(!matcher || !out))
        return HF_ERROR_ARGUMENT;
    if (from > 0)
        return find_from(matcher, text, n, from, out);
    return search_text(matcher, text, n, out, hf_keep_first, HF_WANTS_FIRST);
}

hf_status hf_count(const hf_matcher *matcher, const void *text, size_t n, uint64_t *out) {
    if (HF_UNLIKELY(!matcher || !out || (!text && n)))
        return HF_ERROR_ARGUMENT;
    *out = 0;
    return search_text(matcher, text, n, out, NULL, HF_WANTS_ALL);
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
    size_t end = (size_t)match->end;
    size_t start = hf_after_last(lines->text, lines->unreported, (size_t)match->start,
                                 lines->terminator, lines->unreported);
    lines->unreported = end + 1;
    return lines->callback(start, end, lines->context);
}

hf_status hf_scan_lines(const hf_matcher *matcher, const void *text, size_t n,
                        hf_line_callback callback, void *context) {
    if (!matcher || !callback)
        return HF_ERROR_ARGUMENT;
    line_reporter lines = {text, matcher->searcher.edges.terminator, 0, callback, context};
    return search_buffer(matcher, text, n,
                         &(search_request){0, SIZE_MAX, true, report_line, &lines, NULL, NULL});
}

hf_status hf_count_lines(const hf_matcher *matcher, const void *text, size_t n, uint64_t *out) {
    return search_buffer(matcher, text, n,
                         &(search_request){.to = SIZE_MAX, .by_line = true, .count = out});
}
