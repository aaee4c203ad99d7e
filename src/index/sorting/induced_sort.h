/* The body of the suffix sorter, for the signed type `slot` that the including file defines.
 *
 * A suffix is of type S if it is smaller than the one after it, and else of type L. An S suffix
 * straight after an L one is called LMS. Once the LMS suffixes are in order, two passes over the
 * array put all the others in order: that is inducing. To order the LMS suffixes, each stretch of
 * text from one to the next gets a name, and the much shorter text of names is sorted likewise.
 *
 * The passes read the text at random, so each asks for its memory well ahead. */
#include "index/sorting/hashed_names.h"
#include "index/sorting/suffix_sort.h"

enum { AHEAD = 128, MOST_LEVELS = 64 };

/* In the array, the sign bit tells the pass at hand to leave an entry alone. */
#define SKIPPED ((slot)((unsigned_slot)1 << (8 * sizeof(slot) - 1)))

typedef struct {
    slot *start;
    size_t size;
} room;

/* The text itself, or a text of names. */
typedef struct {
    const void *text;
    size_t size, alphabet;
    size_t lms_count;
    slot *ends;    /* of each symbol's bucket; null if there is no room to keep them */
    slot *buckets; /* the next free place in each */
    void *allocated;
    room spare; /* a part of the array that nothing else uses while this level is sorted */
    const hf_sorted_text *listener; /* the text itself, if it has an `on_final` */
} level;

HF_INLINE size_t symbol_at(const void *text, unsigned width, size_t at) {
    return width == 1   ? ((const uint8_t *)text)[at]
           : width == 2 ? ((const uint16_t *)text)[at]
                        : (size_t)((const slot *)text)[at];
}

HF_INLINE slot skipped_if(bool condition) {
    return (slot)((unsigned_slot)condition << (8 * sizeof(slot) - 1));
}

/* ---- Buckets ---- */

HF_INLINE void count_ends(const level *at, unsigned width, slot *ends) {
    memset(ends, 0, at->alphabet * sizeof *ends);
    for (size_t i = 0; i < at->size; i++) {
        if (width > 2 && i + AHEAD < at->size)
            hf_prefetch_far(&ends[symbol_at(at->text, width, i + AHEAD)]);
        ends[symbol_at(at->text, width, i)]++;
    }
    for (size_t symbol = 1; symbol < at->alphabet; symbol++)
        ends[symbol] += ends[symbol - 1];
}

HF_INLINE bool find_room_for_buckets(level *at, unsigned width, hf_memory *memory) {
    enum { SMALL_ALPHABET = 1024 };
    room found = at->spare;
    if (found.size < at->alphabet || at->alphabet <= SMALL_ALPHABET) {
        found.size = at->alphabet * (at->alphabet <= SMALL_ALPHABET ? 2 : 1);
        if (!(found.start = at->allocated = hf_allocate(memory, found.size, sizeof(slot))))
            return false;
    }
    at->buckets = found.start;
    at->ends = found.size >= 2 * at->alphabet ? found.start + at->alphabet : NULL;
    if (at->ends)
        count_ends(at, width, at->ends);
    return true;
}

HF_INLINE void point_to_ends(const level *at, unsigned width) {
    if (at->ends)
        memcpy(at->buckets, at->ends, at->alphabet * sizeof(slot));
    else
        count_ends(at, width, at->buckets);
}

HF_INLINE void point_to_starts(const level *at, unsigned width) {
    if (!at->ends)
        count_ends(at, width, at->buckets);
    memmove(at->buckets + 1, at->ends ? at->ends : at->buckets, (at->alphabet - 1) * sizeof(slot));
    at->buckets[0] = 0;
}

/* ---- Inducing ---- */

/* The L pass goes up the array, and fills buckets from their starts. The S pass goes down. Each
 * positive entry that a pass meets puts the suffix before its own in place. */
typedef int direction;
enum { L_PASS = 1, S_PASS = -1 };

enum { LARGEST_BLOCK = 8192, SMALLEST_BLOCK = 32, RUN_BLOCK = 128 };

/* Returns where it went. */
HF_INLINE slot *put_suffix(const level *at, unsigned width, direction pass, slot *array,
                           size_t start) {
    size_t symbol = symbol_at(at->text, width, start);
    size_t before = symbol_at(at->text, width, start - (start > 0));
    slot *place = &array[pass == L_PASS ? at->buckets[symbol]++ : --at->buckets[symbol]];
    *place = (slot)start | skipped_if(pass == L_PASS ? before < symbol : before > symbol);
    return place;
}

