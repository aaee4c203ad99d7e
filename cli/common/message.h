/* Messages on standard error, and allocation that ends in one when it fails. */
#ifndef CLI_COMMON_MESSAGE_H
#define CLI_COMMON_MESSAGE_H

#include "common/base.h"

#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))

extern const char *program_name;

/* While this is set, each message names it as the file that it is about. */
extern const char *message_place;

/* Copies as much of the text as fits, and moves past that. Control characters, which a terminal
 * would obey, are written as \n, \t or \x1B. */
void show_safely(const char **text, char *out, size_t room);

/* Prints the program's name, the message and a newline. The message is shown safely, since any name
 * in it may come from a stranger. */
void complain(const char *format, ...) PRINTF_LIKE(1);

/* Complains, and exits with EXIT_TROUBLE. Safe while other threads run. */
_Noreturn void die(const char *format, ...) PRINTF_LIKE(1);

/* A new string. */
char *formatted(const char *format, ...) PRINTF_LIKE(1);

/* Zeroed memory. */
void *allocate(size_t count, size_t item_size);

/* The same, for an array that may be large and is about to be filled. */
void *allocate_large(size_t count, size_t item_size);

/* Returns the array, moved if need be, with room for `needed` items. */
void *grow(void *array, size_t *capacity, size_t needed, size_t item_size);

#endif
