#include "engines/classic/rk.h"

#include <stdlib.h>

#include "base/random.h"
#include "engines/choice.h"
#include "engines/classic/rk_blocks.h"

typedef struct {
    size_t size;
    uint64_t leaving; /* radix^size, the weight of a byte as it leaves the window */
} rk_length;

typedef struct {
    uint64_t radix, modulus; /* below 2^32, so that products fit */
    uint8_t digit[256];
    const rk_length *lengths; /* rising */
    size_t length_count;
    /* Patterns with their hashes, chained by hash and length. */
    const uint32_t *hashes, *first_in_slot, *next_in_slot;
    size_t slot_mask;
    const hf_rk_blocks *blocks; /* null unless there is one pattern, and the hash is not fixed */
} rk_tables;

static bool is_prime(uint32_t odd) {
    for (uint32_t divisor = 3; divisor <= odd / divisor; divisor += 2)
        if (odd % divisor == 0)
            return false;
    return true;
}

/* Whichever is not given is random, so that no input is bad for every matcher. */
static void choose_hash(rk_tables *rk, const hf_options *options) {
    uint64_t random = options->seed ? options->seed : hf_random_seed();
    rk->modulus = options->modulus ? options->modulus : options->radix ? 0 : HF_RK_PRIME;
    while (rk->modulus == 0) {
        uint32_t odd = (uint32_t)hf_next_random(&random) | 0x80000001U;
        rk->modulus = is_prime(odd) ? odd : 0;
    }
    rk->radix =
        options->radix ? options->radix : 256 + hf_next_random(&random) % (HF_RK_PRIME - 256);
    for (unsigned byte = 0; byte < 256; byte++)
        rk->digit[byte] =
            (uint8_t)(rk->radix <= 10 && byte >= '0' && byte <= '9' ? byte - '0' : byte);
}

/* Only a modulus that was not known when this was compiled takes a division. */
static uint64_t reduce(const rk_tables *rk, uint64_t value) {
    return rk->modulus == HF_RK_PRIME ? value % HF_RK_PRIME : value % rk->modulus;
}

static uint32_t hash_of(const rk_tables *rk, const uint8_t *bytes, size_t size) {
    uint64_t hash = 0;
    for (size_t i = 0; i < size; i++)
        hash = reduce(rk, hash * rk->radix + rk->digit[bytes[i]]);
    return (uint32_t)hash;
}

/* From the window at `window` to the next. */
static uint32_t roll(const rk_tables *rk, const rk_length *length, uint64_t hash,
                     const uint8_t *window) {
    uint64_t longer = reduce(rk, hash * rk->radix + rk->digit[window[length->size]]);
    return (uint32_t)reduce(rk, longer + (rk->modulus - length->leaving) * rk->digit[window[0]]);
}

static size_t slot_of(const rk_tables *rk, uint32_t hash, size_t size) {
    return (size_t)((hash + ((uint64_t)size << 32)) * HF_HASH_MULTIPLIER >> 32) & rk->slot_mask;
}

/* The pattern that text[start, start + size) is. Every hit is compared. */
HF_INLINE uint32_t find_pattern(const rk_tables *rk, const hf_patterns *patterns, uint32_t hash,
                                const uint8_t *text, size_t start, size_t size,
                                const hf_watch *watch) {
    uint32_t candidate = rk->first_in_slot[slot_of(rk, hash, size)];
    for (; candidate != HF_NO_PATTERN; candidate = rk->next_in_slot[candidate]) {
        if (rk->hashes[candidate] != hash || hf_pattern_size(patterns, candidate) != size)
            continue;
        hf_tell_lookup(watch, "hash", -1, patterns->count > 1 ? (int64_t)candidate : -1, hash);
        size_t agreed = 0;
        while (agreed < size && hf_equal_at(text, start + agreed,
                                            hf_pattern_data(patterns, candidate), agreed, watch))
            agreed++;
        if (agreed == size)
            break;
    }
    return candidate;
}

static void list_lengths(rk_tables *rk, const hf_patterns *patterns, hf_memory *memory) {
    size_t longest = 0;
    for (size_t i = 0; i < patterns->count; i++)
        longest = hf_max(longest, hf_pattern_size(patterns, i));
    bool *used = hf_allocate(memory, longest + 1, sizeof *used);
    rk_length *lengths = hf_allocate(memory, hf_min(patterns->count, longest + 1), sizeof *lengths);
    for (size_t i = 0; lengths && i < patterns->count; i++)
        used[hf_pattern_size(patterns, i)] = true;
    uint64_t power = 1 % rk->modulus;
    for (size_t size = 0; lengths && size <= longest;
         size++, power = power * rk->radix % rk->modulus)
        if (used[size])
            lengths[rk->length_count++] = (rk_length){size, power};
    rk->lengths = lengths;
    hf_release(memory, used);
}

