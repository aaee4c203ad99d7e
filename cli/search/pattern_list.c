#include "search/pattern_list.h"

#include "common/message.h"
#include "read/text_file.h"

void pattern_list_keep(pattern_list *list, void *memory) {
    list->memory =
        grow(list->memory, &list->memory_capacity, list->memory_count + 1, sizeof memory);
    list->memory[list->memory_count++] = memory;
}

void pattern_list_add(pattern_list *list, const options *opts, hf_bytes pattern) {
    if (pattern.size == 0 && opts->skip_blank)
        return;
    if (list->count == list->capacity)
        list->items = grow(list->items, &list->capacity, list->count + 1, sizeof pattern);
    list->items[list->count++] = pattern;
}

/* A separator at the end is followed by an empty pattern. Returns the first empty line's number. */
static size_t add_lines(pattern_list *list, const options *opts, hf_bytes lines, uint8_t separator,
                        bool trims_returns) {
    const uint8_t *text = lines.data;
    if (!list->items)
        list->items = allocate_large(list->capacity = hf_memcount(text, lines.size, separator) + 1,
                                     sizeof lines);
    size_t first_blank = 0;
    for (size_t start = 0, next, number = 1; start <= lines.size; start = next, number++) {
        next = after_first(text, start, lines.size, separator, lines.size + 1);
        size_t size = next - 1 - start;
        size -= trims_returns && size > 0 && text[next - 2] == '\r';
        if (size == 0 && first_blank == 0)
            first_blank = number;
        pattern_list_add(list, opts, (hf_bytes){text + start, size});
    }
    return first_blank;
}

static void add_file(pattern_list *list, const options *opts, const char *path) {
    text_file file = read_text_file(path, opts->raw, opts->encoding);
    hf_bytes text = {file.text, file.size};
    pattern_list_keep(list, file.memory);
    list->file_is_not_utf8 |= file.is_not_utf8;
    if (text.size == 0)
        return;
    uint8_t last = ((const uint8_t *)text.data)[text.size - 1];
    uint8_t separator = opts->raw ? '\n' : line_separator(&file);
    text.size -= last == separator;
    size_t blank = add_lines(list, opts, text, separator, !opts->raw);
    if (blank && !opts->skip_blank && !opts->raw && !(opts->flags & HF_WHOLE_LINES))
        complain("warning: %s:%zu: a blank pattern matches everything; --skip-blank leaves it out",
                 path, blank);
}

void pattern_list_read(pattern_list *list, const options *opts) {
    *list = (pattern_list){0};
    for (const pattern_source *given = opts->patterns; given < opts->patterns + opts->pattern_count;
         given++) {
        if (given->is_file)
            add_file(list, opts, given->text);
        else
            add_lines(list, opts, (hf_bytes){given->text, strlen(given->text)}, '\n', false);
    }
}

void pattern_list_free(pattern_list *list) {
    for (size_t i = 0; i < list->memory_count; i++)
        free(list->memory[i]);
    free(list->memory);
    free(list->items);
    free(list->spelling_of);
}
