#include "read/input.h"

#include <errno.h>

#include "common/message.h"
#include "read/encoding_hints.h"

enum {
    /* Context before a block: a cache line, of which a whole-word test needs four bytes. */
    LOOKBEHIND = 64,
    /* How far past its nominal end a block looks for a line's end with its first read. */
    LINE_SLACK = 1024,
};

void input_begin(input *in, const query *search) {
    const options *opts = search->opts;
    size_t reach = hf_reach(search->matcher);
    in->opts = opts;
    in->has_lines = opts->subject == SUBJECT_LINES;
    in->mid_line = !in->has_lines;
    in->whole_lines = in->has_lines && opts->report == REPORT_LINES &&
                      (!opts->only_matching || opts->has_context);
    /* A match is printed only if no NUL follows it closely on its line. */
    bool checks_for_nul = opts->report == REPORT_LINES && opts->binary != BINARY_AS_TEXT;
    in->lookahead = in->has_lines ? reach + (checks_for_nul ? BINARY_SNIFF_BYTES : 0) + 4
                                  : max_size(reach, 1) - 1;
    in->lookahead += opts->window;
    in->lookbehind = (opts->window / LOOKBEHIND + 1 + (opts->window > 0)) * LOOKBEHIND;
    /* Blocks much longer than the patterns keep the overlaps from adding up. */
    in->block_size = opts->block_size;
    size_t least = max_size(reach < HUGE_REACH ? reach * 4 : reach, opts->window);
    if (in->block_size >= BINARY_SNIFF_BYTES)
        in->block_size *= max_size(1, (least + in->block_size - 1) / in->block_size);
    if (opts->subject == SUBJECT_SEQUENCES)
        in->records = sequences_new(in->block_size, reach, opts->circular);
}

void input_free(input *in) {
    sequences_free(in->records);
    free(in->blocks_before);
    free(in->carry);
    free(in->carry_origins);
    reader_close(&in->reader);
}

/* As in grep, so that a binary file has short lines, and -c counts the same. */
static void end_lines_at_nuls(uint8_t *text, size_t n) {
    typedef uint8_t chunk __attribute__((vector_size(16), aligned(1), may_alias));
    size_t at = 0;
    for (; at + sizeof(chunk) <= n; at += sizeof(chunk)) {
        chunk bytes = *(chunk *)(text + at);
        *(chunk *)(text + at) = bytes | ((chunk)(bytes == 0) & '\n');
    }
    for (; at < n; at++)
        text[at] = text[at] ? text[at] : '\n';
}

static void begin_block(block *piece, uint64_t offset) {
    piece->offset = offset;
    piece->size = piece->from = piece->to = 0;
    piece->starts_mid_line = piece->ends_mid_line = piece->last = piece->unterminated = false;
    piece->error = 0;
    piece->fault = NULL;
    piece->fault_line = piece->lines_skipped = 0;
    piece->origins = NULL;
}

static bool keeps_origins(const input *in) {
    return reader_decodes(&in->reader) && (in->opts->byte_offsets || in->opts->style == STYLE_JSON);
}

/* Leaves room for a final terminator. On failure the block becomes an empty last one. */
static bool make_room(const input *in, block *piece, size_t size) {
    if (block_reserve(piece, size + 1, piece->size,
                      (size_t)(in->reader.bytes.source.start + piece->offset)) &&
        (!keeps_origins(in) || block_reserve_origins(piece)))
        return true;
    piece->size = piece->from = piece->to = 0;
    piece->starts_mid_line = false;
    piece->error = ENOMEM;
    piece->last = true;
    return false;
}

/* Makes the block the last, owning all that was read. Every line gets a terminator. */
static void end_input(const input *in, block *piece) {
    uint8_t terminator = in->opts->terminator;
    piece->unterminated =
        in->has_lines && (piece->size > piece->from ? piece->text[piece->size - 1] != terminator
                                                    : piece->starts_mid_line);
    if (piece->unterminated)
        piece->text[piece->size++] = terminator;
    piece->to = piece->size;
    piece->last = true;
}

/* ---- As a stream ---- */

