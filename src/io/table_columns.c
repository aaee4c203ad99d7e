#include "io/table_columns.h"

#include <stdio.h>
#include <strings.h>

#include "io/utf8.h"

static bool is_number(const char *asked) {
    return *asked && !asked[strspn(asked, "0123456789")];
}

static bool is_name(const char *asked) {
    return asked && !is_number(asked);
}

/* Takes a character off the front of some text, folded. Any space counts as a plain one. */
static uint32_t take_folded(hf_bytes *text, bool is_quoted) {
    const uint8_t *at = text->data;
    uint32_t code = *at;
    size_t size = code < 0x80 ? 1u + (is_quoted && code == '"') : hf_decode(at, text->size, &code);
    code = size == 0 ? UINT32_MAX - *at : code == '\n' || code == 0xA0 ? ' ' : hf_fold_code(code);
    size = hf_max(size, 1);
    *text = (hf_bytes){at + size, text->size - size};
    return code;
}

static bool has_name(hf_cell cell, const char *name) {
    hf_bytes ours = hf_trim_spaces(cell.text, true),
             theirs = hf_trim_spaces((hf_bytes){name, strlen(name)}, true);
    while (ours.size > 0 && theirs.size > 0)
        if (take_folded(&ours, cell.is_quoted) != take_folded(&theirs, false))
            return false;
    return ours.size == 0 && theirs.size == 0 && cell.text.size > 0;
}

/* A row that may be the header. */
typedef struct {
    hf_table_reader start, after;
    size_t width, filled, padded; /* numbers of cells */
    size_t index[HF_COLUMN_ROLES], copies[HF_COLUMN_ROLES];
    size_t names;      /* how many of those asked for it has */
    size_t rival_line; /* of another row that could be the header, from 1; or 0 */
} header_row;

static header_row read_row(const hf_table_columns *table, hf_table_reader *reader) {
    header_row row = {.start = *reader};
    for (hf_cell cell = {0}; !cell.ends_row; row.width++) {
        cell = hf_next_cell(reader);
        row.filled += cell.text.size > 0;
        row.padded += cell.is_padded && row.width > 0;
        for (size_t role = 0; role < HF_COLUMN_ROLES; role++)
            if (is_name(table->asked[role]) && has_name(cell, table->asked[role])) {
                row.index[role] = row.width;
                row.names += row.copies[role]++ == 0;
            }
    }
    row.after = *reader;
    return row;
}

/* The share of the next rows that have as many cells as this one. */
static double evenness_below(const hf_table_columns *table, const header_row *header) {
    hf_table_reader reader = header->after;
    size_t rows = 0, even = 0;
    while (rows < HF_SAMPLED_ROWS && hf_table_has_row(&reader)) {
        header_row row = read_row(table, &reader);
        rows += row.filled > 0;
        even += row.filled > 0 && row.width == header->width;
    }
    return rows ? (double)even / (double)rows : 0;
}

/* What lies between the likeliest header so far and the row at hand. */
typedef struct {
    size_t fullest;     /* the most filled cells that any of those rows has */
    bool has_blank;     /* row */
    bool ends_in_blank; /* row */
} rows_between;

/* A title may repeat a name. That shows if it stands alone in its row or a blank row follows, and a
 * later row has the name too, stands out from those above it, and fits those below. */
static header_row weigh_repeat(const hf_table_columns *table, header_row first, header_row later,
                               rows_between between) {
    bool is_adjacent = between.fullest == 0;
    bool stands_out = later.filled > hf_max(first.filled, between.fullest) ||
                      (between.ends_in_blank && later.filled + is_adjacent > first.filled);
    if (!stands_out || evenness_below(table, &later) < 0.5)
        return first;
    bool is_clear = first.filled == 1 && (between.ends_in_blank || is_adjacent);
    later.rival_line = is_clear ? 0 : first.start.lines + 1;
    first.rival_line = later.start.lines + 1;
    return first.filled == 1 || between.has_blank ? later : first;
}

/* The first row with the most names, under one separator. If none has any, it is the fullest. */
static header_row look_for_header(const hf_table_columns *table, uint8_t separator) {
    hf_table_reader reader = table->reader;
    reader.separator = separator;
    reader.skips_padding = true;
    header_row best = {0};
    rows_between between = {0};
    for (size_t rows = 0; rows < HF_SAMPLED_ROWS && hf_table_has_row(&reader);) {
        header_row row = read_row(table, &reader);
        if (row.names > best.names || (best.names == 0 && row.filled > best.filled))
            best = row;
        else if (row.names > 0 && row.names == best.names)
            best = weigh_repeat(table, best, row, between);
        rows += row.filled > 0;
        between = best.start.at == row.start.at
                      ? (rows_between){0}
                      : (rows_between){hf_max(between.fullest, row.filled),
                                       between.has_blank || row.filled == 0, row.filled == 0};
    }
    return best;
}

/* Of two headers under different separators, the later must fit the rows below it better. */
static bool is_likelier(const hf_table_columns *table, const header_row *row,
                        const header_row *best) {
    if (row->names != best->names || row->names == 0)
        return row->names > best->names;
    if (row->start.lines == best->start.lines)
        return row->width > best->width;
    bool is_later = row->start.lines > best->start.lines;
    const header_row *earlier = is_later ? best : row, *later = is_later ? row : best;
    double evenness = later->width > 1 ? evenness_below(table, later) : 0;
    return is_later ==
           (evenness >= 0.5 && (earlier->width == 1 || evenness > evenness_below(table, earlier)));
}

