/* A compressed file, however damaged, gives the same text and the same message whether or not its
 * parts are decompressed ahead. */
#include "fuzzing.h"
#include "io/unpacker.h"

#define TEXT "seq 60 | "
static const char *const RECIPES[] = {TEXT "gzip",
                                      TEXT "gzip | gzip",
                                      TEXT "bgzip",
                                      TEXT "zstd",
                                      TEXT "pzstd -qc -",
                                      TEXT "xz -0 -T2 --block-size=50",
                                      TEXT "xz -0 -T1 --block-size=50 -C none",
                                      TEXT "bzip2",
                                      TEXT "lzip -0",
                                      "yes | head -c 101000 | bzip2 -1",
                                      TEXT "lz4 -B32 -BX",
                                      TEXT "lz4 -B32 --no-frame-crc",
                                      TEXT "lz4 -B32 -BD",
                                      TEXT "lz4 -l"};

typedef struct {
    hf_bytes rest;
    size_t step;
} trickle;

static int read_some(void *into, size_t n, size_t *got, void *context) {
    trickle *input = context;
    *got = hf_min(hf_min(n, input->step), input->rest.size);
    memcpy(into, input->rest.data, *got);
    input->rest = (hf_bytes){(const uint8_t *)input->rest.data + *got, input->rest.size - *got};
    return 0;
}

static unsigned count_threads(void *crew) {
    (void)crew;
    return 2;
}

static void help_at_once(void *crew) {
    hf_crew_help(crew);
}

enum { ENOUGH = 1 << 20 };

typedef struct {
    uint64_t size, hash;
    hf_status status;
    bool has_warning;
} reading;

static reading read_all(trickle input, size_t room, hf_crew *_Atomic crew) {
    hf_custom_source source = {sizeof source, .read = read_some, .context = &input};
    hf_unpacker unpacker = {.may_be_compressed = true, .crew = &crew};
    hf_source_open(&unpacker.source, AT_FDCWD, &(hf_input){HF_INPUT_CUSTOM, .source = &source});
    reading result = {0};
    uint8_t text[4096];
    for (size_t got; result.size < ENOUGH && (got = hf_unpacker_read(&unpacker, text, room));)
        for (size_t i = 0; i < got && result.size < ENOUGH; i++, result.size++)
            result.hash = result.hash * 31 + text[i];
    if (result.size < ENOUGH) {
        result.status = unpacker.fault.notice.status;
        result.has_warning = hf_has_failed(&unpacker.warning);
    }
    hf_unpacker_close(&unpacker);
    return result;
}

static void expect_same(reading got, reading expected) {
    assert_int_equal(got.size, expected.size);
    assert_int_equal(got.hash, expected.hash);
    assert_int_equal(got.status, expected.status);
    assert_int_equal(got.has_warning, expected.has_warning);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    hf_bytes input = {data, size},
             sample = output_of(RECIPES[take_byte(&input) % COUNT_OF(RECIPES)]);
    size_t step = 1u + take_byte(&input), room = 1u + 16u * take_byte(&input);
    size_t file_size = 3 * sample.size - take_byte(&input) % sample.size;
    uint8_t *file = malloc(3 * sample.size);
    for (size_t i = 0; i < 3; i++)
        memcpy(file + i * sample.size, sample.data, sample.size);
    apply_edits(input, file, file_size);

    hf_crew crew = {count_threads, help_at_once, .context = &crew};
    hf_crew_begin(&crew);
    trickle at_once = {{file, file_size}, SIZE_MAX};
    reading alone = read_all(at_once, 4096, NULL);
    expect_same(read_all(at_once, 4096, &crew), alone);
    assert_int_equal(crew.memory, 0);
    hf_crew_end(&crew);

    /* Just where a library notices damage can depend on how much it is given at a time. */
    reading slowly = read_all((trickle){at_once.rest, step}, room, NULL);
    if (alone.status != HF_ERROR_DAMAGED && alone.size < ENOUGH && step >= HF_LONGEST_MAGIC)
        expect_same(slowly, alone);
    free(file);
    return 0;
}
