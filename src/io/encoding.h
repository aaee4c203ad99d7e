/* An encoding, ready to decode with. Any number of threads and decoders may share one.
 *
 * The common encodings are decoded by our own loops, from tables that iconv or ICU fill in. Those
 * loops keep no state between characters, so decoding can start in the middle of a file. The rest
 * go through a converter of ICU's or of iconv's. */
#ifndef HF_IO_ENCODING_H
#define HF_IO_ENCODING_H

#include <stdatomic.h>

#include "io/encoding_names.h"
#include "io/fault.h"
#include "io/icu.h"

typedef enum {
    HF_DECODE_NOTHING, /* it is UTF-8 already */
    HF_DECODE_UTF16,
    HF_DECODE_UTF32,
    HF_DECODE_BYTES, /* each byte is a character */
    HF_DECODE_PAIRS, /* Shift_JIS, EUC-JP, EUC-KR, GB18030 and Big5 */
    HF_DECODE_BY_ICU,
    HF_DECODE_BY_ICONV,
} hf_decoding_method;

/* The tables hold packed characters: up to three bytes of UTF-8, and in the top byte how many. */
enum { HF_PACKED_SIZE_SHIFT = 24, HF_PACKED_INVALID = 3 << 24 | 0xBDBFEF /* U+FFFD */ };

typedef struct {
    const char *name; /* for messages */
    hf_decoding_method method;
    bool is_big_endian;
    bool keeps_ascii; /* text that is all ASCII decodes to itself */
    bool writes_only_ascii;

    const uint32_t *bytes;   /* for HF_DECODE_BYTES: a packed character for each */
    _Atomic uint32_t *pairs; /* for HF_DECODE_PAIRS: the same, or 0 until ICU has been asked */
    hf_pair_rules pair_rules;
    const char *converter;
    const hf_icu *icu;
} hf_encoding;

extern const hf_encoding hf_encoding_utf8, hf_encoding_utf16le, hf_encoding_utf16be,
    hf_encoding_utf32le, hf_encoding_utf32be;

/* A null name gives a null encoding. The name must last as long as the encoding. */
bool hf_encoding_new(const char *name, hf_encoding **out, hf_fault *fault);

/* Accepts null. */
void hf_encoding_free(hf_encoding *encoding);

static inline bool hf_needs_decoding(const hf_encoding *encoding) {
    return encoding && encoding->method != HF_DECODE_NOTHING;
}

/* Whether decoding may start at any character. */
static inline bool hf_is_stateless(const hf_encoding *encoding) {
    return encoding->method <= HF_DECODE_PAIRS;
}

/* The code point is below U+10000. */
uint32_t hf_pack_character(uint32_t code);

/* A converter that stops at bytes that are not valid. On failure it is null, and *error is set. */
UConverter *hf_open_converter(const hf_encoding *encoding, UErrorCode *error);

#endif
