/* Pattern files of every kind and encoding, with their further spellings. */
#include "fuzzing.h"
#include "search/spellings.h"

static void parse(hf_bytes input) {
    uint8_t how = take_byte(&input);
    options opts = {.subject = how % 3, .raw = how & 4, .skip_blank = how & 8, .pattern_count = 1};
    opts.has_signatures = opts.subject == SUBJECT_BYTES && (how & 16);
    opts.wide = opts.subject == SUBJECT_BYTES && (how & 32);
    opts.patterns =
        &(pattern_source){as_file(input), opts.has_signatures ? GIVEN_HEX_FILE : GIVEN_LIST};
    pattern_list list;
    pattern_list_read(&list, &opts);
    for (size_t i = 0; i < list.count; i++)
        assert_int_equal(hf_memcount(list.items[i].data, list.items[i].size, '\n'), 0);
    if ((how & 64) && !opts.wide) /* which may give up, and leave what utf8proc allocated */
        add_normal_forms(&list);
    if (opts.wide)
        add_wide_forms(&list);
    pattern_list_free(&list);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    survives(parse, (hf_bytes){data, size});
    return 0;
}
