/* Replacing matches, in a buffer and in a stream. */
#include <stdlib.h>

#include "hayfork/signature.h"
#include "matcher/matcher.h"

/* The text that is at hand: some that was held from earlier pieces, and then the current piece. */
typedef struct {
    const hf_bytes *replacements;
    size_t replacement_count;
    hf_writer write;
    void *context;

    uint64_t done; /* the text before this offset has been written, or replaced */
    uint8_t *held;
    size_t held_size;
    uint64_t piece_offset;
    const uint8_t *piece;
} replacing;

struct hf_replacer {
    replacing text;
    hf_stream *stream;
    size_t delay; /* a stream reports a match before this much more text has been fed */
    bool has_ended;
    uint8_t room[];
};

static bool are_sound(const hf_matcher *matcher, const hf_bytes *replacements, size_t count) {
    return matcher && (replacements || count == 0) &&
           (count == 1 || count == hf_pattern_count(matcher));
}

/* These two return whether to go on. */

static bool put(const replacing *text, const void *bytes, size_t n) {
    return n == 0 || text->write(bytes, n, text->context) == 0;
}

static bool copy_up_to(replacing *text, uint64_t end) {
    if (text->done < end && text->done < text->piece_offset) {
        size_t left = (size_t)(text->piece_offset - text->done);
        size_t n = end < text->piece_offset ? (size_t)(end - text->done) : left;
        text->done += n;
        if (!put(text, text->held + text->held_size - left, n))
            return false;
    }
    uint64_t start = text->done;
    if (start >= end)
        return true;
    text->done = end;
    return put(text, text->piece + (start - text->piece_offset), (size_t)(end - start));
}

static int replace_match(const hf_match *match, void *context) {
    replacing *text = context;
    if (match->start < text->done)
        return 0;
    hf_bytes with = text->replacements[text->replacement_count > 1 ? hf_motif_index(match) : 0];
    bool goes_on = copy_up_to(text, match->start) && put(text, with.data, with.size);
    text->done = match->end;
    return !goes_on;
}

hf_status hf_replace(const hf_matcher *matcher, const void *text, size_t n,
                     const hf_bytes *replacements, size_t count, hf_writer write, void *context) {
    if (!are_sound(matcher, replacements, count) || !write)
        return HF_ERROR_ARGUMENT;
    replacing whole = {replacements, count, write, context, .piece = text};
    hf_status status = hf_scan(matcher, text, n, replace_match, &whole);
    return status != HF_OK || copy_up_to(&whole, n) ? status : HF_STOPPED;
}

/* ---- Streams ---- */

hf_status hf_replacer_new(const hf_matcher *matcher, const hf_bytes *replacements, size_t count,
                          hf_replacer **out) {
    if (!out)
        return HF_ERROR_ARGUMENT;
    *out = NULL;
    if (!are_sound(matcher, replacements, count))
        return HF_ERROR_ARGUMENT;
    hf_stream *stream;
    hf_status status = hf_stream_new(matcher, &stream);
    if (status != HF_OK)
        return status;
    size_t delay = 2 * hf_max(hf_reach(matcher), 1);
    hf_replacer *replacer = malloc(sizeof *replacer + 2 * delay);
    if (!replacer) {
        hf_stream_free(stream);
        return HF_ERROR_NO_MEMORY;
    }
    *replacer =
        (hf_replacer){{replacements, count, .held = replacer->room}, stream, .delay = delay};
    *out = replacer;
    return HF_OK;
}

/* Keeps what has not been written. There is room for twice as much, so that moving it is rare. */
static void hold_rest(hf_replacer *replacer, size_t piece_size) {
    replacing *text = &replacer->text;
    size_t rest = (size_t)(text->piece_offset + piece_size - text->done);
    size_t fresh = hf_min(rest, piece_size), old = rest - fresh;
    assert(rest <= replacer->delay);
    if (text->held_size + fresh > 2 * replacer->delay) {
        memmove(text->held, text->held + text->held_size - old, old);
        text->held_size = old;
    }
    if (fresh > 0)
        memcpy(text->held + text->held_size, text->piece + piece_size - fresh, fresh);
    text->held_size += fresh;
    text->piece_offset += piece_size;
}

/* With a null `piece` it ends the text. */
static hf_status take_piece(hf_replacer *replacer, const uint8_t *piece, size_t n, hf_writer write,
                            void *context) {
    replacing *text = &replacer->text;
    if (replacer->has_ended)
        return HF_ERROR_FINISHED;
    text->write = write;
    text->context = context;
    text->piece = piece;
    hf_status status = piece ? hf_stream_feed(replacer->stream, piece, n, replace_match, text)
                             : hf_stream_finish(replacer->stream, replace_match, text);
    uint64_t end = text->piece_offset + n, undecided = piece ? replacer->delay : 0;
    if (status == HF_OK && end > undecided && !copy_up_to(text, end - undecided))
        status = HF_STOPPED;
    if (!(replacer->has_ended = status != HF_OK || !piece))
        hold_rest(replacer, n);
    return status;
}

hf_status hf_replacer_feed(hf_replacer *replacer, const void *data, size_t n, hf_writer write,
                           void *context) {
    return replacer && write && (data || n == 0)
               ? take_piece(replacer, data ? data : "", n, write, context)
               : HF_ERROR_ARGUMENT;
}

hf_status hf_replacer_finish(hf_replacer *replacer, hf_writer write, void *context) {
    return replacer && write ? take_piece(replacer, NULL, 0, write, context) : HF_ERROR_ARGUMENT;
}

void hf_replacer_reset(hf_replacer *replacer) {
    replacing *text = &replacer->text;
    hf_stream_reset(replacer->stream);
    replacer->has_ended = false;
    text->done = text->piece_offset = text->held_size = 0;
}

void hf_replacer_free(hf_replacer *replacer) {
    if (replacer)
        hf_stream_free(replacer->stream);
    free(replacer);
}
