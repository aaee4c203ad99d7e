#include "pattern_list.h"

#include "message.h"

/* A newline separates patterns, so one at the end is followed by an empty pattern. */
static void add_lines(pattern_list *list, const uint8_t *text, size_t size) {
    size_t needed = list->count + hf_memcount(text, size, '\n') + 1;
    if (!list->items)
        list->items = allocate_large(list->capacity = needed, sizeof *list->items);
    list->items = grow(list->items, &list->capacity, needed, sizeof *list->items);
    for (size_t start = 0, next; start <= size; start = next) {
        next = after_first(text, start, size, '\n', size + 1);
        list->items[list->count++] = (hf_bytes){text + start, next - 1 - start};
    }
}

static void add_file(pattern_list *list, const char *path) {
    file_contents file = list->files[list->file_count++] = read_whole_file(path);
    if (file.size > 0)
        add_lines(list, file.data, file.size - (file.data[file.size - 1] == '\n'));
}

void pattern_list_read(pattern_list *list, const options *opts) {
    *list = (pattern_list){.files = allocate(opts->pattern_count, sizeof *list->files)};
    for (const pattern_source *given = opts->patterns; given < opts->patterns + opts->pattern_count;
         given++) {
        if (given->is_file)
            add_file(list, given->text);
        else
            add_lines(list, (const uint8_t *)given->text, strlen(given->text));
    }
}

void pattern_list_free(pattern_list *list) {
    for (size_t i = 0; i < list->file_count; i++)
        release_contents(&list->files[i]);
    free(list->files);
    free(list->items);
}
