/* The patterns of the command line and of pattern files, in order. */
#ifndef CLI_SEARCH_PATTERN_LIST_H
#define CLI_SEARCH_PATTERN_LIST_H

#include <hayfork/signature.h>

#include "search/options.h"

/* What a search without lines knows of a pattern. */
typedef struct {
    hf_bytes name;
    const char *encoding; /* with --wide */
    const char *path;     /* null for the command line */
    size_t line;
    uint32_t column; /* 0 if the pattern is not in one piece there */
    hf_signature_kind kind;
    bool is_text;
    bool repeats; /* an earlier pattern has the same name and bytes */
} pattern_note;

typedef struct {
    hf_bytes *items;
    size_t count, capacity;
    bool has_notes;
    pattern_note *notes;
    size_t note_capacity;
    uint32_t *spelling_of; /* with --normalize or --wide, the pattern as given that each spells */
    bool file_is_not_utf8;
    void **memory; /* that the items point into */
    size_t memory_count, memory_capacity;
} pattern_list;

/* Exits on an error. */
void pattern_list_read(pattern_list *list, const options *opts);

void pattern_list_add_file(pattern_list *list, const options *opts, const pattern_source *given);

/* Leaves an empty pattern out if --skip-blank says so. */
void pattern_list_add(pattern_list *list, const options *opts, hf_bytes pattern);

/* The note is dropped if the list has none. */
void pattern_list_add_named(pattern_list *list, hf_bytes pattern, pattern_note note);

/* Has the list free this too. */
void pattern_list_keep(pattern_list *list, void *memory);

/* Replaces each pattern by the spellings that `spell` adds for it. */
typedef void speller(pattern_list *list, hf_bytes pattern, pattern_note note, void *context);
void pattern_list_respell(pattern_list *list, speller *spell, void *context);

void pattern_list_free(pattern_list *list);

#endif
