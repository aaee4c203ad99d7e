#include "io/encoder.h"

#include "io/decoder.h"
#include "io/utf8.h"

/* Each of these writes one character, and returns its size, or 0 if the encoding lacks it. */

static size_t put_unit(uint32_t unit, size_t size, bool is_big_endian, uint8_t *out) {
    for (size_t i = 0; i < size; i++)
        out[is_big_endian ? size - 1 - i : i] = (uint8_t)(unit >> 8 * i);
    return size;
}

static size_t put_utf16(uint32_t code, bool is_big_endian, uint8_t *out) {
    if (code < 0x10000)
        return put_unit(code, 2, is_big_endian, out);
    put_unit(0xD7C0 + (code >> 10), 2, is_big_endian, out);
    return 2 + put_unit(0xDC00 | (code & 0x3FF), 2, is_big_endian, out + 2);
}

static size_t put_byte(const hf_encoding *encoding, uint32_t code, uint8_t *out) {
    if (code >= HF_REPLACEMENT_CHARACTER) /* in the table, that marks a byte with no meaning */
        return 0;
    uint32_t packed = hf_pack_character(code);
    for (uint32_t byte = 0; byte < 256; byte++)
        if (encoding->bytes[byte] == packed)
            return put_unit(byte, 1, false, out);
    return 0;
}

/* ICU puts something else for a character that it lacks, so the bytes are decoded again. */
static bool decodes_to(const hf_encoding *encoding, const uint8_t *bytes, size_t size,
                       uint32_t code) {
    uint8_t text[2 * HF_LONGEST_DECODED], expected[HF_LONGEST_CHARACTER];
    hf_decoder decoder;
    bool is_same = hf_decoder_open(&decoder, encoding, 0) &&
                   hf_is_same((hf_bytes){text, hf_decoder_run(&decoder, bytes, &size, true, text,
                                                              NULL, sizeof text)},
                              (hf_bytes){expected, hf_encode(code, expected)}) &&
                   decoder.first_fault == UINT64_MAX;
    hf_decoder_close(&decoder);
    return is_same;
}

static size_t put_pair(const hf_encoder *encoder, const hf_encoding *encoding, uint32_t code,
                       uint8_t *out) {
    UChar units[2];
    UErrorCode error = U_ZERO_ERROR;
    int32_t count = (int32_t)put_utf16(code, false, (uint8_t *)units) / 2;
    int32_t size = encoder->icu->ucnv_fromUChars(encoder->converter, (char *)out,
                                                 HF_LONGEST_CHARACTER, units, count, &error);
    return U_SUCCESS(error) && decodes_to(encoding, out, (size_t)size, code) ? (size_t)size : 0;
}

static size_t put_character(const hf_encoder *encoder, const hf_encoding *encoding, uint32_t code,
                            uint8_t *out) {
    if (code < 0x80 && encoding->keeps_ascii)
        return put_unit(code, 1, false, out);
    if (encoding->writes_only_ascii)
        return 0;
    switch (encoding->method) {
    case HF_DECODE_UTF16:
        return put_utf16(code, encoding->is_big_endian, out);
    case HF_DECODE_UTF32:
        return put_unit(code, 4, encoding->is_big_endian, out);
    case HF_DECODE_BYTES:
        return put_byte(encoding, code, out);
    default:
        return put_pair(encoder, encoding, code, out);
    }
}

hf_status hf_encode_text(hf_encoder *encoder, const hf_encoding *encoding, hf_bytes text,
                         hf_bytes *out) {
    assert(hf_is_stateless(encoding));
    *out = text;
    if (!hf_needs_decoding(encoding))
        return HF_OK;
    if (encoding->method == HF_DECODE_PAIRS && !encoder->converter) {
        encoder->icu = encoding->icu;
        if (!(encoder->converter = hf_open_converter(encoding, &(UErrorCode){0})))
            return HF_ERROR_NO_MEMORY;
    }
    if (text.size > SIZE_MAX / 8 ||
        !HF_RESERVE(encoder->bytes, encoder->capacity, HF_LONGEST_CHARACTER * text.size))
        return HF_ERROR_NO_MEMORY;
    *out = (hf_bytes){encoder->bytes, 0};
    const uint8_t *bytes = text.data;
    for (size_t at = 0, size, written; at < text.size; at += size, out->size += written) {
        uint32_t code = bytes[at];
        size = code < 0x80 ? 1 : hf_decode(bytes + at, text.size - at, &code);
        if (!size ||
            !(written = put_character(encoder, encoding, code, encoder->bytes + out->size)))
            return HF_ERROR_UNSUPPORTED;
    }
    return HF_OK;
}

void hf_encoder_free(hf_encoder *encoder) {
    if (encoder->converter)
        encoder->icu->ucnv_close(encoder->converter);
    free(encoder->bytes);
}
