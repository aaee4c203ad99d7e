/* Finds the starts at which a whole window of text is in the patterns' alphabet. Included once for
 * each instruction set, after marks_kernel.h. */
#include "engines/multi/hashed.h"
#include "engines/multi/tuning.h"

#ifdef VEC_HAS_LOOKUP
HF_INLINE uint64_t group_in_alphabet(const uint8_t *at, vec alphabet) {
    static const uint8_t bit_of[16] = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    vec_mask outside[GROUP_VECTORS];
    HF_UNROLL
    for (size_t i = 0; i < GROUP_VECTORS; i++) {
        vec bytes = vec_load(at + i * VEC_BYTES);
        vec allowed = vec_lookup(alphabet, vec_nibbles(bytes, vec_shift_by(0)));
        vec bit = vec_lookup(vec_table(bit_of), vec_nibbles(bytes, vec_shift_by(4)));
        outside[i] = vec_equal(vec_and(allowed, bit), vec_splat(0));
    }
    return ~group_bits(outside);
}

#ifdef VEC_HAS_COMPRESS
HF_INLINE size_t list_runs(uint16_t *list, const hf_group *group, const hf_group *end) {
    size_t count = 0;
    for (; group < end; group++)
        count = append_bits(list, count, group->starts, group->at, 1);
    return count;
}
#else
enum { RUN_PLACES = 16 };
typedef uint16_t run_places __attribute__((vector_size(2 * RUN_PLACES)));

/* Writes base + from, and the places after it. Loading them is cheaper than spreading a number. */
HF_INLINE void write_places(uint16_t *list, const run_places *base, size_t from) {
#define EIGHT(n) (n), (n) + 1, (n) + 2, (n) + 3, (n) + 4, (n) + 5, (n) + 6, (n) + 7
    static const uint16_t rising[GROUP_BYTES + RUN_PLACES] = {
        EIGHT(0),  EIGHT(8),  EIGHT(16), EIGHT(24), EIGHT(32),
        EIGHT(40), EIGHT(48), EIGHT(56), EIGHT(64), EIGHT(72)};
#undef EIGHT
    run_places places;
    memcpy(&places, rising + from, sizeof places);
    places += *base;
    memcpy(list, &places, sizeof places);
}

/* Each step lists one run of starts, or else an empty one at 64. Taking several steps, whether or
 * not a group has so many runs, spares most mispredictions. */
HF_INLINE size_t list_runs_by(uint16_t *list, const hf_group *group, const hf_group *end,
                              size_t steps) {
    size_t count = 0;
    for (; group < end; group++) {
        uint64_t bits = group->starts, firsts = bits & ~(bits << 1), ends = ~bits & bits << 1;
        const run_places base = (run_places){0} + (uint16_t)group->at;
        do {
            HF_UNROLL
            for (size_t i = 0; i < steps; i++, firsts &= firsts - 1, ends &= ends - 1) {
                size_t from = lowest_bit_or_64(firsts), size = lowest_bit_or_64(ends) - from;
                write_places(list + count, &base, from);
                for (size_t done = RUN_PLACES; HF_UNLIKELY(done < size); done += RUN_PLACES)
                    write_places(list + count + done, &base, from + done);
                count += size;
            }
        } while (firsts);
    }
    return count;
}

HF_INLINE size_t list_runs(uint16_t *list, const hf_group *first, const hf_group *end) {
    size_t runs = 0;
    for (const hf_group *group = first; group < end; group++)
        runs += hf_count_bits(group->starts & ~(group->starts << 1));
    return hf_runs_come_singly(runs, (size_t)(end - first)) ? list_runs_by(list, first, end, 1)
                                                            : list_runs_by(list, first, end, 4);
}
#endif

/* Lists the starts whose whole window is in the alphabet. Gives up, with SIZE_MAX, once they are
 * too many to pay. */
HF_INLINE size_t find_runs_with(const hf_hashed_shape *shape, const uint8_t *first, size_t starts,
                                uint16_t *passed, size_t doublings) {
    size_t size = shape->window_size, step = GROUP_BYTES + 1 - size, count = 0;
    size_t most = starts * shape->most_runs / 256;
    size_t shifts[5];
    for (size_t i = 0, length = 1; i < doublings; length += shifts[i++])
        shifts[i] = hf_min(length, size - length);
    vec alphabet = vec_table(shape->alphabet);
    hf_group runs[HF_SET_WINDOW / (GROUP_BYTES - HF_WIDEST_WINDOW)], *end = runs;
    for (size_t at = 0; at < starts; at += step) {
        hf_prefetch_beyond(first + at, TEXT_AHEAD);
        uint64_t bits = group_in_alphabet(first + at, alphabet);
        HF_UNROLL
        for (size_t i = 0; i < doublings; i++)
            bits &= bits >> shifts[i];
        *end = (hf_group){at, bits};
        end += bits != 0; /* empty groups are dropped */
        count += hf_count_bits(bits);
    }
    if (count > most)
        return SIZE_MAX;
    if (end > runs) /* only the window's last group can reach past its last start */
        end[-1].starts &= hf_low_bits(starts - end[-1].at);
    return list_runs(passed, runs, end);
}

static size_t find_runs(const hf_hashed_shape *shape, const uint8_t *first, size_t starts,
                        uint16_t *passed) {
    if (!shape->most_runs || starts < HF_FEWEST_RUN_STARTS)
        return SIZE_MAX;
    return shape->window_size <= 8 ? find_runs_with(shape, first, starts, passed, 3)
                                   : find_runs_with(shape, first, starts, passed, 5);
}
#else
#define find_runs(shape, first, starts, passed) ((void)(first), SIZE_MAX)
#endif
