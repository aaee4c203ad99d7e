/* The kernels of the best instruction set that this processor has. */
#ifndef HF_KERNELS_DISPATCH_H
#define HF_KERNELS_DISPATCH_H

#include <stdatomic.h>

#include "engines/kernel_table.h"

extern const hf_kernels hf_kernels_scalar, hf_kernels_sse2, hf_kernels_avx2, hf_kernels_avx512,
    hf_kernels_neon;

/* Null until hf_choose_kernels has run. */
extern const hf_kernels *_Atomic hf_chosen_kernels;
const hf_kernels *hf_choose_kernels(void);

static inline const hf_kernels *hf_active_kernels(void) {
    const hf_kernels *kernels = atomic_load_explicit(&hf_chosen_kernels, memory_order_relaxed);
    return HF_LIKELY(kernels) ? kernels : hf_choose_kernels();
}

#endif