/* With many symbols, the bucket and then its free place are waits for memory too. */
HF_INLINE void ask_ahead(const level *at, unsigned width, const slot *array, const slot *starts) {
    hf_prefetch_far((const uint8_t *)at->text + (size_t)starts[AHEAD] * width);
    if (width <= 2) {
        hf_prefetch((const uint8_t *)at->text + (size_t)starts[AHEAD / 2] * width);
        return;
    }
    hf_prefetch_far(&at->buckets[symbol_at(at->text, width, (size_t)starts[AHEAD / 2])]);
    hf_prefetch_far(&array[at->buckets[symbol_at(at->text, width, (size_t)starts[AHEAD / 4])]]);
}

/* Lists a block's positive entries first, as a branch on each could not be predicted. A suffix that
 * lands in the block itself is not on that list, so the block ends there. Returns its size then. */
HF_INLINE size_t induce_block(const level *at, unsigned width, direction pass, slot *array,
                              const slot *block, size_t size) {
    slot starts[LARGEST_BLOCK + AHEAD + 1];
    uint16_t offsets[LARGEST_BLOCK + 1];
    size_t count = 0;
    for (size_t i = 0; i < size; i++) {
        slot entry = block[pass * (ptrdiff_t)i];
        starts[count] = (slot)((unsigned_slot)entry - 1);
        offsets[count] = (uint16_t)i;
        count += entry > 0;
    }
    memset(starts + count, 0, AHEAD * sizeof *starts);
    offsets[count] = LARGEST_BLOCK;
    for (size_t i = 0; i < AHEAD; i++)
        hf_prefetch_far((const uint8_t *)at->text + (size_t)starts[i] * width);
    for (size_t i = 0; offsets[i] < size; i++) {
        ask_ahead(at, width, array, starts + i);
        size_t distance =
            (size_t)(pass * (put_suffix(at, width, pass, array, (size_t)starts[i]) - block));
        if (HF_UNLIKELY(distance < size)) {
            size = distance;
            __asm__ volatile(""); /* as a select, it would make the loop wait for the text */
        }
    }
    return size;
}

/* In a run of one symbol, each suffix lands just ahead. */
HF_INLINE void induce_one_by_one(const level *at, unsigned width, direction pass, slot *array,
                                 const slot *block, size_t size) {
    for (ptrdiff_t i = 0; i < (ptrdiff_t)size; i++)
        if (block[pass * i] > 0)
            put_suffix(at, width, pass, array, (size_t)block[pass * i] - 1);
}

/* The L pass leaves positive the suffixes that an S suffix comes before. Unless it `keeps_all`, it
 * clears the others. */
HF_INLINE slot tidied(direction pass, bool keeps_all, slot entry) {
    return pass == S_PASS ? entry & ~SKIPPED : (entry ^ SKIPPED) & -(slot)(keeps_all || entry < 0);
}

/* Unless it `keeps_all`, the S pass gathers the LMS suffixes at the end of the array. */
HF_INLINE void tidy_block(direction pass, bool keeps_all, slot *block, size_t size,
                          slot **gathered) {
    enum { GROUP = 8 }; /* a loop of fixed length becomes vector code */
    if (pass == S_PASS && !keeps_all) {
        slot *next = *gathered;
        for (size_t i = 0; i < size; i++) {
            slot entry = *(block - i);
            *next = entry & ~SKIPPED;
            next -= entry < 0;
        }
        *gathered = next;
        return;
    }
    slot *entry = pass == L_PASS ? block : block + 1 - size, *end = entry + size;
    for (; end - entry >= GROUP; entry += GROUP)
        for (size_t i = 0; i < GROUP; i++)
            entry[i] = tidied(pass, keeps_all, entry[i]);
    for (; entry < end; entry++)
        *entry = tidied(pass, keeps_all, *entry);
}

HF_INLINE void induce(const level *given, unsigned width, direction pass, bool keeps_all,
                      slot *array) {
    const level at = *given; /* a copy, which stores to the array cannot change */
    slot *gathered = array + at.size - 1;
    if (pass == L_PASS) {
        point_to_starts(&at, width);
        put_suffix(&at, width, pass, array, at.size - 1);
    } else {
        point_to_ends(&at, width);
    }
    for (size_t done = 0, size = LARGEST_BLOCK; done < at.size; done += size) {
        slot *block = pass == L_PASS ? array + done : array + at.size - 1 - done;
        size_t most = hf_min(at.size - done, LARGEST_BLOCK);
        if (size < SMALLEST_BLOCK)
            induce_one_by_one(&at, width, pass, array, block, size = hf_min(most, RUN_BLOCK));
        else
            size = induce_block(&at, width, pass, array, block, hf_min(most, 2 * size));
        tidy_block(pass, keeps_all, block, size, &gathered);
        if (pass == S_PASS && keeps_all && at.listener)
            at.listener->on_final(at.listener->context, at.size - done - size);
    }
}

