/* Where a match may start and end. Each test depends on its own offset alone, and looks at most
 * HF_EDGE_CONTEXT bytes either way. */
#ifndef HF_BASE_EDGES_H
#define HF_BASE_EDGES_H

#include "base/unicode.h"

enum { HF_EDGE_CONTEXT = 1 + HF_LONGEST_CHARACTER, HF_BOM_BYTES = 3 };

typedef enum {
    HF_ANYWHERE,
    HF_BETWEEN_CHARACTERS,
    HF_BETWEEN_ASCII_WORDS,
    HF_BETWEEN_WORDS,
    HF_BETWEEN_LINES,
    HF_BETWEEN_WINDOWS_LINES,
} hf_edge_kind;

typedef struct {
    hf_edge_kind kind;
    uint8_t terminator;
    bool joins_tokens; /* between words, a '-' or a '.' can join them too */
} hf_edges;

bool hf_may_start(hf_edges edges, const uint8_t *text, size_t n, size_t at);
bool hf_may_end(hf_edges edges, const uint8_t *text, size_t n, size_t at);

/* Whether a dot joins this start to a letter or digit before it. For tokens, that rules out only
 * the patterns that are numeric: made of digits and dots. */
bool hf_follows_dot(hf_edges edges, const uint8_t *text, size_t n, size_t at);
bool hf_is_numeric(const uint8_t *pattern, size_t size);

/* How far past a match's end the test of that may look. */
static inline size_t hf_edge_reach(hf_edges edges) {
    return (size_t)HF_LONGEST_CHARACTER + edges.joins_tokens;
}

/* A bit for each of 64 offsets from `from` on. It is clear if a word of ASCII touches that offset,
 * so that no empty word can match there. */
uint64_t hf_places_between_words(const uint8_t *text, size_t n, size_t from);

static inline bool hf_is_bom(const uint8_t *at) {
    return at[0] == 0xEF && at[1] == 0xBB && at[2] == 0xBF;
}

#endif
