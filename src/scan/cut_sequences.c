#include "scan/cut_sequences.h"

#include "io/fasta.h"

enum { READ_BYTES = 128 << 10 };

struct hf_sequence_cutter {
    hf_fasta_parser parser;
    size_t block_size, lookahead;
    size_t wrap; /* how much of its start follows a circular record */
    uint8_t *input;
    const uint8_t *at, *end; /* what is left of the input */

    /* The record that has not yet ended. */
    size_t start;      /* in the block */
    uint64_t position; /* of that residue in the record */
    bool is_protein;
    uint8_t *head;  /* its first residues, once they have left the block */
    uint8_t *carry; /* its residues that the last block had only as lookahead */
    size_t carry_size;
};

static hf_sequence_cutter *new_cutter(const hf_cut_rules *rules) {
    hf_sequence_cutter *cutter = calloc(1, sizeof *cutter);
    if (!cutter)
        return NULL;
    cutter->block_size = rules->block_size;
    cutter->lookahead = hf_max(rules->reach, HF_SAMPLED_RESIDUES);
    cutter->wrap = rules->circular ? hf_excess(rules->reach, 1) : 0;
    cutter->at = cutter->end = cutter->input = hf_new_array(READ_BYTES + HF_FASTA_PADDING, 1);
    cutter->head = hf_new_array(cutter->wrap, 1);
    cutter->carry = hf_new_array(cutter->lookahead, 1);
    if (cutter->input && cutter->head && cutter->carry)
        return cutter;
    hf_sequence_cutter_free(cutter);
    return NULL;
}

void hf_sequence_cutter_free(hf_sequence_cutter *cutter) {
    if (!cutter)
        return;
    hf_fasta_free(&cutter->parser);
    free(cutter->input);
    free(cutter->head);
    free(cutter->carry);
    free(cutter);
}

/* The functions from here on that return a bool return false if memory ran out. */

/* Lists the open record, whose residues end where the block's text does. */
static bool list_record(hf_sequence_cutter *cutter, hf_block *block) {
    const hf_fasta_parser *parser = &cutter->parser;
    if (cutter->position == 0)
        cutter->is_protein =
            !parser->is_fastq &&
            hf_looks_like_protein(block->text + cutter->start,
                                  hf_min(block->size - cutter->start, HF_SAMPLED_RESIDUES),
                                  cutter->is_protein);
    hf_record_list *records = &block->records;
    if (!HF_RESERVE(records->items, records->capacity, records->count + 1) ||
        !HF_RESERVE(records->ids, records->id_capacity, records->id_bytes + parser->id_size + 1))
        return false;
    if (parser->id_size)
        memcpy(records->ids + records->id_bytes, parser->id, parser->id_size);
    records->items[records->count++] = (hf_record){.start = cutter->start,
                                                   .end = block->size,
                                                   .position = cutter->position,
                                                   .id_at = records->id_bytes,
                                                   .id_size = parser->id_size,
                                                   .is_protein = cutter->is_protein};
    records->id_bytes += parser->id_size;
    return true;
}

static bool end_record(hf_sequence_cutter *cutter, hf_block *block) {
    if (block->size > cutter->start) {
        if (!list_record(cutter, block))
            return false;
        uint64_t residues = cutter->parser.residues;
        size_t wrap = residues < cutter->wrap ? (size_t)residues : cutter->wrap;
        memcpy(block->text + block->size,
               cutter->position ? cutter->head : block->text + cutter->start, wrap);
        block->size += wrap;
        block->text[block->size++] = '\n';
    }
    cutter->start = block->size;
    cutter->position = 0;
    return true;
}

/* The block owns the starts that it has enough lookahead for. */
static size_t owned_end(const hf_sequence_cutter *cutter, const hf_block *block) {
    return hf_max(cutter->start, hf_excess(block->size, cutter->lookahead));
}

