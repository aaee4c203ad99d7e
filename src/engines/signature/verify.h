/* Tests signatures against a text. */
#ifndef HF_ENGINES_SIGNATURE_VERIFY_H
#define HF_ENGINES_SIGNATURE_VERIFY_H

#include "engines/kernel_table.h"
#include "engines/signature/signatures.h"

#define HF_NOWHERE SIZE_MAX

typedef struct {
    const hf_signatures *set;
    const hf_kernels *kernels;
    const uint8_t *text;
    size_t size;
    hf_memory *memory;

    /* Only the signatures that have had a candidate take room: a cursor for each part. */
    struct hf_part_cursor *cursors;
    size_t cursor_count, cursor_room;
    struct hf_cursor_slot *slots;
    size_t slot_count, slots_used;
} hf_verifier;

/* Whether bytes [from, to) of the part match when it starts at `at`, where all of it fits. */
bool hf_part_matches(const hf_verifier *verifier, const hf_part *part, size_t at, size_t from,
                     size_t to);

/* The first place in [from, to) at which the part matches, or HF_NOWHERE. */
size_t hf_find_part(const hf_verifier *verifier, const hf_part *part, size_t from, size_t to);

/* The first start in [from, to) of a signature with gaps that has not been returned before, or
 * HF_NOWHERE. For one signature, `from` must not go back. */
size_t hf_next_start(hf_verifier *verifier, uint32_t signature, size_t from, size_t to,
                     size_t *end);

/* Readies it for another text. */
void hf_verifier_forget(hf_verifier *verifier);

#endif
