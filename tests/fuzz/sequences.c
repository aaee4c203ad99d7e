/* FASTA and FASTQ. The records and any fault must not depend on the size of the blocks. */
#include "read/sequences.h"
#include "common/output.h"
#include "fuzzing.h"

static void describe_block(output *out, const block *piece) {
    for (size_t i = 0; i < piece->records.count; i++) {
        const sequence_record *record = &piece->records.items[i];
        size_t end = min_size(record->end, piece->to);
        assert_true(record->start < end && record->end <= piece->size);
        if (record->position == 0) {
            output_text(out, record->is_protein ? "\nprotein " : "\n");
            output_write(out, piece->records.ids + record->id_at, record->id_size);
            output_byte(out, ' ');
        }
        for (size_t at = record->start; at < end; at++)
            assert_true(piece->text[at] >= '*' && piece->text[at] <= 'z');
        output_write(out, piece->text + record->start, end - record->start);
    }
    if (piece->fault)
        output_format(out, "\n%ju: %s", (uintmax_t)piece->fault_line, piece->fault);
}

static output describe(const char *path, size_t block_size, size_t reach, bool circular) {
    output out = {.has_turn = output_never_has_turn};
    reader text = {0};
    assert_int_equal(reader_open(&text, path, (reading_rules){false, true, NULL}), 0);
    sequences *records = sequences_new(block_size, reach, circular);
    block piece = {0};
    while (!piece.last) {
        piece.size = 0;
        sequences_read(records, &text, &piece);
        describe_block(&out, &piece);
    }
    block_free(&piece);
    sequences_free(records);
    reader_close(&text);
    return out;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    hf_bytes input = {data, size};
    size_t block_size = 1 + (size_t)take_byte(&input), reach = (size_t)take_byte(&input) * 2;
    const char *path = as_file(input);
    output whole = describe(path, 1 << 16, 1, false),
           cut = describe(path, block_size, reach, reach & 2);
    assert_true(is_same((hf_bytes){whole.data, whole.size}, (hf_bytes){cut.data, cut.size}));
    output_free(&whole);
    output_free(&cut);
    return 0;
}
