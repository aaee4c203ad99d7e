#include "io/named_lists.h"

#include "io/utf8.h"

static hf_bytes trimmed(const uint8_t *start, const uint8_t *end) {
    while (start < end && (*start == ' ' || *start == '\t'))
        start++;
    while (start < end && (end[-1] == ' ' || end[-1] == '\t'))
        end--;
    return (hf_bytes){start, (size_t)(end - start)};
}

static hf_bytes bare(hf_bytes line) {
    return trimmed(line.data, (const uint8_t *)line.data + line.size);
}

static uint32_t column_of(hf_bytes line, const uint8_t *place) {
    uint32_t column = 1;
    for (const uint8_t *at = line.data; at < place; at++)
        column += !hf_is_continuation(*at);
    return column;
}

/* Where the comment that starts at text[at] ends, or `at` if none does. */
static size_t end_of_comment(const hf_text_file *file, size_t at) {
    const uint8_t *text = file->text;
    uint8_t second = text[at] == '/' && at + 1 < file->size ? text[at + 1] : 0;
    if (text[at] == '#' || second == '/')
        return hf_after_first(text, at, file->size, '\n', file->size + 1) - 1;
    if (second != '*')
        return at;
    const uint8_t *end = hf_memmem(text + at + 2, file->size - at - 2, "*/", 2);
    return end ? (size_t)(end - text) + 2 : SIZE_MAX;
}

/* Turns comments into spaces. A name may hold their signs, so there none starts, unless the name is
 * missing and the line starts with hex. One that is not closed stays, to be reported. */
static void blank_comments(const hf_text_file *file) {
    enum { BEFORE_NAME, IN_HEX_OR_NAME, IN_NAME, AFTER_NAME } place = BEFORE_NAME;
    for (size_t at = 0, comment_end = 0; at < file->size; at++) {
        uint8_t *byte = &file->text[at];
        bool may_start =
            place == IN_HEX_OR_NAME ? byte[-1] == ' ' || byte[-1] == '\t' : place != IN_NAME;
        if (at >= comment_end && may_start && (comment_end = end_of_comment(file, at)) == SIZE_MAX)
            return;
        if (*byte == '\n')
            place = BEFORE_NAME;
        else if (at < comment_end)
            *byte = ' ';
        else if (*byte == '=')
            place = AFTER_NAME;
        else if (place < IN_NAME && *byte != ' ' && *byte != '\t')
            place = strchr("0123456789ABCDEFabcdef?~()|[-]{}", *byte) ? IN_HEX_OR_NAME : IN_NAME;
    }
}

bool hf_add_signature_file(hf_pattern_list *list, const hf_text_file *file, const char *path,
                           hf_fault *fault) {
    blank_comments(file);
    for (size_t at = 0, number = 1; at < file->size; number++) {
        hf_bytes line = hf_next_line(file, &at), content = bare(line);
        const uint8_t *start = content.data, *end = start + content.size;
        if (start == end)
            continue;
        const uint8_t *equals = memchr(start, '=', content.size);
        if (!equals || equals == start) {
            hf_notice notice = {.status = HF_ERROR_SYNTAX,
                                .path = path,
                                .line = number,
                                .column = column_of(line, start)};
            return hf_fail(fault, notice, "%s; a line is written NAME = HEX",
                           equals ? "the name is missing" : "the = is missing");
        }
        hf_bytes hex = trimmed(equals + 1, end);
        hf_pattern_note note = {.name = trimmed(start, equals),
                                .kind = HF_SIGNATURE_HEX,
                                .path = path,
                                .line = number,
                                .column = column_of(line, hex.data)};
        if (!hf_list_add(list, hex, note, fault))
            return false;
    }
    return true;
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

bool hf_add_motif_file(hf_pattern_list *list, const hf_text_file *file, const char *path,
                       hf_fault *fault) {
    bool in_record = false, is_sound = true;
    for (size_t at = 0, number = 1; at < file->size && is_sound; number++) {
        hf_bytes line = hf_next_line(file, &at), content = bare(line);
        const uint8_t *start = content.data;
        hf_pattern_note note = {.name = content, .path = path, .line = number};
        if (content.size == 0 || *start == ';' || *start == '#')
            continue;
        if (*start == '>') {
            in_record = true;
            note.name = trimmed(start + 1, start + content.size);
            for (uint8_t *tab; (tab = memchr(note.name.data, '\t', note.name.size));)
                *tab = ' '; /* it would end the name's column */
            is_sound = hf_list_add(list, (hf_bytes){start, 0}, note, fault);
        } else if (in_record) {
            extend_motif(&list->items[list->count - 1], content);
        } else {
            note.column = column_of(line, start);
            is_sound = hf_list_add(list, content, note, fault);
        }
    }
    return is_sound;
}
