/* The engine for k-mers: many motifs of one length, from 16 to 32, whose letters each match only
 * themselves.
 *
 * At two bits a base, such a motif is one number. Letters such as N get the bits of some base,
 * and are compared afterwards. The text is packed likewise. Every few bases, a
 * short piece of it is looked up in a filter of all the pieces that the motifs have. The filter
 * says where in a motif the piece may stand, and only those starts are looked up.
 * So it is linear, and usually reads little. */
#ifndef HF_ENGINES_SIGNATURE_KMERS_H
#define HF_ENGINES_SIGNATURE_KMERS_H

#include "engines/engine.h"

/* The searcher's keys are the motifs, and `how` is as for hf_compile_motifs. It gives HF_NOT_FOUND,
 * and leaves the searcher alone, if they do not suit it. */
hf_status hf_build_kmers(hf_searcher *searcher, uint32_t how, hf_memory *memory);

#endif
