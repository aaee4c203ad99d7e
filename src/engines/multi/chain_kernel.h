/* Runs the chain filter. Included once for each instruction set, after marks_kernel.h. */
#include "engines/multi/chain.h"

enum {
    /* Starts are looked up and combined this many at a time, and no more than need be. */
    CHAIN_STEP = 16,
    /* The slots of this many starts stay in the L1 cache between the two passes. */
    CHAIN_BATCH = 512,
};

/* Byte j of the slot of start i + j lies 5j bytes after byte 0 of the slot of start i. */
HF_INLINE uint64_t combine_slots(const uint32_t *slots) {
    uint64_t bits = 0;
    HF_UNROLL
    for (size_t i = 0; i < CHAIN_STEP; i += VEC_BYTES / 4) {
        const uint8_t *at = (const uint8_t *)(slots + i);
        vec ruled_out = vec_or(vec_or(vec_load(at), vec_load(at + 5)),
                               vec_or(vec_load(at + 10), vec_load(at + 15)));
        bits |= vec_quad_bits(ruled_out) << i;
    }
    return bits;
}

HF_INLINE void look_up_slots(const hf_chain_filter *filter, const uint8_t *text, size_t steps,
                             uint32_t *found, bool caseless) {
    const uint32_t *slots = filter->slots, multiplier = hf_chain_multiplier(filter->shape);
    unsigned slot_bits = filter->shape.slot_bits;
    for (; steps > 0; steps--, text += CHAIN_STEP, found += CHAIN_STEP) {
        hf_prefetch_beyond(text, TEXT_AHEAD);
        HF_UNROLL
        for (size_t i = 0; i < CHAIN_STEP; i++) {
            uint32_t slot =
                slots[hf_chain_slot(hf_load32(text + i), multiplier, slot_bits, caseless)];
            __asm__("" : "+r"(slot)); /* gathering into a vector is slower */
            found[i] = slot;
        }
    }
    HF_UNROLL
    for (size_t i = 0; i < HF_CHAINED_GRAMS; i++)
        found[i] = slots[hf_chain_slot(hf_load32(text + i), multiplier, slot_bits, caseless)];
}

HF_INLINE void chain_with(const hf_chain_filter *filter, const uint8_t *text, size_t starts,
                          hf_marks *marks, bool caseless) {
    _Alignas(64) uint32_t found[CHAIN_BATCH + HF_CHAINED_GRAMS];
    uint64_t summary = 0;
    for (size_t done = 0; done < starts; done += CHAIN_BATCH) {
        size_t size = hf_min(starts - done, CHAIN_BATCH);
        look_up_slots(filter, text + done, (size + CHAIN_STEP - 1) / CHAIN_STEP, found, caseless);
        for (size_t at = 0; at < size; at += GROUP_BYTES) {
            uint64_t bits = 0;
            HF_UNROLL
            for (size_t i = 0; i < GROUP_BYTES; i += CHAIN_STEP)
                if (at + i < size)
                    bits |= combine_slots(found + at + i) << i;
            marks->words[(done + at) / 64] = bits;
            summary |= (uint64_t)(bits != 0) << (done + at) / 64;
        }
    }
    marks->summary = summary;
}

static void chain(const hf_chain_filter *filter, const uint8_t *text, size_t starts,
                  hf_marks *marks) {
    if (filter->caseless)
        chain_with(filter, text, starts, marks, true);
    else
        chain_with(filter, text, starts, marks, false);
}
