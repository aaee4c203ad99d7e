/* The shares of a compressed file, however damaged, give the lines that one search of it does. */
#include "../scan/share_chain.h"
#include "fuzzing.h"

#define TEXT "seq 60 | "
static const char *const RECIPES[] = {
    "seq 60",
    TEXT "iconv -t UTF-16",
    TEXT "gzip",
    TEXT "gzip | gzip",
    TEXT "bgzip",
    TEXT "zstd",
    TEXT "pzstd -qc -",
    TEXT "xz -0 -T2 --block-size=50",
    TEXT "xz -0 -T1 --block-size=50 -C none",
    TEXT "bzip2",
    "yes yyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyxy | head -c 250000 | bzip2 -1",
    TEXT "lzip -0",
    TEXT "lz4 -B32 -BX"};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static hf_query *query;
    if (!query)
        hf_query_new(&(hf_pattern_source){HF_FROM_TEXT, "1"}, 1, NULL, &query);
    hf_bytes input = {data, size},
             sample = output_of(RECIPES[take_byte(&input) % COUNT_OF(RECIPES)]);
    size_t share_size = 40u + take_byte(&input);
    size_t file_size = 3 * sample.size - take_byte(&input) % sample.size;
    uint8_t *file = malloc(3 * sample.size);
    for (size_t i = 0; i < 3; i++)
        memcpy(file + i * sample.size, sample.data, sample.size);
    apply_edits(input, file, file_size);

    hf_scan_options options = {sizeof options, .read.binary = HF_BINARY_AS_TEXT, .threads = 1};
    chained_results whole = search_in_shares(query, (hf_bytes){file, file_size}, 0, &options);
    chained_results shared =
        search_in_shares(query, (hf_bytes){file, file_size}, share_size, &options);
    /* Shares miss damage to the checksum over a whole stream, which harms no text. */
    bool can_miss_damage = whole.status == HF_ERROR_DAMAGED && (*file == 'B' || *file == 0xFD);
    if (!can_miss_damage)
        assert_int_equal(shared.status == HF_OK, whole.status == HF_OK);
    if (whole.status == HF_OK) {
        assert_int_equal(shared.count, whole.count);
        assert_int_equal(shared.hash, whole.hash);
    }
    free(file);
    return 0;
}
