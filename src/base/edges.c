#include "base/edges.h"

static bool is_ascii_word(uint8_t byte) {
    static const uint64_t bits[4] = {UINT64_C(0x03FF000000000000), UINT64_C(0x07FFFFFE87FFFFFE)};
    return bits[byte / 64] >> byte % 64 & 1;
}

/* Where the valid character that holds text[at - 1] ends, or 0 if that byte is in none. */
static size_t end_of_character_before(const uint8_t *text, size_t n, size_t at, uint32_t *code) {
    size_t start = at - 1;
    while (start > 0 && at - start < HF_LONGEST_CHARACTER && hf_is_continuation(text[start]))
        start--;
    size_t size = hf_decode(text + start, n - start, code);
    return size && start + size >= at ? start + size : 0;
}

static bool is_inside_character(const uint8_t *text, size_t n, size_t at) {
    uint32_t code;
    return at > 0 && at < n && hf_is_continuation(text[at]) &&
           end_of_character_before(text, n, at, &code) > at;
}

static bool starts_line(hf_edges edges, const uint8_t *text, size_t at) {
    return at == 0 || text[at - 1] == edges.terminator;
}

static bool ends_line(hf_edges edges, const uint8_t *text, size_t n, size_t at) {
    return at == n || text[at] == edges.terminator;
}

/* These two ask about the character that ends, or starts, at an offset. */

static bool is_alphanumeric_before(hf_edges edges, const uint8_t *text, size_t n, size_t at) {
    uint32_t code = 0;
    if (at == 0 || text[at - 1] < 0x80)
        return at > 0 && text[at - 1] != '_' && is_ascii_word(text[at - 1]);
    return edges.kind == HF_BETWEEN_WORDS && end_of_character_before(text, n, at, &code) == at &&
           hf_is_word_code(code);
}

static bool is_alphanumeric_at(hf_edges edges, const uint8_t *text, size_t n, size_t at) {
    uint32_t code;
    if (at == n || text[at] < 0x80)
        return at < n && text[at] != '_' && is_ascii_word(text[at]);
    return edges.kind == HF_BETWEEN_WORDS && hf_decode(text + at, n - at, &code) &&
           hf_is_word_code(code);
}

bool hf_follows_dot(hf_edges edges, const uint8_t *text, size_t n, size_t at) {
    return at > 0 && text[at - 1] == '.' && is_alphanumeric_before(edges, text, n, at - 1);
}

bool hf_is_numeric(const uint8_t *pattern, size_t size) {
    for (size_t at = 0; at < size; at++)
        if (pattern[at] != '.' && (pattern[at] < '0' || pattern[at] > '9'))
            return false;
    return true;
}

bool hf_may_start(hf_edges edges, const uint8_t *text, size_t n, size_t at) {
    if (at == 0)
        return true;
    if (edges.joins_tokens && text[at - 1] == '-')
        return !is_alphanumeric_before(edges, text, n, at - 1);
    uint32_t code = 0;
    switch (edges.kind) {
    case HF_BETWEEN_WORDS:
        if (text[at - 1] >= 0x80) {
            size_t end = end_of_character_before(text, n, at, &code);
            return end == 0 || (end == at && !hf_is_word_code(code));
        }
        return !is_ascii_word(text[at - 1]);
    case HF_BETWEEN_ASCII_WORDS:
        return !is_ascii_word(text[at - 1]);
    case HF_BETWEEN_CHARACTERS:
        return !is_inside_character(text, n, at);
    case HF_BETWEEN_LINES:
        return starts_line(edges, text, at);
    case HF_BETWEEN_WINDOWS_LINES:
        return starts_line(edges, text, at) ||
               (at >= HF_BOM_BYTES && hf_is_bom(text + at - HF_BOM_BYTES) &&
                starts_line(edges, text, at - HF_BOM_BYTES));
    default:
        return true;
    }
}

bool hf_may_end(hf_edges edges, const uint8_t *text, size_t n, size_t at) {
    if (at == n)
        return true;
    if (edges.joins_tokens && (text[at] == '-' || text[at] == '.'))
        return !is_alphanumeric_at(edges, text, n, at + 1);
    uint32_t code;
    switch (edges.kind) {
    case HF_BETWEEN_WORDS:
        if (text[at] >= 0x80)
            return hf_decode(text + at, n - at, &code) ? !hf_is_word_code(code)
                                                       : !is_inside_character(text, n, at);
        return !is_ascii_word(text[at]);
    case HF_BETWEEN_ASCII_WORDS:
        return !is_ascii_word(text[at]);
    case HF_BETWEEN_CHARACTERS:
        return !is_inside_character(text, n, at);
    case HF_BETWEEN_LINES:
        return ends_line(edges, text, n, at);
    case HF_BETWEEN_WINDOWS_LINES:
        return ends_line(edges, text, n, at + (text[at] == '\r'));
    default:
        return true;
    }
}

uint64_t hf_places_between_words(const uint8_t *text, size_t n, size_t from) {
    uint64_t in_word = 0;
    for (size_t i = hf_min(hf_excess(n, from), 64); i-- > 0;)
        in_word = in_word << 1 | is_ascii_word(text[from + i]);
    return ~(in_word | in_word << 1 | (from > 0 && from <= n && is_ascii_word(text[from - 1])));
}
