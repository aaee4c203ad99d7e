/* FASTA and FASTQ. The records and any fault must not depend on the size of the blocks. */
#include "common/output.h"
#include "fuzzing.h"
#include "scan/cut_sequences.h"

static void describe_block(output *out, const hf_block *block) {
    for (size_t i = 0; i < block->records.count; i++) {
        const hf_record *record = &block->records.items[i];
        size_t end = hf_min(record->end, block->to);
        assert_true(record->start < end && record->end <= block->size);
        if (record->position == 0) {
            output_text(out, record->is_protein ? "\nprotein " : "\n");
            output_write(out, block->records.ids + record->id_at, record->id_size);
            output_byte(out, ' ');
        }
        for (size_t at = record->start; at < end; at++)
            assert_true(block->text[at] >= '*' && block->text[at] <= 'z');
        output_write(out, block->text + record->start, end - record->start);
    }
    if (block->fault)
        output_format(out, "\n%ju: %s", (uintmax_t)block->fault->notice.line,
                      block->fault->notice.message);
}

static output describe(const char *path, size_t block_size, size_t reach, bool circular) {
    output out = gathered_output();
    hf_reader reader = {0};
    hf_reading_rules reading = {.heeds_bom = true};
    assert_int_equal(hf_reader_open(&reader, AT_FDCWD, &(hf_input){.name = path}, reading), 0);
    hf_cut_rules rules = {.block_size = block_size, .reach = reach, .circular = circular};
    hf_sequence_cutter *cutter = NULL;
    hf_block block = {0};
    while (!block.is_last) {
        hf_block_begin(&block, 0);
        hf_cut_sequences(&cutter, &rules, &reader, &block);
        describe_block(&out, &block);
    }
    hf_block_free(&block);
    hf_sequence_cutter_free(cutter);
    hf_reader_close(&reader);
    return out;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    hf_bytes input = {data, size};
    size_t block_size = 1 + (size_t)take_byte(&input), reach = (size_t)take_byte(&input) * 2;
    const char *path = as_file(input);
    output whole = describe(path, 1 << 16, 1, false),
           cut = describe(path, block_size, reach, reach & 2);
    assert_true(hf_is_same((hf_bytes){whole.data, whole.size}, (hf_bytes){cut.data, cut.size}));
    output_free(&whole);
    output_free(&cut);
    return 0;
}
