/* The engine that ignores case. It lets another engine search the text as it is, as far as that one
 * can. Then it folds a stretch, runs the other engine on the copy, and maps the offsets of the
 * matches back to the original. */
#include <stdlib.h>

#include "matcher/folding.h"

enum {
    /* A stretch of folded text is searched while it is still in the L1 cache. */
    STRETCH_STARTS = 16384,
    /* After a character that changes its size, this much at most is folded the slow way. */
    FOLDED_AT_ONCE = 4096,
    /* Stretches begin short, as the caller may stop early. */
    FIRST_STRETCH_STARTS = 128,
    /* Folding this much costs what beginning a new stretch does. */
    WORTHWHILE_SKIP = 512,
};

/* A character that folding made longer or shorter, by where it ends on either side. */
typedef struct {
    size_t original, folded;
} resize;

typedef struct {
    const hf_search *search; /* of the original text */
    const hf_folding *folding;
    const uint8_t *text; /* the original, from where the stretch begins */
    size_t size;         /* all that is left of it */
    uint8_t *folded;
    size_t folded_size, stretch_size;
    resize *resizes;
    size_t resize_count;
    uint64_t base; /* the offset of `text` as the callback sees it */
} folded_stretch;

/* Folds the characters that start before `to`, one by one. Returns where the next starts. */
static size_t fold_slowly(folded_stretch *stretch, size_t at, size_t to) {
    if (!stretch->resizes &&
        !(stretch->resizes = hf_allocate_unset(stretch->stretch_size / 2 + 1, sizeof(resize))))
        return SIZE_MAX;
    while (at < to) {
        size_t written, size = hf_fold_character(stretch->text + at, stretch->stretch_size - at,
                                                 stretch->folded + stretch->folded_size, &written);
        at += size;
        stretch->folded_size += written;
        if (written == size)
            continue;
        /* Only a character of two bytes or more changes its size. */
        assert(size >= 2 && stretch->resize_count <= stretch->stretch_size / 2);
        stretch->resizes[stretch->resize_count++] = (resize){at, stretch->folded_size};
    }
    return at;
}

/* Folds text[at, to), and a character that crosses `to`. Returns where it got to, or SIZE_MAX. */
static size_t fold_window(folded_stretch *stretch, size_t at, size_t to) {
    const hf_folding *folding = stretch->folding;
    const hf_kernels *kernels = folding->inner.kernels;
    uint8_t *out = stretch->folded + stretch->folded_size;
    bool beyond_ascii = kernels->lower_ascii(stretch->text + at, to - at, out);
    size_t end = to, readable = hf_min(to + 1, stretch->stretch_size);
    for (size_t next = at; beyond_ascii && folding->has_capitals && next < to;) {
        hf_group group = kernels->find_capitals(&folding->capitals, stretch->text, next, readable);
        next = group.at + 64;
        for (; group.starts; group.starts &= group.starts - 1) {
            size_t place = group.at + hf_lowest_bit(group.starts), written;
            size_t size = hf_fold_character(stretch->text + place, stretch->stretch_size - place,
                                            out + (place - at), &written);
            if (written != size) {
                stretch->folded_size += place - at;
                return fold_slowly(stretch, place, to);
            }
            end = hf_max(end, place + size);
        }
    }
    stretch->folded_size += end - at;
    return end;
}

/* An offset inside a resized character maps to somewhere inside it, or to its end. */
static size_t map_offset(const folded_stretch *stretch, size_t offset, bool to_original) {
    size_t low = 0, high = stretch->resize_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        const resize *seen = &stretch->resizes[middle];
        if ((to_original ? seen->folded : seen->original) <= offset)
            low = middle + 1;
        else
            high = middle;
    }
    resize before = low ? stretch->resizes[low - 1] : (resize){0, 0};
    resize after =
        low < stretch->resize_count ? stretch->resizes[low] : (resize){SIZE_MAX, SIZE_MAX};
    return to_original ? hf_min(offset - before.folded + before.original, after.original)
                       : hf_min(offset - before.original + before.folded, after.folded);
}

static bool settles_lines(const hf_search *search) {
    return search->by_line && !search->rows;
}

/* For a line that may go on past the stretch. */
static size_t end_of_last_line(const folded_stretch *stretch) {
    const uint8_t *terminator =
        memchr(stretch->text + stretch->stretch_size, stretch->folding->inner.edges.terminator,
               stretch->size - stretch->stretch_size);
    return terminator ? (size_t)(terminator - stretch->text) : stretch->size;
}

static int report_original(const hf_match *match, void *context) {
    const folded_stretch *stretch = context;
    size_t end = settles_lines(stretch->search) && match->end == stretch->folded_size
                     ? end_of_last_line(stretch)
                     : map_offset(stretch, (size_t)match->end, true);
    hf_match original = {stretch->base + map_offset(stretch, (size_t)match->start, true),
                         stretch->base + end, match->pattern};
    return stretch->search->callback(&original, stretch->search->context);
}

/* Returns false if memory ran out. */
static bool fold_stretch(folded_stretch *stretch) {
    size_t at = 0;
    while (at < stretch->stretch_size)
        at = fold_window(stretch, at, hf_min(at + FOLDED_AT_ONCE, stretch->stretch_size));
    return at != SIZE_MAX;
}

