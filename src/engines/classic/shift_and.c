/* Shift-and: the pattern's nondeterministic automaton, with all its states in a bit set. Bit i
 * says that the text ends with the pattern's first i + 1 bytes. n (m / 64 + 1) steps at worst. */
#include "engines/classic/classic.h"

static size_t words_in(size_t bits) {
    return (bits + 63) / 64;
}

/* Bit i of a byte's mask says that pattern[i] is that byte. */
static hf_status build(hf_tables *tables, hf_memory *memory) {
    size_t words = words_in(tables->size);
    uint64_t *masks = hf_allocate(memory, words, 256 * sizeof *masks);
    for (size_t i = 0; masks && i < tables->size; i++)
        masks[tables->pattern[i] * words + i / 64] |= UINT64_C(1) << i % 64;
    tables->table = masks;
    return memory->status;
}

static void describe(const hf_tables *tables, hf_cell_sink *sink) {
    const uint64_t *mask = tables->table;
    for (int byte = 0; byte < 256; byte++, mask += words_in(tables->size))
        for (size_t i = 0; i < tables->size && !sink->stopped; i++)
            hf_put_cell(sink, "mask", byte, (int64_t)i, (int64_t)(mask[i / 64] >> i % 64 & 1));
}

/* The longest prefix among 64 states, or 0. */
static size_t highest_in(uint64_t live) {
    return live ? hf_highest_bit(live) + 1 : 0;
}

/* The usual case: a pattern of up to 64 bytes has all its states in one word. The step is
 * live = (live << 1 | 1) & mask. On the complement, known as shift-or, it needs no "| 1". */
HF_INLINE bool search_one_word(const hf_tables *tables, hf_progress *progress, const uint8_t *text,
                               size_t *next, size_t to, const hf_watch *watch) {
    const uint64_t *masks = tables->table, accepting = UINT64_C(1) << (tables->size - 1);
    uint64_t dead = progress->matched ? ~progress->bits[0] : UINT64_MAX;
    size_t at = *next;
    bool matched = false;
    HF_UNROLL_BY(4)
    while (at < to) {
        hf_tell_align(watch, at - highest_in(~dead));
        hf_tell_lookup(watch, "mask", text[at], -1, 0);
        dead = dead << 1 | ~masks[text[at]];
        HF_TELL(watch, .kind = HF_EVENT_READ, .offset = at, .value = highest_in(~dead),
                .live = &(uint64_t){~dead});
        at++;
        if (HF_UNLIKELY(matched = !(dead & accepting)))
            break;
    }
    progress->bits[0] = ~dead;
    progress->matched = highest_in(~dead);
    *next = at;
    return matched;
}

/* A longer pattern carries from word to word, as far up as any state is live. */
HF_INLINE bool search_many_words(const hf_tables *tables, hf_progress *progress,
                                 const uint8_t *text, size_t *next, size_t to,
                                 const hf_watch *watch) {
    size_t words = words_in(tables->size), highest = progress->matched, at = *next;
    uint64_t *live = progress->bits;
    bool matched = false;
    for (; at < to && !matched; at++) {
        hf_tell_align(watch, at - highest);
        hf_tell_lookup(watch, "mask", text[at], -1, 0);
        const uint64_t *mask = (const uint64_t *)tables->table + text[at] * words;
        size_t in_use = words_in(highest), reachable = hf_min(highest / 64 + 1, words);
        uint64_t carry = 1; /* state 0 is always live */
        highest = 0;
        for (size_t i = 0; i < reachable; i++) {
            uint64_t before = i < in_use ? live[i] : 0;
            live[i] = (before << 1 | carry) & mask[i];
            carry = before >> 63;
            highest = live[i] ? i * 64 + hf_highest_bit(live[i] | 1) + 1 : highest;
        }
        HF_TELL(watch, .kind = HF_EVENT_READ, .offset = at, .value = highest, .live = live);
        matched = highest == tables->size;
    }
    progress->matched = highest;
    *next = at;
    return matched;
}

static bool advance(const hf_tables *tables, hf_progress *progress, const uint8_t *text, size_t *at,
                    size_t to, const hf_watch *watch) {
    return tables->size <= 64
               ? HF_WATCHED(watch, search_one_word, tables, progress, text, at, to)
               : HF_WATCHED(watch, search_many_words, tables, progress, text, at, to);
}

const hf_classic hf_shift_and = {build, describe, .advance = advance, .keeps_bits = true};
