#include "io/sniffing.h"

#include "io/utf8.h"

const hf_encoding *hf_encoding_of_bom(const uint8_t *head, size_t n, size_t *bom_size,
                                      bool *undecided) {
    static const struct {
        const hf_encoding *encoding;
        const char *bytes;
        size_t size;
    } boms[] = {{&hf_encoding_utf32le, "\xFF\xFE\0\0", 4},
                {&hf_encoding_utf32be, "\0\0\xFE\xFF", 4},
                {&hf_encoding_utf16le, "\xFF\xFE", 2},
                {&hf_encoding_utf16be, "\xFE\xFF", 2},
                {&hf_encoding_utf8, HF_UTF8_BOM, 3}};
    *undecided = false;
    if (n > 0 && *head > 0 && *head < 0x80)
        return NULL;
    for (size_t i = 0; i < HF_COUNT_OF(boms); i++) {
        if (n > 0 && memcmp(head, boms[i].bytes, hf_min(n, boms[i].size)) != 0)
            continue;
        *bom_size = boms[i].size;
        if (n >= boms[i].size)
            return boms[i].encoding;
        *undecided = true;
    }
    return NULL;
}

/* Text of single bytes has white space and escapes, but no other control characters. UTF-16 has
 * them in nearly every line: 0 in each ASCII unit, 4 in each Cyrillic one, and so on. */
static bool has_control_byte(const uint8_t *head, size_t n) {
    typedef uint8_t chunk __attribute__((vector_size(16)));
    chunk found = {0};
    for (size_t at = 0; at < n; at += sizeof found) {
        chunk bytes;
        if (HF_LIKELY(n - at >= sizeof bytes))
            memcpy(&bytes, head + at, sizeof bytes);
        else
            memcpy(memset(&bytes, ' ', sizeof bytes), head + at, n - at);
        found |= (chunk)((bytes < ' ') & (bytes != '\t') & (bytes != '\n') & (bytes != '\r') &
                         (bytes != '\33'));
    }
    return hf_load64((uint8_t *)&found) | hf_load64((uint8_t *)&found + 8);
}

static bool is_within(uint32_t unit, uint32_t first, uint32_t last) {
    return unit >= first && unit <= last;
}

static bool is_latin_1(uint32_t unit) {
    return is_within(unit, ' ', '~') || unit == '\t' || unit == '\n' || unit == '\r' ||
           is_within(unit, 0xA0, 0xFF);
}

/* Any script may have these: punctuation, symbols, box drawing, and surrogates. */
static bool is_common(uint32_t unit) {
    return is_within(unit, 0x2010, 0x201F) || unit == 0x2026 || is_within(unit, 0x2190, 0x21FF) ||
           is_within(unit, 0x2500, 0x251F) || is_within(unit, 0x2550, 0x2557) ||
           is_within(unit, 0x2580, 0x25FF) || is_within(unit, 0x3000, 0x3011) ||
           is_within(unit, 0xFF01, 0xFF1F) || is_within(unit, 0xD800, 0xDFFF);
}

enum { NO_SCRIPT, RARE_ALPHABET = 0x20, EAST_ASIAN, SCRIPTS };

/* An alphabet is told by the high byte of its units. Latin and Greek have two each. */
static uint32_t script_of(uint32_t unit) {
    if (is_within(unit, 0x3041, 0x30FF) || is_within(unit, 0x4E00, 0x9FFF) ||
        is_within(unit, 0xAC00, 0xD7A3) || is_within(unit, 0xFF20, 0xFF9F))
        return EAST_ASIAN;
    if (is_within(unit, 0x2D30, 0x2D7F) || is_within(unit, 0xA000, 0xABFF))
        return RARE_ALPHABET;
    uint32_t high = unit >> 8;
    return high == 0x1E ? 1 : high == 0x1F ? 3 : high < 0x20 ? high : NO_SCRIPT;
}

/* Thai, Lao, Tibetan, Burmese and Khmer. */
static bool lacks_spaces(size_t script) {
    return script == 0x0E || script == 0x0F || script == 0x10 || script == 0x17;
}

/* Any two letters of ASCII make an ideograph too, as does one before a NUL, so those prove nothing.
 */
static bool could_be_ascii(uint32_t unit) {
    uint32_t low = unit & 0xFF;
    return is_within(unit, 0x4E00, 0x7EFF) && (low == 0 || (low < 0x7F && is_latin_1(low)));
}

/* Nearly all the units must be Latin, or of one other script, or of any if they are words. Tables
 * of small numbers can pass that test too, but they seldom have a space or a line end. */
static bool reads_as_text(const uint8_t *head, size_t count, bool is_big_endian) {
    size_t latin = 0, common = 0, spaces = 0, doubtful = 0, letters[SCRIPTS] = {0};
    for (const uint8_t *at = head; at < head + 2 * count; at += 2) {
        uint32_t unit = (uint32_t)at[!is_big_endian] << 8 | at[is_big_endian];
        latin += is_latin_1(unit);
        common += is_common(unit);
        spaces += unit == ' ' || unit == '\n';
        doubtful += could_be_ascii(unit);
        letters[script_of(unit)]++;
    }
    size_t best = NO_SCRIPT + 1, needed = count - count / 8;
    for (size_t script = best; script < EAST_ASIAN; script++)
        best = letters[script] > letters[best] ? script : best;
    size_t shared = latin + common, east_asian = letters[EAST_ASIAN];
    bool is_one_alphabet =
        shared + letters[best] >= needed && (spaces > 0 || count <= 16 || lacks_spaces(best));
    bool is_mixed_words = shared + count - letters[NO_SCRIPT] >= needed && spaces > count / 16 &&
                          doubtful < count / 4;
    bool is_east_asian = shared + east_asian >= count - count / 16 && east_asian > 0 &&
                         east_asian + common > doubtful + doubtful / 3;
    return latin >= needed || is_one_alphabet || is_mixed_words || is_east_asian;
}

bool hf_looks_like_utf16(const uint8_t *head, size_t n) {
    size_t count = hf_min(n, HF_UTF16_SAMPLE) / 2;
    if (count < 3 || !has_control_byte(head, 2 * count))
        return false;
    if (memcmp(head, "\xCA\xFE\xBA\xBE", 4) == 0) /* the tables of a Java class can read as text */
        return false;
    bool is_utf8 = hf_skip_ascii(head, 0, 2 * count) + 1 < 2 * count &&
                   hf_utf8_check(HF_UTF8_BETWEEN, head, 2 * count) != HF_UTF8_INVALID;
    return !is_utf8 && (reads_as_text(head, count, false) || reads_as_text(head, count, true));
}
