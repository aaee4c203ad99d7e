/* Whole records of FASTA and FASTQ, alone and with mates. Those that are selected, and whether the
 * search fails, must not depend on the size of the blocks. */
#include <hayfork/scan.h>

#include "common/output.h"
#include "fuzzing.h"
#include "io/allocation.h"

static int keep_record(const hf_line *line, void *out) {
    output_format(out, "%ju:", (uintmax_t)line->offset);
    output_write(out, line->text, line->size);
    return 0;
}

static output describe(const hf_query *query, const char *path, uint8_t how, size_t block_size) {
    output out = gathered_output();
    hf_input input = {.name = path};
    hf_scan_options options = HF_SCAN_OPTIONS_INIT;
    options.threads = 1;
    options.read.block_size = block_size;
    options.read.decompress = HF_DECOMPRESS_NONE;
    options.read.mates = how & 1 ? &input : NULL;
    options.read.circular = how & 2;
    options.select.invert = how & 4;
    options.select.whole_records = true;
    hf_sink sink = HF_SINK_INIT;
    sink.line = keep_record;
    sink.context = &out;
    output_format(&out, "status %d", hf_scan_paths(query, &input, 1, &options, &sink));
    return out;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    hf_bytes input = {data, size};
    uint8_t how = take_byte(&input);
    size_t block_size = 1 + (size_t)take_byte(&input);
    hf_query_options options = HF_QUERY_OPTIONS_INIT;
    options.unit = HF_UNIT_SEQUENCES;
    hf_query *query;
    assert_int_equal(hf_query_new(&(hf_pattern_source){HF_FROM_TEXT, "CG"}, 1, &options, &query),
                     HF_OK);
    const char *path = as_file(input);
    output whole = describe(query, path, how, 1 << 16),
           cut = describe(query, path, how, block_size);
    assert_true(hf_is_same((hf_bytes){whole.data, whole.size}, (hf_bytes){cut.data, cut.size}));
    output_free(&whole);
    output_free(&cut);
    hf_query_free(query);
    return 0;
}
