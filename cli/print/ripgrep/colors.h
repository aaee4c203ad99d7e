/* ripgrep's colours, and the --colors that change them. */
#ifndef CLI_PRINT_RIPGREP_COLORS_H
#define CLI_PRINT_RIPGREP_COLORS_H

#include "common/base.h"

typedef enum {
    PART_PATH,
    PART_LINE,
    PART_COLUMN,    /* and the offset */
    PART_HIGHLIGHT, /* the rest of a line with a match */
    PART_MATCH,
    COLORED_PARTS
} colored_part;

typedef struct {
    enum { SHADE_NONE, SHADE_NAMED, SHADE_OF_256, SHADE_RGB } kind;
    uint8_t values[3];
} shade;

typedef struct {
    shade shades[2]; /* the text's and the background's */
    bool is_bold, is_intense, is_underlined, is_italic;
} look;

void set_usual_looks(look looks[COLORED_PARTS]);

/* For a value such as "match:fg:red". Returns what is wrong with it, or null. */
const char *change_look(look looks[COLORED_PARTS], const char *specification);

#define RESET_ESCAPE "\33[0m"

/* What turns a look on. It starts with a reset. */
typedef struct {
    char text[64];
    size_t size;
} look_escape;

look_escape escape_of(const look *wanted);

bool is_plain_look(const look *wanted);

#endif
