/* Reads YARA's hex strings.
 *
 * Alternatives that are each one byte become a set of bytes, and cost nothing more. With any others
 * the signature is read once for each way of choosing among them, and each such *spelling* is
 * drafted as a signature of its own. */
#include "engines/signature/hex_tokens.h"

typedef struct {
    hf_hex_text from;
    hf_hex_gap gap; /* all of those since the last byte */
    size_t gap_at;  /* where the last of them is written, or 0 */
    uint64_t span;
    size_t gaps, depth;
} hex_reader;

/* What a row of words, or a group of alternatives, turns out to be. */
typedef struct {
    uint64_t spellings; /* one more than the limit stands for any more */
    bool is_one_byte;
    hf_byte_set bytes; /* if so, those that it may be */
} shape;

/* The functions that take a `spelling` draft the one with that number, and divide the number by how
 * many they had to choose from. With null they draft nothing, and only find the shape. */
static hf_status read_row(hex_reader *reader, uint64_t *spelling, shape *row);

static hf_status refuse(hex_reader *reader, size_t at, const char *reason) {
    return hf_draft_refuse(reader->from.draft, at, reason);
}

static hf_status add_to_span(hex_reader *reader, size_t at, uint64_t size) {
    return (reader->span += size) <= HF_MAX_SPAN
               ? HF_OK
               : refuse(reader, at, "spans more than the limit of 16 MiB");
}

/* Drafts the gap, if any, before the byte that is written at `at`. */
static hf_status begin_byte(hex_reader *reader, size_t at) {
    if (reader->gap_at && ++reader->gaps > HF_MAX_GAPS)
        return refuse(reader, reader->gap_at, "more than the limit of 1,000 gaps");
    if (reader->gap_at)
        hf_draft_gap(reader->from.draft, (uint32_t)reader->gap.least, (uint32_t)reader->gap.most);
    reader->gap = (hf_hex_gap){0};
    reader->gap_at = 0;
    return add_to_span(reader, at, 1);
}

static hf_status read_gap(hex_reader *reader, bool drafts) {
    size_t start = reader->from.at;
    hf_hex_gap gap;
    hf_status status = hf_hex_read_gap(&reader->from, &gap);
    if (status != HF_OK || !drafts)
        return status;
    reader->gap.least += gap.least;
    reader->gap.most += gap.most;
    reader->gap_at = start;
    return add_to_span(reader, start, gap.most);
}

static hf_status read_byte(hex_reader *reader, bool drafts, shape *item) {
    size_t start = reader->from.at;
    hf_hex_byte byte;
    hf_status status = hf_hex_read_byte(&reader->from, &byte);
    if (status != HF_OK || (drafts && (status = begin_byte(reader, start)) != HF_OK))
        return status;
    *item = (shape){.spellings = 1, .is_one_byte = true};
    if (byte.is_negated || (!drafts && reader->depth > 0))
        item->bytes = hf_byte_set_of(byte.mask, byte.value, byte.is_negated);
    if (drafts && byte.is_negated)
        hf_draft_byte_set(reader->from.draft, &item->bytes);
    else if (drafts)
        hf_draft_byte(reader->from.draft, byte.mask, byte.value);
    return HF_OK;
}

static uint64_t capped(uint64_t spellings) {
    return spellings <= HF_MAX_SPELLINGS ? spellings : HF_MAX_SPELLINGS + 1;
}

/* The group's parenthesis is at `start`, and has been passed. */
static hf_status measure_group(hex_reader *reader, size_t start, shape *group) {
    *group = (shape){.is_one_byte = true};
    do {
        shape branch;
        hf_status status = read_row(reader, NULL, &branch);
        if (status != HF_OK)
            return status;
        group->spellings = capped(group->spellings + branch.spellings);
        group->is_one_byte &= branch.is_one_byte;
        hf_byte_set_add(&group->bytes, &branch.bytes);
    } while (hf_hex_take(&reader->from, '|'));
    group->spellings = group->is_one_byte ? 1 : group->spellings;
    return hf_hex_take(&reader->from, ')') ? HF_OK : refuse(reader, start, "this ( is not closed");
}

