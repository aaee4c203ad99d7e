#include "search/pattern_list.h"

#include "common/message.h"
#include "common/utf8.h"
#include "read/encoding_hints.h"
#include "read/reader.h"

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

static hf_bytes read_text(pattern_list *list, const options *opts, const char *path,
                          bool *was_decoded) {
    reader from = {0};
    int error = reader_open(&from, strcmp(path, "-") == 0 ? NULL : path,
                            (reading_rules){!opts->raw, !opts->raw, NULL});
    if (error)
        die("%s: %s", path, strerror(error));
    uint64_t expected = source_size(&from.bytes.source);
    size_t capacity = (expected < SIZE_MAX / 2 ? (size_t)expected : 0) + 4096;
    uint8_t *text = allocate_large(capacity, 1);
    size_t size = reader_read_first(&from, text, capacity);
    while (!from.ended) {
        text = grow(text, &capacity, size + 1, 1);
        size += reader_read(&from, text + size, NULL, capacity - size);
    }
    if (reader_error(&from))
        die("%s: %s", path, reader_error(&from));
    *was_decoded = reader_decodes(&from);
    if (*was_decoded && from.codec.first_fault != UINT64_MAX)
        die("%s: not valid %s at byte %ju; --raw takes it as bytes", path, from.codec.name,
            (uintmax_t)from.codec.first_fault);
    reader_close(&from);
    pattern_list_keep(list, text);
    return (hf_bytes){text, size};
}

static hf_bytes decode_text(pattern_list *list, hf_bytes text, const char *encoding,
                            const char *path) {
    decoder converter;
    decoder_open(&converter, encoding, 0);
    size_t capacity = 0, size = 0;
    uint8_t *decoded = NULL;
    for (size_t done = 0, used; done < text.size; done += used) {
        decoded = grow(decoded, &capacity, size + 2 * (text.size + LONGEST_DECODED), 1);
        used = text.size - done;
        size += decoder_run(&converter, (const uint8_t *)text.data + done, &used, true,
                            decoded + size, NULL, capacity - size);
    }
    if (converter.first_fault != UINT64_MAX)
        die("%s: neither UTF-8 nor valid %s", path, encoding);
    decoder_close(&converter);
    pattern_list_keep(list, decoded);
    return (hf_bytes){decoded, size};
}

hf_bytes pattern_list_load(pattern_list *list, const options *opts, const char *path) {
    bool is_clean;
    hf_bytes text = read_text(list, opts, path, &is_clean);
    if (opts->raw || is_clean)
        return text;
    if (text.size >= 3 && memcmp(text.data, UTF8_MARK, 3) == 0)
        return (hf_bytes){(const uint8_t *)text.data + 3, text.size - 3};
    bool unmarked_utf16 = looks_like_utf16(text.data, text.size);
    if (!unmarked_utf16 && utf8_is_valid(text.data, text.size))
        return text;
    if (opts->encoding && !is_utf8_name(opts->encoding))
        return decode_text(list, text, opts->encoding, path);
    if (unmarked_utf16)
        complain("warning: %s: %s", path, encoding_hint(0, HOLDS_UTF16));
    list->file_is_not_utf8 = !unmarked_utf16;
    return text;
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
    hf_bytes text = pattern_list_load(list, opts, path);
    if (text.size == 0)
        return;
    uint8_t last = ((const uint8_t *)text.data)[text.size - 1];
    /* Some spreadsheets still end lines with a carriage return alone. */
    bool returns_only =
        !opts->raw && !memchr(text.data, '\n', text.size) && memchr(text.data, '\r', text.size);
    uint8_t separator = returns_only ? '\r' : '\n';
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
