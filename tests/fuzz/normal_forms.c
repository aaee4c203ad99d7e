/* Editing only the doubtful parts of a text gives what respelling all of it does. */
#include "fuzzing.h"
#include "io/normalizer.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static hf_normalizer *normalizer;
    hf_fault fault = {0};
    assert_true(normalizer || hf_normalizer_new(false, &normalizer, &fault));
    hf_normal_text edited = {0}, whole = {0};
    assert_true(hf_normalize(normalizer, data, size, SIZE_MAX, &edited));
    assert_true(hf_spell_normally(normalizer, (hf_bytes){data, size}, true, &whole));
    hf_bytes text =
        edited.edit_count ? (hf_bytes){edited.text, edited.size} : (hf_bytes){data, size};
    assert_true(hf_is_same(text, (hf_bytes){whole.text, whole.size}));
    assert_true(edited.edit_count == 0 || !hf_is_surely_normal(normalizer, data, size));
    hf_normal_text_free(&edited);
    hf_normal_text_free(&whole);
    return 0;
}
