#include "index/trigram/trigrams.h"

#include "base/unicode.h"

static bool has_line_end(uint32_t trigram) {
    return (trigram & 0xFF) == '\n' || (trigram >> 8 & 0xFF) == '\n' || trigram >> 16 == '\n';
}

void hf_collect_into(hf_trigram_collector *unit, uint32_t *list) {
    unit->list = list;
    unit->count = unit->held_size = 0;
    unit->recent = HF_UNFILTERED;
}

static void note_trigrams(hf_trigram_collector *unit, const uint8_t *folded, size_t n) {
    uint32_t recent = unit->recent, *seen = unit->seen, *next = unit->list + unit->count;
    if (unit->count >= HF_MOST_TRIGRAMS)
        return;
    HF_UNROLL_BY(4)
    for (size_t i = 0; i < n; i++) {
        recent = (recent << 8 | folded[i]) & 0xFFFFFF;
        uint32_t word = seen[recent / 32], bit = UINT32_C(1) << recent % 32;
        seen[recent / 32] = word | bit;
        *next = recent;
        next += !(word & bit);
    }
    unit->recent = recent;
    unit->count = (size_t)(next - unit->list);
}

/* Returns how many bytes were ASCII, in whole vectors. */
static size_t lower_while_ascii(const uint8_t *in, size_t n, uint8_t *out) {
    typedef uint8_t lanes __attribute__((vector_size(16), aligned(1), may_alias));
    size_t at = 0;
    for (; at + sizeof(lanes) <= n &&
           !((hf_load64(in + at) | hf_load64(in + at + 8)) & UINT64_C(0x8080808080808080));
         at += sizeof(lanes)) {
        lanes bytes = *(const lanes *)(in + at);
        *(lanes *)(out + at) = bytes | ((lanes)((lanes)(bytes - 'A') < 26) & 0x20);
    }
    return at;
}

/* Folds the characters that start before `limit`. Returns where the next one starts. */
static size_t fold(hf_trigram_collector *unit, const uint8_t *text, size_t n, size_t limit) {
    uint8_t folded[2 * HF_TRIGRAM_SLICE];
    size_t at = 0, size = 0;
    while (at < limit) {
        size_t plain = lower_while_ascii(text + at, limit - at, folded + size);
        at += plain;
        size += plain;
        for (size_t stop = hf_min(at + 16, limit), width; at < stop; at += hf_max(width, 1)) {
            uint32_t code;
            width = text[at] < 0x80 ? 0 : hf_decode(text + at, n - at, &code);
            unit->is_not_utf8 |= text[at] >= 0x80 && !width;
            if (width)
                size += hf_encode(hf_fold_code(code), folded + size);
            else
                folded[size++] = hf_ascii_lower(text[at]);
        }
    }
    note_trigrams(unit, folded, size);
    return at;
}

void hf_collect(hf_trigram_collector *unit, const uint8_t *text, size_t n) {
    uint8_t joined[HF_TRIGRAM_SLICE + sizeof unit->held];
    if (unit->held_size) {
        memcpy(joined, unit->held, unit->held_size);
        memcpy(joined + unit->held_size, text, n);
        text = joined;
        n += unit->held_size;
    }
    size_t limit = n;
    while (limit > 0 && n - limit < HF_LONGEST_CHARACTER - 1 && text[limit - 1] >= 0x80)
        limit--;
    size_t done = fold(unit, text, n, limit);
    memcpy(unit->held, text + done, unit->held_size = n - done);
}

size_t hf_end_collecting(hf_trigram_collector *unit, uint64_t bytes) {
    fold(unit, unit->held, unit->held_size, unit->held_size);
    size_t kept = 0;
    for (size_t i = 0; i < unit->count; i++) {
        uint32_t trigram = unit->list[kept] = unit->list[i];
        unit->seen[trigram / 32] = 0;
        kept += !has_line_end(trigram);
    }
    /* Random or compressed data would take more room to index than it has itself. */
    if (unit->count >= HF_MOST_TRIGRAMS || (kept > 4096 && kept > bytes / 4 * 3)) {
        unit->list[0] = HF_UNFILTERED;
        return 1;
    }
    return kept;
}

size_t hf_pattern_trigrams(const uint8_t *pattern, size_t m, uint32_t *list, size_t most) {
    size_t count = 0;
    uint32_t recent = HF_UNFILTERED;
    if (m == 0 || memchr(pattern, '\n', m)) /* it may span two units */
        return 0;
    for (size_t at = 0, width; at < m && count < most; at += hf_max(width, 1)) {
        uint32_t code;
        width = hf_decode(pattern + at, m - at, &code);
        /* A byte that is not UTF-8 here may be part of a character in the text, and folded there.
         */
        uint8_t folded[HF_LONGEST_CHARACTER] = {pattern[at] < 0x80 ? hf_ascii_lower(pattern[at])
                                                                   : '\n'};
        size_t size = width ? hf_encode(hf_fold_code(code), folded) : 1;
        for (size_t i = 0; i < size && count < most; i++) {
            list[count] = recent = (recent << 8 | folded[i]) & 0xFFFFFF;
            count += !has_line_end(recent);
        }
    }
    return count;
}
