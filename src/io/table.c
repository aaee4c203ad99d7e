#include "io/table.h"

#include <strings.h>

#include "base/lines.h"

/* A table may have millions of rows, so this takes a word at a time. */
static size_t end_of_bare_cell(const hf_table_reader *reader, size_t at) {
    for (; at + sizeof(uint64_t) <= reader->size; at += sizeof(uint64_t)) {
        uint64_t word = hf_load64(reader->text + at);
        uint64_t separators = word ^ HF_EACH_BYTE(reader->separator),
                 newlines = word ^ HF_EACH_BYTE('\n');
        uint64_t zeros = ((separators - HF_EACH_BYTE(1)) & ~separators) |
                         ((newlines - HF_EACH_BYTE(1)) & ~newlines);
        if (zeros & HF_EACH_BYTE(0x80))
            return at + hf_lowest_bit(zeros & HF_EACH_BYTE(0x80)) / 8;
    }
    while (at < reader->size && reader->text[at] != reader->separator && reader->text[at] != '\n')
        at++;
    return at;
}

static size_t after_spaces(const hf_table_reader *reader, size_t at) {
    while (at < reader->size && reader->text[at] == ' ')
        at++;
    return at;
}

/* The index after the first quote from `at` on that is not doubled, or 0. */
static size_t after_closing_quote(const hf_table_reader *reader, size_t at) {
    while ((at = hf_after_first(reader->text, at, reader->size, '"', 0)) && at < reader->size &&
           reader->text[at] == '"')
        at++;
    return at;
}

/* Returns where the cell ends, or 0 if it is not quoted after all. */
static size_t read_quoted(hf_table_reader *reader, size_t start, hf_cell *cell) {
    size_t closed = after_closing_quote(reader, start + 1), end = after_spaces(reader, closed);
    size_t lines = closed ? hf_memcount(reader->text + start, closed - start, '\n') : 0;
    if (!closed || (end < reader->size && reader->text[end] != reader->separator &&
                    reader->text[end] != '\n')) {
        cell->quoting = closed && lines == 0 ? HF_CELL_STRAY_QUOTE : HF_CELL_OPEN_QUOTE;
        return 0;
    }
    cell->text = (hf_bytes){reader->text + start + 1, closed - start - 2};
    cell->is_quoted = true;
    reader->lines += lines;
    return end;
}

hf_cell hf_next_cell(hf_table_reader *reader) {
    const uint8_t *text = reader->text;
    size_t start = reader->skips_padding ? after_spaces(reader, reader->at) : reader->at;
    hf_cell cell = {.is_padded = reader->at < reader->size && text[reader->at] == ' '};
    size_t end = start < reader->size && text[start] == '"' ? read_quoted(reader, start, &cell) : 0;
    if (!cell.is_quoted) {
        end = end_of_bare_cell(reader, start);
        cell.text = (hf_bytes){text + start, end - start};
    }
    cell.ends_row = end == reader->size || text[end] == '\n';
    reader->lines += cell.ends_row;
    reader->at = end + 1;
    return cell;
}

hf_bytes hf_unquote(hf_cell cell) {
    uint8_t *text = (uint8_t *)cell.text.data;
    if (!cell.is_quoted || cell.has_single_quotes || !memchr(text, '"', cell.text.size))
        return cell.text;
    size_t size = 0;
    for (size_t at = 0; at < cell.text.size; at += text[size - 1] == '"' ? 2 : 1)
        text[size++] = text[at];
    return (hf_bytes){text, size};
}

/* ---- Guessing ---- */

hf_table_fit hf_fit_of(hf_table_reader reader) {
    hf_table_fit fit = {0};
    size_t widths[HF_SAMPLED_ROWS];
    while (fit.rows < HF_SAMPLED_ROWS && hf_table_has_row(&reader)) {
        size_t width = 0, start = reader.at, alike = 0;
        for (hf_cell cell = {0}; !cell.ends_row; width++) {
            cell = hf_next_cell(&reader);
            fit.quoted_rows += width == 0 && cell.is_quoted;
            fit.stray_quotes += cell.quoting != HF_CELL_SOUND;
        }
        if (reader.at == start + 1)
            continue;
        widths[fit.rows++] = width;
        for (size_t i = 0; width > 1 && i < fit.rows; i++)
            alike += widths[i] == width;
        fit.even_rows = hf_max(fit.even_rows, alike);
    }
    return fit;
}

/* A wrong separator leaves quotes in the middle of cells, and the right one at their ends. */
static long score_of(hf_table_fit fit) {
    return fit.even_rows ? 2 * (long)fit.even_rows + (fit.stray_quotes == 0) : 0;
}

uint8_t hf_guess_separator(hf_table_reader *reader) {
    uint8_t best = HF_NO_SEPARATOR, rival = 0;
    long best_score = 0;
    for (const char *next = HF_SEPARATORS; *next; next++) {
        reader->separator = (uint8_t)*next;
        long score = score_of(hf_fit_of(*reader));
        if (score > best_score) {
            best = reader->separator;
            best_score = score;
            rival = 0;
        } else if (score == best_score && score > 0 && best != '\t') { /* a tab in a cell is rare */
            rival = reader->separator;
        }
    }
    reader->separator = best;
    return rival;
}

bool hf_looks_like_table(hf_bytes text, const char *path) {
    enum { SAMPLE = 4096 };
    hf_table_reader reader = {text.data, hf_min(text.size, SAMPLE), .separator = HF_NO_SEPARATOR};
    hf_guess_separator(&reader);
    hf_table_fit fit = hf_fit_of(reader);
    const char *suffix = strrchr(path, '.');
    bool is_named_so =
        suffix && (strcasecmp(suffix, ".csv") == 0 || strcasecmp(suffix, ".tsv") == 0);
    return is_named_so ? fit.even_rows > 0 || fit.quoted_rows > 0
                       : fit.even_rows > 1 && 2 * fit.even_rows >= fit.rows;
}