static void look_for_nuls(input *in, block *piece, size_t fresh) {
    const options *opts = in->opts;
    uint64_t offset = piece->offset + fresh;
    if (offset == 0)
        in->looks_like_utf16 = looks_like_utf16(piece->text, piece->size);
    if (!in->binary && offset < BINARY_SNIFF_BYTES && opts->binary != BINARY_AS_TEXT &&
        opts->terminator != '\0') {
        size_t n = min_size(piece->size - fresh, BINARY_SNIFF_BYTES - (size_t)offset);
        const uint8_t *nul = memchr(piece->text + fresh, '\0', n);
        in->binary = nul != NULL;
        in->first_nul = nul ? piece->offset + (size_t)(nul - piece->text) : 0;
        in->whole_lines &= !in->binary;
    }
    if (in->binary)
        end_lines_at_nuls(piece->text + fresh, piece->size - fresh);
}

static void carry_over(input *in, const block *piece) {
    in->mid_line = piece->ends_mid_line;
    in->carry_context = in->mid_line ? min_size(piece->to, in->lookbehind) : 0;
    in->carry_size = piece->size - piece->to + in->carry_context;
    in->carry = grow(in->carry, &in->carry_capacity, in->carry_size, 1);
    memcpy(in->carry, piece->text + piece->to - in->carry_context, in->carry_size);
    if (piece->origins) {
        in->carry_origins =
            grow(in->carry_origins, &in->carry_origin_capacity, in->carry_size, sizeof(uint64_t));
        memcpy(in->carry_origins, piece->origins + piece->to - in->carry_context,
               in->carry_size * sizeof(uint64_t));
    }
    in->next_offset = piece->offset + piece->to;
    in->by_position = reader_is_plain(&in->reader) &&
                      source_size(&in->reader.bytes.source) > in->next_offset + in->block_size &&
                      piece->offset + piece->size >= BINARY_SNIFF_BYTES;
    in->only_span = (hf_span){.start = in->next_offset, .end = UINT64_MAX};
    in->spans = &in->only_span;
    in->span_count = 1;
}

/* Ends the block after the last line that it may own. Returns false if it needs more text. */
static bool cut_stream(const input *in, block *piece, size_t *line_end, size_t *examined) {
    size_t nominal_end = piece->from + in->block_size;
    uint8_t terminator = in->opts->terminator;
    if (!in->has_lines) {
        piece->to = min_size(nominal_end, piece->size - min_size(piece->size, in->lookahead));
        return piece->ends_mid_line = piece->to > piece->from;
    }
    if (*examined < nominal_end) {
        size_t end = min_size(piece->size, nominal_end);
        *line_end = after_last(piece->text, *examined, end, terminator, *line_end);
        *examined = end;
    }
    if (*line_end == 0)
        *line_end = after_first(piece->text, *examined, piece->size, terminator, 0);
    *examined = piece->size;
    piece->ends_mid_line =
        *line_end == 0 && !in->whole_lines && piece->size >= nominal_end + in->lookahead;
    piece->to = piece->ends_mid_line ? nominal_end : *line_end;
    return piece->to > 0;
}

/* Returns false if memory ran out. */
static bool read_more(input *in, block *piece, size_t wanted) {
    size_t fresh = piece->size;
    if (in->reader.settled)
        piece->size += reader_read(&in->reader, piece->text + fresh,
                                   piece->origins ? piece->origins + fresh : NULL, wanted - fresh);
    else if (!(piece->size = reader_read_first(&in->reader, piece->text, wanted)))
        return make_room(in, piece, wanted);
    look_for_nuls(in, piece, fresh);
    piece->binary = in->binary;
    return true;
}

/* Whether the input is binary is settled, and a block is filled, unless that means waiting. */
static bool reads_on(const input *in, const block *piece, size_t wanted) {
    const source *from = &in->reader.bytes.source;
    bool filling = piece->size < wanted && !reader_is_plain(&in->reader);
    return (filling || piece->offset + piece->size < BINARY_SNIFF_BYTES) && !in->reader.ended &&
           source_is_ready(from);
}

