/* Runs the engines on folded text, and gives offsets in the original. */
#include <stdlib.h>

#include "engines/engine.h"

enum {
    /* A stretch of folded text is searched while it is still in the L1 cache. */
    STRETCH_STARTS = 16384,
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
    const hf_matcher *matcher;
    const uint8_t *text; /* the original, from where the stretch begins */
    size_t size;         /* all that is left of it */
    uint8_t *folded;
    size_t folded_size, stretch_size;
    resize *resizes;
    size_t resize_count;

    uint64_t base;
    bool by_line;
    hf_callback callback;
    void *context;
} stretch;

/* Folds the characters that start before `to`, one by one. Returns where the next starts. */
static size_t fold_slowly(stretch *part, size_t at, size_t to) {
    if (!part->resizes &&
        !(part->resizes = reallocarray(NULL, part->stretch_size / 2 + 1, sizeof(resize))))
        return SIZE_MAX;
    while (at < to) {
        size_t written, size = hf_fold_character(part->text + at, part->stretch_size - at,
                                                 part->folded + part->folded_size, &written);
        at += size;
        part->folded_size += written;
        if (written != size)
            part->resizes[part->resize_count++] = (resize){at, part->folded_size};
    }
    return at;
}

/* Lists the places among text[at, to) that may hold a capital that matters. */
static size_t find_capitals(const stretch *part, size_t at, size_t to, uint16_t *places) {
    const hf_shuffle_filter *capitals = &part->matcher->folding.capitals;
    size_t starts = hf_min(to, part->stretch_size - 1) - at, count = 0;
    if (part->matcher->kernels->shuffle && starts >= 64)
        return part->matcher->kernels->shuffle(capitals, part->text + at, starts, places);
    for (const uint8_t *text = part->text + at, *next = text; next < text + starts; next++) {
        places[count] = (uint16_t)(next - text);
        count += (capitals->buckets[0][next[0] % 16] & capitals->buckets[1][next[0] / 16] &
                  capitals->buckets[2][next[1] % 16] & capitals->buckets[3][next[1] / 16]) != 0;
    }
    return count;
}

/* Folds text[at, to), and a character that crosses `to`. Returns where it got to, or SIZE_MAX. */
static size_t fold_window(stretch *part, size_t at, size_t to) {
    uint8_t *out = part->folded + part->folded_size;
    uint16_t places[HF_SET_WINDOW + HF_LIST_SPARE];
    bool beyond_ascii = part->matcher->kernels->lower_ascii(part->text + at, to - at, out);
    size_t count = beyond_ascii && part->matcher->folding.capitals.count
                       ? find_capitals(part, at, to, places)
                       : 0;
    size_t end = to;
    for (size_t i = 0; i < count; i++) {
        size_t place = at + places[i], written;
        size_t size = hf_fold_character(part->text + place, part->stretch_size - place,
                                        out + places[i], &written);
        if (written != size) {
            part->folded_size += places[i];
            return fold_slowly(part, place, to);
        }
        end = hf_max(end, place + size);
    }
    part->folded_size += end - at;
    return end;
}

/* An offset inside a resized character maps to somewhere inside it, or to its end. */
static size_t map_offset(const stretch *part, size_t offset, bool to_original) {
    size_t low = 0, high = part->resize_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        const resize *seen = &part->resizes[middle];
        if ((to_original ? seen->folded : seen->original) <= offset)
            low = middle + 1;
        else
            high = middle;
    }
    resize before = low ? part->resizes[low - 1] : (resize){0, 0};
    resize after = low < part->resize_count ? part->resizes[low] : (resize){SIZE_MAX, SIZE_MAX};
    return to_original ? hf_min(offset - before.folded + before.original, after.original)
                       : hf_min(offset - before.original + before.folded, after.folded);
}

/* For a line that may go on past the stretch. */
static size_t end_of_last_line(const stretch *part) {
    const uint8_t *terminator = memchr(part->text + part->stretch_size, part->matcher->terminator,
                                       part->size - part->stretch_size);
    return terminator ? (size_t)(terminator - part->text) : part->size;
}

