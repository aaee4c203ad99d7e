#include "common/utf8.h"

size_t utf8_size(const uint8_t *at, size_t room) {
    uint8_t lead = at[0];
    if (lead < 0xC2 || lead > 0xF4)
        return lead < 0x80;
    size_t size = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    /* The second byte's range rules out long forms, surrogates and codes past U+10FFFF. */
    uint8_t least = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    uint8_t most = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    if (size > room || at[1] < least || at[1] > most)
        return 0;
    return utf8_is_continuation(at[size - 1]) && (size < 4 || utf8_is_continuation(at[2])) ? size
                                                                                           : 0;
}

size_t utf8_write(uint32_t code, uint8_t *out) {
    static const uint8_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    unsigned following = (unsigned)(code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    out[0] = (uint8_t)(leads[following] | code >> 6 * following);
    for (unsigned i = 1; i <= following; i++)
        out[i] = (uint8_t)(0x80 | (code >> 6 * (following - i) & 0x3F));
    return following + 1;
}

size_t skip_ascii(const uint8_t *text, size_t from, size_t to) {
    typedef uint64_t words __attribute__((vector_size(16), aligned(1), may_alias));
    for (; from + 64 <= to && text[from] < 0x80; from += 64) {
        const words *next = (const words *)(text + from);
        words all = next[0] | next[1] | next[2] | next[3];
        if ((all[0] | all[1]) & UINT64_C(0x8080808080808080))
            break;
    }
    while (from < to && text[from] < 0x80)
        from++;
    return from;
}

bool utf8_is_valid(const uint8_t *text, size_t n) {
    for (size_t at = 0, size; (at = skip_ascii(text, at, n)) < n; at += size)
        if (!(size = utf8_size(text + at, n - at)))
            return false;
    return true;
}

size_t utf8_start_of(const uint8_t *text, size_t floor, size_t at, size_t size) {
    size_t start = at;
    while (start > floor && at - start < 3 && start < size && utf8_is_continuation(text[start]))
        start--;
    return start < at && start + utf8_size(text + start, size - start) > at ? start : at;
}