void input_read_next(input *in, block *piece) {
    begin_block(piece, in->next_offset - in->carry_context);
    piece->binary = in->binary;
    if (in->records) {
        piece->starts_mid_line = piece->ends_mid_line = true;
        in->keeps_up = sequences_read(in->records, &in->reader, piece);
        return;
    }
    size_t wanted = in->carry_context + in->block_size + (in->has_lines ? 0 : in->lookahead);
    wanted = max_size(wanted, in->carry_size);
    if (!make_room(in, piece, wanted))
        return;
    if (in->carry_size)
        memcpy(piece->text, in->carry, in->carry_size);
    if (in->carry_size && piece->origins)
        memcpy(piece->origins, in->carry_origins, in->carry_size * sizeof(uint64_t));
    piece->size = in->carry_size;
    piece->from = in->carry_context;
    piece->starts_mid_line = in->mid_line;

    for (size_t line_end = 0, examined = piece->from;;) {
        bool takes_rest =
            in->reader.ended && piece->size - piece->from <= in->block_size + in->lookahead;
        if (!takes_rest && !reads_on(in, piece, wanted) &&
            cut_stream(in, piece, &line_end, &examined))
            break;
        if (in->reader.ended) {
            end_input(in, piece);
            piece->fault = reader_error(&in->reader);
            return;
        }
        if ((piece->size == wanted && !make_room(in, piece, wanted += in->block_size)) ||
            !read_more(in, piece, wanted))
            return;
    }
    in->keeps_up = piece->size - piece->from >= in->block_size;
    carry_over(in, piece);
}

/* ---- By position ---- */

/* Reads on until the block holds `size` bytes. Returns false at the end of the file. */
static bool extend(const input *in, block *piece, size_t size) {
    size_t fresh = piece->size;
    if (size <= fresh)
        return true;
    if (!make_room(in, piece, size))
        return false;
    piece->size += source_read_at(&in->reader.bytes.source, piece->text + fresh, size - fresh,
                                  piece->offset + fresh, &piece->error);
    if (in->binary)
        end_lines_at_nuls(piece->text + fresh, piece->size - fresh);
    return piece->size == size;
}

/* Where a block that nominally starts at text[nominal] really does: at the first line start within
 * `slack` bytes. Both neighbours of a cut work this out alike. Returns 0 if there is none. */
static size_t line_start_near(const input *in, const block *piece, size_t nominal, size_t slack) {
    size_t end = min_size(nominal - 1 + slack, piece->size);
    return in->has_lines ? after_first(piece->text, nominal - 1, end, in->opts->terminator, 0) : 0;
}

/* Reads to the end of the line that crosses `nominal_end`. Returns false at the end of the file. */
static bool finish_line(const input *in, block *piece, size_t nominal_end) {
    size_t examined = nominal_end - 1;
    while (
        !(piece->to = after_first(piece->text, examined, piece->size, in->opts->terminator, 0))) {
        examined = piece->size;
        if (!extend(in, piece, piece->size + min_size(piece->size - nominal_end, 1 << 22) + 1))
            return false;
    }
    return true;
}

static void read_in_span(const input *in, const hf_span *span, uint64_t index, block *piece) {
    uint64_t boundary = (span->start / in->block_size + index) * in->block_size;
    uint64_t start = index == 0 ? span->start : boundary;
    uint64_t end = boundary + in->block_size < span->end ? boundary + in->block_size : span->end;
    size_t nominal_start = start < in->lookbehind ? (size_t)start : in->lookbehind;
    size_t nominal_end = nominal_start + (size_t)(end - start);
    size_t slack = min_size(LINE_SLACK, in->block_size);
    bool is_final_span = span == in->spans + in->span_count - 1;
    begin_block(piece, start - nominal_start);
    piece->lines_skipped = index == 0 ? span->lines_before : 0;
    piece->last = is_final_span && end == span->end;
    piece->binary = in->binary;
    extend(in, piece, nominal_end + slack);
    /* The file's end belongs to the block in whose own range it is, even if this one has seen it:
     * the next may already be being searched. */
    bool more = piece->size >= nominal_end && !piece->error;
    if (piece->size < nominal_start || piece->error == ENOMEM) {
        piece->from = piece->to = piece->size;
        piece->last = true;
        return;
    }

    size_t reach = !in->whole_lines ? slack : more ? nominal_end - nominal_start : piece->size;
    piece->from = index == 0 ? nominal_start : line_start_near(in, piece, nominal_start, reach);
    piece->starts_mid_line = index == 0 ? in->mid_line : piece->from == 0 && !in->whole_lines;
    if (index > 0 && piece->from == 0 && in->whole_lines) {
        /* All of it is part of an earlier block's line. */
        piece->from = piece->to = piece->size;
        piece->last |= !more;
        return;
    }
    piece->from = max_size(piece->from, nominal_start);

    if (more && in->whole_lines) {
        more = finish_line(in, piece, nominal_end);
    } else if (more && !(piece->to = line_start_near(in, piece, nominal_end, slack))) {
        extend(in, piece, nominal_end + in->lookahead);
        more = !piece->error;
        piece->to = nominal_end;
        piece->ends_mid_line = more;
    }
    if (!more && piece->error != ENOMEM)
        end_input(in, piece);
}

