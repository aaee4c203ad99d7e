/* What the ways of decoding share. Only they and decoder.c include this. */
#ifndef HF_IO_DECODING_STEPS_H
#define HF_IO_DECODING_STEPS_H

#include "io/decoder.h"
#include "io/utf8.h"

/* The state of one call of hf_decoder_run. */
typedef struct {
    hf_decoder *decoder;
    const uint8_t *in;
    size_t used, size;
    bool is_last;
    uint8_t *out;
    uint64_t *origins;
    size_t written, room;
} hf_decoding;

/* A step starts with some input and HF_LONGEST_DECODED bytes of room. It decodes as much as suits
 * it, and returns false if it needs more input. */
bool hf_step_utf16(hf_decoding *call);
bool hf_step_utf32(hf_decoding *call);
bool hf_step_bytes(hf_decoding *call);
bool hf_step_pairs(hf_decoding *call);

/* At the end of the text these two are called without input too, to give what they have kept. */
bool hf_step_icu(hf_decoding *call);
bool hf_step_iconv(hf_decoding *call);

static inline uint64_t hf_decoding_offset(const hf_decoding *call) {
    return call->decoder->offset + call->used;
}

/* Moves past text that has been written for a character at `origin`. */
static inline void hf_take_text(hf_decoding *call, uint64_t origin, size_t written) {
    for (size_t i = 0; call->origins && i < written; i++)
        call->origins[call->written + i] = origin;
    call->written += written;
}

static inline void hf_write_code(hf_decoding *call, uint64_t origin, uint32_t code) {
    hf_take_text(call, origin, hf_encode(code, call->out + call->written));
}

static inline void hf_write_fault(hf_decoding *call, uint64_t origin) {
    if (call->decoder->first_fault == UINT64_MAX)
        call->decoder->first_fault = origin;
    hf_write_code(call, origin, HF_REPLACEMENT_CHARACTER);
}

/* These two move past the next `used` bytes of input as well. */

static inline void hf_take_code(hf_decoding *call, size_t used, uint32_t code) {
    hf_write_code(call, hf_decoding_offset(call), code);
    call->used += used;
}

static inline void hf_take_fault(hf_decoding *call, size_t used) {
    hf_write_fault(call, hf_decoding_offset(call));
    call->used += used;
}

/* How many of n bytes that make no character are lost. ASCII after the first byte is read again, so
 * that a stray byte cannot swallow the letter or the line end after it. */
static inline size_t hf_bytes_lost(const uint8_t *in, size_t n) {
    size_t lost = 1;
    while (lost < n && in[lost] >= 0x80)
        lost++;
    return lost;
}

#endif
