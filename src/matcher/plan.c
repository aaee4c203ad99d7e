#include "matcher/plan.h"

#include "engines/multi/survey.h"
#include "matcher/matcher.h"

hf_matcher_kind hf_plan_kind(size_t count, size_t longest, hf_engine asked) {
    if (asked == HF_ENGINE_RK)
        return HF_RABIN_KARP;
    if (asked == HF_ENGINE_SHUFFLE || asked == HF_ENGINE_HASHED ||
        asked == HF_ENGINE_AHO_CORASICK || asked == HF_ENGINE_LINE_HASH)
        return HF_SET;
    /* With nothing to compare, every algorithm is the same, and only the sets' code knows it. */
    if ((longest == 0 && asked != HF_ENGINE_SKIP) || (asked == HF_ENGINE_AUTO && count != 1))
        return HF_SET;
    return hf_classic_for(asked) ? HF_CLASSIC : HF_SINGLE;
}

bool hf_plan_hashes_lines(size_t count, hf_engine asked) {
    /* Hashing a line costs about 30 cycles, which only a shuffle filter beats. */
    return asked == HF_ENGINE_LINE_HASH || (asked == HF_ENGINE_AUTO && count > 16);
}

hf_engine hf_plan_leading_engine(const hf_matcher *matcher) {
    if (matcher->set.line_bits)
        return HF_ENGINE_LINE_HASH;
    if (matcher->kind == HF_SET) {
        bool shuffles = matcher->kernels->shuffle && matcher->set.tier_count > 0;
        for (size_t i = 0; i < matcher->set.tier_count; i++)
            shuffles &= matcher->set.tiers[i].shuffle.count > 0;
        return shuffles ? HF_ENGINE_SHUFFLE : HF_ENGINE_HASHED;
    }
    size_t stride = matcher->single.skip.stride;
    return stride && hf_plan_skip_pays(stride, stride, 0, matcher->single.ranking.initial.count,
                                       matcher->kernels->vector_bytes)
               ? HF_ENGINE_SKIP
               : HF_ENGINE_PROBE;
}

/* ---- One pattern ---- */

/* A miss is a mispredicted branch and a comparison. A probe is one unaligned load a vector. */
static const double MISS_CYCLES = 30, PROBE_CYCLES = 0.8;

/* A sample is a load, a multiplication and a look-up. A group in doubt is probed out of order. */
static const double SAMPLE_CYCLES = 1.7, DOUBT_CYCLES = 12;

bool hf_plan_wants_probe(unsigned probes, double passing) {
    /* The guess is rough, and a probe too few is soon added, so it errs low. */
    return probes < HF_PLAN_FEWEST_PROBES || (probes < 5 && passing > 1.0 / 400);
}

bool hf_plan_probe_pays(size_t misses, size_t starts, unsigned vector_bytes) {
    return (double)misses * MISS_CYCLES * vector_bytes > (double)starts * PROBE_CYCLES;
}

bool hf_plan_misses_matter(size_t misses, size_t starts, unsigned vector_bytes) {
    /* Exchanging a probe is free, so it is tried well before adding one would pay. */
    return hf_plan_probe_pays(misses * 4, starts, vector_bytes);
}

bool hf_plan_misses_flood(size_t misses, size_t starts) {
    return misses > starts / 64;
}

bool hf_plan_filter_is_beaten(size_t misses, size_t starts) {
    return misses > starts / 16;
}

size_t hf_plan_next_review(size_t misses) {
    /* Reviews grow rarer, so a text that no probes suit spends little on them. */
    return hf_min(misses + misses / 2, 1024);
}

size_t hf_plan_skip_stride(size_t pattern_size) {
    return hf_min(pattern_size - HF_GRAM_BYTES + 1, HF_SKIP_LONGEST_STRIDE);
}

unsigned hf_plan_skip_slot_bits(size_t stride) {
    /* 64 slots or more a gram, while the table stays within the L1 cache. */
    return (unsigned)hf_min(hf_max(hf_highest_bit(stride) + 7, 12), 15);
}

bool hf_plan_skip_pays(size_t stride, size_t starts, size_t probed_groups, unsigned probes,
                       unsigned vector_bytes) {
    double per_start = probes * PROBE_CYCLES / vector_bytes;
    double sampling = (double)starts / (double)stride * SAMPLE_CYCLES;
    double doubts = (double)probed_groups * (DOUBT_CYCLES + 64 * per_start);
    return sampling + doubts < (double)starts * per_start;
}

/* ---- Sets ---- */

/* Looking a candidate up in the table, with its mispredicted branches. */
static const double CANDIDATE_CYCLES = 100;

/* Building is weighed against searching this much. */
static const double PLANNED_TEXT_BYTES = 3e7;

double hf_plan_shuffle_cost(unsigned lookups, bool plain, double passing) {
    /* Real text passes several times as often as independent bytes would. */
    return 0.03 + lookups * (plain ? 0.026 : 0.036) + passing * 3 * CANDIDATE_CYCLES;
}

/* The chance that some bytes of the text equal one of `count` strings of that size. */
static double chance_of_any(double count, size_t size, double alphabet) {
    /* Bytes of real text depend on their neighbours, the more so in a large alphabet. */
    double letters = alphabet <= 4.5 ? alphabet : 4.5 + (alphabet - 4.5) * 0.55;
    double strings = 1;
    for (size_t i = 0; i < hf_min(size, HF_HASHED_BYTES); i++)
        strings *= letters;
    return count / (count + strings);
}