static hf_status build(hf_searcher *searcher, const hf_options *options, hf_memory *memory) {
    const hf_patterns *patterns = &searcher->keys;
    rk_tables *rk = searcher->tables = hf_allocate(memory, 1, sizeof *rk);
    if (!rk)
        return memory->status;
    size_t count = patterns->count, slots = (size_t)4 << hf_highest_bit(count | 1);
    choose_hash(rk, options);
    list_lengths(rk, patterns, memory);
    uint32_t *hashes = hf_allocate(memory, 3 * (uint64_t)count + slots, sizeof *hashes);
    if (!hashes)
        return memory->status;
    uint32_t *next = hashes + count, *first_equal = next + count, *first = first_equal + count;
    memset(first, 0xFF, slots * sizeof *first);
    searcher->first_equal = first_equal;
    rk->hashes = hashes;
    rk->next_in_slot = next;
    rk->first_in_slot = first;
    rk->slot_mask = slots - 1;
    for (uint32_t i = 0; i < count; i++) {
        const uint8_t *pattern = hf_pattern_data(patterns, i);
        size_t size = hf_pattern_size(patterns, i);
        hashes[i] = hash_of(rk, pattern, size);
        first_equal[i] =
            (uint32_t)hf_min(find_pattern(rk, patterns, hashes[i], pattern, 0, size, NULL), i);
        if (first_equal[i] == i) {
            next[i] = first[slot_of(rk, hashes[i], size)];
            first[slot_of(rk, hashes[i], size)] = i;
        }
    }
    if (count != 1 || searcher->longest == 0 || options->radix || options->modulus)
        return HF_OK;
    hf_rk_blocks *blocks = hf_allocate(memory, 1, sizeof *blocks);
    if ((rk->blocks = blocks))
        hf_rk_blocks_prepare(blocks, rk->radix, rk->lengths[0].leaving, hashes[0]);
    return memory->status;
}

static void describe(const hf_searcher *searcher, hf_cell_sink *sink) {
    const rk_tables *rk = searcher->tables;
    const hf_patterns *patterns = &searcher->keys;
    hf_put_cell(sink, "radix", -1, -1, (int64_t)rk->radix);
    hf_put_cell(sink, "modulus", -1, -1, (int64_t)rk->modulus);
    for (size_t i = 0; i < patterns->count; i++)
        hf_put_cell(sink, "hash", -1, patterns->count > 1 ? (int64_t)i : -1, rk->hashes[i]);
}

HF_INLINE void search_with(hf_search *search, uint32_t *hashes, const hf_watch *watch) {
    const rk_tables *rk = search->searcher->tables;
    const uint8_t *text = search->text;
    for (size_t start = search->position, first = start;
         start < search->limit && search->status == HF_OK; start++) {
        hf_choice choice = hf_begin_choice(start);
        bool considered = start >= search->position,
             wants_more = considered && hf_may_start_at(search, start);
        for (size_t i = 0; i < rk->length_count && rk->lengths[i].size <= search->size - start;
             i++) {
            size_t size = rk->lengths[i].size;
            hashes[i] = start == first ? hash_of(rk, text + start, size)
                                       : roll(rk, &rk->lengths[i], hashes[i], text + start - 1);
            hf_tell_align(watch, start);
            HF_TELL(watch, .kind = HF_EVENT_HASH, .offset = start, .index = size,
                    .value = hashes[i]);
            uint32_t pattern = wants_more ? find_pattern(rk, &search->searcher->keys, hashes[i],
                                                         text, start, size, watch)
                                          : HF_NO_PATTERN;
            hf_tell_shift(watch, i + 1 == rk->length_count, "roll");
            if (pattern != HF_NO_PATTERN)
                wants_more = hf_offer(search, &choice, size, pattern);
        }
        if (considered)
            hf_end_choice(search, &choice);
    }
}

/* Computes the same hashes, and compares at the same starts, as search_with would. */
static void search_in_blocks(hf_search *search) {
    const rk_tables *rk = search->searcher->tables;
    const uint8_t *text = search->text, *pattern = search->searcher->keys.bytes;
    size_t m = search->searcher->longest, start = search->position;
    size_t to = hf_min(search->limit, hf_excess(search->size + 1, m));
    for (uint32_t hash = start < to ? hash_of(rk, text + start, m) : 0; start < to;) {
        if (hash == rk->hashes[0] && start >= search->position &&
            hf_common_prefix(text + start, pattern, m) == m &&
            !hf_take_occurrence(search, start, start + m))
            return;
        if (to - start > HF_RK_BLOCK)
            start += hf_rk_roll_block(rk->blocks, text + start, m, &hash);
        else if (++start < to)
            hash = roll(rk, rk->lengths, hash, text + start - 1);
    }
    search->position = hf_max(search->position, search->limit);
}

static void run(hf_search *search) {
    const rk_tables *rk = search->searcher->tables;
    if (hf_should_wait(search))
        return;
    if (rk->blocks && !search->watch) {
        search_in_blocks(search);
        return;
    }
    uint32_t *hashes = calloc(rk->length_count + 1, sizeof *hashes);
    if (hashes)
        HF_WATCHED(search->watch, search_with, search, hashes);
    else
        search->status = HF_ERROR_NO_MEMORY;
    free(hashes);
}

const hf_engine_ops hf_rk_engine = {.build = build, .run = run, .describe = describe};
