#include "scan/normal_search.h"

enum {
    /* No spelling is longer than this many times the composed one. */
    MOST_GROWTH = 4,
    LEAST_RUN = 1024,
    LEAST_STRETCH = 64 << 10,
};

/* A longer run of marks can be in no pattern, and is left as it is. */
static size_t longest_run(const hf_query *query) {
    return hf_max(LEAST_RUN, MOST_GROWTH * hf_reach(query->matcher));
}

/* A run that is cut off at this distance is seen to be too long, as it would be if it were whole.
 */
size_t hf_normal_lookbehind(const hf_query *query) {
    return query->normalizer ? longest_run(query) + 32 : 0;
}

size_t hf_normal_reach(const hf_query *query) {
    size_t reach = hf_reach(query->matcher);
    return query->normalizer ? MOST_GROWTH * reach + 2 * hf_normal_lookbehind(query) : reach;
}

typedef struct {
    hf_callback callback;
    void *context;
    bool overlaps;

    hf_normal_text normal;
    size_t base;      /* the index in the whole text of the stretch's first byte */
    size_t next_edit; /* those before it end before the last match's start */
    size_t resume;    /* in the whole text, after the last match */
    bool must_resume; /* the last match was widened, so the matcher is behind */
} normal_search;

/* The first edit from `first` on that ends after `at`, in the copy or else in the original. */
static size_t first_edit_past(const hf_normal_text *normal, size_t first, size_t at, bool in_copy) {
    size_t end = first;
    for (size_t step = 1; end < normal->edit_count; first = end + 1, end += step, step *= 2)
        if ((in_copy ? normal->edits[end].new_end : normal->edits[end].end) > at)
            break;
    for (end = hf_min(end, normal->edit_count); first < end;) {
        size_t middle = (first + end) / 2;
        if ((in_copy ? normal->edits[middle].new_end : normal->edits[middle].end) > at)
            end = middle;
        else
            first = middle + 1;
    }
    return first;
}

/* The first index in the copy of text that starts at the original's index `at`, or later. */
static size_t index_in_copy(const hf_normal_text *normal, size_t at) {
    size_t next = first_edit_past(normal, 0, at, false);
    if (next < normal->edit_count && normal->edits[next].start < at)
        return normal->edits[next].new_end;
    return next ? at - normal->edits[next - 1].end + normal->edits[next - 1].new_end : at;
}

/* `next` is the first edit that ends after the copy's index `at`. Returns whether that is inside
 * it.
 */
static bool is_inside_edit(const hf_normal_text *normal, size_t next, size_t at) {
    return next < normal->edit_count && normal->edits[next].new_start < at;
}

static size_t index_after_edits(const hf_normal_text *normal, size_t next, size_t at) {
    return next ? at - normal->edits[next - 1].new_end + normal->edits[next - 1].end : at;
}

static int take_match(const hf_match *match, void *context) {
    normal_search *search = context;
    const hf_normal_text *normal = &search->normal;
    size_t start = (size_t)match->start, end = (size_t)match->end;
    size_t first = search->next_edit = first_edit_past(normal, search->next_edit, start, true);
    size_t last = first_edit_past(normal, first, end, true);
    bool is_empty = start == end, widens = !is_empty && is_inside_edit(normal, last, end);
    if (is_empty && is_inside_edit(normal, first, start))
        return 0;
    start = is_inside_edit(normal, first, start) ? normal->edits[first].start
                                                 : index_after_edits(normal, first, start);
    end = widens ? normal->edits[last].end : index_after_edits(normal, last, end);
    hf_match original = {search->base + start, search->base + end, match->pattern};
    if (search->callback(&original, search->context))
        return 1;
    search->resume = search->overlaps ? 0 : (size_t)original.end;
    return search->must_resume = widens && !search->overlaps;
}

/* The stretch is text[0, n), and has been normalized. Its starts are [from, to). */
static hf_status scan_stretch(normal_search *search, const hf_matcher *matcher, const uint8_t *text,
                              size_t n, size_t from, size_t to) {
    const hf_normal_text *normal = &search->normal;
    bool is_copied = normal->edit_count > 0;
    search->next_edit = 0;
    for (;; from = search->resume - search->base) {
        search->must_resume = false;
        hf_status status = hf_scan_range(matcher, is_copied ? normal->text : text,
                                         is_copied ? normal->size : n, index_in_copy(normal, from),
                                         index_in_copy(normal, to), take_match, search);
        if (!search->must_resume)
            return status;
    }
}

hf_status hf_query_scan(const hf_query *query, const hf_matcher *matcher, const uint8_t *text,
                        size_t n, size_t from, size_t to, hf_callback callback, void *context) {
    if (!query->normalizer)
        return hf_scan_range(matcher, text, n, from, to, callback, context);
    size_t behind = hf_normal_lookbehind(query), ahead = hf_normal_reach(query);
    normal_search search = {callback, context, .overlaps = query->matching.rule == HF_RULE_ALL};
    hf_status status = HF_OK;
    for (size_t end; from < to && status == HF_OK; from = hf_max(end, search.resume)) {
        end = from + hf_min(to - from, hf_max(LEAST_STRETCH, 2 * ahead));
        size_t base = search.base = hf_excess(from, behind), size = hf_min(end + ahead, n) - base;
        status =
            hf_normalize(query->normalizer, text + base, size, longest_run(query), &search.normal)
                ? scan_stretch(&search, matcher, text + base, size, from - base, end - base)
                : HF_ERROR_NO_MEMORY;
    }
    hf_normal_text_free(&search.normal);
    return status;
}

hf_status hf_query_scan_range(const hf_query *query, const void *text, size_t n, size_t from,
                              size_t to, hf_callback callback, void *context) {
    if (!query || query->unit != HF_UNIT_TEXT || (!text && n) || !callback)
        return HF_ERROR_ARGUMENT;
    return hf_query_scan(query, query->matcher, text ? text : "", n, from, hf_min(to, n + 1),
                         callback, context);
}

size_t hf_query_reach(const hf_query *query) {
    enum { WIDEST_EDGE_TEST = 8 };
    return hf_normal_reach(query) + WIDEST_EDGE_TEST;
}
