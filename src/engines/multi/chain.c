#include "engines/multi/chain.h"

enum { BUCKETS = 8 };

/* The patterns that have the same number of grams to be tested on. */
typedef struct {
    size_t count;
    unsigned first_bucket, bucket_count;
} length_class;

static size_t class_of(hf_chain_shape shape, size_t size) {
    return hf_min(size - shape.gram_size, HF_CHAINED_GRAMS - 1);
}

/* Each class gets a bucket, and each spare bucket goes to the class that is most crowded. */
static void share_buckets(length_class classes[HF_CHAINED_GRAMS]) {
    unsigned spare = BUCKETS, next = 0;
    for (size_t i = 0; i < HF_CHAINED_GRAMS; i++)
        spare -= classes[i].bucket_count = classes[i].count > 0;
    for (; spare > 0; spare--) {
        size_t best = 0;
        double most = 0;
        /* A test on one gram gains nothing from more buckets. */
        for (size_t i = 1; i < HF_CHAINED_GRAMS; i++) {
            double crowding = (double)classes[i].count / (classes[i].bucket_count + 0.01);
            if (crowding > most) {
                most = crowding;
                best = i;
            }
        }
        classes[best].bucket_count++;
    }
    for (size_t i = 0; i < HF_CHAINED_GRAMS; next += classes[i++].bucket_count)
        classes[i].first_bucket = next;
}

/* What every slot allows: for each bucket, the offsets at which its patterns have no gram. */
static uint32_t untested_offsets(const length_class classes[HF_CHAINED_GRAMS]) {
    uint32_t allowed = 0;
    for (size_t i = 0; i < HF_CHAINED_GRAMS; i++)
        for (size_t offset = i + 1; offset < HF_CHAINED_GRAMS; offset++)
            allowed |= (uint32_t)hf_low_bits(classes[i].bucket_count)
                       << classes[i].first_bucket << offset * 8;
    return allowed;
}

static void add_pattern(const hf_chain_filter *filter, uint32_t *slots, const uint8_t *pattern,
                        const length_class *class, size_t grams) {
    uint32_t multiplier = hf_chain_multiplier(filter->shape);
    /* Patterns that begin alike share a bucket, which keeps the others emptier. */
    unsigned bucket = class->first_bucket + pattern[0] % class->bucket_count;
    for (size_t offset = 0; offset < grams; offset++)
        slots[hf_chain_slot(hf_load32(pattern + offset), multiplier, filter->shape.slot_bits,
                            filter->caseless)] &= ~(1U << bucket << offset * 8);
}

hf_status hf_chain_build(hf_chain_filter *filter, const hf_patterns *patterns,
                         const hf_length_range *lengths, hf_memory *memory) {
    size_t slot_count = (size_t)1 << filter->shape.slot_bits;
    uint32_t *slots = hf_allocate(memory, slot_count, sizeof *slots);
    if (!(filter->slots = slots))
        return memory->status;
    length_class classes[HF_CHAINED_GRAMS] = {{0}};
    for (size_t i = 0; i < patterns->count; i++)
        if (hf_in_range(lengths, hf_pattern_size(patterns, i)))
            classes[class_of(filter->shape, hf_pattern_size(patterns, i))].count++;
    share_buckets(classes);
    uint32_t untested = untested_offsets(classes);
    for (size_t i = 0; i < slot_count; i++)
        slots[i] = ~untested;
    for (size_t i = 0; i < patterns->count; i++) {
        if (!hf_in_range(lengths, hf_pattern_size(patterns, i)))
            continue;
        size_t class = class_of(filter->shape, hf_pattern_size(patterns, i));
        add_pattern(filter, slots, hf_pattern_data(patterns, i), &classes[class], class + 1);
    }
    return HF_OK;
}

uint32_t hf_chain_slot_past_end(const hf_chain_filter *filter) {
    uint32_t ruled_out = 0;
    for (size_t i = 0; i < (size_t)1 << filter->shape.slot_bits; i++)
        ruled_out |= filter->slots[i];
    return ruled_out;
}

bool hf_chain_is_sound(hf_chain_shape shape) {
    return shape.gram_size >= 1 && shape.gram_size <= HF_LONGEST_CHAINED_GRAM &&
           shape.slot_bits >= 1 && shape.slot_bits <= 24;
}
