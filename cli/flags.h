/* The one table of flags, and a reader of command lines that follows GNU conventions. */
#ifndef CLI_FLAGS_H
#define CLI_FLAGS_H

#include "base.h"

/* A flag with a letter has that letter as its id. */
enum {
    FLAG_END = -1,
    FLAG_OPERAND = 0,
    FLAG_DIGITS = 1,
    FLAG_FIRST_WITHOUT_LETTER = 256,
    FLAG_COLOR = FLAG_FIRST_WITHOUT_LETTER,
    FLAG_COUNT_MATCHES,
    FLAG_FIRST,
    FLAG_GROUP_SEPARATOR,
    FLAG_HELP,
    FLAG_LABEL,
    FLAG_LINE_BUFFERED,
    FLAG_NO_GROUP_SEPARATOR,
    FLAG_OVERLAP,
    FLAG_SAVE_SET,
    FLAG_SET,
    FLAG_STATS,
    FLAG_TALLY,
    FLAG_UNMATCHED,
};

enum {
    FROM_GREP = 1,      /* its abbreviations win over those of hayfork's own flags */
    VALUE_OPTIONAL = 2, /* given only as --name=VALUE */
};

typedef struct {
    int id;
    unsigned traits;
    const char *name;  /* null for a letter alone */
    const char *value; /* the value's name in the help; null for a switch */
    const char *help;  /* null to leave a second spelling out of the help */
} flag;

typedef struct {
    const char *title;
    const flag *flags;
    size_t count;
} flag_group;

typedef struct {
    const char *usage, *summary;
    const flag_group *groups;
    size_t count;
} flag_table;

extern const flag_table SEARCH_FLAGS;

typedef struct {
    const flag_table *table;
    char **next;         /* the words that are left, ending with null */
    const char *cluster; /* letters left in the current word */
    bool only_operands;
} flag_reader;

/* Returns a flag's id, FLAG_OPERAND, FLAG_DIGITS for -NUM, or FLAG_END. Exits on a bad flag. */
int next_flag(flag_reader *reader, const char **value);

/* Points to --help, and exits. */
_Noreturn void exit_with_usage(const flag_table *table);

#endif
