#include "engines/multi/shuffle.h"

#include "engines/multi/tuning.h"

enum { BUCKETS = 8, SPAN = 16, MOST_PARTS = 2 * SPAN };

/* A part is what one look-up sees. Part p is the low bits of byte p if p < size, and else the high
 * half of byte p - size. */
typedef struct {
    size_t size, part_count;
    unsigned value_mask;
    bool caseless;
    double value_share[2][64];             /* in the text, of low parts and of high ones */
    uint64_t allowed[BUCKETS][MOST_PARTS]; /* sets of values */
    double share[BUCKETS][MOST_PARTS];     /* of the text that each set allows */
} bucket_layout;

/* The values that the pattern allows in a part: two if they differ between the cases. */
static uint64_t values_of(const bucket_layout *layout, const uint8_t *pattern, size_t part) {
    unsigned byte = pattern[part % layout->size], shift = part < layout->size ? 0 : 4;
    unsigned other = layout->caseless && hf_is_lower((uint8_t)byte) ? byte ^ HF_CASE_BIT : byte;
    return UINT64_C(1) << (byte >> shift & layout->value_mask) |
           UINT64_C(1) << (other >> shift & layout->value_mask);
}

static double share_with(const bucket_layout *layout, size_t bucket, size_t part, uint64_t values) {
    double share = layout->share[bucket][part];
    for (values &= ~layout->allowed[bucket][part]; values; values &= values - 1)
        share += layout->value_share[part >= layout->size][hf_lowest_bit(values)];
    return share;
}

/* Puts the pattern where it lets the fewest more starts pass. */
static void place(bucket_layout *layout, const uint8_t *pattern) {
    size_t best = 0, parts = hf_min(layout->part_count, HF_MOST_LOOKUPS);
    double least_growth = 2;
    for (size_t bucket = 0; bucket < BUCKETS; bucket++) {
        double before = 1, after = 1;
        for (size_t part = 0; part < parts; part++) {
            before *= layout->share[bucket][part];
            after *= share_with(layout, bucket, part, values_of(layout, pattern, part));
        }
        if (after - before < least_growth) {
            least_growth = after - before;
            best = bucket;
        }
    }
    for (size_t part = 0; part < layout->part_count; part++) {
        uint64_t values = values_of(layout, pattern, part);
        layout->share[best][part] = share_with(layout, best, part, values);
        layout->allowed[best][part] |= values;
    }
}

/* A shuffle of four bits gives nothing for a byte above 127, unless that is masked first. */
static bool is_plain(const bucket_layout *layout, size_t part) {
    bool has_high_parts = layout->part_count > layout->size;
    bool plain = part < layout->size;
    for (size_t bucket = 0; plain && has_high_parts && bucket < BUCKETS; bucket++)
        plain = layout->allowed[bucket][layout->size + part] < 1U << 8;
    return plain;
}

static void add_lookup(hf_shuffle_filter *filter, const bucket_layout *layout, size_t part) {
    uint32_t lookup = filter->count++;
    filter->offset[lookup] = (uint8_t)(part % layout->size);
    for (size_t i = 0; i < sizeof filter->slides[lookup]; i++)
        filter->slides[lookup][i] = (uint8_t)(filter->offset[lookup] + i);
    filter->shift[lookup] = part < layout->size ? 0 : 4;
    for (size_t bucket = 0; bucket < BUCKETS; bucket++)
        for (uint64_t values = layout->allowed[bucket][part]; values; values &= values - 1)
            filter->buckets[lookup][hf_lowest_bit(values)] |= (uint8_t)(1U << bucket);
}

/* Takes the most telling look-ups while they pay. Returns the filter's cost. */
static double choose_lookups(hf_shuffle_filter *filter, const bucket_layout *layout,
                             bool only_plain) {
    double passing[BUCKETS], cost = hf_shuffle_cost(0, only_plain, BUCKETS);
    bool taken[MOST_PARTS] = {false};
    for (size_t bucket = 0; bucket < BUCKETS; bucket++)
        passing[bucket] = 1;
    *filter = (hf_shuffle_filter){.plain = only_plain, .caseless = layout->caseless};
    while (filter->count < HF_MOST_LOOKUPS) {
        size_t best = MOST_PARTS;
        for (size_t part = 0; part < layout->part_count; part++) {
            double sum = 0;
            for (size_t bucket = 0; bucket < BUCKETS; bucket++)
                sum += passing[bucket] * layout->share[bucket][part];
            double cost_with_it = hf_shuffle_cost(filter->count + 1, only_plain, sum);
            if (!taken[part] && cost_with_it < cost && (!only_plain || is_plain(layout, part))) {
                cost = cost_with_it;
                best = part;
            }
        }
        if (best == MOST_PARTS)
            break;
        taken[best] = true;
        add_lookup(filter, layout, best);
        for (size_t bucket = 0; bucket < BUCKETS; bucket++)
            passing[bucket] *= layout->share[bucket][best];
    }
    return cost;
}

double hf_shuffle_build(hf_shuffle_filter *filter, const hf_shuffle_request *request) {
    bool by_halves = request->lookup_bits == 4;
    size_t size = hf_min(request->size, SPAN);
    bucket_layout layout = {.size = size,
                            .part_count = by_halves ? 2 * size : size,
                            .value_mask = (1U << request->lookup_bits) - 1,
                            .caseless = request->caseless};
    for (unsigned byte = 0; byte < 256; byte++) {
        layout.value_share[0][byte & layout.value_mask] += request->shares[byte];
        layout.value_share[1][byte >> 4] += request->shares[byte];
    }
    for (size_t i = 0; i < request->count; i++)
        place(&layout, request->patterns[i]);
    double plain_cost = choose_lookups(filter, &layout, true);
    if (!by_halves)
        return plain_cost;
    hf_shuffle_filter masked;
    double masked_cost = choose_lookups(&masked, &layout, false);
    if (plain_cost <= masked_cost)
        return plain_cost;
    *filter = masked;
    return masked_cost;
}