static bool end_block(hf_sequence_cutter *cutter, hf_block *block) {
    block->to = owned_end(cutter, block);
    if (block->to > cutter->start) {
        if (!list_record(cutter, block))
            return false;
        if (cutter->position == 0)
            memcpy(cutter->head, block->text + cutter->start, cutter->wrap);
        cutter->position += block->to - cutter->start;
    }
    cutter->carry_size = block->size - block->to;
    assert(cutter->carry_size <= cutter->lookahead);
    memcpy(cutter->carry, block->text + block->to, cutter->carry_size);
    cutter->start = 0;
    return true;
}

/* The room is twice the input, as each circular record may be doubled. */
static bool make_room(const hf_sequence_cutter *cutter, hf_block *block, size_t input_bytes) {
    return hf_block_reserve(block,
                            block->size + 2 * input_bytes + cutter->wrap + HF_FASTA_PADDING + 1, 0);
}

static bool parse(hf_sequence_cutter *cutter, hf_block *block, size_t most) {
    const uint8_t *end = cutter->at + hf_min(most, (size_t)(cutter->end - cutter->at));
    if (!make_room(cutter, block, (size_t)(end - cutter->at)))
        return false;
    for (;;) {
        uint8_t *out = block->text + block->size;
        bool record_has_ended = hf_fasta_parse(&cutter->parser, &cutter->at, end, &out);
        block->size = (size_t)(out - block->text);
        if (!record_has_ended)
            return true;
        if (!end_record(cutter, block))
            return false;
    }
}

static bool end_file(hf_sequence_cutter *cutter, const hf_reader *reader, hf_block *block) {
    hf_fasta_parser *parser = &cutter->parser;
    if (!hf_has_failed(&parser->fault) && !hf_reader_fault(reader))
        hf_fasta_end(parser);
    block->fault = hf_has_failed(&parser->fault) ? &parser->fault : hf_reader_fault(reader);
    if (block->fault) /* where the record would have ended is not known */
        cutter->wrap = 0;
    if (!make_room(cutter, block, 0) || !end_record(cutter, block))
        return false;
    block->to = block->size;
    return block->is_last = true;
}

static void read_input(hf_sequence_cutter *cutter, hf_reader *reader) {
    size_t size = reader->knows_encoding ? hf_reader_read(reader, cutter->input, NULL, READ_BYTES)
                                         : hf_reader_read_first(reader, cutter->input, READ_BYTES);
    cutter->at = cutter->input;
    cutter->end = cutter->input + size;
}

/* Short reads have more to their ids than to their residues, so all of that counts. */
static size_t bytes_held(const hf_block *block) {
    return block->size + block->records.id_bytes + block->records.count * sizeof(hf_record);
}

static bool fill(hf_sequence_cutter *cutter, hf_reader *reader, hf_block *block, size_t full) {
    if (!make_room(cutter, block, cutter->carry_size))
        return false;
    memcpy(block->text, cutter->carry, block->size = cutter->carry_size);
    while (bytes_held(block) < full) {
        if (hf_has_failed(&cutter->parser.fault) || (cutter->at == cutter->end && reader->ended))
            return end_file(cutter, reader, block);
        if (cutter->at < cutter->end) {
            if (!parse(cutter, block, hf_max(full - bytes_held(block), cutter->block_size / 8)))
                return false;
        } else if (owned_end(cutter, block) > 0 && !hf_reader_is_ready(reader)) {
            break;
        } else {
            read_input(cutter, reader);
        }
    }
    return end_block(cutter, block);
}

bool hf_cut_sequences(hf_sequence_cutter **state, const hf_cut_rules *rules, hf_reader *reader,
                      hf_block *block) {
    hf_sequence_cutter *cutter = *state ? *state : (*state = new_cutter(rules));
    size_t full = cutter ? cutter->block_size + cutter->lookahead : 0;
    block->starts_mid_line = block->ends_mid_line = true;
    if (!cutter || !fill(cutter, reader, block, full))
        hf_block_give_up(block);
    return !block->is_last && bytes_held(block) >= full;
}
