/* Any text as a table, and as a list of paths. Cells that are written with quotes must also come
 * back as they were. */
#include "common/output.h"
#include "fuzzing.h"
#include "io/path_list.h"
#include "io/pattern_list.h"
#include "io/table.h"

static void read_as_table(hf_bytes text, uint8_t how) {
    static const char *const columns[] = {"1", "2", "name", "a b", "\xC3\x89", "3", "id", NULL};
    hf_pattern_list list = {.rules = {.key_column = columns[how % 7],
                                      .value_column = columns[how >> 3 & 7],
                                      .trims = how & 64,
                                      .raw = how & 128}};
    hf_fault fault = {0};
    bool is_sound =
        hf_list_add_source(&list, &(hf_pattern_source){HF_FROM_TABLE, as_file(text)}, &fault);
    assert_int_equal(is_sound, !hf_has_failed(&fault));
    for (size_t i = 0; i < list.count; i++) {
        assert_true(list.items[i].size > 0);
        assert_int_equal(hf_memcount(list.items[i].data, list.items[i].size, '\n'), 0);
    }
    hf_fault_free(&fault);
    hf_list_free(&list);
}

static void quote_and_read_back(hf_bytes text, uint8_t separator) {
    output row = gathered_output();
    output_byte(&row, '"');
    for (size_t i = 0; i < text.size; i++) {
        uint8_t byte = ((const uint8_t *)text.data)[i];
        output_write(&row, (uint8_t[]){byte, byte}, byte == '"' ? 2 : 1);
    }
    output_write(&row, (uint8_t[]){'"', separator, 'x', '\n'}, 4);
    hf_table_reader reader = {(const uint8_t *)row.data, row.size, .separator = separator};
    hf_cell first = hf_next_cell(&reader), second = hf_next_cell(&reader);
    assert_true(hf_is_same(hf_unquote(first), text) && !first.ends_row);
    assert_true(hf_is_same(second.text, (hf_bytes){"x", 1}) && second.ends_row);
    output_free(&row);
}

static void read_as_paths(hf_bytes text) {
    hf_path_list list = {0};
    hf_fault fault = {0};
    if (hf_read_path_list(&list, as_file(text), &fault))
        for (const char *path; (path = hf_next_listed_path(&list));)
            assert_true(*path && path + strlen(path) <= list.text + list.size);
    hf_fault_free(&fault);
    free(list.text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    hf_bytes input = {data, size};
    uint8_t how = take_byte(&input);
    read_as_table(input, how);
    quote_and_read_back(input, (uint8_t)HF_SEPARATORS[how % 4]);
    read_as_paths(input);
    return 0;
}
