/* Decoding gives valid UTF-8, and the same text and origins however its input is cut. */
#include "fuzzing.h"
#include "io/decoder.h"
#include "io/sniffing.h"
#include "io/utf8.h"

static const char *const NAMES[] = {"utf-16le", "utf-16be",  "utf-32be",    "cp1253",
                                    "cp037",    "shift_jis", "euc-jp",      "euc-kr",
                                    "gb18030",  "big5",      "iso-2022-jp", "johab"};

typedef struct {
    uint8_t *text;
    uint64_t *origins;
    size_t size;
    uint64_t first_fault;
} decoded;

/* Gives the decoder `step` more bytes at a time, and `room` bytes to write to. */
static decoded decode(const hf_encoding *encoding, hf_bytes input, size_t step, size_t room) {
    size_t most = 4 * input.size + 2 * room;
    decoded out = {.text = malloc(most), .origins = calloc(most, sizeof(uint64_t))};
    hf_decoder decoder;
    assert_true(hf_decoder_open(&decoder, encoding, 0));
    for (size_t done = 0, end = 0, written = 1; written > 0 || done < input.size;) {
        end = hf_min(end + step, input.size);
        size_t used = end - done;
        written =
            hf_decoder_run(&decoder, (const uint8_t *)input.data + done, &used, end == input.size,
                           out.text + out.size, out.origins + out.size, room);
        out.size += written;
        done += used;
    }
    out.first_fault = decoder.first_fault;
    hf_decoder_close(&decoder);
    return out;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static hf_encoding *encodings[HF_COUNT_OF(NAMES)];
    hf_bytes input = {data, size};
    size_t index = take_byte(&input) % HF_COUNT_OF(NAMES), how = take_byte(&input);
    hf_fault fault = {0};
    assert_true(encodings[index] || hf_encoding_new(NAMES[index], &encodings[index], &fault));
    decoded whole = decode(encodings[index], input, input.size, 4096);
    decoded cut = decode(encodings[index], input, 1 + how % 16, HF_LONGEST_DECODED + how / 16 * 9);
    assert_true(hf_utf8_is_valid(whole.text, whole.size) && hf_utf8_is_valid(cut.text, cut.size));
    for (size_t i = 0; i < cut.size; i++)
        assert_true(cut.origins[i] < input.size);
    if (hf_is_stateless(encodings[index])) {
        assert_int_equal(whole.size, cut.size);
        assert_int_equal(whole.first_fault, cut.first_fault);
        assert_memory_equal(whole.text, cut.text, cut.size);
        assert_memory_equal(whole.origins, cut.origins, cut.size * sizeof *cut.origins);
    }
    hf_looks_like_utf16(input.data, input.size);
    free(whole.text), free(whole.origins), free(cut.text), free(cut.origins);
    return 0;
}
