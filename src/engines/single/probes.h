/* A probe is one byte of the pattern at its offset. A start that passes a few well-chosen probes
 * is nearly always a match. */
#ifndef HF_ENGINES_SINGLE_PROBES_H
#define HF_ENGINES_SINGLE_PROBES_H

#include "engines/kernel_table.h"

enum { HF_MAX_PROBES = 8, HF_RANKED_OFFSETS = 16, HF_REMEMBERED_MISSES = 16 };

typedef struct hf_probes {
    unsigned count;
    bool caseless; /* they compare blurred bytes */
    uint8_t byte[HF_MAX_PROBES];
    size_t offset[HF_MAX_PROBES];
} hf_probes;

/* A pattern's most promising offsets, best first, guessed before any text is seen. */
typedef struct {
    const uint8_t *pattern;
    size_t size;
    size_t first, end; /* probes keep to these offsets */
    unsigned count;
    size_t offset[HF_RANKED_OFFSETS];
    hf_probes initial;
} hf_ranking;

/* Starts that passed the probes and were no match. */
typedef struct {
    size_t count;
    size_t start[HF_REMEMBERED_MISSES]; /* the latest ones, as a ring */
    size_t last_mismatch;               /* the offset at which the last one failed */
} hf_misses;

static inline void hf_swap_probes(hf_probes *probes, unsigned one, unsigned other) {
    uint8_t byte = probes->byte[one];
    size_t offset = probes->offset[one];
    probes->byte[one] = probes->byte[other];
    probes->offset[one] = probes->offset[other];
    probes->byte[other] = byte;
    probes->offset[other] = offset;
}

/* A bit for each of the starts [from, to) that passes, of at most 64. */
uint64_t hf_probe_one_by_one(const hf_probes *probes, const uint8_t *text, size_t from, size_t to);

void hf_rank_offsets(hf_ranking *ranking, const uint8_t *pattern, size_t size, bool caseless);

/* Makes every byte of a pattern of at most HF_MAX_PROBES bytes a probe. */
void hf_probe_everything(hf_probes *probes, const hf_ranking *ranking);

/* Adds the probe that would have stopped the most misses. */
void hf_add_probe(hf_probes *probes, const hf_ranking *ranking, const hf_misses *misses,
                  const uint8_t *text);

/* Drops a probe that stops little among the starts [from, to). Returns whether one went. */
bool hf_drop_probe(hf_probes *probes, const hf_kernels *kernels, const uint8_t *text, size_t from,
                   size_t to);

#endif
