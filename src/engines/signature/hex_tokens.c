#include "engines/signature/hex_tokens.h"

static bool is_space(uint8_t byte) {
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

/* Where the comment that starts here ends, or 0 if none does. */
static size_t end_of_comment(const hf_hex_text *from) {
    const uint8_t *text = from->text;
    size_t at = from->at + 2;
    if (at > from->end || text[at - 2] != '/')
        return 0;
    if (text[at - 1] == '/') {
        while (at < from->end && text[at] != '\n' && text[at] != '\r')
            at++;
        return at;
    }
    for (bool is_open = text[at - 1] == '*'; is_open && at + 2 <= from->end; at++)
        if (text[at] == '*' && text[at + 1] == '/')
            return at + 2;
    return 0;
}

int hf_hex_peek(hf_hex_text *from) {
    for (size_t next; from->at < from->end; from->at = next)
        if (!(next = is_space(from->text[from->at]) ? from->at + 1 : end_of_comment(from)))
            return from->text[from->at];
    return -1;
}

bool hf_hex_take(hf_hex_text *from, char wanted) {
    bool is_there = hf_hex_peek(from) == wanted;
    from->at += is_there;
    return is_there;
}

static bool take_number(hf_hex_text *from, uint64_t *number) {
    hf_hex_peek(from);
    size_t start = from->at;
    for (*number = 0; from->at < from->end && (uint8_t)(from->text[from->at] - '0') <= 9;
         from->at++)
        if (*number <= HF_MAX_SPAN)
            *number = *number * 10 + (uint8_t)(from->text[from->at] - '0');
    return from->at > start;
}

hf_status hf_hex_read_gap(hf_hex_text *from, hf_hex_gap *gap) {
    size_t start = from->at++;
    bool has_least = take_number(from, &gap->least), is_range = hf_hex_take(from, '-');
    gap->most = gap->least;
    bool has_most = is_range && take_number(from, &gap->most);
    const char *fault = NULL;
    if (!hf_hex_take(from, ']') || (!has_least && (has_most || !is_range)))
        fault = "a gap is written [3] or [2-6]";
    else if (is_range && !has_most)
        fault = "unbounded gaps (jumps) are not supported; give an upper bound";
    else if (gap->most < gap->least)
        fault = "the gap's bounds are the wrong way round";
    return fault ? hf_draft_refuse(from->draft, start, fault) : HF_OK;
}

enum { WILDCARD = 16, NO_NIBBLE };

static unsigned nibble_at(const hf_hex_text *from, size_t at) {
    uint8_t digit = at < from->end ? hf_ascii_lower(from->text[at]) : 0;
    if (digit >= '0' && digit <= '9')
        return digit - (unsigned)'0';
    if (digit >= 'a' && digit <= 'f')
        return digit - (unsigned)'a' + 10;
    return digit == '?' ? WILDCARD : NO_NIBBLE;
}

static const char *why_not(uint8_t character) {
    switch (character) {
    case '|':
    case ')':
        return "alternatives go in parentheses: ( 42 | 43 44 )";
    case '/':
        return "a comment is not closed, or this is a regular expression, which is not supported";
    case '"':
        return "YARA's text strings are not supported in hex";
    case '{':
    case '}':
        return HF_HEX_BRACES_MESSAGE;
    case 'x':
    case 'X':
        return "not a hex digit; bytes are written without 0x or \\x";
    default:
        return "not a hex digit";
    }
}

hf_status hf_hex_read_byte(hf_hex_text *from, hf_hex_byte *byte) {
    bool is_negated = from->text[from->at] == '~';
    size_t at = from->at + is_negated;
    unsigned high = nibble_at(from, at), low = nibble_at(from, at + 1);
    if (is_negated && (high == NO_NIBBLE || (high == WILDCARD && low == WILDCARD)))
        return hf_draft_refuse(from->draft, from->at, "negation is written ~45, ~4? or ~?5");
    if (high == NO_NIBBLE)
        return hf_draft_refuse(from->draft, at, why_not(from->text[at]));
    if (low == NO_NIBBLE) {
        uint8_t next = at + 1 == from->end ? ' ' : from->text[at + 1];
        return is_space(next) || (next && strchr("[(|)~/}", next))
                   ? hf_draft_refuse(from->draft, at, "an odd digit; a byte takes two")
                   : hf_draft_refuse(from->draft, at + 1, why_not(next));
    }
    uint8_t mask = (high == WILDCARD ? 0 : 0xF0) | (low == WILDCARD ? 0 : 0x0F);
    *byte = (hf_hex_byte){mask, (uint8_t)(high << 4 | (low & 15)) & mask, is_negated};
    from->at = at + 2;
    return HF_OK;
}
