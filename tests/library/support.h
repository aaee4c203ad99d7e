/* Seeded randomness and guarded memory for the library's tests. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>
#include <hayfork.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define TEST(name) static void name(void **state __attribute__((unused)))
#define RUN_TESTS(tests) (isa_is_missing() ? 77 : cmocka_run_group_tests(tests, NULL, NULL))

/* Whether HAYFORK_ISA names an instruction set that this processor lacks. */
bool isa_is_missing(void);

/* The classic engines have no vector code, so one instruction set is enough for them. */
bool is_tested_here(hf_engine engine);

/* HAYFORK_TEST_SEED, if set, changes every sequence. */
void seed_random(uint64_t seed);
/* How many of these random cases to run. Slow builds set HAYFORK_TEST_PERCENT. */
int share_of(int cases);
size_t random_below(size_t bound);
size_t random_between(size_t least, size_t most);

/* Mostly small, now and then up to `most`. */
size_t random_size(size_t most);

/* Random, periodic or self-similar text over a few bytes, or many. */
void random_text(uint8_t *text, size_t n);

/* A piece of the text where it is long enough, sometimes with a byte changed. */
void random_pattern(uint8_t *pattern, size_t m, const uint8_t *text, size_t n);

/* A copy that touches an unreadable page at one end, chosen at random. */
typedef struct {
    uint8_t *data;
    void *mapping;
    size_t mapped;
} guarded;

guarded guard(const void *data, size_t n);
void unguard(guarded copy);

hf_bytes bytes_of(const char *text);

/* What hf_save writes, for the caller to free. */
typedef struct {
    uint8_t *data;
    size_t size;
} saved_set;

/* An hf_writer for a saved_set that starts empty. */
int append_saved(const void *data, size_t n, void *context);
saved_set save_to_memory(const hf_matcher *matcher);

#endif
