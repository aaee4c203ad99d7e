/* Reads YARA's hex strings. */
#include "engines/signature/draft.h"

typedef struct {
    hf_draft *draft;
    const uint8_t *text;
    size_t at, end;
    uint64_t least, most; /* of the gaps since the last byte */
    size_t gap_at;        /* where the last of those is written, or 0 */
    uint64_t span;
    size_t gaps;
} hex_reader;

static bool is_space(uint8_t byte) {
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

/* The next character that is no space, or 0 at the end. */
static uint8_t peek(hex_reader *from) {
    while (from->at < from->end && is_space(from->text[from->at]))
        from->at++;
    return from->at < from->end ? from->text[from->at] : 0;
}

static bool take(hex_reader *from, uint8_t wanted) {
    bool is_there = peek(from) == wanted;
    from->at += is_there;
    return is_there;
}

static bool take_number(hex_reader *from, uint64_t *number) {
    peek(from);
    size_t start = from->at;
    for (*number = 0; from->at < from->end && (uint8_t)(from->text[from->at] - '0') <= 9;
         from->at++)
        if (*number <= HF_MAX_SPAN)
            *number = *number * 10 + (uint8_t)(from->text[from->at] - '0');
    return from->at > start;
}

static hf_status read_gap(hex_reader *from) {
    size_t start = from->at++;
    uint64_t least, most;
    bool has_least = take_number(from, &least), is_range = take(from, '-');
    bool has_most = is_range && take_number(from, &most);
    const char *fault = NULL;
    if (!take(from, ']') || (!has_least && (has_most || !is_range)))
        fault = "a gap is written [3] or [2-6]";
    else if (is_range && !has_most)
        fault = "unbounded gaps (jumps) are not supported; give an upper bound";
    else if (is_range && most < least)
        fault = "the gap's bounds are the wrong way round";
    else if (from->span == 0)
        fault = "a signature cannot start with a gap";
    if (fault)
        return hf_draft_refuse(from->draft, start, fault);
    from->least += least;
    from->most += is_range ? most : least;
    from->span += is_range ? most : least;
    from->gap_at = start;
    return HF_OK;
}

enum { WILDCARD = 16, NO_NIBBLE };

static unsigned nibble_at(const hex_reader *from, size_t at) {
    uint8_t digit = at < from->end ? hf_ascii_lower(from->text[at]) : 0;
    if (digit >= '0' && digit <= '9')
        return digit - (unsigned)'0';
    if (digit >= 'a' && digit <= 'f')
        return digit - (unsigned)'a' + 10;
    return digit == '?' ? WILDCARD : NO_NIBBLE;
}

static const char *why_not(uint8_t character) {
    switch (character) {
    case '(':
    case '|':
    case ')':
        return "alternatives, ( | ), are not supported; give each as a signature";
    case '~':
        return "negation, the not operator ~, is not supported";
    case '/':
        return "YARA's comments and regular expressions are not supported";
    case '"':
        return "YARA's text strings are not supported in hex";
    case '{':
    case '}':
        return "braces go around the whole signature, and YARA's modifiers are not supported";
    case 'x':
    case 'X':
        return "not a hex digit; bytes are written without 0x or \\x";
    default:
        return "not a hex digit";
    }
}

static hf_status read_byte(hex_reader *from) {
    size_t at = from->at;
    unsigned high = nibble_at(from, at), low = nibble_at(from, at + 1);
    if (high == NO_NIBBLE)
        return hf_draft_refuse(from->draft, at, why_not(from->text[at]));
    if (low == NO_NIBBLE) {
        bool is_alone =
            at + 1 == from->end || is_space(from->text[at + 1]) || from->text[at + 1] == '[';
        return is_alone ? hf_draft_refuse(from->draft, at, "an odd digit; a byte takes two")
                        : hf_draft_refuse(from->draft, at + 1, why_not(from->text[at + 1]));
    }
    if (from->gap_at && ++from->gaps > HF_MAX_GAPS)
        return hf_draft_refuse(from->draft, from->gap_at, "more than the limit of 1,000 gaps");
    if (from->gap_at)
        hf_draft_gap(from->draft, (uint32_t)from->least, (uint32_t)from->most);
    from->least = from->most = from->gap_at = 0;
    hf_draft_byte(from->draft, (high == WILDCARD ? 0 : 0xF0) | (low == WILDCARD ? 0 : 0x0F),
                  (uint8_t)(high << 4 | (low & 15)));
    from->at += 2;
    from->span++;
    return HF_OK;
}

hf_status hf_draft_hex(hf_draft *draft, const uint8_t *text, size_t size) {
    hex_reader from = {.draft = draft, .text = text, .end = size};
    while (from.end > 0 && is_space(text[from.end - 1]))
        from.end--;
    if (peek(&from) == '{' && text[from.end - 1] == '}')
        from.at++, from.end--;
    for (uint8_t next; next = peek(&from), from.at < from.end;) {
        size_t start = from.at;
        hf_status status = next == '[' ? read_gap(&from) : read_byte(&from);
        if (status != HF_OK)
            return status;
        if (from.span > HF_MAX_SPAN)
            return hf_draft_refuse(draft, start, "spans more than the limit of 16 MiB");
    }
    if (from.gap_at)
        return hf_draft_refuse(draft, from.gap_at, "a signature cannot end with a gap");
    return from.span ? HF_OK : hf_draft_refuse(draft, 0, "the signature is empty");
}
