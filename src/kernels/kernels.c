/* Compiled once for each instruction set, with HF_ISA naming it. */
#include "kernels/dispatch.h"

#define STRING(word) #word
#define NAME_OF(isa) STRING(isa)
#define TABLE_NAMED(isa) hf_kernels_##isa
#define TABLE_OF(isa) TABLE_NAMED(isa)
#define OWN_KERNELS TABLE_OF(HF_ISA)

#include HF_ISA_HEADER

#include "base/vector/derived.h"

/* Kernels that others build on. */
#include "engines/capitals_kernel.h"
#include "engines/multi/marks_kernel.h"

#include "engines/multi/chain_kernel.h"
#include "engines/multi/hashed_kernel.h"
#include "engines/multi/screen_kernel.h"
#include "engines/multi/shuffle_kernel.h"
#include "engines/row_kernel.h"
#include "engines/signature/masked_kernel.h"
#include "engines/single/oneshot_kernel.h"
#include "engines/single/probe_kernel.h"
#include "engines/single/short_kernel.h"
#include "engines/single/skip_kernel.h"
#include "kernels/case_kernel.h"

const hf_kernels OWN_KERNELS = {
    .name = NAME_OF(HF_ISA),
    .vector_bytes = VEC_BYTES,
    .shuffle_bits = SHUFFLE_BITS,
    .find_first = find_first,
    .find_last = find_last,
    .count_byte = count_byte,
    .offsets_rise = offsets_rise,
    .lower_ascii = lower_ascii,
    .find_capitals = find_capitals,
    .find_flagged = find_flagged,
    .find_masked = find_masked,
    .encode_residues = encode_residues,
    .search_short_text = {search_exact_text, search_caseless_text},
    .search_short = {search_short_exact, search_short_caseless},
    .probe = probe,
    .count_probed = count_probed,
    .skip = skip,
    .shuffle = SHUFFLE_KERNEL,
    .chain = chain,
    .hashed = hashed,
    .screen_by_shuffle = SHUFFLE_SCREEN,
    .screen_by_pivots = screen_by_pivots,
    .screen_by_grams = screen_by_grams,
    .screen_by_chain = screen_by_chain,
    .copy_padded = copy_padded,
};
