#include "io/pattern_list.h"

#include "io/named_lists.h"
#include "io/table.h"
#include "io/table_list.h"
#include "io/utf8.h"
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
    size_t count = list->count;
    if (!HF_RESERVE(list->items, list->capacity, count + 1) ||
        (list->has_notes && !HF_RESERVE(list->notes, list->note_capacity, count + 1)) ||
        (list->spelling_of && !HF_RESERVE(list->spelling_of, list->spelling_capacity, count + 1)))
        return hf_fail_for_memory(fault);
    if (list->has_notes)
        list->notes[count] = note;
    if (list->spelling_of)
        list->spelling_of[count] = count ? list->spelling_of[count - 1] + 1 : 0;
    list->items[list->count++] = pattern;
    return true;
}

static bool begin_spellings(hf_pattern_list *list, hf_fault *fault) {
    if (list->spelling_of)
        return true;
    if (!HF_RESERVE(list->spelling_of, list->spelling_capacity, list->count))
        return hf_fail_for_memory(fault);
    for (size_t i = 0; i < list->count; i++)
        list->spelling_of[i] = (uint32_t)i;
    return true;
}

static hf_bytes trimmed_if_asked(const hf_pattern_list *list, hf_bytes pattern) {
    return list->rules.trims ? hf_trim_spaces(pattern, !list->file_is_not_utf8) : pattern;
}

