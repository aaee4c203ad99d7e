/* The slow paths of hf_memmem and hf_memrmem, for their kernels to hand over to. */
#ifndef HF_ENGINES_SINGLE_ONESHOT_H
#define HF_ENGINES_SINGLE_ONESHOT_H

#include "engines/kernel_table.h"

/* The full search, with its tables on the stack. */
const uint8_t *hf_find_first_prepared(const hf_kernels *kernels, const uint8_t *text, size_t n,
                                      const uint8_t *pattern, size_t m);

/* Two-Way, from the end. */
const uint8_t *hf_find_last_linear(const uint8_t *text, size_t n, const uint8_t *pattern, size_t m);

#endif
