#include "signature/rarity.h"

#include "plan.h"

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

static hf_stretch rarest_run(const hf_signatures *set, const hf_part *part) {
    hf_stretch best = {.passing = 1}, run = {.spellings = 1, .passing = 1};
    for (size_t i = 0, at = part->at; i < part->size; i++, at++) {
        if (!is_fixed(set, at) || run.size + 1 == HF_PLAN_LONG_LITERAL) {
            run = (hf_stretch){.offset = i + 1, .spellings = 1, .passing = 1};
            continue;
        }
        /* Padding and tables repeat themselves, so a repeated byte says little. */
        bool repeats = run.size > 0 && memchr(set->values + at - hf_min(run.size, 4),
                                              set->values[at], hf_min(run.size, 4));
        double share = share_at(set, at);
        run.passing *= repeats ? 0.3 + 2 * share : share;
        run.size++;
        if (run.passing <= best.passing)
            best = run;
    }
    return best;
}

static hf_stretch rarest_bases(const hf_signatures *set, const hf_part *part) {
    hf_stretch best = {.passing = 1};
    for (size_t offset = 0; offset < part->size; offset++) {
        hf_stretch stretch = {.offset = offset, .spellings = 1, .passing = 1};
        for (size_t at = part->at + offset;
             at < part->at + part->size && stretch.size < HF_PLAN_ANCHOR_BASES; at++) {
            stretch.size++;
            stretch.passing *= share_at(set, at);
            if ((stretch.spellings *= bases_at(set, at)) > HF_PLAN_MOST_SPELLINGS)
                break;
            if (stretch.passing < best.passing ||
                (stretch.passing == best.passing && stretch.spellings < best.spellings))
                best = stretch;
        }
    }
    return best;
}

hf_stretch hf_rarest_stretch(const hf_signatures *set, const hf_part *part) {
    return set->alphabet == HF_RAW_BYTES ? rarest_run(set, part) : rarest_bases(set, part);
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
    while (probes->count < HF_MASKED_PROBES && hf_plan_wants_masked_probe(passing)) {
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
