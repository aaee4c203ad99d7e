/* Chooses probes: first from what bytes are usually rare, then from the text's own near misses. */
#include "engines/single/probes.h"

#include "base/byte_shares.h"
#include "engines/single/tuning.h"

static void append_probe(hf_probes *probes, const hf_ranking *ranking, size_t offset) {
    probes->offset[probes->count] = offset;
    probes->byte[probes->count++] = ranking->pattern[offset];
}

static void remove_probe(hf_probes *probes, unsigned index) {
    probes->count--;
    for (unsigned i = index; i < probes->count; i++) {
        probes->offset[i] = probes->offset[i + 1];
        probes->byte[i] = probes->byte[i + 1];
    }
}

static bool passes(const hf_probes *probes, uint8_t byte, uint8_t wanted) {
    return ((byte ^ wanted) & ~(probes->caseless ? HF_CASE_BIT : 0)) == 0;
}

uint64_t hf_probe_one_by_one(const hf_probes *probes, const uint8_t *text, size_t from, size_t to) {
    uint64_t starts = hf_low_bits(to - from);
    for (unsigned i = 0; i < probes->count; i++)
        for (size_t start = from; start < to; start++)
            if (!passes(probes, text[start + probes->offset[i]], probes->byte[i]))
                starts &= ~(UINT64_C(1) << (start - from));
    return starts;
}

/* The pattern is itself a sample of the text: a byte that repeats in it is common. */
static void estimate_shares(const uint8_t *pattern, size_t size, uint16_t shares[]) {
    uint16_t seen[256] = {0};
    for (size_t i = 0; i < size; i++)
        seen[pattern[i]]++;
    unsigned per_repeat = 1024 / (unsigned)hf_max(size, 6);
    for (size_t i = 0; i < size; i++)
        shares[i] = (uint16_t)(hf_usual_share(pattern[i]) + (seen[pattern[i]] - 1U) * per_repeat);
}

void hf_rank_offsets(hf_ranking *ranking, const uint8_t *pattern, size_t size, bool caseless) {
    enum { TAKEN = UINT16_MAX };
    size_t span = hf_min(size, HF_RANKED_SPAN);
    uint16_t shares[HF_RANKED_SPAN];
    estimate_shares(pattern, span, shares);

    *ranking =
        (hf_ranking){.pattern = pattern, .size = size, .end = size, .initial.caseless = caseless};
    double passing = 1;
    while (ranking->count < hf_min(span, HF_RANKED_OFFSETS)) {
        size_t best = 0;
        for (size_t i = 1; i < span; i++)
            if (shares[i] < shares[best])
                best = i;
        ranking->offset[ranking->count++] = best;
        if (hf_wants_probe(ranking->initial.count, passing)) {
            append_probe(&ranking->initial, ranking, best);
            passing *= shares[best] / 1024.0;
        }
        /* Neighbours tend to occur together, so the second says little that the first did not. */
        for (size_t i = hf_excess(best, 1); i < hf_min(best + 2, span); i++)
            if (shares[i] != TAKEN)
                shares[i] = (uint16_t)(shares[i] + hf_min(shares[i], 40));
        shares[best] = TAKEN;
    }
}

void hf_probe_everything(hf_probes *probes, const hf_ranking *ranking) {
    probes->count = 0;
    for (size_t offset = 0; offset < ranking->size; offset++)
        append_probe(probes, ranking, offset);
}

static size_t misses_stopped(const hf_probes *probes, const hf_misses *misses, const uint8_t *text,
                             size_t offset, uint8_t byte) {
    size_t stopped = 0;
    for (size_t i = 0; i < hf_min(misses->count, HF_REMEMBERED_MISSES); i++)
        stopped += !passes(probes, text[misses->start[i] + offset], byte);
    return stopped;
}

void hf_add_probe(hf_probes *probes, const hf_ranking *ranking, const hf_misses *misses,
                  const uint8_t *text) {
    size_t best = 0, most_stopped = 0;
    size_t all = hf_min(misses->count, HF_REMEMBERED_MISSES);
    /* The last mismatch can lie anywhere in a long pattern, and stops at least that miss. */
    for (unsigned i = 0; i <= ranking->count && most_stopped < all; i++) {
        size_t offset = i < ranking->count ? ranking->offset[i] : misses->last_mismatch;
        size_t stopped = misses_stopped(probes, misses, text, offset, ranking->pattern[offset]);
        if (stopped > most_stopped && offset >= ranking->first && offset < ranking->end) {
            most_stopped = stopped;
            best = offset;
        }
    }
    if (most_stopped == 0)
        return;
    if (probes->count == HF_MAX_PROBES)
        remove_probe(probes, 0);
    append_probe(probes, ranking, best);
}

bool hf_drop_probe(hf_probes *probes, const hf_kernels *kernels, const uint8_t *text, size_t from,
                   size_t to) {
    if (probes->count <= HF_FEWEST_PROBES)
        return false;
    size_t passing = kernels->count_probed(probes, text, from, to);
    size_t fewest = SIZE_MAX;
    hf_probes best = *probes;
    /* The newest probe was added for a reason that the sample may not show. */
    for (unsigned i = probes->count - 1; i-- > 0 && fewest > passing;) {
        hf_probes fewer = *probes;
        remove_probe(&fewer, i);
        size_t passing_fewer = kernels->count_probed(&fewer, text, from, to);
        if (passing_fewer < fewest) {
            fewest = passing_fewer;
            best = fewer;
        }
    }
    if (hf_probe_pays(fewest - passing, to - from, kernels->vector_bytes))
        return false;
    *probes = best;
    return true;
}
