#include "engines/signature/rarity.h"

#include "engines/signature/tuning.h"

/* Machine code and disk images are mostly padding, small numbers and a few opcodes. */
static double share_of_byte(uint8_t byte) {
    static const uint8_t frequent[] = {0xFF, 0x48, 0x89, 0x8B, 0x24, 0x0F, 0x01,
                                       0x4C, 0x20, 0xE8, 0xCC, 0x90, 0x41, 0x44};
    if (byte == 0)
        return 0.25;
    if (memchr(frequent, byte, sizeof frequent))
        return 0.04;
    return byte <= 0x10 || (byte >= 'a' && byte <= 'z') ? 0.015 : 0.005;
}

static size_t bases_at(const hf_signatures *set, size_t at) {
    return set->masks[at] == 0xFF ? 1 : (size_t)__builtin_popcount((uint8_t)~set->masks[at]);
}

/* The expected share of the text that matches the byte at this index of the masks. */
static double share_at(const hf_signatures *set, size_t at) {
    uint8_t mask = set->masks[at], value = set->values[at];
    if (set->alphabet != HF_RAW_BYTES)
        return (double)bases_at(set, at) / 4;
    if (mask == 0xFF || mask == 0xDF)
        return share_of_byte(mask == 0xFF ? value : value | 0x20);
    return mask == 0 ? 1 : value == 0 ? 0.4 : 0.1;
}

static bool is_fixed(const hf_signatures *set, size_t at) {
    return set->masks[at] == 0xFF || (set->masks[at] == 0xDF && set->anchors_ignore_case);
}

enum { GRAM = 4 };

static uint8_t *count_of(const hf_gram_counts *grams, const uint8_t *gram) {
    return &grams->counts[(hf_load32(gram) * HF_HASH_MULTIPLIER >> 32) * grams->slots >> 32];
}

void hf_count_grams(hf_gram_counts *grams, const hf_signatures *set, size_t bytes,
                    hf_memory *memory) {
    *grams = (hf_gram_counts){.slots = hf_min(bytes, 1 << 22) * 8, .total = (double)bytes};
    /* A few signatures are no sample of anything. */
    if (set->alphabet != HF_RAW_BYTES || bytes < HF_FEWEST_SAMPLED_BYTES ||
        !(grams->counts = hf_allocate(memory, grams->slots, 1)))
        return;
    for (size_t at = 0, run = 0; at < bytes; at++) {
        run = is_fixed(set, at) ? run + 1 : 0;
        if (run >= GRAM) {
            uint8_t *count = count_of(grams, set->values + at + 1 - GRAM);
            *count = (uint8_t)hf_min(*count + 1U, UINT8_MAX);
        }
    }
}

static double share_in_others(const hf_gram_counts *grams, const uint8_t *gram) {
    return (*count_of(grams, gram) - 1) / grams->total;
}

/* The fixed bytes from an offset on. A set's filter may see only the first few, so those count
 * apart, though a look-up costs less than an occurrence. */
static hf_stretch run_from(const hf_signatures *set, const hf_gram_counts *grams,
                           const hf_part *part, size_t offset) {
    hf_stretch run = {.offset = offset, .spellings = 1, .passing = 1};
    const uint8_t *values = set->values + part->at + offset;
    double filtered = 1, shared = 1;
    for (size_t at = part->at + offset;
         at < part->at + part->size && is_fixed(set, at) && run.size < HF_ANCHOR_BYTES; at++) {
        /* Padding and tables repeat themselves, so a repeated byte says little. */
        double share = share_at(set, at);
        run.passing *= memchr(values, values[run.size], run.size) ? 0.3 + 2 * share : share;
        if (++run.size >= GRAM && grams->counts) {
            share = share_in_others(grams, values + run.size - GRAM);
            shared = share < shared ? share : shared;
        }
        if (run.size <= GRAM + 1)
            filtered = run.passing + (shared < 1 ? shared : 0);
    }
    run.passing += (shared < 1 ? shared : 0) + filtered / 8;
    return run;
}

static hf_stretch rarest_run(const hf_signatures *set, const hf_gram_counts *grams,
                             const hf_part *part) {
    hf_stretch best = {.passing = 1};
    size_t fixed = 0;
    for (size_t offset = 0; offset < part->size; offset++) {
        fixed += is_fixed(set, part->at + offset);
        hf_stretch run = run_from(set, grams, part, offset);
        if (run.size > 0 && run.passing < best.passing)
            best = run;
    }
    /* Text that only needs its case checked is its own anchor. Eight bytes of UTF-16 are four
     * letters, which thousands of a list's patterns may share. */
    if (set->anchors_ignore_case && fixed == part->size && fixed < HF_LONG_LITERAL)
        return (hf_stretch){.size = fixed, .spellings = 1, .passing = best.passing};
    return best;
}

static hf_stretch rarest_bases(const hf_signatures *set, const hf_part *part) {
    hf_stretch best = {.passing = 1};
    for (size_t offset = 0; offset < part->size; offset++) {
        hf_stretch stretch = {.offset = offset, .spellings = 1, .passing = 1};
        for (size_t at = part->at + offset;
             at < part->at + part->size && stretch.size < HF_ANCHOR_BASES; at++) {
            stretch.size++;
            stretch.passing *= share_at(set, at);
            if ((stretch.spellings *= hf_residues_at(set, at)) > HF_MOST_SPELLINGS)
                break;
            if (stretch.passing < best.passing ||
                (stretch.passing == best.passing && stretch.spellings < best.spellings))
                best = stretch;
        }
    }
    return best;
}

hf_stretch hf_rarest_stretch(const hf_signatures *set, const hf_gram_counts *grams,
                             const hf_part *part) {
    return set->alphabet == HF_RAW_BYTES ? rarest_run(set, grams, part) : rarest_bases(set, part);
}

/* A second probe for the same byte is worth less, and one in the same place nothing. */
static double share_after(const hf_signatures *set, const hf_part *part, size_t offset) {
    const hf_masked_probes *probes = &part->probes;
    double share = share_at(set, part->at + offset);
    for (size_t i = 0; i < probes->count; i++) {
        if (probes->offset[i] == offset)
            return 1;
        if (probes->value[i] == set->values[part->at + offset])
            share += (1 - share) * (set->alphabet == HF_RAW_BYTES ? 0.2 : 0.01);
    }
    return share;
}

double hf_choose_probes(const hf_signatures *set, hf_part *part) {
    hf_masked_probes *probes = &part->probes;
    double passing = 1;
    while (probes->count < HF_MASKED_PROBES && hf_wants_masked_probe(passing)) {
        size_t best = 0;
        double least = 1;
        for (size_t offset = 0; offset < part->size; offset++) {
            double share = share_after(set, part, offset);
            if (share < least)
                least = share, best = offset;
        }
        if (least == 1)
            break;
        probes->offset[probes->count] = (uint32_t)best;
        probes->mask[probes->count] = set->masks[part->at + best];
        probes->value[probes->count++] = set->values[part->at + best];
        passing *= least;
    }
    return passing;
}
