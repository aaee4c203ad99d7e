#include "engines/single/single.h"

#include "engines/single/tuning.h"

static bool has_border(const uint8_t *pattern, size_t size) {
    for (size_t border = 1; border < size; border++)
        if (memcmp(pattern, pattern + size - border, border) == 0)
            return true;
    return false;
}

hf_status hf_single_build(hf_single *single, const uint8_t *pattern, size_t size, hf_engine engine,
                          hf_memory *memory) {
    if (engine == HF_ENGINE_SKIP && size < HF_SKIP_SHORTEST)
        return HF_ERROR_UNSUPPORTED;
    hf_rank_offsets(&single->ranking, pattern, size);
    hf_two_way_prepare(&single->two_way, pattern, size);
    single->never_overlaps = size <= HF_MAX_PROBES && !has_border(pattern, size);
    if (size >= HF_SKIP_SHORTEST && (engine == HF_ENGINE_AUTO || engine == HF_ENGINE_SKIP)) {
        size_t stride = hf_skip_stride(size);
        unsigned slot_bits = hf_skip_slot_bits(stride);
        uint8_t *slots = hf_allocate(memory, UINT64_C(1) << slot_bits, 1);
        if (slots)
            hf_skip_build(&single->skip, pattern, stride, slots, slot_bits);
    }
    return memory->status;
}
