/* Reads any block of a plain file without knowing the others.
 *
 * Blocks nominally meet at multiples of the block size. The real cut is at the next start of a
 * line, which both neighbours find by reading the same bytes, so they always agree on it. */
#include <errno.h>

#include "scan/cutter.h"

/* How far past its nominal end a block looks for the end of a line with its first read. */
enum { LINE_SLACK = 1024 };

/* Reads on until the block holds `size` bytes. Returns false if the file ends first. */
static bool extend(const hf_cutter *cutter, hf_block *block, size_t size) {
    size_t fresh = block->size;
    if (size <= fresh)
        return true;
    if (!hf_cutter_make_room(cutter, block, size))
        return false;
    block->size += hf_source_read_at(&cutter->reader.unpacker.source, block->text + fresh,
                                     size - fresh, block->offset + fresh, &block->error);
    hf_cutter_end_lines_at_nuls(cutter, block->text + fresh, block->size - fresh);
    return block->size == size;
}

/* The first start of a line within `slack` bytes from text[nominal], or 0 if there is none. */
static size_t line_start_near(const hf_cutter *cutter, const hf_block *block, size_t nominal,
                              size_t slack) {
    size_t end = hf_min(nominal - 1 + slack, block->size);
    return hf_cutter_has_lines(cutter)
               ? hf_after_first(block->text, nominal - 1, end, cutter->rules->terminator, 0)
               : 0;
}

/* Ends the block with the line that crosses `nominal_end`. Returns false if the file ends first. */
static bool end_after_whole_line(const hf_cutter *cutter, hf_block *block, size_t nominal_end) {
    enum { LARGEST_READ = 1 << 22 };
    uint8_t terminator = cutter->rules->terminator;
    size_t examined = nominal_end - 1;
    while (!(block->to = hf_after_first(block->text, examined, block->size, terminator, 0))) {
        examined = block->size;
        size_t more = hf_min(block->size - nominal_end, LARGEST_READ) + 1;
        if (!extend(cutter, block, block->size + more))
            return false;
    }
    return true;
}

/* Ends the block at a line's end if one is near, and else in mid-line with some lookahead. Returns
 * false after an error. */
static bool end_near(const hf_cutter *cutter, hf_block *block, size_t nominal_end, size_t slack) {
    if ((block->to = line_start_near(cutter, block, nominal_end, slack)))
        return true;
    extend(cutter, block, nominal_end + cutter->rules->lookahead);
    if (block->error)
        return false;
    block->to = nominal_end;
    return block->ends_mid_line = true;
}

/* For a block that is not the first of its span. Returns false if all of it is part of a line that
 * an earlier block owns. */
static bool find_start(const hf_cutter *cutter, hf_block *block, size_t nominal_start,
                       size_t slack) {
    size_t line_start = line_start_near(cutter, block, nominal_start, slack);
    if (line_start == 0 && hf_cutter_keeps_lines_whole(cutter))
        return false;
    block->starts_mid_line = line_start == 0;
    block->from = hf_max(line_start, nominal_start);
    return true;
}

static void own_nothing(hf_block *block, bool is_last) {
    block->from = block->to = block->size;
    block->is_last |= is_last;
}

/* `number` counts the blocks of this span. */
static void read_in_span(const hf_cutter *cutter, const hf_span *span, uint64_t number,
                         hf_block *block) {
    const hf_cut_rules *rules = cutter->rules;
    uint64_t boundary = (span->start / rules->block_size + number) * rules->block_size;
    uint64_t start = number == 0 ? span->start : boundary;
    uint64_t end =
        boundary + rules->block_size < span->end ? boundary + rules->block_size : span->end;
    size_t nominal_start = start < rules->lookbehind ? (size_t)start : rules->lookbehind;
    size_t nominal_end = nominal_start + (size_t)(end - start);
    size_t slack = hf_min(LINE_SLACK, rules->block_size);
    hf_block_begin(block, start - nominal_start);
    block->lines_skipped = number == 0 ? span->lines_before : 0;
    block->is_last = span == &cutter->spans[cutter->span_count - 1] && end == span->end;
    block->is_binary = cutter->is_binary;
    extend(cutter, block, nominal_end + slack);
    if (block->size < nominal_start || block->error == ENOMEM) {
        own_nothing(block, true);
        return;
    }

    /* The end of the file belongs to the block in whose nominal range it lies, even if an earlier
     * one has seen it. Another thread may already be searching that block. */
    bool goes_on = block->size >= nominal_end && !block->error;
    bool whole_lines = hf_cutter_keeps_lines_whole(cutter);
    size_t start_slack = !whole_lines ? slack : goes_on ? nominal_end - nominal_start : block->size;
    if (number == 0) {
        block->from = nominal_start;
        block->starts_mid_line = hf_cutter_is_mid_line(cutter);
    } else if (!find_start(cutter, block, nominal_start, start_slack)) {
        own_nothing(block, !goes_on);
        return;
    }
    if (goes_on)
        goes_on = whole_lines ? end_after_whole_line(cutter, block, nominal_end)
                              : end_near(cutter, block, nominal_end, slack);
    if (block->error == ENOMEM)
        own_nothing(block, true);
    else if (!goes_on)
        hf_cutter_end_file(cutter, block);
}

void hf_cut_at(const hf_cutter *cutter, uint64_t number, hf_block *block) {
    assert(cutter->by_position && cutter->span_count > 0);
    size_t span = 0;
    for (size_t high = cutter->span_count; high - span > 1;) {
        size_t middle = (span + high) / 2;
        if (cutter->blocks_before[middle] <= number)
            span = middle;
        else
            high = middle;
    }
    read_in_span(cutter, &cutter->spans[span], number - (span ? cutter->blocks_before[span] : 0),
                 block);
}

uint64_t hf_cutter_expected_blocks(const hf_cutter *cutter) {
    if (cutter->span_count == 0)
        return 0;
    size_t last = cutter->span_count - 1;
    uint64_t size = hf_source_size(&cutter->reader.unpacker.source), end = cutter->spans[last].end;
    return (last ? cutter->blocks_before[last] : 0) +
           hf_blocks_in(cutter, cutter->spans[last].start, end <= size ? end : size + 1);
}
