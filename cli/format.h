/* How lines, counts and names look, as grep prints them. */
#ifndef CLI_FORMAT_H
#define CLI_FORMAT_H

#include "output.h"
#include "query.h"

typedef struct {
    const uint8_t *text;
    size_t size; /* without the terminator */
    uint64_t number, offset;
} text_line;

typedef struct {
    const options *opts;
    output *out;
    const char *name;
    size_t name_size;
    bool shows_name;
    unsigned number_width;

    /* The line being printed. */
    text_line line;
    bool selected;
    size_t printed;
} formatter;

/* `size` is the input's, or NO_LIMIT if that is not known. */
void format_begin_input(formatter *format, const options *opts, output *out, const char *name,
                        bool shows_name, uint64_t size);

/* A line is begun, given its matches in order, and ended. Its text must last until then. */
void format_begin_line(formatter *format, const text_line *line, bool selected);
void format_match(formatter *format, size_t start, size_t end, uint32_t pattern);
void format_end_line(formatter *format);

/* Whether a run of lines without matches comes out exactly as it went in. */
bool format_is_verbatim(const formatter *format);

void format_group_separator(const options *opts, output *out);
void format_count(formatter *format, uint64_t count);
void format_name_alone(formatter *format);

#endif
