/* Iterators. Engines push their matches, so an iterator searches a window of starts, keeps what it
 * finds, and hands that out before it searches the next window.
 *
 * Going on from one window to the next rereads at most the matcher's reach, and a window is at
 * least that long. A window with too many matches is cut short, which loses what the engine had
 * learnt; but by then it has given more matches than the reach has bytes. So the time is linear. */
#include <stdlib.h>

#include "matcher/matcher.h"

enum {
    /* Windows begin short, as the caller may stop early, and double up to the longest. */
    FIRST_WINDOW = 256,
    LONGEST_WINDOW = 1 << 20,
    /* A window may keep this many matches, which take 96 KiB, and one for each byte of reach. */
    USUAL_MATCHES = 4096,
};

struct hf_iterator {
    hf_search search;
    hf_state_room room;
    size_t window;
    hf_status final_status; /* HF_OK while there is text left to search */

    hf_match *matches;
    size_t next, count, capacity;
    size_t cut_at; /* the start of the first match that the last window had no room for */
};

static bool make_room(hf_iterator *iterator) {
    size_t capacity = hf_max(16, 2 * iterator->capacity);
    hf_match *larger = calloc(capacity, sizeof *larger);
    if (!larger)
        return false;
    if (iterator->count)
        memcpy(larger, iterator->matches, iterator->count * sizeof *larger);
    free(iterator->matches);
    iterator->matches = larger;
    iterator->capacity = capacity;
    return true;
}

/* A window is cut only between two starts, since a search cannot resume among those of one. */
static int keep_match(const hf_match *match, void *context) {
    hf_iterator *iterator = context;
    size_t most = USUAL_MATCHES + iterator->search.searcher->reach;
    if (iterator->count >= most && match->start != iterator->matches[iterator->count - 1].start) {
        iterator->cut_at = (size_t)match->start;
        return 1;
    }
    if (iterator->count == iterator->capacity && !make_room(iterator)) {
        iterator->final_status = HF_ERROR_NO_MEMORY;
        return 1;
    }
    iterator->matches[iterator->count++] = *match;
    return 0;
}

static void begin_search(hf_iterator *iterator, const uint8_t *text, size_t n, size_t position) {
    hf_search *search = &iterator->search;
    hf_search_end(search);
    *search = hf_search_begin(search->searcher, &iterator->room);
    search->text = text;
    search->size = n;
    search->position = position;
    search->callback = keep_match;
    search->context = iterator;
}

static void search_next_window(hf_iterator *iterator) {
    hf_search *search = &iterator->search;
    size_t from = search->position, starts = hf_max(iterator->window, search->searcher->reach);
    assert(iterator->next == iterator->count && from <= search->size);
    iterator->next = iterator->count = 0;
    search->limit = from + hf_min(starts, search->size + 1 - from);
    hf_search_run(search);
    if (iterator->final_status != HF_OK)
        return;
    if (search->status == HF_STOPPED) {
        assert(iterator->cut_at > from); /* so every window makes progress */
        iterator->window = hf_max((iterator->cut_at - from) / 2, 1);
        begin_search(iterator, search->text, search->size, iterator->cut_at);
    } else if (search->status != HF_OK) {
        iterator->final_status = search->status;
    } else if (search->position > search->size) {
        iterator->final_status = HF_NOT_FOUND;
    } else if (iterator->count < USUAL_MATCHES / 2) {
        iterator->window = hf_min(2 * iterator->window, LONGEST_WINDOW);
    }
}

hf_status hf_iterator_new(const hf_matcher *matcher, const void *text, size_t n,
                          hf_iterator **out) {
    if (!out)
        return HF_ERROR_ARGUMENT;
    *out = NULL;
    if (!matcher || (!text && n))
        return HF_ERROR_ARGUMENT;
    hf_iterator *iterator = *out = calloc(1, sizeof *iterator);
    if (!iterator)
        return HF_ERROR_NO_MEMORY;
    iterator->search = hf_search_begin(&matcher->searcher, &iterator->room);
    return hf_iterator_reset(iterator, text, n);
}

hf_status hf_iterator_reset(hf_iterator *iterator, const void *text, size_t n) {
    if (!iterator || (!text && n))
        return HF_ERROR_ARGUMENT;
    begin_search(iterator, text ? text : "", n, 0);
    iterator->window = FIRST_WINDOW;
    iterator->final_status = HF_OK;
    iterator->next = iterator->count = 0;
    return HF_OK;
}

hf_status hf_iterator_next(hf_iterator *iterator, hf_match *out) {
    if (!iterator || !out)
        return HF_ERROR_ARGUMENT;
    while (iterator->next == iterator->count) {
        if (iterator->final_status != HF_OK)
            return iterator->final_status;
        search_next_window(iterator);
    }
    *out = iterator->matches[iterator->next++];
    return HF_OK;
}

void hf_iterator_free(hf_iterator *iterator) {
    if (!iterator)
        return;
    hf_search_end(&iterator->search);
    free(iterator->matches);
    free(iterator);
}