/* For a group that has been measured, and so is sound. */
static hf_status draft_branch(hex_reader *reader, size_t start, uint64_t spelling) {
    size_t end = reader->from.at;
    shape branch = {0};
    for (reader->from.at = start;; spelling -= branch.spellings) {
        start = ++reader->from.at;
        read_row(reader, NULL, &branch);
        if (spelling < branch.spellings)
            break;
    }
    reader->from.at = start;
    hf_status status = read_row(reader, &spelling, &branch);
    reader->from.at = end;
    return status;
}

static hf_status read_group(hex_reader *reader, uint64_t *spelling, shape *group) {
    size_t start = reader->from.at++;
    if (++reader->depth > HF_MAX_NESTING)
        return refuse(reader, start, "more than the limit of 16 alternatives inside one another");
    hf_status status = measure_group(reader, start, group);
    if (status == HF_OK && spelling && !group->is_one_byte) {
        status = draft_branch(reader, start, *spelling % group->spellings);
        *spelling /= group->spellings;
    } else if (status == HF_OK && spelling && (status = begin_byte(reader, start)) == HF_OK) {
        hf_draft_byte_set(reader->from.draft, &group->bytes);
    }
    reader->depth--;
    return status;
}

static bool ends_row(hex_reader *reader) {
    int next = hf_hex_peek(&reader->from);
    return next < 0 || next == '}' || (reader->depth > 0 && (next == '|' || next == ')'));
}

static hf_status read_row(hex_reader *reader, uint64_t *spelling, shape *row) {
    size_t words = 0, last = reader->from.at;
    *row = (shape){.spellings = 1};
    for (; !ends_row(reader); words++) {
        uint8_t next = reader->from.text[last = reader->from.at];
        shape item = {.spellings = 1};
        hf_status status = next == '['   ? read_gap(reader, spelling)
                           : next == '(' ? read_group(reader, spelling, &item)
                                         : read_byte(reader, spelling, &item);
        if (status != HF_OK)
            return status;
        if (next == '[' && words == 0)
            return refuse(reader, last, "a signature or an alternative cannot start with a gap");
        item.spellings = capped(row->spellings * item.spellings);
        item.is_one_byte &= words == 0;
        *row = item;
    }
    if (words == 0)
        return reader->depth ? refuse(reader, reader->from.at, "an alternative is empty")
                             : refuse(reader, 0, "the signature is empty");
    return reader->from.text[last] == '['
               ? refuse(reader, last, "a signature or an alternative cannot end with a gap")
               : HF_OK;
}

static hf_status read_signature(hf_hex_text text, uint64_t *spelling, shape *whole) {
    hex_reader reader = {.from = text};
    bool has_braces = hf_hex_take(&reader.from, '{');
    size_t after_brace = reader.from.at;
    hf_status status = read_row(&reader, spelling, whole);
    if (status != HF_OK)
        return status;
    bool is_closed = !has_braces || hf_hex_take(&reader.from, '}');
    if (is_closed && hf_hex_peek(&reader.from) < 0)
        return HF_OK;
    return refuse(&reader, is_closed ? reader.from.at : after_brace - 1, HF_HEX_BRACES_MESSAGE);
}

hf_status hf_draft_hex(hf_draft *draft, const uint8_t *text, size_t size, uint32_t pattern) {
    hf_hex_text from = {draft, text, 0, size};
    shape whole = {.spellings = 1};
    hf_status status = memchr(text, '(', size) ? read_signature(from, NULL, &whole) : HF_OK;
    uint64_t count = whole.spellings;
    if (status == HF_OK && count > HF_MAX_SPELLINGS)
        return hf_draft_refuse(draft, 0,
                               "its alternatives spell it in more than the limit of 4,096 ways");
    if (status == HF_OK && count > 1 && count * size > HF_MAX_SPAN)
        return hf_draft_refuse(draft, 0,
                               "with its alternatives written out, it is past the limit of 16 MiB");
    draft->set->has_spellings |= count > 1;
    for (uint64_t i = 0; i < count && status == HF_OK; i++)
        if ((status = read_signature(from, &(uint64_t){i}, &whole)) == HF_OK)
            hf_draft_end(draft, pattern);
    return status;
}