static int report_original(const hf_match *match, void *context) {
    const stretch *part = context;
    size_t end = part->by_line && match->end == part->folded_size
                     ? end_of_last_line(part)
                     : map_offset(part, (size_t)match->end, true);
    hf_match original = {part->base + map_offset(part, (size_t)match->start, true),
                         part->base + end, match->pattern};
    return part->callback(&original, part->context);
}

/* Searches `starts` starts. The engines see the search itself, pointed at the folded text. */
static void search_stretch(hf_search *search, size_t starts, void *folded) {
    const hf_matcher *matcher = search->matcher;
    const uint8_t *text = search->text;
    size_t size = search->size, limit = search->limit;
    size_t first = hf_excess(search->position, HF_EDGE_CONTEXT),
           stop = search->position + starts - first;
    stretch part = {.matcher = matcher,
                    .text = text + first,
                    .size = size - first,
                    .folded = folded,
                    .stretch_size = hf_min(size - first, stop + hf_reach(matcher)),
                    .base = search->base + first,
                    .by_line = search->by_line,
                    .callback = search->callback,
                    .context = search->context};
    size_t at = 0;
    while (at < part.stretch_size)
        at = fold_window(&part, at, hf_min(at + HF_SET_WINDOW, part.stretch_size));
    if (at == SIZE_MAX) {
        search->status = HF_ERROR_NO_MEMORY;
        return;
    }

    bool more_follows = search->more_follows;
    search->text = folded;
    search->size = part.folded_size;
    search->position = map_offset(&part, search->position - first, false);
    search->limit = map_offset(&part, stop, false);
    search->base = 0;
    search->callback = part.callback ? report_original : NULL;
    search->context = &part;
    search->more_follows = false;
    search->single.known = search->classic.ahead =
        0; /* the position may have moved within a character */
    if (search->position < search->limit)
        hf_run_engines(search);

    size_t reached = search->by_line && search->position > part.folded_size
                         ? end_of_last_line(&part) + 1
                         : map_offset(&part, search->position, true);
    search->text = text;
    search->size = size;
    search->position = first + hf_max(reached, stop);
    search->limit = limit;
    search->base = part.base - first;
    search->callback = part.callback;
    search->context = part.context;
    search->more_follows = more_follows;
    free(part.resizes);
}

/* Passes over starts that cannot match. Returns whether that was far enough to be worth it. */
static bool skip_unflagged(hf_search *search, size_t reach) {
    const hf_matcher *matcher = search->matcher;
    if (!matcher->folding.filter.is_used)
        return false;
    size_t from = search->position,
           to = hf_min(search->limit + reach, hf_excess(search->size, HF_CASE_SPAN));
    /* A match with a spelling of another size starts up to its reach before the escape. */
    size_t first = hf_excess(
        matcher->kernels->find_flagged(&matcher->folding.filter, search->text, from, to), reach);
    search->position = hf_min(hf_max(from, first), search->limit);
    return search->position - from >= WORTHWHILE_SKIP;
}

void hf_run_folded(hf_search *search) {
    size_t reach = hf_reach(search->matcher);
    size_t most = hf_min(hf_max(STRETCH_STARTS, 2 * reach), search->limit - search->position);
    size_t needed =
        (size_t)hf_most_folded_size(hf_min(HF_EDGE_CONTEXT + most + reach, search->size));
    if (hf_should_wait(search))
        return;
    _Alignas(64) uint8_t nearby[STRETCH_STARTS * 7 / 4];
    uint8_t *folded = needed <= sizeof nearby ? nearby : malloc(needed);
    if (!folded)
        search->status = HF_ERROR_NO_MEMORY;
    /* Stretches begin short, as the caller may stop early. */
    size_t starts = search->callback ? hf_max(FIRST_STRETCH_STARTS, reach) : most;
    for (; search->position < search->limit && search->status == HF_OK;
         starts = hf_min(starts * 4, most)) {
        if (skip_unflagged(search, reach))
            starts = reach + 1;
        if (search->position < search->limit)
            search_stretch(search, hf_min(hf_min(starts, most), search->limit - search->position),
                           folded);
    }
    if (folded != nearby)
        free(folded);
}