static void warn_of_rival(const hf_table_columns *table, const header_row *header,
                          const hf_listener *listener) {
    char message[128];
    snprintf(message, sizeof message,
             "this was taken as the header, but line %zu could be that too", header->rival_line);
    hf_notify(listener, &(hf_notice){.severity = HF_WARNING,
                                     .path = table->path,
                                     .line = header->start.lines + 1,
                                     .message = message});
}

static bool fail_for_name(const hf_table_columns *table, const header_row *row, const char *name,
                          hf_fault *fault) {
    enum { LONGEST_NAME = 60, ROOM = 2000 };
    char names[ROOM + LONGEST_NAME + 16] = "";
    size_t size = 0;
    hf_table_reader reader = row->start;
    for (size_t i = 0; i < row->width && size < ROOM; i++) {
        hf_bytes text = hf_trim_spaces(hf_next_cell(&reader).text, true);
        if (text.size > 0)
            size += (size_t)sprintf(names + size, "%s'%.*s'", size ? ", " : "",
                                    (int)hf_min(text.size, LONGEST_NAME), (const char *)text.data);
    }
    hf_notice notice = {
        .kind = HF_NOTICE_NO_SUCH_COLUMN, .status = HF_ERROR_FORMAT, .path = table->path};
    return hf_fail(fault, notice, "no column is named '%s'; %s%s%s", name,
                   size ? "the columns are " : "the table is empty", names,
                   size < ROOM ? "" : " and more");
}

static bool take_header(hf_table_columns *table, const hf_listener *listener, hf_fault *fault) {
    header_row header = {0};
    uint8_t stated = table->reader.separator;
    for (const char *next = HF_SEPARATORS; *next && !stated; next++) {
        header_row row = look_for_header(table, (uint8_t)*next);
        if (is_likelier(table, &row, &header))
            header = row;
    }
    if (header.names == 0) { /* then the likeliest header is only for the message */
        if (!stated)
            hf_guess_separator(&table->reader);
        header = look_for_header(table, table->reader.separator);
    }
    for (size_t role = 0; role < HF_COLUMN_ROLES; role++) {
        if (!is_name(table->asked[role]))
            continue;
        if (header.copies[role] == 0)
            return fail_for_name(table, &header, table->asked[role], fault);
        if (header.copies[role] > 1)
            return hf_fail(fault,
                           (hf_notice){.status = HF_ERROR_FORMAT,
                                       .path = table->path,
                                       .line = header.start.lines + 1},
                           "several columns are named '%s'; rename one", table->asked[role]);
        table->index[role] = header.index[role];
    }
    if (header.rival_line)
        warn_of_rival(table, &header, listener);
    table->reader = header.after;
    table->header_width = header.width;
    /* Somebody who types "a, b" in the header does so in the rows too. */
    table->reader.skips_padding = header.width > 1 && header.padded == header.width - 1;
    if (header.width == 1 && !stated)
        table->reader.separator = HF_NO_SEPARATOR;
    return true;
}

static void warn_of_tie(const hf_table_columns *table, uint8_t rival, const hf_listener *listener) {
    char message[128], taken = (char)table->reader.separator;
    snprintf(message, sizeof message,
             "both '%c' and '%c' could separate its cells, and '%c' was taken; a first line of "
             "sep=%c or sep=%c settles that",
             taken, rival, taken, rival, taken);
    hf_notify_of(listener, table->path, &(hf_notice){.severity = HF_WARNING, .message = message});
}

/* Without a header, only the rows can tell. In a single column, a few cells may hold anything. */
static void guess_separator(hf_table_columns *table, const hf_listener *listener) {
    uint8_t rival = hf_guess_separator(&table->reader);
    hf_table_fit fit = hf_fit_of(table->reader);
    bool needs_several = table->index[HF_KEY_COLUMN] > 0 || table->asked[HF_VALUE_COLUMN];
    if (!needs_several && 2 * fit.even_rows < fit.rows && table->reader.separator != '\t' &&
        fit.quoted_rows == 0)
        table->reader.separator = HF_NO_SEPARATOR;
    else if (rival)
        warn_of_tie(table, rival, listener);
}

/* Excel reads and writes such a first line. */
static void take_stated_separator(hf_table_reader *reader) {
    const char *text = (const char *)reader->text;
    if (reader->size < 6 || strncasecmp(text, "sep=", 4) != 0 || text[5] != '\n' || text[4] == '"')
        return;
    reader->separator = reader->text[4];
    reader->at = 6;
    reader->lines = 1;
}

bool hf_find_columns(hf_table_columns *table, const hf_listener *listener, hf_fault *fault) {
    bool has_header = false;
    for (size_t role = 0; role < HF_COLUMN_ROLES; role++) {
        const char *asked = table->asked[role];
        table->index[role] = SIZE_MAX;
        has_header |= is_name(asked);
        if (!asked || !is_number(asked))
            continue;
        unsigned long number = strtoul(asked, NULL, 10);
        if (number == 0)
            return hf_refuse(fault, "columns are counted from 1");
        table->index[role] = number - 1;
    }
    take_stated_separator(&table->reader);
    if (has_header)
        return take_header(table, listener, fault);
    if (!table->reader.separator)
        guess_separator(table, listener);
    return true;
}
