/* Streams. A large piece is searched where it lies; only the bytes around a cut are copied. */
#include <stdlib.h>

#include "matcher/matcher.h"

/* A piece up to this size is copied whole: that costs less than searching a seam and the piece
 * apart. A search for one pattern is quicker to begin, so for that the limit is lower. */
enum { COPIED_WHOLE = 2048, COPIED_WHOLE_FOR_ONE = 1024 };

struct hf_stream {
    hf_search search; /* between calls, its text is `held` */
    hf_state_room room;
    bool ended;
    size_t reach;
    size_t copied_whole;
    size_t capacity;
    uint8_t held[];
};

static bool keeps_no_text(const hf_searcher *searcher) {
    return searcher->ops->feed && searcher->edges.kind == HF_ANYWHERE;
}

hf_status hf_stream_new(const hf_matcher *matcher, hf_stream **out) {
    if (!out)
        return HF_ERROR_ARGUMENT;
    *out = NULL;
    if (!matcher)
        return HF_ERROR_ARGUMENT;
    size_t reach = hf_max(hf_reach(matcher), 1);
    if (reach > SIZE_MAX / 8)
        return HF_ERROR_NO_MEMORY;
    /* Room for what is held back, for a seam, and to make moving the held bytes rare. */
    size_t capacity = keeps_no_text(&matcher->searcher) ? 0 : 6 * reach + COPIED_WHOLE + 64;
    hf_stream *stream = malloc(sizeof *stream + capacity);
    if (!stream)
        return HF_ERROR_NO_MEMORY;
    stream->search = hf_search_begin(&matcher->searcher, &stream->room);
    stream->reach = reach;
    stream->copied_whole = hf_pattern_count(matcher) == 1 ? COPIED_WHOLE_FOR_ONE : COPIED_WHOLE;
    stream->capacity = capacity;
    hf_stream_reset(stream);
    *out = stream;
    return HF_OK;
}

void hf_stream_reset(hf_stream *stream) {
    hf_search_end(&stream->search);
    stream->search = hf_search_begin(stream->search.searcher, &stream->room);
    stream->search.text = stream->held;
    stream->search.more_follows = true;
    stream->ended = false;
}

void hf_stream_free(hf_stream *stream) {
    if (stream)
        hf_search_end(&stream->search);
    free(stream);
}

/* Decides the starts that the text so far is enough for. */
static void advance(hf_stream *stream) {
    hf_search *search = &stream->search;
    search->limit = hf_excess(search->size + 1, stream->reach);
    hf_search_run(search);
}

/* Keeps the undecided end of the search's text, and its context, at the start of `held`. */
static void hold_undecided(hf_stream *stream) {
    hf_search *search = &stream->search;
    size_t decided = hf_excess(hf_min(search->position, search->size), HF_EDGE_CONTEXT);
    memmove(stream->held, search->text + decided, search->size - decided);
    search->text = stream->held;
    search->size -= decided;
    search->position -= decided;
    search->base += decided;
}

static void append(hf_stream *stream, const uint8_t *data, size_t n) {
    hf_search *search = &stream->search;
    if (search->size + n > stream->capacity)
        hold_undecided(stream);
    assert(search->text == stream->held && search->size + n <= stream->capacity);
    memcpy(stream->held + search->size, data, n);
    search->size += n;
    advance(stream);
}

static void search_piece(hf_stream *stream, const uint8_t *data, size_t n) {
    hf_search *search = &stream->search;
    size_t seam = n <= 2 * stream->reach + stream->copied_whole ? n : 2 * stream->reach + 64;
    append(stream, data, seam);
    if (seam < n && search->status == HF_OK) {
        /* The seam has decided every start that lies before this piece. */
        size_t earlier = search->size - seam;
        search->text = data;
        search->size = n;
        search->position -= earlier;
        search->base += earlier;
        advance(stream);
        if (search->status == HF_OK)
            hold_undecided(stream);
    }
}

static hf_status begin_call(hf_stream *stream, hf_callback callback, void *context) {
    if (!stream || !callback)
        return HF_ERROR_ARGUMENT;
    stream->search.callback = callback;
    stream->search.context = context;
    return stream->ended ? HF_ERROR_FINISHED : HF_OK;
}

hf_status hf_stream_feed(hf_stream *stream, const void *data, size_t n, hf_callback callback,
                         void *context) {
    hf_status status = !data && n ? HF_ERROR_ARGUMENT : begin_call(stream, callback, context);
    if (status != HF_OK || n == 0)
        return status;
    if (stream->capacity == 0)
        stream->search.searcher->ops->feed(&stream->search, data, n);
    else
        search_piece(stream, data, n);
    stream->ended = stream->search.status != HF_OK;
    return stream->search.status;
}

hf_status hf_stream_finish(hf_stream *stream, hf_callback callback, void *context) {
    hf_status status = begin_call(stream, callback, context);
    if (status != HF_OK)
        return status;
    hf_search *search = &stream->search;
    search->limit = search->size + 1;
    search->more_follows = false;
    hf_search_run(search);
    stream->ended = true;
    return search->status;
}
