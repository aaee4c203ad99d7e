/* Reading the values of flags. Those that take `what`, the flag's name, exit on a bad value. */
#ifndef CLI_COMMON_VALUES_H
#define CLI_COMMON_VALUES_H

#include "common/base.h"

/* The shells' completions are made from this list, so it must keep its commas and its "or". */
#define ENGINE_NAMES                                                                               \
    "auto, naive, shift-and, dfa, kmp, bm-badchar, bm, rk, two-way, aho-corasick or backward"
#define ALGORITHM_HELP "the engine: " ENGINE_NAMES

/* A number too large to hold is as good as endless. */
bool read_number(const char *text, intmax_t *number);

uint64_t number_within(const char *what, const char *text, intmax_t least, intmax_t most);

/* A positive number, perhaps followed by K, M, G or T for powers of 1024. */
uint64_t size_in_bytes(const char *what, const char *text);

/* The index of the word, which may be cut short while it stays the only one. The first may be null.
 */
unsigned choose(const char *what, const char *value, const char *const words[3]);

/* HAYFORK_BLOCK_SIZE, with which tests make small inputs have many blocks. */
size_t block_size_from_environment(size_t otherwise);

hf_engine engine_named(const char *name);

/* Says why, if compiling failed because of the engine that was asked for. */
void die_if_engine_refused(hf_status status, hf_engine engine);

void refuse_if(bool conflict, const char *one, const char *other);

#endif
