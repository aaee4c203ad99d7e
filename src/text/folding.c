/* Folds patterns, and works out which characters of a text can matter to them. */
#include "text/folding.h"

#include "simd/kernels.h"
#include "text/unicode.h"

size_t hf_fold_character(const uint8_t *in, size_t room, uint8_t *out, size_t *written) {
    uint32_t code;
    size_t size = hf_decode(in, room, &code);
    if (size) {
        *written = hf_encode(hf_fold_code(code), out);
        return size;
    }
    *out = hf_ascii_lower(*in);
    return *written = 1;
}

hf_status hf_fold_patterns(hf_patterns *folded, const hf_patterns *patterns, bool unicode,
                           hf_memory *memory) {
    size_t total = (size_t)hf_total_size(patterns);
    uint8_t *bytes = hf_allocate(memory, (uint64_t)total + HF_PATTERN_PADDING, 1);
    if (!bytes)
        return memory->status;
    *folded = (hf_patterns){bytes, patterns->offsets, patterns->count};
    if (!hf_active_kernels()->lower_ascii(patterns->bytes, total, bytes) || !unicode)
        return HF_OK;

    hf_release(memory, bytes);
    bytes = hf_allocate(memory, hf_most_folded_size(total) + HF_PATTERN_PADDING, 1);
    uint64_t *offsets = hf_allocate(memory, patterns->count + 1, sizeof *offsets);
    if (!offsets)
        return memory->status;
    for (size_t i = 0, end = 0, written; i < patterns->count; offsets[++i] = end)
        for (size_t at = 0, size = hf_pattern_size(patterns, i); at < size; end += written)
            at += hf_fold_character(hf_pattern_data(patterns, i) + at, size - at, bytes + end,
                                    &written);
    *folded = (hf_patterns){bytes, offsets, patterns->count};
    return hf_patterns_fit(folded->count, hf_total_size(folded)) ? HF_OK : HF_ERROR_TOO_LARGE;
}

enum { CODES_WITH_CASE = 0x20000 };

static bool is_ascii(const uint8_t *bytes, size_t size) {
    uint64_t all = 0;
    for (size_t at = 0; at < size; at += 8) /* patterns are followed by zeros */
        all |= hf_load64(bytes + at);
    return !(all & UINT64_C(0x8080808080808080));
}

/* Sets a bit for each character of the patterns. Returns whether all are whole characters. */
static bool collect_characters(const hf_patterns *folded, uint64_t *present) {
    size_t total = (size_t)hf_total_size(folded);
    bool whole = true, skim = total > 4096 && is_ascii(folded->bytes, total);
    present[1] = skim ? UINT64_MAX : 0; /* so many letters are as good as all */
    for (size_t i = 0; i < folded->count; i++) {
        const uint8_t *pattern = hf_pattern_data(folded, i);
        size_t size = hf_pattern_size(folded, i);
        whole &= size > 0;
        for (size_t at = 0; at < size && !skim;) {
            uint32_t code = pattern[at];
            size_t step = code < 0x80 ? 1 : hf_decode(pattern + at, size - at, &code);
            if (step && code < CODES_WITH_CASE)
                present[code / 64] |= UINT64_C(1) << code % 64;
            whole &= step > 0;
            at += hf_max(step, 1);
        }
    }
    return whole;
}

static void add_capital(hf_shuffle_filter *filter, uint32_t code) {
    uint8_t bytes[HF_LONGEST_CHARACTER] = {0};
    hf_encode(code, bytes);
    filter->count = 4;
    for (uint32_t i = 0; i < filter->count; i++) {
        filter->offset[i] = i / 2;
        filter->shift[i] = (uint8_t)(i % 2 * 4);
        filter->buckets[i][bytes[i / 2] >> filter->shift[i] & 15] |= (uint8_t)(1U << bytes[0] % 7);
    }
}

void hf_folding_prepare(hf_folding *folding, const hf_patterns *folded, bool unicode) {
    *folding = (hf_folding){.unicode = unicode};
    if (!unicode)
        return;
    uint64_t present[CODES_WITH_CASE / 64] = {0};
    folding->needs_edges = !collect_characters(folded, present);
    /* Block 0 is the first in which nothing folds. */
    for (uint32_t block = 0x80 / 64; block < hf_folding_end / 64; block++)
        for (uint32_t code = block * 64; hf_folding_index[block] && code < block * 64 + 64;
             code++) {
            uint32_t target = hf_fold_code(code);
            if (target != code && present[target / 64] >> target % 64 & 1)
                add_capital(&folding->capitals, code);
        }
}
