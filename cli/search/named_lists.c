#include "search/named_lists.h"

#include "common/message.h"
#include "common/utf8.h"

static hf_bytes trimmed(const uint8_t *start, const uint8_t *end) {
    while (start < end && (*start == ' ' || *start == '\t'))
        start++;
    while (start < end && (end[-1] == ' ' || end[-1] == '\t'))
        end--;
    return (hf_bytes){start, (size_t)(end - start)};
}

/* Without blanks at its ends, or the mark that a joined file has in its middle. */
static hf_bytes bare(hf_bytes line) {
    const uint8_t *start = line.data;
    return trimmed(line.size >= 3 && memcmp(start, UTF8_MARK, 3) == 0 ? start + 3 : start,
                   start + line.size);
}

static uint32_t column_of(hf_bytes line, const uint8_t *place) {
    uint32_t column = 1;
    for (const uint8_t *at = line.data; at < place; at++)
        column += !utf8_is_continuation(*at);
    return column;
}

void add_signature_file(pattern_list *list, const text_file *file, const char *path) {
    uint8_t separator = line_separator(file);
    for (size_t at = 0, number = 1; at < file->size; number++) {
        hf_bytes line = next_line(file, separator, &at), content = bare(line);
        const uint8_t *start = content.data, *end = start + content.size;
        if (start == end || *start == '#')
            continue;
        const uint8_t *equals = memchr(start, '=', content.size);
        if (!equals || equals == start)
            die("%s:%zu:%u: %s; a line is written NAME = HEX", path, number, column_of(line, start),
                equals ? "the name is missing" : "the = is missing");
        const uint8_t *comment = memchr(equals, '#', (size_t)(end - equals));
        hf_bytes hex = trimmed(equals + 1, comment ? comment : end);
        pattern_list_add_named(list, hex,
                               (pattern_note){.name = trimmed(start, equals),
                                              .kind = HF_SIGNATURE_HEX,
                                              .path = path,
                                              .line = number,
                                              .column = column_of(line, hex.data)});
    }
}

/* Joins the line to the motif before it, over the bytes between them. */
static void extend_motif(hf_bytes *motif, hf_bytes line) {
    if (motif->size == 0)
        motif->data = line.data;
    uint8_t *residues = (uint8_t *)motif->data;
    for (const uint8_t *at = line.data, *end = at + line.size; at < end; at++)
        if (*at != ' ' && *at != '\t')
            residues[motif->size++] = *at;
}

void add_motif_file(pattern_list *list, const text_file *file, const char *path) {
    uint8_t separator = line_separator(file);
    bool in_record = false;
    for (size_t at = 0, number = 1; at < file->size; number++) {
        hf_bytes line = next_line(file, separator, &at), content = bare(line);
        const uint8_t *start = content.data;
        pattern_note note = {.name = content, .path = path, .line = number};
        if (content.size == 0 || *start == ';' || *start == '#')
            continue;
        if (*start == '>') {
            in_record = true;
            note.name = trimmed(start + 1, start + content.size);
            for (uint8_t *tab; (tab = memchr(note.name.data, '\t', note.name.size));)
                *tab = ' '; /* it would end the name's column */
            pattern_list_add_named(list, (hf_bytes){start, 0}, note);
        } else if (in_record) {
            extend_motif(&list->items[list->count - 1], content);
        } else {
            note.column = column_of(line, start);
            pattern_list_add_named(list, content, note);
        }
    }
}
