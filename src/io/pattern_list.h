/* A list of patterns, gathered in order from text and from pattern files. */
#ifndef HF_IO_PATTERN_LIST_H
#define HF_IO_PATTERN_LIST_H

#include "io/encoding.h"

typedef enum { HF_FORM_NOT_WIDE, HF_FORM_UTF8, HF_FORM_UTF16LE, HF_FORM_UTF16BE } hf_wide_form;

/* What is known of a pattern besides its bytes. Signatures, wide text and motifs need this. */
typedef struct {
    hf_bytes name;
    const char *path; /* null unless it came from a file; it lasts while the list is compiled */
    size_t line;
    uint32_t column; /* 0 if the pattern is not in one piece there */
    hf_signature_kind kind;
    bool is_text;
    hf_wide_form form;

    /* Of equal patterns only the first is compiled. Those with other names are its aliases, which
     * are reported with it. */
    uint32_t first_equal;
    uint32_t next_alias, alias_count; /* the former is 0 after the last */
} hf_pattern_note;

typedef struct {
    hf_unit unit;
    bool raw, skips_blank, trims;
    bool warns_of_blank;
    bool copies_text; /* the list is to outlast its sources */
    const hf_encoding *encoding;
    bool reads_both_ways;                  /* a list that is valid in that encoding and in UTF-8 */
    const char *key_column, *value_column; /* of tables */
    hf_listener listener;
} hf_list_rules;

/* It starts zeroed, except for the first two fields. */
typedef struct {
    hf_list_rules rules;
    bool has_notes;

    hf_bytes *items;
    size_t count, capacity;
    hf_pattern_note *notes;
    size_t note_capacity;
    /* Null until some pattern has a second spelling. Then the given pattern that each item spells.
     */
    uint32_t *spelling_of;
    size_t spelling_capacity;
    hf_bytes *values; /* of the first so many given patterns; null if none has one */
    size_t value_count, value_capacity;
    bool file_is_not_utf8;
    bool has_hinted; /* one guess at what is wrong with the lists is enough */
    bool has_ragged_row;
    void **memory; /* that the items point into */
    size_t memory_count, memory_capacity;
} hf_pattern_list;

static inline bool hf_source_is_file(const hf_pattern_source *source) {
    return source->kind != HF_FROM_TEXT && source->kind != HF_FROM_ONE_TEXT &&
           source->kind != HF_FROM_HEX;
}

/* Adds all the patterns of a source, which is not a saved set. Unless the rules copy it, the
 * items of HF_FROM_TEXT point into the source's own text. */
bool hf_list_add_source(hf_pattern_list *list, const hf_pattern_source *source, hf_fault *fault);

/* Adds one pattern, unless it is empty and the rules leave it out. */
bool hf_list_add_text(hf_pattern_list *list, hf_bytes pattern, hf_fault *fault);

/* The same for one from a line of a file, which may be worth a hint. */
bool hf_list_add_line(hf_pattern_list *list, hf_bytes pattern, const char *path, size_t line,
                      hf_fault *fault);

/* Gives the last pattern a value, which must last as long as the list. */
bool hf_list_set_value(hf_pattern_list *list, hf_bytes value, hf_fault *fault);

/* Makes room at once in a list that is still empty. */
bool hf_list_expect(hf_pattern_list *list, size_t count, hf_fault *fault);

/* The note is dropped if the list keeps none. */
bool hf_list_add(hf_pattern_list *list, hf_bytes pattern, hf_pattern_note note, hf_fault *fault);

/* Takes over memory, to free it with the list. Null memory counts as a failed allocation. */
bool hf_list_keep(hf_pattern_list *list, void *memory, hf_fault *fault);

/* Replaces each pattern by the spellings that `spell` adds for it. The list has notes. */
typedef bool hf_speller(hf_pattern_list *list, hf_bytes pattern, hf_pattern_note note,
                        const void *context, hf_fault *fault);
bool hf_list_respell(hf_pattern_list *list, hf_speller *spell, const void *context,
                     hf_fault *fault);

/* Frees all but the values, and the memory that those lie in. */
void hf_list_drop_patterns(hf_pattern_list *list);

void hf_list_free(hf_pattern_list *list);

/* Bytes and sequences cannot have one. It returns false. */
static inline bool hf_fail_for_empty_pattern(hf_fault *fault) {
    return hf_fail(fault, (hf_notice){.kind = HF_NOTICE_EMPTY_PATTERN, .status = HF_ERROR_SYNTAX},
                   "a pattern is empty");
}

#endif
