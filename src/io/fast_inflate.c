#include "io/fast_inflate.h"

#include <stdlib.h>

#if __has_include(<isa-l/igzip_lib.h>)
#include <isa-l/igzip_lib.h>

#define ISAL_FUNCTIONS(each) each(isal_inflate_init) each(isal_inflate_set_dict) each(isal_inflate)

enum { LONGEST_MATCH = 258, LEAST_ROOM = 4096 };

struct hf_fast_inflater {
    HF_TABLE_OF(ISAL_FUNCTIONS) lib;
    struct inflate_state state;
    hf_codec_result result; /* that follows the text */
    size_t start, end;      /* of the text that is held */
    uint8_t held[LEAST_ROOM + sizeof((struct inflate_state *)NULL)->tmp_out_buffer];
};

hf_fast_inflater *hf_fast_inflater_new(void) {
    hf_fast_inflater *inflater = malloc(sizeof *inflater);
    if (inflater && HF_LOAD_TABLE("libisal.so.2", &inflater->lib, ISAL_FUNCTIONS))
        return inflater;
    free(inflater);
    return NULL;
}

/* Damaged data may refer to text from before its start. As gzip does, it is given some, and the
 * checksum finds the damage. */
void hf_fast_inflater_begin(hf_fast_inflater *inflater) {
    inflater->lib.isal_inflate_init(&inflater->state);
    inflater->lib.isal_inflate_set_dict(
        &inflater->state, memset(inflater->held, '?', ISAL_DEF_HIST_SIZE), ISAL_DEF_HIST_SIZE);
    inflater->state.crc_flag = ISAL_GZIP_NO_HDR_VER;
    inflater->result = HF_CODEC_MORE;
    inflater->start = inflater->end = 0;
}

/* ISA-L has a buffer of its own, where text may be waiting. */
static void end_with_error(hf_fast_inflater *inflater, int code) {
    const struct inflate_state *state = &inflater->state;
    size_t waiting = hf_excess((size_t)state->tmp_out_valid, (size_t)state->tmp_out_processed);
    memcpy(inflater->held + inflater->end, state->tmp_out_buffer + state->tmp_out_processed,
           waiting);
    inflater->end += waiting;
    if (code == ISAL_INVALID_SYMBOL)
        inflater->end = hf_excess(inflater->end, LONGEST_MATCH);
    inflater->result = HF_CODEC_DAMAGED;
}

/* The text goes straight to the caller, if there is room. Returns whether any was made. */
static bool inflate_more(hf_fast_inflater *inflater, hf_codec_buffers *buffers) {
    struct inflate_state *state = &inflater->state;
    bool is_direct = buffers->out_size >= LEAST_ROOM;
    uint8_t *text = is_direct ? buffers->out : inflater->held;
    size_t old_size = inflater->end - inflater->start;
    memmove(text, inflater->held + inflater->start, old_size);
    HF_POINT_AT(state, buffers);
    state->next_out = text + old_size;
    state->avail_out = (uint32_t)((is_direct ? buffers->out_size : LEAST_ROOM) - old_size);
    int code = inflater->lib.isal_inflate(state);

    /* After an error its counts are wrong, but its pointer to the text is right. */
    size_t size = (size_t)(state->next_out - text);
    inflater->start = 0;
    inflater->end = is_direct ? hf_min(size, LONGEST_MATCH) : size;
    memmove(inflater->held, text + size - inflater->end, inflater->end);
    hf_codec_advance(buffers, code == ISAL_DECOMP_OK ? buffers->in_size - state->avail_in : 0,
                     size - inflater->end);
    if (code != ISAL_DECOMP_OK)
        end_with_error(inflater, code);
    else if (state->block_state == ISAL_BLOCK_FINISH)
        inflater->result = HF_CODEC_BOUNDARY;
    return size > old_size;
}

hf_codec_result hf_fast_inflate(hf_fast_inflater *inflater, hf_codec_buffers *buffers) {
    bool is_stalled = false;
    if (inflater->result == HF_CODEC_MORE && inflater->end - inflater->start <= LONGEST_MATCH)
        is_stalled = !inflate_more(inflater, buffers) && buffers->is_starved;
    size_t held_back = inflater->result == HF_CODEC_MORE && !is_stalled ? LONGEST_MATCH : 0;
    size_t size = hf_min(hf_excess(inflater->end - inflater->start, held_back), buffers->out_size);
    memcpy(buffers->out, inflater->held + inflater->start, size);
    hf_codec_advance(buffers, 0, size);
    inflater->start += size;
    return inflater->start < inflater->end ? HF_CODEC_MORE : inflater->result;
}

#else /* ISA-L is not built for every processor. */

hf_fast_inflater *hf_fast_inflater_new(void) {
    return NULL;
}

void hf_fast_inflater_begin(hf_fast_inflater *inflater) {
    (void)inflater;
}

hf_codec_result hf_fast_inflate(hf_fast_inflater *inflater, hf_codec_buffers *buffers) {
    (void)inflater, (void)buffers;
    return HF_CODEC_NO_LIBRARY;
}

#endif
