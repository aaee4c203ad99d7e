/* Gives canonically equal text one spelling: Unicode's composed form, NFC.
 *
 * utf8proc supplies the facts about characters. Its own normalizer tells no offsets, and sorts a
 * run of marks in quadratic time, so the three steps of the algorithm are done here. */
#ifndef HF_IO_NORMALIZER_H
#define HF_IO_NORMALIZER_H

#include "io/fault.h"

/* Any number of threads may share one. */
typedef struct hf_normalizer hf_normalizer;

/* With `folds`, text that is equal but for case comes out equal but for case. That takes care: "J"
 * and a caron have no composed form, though "j" and a caron have. */
bool hf_normalizer_new(bool folds, hf_normalizer **out, hf_fault *fault);

/* Accepts null. */
void hf_normalizer_free(hf_normalizer *normalizer);

/* Bytes [start, end) of the original became [new_start, new_end). */
typedef struct {
    size_t start, end, new_start, new_end;
} hf_edit;

/* It starts zeroed, and may be used again. */
typedef struct {
    uint8_t *text;
    size_t size, capacity;
    hf_edit *edits;
    size_t edit_count, edit_capacity;
    uint64_t *codes; /* room to work in */
    size_t code_capacity;
} hf_normal_text;

void hf_normal_text_free(hf_normal_text *normal);

/* Both of these return false if memory ran out, and leave bytes that are not UTF-8 as they are. */

/* Spells a pattern in NFC, or else in NFD. It makes no edits. */
bool hf_spell_normally(const hf_normalizer *normalizer, hf_bytes pattern, bool composes,
                       hf_normal_text *out);

/* Spells a text in NFC. If it needs no edits, it is not copied. A letter with more than
 * `longest_run` bytes of marks after it is left as it is, so that how far one must look is bounded.
 */
bool hf_normalize(const hf_normalizer *normalizer, const uint8_t *text, size_t n,
                  size_t longest_run, hf_normal_text *out);

/* A quick test. If it fails, the text may still need no edits. */
bool hf_is_surely_normal(const hf_normalizer *normalizer, const uint8_t *text, size_t n);

#endif
