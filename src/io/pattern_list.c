#include "io/pattern_list.h"

#include "io/named_lists.h"
#include "io/whole_file.h"

bool hf_list_keep(hf_pattern_list *list, void *memory, hf_fault *fault) {
    if (!memory || !HF_RESERVE(list->memory, list->memory_capacity, list->memory_count + 1)) {
        free(memory);
        return hf_fail_for_memory(fault);
    }
    list->memory[list->memory_count++] = memory;
    return true;
}

bool hf_list_add(hf_pattern_list *list, hf_bytes pattern, hf_pattern_note note, hf_fault *fault) {
    if (!HF_RESERVE(list->items, list->capacity, list->count + 1) ||
        (list->has_notes && !HF_RESERVE(list->notes, list->note_capacity, list->count + 1)))
        return hf_fail_for_memory(fault);
    if (list->has_notes)
        list->notes[list->count] = note;
    list->items[list->count++] = pattern;
    return true;
}

static inline bool add_text(hf_pattern_list *list, hf_bytes pattern, const char *path, size_t line,
                            hf_fault *fault) {
    if (pattern.size == 0 && (list->rules.skips_blank || list->rules.unit != HF_UNIT_LINES))
        return list->rules.skips_blank || path || hf_fail_for_empty_pattern(fault);
    if (list->count < list->capacity && !list->has_notes) { /* a list may have millions */
        list->items[list->count++] = pattern;
        return true;
    }
    hf_pattern_note note = {.name = pattern,
                            .path = path,
                            .line = line,
                            .column = 1,
                            .kind = HF_SIGNATURE_BYTES,
                            .is_text = true};
    return hf_list_add(list, pattern, note, fault);
}

bool hf_list_add_text(hf_pattern_list *list, hf_bytes pattern, hf_fault *fault) {
    return add_text(list, pattern, NULL, 0, fault);
}

static void warn_of_blank(const hf_pattern_list *list, const char *path, size_t line) {
    hf_notify(&list->rules.listener, &(hf_notice){.kind = HF_NOTICE_BLANK_LINE,
                                                  .severity = HF_WARNING,
                                                  .path = path,
                                                  .line = line,
                                                  .message = "a blank pattern matches everything"});
}

/* A separator at the very end is followed by an empty pattern. */
static bool add_lines(hf_pattern_list *list, hf_bytes lines, uint8_t separator, const char *path,
                      hf_fault *fault) {
    const uint8_t *text = lines.data;
    bool trims_returns = path && !list->rules.raw, warns = path && list->rules.warns_of_blank;
    if (!list->items) {
        size_t count = hf_memcount(text, lines.size, separator) + 1;
        if (!(list->items = hf_new_large_array(count, sizeof *list->items)))
            return hf_fail_for_memory(fault);
        list->capacity = count;
    }
    for (size_t start = 0, next, number = 1; start <= lines.size; start = next, number++) {
        next = hf_after_first(text, start, lines.size, separator, lines.size + 1);
        size_t size = next - 1 - start;
        size -= trims_returns && size > 0 && text[next - 2] == '\r';
        if (size == 0 && warns) {
            warn_of_blank(list, path, number);
            warns = false;
        }
        if (!add_text(list, (hf_bytes){text + start, size}, path, number, fault))
            return false;
    }
    return true;
}

static bool add_file(hf_pattern_list *list, const hf_pattern_source *source, hf_fault *fault) {
    const hf_list_rules *rules = &list->rules;
    const char *path = source->text;
    hf_text_file file;
    if (!hf_read_text_file(&file, path, rules->raw, rules->encoding, &rules->listener, fault) ||
        !hf_list_keep(list, file.memory, fault))
        return false;
    list->file_is_not_utf8 |= file.is_not_utf8;
    if (file.size == 0)
        return true;
    if (source->kind == HF_FROM_HEX_FILE)
        return hf_add_signature_file(list, &file, path, fault);
    if (rules->unit == HF_UNIT_SEQUENCES)
        return hf_add_motif_file(list, &file, path, fault);
    uint8_t separator = rules->raw ? '\n' : hf_line_separator(&file);
    hf_bytes lines = {file.text, file.size - (file.text[file.size - 1] == separator)};
    return add_lines(list, lines, separator, path, fault);
}

/* `hex` is rewritten, as it is also the label, which must stay on one line. */
static bool add_hex(hf_pattern_list *list, char *hex, hf_fault *fault) {
    for (char *line_end = hex; (line_end = strpbrk(line_end, "\r\n"));)
        *line_end = ' ';
    hf_bytes bytes = {hex, strlen(hex)};
    return hf_list_add(list, bytes, (hf_pattern_note){.name = bytes, .kind = HF_SIGNATURE_HEX},
                       fault);
}

static bool add_whole_file(hf_pattern_list *list, const char *path, hf_fault *fault) {
    hf_contents file;
    if (!hf_load_file(&file, path, HF_READ_IT, fault) || !hf_list_keep(list, file.data, fault))
        return false;
    if (file.size == 0)
        return hf_fail(fault, (hf_notice){.status = HF_ERROR_SYNTAX, .path = path},
                       "the file is empty, so it is no pattern");
    hf_pattern_note note = {.name = {path, strlen(path)}, .kind = HF_SIGNATURE_BYTES};
    return hf_list_add(list, (hf_bytes){file.data, file.size}, note, fault);
}

bool hf_list_add_source(hf_pattern_list *list, const hf_pattern_source *source, hf_fault *fault) {
    assert(source->kind != HF_FROM_SAVED_SET);
    hf_bytes text = {source->text, strlen(source->text)};
    if (source->kind == HF_FROM_LIST || source->kind == HF_FROM_HEX_FILE)
        return add_file(list, source, fault);
    if (source->kind == HF_FROM_TEXT && !list->has_notes)
        return add_lines(list, text, '\n', NULL, fault);
    /* The text gives the patterns their names, which must last as long as the list. */
    char *copy = hf_copy_string(source->text);
    if (!hf_list_keep(list, copy, fault))
        return false;
    if (source->kind == HF_FROM_TEXT)
        return add_lines(list, (hf_bytes){copy, text.size}, '\n', NULL, fault);
    return source->kind == HF_FROM_HEX ? add_hex(list, copy, fault)
                                       : add_whole_file(list, copy, fault);
}

bool hf_list_respell(hf_pattern_list *list, hf_speller *spell, const void *context,
                     hf_fault *fault) {
    hf_pattern_list given = *list;
    list->items = NULL;
    list->notes = NULL;
    list->spelling_of = NULL;
    list->count = list->capacity = list->note_capacity = 0;
    bool is_sound = true;
    for (size_t i = 0, capacity = 0; i < given.count && is_sound; i++) {
        size_t first = list->count;
        hf_pattern_note note = given.notes ? given.notes[i] : (hf_pattern_note){.is_text = true};
        is_sound =
            spell(list, given.items[i], note, context, fault) &&
            (HF_RESERVE(list->spelling_of, capacity, list->count) || hf_fail_for_memory(fault));
        while (is_sound && first < list->count)
            list->spelling_of[first++] = given.spelling_of ? given.spelling_of[i] : (uint32_t)i;
    }
    free(given.items);
    free(given.notes);
    free(given.spelling_of);
    return is_sound;
}

void hf_list_free(hf_pattern_list *list) {
    for (size_t i = 0; i < list->memory_count; i++)
        free(list->memory[i]);
    free(list->memory);
    free(list->items);
    free(list->notes);
    free(list->spelling_of);
    *list = (hf_pattern_list){0};
}
