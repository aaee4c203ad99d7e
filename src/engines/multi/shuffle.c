#include "engines/multi/shuffle.h"

#include "engines/multi/tuning.h"

enum { BUCKETS = 8, SPAN = 16, HALVES = 2 * SPAN };

/* Half number h is the low half of byte h if h < size, and else the high half of byte h - size. */
typedef struct {
    size_t size;
    double nibble_share[2][16];
    uint16_t allowed[BUCKETS][HALVES]; /* sets of nibbles */
    double share[BUCKETS][HALVES];     /* of the text that each set allows */
} bucket_layout;

static unsigned nibble_of(const bucket_layout *layout, const uint8_t *pattern, size_t half) {
    return half < layout->size ? pattern[half] & 15U : pattern[half - layout->size] >> 4U;
}

static double share_with(const bucket_layout *layout, size_t bucket, size_t half, unsigned nibble) {
    bool known = layout->allowed[bucket][half] >> nibble & 1;
    return layout->share[bucket][half] +
           (known ? 0 : layout->nibble_share[half >= layout->size][nibble]);
}

/* Puts the pattern where it lets the fewest more starts pass. */
static void place(bucket_layout *layout, const uint8_t *pattern) {
    size_t best = 0, halves = hf_min(2 * layout->size, HF_MOST_LOOKUPS);
    double least_growth = 2;
    for (size_t bucket = 0; bucket < BUCKETS; bucket++) {
        double before = 1, after = 1;
        for (size_t half = 0; half < halves; half++) {
            before *= layout->share[bucket][half];
            after *= share_with(layout, bucket, half, nibble_of(layout, pattern, half));
        }
        if (after - before < least_growth) {
            least_growth = after - before;
            best = bucket;
        }
    }
    for (size_t half = 0; half < 2 * layout->size; half++) {
        unsigned nibble = nibble_of(layout, pattern, half);
        layout->share[best][half] = share_with(layout, best, half, nibble);
        layout->allowed[best][half] |= (uint16_t)(1U << nibble);
    }
}

static bool is_plain(const bucket_layout *layout, size_t half) {
    bool plain = half < layout->size;
    for (size_t bucket = 0; plain && bucket < BUCKETS; bucket++)
        plain = layout->allowed[bucket][layout->size + half] < 1U << 8;
    return plain;
}

/* Takes the most telling look-ups while they pay. Returns the share of starts that pass. */
static double choose_lookups(hf_shuffle_filter *filter, const bucket_layout *layout,
                             bool only_plain) {
    double passing[BUCKETS], total = BUCKETS;
    bool taken[HALVES] = {false};
    for (size_t bucket = 0; bucket < BUCKETS; bucket++)
        passing[bucket] = 1;
    *filter = (hf_shuffle_filter){.plain = only_plain};
    while (filter->count < HF_MOST_LOOKUPS) {
        size_t best = HALVES;
        double least = total + 1;
        for (size_t half = 0; half < 2 * layout->size; half++) {
            double sum = 0;
            for (size_t bucket = 0; bucket < BUCKETS; bucket++)
                sum += passing[bucket] * layout->share[bucket][half];
            if (!taken[half] && sum < least && (!only_plain || is_plain(layout, half))) {
                least = sum;
                best = half;
            }
        }
        if (best == HALVES || hf_shuffle_cost(filter->count + 1, only_plain, least) >
                                  hf_shuffle_cost(filter->count, only_plain, total))
            break;
        taken[best] = true;
        total = least;
        uint32_t lookup = filter->count++;
        filter->offset[lookup] = (uint32_t)(best % layout->size);
        filter->shift[lookup] = best < layout->size ? 0 : 4;
        for (size_t bucket = 0; bucket < BUCKETS; bucket++) {
            passing[bucket] *= layout->share[bucket][best];
            for (unsigned nibble = 0; nibble < 16; nibble++)
                if (layout->allowed[bucket][best] >> nibble & 1)
                    filter->buckets[lookup][nibble] |= (uint8_t)(1U << bucket);
        }
    }
    return total;
}

double hf_shuffle_build(hf_shuffle_filter *filter, const uint8_t *const *patterns, size_t count,
                        size_t size, const double shares[256]) {
    bucket_layout layout = {.size = hf_min(size, SPAN)};
    for (unsigned byte = 0; byte < 256; byte++) {
        layout.nibble_share[0][byte & 15] += shares[byte];
        layout.nibble_share[1][byte >> 4] += shares[byte];
    }
    for (size_t i = 0; i < count; i++)
        place(&layout, patterns[i]);
    hf_shuffle_filter plain;
    double passing = choose_lookups(filter, &layout, false);
    double passing_plain = choose_lookups(&plain, &layout, true);
    if (plain.count == 0 || hf_shuffle_cost(plain.count, true, passing_plain) >
                                hf_shuffle_cost(filter->count, false, passing))
        return passing;
    *filter = plain;
    return passing_plain;
}

bool hf_shuffle_is_sound(const hf_shuffle_filter *filter, size_t shortest) {
    bool sound = filter->count <= HF_MOST_LOOKUPS;
    for (size_t i = 0; sound && i < filter->count; i++)
        sound = filter->offset[i] < shortest && (filter->shift[i] == 0 || filter->shift[i] == 4);
    return sound;
}
