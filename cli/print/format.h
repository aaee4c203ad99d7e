/* How lines, counts and names look, as grep prints them. */
#ifndef CLI_PRINT_FORMAT_H
#define CLI_PRINT_FORMAT_H

#include "common/output.h"
#include "search/query.h"

typedef struct {
    const uint8_t *text;
    size_t size;             /* without the terminator */
    uint64_t number, offset; /* the latter in the text as searched */
    const uint64_t *origins; /* each byte's offset in the file, where that differs */
    bool unterminated;
    /* For a part of a long line: how much of it came before, and the context on either side. */
    uint64_t skipped;
    size_t lead, trail;
} text_line;

static inline uint64_t line_offset(const text_line *line, size_t index) {
    return line->origins ? line->origins[index] : line->offset + index;
}

typedef struct {
    const options *opts;
    output *out;
    const char *name;
    size_t name_size;
    bool shows_name;
    unsigned number_width;
    const uint32_t *spelling_of;
    bool has_begun; /* in JSON */

    /* The line being printed. */
    text_line line;
    bool selected, has_match;
    size_t printed;
} formatter;

/* `size` is the input's, or NO_LIMIT if that is not known. */
void format_begin_input(formatter *format, const query *search, output *out, const char *name,
                        bool shows_name, uint64_t size);

/* A line is begun, given its matches in order, and ended. Its text must last until then. */
void format_begin_line(formatter *format, const text_line *line, bool selected);
void format_match(formatter *format, size_t start, size_t end, uint32_t pattern);
void format_end_line(formatter *format);

/* Whether a run of lines without matches comes out exactly as it went in. */
bool format_is_verbatim(const formatter *format);

void format_name_prefix(const formatter *format, char separator);
void format_number_prefix(const formatter *format, uint64_t number, const char *color,
                          char separator);
void format_colored(const formatter *format, const char *color, const void *text, size_t size);
void format_group_separator(const options *opts, output *out);
void format_count(formatter *format, uint64_t count);
void format_name_alone(formatter *format);

#endif
