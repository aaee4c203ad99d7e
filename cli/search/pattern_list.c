#include "search/pattern_list.h"

#include "common/message.h"
#include "common/stored.h"
#include "search/named_lists.h"

void pattern_list_keep(pattern_list *list, void *memory) {
    list->memory =
        grow(list->memory, &list->memory_capacity, list->memory_count + 1, sizeof memory);
    list->memory[list->memory_count++] = memory;
}

void pattern_list_add_named(pattern_list *list, hf_bytes pattern, pattern_note note) {
    if (list->count == list->capacity)
        list->items = grow(list->items, &list->capacity, list->count + 1, sizeof pattern);
    if (list->has_notes) {
        list->notes = grow(list->notes, &list->note_capacity, list->count + 1, sizeof note);
        list->notes[list->count] = note;
    }
    list->items[list->count++] = pattern;
}

static inline void add_text(pattern_list *list, const options *opts, hf_bytes pattern,
                            const char *path, size_t line) {
    if (pattern.size == 0 && opts->subject != SUBJECT_LINES && !opts->skip_blank && !path)
        die("a pattern is empty%s", opts->subject == SUBJECT_BYTES
                                        ? "; newlines separate patterns, so write one with --hex"
                                        : "");
    if (pattern.size == 0 && (opts->skip_blank || opts->subject != SUBJECT_LINES))
        return;
    if (list->count < list->capacity && !list->has_notes)
        list->items[list->count++] = pattern;
    else
        pattern_list_add_named(list, pattern,
                               (pattern_note){.name = pattern,
                                              .path = path,
                                              .line = line,
                                              .column = 1,
                                              .kind = HF_SIGNATURE_BYTES,
                                              .is_text = true});
}

void pattern_list_add(pattern_list *list, const options *opts, hf_bytes pattern) {
    add_text(list, opts, pattern, NULL, 0);
}

/* A separator at the end is followed by an empty pattern. Returns the first empty line's number. */
static size_t add_lines(pattern_list *list, const options *opts, hf_bytes lines, uint8_t separator,
                        const char *path) {
    const uint8_t *text = lines.data;
    bool trims_returns = path && !opts->raw;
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
        add_text(list, opts, (hf_bytes){text + start, size}, path, number);
    }
    return first_blank;
}

static void add_list(pattern_list *list, const options *opts, const text_file *file,
                     const char *path) {
    uint8_t separator = opts->raw ? '\n' : line_separator(file);
    hf_bytes text = {file->text, file->size - (file->text[file->size - 1] == separator)};
    size_t blank = add_lines(list, opts, text, separator, path);
    if (blank && !opts->skip_blank && !opts->raw && !(opts->flags & HF_WHOLE_LINES) &&
        opts->subject == SUBJECT_LINES)
        complain("warning: %s:%zu: a blank pattern matches everything; --skip-blank leaves it out",
                 path, blank);
}

void pattern_list_add_file(pattern_list *list, const options *opts, const pattern_source *given) {
    text_file file = read_text_file(given->text, opts->raw, opts->encoding);
    pattern_list_keep(list, file.memory);
    list->file_is_not_utf8 |= file.is_not_utf8;
    if (file.size == 0)
        return;
    if (given->kind == GIVEN_HEX_FILE)
        add_signature_file(list, &file, given->text);
    else if (opts->subject == SUBJECT_SEQUENCES)
        add_motif_file(list, &file, given->text);
    else
        add_list(list, opts, &file, given->text);
}

static void add_hex(pattern_list *list, const char *typed) {
    char *hex = formatted("%s", typed);
    pattern_list_keep(list, hex);
    for (char *line_end; (line_end = strpbrk(hex, "\r\n"));)
        *line_end = ' '; /* the label must stay on one line */
    hf_bytes bytes = {hex, strlen(hex)};
    pattern_list_add_named(list, bytes, (pattern_note){.name = bytes, .kind = HF_SIGNATURE_HEX});
}

static void add_whole_file(pattern_list *list, const char *path) {
    file_contents file = read_whole_file(path);
    pattern_list_keep(list, file.data);
    if (file.size == 0)
        die("%s: the file is empty, so it is no pattern", path);
    pattern_list_add_named(
        list, (hf_bytes){file.data, file.size},
        (pattern_note){.name = {path, strlen(path)}, .kind = HF_SIGNATURE_BYTES});
}

void pattern_list_read(pattern_list *list, const options *opts) {
    *list = (pattern_list){.has_notes = has_named_patterns(opts)};
    for (const pattern_source *given = opts->patterns; given < opts->patterns + opts->pattern_count;
         given++) {
        if (given->kind == GIVEN_TEXT)
            add_lines(list, opts, (hf_bytes){given->text, strlen(given->text)}, '\n', NULL);
        else if (given->kind == GIVEN_HEX)
            add_hex(list, given->text);
        else if (given->kind == GIVEN_BYTES_FILE)
            add_whole_file(list, given->text);
        else
            pattern_list_add_file(list, opts, given);
    }
}

void pattern_list_respell(pattern_list *list, speller *spell, void *context) {
    pattern_list given = *list;
    list->items = NULL;
    list->notes = NULL;
    list->spelling_of = NULL;
    list->count = list->capacity = list->note_capacity = 0;
    for (size_t i = 0, capacity = 0; i < given.count; i++) {
        size_t first = list->count;
        spell(list, given.items[i], given.notes ? given.notes[i] : (pattern_note){.is_text = true},
              context);
        list->spelling_of = grow(list->spelling_of, &capacity, list->count, sizeof(uint32_t));
        while (first < list->count)
            list->spelling_of[first++] = given.spelling_of ? given.spelling_of[i] : (uint32_t)i;
    }
    free(given.items);
    free(given.notes);
    free(given.spelling_of);
}

void pattern_list_free(pattern_list *list) {
    for (size_t i = 0; i < list->memory_count; i++)
        free(list->memory[i]);
    free(list->memory);
    free(list->items);
    free(list->notes);
    free(list->spelling_of);
    *list = (pattern_list){0};
}