/* Folds enough text to decide the next `starts` starts, and has the inner engine search it. This
 * engine has no state of its own, so it lends that one its room. */
static void search_stretch(hf_search *search, size_t starts, void *folded) {
    const hf_folding *folding = search->searcher->tables;
    size_t first = hf_excess(search->position, HF_EDGE_CONTEXT);
    size_t size = search->size - first, stop = search->position + starts - first;
    folded_stretch stretch = {.search = search,
                              .folding = folding,
                              .text = search->text + first,
                              .size = size,
                              .folded = folded,
                              .stretch_size = hf_min(size, stop + search->searcher->reach),
                              .base = search->base + first};
    if (!fold_stretch(&stretch)) {
        search->status = HF_ERROR_NO_MEMORY;
        return;
    }
    assert(stretch.folded_size <= hf_most_folded_size(stretch.stretch_size));
    if (search->rows && stretch.resizes) { /* the rows' offsets do not fit the copy */
        search->limit = search->position;
        free(stretch.resizes);
        return;
    }
    hf_search inner = hf_search_begin(&folding->inner, search->state);
    /* Mapping the position may have moved it within a character. */
    inner.state_status = search->state_status == HF_STATE_UNSET ? HF_STATE_UNSET : HF_STATE_MOVED;
    inner.text = folded;
    inner.size = stretch.folded_size;
    inner.position = map_offset(&stretch, search->position - first, false);
    inner.limit = map_offset(&stretch, stop, false);
    inner.by_line = search->by_line;
    inner.callback = search->callback ? report_original : NULL;
    inner.context = &stretch;
    inner.wants_one = search->wants_one;
    if ((inner.rows = search->rows))
        inner.rows->origin = first;
    hf_search_run(&inner);
    if (inner.rows)
        inner.rows->origin = 0;

    size_t reached = settles_lines(search) && inner.position > stretch.folded_size
                         ? end_of_last_line(&stretch) + 1
                         : map_offset(&stretch, inner.position, true);
    search->position = first + hf_max(reached, stop);
    search->count += inner.count;
    search->status = inner.status;
    search->state_status = inner.state_status;
    free(stretch.resizes);
}

/* Passes over starts that cannot match. Returns whether that was far enough to be worth it. */
static bool skip_unflagged(hf_search *search, size_t reach) {
    const hf_folding *folding = search->searcher->tables;
    if (!folding->filter.is_used)
        return false;
    size_t from = search->position,
           to = hf_min(search->limit + reach, hf_excess(search->size, HF_CASE_SPAN));
    /* A match with a spelling of another size starts up to its reach before the escape. */
    size_t first = hf_excess(
        search->searcher->kernels->find_flagged(&folding->filter, search->text, from, to), reach);
    search->position = hf_min(hf_max(from, first), search->limit);
    return search->position - from >= WORTHWHILE_SKIP;
}

/* Lets the inner engine search the text as it is, until it meets a capital that needs folding. */
HF_INLINE void search_unfolded(hf_search *search) {
    const hf_searcher *outer = search->searcher;
    size_t limit = search->limit;
    search->searcher = &((const hf_folding *)outer->tables)->inner;
    search->is_unfolded = true;
    search->plain_until = search->position;
    hf_search_run(search);
    search->searcher = outer;
    search->limit = limit;
}

static bool has_more(const hf_search *search) {
    return search->position < search->limit && search->status == HF_OK;
}

static HF_NOINLINE void fold_and_search(hf_search *search) {
    const hf_folding *folding = search->searcher->tables;
    size_t reach = search->searcher->reach;
    size_t most = hf_min(hf_max(STRETCH_STARTS, 2 * reach), search->limit - search->position);
    size_t needed =
        (size_t)hf_most_folded_size(hf_min(HF_EDGE_CONTEXT + most + reach, search->size));
    _Alignas(64) uint8_t nearby[STRETCH_STARTS * 7 / 4];
    uint8_t *folded = needed <= sizeof nearby ? nearby : malloc(needed);
    if (!folded)
        search->status = HF_ERROR_NO_MEMORY;
    size_t fewest = hf_max(FIRST_STRETCH_STARTS, reach + 1);
    size_t starts = search->callback || folding->inner.takes_unfolded ? fewest : most;
    while (has_more(search)) {
        if (skip_unflagged(search, reach))
            starts = reach + 1;
        if (has_more(search))
            search_stretch(search, hf_min(hf_min(starts, most), search->limit - search->position),
                           folded);
        starts = hf_min(starts * 4, most);
        size_t folded_until = search->position;
        if (folding->inner.takes_unfolded && has_more(search))
            search_unfolded(search);
        if (search->position - folded_until >= WORTHWHILE_SKIP)
            starts = fewest;
    }
    if (folded != nearby)
        free(folded);
}

static void run(hf_search *search) {
    const hf_folding *folding = search->searcher->tables;
    if (hf_should_wait(search))
        return;
    if (folding->inner.takes_unfolded)
        search_unfolded(search);
    if (has_more(search))
        fold_and_search(search);
}

static void end(hf_search *search) {
    const hf_folding *folding = search->searcher->tables;
    hf_search inner = hf_search_begin(&folding->inner, search->state);
    inner.state_status = search->state_status;
    hf_search_end(&inner);
}

const hf_engine_ops hf_folding_engine = {.run = run, .end = end};