/* Hashing and testing one string in a filter of 2^bits bits: L1, L2, L3, then main memory. */
static double test_cycles(unsigned bits, size_t size, bool by_vector) {
    double hashing = by_vector ? (size <= 4 ? 1.4 : 1.7) : size <= 8 ? 3.2 : 4;
    return hashing + (bits <= 18 ? 0 : bits <= 21 ? 0.5 : bits <= 23 ? 3 : bits <= 24 ? 7 : 22);
}

static double share_of_bits(double keys, unsigned bits) {
    return keys / (double)(UINT64_C(1) << bits);
}

static unsigned bits_for(double keys, unsigned bits_a_key) {
    unsigned bits = 12;
    while (bits < 34 && (double)(UINT64_C(1) << bits) < keys * bits_a_key)
        bits++;
    return bits;
}

/* A filter is as sparse as the L1 or L2 cache allows, but no denser than `least` bits a key. */
static unsigned filter_bits(double keys, unsigned least) {
    unsigned bits = (unsigned)hf_min(bits_for(keys, 1024), 17);
    bits = (unsigned)hf_max(bits, hf_min(bits_for(keys, 64), 21));
    return (unsigned)hf_max(bits, bits_for(keys, least));
}

uint32_t hf_plan_line_filter_bits(size_t count) {
    return filter_bits((double)count, 16);
}

/* Chooses the gram, and returns the cycles a start of the first two stages. */
static double choose_gram(hf_hashed_shape *shape, double count, double alphabet) {
    uint32_t window = shape->window_size;
    double window_cycles = test_cycles(shape->window_bits, window, false) + 1;
    double least = test_cycles(shape->window_bits, window, window <= 8) + 0.2;
    for (uint32_t gram = 2; gram < window; gram++) {
        double stride = window - gram + 1, grams = count * stride;
        unsigned bits = filter_bits(grams, 16);
        double passing = chance_of_any(grams, gram, alphabet) + share_of_bits(grams, bits);
        double cycles = test_cycles(bits, gram, gram <= 8 && stride <= 4);
        double cost = (cycles + passing * 6) / stride + passing * window_cycles +
                      grams * cycles / PLANNED_TEXT_BYTES;
        if (cost < least) {
            least = cost;
            shape->gram_size = gram;
            shape->gram_bits = (uint8_t)bits;
        }
    }
    return least;
}

double hf_plan_hashed(const hf_length_range *lengths, double alphabet, hf_hashed_shape *out) {
    double count = lengths->count;
    uint32_t window = (uint32_t)hf_min(lengths->shortest, HF_WIDEST_WINDOW);
    hf_hashed_shape shape = {
        .window_size = window, .gram_size = window, .window_bits = (uint8_t)filter_bits(count, 16)};
    double cost = choose_gram(&shape, count, alphabet);
    /* Finding runs costs 0.45 cycles a start, and then a window for each start in a run. */
    double paying = (cost - 0.45) / (test_cycles(shape.window_bits, window, window <= 8) + 2.5);
    shape.most_runs = paying < 0.04 ? 0 : (uint8_t)(256 * (paying < 0.5 ? paying : 0.5));

    double filled = 2 * share_of_bits(count, shape.window_bits);
    double passing = chance_of_any(count, window, alphabet) + filled * filled;
    if (lengths->longest > window && chance_of_any(count, window, alphabet) > 0.001) {
        shape.longer_bits = (uint8_t)filter_bits(count, 32);
        cost += passing * 16;
        passing /= 4; /* as with English words */
    }
    if (out)
        *out = shape;
    return cost + passing * CANDIDATE_CYCLES;
}

static double tier_cost(const hf_length_range *lengths, double alphabet) {
    double cost = hf_plan_hashed(lengths, alphabet, NULL);
    if (lengths->count <= 16) {
        size_t size = hf_min(lengths->shortest, 5);
        double passing = chance_of_any(lengths->count, size, alphabet) / 3;
        double shuffled = hf_plan_shuffle_cost(5, size == 5, passing);
        cost = shuffled < cost ? shuffled : cost;
    }
    /* Patterns too many to be told apart by the shortest one's length go through further nodes. */
    for (size_t size = lengths->shortest; size < hf_min(lengths->longest, HF_HASHED_BYTES) &&
                                          chance_of_any(lengths->count, size, alphabet) > 0.8;
         size++)
        cost += lengths->count * CANDIDATE_CYCLES / PLANNED_TEXT_BYTES;
    return cost + 0.1; /* for merging its candidates with the others' */
}

uint32_t hf_plan_tiers(const hf_survey *survey, hf_length_range *tiers) {
    /* best[n] is the cheapest way to cover the first n classes with the tiers allowed so far. */
    struct {
        double cost;
        uint32_t count;
        hf_length_range tiers[HF_MOST_TIERS];
    } best[HF_LENGTH_CLASSES + 1] = {{0}};
    double costs[HF_LENGTH_CLASSES][HF_LENGTH_CLASSES + 1] = {{0}};
    size_t classes = survey->class_count;
    for (size_t allowed = 1; allowed <= HF_MOST_TIERS; allowed++)
        for (size_t end = classes; end > 0; end--) {
            hf_length_range last = {UINT32_MAX, 0, 0};
            for (size_t first = end; first-- > 0;) {
                last = hf_join_ranges(last, survey->classes[first]);
                if (allowed == 1)
                    costs[first][end] = tier_cost(&last, survey->alphabet);
                double cost = best[first].cost + costs[first][end];
                if ((first == 0 || best[first].count) &&
                    (!best[end].count || cost < best[end].cost)) {
                    best[end] = best[first];
                    best[end].cost = cost;
                    best[end].tiers[best[end].count++] = last;
                }
            }
        }
    memcpy(tiers, best[classes].tiers, sizeof best[classes].tiers);
    return best[classes].count;
}
