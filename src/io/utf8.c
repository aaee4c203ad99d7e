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

/* The check is an automaton whose states are shifts. A byte's row holds, six bits for each state,
 * the state that follows, so a step is one load that waits for nothing and one shift. */
enum {
    BETWEEN = HF_UTF8_BETWEEN,
    NEEDS_1 = 12,
    NEEDS_2 = 18,
    NEEDS_3 = 24,
    /* After these four, some second bytes would give too long a form, or no character. */
    AFTER_E0 = 30,
    AFTER_ED = 36,
    AFTER_F0 = 42,
    AFTER_F4 = 48,
};

#define GO(from, to) ((uint64_t)(to) << (from))
#define CONTINUES (GO(NEEDS_1, BETWEEN) | GO(NEEDS_2, NEEDS_1) | GO(NEEDS_3, NEEDS_2))

__extension__ static const uint64_t ROWS[256] = {
    [0x00 ... 0x7F] = GO(BETWEEN, BETWEEN),
    [0x80 ... 0x8F] = CONTINUES | GO(AFTER_ED, NEEDS_1) | GO(AFTER_F4, NEEDS_2),
    [0x90 ... 0x9F] = CONTINUES | GO(AFTER_ED, NEEDS_1) | GO(AFTER_F0, NEEDS_2),
    [0xA0 ... 0xBF] = CONTINUES | GO(AFTER_E0, NEEDS_1) | GO(AFTER_F0, NEEDS_2),
    [0xC2 ... 0xDF] = GO(BETWEEN, NEEDS_1),
    [0xE0] = GO(BETWEEN, AFTER_E0),
    [0xE1 ... 0xEC] = GO(BETWEEN, NEEDS_2),
    [0xED] = GO(BETWEEN, AFTER_ED),
    [0xEE ... 0xEF] = GO(BETWEEN, NEEDS_2),
    [0xF0] = GO(BETWEEN, AFTER_F0),
    [0xF1 ... 0xF3] = GO(BETWEEN, NEEDS_3),
    [0xF4] = GO(BETWEEN, AFTER_F4)};

hf_utf8_state hf_utf8_check(hf_utf8_state state, const uint8_t *text, size_t n) {
    enum { STRETCH = 64 };
    for (size_t at = 0; at < n && state != HF_UTF8_INVALID;) {
        if (state == HF_UTF8_BETWEEN)
            at = hf_skip_ascii(text, at, n);
        uint64_t row = state;
        size_t end = hf_min(at + STRETCH, n);
        HF_UNROLL_BY(4)
        for (; at < end; at++)
            row = ROWS[text[at]] >> row % 64;
        state = (hf_utf8_state)(row % 64);
    }
    return state;
}

size_t hf_utf8_start_of(const uint8_t *text, size_t floor, size_t at, size_t size) {
    size_t start = at;
    while (start > floor && at - start < 3 && start < size && hf_is_continuation(text[start]))
        start--;
    return start < at && start + hf_utf8_size(text + start, size - start) > at ? start : at;
}

/* The size of the space that the n bytes begin with, or 0. */
static size_t space_at(const uint8_t *at, size_t n, bool is_utf8) {
    uint32_t code;
    if (*at < 0x80)
        return *at == ' ' || (*at >= '\t' && *at <= '\r');
    size_t size = is_utf8 ? hf_decode(at, n, &code) : 0;
    return size && (code == 0x85 || code == 0xA0 || code == 0x1680 ||
                    (code >= 0x2000 && code <= 0x200B) || code == 0x2028 || code == 0x2029 ||
                    code == 0x202F || code == 0x205F || code == 0x3000 || code == 0xFEFF)
               ? size
               : 0;
}

hf_bytes hf_trim_spaces(hf_bytes text, bool is_utf8) {
    const uint8_t *bytes = text.data;
    size_t start = 0, end = text.size;
    for (size_t size; start < end && (size = space_at(bytes + start, end - start, is_utf8));)
        start += size;
    for (size_t last; start < end; end = last) {
        last = hf_utf8_start_of(bytes, start, end - 1, end);
        if (space_at(bytes + last, end - last, is_utf8) == 0)
            break;
    }
    return (hf_bytes){bytes + start, end - start};
}
