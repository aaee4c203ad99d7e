#include "engines/multi/tuning.h"

#include "engines/multi/set.h"
#include "engines/multi/survey.h"

/* Looking a candidate up in the table, with its mispredicted branches. */
static const double CANDIDATE_CYCLES = 100;

/* Building is weighed against searching this much. */
static const double PLANNED_TEXT_BYTES = 3e7;

double hf_shuffle_cost(unsigned lookups, bool plain, double passing) {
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

uint32_t hf_line_filter_bits(size_t count) {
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

/* Sets the stage up if it could pay. Returns the cycles a start with it, or else `cost`. */
static double choose_pivots(hf_pivot_shape *shape, const hf_length_range *lengths,
                            const hf_survey *survey, double cost) {
    const double finding = 0.12, following = 6; /* for each start, and for each pivot */
    double paying = (cost - finding) / following;
    /* The share is that among the patterns, and most text has far fewer. */
    double expected = survey->pivot_share / 4;
    /* In a small alphabet, as of numbers, nearly every gram is some pattern's. */
    if (lengths->shortest < HF_PIVOT_GRAM || survey->pivot_share > 0.25 || survey->alphabet < 10 ||
        expected >= paying)
        return cost;
    *shape = survey->pivots;
    shape->slot_bits = (uint8_t)hf_min(bits_for(lengths->count, 4), 16);
    shape->most = (uint8_t)(256 * (paying < 0.25 ? paying : 0.25));
    return finding + expected * following;
}

double hf_plan_hashed(const hf_length_range *lengths, const hf_survey *survey,
                      hf_hashed_shape *shape) {
    double count = lengths->count, alphabet = survey->alphabet;
    uint32_t window = (uint32_t)hf_min(lengths->shortest, HF_WIDEST_WINDOW);
    *shape = (hf_hashed_shape){
        .window_size = window, .gram_size = window, .window_bits = (uint8_t)filter_bits(count, 16)};
    double cost = choose_gram(shape, count, alphabet);
    /* Finding runs costs 0.45 cycles a start, and then a window for each start in a run. */
    double paying = (cost - 0.45) / (test_cycles(shape->window_bits, window, window <= 8) + 2.5);
    shape->most_runs = paying < 0.04 ? 0 : (uint8_t)(256 * (paying < 0.5 ? paying : 0.5));
    cost = choose_pivots(&shape->pivots, lengths, survey, cost);

    double filled = 2 * share_of_bits(count, shape->window_bits);
    double passing = chance_of_any(count, window, alphabet) + filled * filled;
    passing *= shape->pivots.slot_bits ? survey->pivot_share / 4 : 1;
    if (lengths->longest > window && window <= HF_HASHED_BYTES && passing < 0.5) {
        shape->longer_bits = (uint8_t)filter_bits(count, 32);
        cost += passing * 16;
        passing /= 4; /* as with English words */
    }
    return cost + passing * CANDIDATE_CYCLES;
}

static double chain_cost(const hf_length_range *lengths, const hf_survey *survey,
                         hf_chain_shape *shape) {
    size_t gram = hf_min(lengths->shortest, HF_LONGEST_CHAINED_GRAM);
    unsigned bits = (unsigned)hf_min(bits_for(lengths->count, 8), 16);
    *shape = (hf_chain_shape){(uint8_t)gram, (uint8_t)bits};
    double in_bucket = lengths->count / 8.0;
    double first =
        chance_of_any(in_bucket, gram, survey->alphabet) + share_of_bits(in_bucket, bits);
    /* Each further gram overlaps the one before, and so passes more often than the first. */
    double further = first / (first + 0.4), passing = 8 * first;
    for (size_t i = 1; i < HF_CHAINED_GRAMS && gram + i <= lengths->longest; i++)
        passing *= further;
    return 1.5 + (passing < 1 ? passing : 1) * CANDIDATE_CYCLES;
}

double hf_plan_chain(const hf_length_range *lengths, const hf_survey *survey,
                     hf_chain_shape *shape) {
    /* The hashed filter can skip over longer patterns, and tests them on more than four bytes. */
    bool suits = lengths->shortest <= HF_LONGEST_CHAINED_GRAM + 1;
    return chain_cost(lengths, survey, shape) + (suits ? 0 : CANDIDATE_CYCLES);
}

bool hf_chain_screens_well(const hf_length_range *lengths, const hf_survey *survey,
                           hf_chain_shape *shape) {
    return chain_cost(lengths, survey, shape) < 3 && lengths->count <= 20000;
}

/* With a shorter stride the chain filter is faster. A shorter gram would be read past its end. */
bool hf_grams_screen_well(const hf_hashed_shape *shape) {
    return hf_hashed_stride(shape) >= 4 && shape->gram_size >= 4;
}

static double tier_cost(const hf_length_range *lengths, const hf_survey *survey) {
    hf_hashed_shape hashed;
    hf_chain_shape chain;
    double alphabet = survey->alphabet, cost = hf_plan_hashed(lengths, survey, &hashed);
    double chained = hf_plan_chain(lengths, survey, &chain);
    cost = chained < cost ? chained : cost;
    if (lengths->count <= 16) {
        size_t size = hf_min(lengths->shortest, 5);
        double passing = chance_of_any(lengths->count, size, alphabet) / 3;
        double shuffled = hf_shuffle_cost(5, size == 5, passing);
        cost = shuffled < cost ? shuffled : cost;
    }
    /* Patterns too many to be told apart by the shortest one's length go through further nodes. */
    for (size_t size = lengths->shortest; size < hf_min(lengths->longest, HF_HASHED_BYTES) &&
                                          chance_of_any(lengths->count, size, alphabet) > 0.8;
         size++)
        cost += lengths->count * CANDIDATE_CYCLES / PLANNED_TEXT_BYTES;
    return cost + 0.3; /* for merging its candidates with the others', and for short texts */
}

uint32_t hf_plan_tiers(const hf_survey *survey, hf_length_range *tiers) {
    /* Dynamic programming: best[n] is the cheapest way to cover the first n classes with the tiers
     * allowed so far. */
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
                    costs[first][end] = tier_cost(&last, survey);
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
