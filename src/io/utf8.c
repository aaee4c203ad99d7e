#include "io/utf8.h"

size_t hf_skip_ascii(const uint8_t *text, size_t from, size_t to) {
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

bool hf_utf8_is_valid(const uint8_t *text, size_t n) {
    for (size_t at = 0, size; (at = hf_skip_ascii(text, at, n)) < n; at += size)
        if (!(size = hf_utf8_size(text + at, n - at)))
            return false;
    return true;
}

size_t hf_utf8_start_of(const uint8_t *text, size_t floor, size_t at, size_t size) {
    size_t start = at;
    while (start > floor && at - start < 3 && start < size && hf_is_continuation(text[start]))
        start--;
    return start < at && start + hf_utf8_size(text + start, size - start) > at ? start : at;
}
