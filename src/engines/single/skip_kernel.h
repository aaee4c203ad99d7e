/* Samples the text, then probes what the samples leave in doubt. Included once for each
 * instruction set, after probe_kernel.h.
 *
 * An ASCII pattern may occur with a capital beyond ASCII in it, such as the Kelvin sign. The sample
 * that falls in such an occurrence either holds a byte above 127, or is one of the pattern's grams.
 * So it is enough to look for such bytes in the samples, and around those that leave doubts. */
#include "engines/single/skip.h"

/* Looks up at most a group of samples, and returns a bit for each that leaves starts in doubt.
 * No branch or address depends on the text, so many loads are in flight together. */
HF_INLINE uint64_t take_samples(const hf_skip_table *table, const uint8_t *sample, size_t samples,
                                uint8_t found[GROUP_BYTES], uint64_t *seen, bool caseless) {
    const uint8_t *parts = table->parts;
    size_t stride = table->stride;
    unsigned shift = table->shift, any = 0;
    HF_UNROLL_BY(8)
    for (size_t i = 0; i < samples; i++, sample += stride) {
        uint64_t gram = hf_load64(sample);
        *seen |= caseless ? gram : 0;
        any |= found[i] = parts[hf_gram_slot(gram, shift, caseless)];
    }
    return any ? ~group_equal(found, vec_splat(0)) & hf_low_bits(samples) : 0;
}

HF_INLINE hf_group *probe_stride(const hf_skip_table *table, loaded_probes *loaded, size_t first,
                                 unsigned parts, hf_filter_run *run, hf_group *next) {
    size_t at = (size_t)hf_lowest_bit(parts) << table->part_shift;
    size_t end = hf_min((size_t)(hf_highest_bit(parts) + 1) << table->part_shift, table->stride);
    for (; at < end; at += GROUP_BYTES, run->probed++)
        next =
            keep_group(next, first + at, probe_group(loaded, first + at) & hf_low_bits(end - at));
    return next;
}

HF_INLINE void skip_with(const hf_skip_table *table, const hf_probes *probes, hf_filter_run *run,
                         bool caseless, unsigned count) {
    loaded_probes loaded;
    load_probes(&loaded, probes, run->text, caseless, count);
    size_t stride = table->stride, at = run->from;
    size_t samples_left = hf_excess(run->to - at, GROUP_BYTES) / stride;
    hf_group *next = run->groups, *enough = next + run->wanted;
    uint8_t found[GROUP_BYTES] = {0};
    uint64_t seen = 0;
    run->probed = 0;
    run->beyond_ascii = false;

    while (samples_left > 0 && next < enough) {
        size_t samples = hf_min(samples_left, GROUP_BYTES);
        const uint8_t *sample = run->text + at + stride - 1;
        uint64_t doubts = samples == GROUP_BYTES
                              ? take_samples(table, sample, GROUP_BYTES, found, &seen, caseless)
                              : take_samples(table, sample, samples, found, &seen, caseless);
        for (; doubts; doubts &= doubts - 1) {
            size_t i = hf_lowest_bit(doubts);
            if (caseless)
                run->beyond_ascii |=
                    holds_beyond_ascii(run->text + at + i * stride, 2 * stride + HF_GRAM_BYTES - 2);
            next = probe_stride(table, &loaded, at + i * stride, found[i], run, next);
            if (next >= enough) {
                samples = i + 1;
                break;
            }
        }
        samples_left -= samples;
        at += samples * stride;
    }
    run->from = at;
    run->beyond_ascii |= (seen & HF_EACH_BYTE(0x80)) != 0;
    run->count = (size_t)(next - run->groups);
}

static void skip(const hf_skip_table *table, const hf_probes *probes, hf_filter_run *run) {
    _Static_assert(HF_SKIP_LONGEST_STRIDE / GROUP_BYTES < HF_SPARE_GROUPS, "a stride must fit");
    if (probes->caseless)
        WITH_CONSTANT_COUNT(probes->count, skip_with, table, probes, run, true);
    else
        WITH_CONSTANT_COUNT(probes->count, skip_with, table, probes, run, false);
}
