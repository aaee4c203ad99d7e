#include "engines/classic/classic.h"

#include <stdlib.h>

#include "engines/engine.h"

const hf_classic *hf_classic_for(hf_engine engine) {
    static const hf_classic *const engines[] = {[HF_ENGINE_NAIVE] = &hf_naive,
                                                [HF_ENGINE_SHIFT_AND] = &hf_shift_and,
                                                [HF_ENGINE_DFA] = &hf_dfa,
                                                [HF_ENGINE_KMP] = &hf_kmp,
                                                [HF_ENGINE_BM_BADCHAR] = &hf_bm_badchar,
                                                [HF_ENGINE_BM] = &hf_bm};
    return (size_t)engine < HF_COUNT_OF(engines) ? engines[engine] : NULL;
}

static void run_windows(hf_search *search, size_t to) {
    const hf_matcher *matcher = search->matcher;
    hf_cursor cursor = {search->position, search->classic.ahead};
    size_t start;
    while (matcher->classic->next(&matcher->tables, search->text, to, &cursor, &start,
                                  search->watch)) {
        if (!hf_take_occurrence(search, start, start + matcher->longest))
            return;
        if (search->position > cursor.start)
            cursor = (hf_cursor){search->position, 0};
    }
    search->position = cursor.start;
    search->classic.ahead = cursor.known;
}

static bool has_room_for_progress(hf_search *search) {
    hf_progress *progress = &search->classic.progress;
    if (search->matcher->classic->keeps_bits && !progress->bits &&
        !(progress->bits = calloc(search->matcher->longest / 64 + 1, sizeof *progress->bits)))
        search->status = HF_ERROR_NO_MEMORY;
    return search->status == HF_OK;
}

static void run_automaton(hf_search *search, size_t to) {
    const hf_matcher *matcher = search->matcher;
    hf_progress *progress = &search->classic.progress;
    size_t m = matcher->longest, at = search->position + search->classic.ahead;
    if (search->classic.ahead == 0)
        progress->matched = 0;
    while (matcher->classic->advance(&matcher->tables, progress, search->text, &at, to - 1 + m,
                                     search->watch)) {
        if (at >= search->position + m && !hf_take_occurrence(search, at - m, at))
            return;
        if (search->position >= at) { /* nothing that has been read can be part of the next match */
            at = search->position;
            progress->matched = 0;
        }
    }
    search->position = hf_max(search->position, to);
    search->classic.ahead = at - search->position;
}

void hf_classic_run(hf_search *search) {
    size_t to = hf_min(search->limit, hf_excess(search->size + 1, search->matcher->longest));
    if (search->position < to && search->matcher->classic->next)
        run_windows(search, to);
    else if (search->position < to && has_room_for_progress(search))
        run_automaton(search, to);
    search->position = hf_max(search->position, search->limit);
}

void hf_classic_feed(hf_search *search, const uint8_t *piece, size_t n) {
    const hf_matcher *matcher = search->matcher;
    hf_progress *progress = &search->classic.progress;
    for (size_t at = 0;
         has_room_for_progress(search) &&
         matcher->classic->advance(&matcher->tables, progress, piece, &at, n, NULL);) {
        hf_match match = {search->base + at - matcher->longest, search->base + at, 0};
        if (search->callback(&match, search->context) != 0)
            search->status = HF_STOPPED;
        if (!search->overlaps)
            progress->matched = 0;
    }
    search->base += n;
}
