#include "search/normalize.h"

#include <utf8proc.h>

#include "common/message.h"
#include "common/on_demand.h"
#include "common/utf8.h"

static bool is_same(hf_bytes a, hf_bytes b) {
    return a.size == b.size && memcmp(a.data, b.data, a.size) == 0;
}

void add_spellings(pattern_list *list) {
    struct {
        FUNCTION_POINTER(utf8proc_map);
    } library;
    if (!LOAD_FUNCTION("libutf8proc.so.2", &library, utf8proc_map) &&
        !LOAD_FUNCTION("libutf8proc.so.3", &library, utf8proc_map))
        die("--normalize needs libutf8proc, which cannot be loaded");

    static const utf8proc_option_t forms[] = {UTF8PROC_COMPOSE, UTF8PROC_DECOMPOSE};
    hf_bytes *given = list->items;
    size_t given_count = list->count;
    list->items = allocate(list->capacity = given_count, (1 + COUNT_OF(forms)) * sizeof *given);
    list->spelling_of = allocate(given_count, (1 + COUNT_OF(forms)) * sizeof *list->spelling_of);
    list->count = 0;
    for (size_t i = 0; i < given_count; i++) {
        hf_bytes pattern = given[i];
        list->spelling_of[list->count] = (uint32_t)i;
        list->items[list->count++] = pattern;
        if (skip_ascii(pattern.data, 0, pattern.size) == pattern.size ||
            !utf8_is_valid(pattern.data, pattern.size))
            continue;
        for (size_t form = 0; form < COUNT_OF(forms); form++) {
            uint8_t *text;
            utf8proc_ssize_t size = library.utf8proc_map(
                pattern.data, (utf8proc_ssize_t)pattern.size, &text, forms[form]);
            if (size < 0)
                die("out of memory");
            hf_bytes spelling = {text, (size_t)size};
            pattern_list_keep(list, text);
            if (!is_same(spelling, pattern) && !is_same(spelling, list->items[list->count - 1])) {
                list->spelling_of[list->count] = (uint32_t)i;
                list->items[list->count++] = spelling;
            }
        }
    }
    free(given);
}
