/* Chooses the instruction set, once. */
#include <stdlib.h>

#include "hayfork.h"
#include "kernels/dispatch.h"

/* Threads that race to set this all store the same value. */
const hf_kernels *_Atomic hf_chosen_kernels;

/* A cap is a vector width, so that another processor's name still means something. */
static unsigned widest_allowed(void) {
    static const struct {
        const char *name;
        unsigned vector_bytes;
    } caps[] = {{"scalar", 8}, {"sse2", 16}, {"neon", 16}, {"avx2", 32}};
    const char *name = getenv("HAYFORK_ISA");
    for (size_t i = 0; name && i < HF_COUNT_OF(caps); i++)
        if (strcmp(name, caps[i].name) == 0)
            return caps[i].vector_bytes;
    return 64;
}

#if defined(__x86_64__) || defined(__i386__)
static bool has_avx2(void) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
           __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
}

/* The first processors with AVX-512 lack VBMI and VBMI2. The AVX2 kernels suit them better. */
static bool has_avx512(void) {
#ifdef HF_EMULATE_AVX512
    return true;
#else
    return has_avx2() && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
           __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512vbmi") &&
           __builtin_cpu_supports("avx512vbmi2");
#endif
}

static const hf_kernels *best_within(unsigned vector_bytes) {
    __builtin_cpu_init();
    if (vector_bytes >= 64 && has_avx512())
        return &hf_kernels_avx512;
    if (vector_bytes >= 32 && has_avx2())
        return &hf_kernels_avx2;
    if (vector_bytes >= 16 && __builtin_cpu_supports("sse2"))
        return &hf_kernels_sse2;
    return &hf_kernels_scalar;
}
#elif defined(__aarch64__)
static const hf_kernels *best_within(unsigned vector_bytes) {
    return vector_bytes >= 16 ? &hf_kernels_neon : &hf_kernels_scalar;
}
#else
static const hf_kernels *best_within(unsigned vector_bytes) {
    (void)vector_bytes;
    return &hf_kernels_scalar;
}
#endif

const hf_kernels *hf_choose_kernels(void) {
    const hf_kernels *kernels = best_within(widest_allowed());
    atomic_store_explicit(&hf_chosen_kernels, kernels, memory_order_relaxed);
    return kernels;
}

const char *hf_isa(void) {
    return hf_active_kernels()->name;
}
