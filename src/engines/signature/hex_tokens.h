/* The words of YARA's hex strings: bytes, gaps and punctuation, between spaces and comments. */
#ifndef HF_ENGINES_SIGNATURE_HEX_TOKENS_H
#define HF_ENGINES_SIGNATURE_HEX_TOKENS_H

#include "engines/signature/draft.h"

#define HF_HEX_BRACES_MESSAGE                                                                      \
    "braces go around the whole signature, and YARA's modifiers are not supported"

typedef struct {
    hf_draft *draft; /* that is told of an error */
    const uint8_t *text;
    size_t at, end;
} hf_hex_text;

/* Moves to the next word, and returns its first character, or -1 at the end. */
int hf_hex_peek(hf_hex_text *from);

/* Moves past this character, if it is the next word. */
bool hf_hex_take(hf_hex_text *from, char wanted);

/* The next two read the word that hf_hex_peek has moved to. */

typedef struct {
    uint64_t least, most;
} hf_hex_gap;

hf_status hf_hex_read_gap(hf_hex_text *from, hf_hex_gap *gap);

typedef struct {
    uint8_t mask, value;
    bool is_negated;
} hf_hex_byte;

/* It also explains a word that has no place in a signature. */
hf_status hf_hex_read_byte(hf_hex_text *from, hf_hex_byte *byte);

#endif
