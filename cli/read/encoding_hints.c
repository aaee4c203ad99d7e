#include "read/encoding_hints.h"

#include "common/utf8.h"

unsigned sample_encoding(const block *piece) {
    enum { SAMPLED_CHARACTERS = 256 };
    unsigned seen = 0;
    size_t at = utf8_start_of(piece->text, block_context_start(piece), piece->from, piece->size);
    for (size_t i = 0;
         i < SAMPLED_CHARACTERS && (at = skip_ascii(piece->text, at, piece->to)) < piece->to; i++) {
        size_t size = utf8_size(piece->text + at, piece->size - at);
        seen |= size ? HOLDS_UTF8 : HOLDS_OTHER;
        at += max_size(size, 1);
    }
    return seen;
}

bool looks_like_utf16(const uint8_t *head, size_t n) {
    if (n == 0 || !memchr(head, 0, min_size(n, 128)))
        return false;
    size_t units = min_size(n, 128) / 2, printable = 0, low = head[0] == 0;
    for (const uint8_t *unit = head; unit < head + 2 * units; unit += 2)
        printable += unit[!low] == 0 && (unit[low] >= ' ' || unit[low] == '\t' ||
                                         unit[low] == '\r' || unit[low] == '\n');
    return units >= 4 && printable * 8 >= units * 7;
}

const char *encoding_hint(unsigned patterns, unsigned text) {
    bool matched = text & HOLDS_MATCH;
    if ((text & HOLDS_UTF16) && !matched)
        return "looks like UTF-16 without a byte-order mark; try --encoding UTF-16LE or UTF-16BE";
    /* Matches of ASCII patterns do not show that the others could be found. */
    bool only_ascii_matched = (patterns & HOLDS_ASCII) && !(text & HOLDS_UTF8);
    if ((patterns & HOLDS_UTF8) && (text & HOLDS_OTHER) && (!matched || only_ascii_matched))
        return "not UTF-8, so patterns beyond ASCII cannot be found; name its encoding with "
               "--encoding";
    if ((patterns & HOLDS_OTHER) && (text & (HOLDS_UTF8 | HOLDS_OTHER)) == HOLDS_UTF8)
        return "is UTF-8 but the pattern file is not; convert that with iconv, or if both are in "
               "one encoding, name it with --encoding";
    return NULL;
}
