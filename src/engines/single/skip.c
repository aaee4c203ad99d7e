#include "engines/single/skip.h"

void hf_skip_build(hf_skip_table *table, const uint8_t *pattern, size_t stride, uint8_t *slots,
                   unsigned slot_bits, bool caseless) {
    /* A part is a whole number of groups of 64 starts. */
    *table = (hf_skip_table){stride, 64 - slot_bits, 6, slots};
    while ((stride - 1) >> table->part_shift >= 8)
        table->part_shift++;
    memset(slots, 0, (size_t)1 << slot_bits);
    /* The sample lies at the stride's last start, so earlier starts put later grams on it. */
    for (size_t start = 0; start < stride; start++) {
        size_t slot = hf_gram_slot(hf_load64(pattern + stride - 1 - start), table->shift, caseless);
        slots[slot] |= (uint8_t)(1U << (start >> table->part_shift));
    }
}
