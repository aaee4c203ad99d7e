/* A plain binary search waits for memory twice at each of its 25 or so steps. Here a small tree of
 * keys narrows the range to about HF_SAMPLE_STRIDE suffixes, and those are then probed seven at a
 * time, so that the waits overlap. */
#include "index/suffix/shard.h"

enum { PROBES = 7 };

typedef struct {
    const hf_index *index;
    const hf_shard_record *shard;
    const uint8_t *pattern;
    size_t m, size;
    size_t levels, level_starts[HF_MOST_KEY_LEVELS + 1];
    bool is_damaged;
} lookup;

const hf_shard_record *hf_shard(const hf_index *index, uint64_t number) {
    const hf_shard_record *shard = HF_ITEM(index, parts, hf_shard_record, number);
    uint64_t body = index->header.body_size, text = index->header.text.count;
    return shard && shard->size - 1 < HF_LARGEST_SHARD && shard->start < text &&
                   shard->size <= text - shard->start && shard->suffixes_at < body &&
                   shard->size * 4 <= body - shard->suffixes_at && shard->keys_at < body &&
                   (shard->suffixes_at | shard->keys_at) % 8 == 0
               ? shard
               : NULL;
}

static inline bool is_below(hf_key a, hf_key b) {
    return (a.high < b.high) | ((a.high == b.high) & (a.low < b.low));
}

/* How many of the lowest level's keys are below this one, or with `or_equal` not above it. Sets
 * *is_tied if the next is equal to it. */
static size_t rank_of(lookup *run, hf_key key, bool or_equal, bool *is_tied) {
    size_t rank = 1;
    *is_tied = false;
    for (size_t level = run->levels; level-- > 0 && rank > 0;) {
        size_t first = (rank - 1) * HF_KEY_FANOUT, start = run->level_starts[level] + first;
        size_t count = hf_min(run->level_starts[level + 1] - start, HF_KEY_FANOUT), below = 0;
        for (size_t i = 0; i < count; i += 4)
            hf_prefetch_beyond(run->index->data + run->shard->keys_at, (start + i) * sizeof key);
        const hf_key *keys = hf_checked(
            run->index, run->shard->keys_at + (uint64_t)start * sizeof key, count * sizeof key);
        if (!keys) {
            run->is_damaged = true;
            return 0;
        }
        for (size_t i = 0; i < count; i++)
            below += or_equal ? !is_below(key, keys[i]) : is_below(keys[i], key);
        if (below < count)
            *is_tied = !is_below(key, keys[below]);
        rank = first + below;
    }
    return rank;
}

/* The ranks between which a bound must lie if its suffix would have this key. */
static void narrow(lookup *run, hf_key key, size_t *low, size_t *high) {
    bool is_tied;
    size_t below = rank_of(run, key, false, &is_tied);
    size_t above = is_tied ? rank_of(run, key, true, &is_tied) : below;
    *low = below ? (below - 1) * HF_SAMPLE_STRIDE + 1 : 0;
    *high = hf_max(*low, hf_min(above * HF_SAMPLE_STRIDE, run->size));
}

/* Negative, zero or positive as the suffix is before the pattern, starts with it or is after it. */
static int compare_suffix(lookup *run, size_t rank) {
    const uint32_t *suffix =
        hf_checked(run->index, run->shard->suffixes_at + (uint64_t)rank * 4, 4);
    size_t size = suffix && *suffix < run->size ? hf_min(run->size - *suffix, run->m) : 0;
    const uint8_t *text =
        size
            ? hf_checked(run->index, run->index->header.text.at + run->shard->start + *suffix, size)
            : NULL;
    if (!text) {
        run->is_damaged = true;
        return 1;
    }
    size_t same = hf_common_prefix(text, run->pattern, size);
    return same < size ? text[same] - run->pattern[same] : size < run->m ? -1 : 0;
}

/* The first rank in [low, high] whose suffix compares as `least` or more. Lowers *after to any rank
 * that turns out to be after the pattern. */
static size_t find_bound(lookup *run, size_t low, size_t high, int least, size_t *after) {
    const uint8_t *text = run->index->data + run->index->header.text.at + run->shard->start;
    const uint32_t *suffixes = (const void *)(run->index->data + run->shard->suffixes_at);
    while (low < high) {
        size_t step = (high - low) / (PROBES + 1) + 1, base = low + step - 1;
        size_t count = (high - low) / step;
        for (size_t i = 0; i < count; i++) { /* only hints, so not yet checked */
            hf_prefetch_beyond(text, suffixes[base + i * step]);
            hf_prefetch_beyond(text, suffixes[base + i * step] + hf_min(run->m, 32) - 1);
        }
        for (size_t first = 0; first < count;) {
            size_t middle = first + (count - first) / 2, rank = base + middle * step;
            int order = compare_suffix(run, rank);
            *after = order > 0 ? hf_min(*after, rank) : *after;
            if (order >= least)
                count = middle, high = rank;
            else
                first = middle + 1, low = rank + 1;
        }
    }
    return low;
}

bool hf_shard_range(const hf_index *index, const hf_shard_record *shard, const uint8_t *pattern,
                    size_t m, size_t *first, size_t *end) {
    lookup run = {
        .index = index, .shard = shard, .pattern = pattern, .m = m, .size = (size_t)shard->size};
    run.levels = hf_key_levels(run.size, run.level_starts);
    size_t low, high, end_low, end_high;
    narrow(&run, hf_key_of(pattern, m, 0), &low, &high);
    end_low = low, end_high = high;
    if (m < HF_KEY_BYTES)
        narrow(&run, hf_key_of(pattern, m, 0xFF), &end_low, &end_high);
    if (end_low > low) /* far from the first bound, so its suffixes are asked for meanwhile */
        for (size_t rank = end_low; rank < hf_min(end_high, end_low + HF_SAMPLE_STRIDE); rank += 16)
            hf_prefetch(index->data + shard->suffixes_at + (uint64_t)rank * 4);
    *first = find_bound(&run, low, high, 0, &end_high);
    *end = find_bound(&run, hf_max(*first, end_low), end_high, 1, &end_high);
    return !run.is_damaged;
}
