#include "io/table_list.h"

#include "io/packing.h"
#include "io/table_columns.h"
#include "io/utf8.h"

static bool is_blank(hf_bytes key) {
    uint8_t first = key.size ? *(const uint8_t *)key.data : 0;
    return (first <= ' ' || first >= 0x80) && hf_trim_spaces(key, true).size == 0;
}

/* Each line of the cell is a pattern, as each line of any other text is. */
static bool add_keys(hf_pattern_list *list, hf_cell key, hf_bytes value, const char *path,
                     size_t line, hf_fault *fault) {
    hf_bytes text = hf_unquote(key);
    for (size_t at = 0, next; at < text.size; at = next) {
        next = key.is_quoted ? hf_after_first(text.data, at, text.size, '\n', text.size + 1)
                             : text.size + 1;
        hf_bytes pattern = {(const uint8_t *)text.data + at, next - 1 - at};
        if (!is_blank(pattern) && !(hf_list_add_line(list, pattern, path, line, fault) &&
                                    (!value.data || hf_list_set_value(list, value, fault))))
            return false;
    }
    return true;
}

/* It is given once for a list. */
static void warn_of_ragged_row(hf_pattern_list *list, const char *path, size_t line,
                               bool is_short) {
    if (!list->has_ragged_row)
        hf_notify(
            &list->rules.listener,
            &(hf_notice){
                HF_NOTICE_RAGGED_ROW, HF_WARNING, .path = path, .line = line,
                .message =
                    is_short
                        ? "the row ends before its value, which is taken as empty"
                        : "the row has more cells than the header, so its value may be cut short"});
    list->has_ragged_row = true;
}

/* Sets *width to the row's number of cells. */
static bool add_row(hf_pattern_list *list, hf_table_columns *table, size_t *width,
                    hf_fault *fault) {
    size_t line = table->reader.lines + 1;
    hf_cell key = {.text.data = ""},
            value = {.text.data = table->asked[HF_VALUE_COLUMN] ? "" : NULL}, cell = {0};
    bool is_long = false;
    for (*width = 0; !cell.ends_row; ++*width) {
        cell = hf_next_cell(&table->reader);
        /* Much TSV is written with no thought of quotes, so there such a one is only text. */
        if (cell.quoting == HF_CELL_OPEN_QUOTE && table->reader.separator != '\t')
            return hf_fail(
                fault, (hf_notice){.status = HF_ERROR_FORMAT, .path = table->path, .line = line},
                "a cell starts with a quote, which is not closed at its end");
        if (*width == table->index[HF_KEY_COLUMN])
            key = cell;
        if (*width == table->index[HF_VALUE_COLUMN])
            value = cell;
        is_long |= table->header_width && *width >= table->header_width && cell.text.size > 0;
    }
    bool is_short = *width <= table->index[HF_VALUE_COLUMN];
    if ((is_short || is_long) && value.text.data && !is_blank(key.text))
        warn_of_ragged_row(list, table->path, line, is_short);
    value.text = hf_unquote(value);
    value.has_single_quotes = true;
    if (table->index[HF_KEY_COLUMN] == table->index[HF_VALUE_COLUMN])
        key = value;
    return add_keys(list, key, value.text, table->path, line, fault);
}

static bool check_is_text(const hf_text_file *file, const char *path, hf_fault *fault) {
    bool is_workbook = hf_packing_of(file->text, file->size) == HF_PACKED_ZIP ||
                       (file->size >= 4 && memcmp(file->text, "\xD0\xCF\x11\xE0", 4) == 0);
    return !is_workbook || hf_fail(fault, (hf_notice){.status = HF_ERROR_FORMAT, .path = path},
                                   "a workbook or an archive, not a table of text; save it as CSV");
}

bool hf_add_table(hf_pattern_list *list, hf_text_file *file, const char *path, hf_fault *fault) {
    if (!check_is_text(file, path, fault))
        return false;
    hf_clean_lines(file);
    hf_table_columns table = {path,
                              {list->rules.key_column, list->rules.value_column},
                              .reader = {.text = file->text, .size = file->size}};
    if (!hf_find_columns(&table, &list->rules.listener, fault) ||
        !hf_list_expect(list, hf_memcount(file->text, file->size, '\n') + 1, fault))
        return false;
    size_t widest = 0;
    for (size_t width; hf_table_has_row(&table.reader); widest = hf_max(widest, width))
        if (!add_row(list, &table, &width, fault))
            return false;
    for (size_t role = 0; role < HF_COLUMN_ROLES && widest > 0; role++)
        if (table.asked[role] && table.index[role] >= widest &&
            table.index[role] >= table.header_width)
            return hf_fail(
                fault,
                (hf_notice){
                    .kind = HF_NOTICE_NO_SUCH_COLUMN, .status = HF_ERROR_FORMAT, .path = path},
                "there is no column %s; the rows have at most %zu", table.asked[role], widest);
    return true;
}
