/* Tables of flags, and a reader of command lines that follows GNU conventions. */
#ifndef CLI_COMMON_FLAGS_H
#define CLI_COMMON_FLAGS_H

#include "common/base.h"

/* A flag with a letter has that letter as its id. */
enum {
    FLAG_END = -1,
    FLAG_OPERAND = 0,
    FLAG_DIGITS = 1,
    FLAG_FIRST_WITHOUT_LETTER = 256,
};

enum {
    FROM_GREP = 1,       /* its abbreviations win over those of hayfork's own flags */
    VALUE_OPTIONAL = 2,  /* given only as --name=VALUE */
    SINCE_RELEASE_2 = 4, /* its abbreviations lose to those of the first release's flags */
    HAS_OPPOSITE = 8,    /* which is its name with "no-" put in front, or taken off */
};

typedef struct {
    int id;
    unsigned traits;
    const char *name;  /* null for a letter alone */
    const char *value; /* the value's name in the help; null for a switch */
    const char *help;  /* null to leave a second spelling out of the help */
} flag;

typedef struct {
    const char *title; /* null if it goes on with the group before */
    const flag *flags;
    size_t count;
} flag_group;

typedef struct {
    const char *usage, *summary;
    const flag_group *groups;
    size_t count;
    /* As in ripgrep, names cannot be cut short, -A=1 is -A1, and there is no -NUM. */
    bool is_ripgreps;
    const char *commands; /* what the first operand may be, with spaces between; or null */
} flag_table;

#define FLAG_GROUP(title, flags)                                                                   \
    { title, flags, HF_COUNT_OF(flags) }

/* Each program defines this in its flag_table.c. */
extern const flag_table FLAGS;

/* Counting through all the groups. Null after the last. */
const flag *flag_at(const flag_table *table, size_t index);

/* For a flag that has one. The name lasts until the next call. */
const char *opposite_name(const flag *entry);

typedef struct {
    const flag_table *table;
    char **next;         /* the words that are left, ending with null */
    const char *cluster; /* letters left in the current word */
    bool only_operands;
    bool is_opposite; /* the last flag was given in its opposite form */
} flag_reader;

/* Returns a flag's id, FLAG_OPERAND, FLAG_DIGITS for -NUM, or FLAG_END. Exits on a bad flag. */
int next_flag(flag_reader *reader, const char **value);

/* Points to --help, and exits. */
_Noreturn void exit_with_usage(const flag_table *table);

#endif
