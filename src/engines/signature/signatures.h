/* Patterns with wildcards. A signature is a row of parts with gaps between them, and a part is
 * bytes under masks. One part leads: it is found through a literal anchor, which the ordinary
 * engines search for, or failing that by a sweep of its own. The rest is verified around it. */
#ifndef HF_ENGINES_SIGNATURE_SIGNATURES_H
#define HF_ENGINES_SIGNATURE_SIGNATURES_H

#include "engines/engine.h"
#include "engines/signature/byte_set.h"

/* An hf_draft fills in its tables, so it has no `build`. */
extern const hf_engine_ops hf_signature_engine;

/* The search for plain strings, which finds the anchors. The matcher lends it to this engine. Each
 * function does what the public one of that name does. */
typedef struct {
    __typeof__(hf_compile) *compile;
    __typeof__(hf_build_fallback) *build_fallback;
    __typeof__(hf_scan_range) *scan_range;
    __typeof__(hf_first_equal) *first_equal;
    __typeof__(hf_matcher_engine) *matcher_engine;
    __typeof__(hf_memory_used) *memory_used;
    __typeof__(hf_free) *release;
} hf_literal_search;

enum { HF_MASKED_PROBES = 8 };

typedef struct hf_masked_probes {
    uint32_t count;
    uint32_t offset[HF_MASKED_PROBES];
    uint8_t mask[HF_MASKED_PROBES], value[HF_MASKED_PROBES];
} hf_masked_probes;

/* A byte of a part whose mask lets too much through. It must be in this set too. */
typedef struct {
    uint32_t offset; /* in the part */
    hf_byte_set bytes;
} hf_narrowing;

typedef struct {
    size_t at; /* in the masks and values */
    size_t first_narrowing, narrowing_count;
    uint32_t size;
    uint32_t least_gap, most_gap; /* before the next part */
    hf_masked_probes probes;
} hf_part;

typedef struct {
    uint32_t pattern;                /* as reported */
    uint32_t first_part, part_count; /* none if the anchor is all of it */
    uint32_t lead;                   /* counted from the first part */
    uint32_t nearest, farthest;      /* the lead's offset in a match */
} hf_signature;

typedef struct {
    uint32_t signature;
    uint32_t offset; /* in the lead */
    uint32_t next;   /* an equal anchor, or HF_NO_PATTERN */
} hf_anchor;

/* A literal so long that it has a matcher to itself: in a set, its fallback would take gigabytes.
 */
typedef struct {
    hf_matcher *matcher;
    uint32_t pattern;
} hf_long_literal;

typedef enum { HF_RAW_BYTES, HF_NUCLEOTIDES, HF_AMINO_ACIDS } hf_alphabet;

/* The engine's tables. */
typedef struct {
    const hf_literal_search *literals;
    hf_alphabet alphabet; /* residues are encoded before they are searched */
    bool anchors_ignore_case;
    bool has_spellings; /* several signatures stand for one pattern */
    bool matches_codes; /* so a degenerate code in the text is encoded as its set of bases */
    size_t farthest_anchor;

    hf_signature *items;
    hf_part *parts;
    uint8_t *masks, *values;
    hf_narrowing *narrowings;
    hf_anchor *anchors;
    hf_matcher *anchor_matcher; /* null if there are none */
    uint32_t *swept;            /* the signatures without one */
    hf_long_literal *long_literals;
    size_t count, swept_count, long_count;
} hf_signatures;

/* Bases are encoded as one bit each, so that a set of them is a mask. Any other byte has a bit
 * above these. */
enum { HF_BASE_A = 1, HF_BASE_C = 2, HF_BASE_G = 4, HF_BASE_T = 8, HF_ANY_BASE = 15 };

/* The index of each is its set of bases. */
#define HF_CODES "?acmgrsvtwyhkdbn"

/* For a small letter. It is 0 for what is no nucleotide. */
static inline uint8_t hf_bases_of(uint8_t letter) {
    static const uint8_t bases[26] = {1,  14, 2, 13, 0, 0, 4, 11, 0, 0, 12, 0,  3,
                                      15, 0,  0, 0,  5, 6, 8, 8,  7, 9, 0,  10, 0};
    return letter >= 'a' && letter <= 'z' ? bases[letter - 'a'] : 0;
}

static inline uint8_t hf_complement(uint8_t bases) {
    return (uint8_t)((bases & HF_BASE_A) << 3 | (bases & HF_BASE_C) << 1 |
                     (bases & HF_BASE_G) >> 1 | (bases & HF_BASE_T) >> 3);
}

/* How many encoded residues the byte at this index of the masks matches. */
static inline size_t hf_residues_at(const hf_signatures *set, size_t at) {
    return set->masks[at] == 0xFF
               ? 1
               : (size_t)__builtin_popcount((uint8_t)~set->masks[at]) + set->matches_codes;
}

#endif
