/* Compiled once for each instruction set, with HF_ISA naming it. */
#include "simd/kernels.h"

#define STRING(word) #word
#define NAME_OF(isa) STRING(isa)
#define TABLE_NAMED(isa) hf_kernels_##isa
#define TABLE_OF(isa) TABLE_NAMED(isa)

#include HF_ISA_HEADER

#include "simd/derived.h"

#include "multi/hashed_kernel.h"
#include "multi/shuffle_kernel.h"
#include "signature/masked_kernel.h"
#include "single/oneshot_kernel.h"
#include "single/probe_kernel.h"
#include "single/skip_kernel.h"
#include "text/folding_kernel.h"

const hf_kernels TABLE_OF(HF_ISA) = {
    .name = NAME_OF(HF_ISA),
    .vector_bytes = VEC_BYTES,
    .find_first = find_first,
    .find_last = find_last,
    .count_byte = count_byte,
    .lower_ascii = lower_ascii,
    .find_flagged = find_flagged,
    .find_masked = find_masked,
    .encode_residues = encode_residues,
    .probe = probe,
    .count_probed = count_probed,
    .skip = skip,
    .hashed = hashed,
    .shuffle = SHUFFLE_KERNEL,
};
