/* Pattern files of every kind and encoding, with their further spellings. */
#include "fuzzing.h"
#include "io/spellings.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    hf_bytes input = {data, size};
    uint8_t how = take_byte(&input);
    hf_pattern_list list = {.rules = {.unit = how % 3, .raw = how & 4, .skips_blank = how & 8}};
    bool has_signatures = list.rules.unit == HF_UNIT_BYTES && (how & 16);
    bool wide = list.rules.unit == HF_UNIT_BYTES && (how & 32);
    list.has_notes = has_signatures || wide || list.rules.unit == HF_UNIT_SEQUENCES;
    hf_pattern_source source = {has_signatures ? HF_FROM_HEX_FILE : HF_FROM_LIST, as_file(input)};
    hf_fault fault = {0};
    bool is_sound = hf_list_add_source(&list, &source, &fault);
    for (size_t i = 0; i < list.count; i++)
        assert_int_equal(hf_memcount(list.items[i].data, list.items[i].size, '\n'), 0);
    is_sound = is_sound && (!(how & 64) || !list.has_notes || hf_add_normal_forms(&list, &fault)) &&
               (!wide || hf_add_wide_forms(&list, &fault));
    assert_int_equal(is_sound, !hf_has_failed(&fault));
    hf_fault_free(&fault);
    hf_list_free(&list);
    return 0;
}