void input_read_at(const input *in, uint64_t index, block *piece) {
    size_t low = 0;
    for (size_t high = in->span_count; high - low > 1;) {
        size_t middle = (low + high) / 2;
        *(in->blocks_before[middle] <= index ? &low : &high) = middle;
    }
    read_in_span(in, &in->spans[low], index - (low ? in->blocks_before[low] : 0), piece);
}

static uint64_t blocks_in(const input *in, uint64_t start, uint64_t end) {
    return start < end ? (end - 1) / in->block_size - start / in->block_size + 1 : 1;
}

uint64_t input_expected_blocks(const input *in) {
    if (in->span_count == 0)
        return 0;
    size_t last = in->span_count - 1;
    uint64_t size = source_size(&in->reader.bytes.source), end = in->spans[last].end;
    return (last ? in->blocks_before[last] : 0) +
           blocks_in(in, in->spans[last].start, end <= size ? end : size + 1);
}

/* ---- Parts of a file ---- */

/* Whether a file is binary is told by its start, whichever part is wanted. */
static void examine_start(input *in) {
    uint8_t head[BINARY_SNIFF_BYTES];
    block piece = {.text = head};
    piece.size = source_read_at(&in->reader.bytes.source, head, sizeof head, 0, &piece.error);
    look_for_nuls(in, &piece, 0);
    in->by_position = true;
}

void input_take_spans(input *in, const hf_span *spans, size_t count) {
    examine_start(in);
    in->spans = spans;
    in->span_count = count;
    in->blocks_before = allocate(count, sizeof *in->blocks_before);
    for (size_t i = 1; i < count; i++)
        in->blocks_before[i] =
            in->blocks_before[i - 1] + blocks_in(in, spans[i - 1].start, spans[i - 1].end);
}

/* The first offset in [from, to) at which a line starts, or else UINT64_MAX. */
static uint64_t first_line_start(const input *in, uint64_t from, uint64_t to, int *error) {
    uint8_t text[16 << 10];
    if (from == 0 || !in->has_lines)
        return from < to ? from : UINT64_MAX;
    for (size_t size; from < to && (size = source_read_at(&in->reader.bytes.source, text,
                                                          sizeof text, from - 1, error));
         from += size) {
        if (in->binary)
            end_lines_at_nuls(text, size);
        size_t after = after_first(text, 0, size, in->opts->terminator, 0);
        if (after)
            return from - 1 + after < to ? from - 1 + after : UINT64_MAX;
    }
    return UINT64_MAX;
}

const char *input_take_range(input *in, uint64_t start, uint64_t end) {
    uint8_t head[64];
    if (S_ISDIR(input_source(in)->status.st_mode))
        return strerror(EISDIR);
    if (!source_has_positions(input_source(in)))
        return "--byte-range needs a file, not a pipe";
    reader_read_first(&in->reader, head, sizeof head);
    if (!reader_is_plain(&in->reader))
        return "--byte-range cannot take a part of a compressed or UTF-16 file";
    examine_start(in);
    int error = 0;
    in->only_span.start = first_line_start(in, start, end, &error);
    in->spans = &in->only_span;
    if ((in->span_count = in->only_span.start < end))
        in->only_span.end = first_line_start(in, end, INT64_MAX, &error);
    return error ? strerror(error) : NULL;
}
