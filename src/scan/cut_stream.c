/* Cuts a stream into blocks. What is read past the end of one block is carried over to the next. */
#include "io/excerpt.h"
#include "scan/cut_records.h"
#include "scan/cut_sequences.h"
#include "scan/cutter.h"
#include "scan/search_runs.h"

/* How far the search for a block's end has got. It goes on from there when more text arrives. */
typedef struct {
    size_t examined;
    size_t line_end; /* after the best terminator so far, or 0 */
    size_t clear_to; /* there is no NUL before this */
} end_search;

static bool can_be_read_by_position(const hf_cutter *cutter) {
    const hf_reader *reader = &cutter->reader;
    if (cutter->rules->spanning) /* cuts are looked for within a block's length */
        return hf_unpacker_plain_size(&reader->unpacker) > 0 && !hf_reader_decodes(reader) &&
               cutter->rules->reach < cutter->rules->block_size / 8;
    return hf_unpacker_plain_size(&reader->unpacker) > 0 && !cutter->rules->holds_lines &&
           (!hf_reader_decodes(reader) ||
            (hf_is_stateless(reader->decoder.encoding) && !cutter->rules->rewrites));
}

/* Where to cut a block that holds only a part of one line, or 0 if it must hold more. A line that
 * may be delivered stays whole unless it can be read again. */
static size_t cut_in_line(const hf_cutter *cutter, const hf_block *block, end_search *search) {
    const hf_cut_rules *rules = cutter->rules;
    size_t nominal_end = block->from + rules->block_size;
    if (block->size < nominal_end + rules->lookahead || rules->holds_lines)
        return 0;
    if (!hf_cutter_wants_whole_lines(cutter) || block->starts_mid_line ||
        (hf_reader_is_plain(&cutter->reader) && can_be_read_by_position(cutter)))
        return nominal_end;
    size_t end = block->size - rules->lookahead;
    bool has_nul =
        rules->withholds_nuls && hf_after_first(block->text, search->clear_to, end, '\0', 0);
    search->clear_to = end;
    return has_nul ? end : 0;
}

/* After a failure it waits for twice the text, so that the tries do not add up. */
static bool find_end_between_runs(const hf_cutter *cutter, hf_block *block, end_search *search) {
    if (cutter->rules->holds_file || block->size < 2 * search->examined)
        return false;
    search->examined = block->size;
    block->to =
        hf_place_between_matches(cutter->rules->spanning, (hf_bytes){block->text, block->size},
                                 cutter->rules->wants_whole_lines);
    return block->to > 0;
}

/* Ends the block after the last line that it may own. Returns false if that takes more text. */
static bool find_end(const hf_cutter *cutter, hf_block *block, end_search *search) {
    const hf_cut_rules *rules = cutter->rules;
    size_t nominal_end = block->from + rules->block_size;
    if (!hf_cutter_has_lines(cutter)) {
        block->to = hf_min(nominal_end, hf_excess(block->size, rules->lookahead));
        return block->ends_mid_line = block->to > block->from;
    }
    if (rules->spanning)
        return find_end_between_runs(cutter, block, search);
    if (search->examined < nominal_end) {
        size_t end = hf_min(block->size, nominal_end);
        search->line_end =
            hf_after_last(block->text, search->examined, end, rules->terminator, search->line_end);
        search->examined = end;
    }
    if (search->line_end == 0)
        search->line_end =
            hf_after_first(block->text, search->examined, block->size, rules->terminator, 0);
    search->examined = block->size;
    block->to = search->line_end ? search->line_end : cut_in_line(cutter, block, search);
    block->ends_mid_line = block->to > 0 && !search->line_end;
    return block->to > 0;
}

/* Reads once, into a block that has room for `wanted` bytes. Returns false if memory ran out. */
static bool read_more(hf_cutter *cutter, hf_block *block, size_t wanted) {
    hf_reader *reader = &cutter->reader;
    size_t fresh = block->size;
    if (reader->knows_encoding)
        block->size +=
            hf_reader_read(reader, block->text + fresh,
                           block->origins ? block->origins + fresh : NULL, wanted - fresh);
    else if (!(block->size = hf_reader_read_first(reader, block->text, wanted)))
        return hf_cutter_make_room(cutter, block, wanted); /* it may need origins now */
    hf_cutter_sniff(cutter, block->text, fresh, block->size, block->offset);
    hf_cutter_end_lines_at_nuls(cutter, block->text + fresh, block->size - fresh);
    block->is_binary = cutter->is_binary;
    return true;
}

/* Reading goes on until the block is full and we know whether the file is binary. A live pipe ends
 * that early, with what has arrived. Plain bytes fill a block in one read if they can at all. */
static bool should_read_on(const hf_cutter *cutter, const hf_block *block, size_t wanted) {
    const hf_reader *reader = &cutter->reader;
    bool is_filling = block->size < wanted && !hf_reader_is_plain(reader);
    bool is_sniffing = block->offset + block->size < cutter->rules->sniffed_size;
    return (is_filling || is_sniffing) && !reader->ended && hf_reader_is_ready(reader);
}

/* The block has room for it. */
static void take_carry(const hf_cutter *cutter, hf_block *block) {
    if (cutter->carry_size)
        memcpy(block->text, cutter->carry, cutter->carry_size);
    if (cutter->carry_size && block->origins)
        memcpy(block->origins, cutter->carry_origins, cutter->carry_size * sizeof *block->origins);
    block->size = cutter->carry_size;
    block->from = cutter->carry_behind;
    block->starts_mid_line = hf_cutter_is_mid_line(cutter);
}

