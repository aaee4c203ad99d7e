/* Checking UTF-8, and finding the edges of its characters. */
#ifndef HF_IO_UTF8_H
#define HF_IO_UTF8_H

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "base/unicode.h"
#include "hayfork.h"

#define HF_UTF8_BOM "\xEF\xBB\xBF"
enum { HF_REPLACEMENT_CHARACTER = 0xFFFD };

/* The size of the valid character at `at`, or 0. */
static inline size_t hf_utf8_size(const uint8_t *at, size_t room) {
    uint32_t code;
    return at[0] < 0x80 ? 1 : hf_decode(at, room, &code);
}

/* The size of the byte-order mark that the text starts with: 3 or 0. */
static inline size_t hf_utf8_bom_size(const uint8_t *text, size_t n) {
    return n >= 3 && memcmp(text, HF_UTF8_BOM, 3) == 0 ? 3 : 0;
}

static inline bool hf_is_of_utf8_bom(uint8_t byte) {
    return byte == 0xEF || byte == 0xBB || byte == 0xBF;
}

/* A bit for each of 16 bytes, which is set if that is beyond ASCII. */
HF_INLINE uint32_t hf_bits_beyond_ascii(const void *bytes) {
#ifdef __SSE2__
    return (uint32_t)_mm_movemask_epi8(_mm_loadu_si128(bytes));
#else
    const uint64_t tops = HF_EACH_BYTE(0x80), gather = UINT64_C(0x0002040810204081);
    return (uint32_t)((hf_load64(bytes) & tops) * gather >> 56 |
                      (hf_load64((const uint8_t *)bytes + 8) & tops) * gather >> 56 << 8);
#endif
}

/* The index of the first byte beyond ASCII in text[from, to), or `to`. */
size_t hf_skip_ascii(const uint8_t *text, size_t from, size_t to);

/* How far the check of a text that comes in pieces has got. Other values are inside a character. */
typedef enum { HF_UTF8_INVALID = 0, HF_UTF8_BETWEEN = 6 } hf_utf8_state;
hf_utf8_state hf_utf8_check(hf_utf8_state state, const uint8_t *text, size_t n);

static inline bool hf_utf8_is_valid(const uint8_t *text, size_t n) {
    return hf_utf8_check(HF_UTF8_BETWEEN, text, n) == HF_UTF8_BETWEEN;
}

/* The text without white space at its ends. If it `is_utf8`, that includes the no-break space and
 * the other spaces that copying from a page or a spreadsheet leaves. */
hf_bytes hf_trim_spaces(hf_bytes text, bool is_utf8);

/* The start of the character that text[at] is inside, looking back no further than `floor`. */
size_t hf_utf8_start_of(const uint8_t *text, size_t floor, size_t at, size_t size);

#endif
