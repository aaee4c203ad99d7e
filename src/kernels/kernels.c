/* Compiled once for each instruction set, with HF_ISA naming it. */
#include "kernels/dispatch.h"

#define STRING(word) #word
#define NAME_OF(isa) STRING(isa)
#define TABLE_NAMED(isa) hf_kernels_##isa
#define TABLE_OF(isa) TABLE_NAMED(isa)
#define OWN_KERNELS TABLE_OF(HF_ISA)

#include HF_ISA_HEADER

#include "base/vector/derived.h"

#include "engines/multi/hashed_kernel.h"
#include "engines/multi/shuffle_kernel.h"
#include "engines/signature/masked_kernel.h"
#include "engines/single/oneshot_kernel.h"
#include "engines/single/probe_kernel.h"
#include "engines/single/skip_kernel.h"
#include "kernels/case_kernel.h"

const hf_kernels OWN_KERNELS = {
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
