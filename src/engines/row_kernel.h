/* Checks the offsets of rows. Included once for each instruction set. */
#include "engines/row_cursor.h"

typedef uint32_t narrow_offsets __attribute__((vector_size(VEC_BYTES)));
typedef uint64_t wide_offsets __attribute__((vector_size(VEC_BYTES)));

/* Each lane has all its bits set where the offset after it is smaller. */
HF_INLINE wide_offsets falling_offsets(const uint8_t *at, size_t offset_size) {
    wide_offsets these, next;
    memcpy(&these, at, sizeof these);
    memcpy(&next, at + offset_size, sizeof next);
    return offset_size == 4 ? (wide_offsets)((narrow_offsets)next < (narrow_offsets)these)
                            : (wide_offsets)(next < these);
}

HF_INLINE bool offsets_rise_with(const uint8_t *offsets, size_t count, size_t offset_size) {
    size_t at_once = VEC_BYTES / offset_size, done = 0;
    wide_offsets falling = {0};
    for (; done + at_once <= count; done += at_once) {
        hf_prefetch_beyond(offsets + done * offset_size, 4096);
        falling |= falling_offsets(offsets + done * offset_size, offset_size);
    }
    bool rise = true;
    for (size_t i = 0; i < VEC_BYTES / 8; i++)
        rise &= falling[i] == 0;
    for (; done < count; done++)
        rise &= hf_offset_at(offsets, offset_size, done) <=
                hf_offset_at(offsets, offset_size, done + 1);
    return rise;
}

static bool offsets_rise(const void *offsets, size_t offset_size, size_t count) {
    return offset_size == 4 ? offsets_rise_with(offsets, count, 4)
                            : offsets_rise_with(offsets, count, 8);
}