/* ---- Naming ---- */

/* Lists the LMS suffixes in the order of the text, so that they stop at `end`. It spoils the entry
 * before them. Returns their number. */
HF_INLINE size_t list_lms(const level *at, unsigned width, slot *end) {
    const void *text = at->text;
    slot *next = end - 1;
    size_t after = symbol_at(text, width, at->size - 1), after_is_s = 0;
    for (size_t i = at->size - 1; i > 0; i--) {
        size_t symbol = symbol_at(text, width, i - 1), is_s = symbol < after + after_is_s;
        *next = (slot)i;
        next -= after_is_s > is_s;
        after = symbol;
        after_is_s = is_s;
    }
    return (size_t)(end - 1 - next);
}

/* Leaves the LMS suffixes at the end of the array, in the order of their stretches. They are listed
 * a batch at a time, as the array has no room for the list. */
HF_INLINE void sort_stretches(const level *at, unsigned width, slot *array) {
    enum { BATCH = 1024 };
    slot batch[BATCH + 1];
    memset(array, 0, at->size * sizeof *array);
    point_to_ends(at, width);
    size_t after = symbol_at(at->text, width, at->size - 1), after_is_s = 0;
    for (size_t i = at->size - 1; i > 0;) {
        size_t count = 0;
        for (size_t last = hf_excess(i, BATCH); i > last; i--) {
            size_t symbol = symbol_at(at->text, width, i - 1), is_s = symbol < after + after_is_s;
            if (width > 2)
                hf_prefetch_far(&at->buckets[after]);
            batch[count] = (slot)i;
            count += after_is_s > is_s;
            after = symbol;
            after_is_s = is_s;
        }
        for (size_t j = 0; j < count; j++)
            array[--at->buckets[symbol_at(at->text, width, (size_t)batch[j])]] = batch[j];
    }
    induce(at, width, L_PASS, false, array);
    induce(at, width, S_PASS, false, array);
}

/* No two LMS suffixes are neighbours, so half of a suffix's start gives it a cell of its own. Puts
 * the length of each stretch there, or 1 for the last, which is like no other. Returns their
 * number. */
HF_INLINE size_t note_lengths(const level *at, unsigned width, slot *cells) {
    size_t after = symbol_at(at->text, width, at->size - 1), after_is_s = 0, next = 0, count = 0;
    memset(cells, 0, (at->size + 1) / 2 * sizeof *cells);
    for (size_t i = at->size - 1; i > 0; i--) {
        size_t symbol = symbol_at(at->text, width, i - 1), is_s = symbol < after + after_is_s;
        size_t if_lms = -(size_t)(after_is_s > is_s);
        cells[i / 2] |= (slot)((hf_excess(next, i) + 1) & if_lms);
        next ^= (next ^ i) & if_lms;
        count -= if_lms;
        after = symbol;
        after_is_s = is_s;
    }
    return count;
}

/* Leaves the text of names at the end of the array. Returns how many different names there are. */
HF_INLINE size_t name_by_inducing(level *at, unsigned width, slot *array) {
    sort_stretches(at, width, array);
    size_t count = at->lms_count = note_lengths(at, width, array), names = 0;
    const uint8_t *text = at->text;
    const slot *sorted = array + at->size - count;
    for (size_t i = 0, last = 0, last_size = 0; i < count; i++) {
        if (i + AHEAD < count) {
            hf_prefetch_far(&array[sorted[i + AHEAD] / 2]);
            hf_prefetch_far(text + (size_t)sorted[i + AHEAD] * width);
        }
        size_t start = (size_t)sorted[i], size = (size_t)array[start / 2] * width;
        names += size != last_size ||
                 hf_agreement(text + start * width, text + last * width, size, false) < size;
        array[start / 2] = (slot)names;
        last = start;
        last_size = size;
    }
    slot *next = array + at->size - 1;
    for (size_t cell = (at->size + 1) / 2; cell-- > 0;) {
        slot name = array[cell];
        *next = name - 1;
        next -= name > 0;
    }
    return names;
}

/* ---- Levels ---- */

/* The array starts with the LMS suffixes in order, and `buckets` tells how many each symbol has. */
HF_INLINE void spread_by_counts(const level *at, slot *array) {
    size_t left = at->lms_count, placed_from = at->size;
    for (size_t symbol = at->alphabet; symbol-- > 0;) {
        size_t count = (size_t)at->buckets[symbol], end = (size_t)at->ends[symbol];
        if (count == 0)
            continue;
        left -= count;
        memset(array + end, 0, (placed_from - end) * sizeof *array);
        placed_from = end - count;
        memmove(array + placed_from, array + left, count * sizeof *array);
    }
    memset(array, 0, placed_from * sizeof *array);
}

