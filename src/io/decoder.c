#include <iconv.h>

#include "io/decoding_steps.h"

bool hf_decoder_open(hf_decoder *decoder, const hf_encoding *encoding, uint64_t offset) {
    *decoder = (hf_decoder){.encoding = encoding, .offset = offset, .first_fault = UINT64_MAX};
    UErrorCode error;
    if (encoding->method == HF_DECODE_BY_ICONV) {
        iconv_t converter = iconv_open("UTF-8", encoding->converter);
        return (intptr_t)converter != -1 && (decoder->converter = converter);
    }
    bool asks_icu = encoding->method == HF_DECODE_PAIRS || encoding->method == HF_DECODE_BY_ICU;
    return !asks_icu || (decoder->converter = hf_open_converter(encoding, &error));
}

void hf_decoder_close(hf_decoder *decoder) {
    if (decoder->converter && decoder->encoding->method == HF_DECODE_BY_ICONV)
        iconv_close(decoder->converter);
    else if (decoder->converter)
        decoder->encoding->icu->ucnv_close(decoder->converter);
    decoder->converter = NULL;
    decoder->encoding = NULL;
}

static bool step_copying(hf_decoding *call) {
    size_t size = hf_min(call->size - call->used, call->room - call->written);
    memcpy(call->out + call->written, call->in + call->used, size);
    for (size_t i = 0; call->origins && i < size; i++)
        call->origins[call->written + i] = hf_decoding_offset(call) + i;
    call->used += size;
    call->written += size;
    return true;
}

size_t hf_decoder_run(hf_decoder *decoder, const uint8_t *in, size_t *in_size, bool is_last,
                      uint8_t *out, uint64_t *origins, size_t room) {
    static bool (*const steps[])(hf_decoding *) = {
        [HF_DECODE_NOTHING] = step_copying,  [HF_DECODE_UTF16] = hf_step_utf16,
        [HF_DECODE_UTF32] = hf_step_utf32,   [HF_DECODE_BYTES] = hf_step_bytes,
        [HF_DECODE_PAIRS] = hf_step_pairs,   [HF_DECODE_BY_ICU] = hf_step_icu,
        [HF_DECODE_BY_ICONV] = hf_step_iconv};
    hf_decoding call = {
        .decoder = decoder, .in = in, .size = *in_size, .is_last = is_last, .room = room};
    call.out = out;
    call.origins = origins;
    bool flushes = is_last && !hf_is_stateless(decoder->encoding);
    while ((call.used < call.size || flushes) && room - call.written >= HF_LONGEST_DECODED &&
           steps[decoder->encoding->method](&call))
        continue;
    decoder->offset += call.used;
    *in_size = call.used;
    return call.written;
}
