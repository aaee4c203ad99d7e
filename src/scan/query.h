/* What is being searched for. All the threads of a search share it. */
#ifndef HF_SCAN_QUERY_H
#define HF_SCAN_QUERY_H

#include "io/normalizer.h"
#include "io/pattern_list.h"
#include "io/whole_file.h"

typedef struct {
    uint64_t device, inode;
} hf_file_identity;

struct hf_query {
    hf_unit unit;
    const hf_matcher *matcher;
    hf_options matching; /* that it was compiled with */
    hf_listener listener;

    /* If set, the matcher's patterns are in NFC, and text must be put in that form too. */
    hf_normalizer *normalizer;

    hf_pattern_list list;  /* empty after compiling, unless the labels or the values are in it */
    uint32_t *spelling_of; /* for each spelling, the given pattern; or null */
    uint32_t *compiled;    /* for each of the matcher's patterns, the spelling; or null */
    bool has_aliases, is_wide;
    struct hf_protein_motifs *proteins; /* for sequences */

    bool has_no_proteins;

    hf_file_identity *source_files; /* that the patterns came from */
    size_t source_file_count;

    /* See conditions.h. */
    uint32_t given_flags; /* those of `matching`, which signatures lack */
    hf_query **conditions;
    size_t condition_count;
    bool forbids_last, judges_files;

    /* What the patterns of a query for lines or text are like. */
    unsigned encodings; /* HF_HOLDS_ bits, for hints */
    bool has_empty_pattern, has_terminator, matches_all;
    bool spans_lines; /* see search_runs.h */

    hf_matcher *own_matcher;    /* `matcher`, unless that is the caller's */
    hf_contents saved_set;      /* that a loaded matcher lies in */
    hf_matcher *saved_patterns; /* a loaded set whose patterns were listed and compiled again */
};

/* Whether files are decoded, and the matcher's own rule holds. */
static inline bool hf_unit_is_text(hf_unit unit) {
    return unit == HF_UNIT_LINES || unit == HF_UNIT_TEXT;
}

static inline uint8_t hf_query_terminator(const hf_query *query) {
    return query->unit == HF_UNIT_LINES && (query->matching.flags & HF_NUL_LINES) ? '\0' : '\n';
}

static inline size_t hf_spelling_count(const hf_query *query) {
    return query->list.notes ? query->list.count : hf_pattern_count(query->matcher);
}

/* The spelling that the matcher has under this index. */
static inline uint32_t hf_spelling_at(const hf_query *query, uint32_t index) {
    return query->compiled ? query->compiled[index] : index;
}

/* The spelling that stands for this one in matches. */
static inline size_t hf_first_equal_spelling(const hf_query *query, size_t spelling) {
    return query->list.notes ? query->list.notes[spelling].first_equal
                             : hf_first_equal(query->matcher, spelling);
}

/* Under a memory limit, builds now all that a search might, so that none fails half-way. */
hf_status hf_meet_memory_limit(const hf_query *query);

/* The index of the given pattern that a spelling is of. */
static inline uint32_t hf_given_pattern(const hf_query *query, uint32_t spelling) {
    return query->spelling_of ? query->spelling_of[spelling] : spelling;
}

static inline hf_bytes hf_label_of_spelling(const hf_query *query, size_t spelling) {
    const hf_pattern_list *list = &query->list;
    return list->notes   ? list->notes[spelling].name
           : list->items ? list->items[spelling]
                         : hf_pattern(query->matcher, spelling);
}

/* For a given pattern. */
static inline hf_bytes hf_value_of(const hf_query *query, size_t index) {
    const hf_pattern_list *list = &query->list;
    if (!list->values)
        return hf_saved_value(query->matcher, index);
    return index < list->value_count ? list->values[index] : (hf_bytes){0};
}

/* Lists a matcher's patterns in an array, for the caller to free. Null if memory ran out. */
static inline hf_bytes *hf_patterns_of(const hf_matcher *matcher) {
    size_t count = hf_pattern_count(matcher);
    hf_bytes *patterns = hf_new_array(count, sizeof *patterns);
    for (size_t i = 0; patterns && i < count; i++)
        patterns[i] = hf_pattern(matcher, i);
    return patterns;
}

/* Fails because compiling, or loading the saved set at `path`, gave this status. */
static inline bool hf_fail_to_compile(hf_fault *fault, const char *path, hf_status status) {
    hf_notice notice = {.kind = HF_NOTICE_NOT_COMPILED, .status = status, .path = path};
    return hf_fail(fault, notice, "%s%s",
                   path ? "" : "cannot compile the patterns: ", hf_strerror(status));
}

#endif
