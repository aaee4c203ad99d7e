/* The syntax of CSV and TSV, as spreadsheets save them. The text's lines end with newlines. */
#ifndef HF_IO_TABLE_H
#define HF_IO_TABLE_H

#include "io/allocation.h"

/* The likeliest comes first, should a table fit several. */
#define HF_SEPARATORS "\t;,|"

/* A table of one column has this as its separator. */
enum { HF_NO_SEPARATOR = '\n' };

/* It starts zeroed, except for the first three fields. Copy it to read ahead. */
typedef struct {
    const uint8_t *text;
    size_t size;
    uint8_t separator;
    bool skips_padding; /* the spaces that start a cell are not part of it */

    size_t at;    /* it is past the size after the last row */
    size_t lines; /* before that */
} hf_table_reader;

typedef struct {
    hf_bytes text; /* without the quotes around it, but those inside are still doubled */
    bool is_quoted;
    bool has_single_quotes; /* they have been made single since */
    bool is_padded;         /* it starts with a space */
    /* It starts with a quote and does not end with one, so that is taken as text. */
    enum { HF_CELL_SOUND, HF_CELL_STRAY_QUOTE, HF_CELL_OPEN_QUOTE } quoting;
    bool ends_row;
} hf_cell;

static inline bool hf_table_has_row(const hf_table_reader *reader) {
    return reader->at < reader->size;
}

hf_cell hf_next_cell(hf_table_reader *reader);

/* Overwrites the cell's text, so it can be done only once. */
hf_bytes hf_unquote(hf_cell cell);

/* How well the reader's separator fits the first rows that are not empty. */
typedef struct {
    size_t rows;
    size_t even_rows;   /* that have the commonest number of cells, if that is more than one */
    size_t quoted_rows; /* that start with a quoted cell */
    size_t stray_quotes;
} hf_table_fit;

enum { HF_SAMPLED_ROWS = 100 };

hf_table_fit hf_fit_of(hf_table_reader reader);

/* Sets the separator that fits best. Returns another that fits as well, or else 0. */
uint8_t hf_guess_separator(hf_table_reader *reader);

/* Whether a list of patterns may have been meant as a table. */
bool hf_looks_like_table(hf_bytes text, const char *path);

#endif
