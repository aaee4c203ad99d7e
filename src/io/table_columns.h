/* Finds the columns of a table that were asked for, and with them its separator and its header. */
#ifndef HF_IO_TABLE_COLUMNS_H
#define HF_IO_TABLE_COLUMNS_H

#include "io/fault.h"
#include "io/table.h"

enum { HF_KEY_COLUMN, HF_VALUE_COLUMN, HF_COLUMN_ROLES };

/* The first three fields are to be set. */
typedef struct {
    const char *path;
    const char *asked[HF_COLUMN_ROLES]; /* a name, or a number from 1; the value's may be null */
    hf_table_reader reader;             /* with its text; it is left at the first row of data */
    size_t index[HF_COLUMN_ROLES];      /* SIZE_MAX for none */
    size_t header_width;                /* 0 if there is no header */
} hf_table_columns;

bool hf_find_columns(hf_table_columns *table, const hf_listener *listener, hf_fault *fault);

#endif
