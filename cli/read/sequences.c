#include "read/sequences.h"

#include "common/message.h"
#include "read/fasta.h"

enum {
    READ_BYTES = 128 << 10,
    /* Whether a record is a protein is judged by this many residues. */
    SAMPLED_RESIDUES = 256,
};

struct sequences {
    fasta_parser parser;
    size_t block_size, lookahead, wrap;
    uint8_t *input;
    const uint8_t *at, *end;

    /* The record that has not yet ended. */
    size_t start;      /* in the block */
    uint64_t position; /* of that residue in the record */
    bool is_protein;
    uint8_t *head; /* its first residues, once they have left the block */
    uint8_t *carry;
    size_t carry_size;
};

sequences *sequences_new(size_t block_size, size_t reach, bool circular) {
    sequences *from = allocate(1, sizeof *from);
    from->block_size = block_size;
    from->lookahead = max_size(reach, SAMPLED_RESIDUES);
    from->wrap = circular && reach ? reach - 1 : 0;
    from->at = from->end = from->input = allocate(READ_BYTES + FASTA_PADDING, 1);
    from->head = allocate(from->wrap, 1);
    from->carry = allocate(from->lookahead, 1);
    return from;
}

void sequences_free(sequences *from) {
    if (!from)
        return;
    fasta_free(&from->parser);
    free(from->input);
    free(from->head);
    free(from->carry);
    free(from);
}

/* A third of a protein's residues are letters that name no base. X masks DNA too. A record too
 * short to tell by is like the one before it. */
static bool looks_like_protein(const uint8_t *residues, size_t n, bool was_protein) {
    static const uint8_t no_base[32] = {['E' & 31] = 1, ['F' & 31] = 1, ['I' & 31] = 1,
                                        ['J' & 31] = 1, ['L' & 31] = 1, ['O' & 31] = 1,
                                        ['P' & 31] = 1, ['Q' & 31] = 1, ['Z' & 31] = 1};
    size_t foreign = 0, bases = 0;
    for (size_t i = 0; i < n; i++)
        foreign += no_base[residues[i] & 31];
    if (foreign || !was_protein)
        return foreign * 32 >= n;
    for (size_t i = 0; i < n; i++)
        bases += strchr("acgtun", residues[i] | 0x20) != NULL;
    return bases * 4 < n * 3;
}

/* Lists the open record, whose residues in the block end at `end`. */
static void list_record(sequences *from, block *piece, size_t end) {
    const fasta_parser *parser = &from->parser;
    if (from->position == 0)
        from->is_protein =
            !parser->is_fastq &&
            looks_like_protein(piece->text + from->start,
                               min_size(end - from->start, SAMPLED_RESIDUES), from->is_protein);
    record_list *list = &piece->records;
    list->items = grow(list->items, &list->capacity, list->count + 1, sizeof *list->items);
    list->ids = grow(list->ids, &list->id_capacity, list->id_bytes + parser->id_size + 1, 1);
    if (parser->id_size)
        memcpy(list->ids + list->id_bytes, parser->id, parser->id_size);
    list->items[list->count++] = (sequence_record){
        from->start, end, from->position, list->id_bytes, parser->id_size, from->is_protein};
    list->id_bytes += parser->id_size;
}

static void end_record(sequences *from, block *piece) {
    if (piece->size > from->start) {
        list_record(from, piece, piece->size);
        size_t wrap =
            from->parser.residues < from->wrap ? (size_t)from->parser.residues : from->wrap;
        memcpy(piece->text + piece->size, from->position ? from->head : piece->text + from->start,
               wrap);
        piece->size += wrap;
        piece->text[piece->size++] = '\n';
    }
    from->start = piece->size;
    from->position = 0;
}

/* The block keeps the starts that it has enough lookahead for. */
static size_t owned_end(const sequences *from, const block *piece) {
    return max_size(from->start, piece->size - min_size(piece->size, from->lookahead));
}

static void cut(sequences *from, block *piece) {
    piece->to = owned_end(from, piece);
    if (piece->to > from->start) {
        list_record(from, piece, piece->size);
        if (from->position == 0)
            memcpy(from->head, piece->text + from->start, from->wrap);
        from->position += piece->to - from->start;
    }
    from->carry_size = piece->size - piece->to;
    memcpy(from->carry, piece->text + piece->to, from->carry_size);
    from->start = 0;
}

static void make_room(const sequences *from, block *piece, size_t input_bytes) {
    /* Circular records may each be doubled. */
    if (!block_reserve(piece, piece->size + 2 * input_bytes + from->wrap + FASTA_PADDING + 1,
                       piece->size, 0))
        die("out of memory");
}

static void parse(sequences *from, block *piece, size_t most) {
    const uint8_t *end = from->at + min_size(most, (size_t)(from->end - from->at));
    make_room(from, piece, (size_t)(end - from->at));
    for (bool has_ended = true; has_ended;) {
        uint8_t *out = piece->text + piece->size;
        has_ended = fasta_parse(&from->parser, &from->at, end, &out);
        piece->size = (size_t)(out - piece->text);
        if (has_ended)
            end_record(from, piece);
    }
}

static void end_input(sequences *from, const reader *text, block *piece) {
    fasta_parser *parser = &from->parser;
    if (!parser->fault && !reader_error(text))
        fasta_end(parser);
    piece->fault = parser->fault ? parser->fault : reader_error(text);
    piece->fault_line = parser->fault_line;
    if (piece->fault) /* where the record would have ended is not known */
        from->wrap = 0;
    make_room(from, piece, 0);
    end_record(from, piece);
    piece->to = piece->size;
    piece->last = true;
}

bool sequences_read(sequences *from, reader *text, block *piece) {
    record_list *list = &piece->records;
    list->count = list->id_bytes = 0;
    make_room(from, piece, from->carry_size);
    memcpy(piece->text, from->carry, piece->size = from->carry_size);
    size_t full = from->block_size + from->lookahead, held;
    while ((held = piece->size + list->id_bytes + list->count * sizeof *list->items) < full) {
        if (from->parser.fault || (from->at == from->end && text->ended)) {
            end_input(from, text, piece);
            return false;
        }
        if (from->at < from->end) {
            parse(from, piece, max_size(full - held, from->block_size / 8));
        } else if (owned_end(from, piece) > 0 && !source_is_ready(&text->bytes.source)) {
            break;
        } else {
            from->at = from->input;
            from->end =
                from->at + (text->settled ? reader_read(text, from->input, NULL, READ_BYTES)
                                          : reader_read_first(text, from->input, READ_BYTES));
        }
    }
    cut(from, piece);
    return held >= full;
}
