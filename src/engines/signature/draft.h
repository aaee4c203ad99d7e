/* Signatures while they are being compiled. A syntax adds bytes and gaps, and ends each signature.
 * After an allocation has failed these do nothing, and hf_draft_finish reports it. */
#ifndef HF_ENGINES_SIGNATURE_DRAFT_H
#define HF_ENGINES_SIGNATURE_DRAFT_H

#include "engines/signature/signatures.h"
#include "hayfork/signature.h"

typedef struct {
    hf_searcher *searcher;
    const hf_options *options;
    hf_signatures *set;
    hf_memory *memory;
    hf_syntax_error error;
    bool sweeps_all; /* so few have wildcards that none needs an anchor */

    size_t part_count, byte_count, narrowing_count, anchor_count;
    size_t first_part; /* of the open signature */
    bool part_is_open;
    uint8_t *anchor_bytes;
    hf_bytes *anchor_list; /* only their sizes, until they stop moving */
    size_t anchor_byte_count;
    struct {
        size_t items, parts, masks, values, narrowings, anchors, swept, long_literals, anchor_bytes,
            anchor_list;
    } room;
} hf_draft;

/* The searcher's keys are the patterns as they were written. */
hf_status hf_draft_begin(hf_draft *draft, hf_searcher *searcher, const hf_options *options,
                         hf_memory *memory, const hf_literal_search *literals);

/* Each of these parses all the keys. After HF_ERROR_SYNTAX the draft's `error` tells why. */
hf_status hf_draft_signatures(hf_draft *draft, const hf_signature_kind *kinds);
hf_status hf_draft_motifs(hf_draft *draft, uint32_t how);

/* Chooses the anchors, and compiles them. */
hf_status hf_draft_finish(hf_draft *draft);

/* ---- For the parsers ---- */

void hf_draft_byte(hf_draft *draft, uint8_t mask, uint8_t value);

/* A byte that may be any of these, of which there is at least one. */
void hf_draft_byte_set(hf_draft *draft, const hf_byte_set *bytes);

/* The last byte must also be one of these. */
void hf_draft_narrow(hf_draft *draft, const hf_byte_set *bytes);

/* Between two bytes. */
void hf_draft_gap(hf_draft *draft, uint32_t least, uint32_t most);
void hf_draft_end(hf_draft *draft, uint32_t pattern);

/* A whole signature without wildcards. */
void hf_draft_literal(hf_draft *draft, const uint8_t *bytes, size_t size, uint32_t pattern);

/* Notes why the current pattern is refused, and returns HF_ERROR_SYNTAX. */
static inline hf_status hf_draft_refuse(hf_draft *draft, size_t offset, const char *reason) {
    draft->error.offset = offset;
    draft->error.reason = reason;
    return HF_ERROR_SYNTAX;
}

/* A whole signature, in each of its spellings. */
hf_status hf_draft_hex(hf_draft *draft, const uint8_t *text, size_t size, uint32_t pattern);

#endif