HF_INLINE void spread_by_symbols(const level *at, unsigned width, slot *array) {
    point_to_ends(at, width);
    memset(array + at->lms_count, 0, (at->size - at->lms_count) * sizeof *array);
    for (size_t i = at->lms_count; i-- > 0;) {
        if (i >= AHEAD)
            hf_prefetch_far((const uint8_t *)at->text + (size_t)array[i - AHEAD] * width);
        slot start = array[i];
        array[i] = 0;
        array[--at->buckets[symbol_at(at->text, width, (size_t)start)]] = start;
    }
}

/* The array starts with the sorted suffixes of the text of names. Makes those the LMS suffixes that
 * they stand for, and moves each to the end of its bucket. */
HF_INLINE void place_lms(const level *at, unsigned width, slot *array) {
    enum { LEAST_WORTH_COUNTING = 8 }; /* LMS suffixes for each symbol */
    size_t count = at->lms_count;
    const slot *starts = array + at->size - count;
    list_lms(at, width, array + at->size);
    for (size_t i = 0; i < count; i++) {
        if (i + AHEAD < count)
            hf_prefetch_far(&starts[array[i + AHEAD]]);
        array[i] = starts[array[i]];
    }
    if (!at->ends || at->alphabet > count / LEAST_WORTH_COUNTING) {
        spread_by_symbols(at, width, array);
        return;
    }
    /* Counting reads the text in order, and so is faster than looking each symbol up. */
    memset(at->buckets, 0, at->alphabet * sizeof(slot));
    for (size_t i = 0; i < count; i++)
        at->buckets[symbol_at(at->text, width, (size_t)starts[i])]++;
    spread_by_counts(at, array);
}

HF_INLINE bool name_level(level *at, unsigned width, slot *array, hf_memory *memory,
                          size_t *names) {
    if (width == 1 && sizeof(slot) == sizeof(uint32_t)) {
        size_t count = at->lms_count = list_lms(at, width, array + at->size);
        *names =
            hf_name_by_hashing((hf_bytes){at->text, at->size}, (uint32_t *)array + at->size - count,
                               count, (uint32_t *)array, at->size - count);
        if (*names)
            return true;
    }
    if (!find_room_for_buckets(at, width, memory))
        return false;
    *names = name_by_inducing(at, width, array);
    hf_release(memory, at->allocated);
    at->allocated = NULL;
    return true;
}

HF_INLINE bool finish_level(level *at, unsigned width, slot *array, hf_memory *memory) {
    if (!find_room_for_buckets(at, width, memory))
        return false;
    place_lms(at, width, array);
    induce(at, width, L_PASS, true, array);
    induce(at, width, S_PASS, true, array);
    hf_release(memory, at->allocated);
    return true;
}

static HF_NOINLINE bool name_any_level(level *at, unsigned width, slot *array, hf_memory *memory,
                                       size_t *names) {
    return width == 1   ? name_level(at, 1, array, memory, names)
           : width == 2 ? name_level(at, 2, array, memory, names)
                        : name_level(at, sizeof(slot), array, memory, names);
}

static HF_NOINLINE bool finish_any_level(level *at, unsigned width, slot *array,
                                         hf_memory *memory) {
    return width == 1   ? finish_level(at, 1, array, memory)
           : width == 2 ? finish_level(at, 2, array, memory)
                        : finish_level(at, sizeof(slot), array, memory);
}

static bool sort_suffixes(const hf_sorted_text *text, slot *array, hf_memory *memory) {
    if (text->size < 2) {
        memset(array, 0, text->size * sizeof *array);
        return true;
    }
    level levels[MOST_LEVELS] = {{.text = text->symbols,
                                  .size = text->size,
                                  .alphabet = text->alphabet,
                                  .listener = text->on_final ? text : NULL}};
    size_t depth = 0;
    for (size_t names;; depth++) {
        level *at = &levels[depth];
        if (!name_any_level(at, depth ? sizeof(slot) : text->width, array, memory, &names))
            return false;
        size_t count = at->lms_count;
        const slot *named = array + at->size - count;
        if (names == count) { /* no two are alike, so the names are the ranks */
            for (size_t i = 0; i < count; i++)
                array[named[i]] = (slot)i;
            break;
        }
        room between = {array + count, at->size - 2 * count};
        at[1] = (level){.text = named,
                        .size = count,
                        .alphabet = names,
                        .spare = between.size > at->spare.size ? between : at->spare};
    }
    for (; depth > 0; depth--) {
        if (!finish_any_level(&levels[depth], sizeof(slot), array, memory))
            return false;
    }
    return finish_any_level(levels, text->width, array, memory);
}
