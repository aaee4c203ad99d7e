/* Folds patterns, and works out which characters of a text can matter to them. */
#include "matcher/folding.h"

#include "base/byte_shares.h"
#include "base/unicode.h"
#include "kernels/dispatch.h"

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

/* Sets a bit for each character of the patterns. Returns whether all are whole characters. */
static bool collect_characters(const hf_patterns *folded, uint64_t *present) {
    size_t total = (size_t)hf_total_size(folded);
    bool whole = true, skim = total > 4096 && hf_patterns_are_ascii(folded);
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

static void add_capital(hf_folding *folding, uint32_t code) {
    hf_capitals *capitals = &folding->capitals;
    uint8_t bytes[HF_LONGEST_CHARACTER] = {0}, *leads = capitals->leads;
    hf_encode(code, bytes);
    for (unsigned i = 0; i < 4; i++)
        capitals->halves[i][bytes[i / 2] >> i % 2 * 4 & 15] |= (uint8_t)(1U << bytes[0] % 7);

    uint8_t lead = bytes[0] & capitals->lead_mask;
    if (!folding->has_capitals) {
        capitals->lead_mask = 0xFF;
        leads[0] = leads[1] = bytes[0];
    } else if (lead != leads[0] && lead != leads[1]) {
        if (leads[0] == leads[1] && capitals->lead_mask == 0xFF)
            leads[1] = lead;
        else /* with a third lead, the quick test passes every lead byte */
            capitals->lead_mask = leads[0] = leads[1] = 0xC0;
    }
    folding->has_capitals = true;
}

/* What the spellings of one pattern have in common. */
typedef struct {
    const uint8_t *pattern;
    size_t span;
    uint8_t differing[HF_CASE_SPAN];
    uint8_t escapes[HF_CASE_ESCAPES];
    size_t escape_count;
    bool has_capitals;
} spellings;

static void add_spelling(spellings *all, uint32_t capital, uint32_t target) {
    uint8_t upper[HF_LONGEST_CHARACTER], lower[HF_LONGEST_CHARACTER];
    size_t size = hf_encode(target, lower);
    if (hf_encode(capital, upper) != size) {
        if (!memchr(all->escapes, upper[0], HF_CASE_ESCAPES) &&
            all->escape_count++ < HF_CASE_ESCAPES)
            all->escapes[all->escape_count - 1] = upper[0];
        return;
    }
    all->has_capitals = true;
    for (size_t at = 0; at + size <= all->span; at++)
        for (size_t i = 0; i < size && memcmp(all->pattern + at, lower, size) == 0; i++)
            all->differing[at + i] |= upper[i] ^ lower[i];
}

static void choose_case_probes(hf_case_filter *filter, const spellings *all) {
    filter->is_used = all->has_capitals && all->escape_count <= HF_CASE_ESCAPES;
    for (size_t i = 0; i < HF_CASE_ESCAPES; i++) /* 0xFF is in no UTF-8 */
        filter->escape[i] = i < all->escape_count ? all->escapes[i] : 0xFF;
    uint64_t taken = 0;
    for (size_t i = 0; filter->is_used && i < HF_CASE_PROBES; i++) {
        size_t best = 0;
        for (size_t at = 1; at < all->span; at++)
            if (!(taken >> at & 1) && (taken >> best & 1 || hf_usual_share(all->pattern[at]) <
                                                                hf_usual_share(all->pattern[best])))
                best = at;
        taken |= UINT64_C(1) << best;
        uint8_t byte = all->pattern[best];
        filter->offset[i] = (uint8_t)best;
        filter->mask[i] = byte >= 'a' && byte <= 'z' ? 0xDF : (uint8_t)~all->differing[best];
        filter->bits[i] = byte & filter->mask[i];
    }
}

static bool has_ascii_letter(const hf_patterns *folded) {
    const uint8_t *next = folded->bytes, *end = next + hf_total_size(folded);
    while (next < end && !hf_is_lower(*next))
        next++;
    return next < end;
}

void hf_folding_prepare(hf_folding *folding, const hf_patterns *folded, bool unicode) {
    *folding = (hf_folding){.has_ascii_letters = has_ascii_letter(folded)};
    if (!unicode)
        return;
    uint64_t present[CODES_WITH_CASE / 64] = {0};
    folding->needs_edges = !collect_characters(folded, present);
    spellings all = {.pattern = folded->bytes};
    if (folded->count == 1)
        all.span = hf_min(hf_pattern_size(folded, 0), HF_CASE_SPAN);
    while (all.span > 0 && hf_is_continuation(all.pattern[all.span]))
        all.span--;
    /* Block 0 is the first in which nothing folds. */
    for (uint32_t block = 0x80 / 64; block < hf_folding_end / 64; block++)
        for (uint32_t code = block * 64; hf_folding_index[block] && code < block * 64 + 64;
             code++) {
            uint32_t target = hf_fold_code(code);
            if (target != code && present[target / 64] >> target % 64 & 1) {
                add_capital(folding, code);
                add_spelling(&all, code, target);
            }
        }
    if (all.span > 0)
        choose_case_probes(&folding->filter, &all);
}

void hf_folding_finish(hf_searcher *searcher) {
    const hf_folding *folding = searcher->tables;
    const hf_searcher *inner = &folding->inner;
    /* Across rows, folding could join the pieces of a character that a pattern matches one by one.
     */
    searcher->takes_rows = inner->takes_rows && !folding->needs_edges;
    if (inner->takes_unfolded) {
        searcher->search_text = inner->search_text;
        searcher->shortcut_tables = inner->shortcut_tables;
    }
}
