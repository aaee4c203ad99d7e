/* Turns UTF-8 into another encoding, which is stateless. */
#ifndef HF_IO_ENCODER_H
#define HF_IO_ENCODER_H

#include "io/encoding.h"

/* It starts zeroed, and belongs to one thread at a time. It serves one encoding. */
typedef struct {
    UConverter *converter;
    const hf_icu *icu;
    uint8_t *bytes;
    size_t capacity;
} hf_encoder;

/* Sets *out to bytes that last until the next call. It gives HF_ERROR_UNSUPPORTED if the encoding
 * cannot hold the text, or that is not UTF-8. */
hf_status hf_encode_text(hf_encoder *encoder, const hf_encoding *encoding, hf_bytes text,
                         hf_bytes *out);

void hf_encoder_free(hf_encoder *encoder);

#endif