/* Returns false if memory ran out. */
static bool keep_carry(hf_cutter *cutter, const hf_block *block) {
    cutter->is_mid_line = block->ends_mid_line;
    cutter->carry_behind = block->ends_mid_line ? hf_min(block->to, cutter->rules->lookbehind) : 0;
    cutter->next_offset = block->offset + block->to;
    size_t start = block->to - cutter->carry_behind, size = block->size - start;
    if (!HF_RESERVE(cutter->carry, cutter->carry_capacity, size) ||
        (block->origins && !HF_RESERVE(cutter->carry_origins, cutter->carry_origin_capacity, size)))
        return false;
    cutter->carry_size = size;
    memcpy(cutter->carry, block->text + start, size);
    if (block->origins)
        memcpy(cutter->carry_origins, block->origins + start, size * sizeof *block->origins);
    return true;
}

static void go_on_by_position(hf_cutter *cutter, uint64_t start) {
    cutter->by_position = true;
    cutter->only_span = (hf_span){.start = start, .end = UINT64_MAX};
    cutter->spans = &cutter->only_span;
    cutter->span_count = 1;
}

/* A file is read by position once it is known to be text or binary, if much of it is left. */
static bool is_worth_positions(const hf_cutter *cutter, const hf_block *block) {
    return can_be_read_by_position(cutter) &&
           block->offset + block->size >= cutter->rules->sniffed_size &&
           hf_source_size(&cutter->reader.unpacker.source) >
               cutter->next_offset + cutter->rules->block_size;
}

/* Where decoded text was cut does not tell where that is in the file. So its first block is given
 * up, and the positions start from the beginning. */
static void start_again_by_position(hf_cutter *cutter, hf_block *block) {
    hf_block_begin(block, 0);
    if (cutter->reader.decoder.encoding->method == HF_DECODE_PAIRS &&
        !(cutter->character_starts = hf_new_array(HF_KNOWN_STARTS, sizeof(uint64_t))))
        hf_block_give_up(block);
    else
        go_on_by_position(cutter, cutter->reader.bom_size);
}

/* Returns whether the block was cut, so that what follows must be carried over. */
static bool fill(hf_cutter *cutter, hf_block *block, size_t wanted) {
    const hf_cut_rules *rules = cutter->rules;
    const hf_reader *reader = &cutter->reader;
    for (end_search search = {.examined = block->from};;) {
        if (hf_reader_decodes(reader) && cutter->next_offset == 0 &&
            is_worth_positions(cutter, block)) {
            start_again_by_position(cutter, block);
            return false;
        }
        if (cutter->ends_at_nul && cutter->has_early_nul)
            return false;
        bool takes_rest =
            reader->ended && block->size - block->from <= rules->block_size + rules->lookahead;
        if (!takes_rest && !should_read_on(cutter, block, wanted) &&
            find_end(cutter, block, &search))
            return true;
        if (reader->ended) {
            hf_cutter_end_file(cutter, block, reader->decoder.offset);
            block->fault = hf_reader_fault(reader);
            return false;
        }
        if (block->size == wanted &&
            !hf_cutter_make_room(cutter, block, wanted += rules->block_size)) {
            block->line_is_too_long = wanted > 4 * (rules->block_size + rules->lookahead);
            return false;
        }
        if (!read_more(cutter, block, wanted))
            return false;
    }
}

static void cut_text(hf_cutter *cutter, hf_block *block) {
    const hf_cut_rules *rules = cutter->rules;
    size_t ahead = hf_cutter_has_lines(cutter) ? 0 : rules->lookahead;
    size_t wanted = hf_max(cutter->carry_behind + rules->block_size + ahead, cutter->carry_size);
    if (!hf_cutter_make_room(cutter, block, wanted))
        return;
    take_carry(cutter, block);
    if (!fill(cutter, block, wanted))
        return;
    assert(block->from < block->to && block->to <= block->size);
    cutter->keeps_up = block->size - block->from >= rules->block_size;
    if (!keep_carry(cutter, block)) {
        hf_block_give_up(block);
    } else if (hf_reader_is_plain(&cutter->reader) && is_worth_positions(cutter, block)) {
        go_on_by_position(cutter, cutter->next_offset);
        if (!cutter->has_early_nul) /* its NULs would have to be overwritten */
            hf_map_if_faster(&cutter->mapping, &cutter->reader.unpacker.source, rules->bus_guard);
    }
}

/* A character that a cut in mid-line has split goes with the next block. */
static void note_encoded(hf_cutter *cutter, hf_block *block) {
    hf_reader *reader = &cutter->reader;
    block->encoding = reader->is_undecided ? &hf_encoding_utf8 : reader->decoder.encoding;
    if (!reader->rules.keeps_encoded || block->error)
        return;
    block->encoded_offset = cutter->encoded_offset;
    cutter->encoded_offset =
        block->to < block->size ? block->origins[block->to] : hf_reader_next_origin(reader);
    if (!hf_reader_take_encoded(reader, cutter->encoded_offset, &block->encoded))
        hf_block_give_up(block);
}

void hf_cut_next(hf_cutter *cutter, hf_block *block) {
    hf_reader *reader = &cutter->reader;
    assert(!cutter->by_position);
    hf_block_begin(block, cutter->next_offset - cutter->carry_behind);
    block->is_binary = cutter->is_binary;
    if (cutter->records)
        cutter->keeps_up = hf_cut_records(cutter->records, cutter->rules->block_size, block);
    else if (cutter->rules->unit == HF_UNIT_SEQUENCES)
        cutter->keeps_up = hf_cut_sequences(&cutter->sequences, cutter->rules, reader, block);
    else
        cut_text(cutter, block);
    if (hf_reader_decodes(reader) && !cutter->by_position)
        block->first_invalid = reader->decoder.first_fault;
    if (hf_reader_decodes(reader) && cutter->rules->rewrites)
        note_encoded(cutter, block);
    hf_cutter_finish_block(cutter, block);
}