static inline bool add_text(hf_pattern_list *list, hf_bytes pattern, const char *path, size_t line,
                            hf_fault *fault) {
    if (pattern.size == 0 && (list->rules.skips_blank || list->rules.unit != HF_UNIT_LINES))
        return list->rules.skips_blank || path || hf_fail_for_empty_pattern(fault);
    if (list->count < list->capacity && !list->has_notes && !list->spelling_of) {
        list->items[list->count++] = pattern; /* a list may have millions */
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
    return add_text(list, trimmed_if_asked(list, pattern), NULL, 0, fault);
}

/* Adds another reading of the last pattern, if it is one. */
static bool add_reading(hf_pattern_list *list, hf_bytes reading, hf_fault *fault) {
    if (reading.size == 0 || hf_is_same(reading, list->items[list->count - 1]))
        return true;
    if (!begin_spellings(list, fault) || !add_text(list, reading, NULL, 0, fault))
        return false;
    list->spelling_of[list->count - 1]--;
    return true;
}

static void warn_of_blank(const hf_pattern_list *list, const char *path, size_t line) {
    hf_notify(&list->rules.listener, &(hf_notice){.kind = HF_NOTICE_BLANK_LINE,
                                                  .severity = HF_WARNING,
                                                  .path = path,
                                                  .line = line,
                                                  .message = "a blank pattern matches everything"});
}

static void give_hint(hf_pattern_list *list, hf_notice hint) {
    hint.severity = HF_HINT;
    if (!list->has_hinted && !list->rules.raw)
        hf_notify(&list->rules.listener, &hint);
    list->has_hinted = true;
}

static inline void look_for_spaces(hf_pattern_list *list, hf_bytes pattern, const char *path,
                                   size_t line) {
    enum { LINES_SAMPLED = 4096 };
    if (path && line <= LINES_SAMPLED &&
        hf_trim_spaces(pattern, !list->file_is_not_utf8).size < pattern.size)
        give_hint(list, (hf_notice){.kind = HF_NOTICE_SPACE_AT_END,
                                    .path = path,
                                    .line = line,
                                    .pattern = pattern,
                                    .message = "a pattern begins or ends with a space"});
}

bool hf_list_add_line(hf_pattern_list *list, hf_bytes pattern, const char *path, size_t line,
                      hf_fault *fault) {
    pattern = trimmed_if_asked(list, pattern);
    look_for_spaces(list, pattern, path, line);
    return add_text(list, pattern, path, line, fault);
}

bool hf_list_set_value(hf_pattern_list *list, hf_bytes value, hf_fault *fault) {
    size_t given = list->spelling_of ? list->spelling_of[list->count - 1] : list->count - 1;
    if (!list->values && (list->values = hf_new_large_array(list->capacity, sizeof *list->values)))
        list->value_capacity = list->capacity;
    if (!HF_RESERVE(list->values, list->value_capacity, given + 1))
        return hf_fail_for_memory(fault);
    while (list->value_count < given)
        list->values[list->value_count++] = (hf_bytes){0};
    list->values[list->value_count++] = value;
    return true;
}

bool hf_list_expect(hf_pattern_list *list, size_t count, hf_fault *fault) {
    if (list->items)
        return true;
    if (!(list->items = hf_new_large_array(count, sizeof *list->items)))
        return hf_fail_for_memory(fault);
    list->capacity = count;
    return true;
}

/* A newline at the very end is followed by an empty pattern. `other` is a second reading of the
 * same lines, or has null text. */
static bool add_lines(hf_pattern_list *list, const hf_text_file *lines, const hf_text_file *other,
                      const char *path, hf_fault *fault) {
    bool warns = (path || list->rules.trims) && list->rules.warns_of_blank;
    if (!hf_list_expect(list, hf_memcount(lines->text, lines->size, '\n') + 1, fault))
        return false;
    for (size_t at = 0, other_at = 0, number = 1; at <= lines->size; number++) {
        hf_bytes pattern = trimmed_if_asked(list, hf_next_line(lines, &at));
        if (pattern.size == 0 && warns) {
            warn_of_blank(list, path, number);
            warns = false;
        }
        look_for_spaces(list, pattern, path, number);
        if (!add_text(list, pattern, path, number, fault))
            return false;
        hf_bytes reading = other->text ? hf_next_line(other, &other_at) : (hf_bytes){0};
        if (reading.size && pattern.size &&
            !add_reading(list, trimmed_if_asked(list, reading), fault))
            return false;
    }
    return true;
}

/* A mark of UTF-16 that starts a later line, or one of any other encoding in decoded text, shows
 * that files in different encodings were joined. */
static void warn_of_mixed_encodings(const hf_pattern_list *list, const hf_text_file *file,
                                    const char *path) {
    static const char *const marks[] = {"\n\xFF\xFE", "\n\xFE\xFF", "\n\xEF\xBF\xBE",
                                        "\n\xEB\xAF\xAF"};
    for (size_t i = 0; i < HF_COUNT_OF(marks); i++) {
        const uint8_t *mark = hf_memmem(file->text, file->size, marks[i], strlen(marks[i]));
        if (!mark)
            continue;
        hf_notify(
            &list->rules.listener,
            &(hf_notice){.severity = HF_WARNING,
                         .path = path,
                         .line = hf_memcount(file->text, (size_t)(mark - file->text), '\n') + 2,
                         .message = "a list in another encoding starts here, and cannot match; "
                                    "give each list by itself"});
        return;
    }
}

static bool parse_file(hf_pattern_list *list, const hf_pattern_source *source, hf_text_file *file,
                       const hf_text_file *other, hf_fault *fault) {
    if (source->kind == HF_FROM_TABLE)
        return hf_add_table(list, file, source->text, fault);
    /* Signatures and motifs may have any line ends, even when they are read raw. */
    if (!list->rules.raw || source->kind == HF_FROM_HEX_FILE ||
        list->rules.unit == HF_UNIT_SEQUENCES)
        hf_clean_lines(file);
    if (file->size == 0)
        return true;
    if (source->kind == HF_FROM_HEX_FILE)
        return hf_add_signature_file(list, file, source->text, fault);
    if (list->rules.unit == HF_UNIT_SEQUENCES)
        return hf_add_motif_file(list, file, source->text, fault);
    if (!list->rules.raw && (file->is_not_utf8 || file->was_decoded))
        warn_of_mixed_encodings(list, file, source->text);
    if (hf_looks_like_table((hf_bytes){file->text, file->size}, source->text))
        give_hint(list,
                  (hf_notice){
                      .kind = HF_NOTICE_LIST_IS_TABLE,
                      .path = source->text,
                      .message = "looks like a table, but each whole line was taken as a pattern"});
    file->size -= file->text[file->size - 1] == '\n';
    return add_lines(list, file, other, source->text, fault);
}

static hf_notice hint_for_empty(const hf_pattern_source *source) {
    return (hf_notice){
        .kind = source->kind == HF_FROM_LIST ? HF_NOTICE_EMPTY_LIST : HF_NOTICE_NO_KEYS,
        .path = source->text,
        .message = source->kind == HF_FROM_TABLE
                       ? "the column of keys is empty, so the table can match nothing"
                   : source->kind == HF_FROM_HEX_FILE
                       ? "the file has no signatures, so it can match nothing"
                       : "the list has no patterns"};
}

static bool add_file(hf_pattern_list *list, const hf_pattern_source *source, hf_fault *fault) {
    const hf_list_rules *rules = &list->rules;
    hf_text_rules reading = {rules->raw, rules->encoding, rules->listener};
    hf_text_file file, other = {0};
    if (!hf_read_text_file(&file,
                           rules->reads_both_ways && source->kind != HF_FROM_TABLE ? &other : NULL,
                           source->text, &reading, fault))
        return false;
    bool is_kept = hf_list_keep(list, file.text, fault);
    if ((other.text && !hf_list_keep(list, other.text, fault)) || !is_kept)
        return false;
    list->file_is_not_utf8 |= file.is_not_utf8;
    size_t count = list->count;
    if (!parse_file(list, source, &file, &other, fault))
        return false;
    if (list->count == count)
        give_hint(list, hint_for_empty(source));
    return true;
}

static bool add_typed_lines(hf_pattern_list *list, const char *text, hf_fault *fault) {
    hf_text_file lines = {.text = (uint8_t *)text, .size = strlen(text)}, no_other = {0};
    return add_lines(list, &lines, &no_other, NULL, fault);
}

/* The label is the signature on one line. The signature keeps its lines, as they end comments. */
static bool add_hex(hf_pattern_list *list, const char *hex, hf_fault *fault) {
    char *label = hf_copy_string(hex);
    if (!hf_list_keep(list, label, fault))
        return false;
    for (char *line_end = label; (line_end = strpbrk(line_end, "\r\n"));)
        *line_end = ' ';
    size_t size = strlen(hex);
    return hf_list_add(list, (hf_bytes){hex, size},
                       (hf_pattern_note){.name = {label, size}, .kind = HF_SIGNATURE_HEX}, fault);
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

static bool add_typed(hf_pattern_list *list, hf_pattern_source_kind kind, const char *text,
                      hf_fault *fault) {
    return kind == HF_FROM_TEXT ? add_typed_lines(list, text, fault)
                                : hf_list_add_text(list, (hf_bytes){text, strlen(text)}, fault);
}

bool hf_list_add_source(hf_pattern_list *list, const hf_pattern_source *source, hf_fault *fault) {
    assert(source->kind != HF_FROM_SAVED_SET);
    if (source->kind == HF_FROM_LIST || source->kind == HF_FROM_TABLE ||
        source->kind == HF_FROM_HEX_FILE)
        return add_file(list, source, fault);
    bool is_typed = source->kind == HF_FROM_TEXT || source->kind == HF_FROM_ONE_TEXT;
    if (is_typed && !list->rules.copies_text)
        return add_typed(list, source->kind, source->text, fault);
    /* The text gives the patterns their names, which must last as long as the list. */
    char *copy = hf_copy_string(source->text);
    if (!hf_list_keep(list, copy, fault))
        return false;
    if (is_typed)
        return add_typed(list, source->kind, copy, fault);
    return source->kind == HF_FROM_HEX ? add_hex(list, copy, fault)
                                       : add_whole_file(list, copy, fault);
}

bool hf_list_respell(hf_pattern_list *list, hf_speller *spell, const void *context,
                     hf_fault *fault) {
    hf_pattern_list given = *list;
    list->items = NULL;
    list->notes = NULL;
    list->spelling_of = NULL;
    list->count = list->capacity = list->note_capacity = list->spelling_capacity = 0;
    bool is_sound = begin_spellings(list, fault);
    for (size_t i = 0; i < given.count && is_sound; i++) {
        size_t first = list->count;
        is_sound = spell(list, given.items[i], given.notes[i], context, fault);
        while (is_sound && first < list->count)
            list->spelling_of[first++] = given.spelling_of ? given.spelling_of[i] : (uint32_t)i;
    }
    free(given.items);
    free(given.notes);
    free(given.spelling_of);
    return is_sound;
}

void hf_list_drop_patterns(hf_pattern_list *list) {
    assert(!list->has_notes);
    if (!list->values)
        hf_list_free(list);
    free(list->items);
    list->items = NULL;
    list->count = list->capacity = 0;
}

void hf_list_free(hf_pattern_list *list) {
    for (size_t i = 0; i < list->memory_count; i++)
        free(list->memory[i]);
    free(list->memory);
    free(list->items);
    free(list->notes);
    free(list->spelling_of);
    free(list->values);
    *list = (hf_pattern_list){0};
}
