/* Matchers for patterns with wildcards: byte signatures, and motifs in sequences.
 *
 * They are searched, streamed and freed like any other, but cannot be saved or traced. Whatever the
 * options' rule, every occurrence of every pattern is a match, also of patterns that are equal: by
 * start, then by end, then by index. The options' flags must be 0.
 *
 * Patterns without wildcards are found in linear time. One with wildcards takes, at worst, time
 * proportional to the text times its own bytes; how wide its gaps are does not count. */
#ifndef HAYFORK_SIGNATURE_H
#define HAYFORK_SIGNATURE_H

#include <hayfork.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Why compiling gave HF_ERROR_SYNTAX. */
typedef struct {
    size_t pattern, offset; /* the index in the list, and the place in that pattern's text */
    const char *reason;     /* static */
} hf_syntax_error;

typedef enum {
    /* As in YARA: bytes (4D), wildcards (?? 4? ?D), negation (~45), bounded gaps ([3] [2-6]),
     * alternatives ((42 | 43 44)) and comments, perhaps in braces.
     * Each start is reported once, with the shortest match there. */
    HF_SIGNATURE_HEX,
    HF_SIGNATURE_BYTES,
    /* Text in which A to Z match in either case. */
    HF_SIGNATURE_CASELESS,
    HF_SIGNATURE_CASELESS_UTF16LE,
    HF_SIGNATURE_CASELESS_UTF16BE
} hf_signature_kind;

/* The most gaps in a signature, and the most bytes that one with wildcards may span. */
#define HF_MAX_GAPS 1000u
#define HF_MAX_SPAN 16777216u

/* Alternatives that are each one byte cost nothing. With any others, a signature takes the time and
 * the memory of all its spellings: (41 | 42 43) (44 | 45 46) has four. These are the most that it
 * may have, and the most alternatives inside one another. Its text times its spellings may be at
 * most HF_MAX_SPAN. */
#define HF_MAX_SPELLINGS 4096u
#define HF_MAX_NESTING 16u

/* `kinds` has an entry for each pattern, or is null if all are hex. No pattern may be empty.
 * `error` may be null. */
HF_API hf_status hf_compile_signatures(const hf_bytes *patterns, const hf_signature_kind *kinds,
                                       size_t count, const hf_options *options,
                                       hf_syntax_error *error, hf_matcher **out);

/* Bits of hf_compile_motifs's `how`. At least one strand is needed. */

#define HF_MOTIF_PLUS 0x1u
/* The reverse complement too, of each motif that has one. */
#define HF_MOTIF_MINUS 0x2u
/* R, Y, N and the other IUPAC codes in a motif match any of their bases, but not themselves. */
#define HF_MOTIF_IUPAC 0x4u
/* U is not T. Goes with HF_MOTIF_PLUS alone. */
#define HF_MOTIF_PROTEIN 0x8u
/* With HF_MOTIF_IUPAC, a code also matches the same code in the text, but no other: Y matches C, T
 * and Y, and on the minus strand G, A and R. */
#define HF_MOTIF_SAME_CODE 0x10u

/* Set in hf_match.pattern, beside the motif's index, for a match on the minus strand. So that field
 * is no index as it stands: use hf_motif_index and hf_motif_strand. */
#define HF_ON_MINUS_STRAND 0x80000000u

/* Motifs are made of letters, '*', '-' and '.'. Case is ignored, and U counts as T. The text is
 * bare residues: no match crosses any other byte, so a newline keeps records apart. */
HF_API hf_status hf_compile_motifs(const hf_bytes *motifs, size_t count, uint32_t how,
                                   const hf_options *options, hf_syntax_error *error,
                                   hf_matcher **out);

/* The index of the match's motif in the compiled list. It suits any other match too. */
HF_API uint32_t hf_motif_index(const hf_match *match);

/* '+' or '-'. */
HF_API char hf_motif_strand(const hf_match *match);

/* The `how` that the motifs were compiled with, or 0 if the patterns are no motifs. */
HF_API uint32_t hf_motif_rules(const hf_matcher *matcher);

#ifdef __cplusplus
}
#endif

#endif
