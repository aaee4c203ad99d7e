/* The parts of engine.h that are not worth inlining. */
#include "engines/engine.h"

bool hf_may_start_in_row(const hf_search *search, size_t start) {
    size_t row_end = hf_min(hf_seek_row(search->rows, start), search->size);
    size_t row_start = hf_row_start(search->rows);
    return hf_may_start(search->searcher->edges, search->text + row_start, row_end - row_start,
                        start - row_start);
}

bool hf_may_end_in_row(const hf_search *search, size_t end) {
    size_t row_end = hf_min(hf_row_end(search->rows), search->size);
    size_t row_start = hf_row_start(search->rows);
    return hf_may_end(search->searcher->edges, search->text + row_start, row_end - row_start,
                      end - row_start);
}

bool hf_follows_dot_at(const hf_search *search, size_t start) {
    size_t end =
        search->rows ? hf_min(hf_seek_row(search->rows, start), search->size) : search->size;
    size_t first = search->rows ? hf_row_start(search->rows) : 0;
    return hf_follows_dot(search->searcher->edges, search->text + first, end - first,
                          start - first);
}

int hf_keep_first(const hf_match *match, void *out) {
    *(hf_match *)out = (hf_match){match->start, match->end, match->pattern};
    return 1;
}

hf_status hf_resume_search(const hf_searcher *searcher, const uint8_t *text, size_t n, void *out,
                           hf_callback callback, hf_resumption rest) {
    return hf_search_from(searcher, text, n, rest.at, out, callback, rest.goal);
}

hf_status hf_search_text(const hf_searcher *searcher, const uint8_t *text, size_t n, void *out,
                         hf_callback callback, hf_goal goal) {
    return hf_resume_search(searcher, text, n, out, callback, (hf_resumption){0, goal});
}
