#include "engines/signature/kmers.h"

#include "engines/signature/signatures.h"
#include "engines/signature/tuning.h"
#include "hayfork/signature.h"

enum {
    SHORTEST = 16,
    LONGEST = 32,
    BASES_IN_A_BYTE = 4,
    LONGEST_STRIDE = 16,
    /* So many starts are packed and filtered at once, which lets their cache misses overlap. */
    STRETCH = 4096,
    USUAL_PROBE = 3,
    /* Motifs that crowd the table more than this were chosen to, and go to the general engine. */
    LONGEST_PROBE = 200,
};

/* A Bloom filter in which all bits of a key lie in one word. */
typedef struct {
    uint64_t *words;
    unsigned shift;
} number_filter;

/* One strand of one motif. */
typedef struct {
    uint64_t key;
    uint32_t next_equal; /* one more than an entry, or 0 */
    bool has_code;       /* some letter of it is no base */
} kmer_entry;

typedef struct {
    size_t size, stride;
    uint64_t key_mask, piece_mask;
    number_filter pieces, keys;
    kmer_entry *entries; /* those of the plus strand come first */
    uint32_t first_minus;
    uint32_t *slots; /* each is one more than an entry, or 0 */
    size_t last_slot;
} kmer_tables;

/* ---- Numbers ---- */

/* Two bits of each letter tell the bases apart, in either case: A, C, T or U, and G. */
HF_INLINE uint16_t pack_eight(uint64_t letters) {
    uint64_t bits = letters >> 1 & HF_EACH_BYTE(3);
    bits = (bits | bits >> 6) & UINT64_C(0x000F000F000F000F);
    return (uint16_t)(bits * UINT64_C(0x0001001001001000) >> 48);
}

HF_INLINE uint8_t bases_at(const uint8_t *letters, size_t at) {
    return hf_bases_of(hf_ascii_lower(letters[at]));
}

/* There are at least eight. Each is turned into the base that its two bits stand for, and compared.
 */
static bool are_bases(const uint8_t *letters, size_t n) {
    uint64_t differing = 0;
    for (size_t at = 0; at < n; at += 8) {
        uint64_t word = hf_load64(letters + hf_min(at, n - 8)) | HF_EACH_BYTE(0x20);
        uint64_t is_t = word >> 2 & ~(word >> 1) & HF_EACH_BYTE(1);
        differing |= (word | is_t) ^ (HF_EACH_BYTE('a') | (word & HF_EACH_BYTE(6)) | is_t << 4);
    }
    return differing == 0;
}

/* Writes one strand of a motif as letters, with zeros after them. */
static void spell_strand(const uint8_t *motif, size_t size, bool is_minus, uint8_t out[LONGEST]) {
    memset(out, 0, LONGEST);
    for (size_t i = 0; i < size; i++)
        out[i] = (uint8_t)
            HF_CODES[is_minus ? hf_complement(bases_at(motif, size - 1 - i)) : bases_at(motif, i)];
}

/* It reads whole words, so the letters must be padded. */
static uint64_t key_of_letters(const uint8_t *letters, size_t size) {
    uint64_t key = 0;
    for (size_t at = 0; at < size; at += 8)
        key |= (uint64_t)pack_eight(hf_load64(letters + at)) << 2 * at;
    return key & hf_low_bits(2 * size);
}

static uint64_t reverse_complement(uint64_t key, size_t size) {
    key = __builtin_bswap64(key ^ HF_EACH_BYTE(0xAA));
    key = (key & HF_EACH_BYTE(0x0F)) << 4 | (key >> 4 & HF_EACH_BYTE(0x0F));
    key = (key & HF_EACH_BYTE(0x33)) << 2 | (key >> 2 & HF_EACH_BYTE(0x33));
    return key >> 2 * (LONGEST - size);
}

HF_INLINE uint64_t hash_of(uint64_t number) {
    return (number ^ number >> 31) * HF_HASH_MULTIPLIER;
}

HF_INLINE uint64_t rotate_right(uint64_t word, uint64_t by) {
    return word >> (by & 63) | word << (-by & 63);
}

/* The word is chosen by the top bits of the hash, and its four bits by those below. They are moved
 * up by `place`, so that one word says at which places in a motif a piece may stand. */
HF_INLINE void add_to_filter(const number_filter *filter, uint64_t number, size_t place) {
    uint64_t hash = hash_of(number), turns = hash >> (filter->shift - 24),
             bit = UINT64_C(1) << place;
    filter->words[hash >> filter->shift] |=
        rotate_right(bit, -turns) | rotate_right(bit, -(turns >> 6)) |
        rotate_right(bit, -(turns >> 12)) | rotate_right(bit, -(turns >> 18));
}

/* Has a bit for each place at which the number with this hash may have been added. */
HF_INLINE uint64_t places_of(const number_filter *filter, uint64_t hash) {
    uint64_t word = filter->words[hash >> filter->shift], turns = hash >> (filter->shift - 24);
    return rotate_right(word, turns) & rotate_right(word, turns >> 6) &
           rotate_right(word, turns >> 12) & rotate_right(word, turns >> 18);
}

HF_INLINE size_t first_slot(const kmer_tables *tables, uint64_t key) {
    return (size_t)(hash_of(key) >> 32) & tables->last_slot;
}

/* The slot that has this key, or else the free one where it belongs. Null past the longest probe.
 */
HF_INLINE uint32_t *slot_of(const kmer_tables *tables, uint64_t key) {
    for (size_t at = first_slot(tables, key), end = at + LONGEST_PROBE; at < end; at++) {
        uint32_t *slot = &tables->slots[at & tables->last_slot];
        if (*slot == 0 || tables->entries[*slot - 1].key == key)
            return slot;
    }
    return NULL;
}

/* ---- Searching ---- */

typedef struct {
    uint16_t at, places;
} passed_piece;

typedef struct {
    /* The starts and what their motifs reach, with room for a word to be loaded from any of it. */
    uint8_t packed[(STRETCH + LONGEST_STRIDE + LONGEST) / BASES_IN_A_BYTE + 2 * sizeof(uint64_t)];
    passed_piece pieces[STRETCH / BASES_IN_A_BYTE + 2];
    uint16_t starts[STRETCH];
    uint64_t hashes[STRETCH];
} stretch_room;

static void pack(const uint8_t *text, size_t n, uint8_t *out) {
    size_t at = 0;
    for (; at + 8 <= n; at += 8, out += 2)
        memcpy(out, &(uint16_t){pack_eight(hf_load64(text + at))}, 2);
    uint64_t last = 0;
    memcpy(&last, text + at, n - at);
    last = pack_eight(last);
    memcpy(out, &last, sizeof last);
    memset(out + sizeof last, 0, sizeof last);
}

HF_INLINE uint64_t key_at(const kmer_tables *tables, const uint8_t *packed, size_t start) {
    const uint8_t *bytes = packed + start / BASES_IN_A_BYTE;
    unsigned shift = 2 * (start % BASES_IN_A_BYTE);
    return (hf_load64(bytes) >> shift | (uint64_t)bytes[8] << 1 << (63 - shift)) & tables->key_mask;
}

/* Starts to fetch the filter's word for a number, and returns the number's hash. */
HF_INLINE uint64_t fetch_word(const number_filter *filter, uint64_t number) {
    uint64_t hash = hash_of(number);
    hf_prefetch(&filter->words[hash >> filter->shift]);
    return hash;
}

/* A piece at some place answers for the `stride` starts up to that. Returns how many starts pass.
 * Each filter's words are fetched in one loop and tested in the next, so that the waits overlap. */
static size_t filter_starts(const kmer_tables *given, stretch_room *room, size_t starts) {
    const kmer_tables tables = *given;
    size_t samples = 0, passed = 0, candidates = 0, count = 0;
    for (size_t at = 0; at < starts + tables.stride - 1; at += tables.stride)
        room->hashes[samples++] = fetch_word(
            &tables.pieces, hf_load64(room->packed + at / BASES_IN_A_BYTE) & tables.piece_mask);
    for (size_t i = 0; i < samples; i++) {
        uint16_t places =
            (uint16_t)(places_of(&tables.pieces, room->hashes[i]) & hf_low_bits(tables.stride));
        room->pieces[passed] =
            (passed_piece){.at = (uint16_t)(i * tables.stride), .places = places};
        passed += places != 0;
    }
    for (size_t i = 0; i < passed; i++)
        for (uint32_t places = room->pieces[i].places, place; places; places ^= 1u << place) {
            place = hf_highest_bit(places);
            size_t start = (size_t)room->pieces[i].at - place;
            if (start >= starts)
                continue;
            room->starts[candidates] = (uint16_t)start;
            room->hashes[candidates++] =
                fetch_word(&tables.keys, key_at(&tables, room->packed, start));
        }
    for (size_t i = 0; i < candidates; i++) {
        room->starts[count] = room->starts[i];
        count += (size_t)(places_of(&tables.keys, room->hashes[i]) & 1);
    }
    return count;
}

/* Fetches the slot of each start, and then what it and its neighbours lead to. */
static void fetch_entries(const kmer_tables *tables, const stretch_room *room, size_t count) {
    for (size_t i = 0; i < count; i++)
        hf_prefetch(
            &tables->slots[first_slot(tables, key_at(tables, room->packed, room->starts[i]))]);
    for (size_t i = 0; i < count; i++) {
        size_t at = first_slot(tables, key_at(tables, room->packed, room->starts[i]));
        for (size_t end = at + USUAL_PROBE; at < end; at++)
            hf_prefetch(&tables->entries[hf_excess(tables->slots[at & tables->last_slot], 1)]);
    }
}

static bool has_same_letters(const hf_searcher *searcher, const uint8_t *text, uint32_t motif,
                             bool is_minus) {
    uint8_t letters[LONGEST];
    spell_strand(hf_pattern_data(&searcher->keys, motif), searcher->longest, is_minus, letters);
    for (size_t i = 0; i < searcher->longest; i++)
        if (bases_at(text, i) != bases_at(letters, i))
            return false;
    return true;
}

static void report_start(hf_search *search, size_t start, uint64_t key) {
    const kmer_tables *tables = search->searcher->tables;
    const uint32_t *slot = slot_of(tables, key);
    if (!slot || *slot == 0)
        return;
    const uint8_t *text = search->text + start;
    bool has_code = !are_bases(text, tables->size);
    for (uint32_t next = *slot; next--; next = tables->entries[next].next_equal) {
        bool is_minus = next >= tables->first_minus;
        uint32_t motif = is_minus ? next - tables->first_minus : next;
        if (tables->entries[next].has_code != has_code ||
            (has_code && !has_same_letters(search->searcher, text, motif, is_minus)))
            continue;
        if (!hf_report(search, start, start + tables->size,
                       motif | (is_minus ? HF_ON_MINUS_STRAND : 0)) ||
            search->by_line)
            return;
    }
}

static void run_kmers(hf_search *search) {
    const kmer_tables *tables = search->searcher->tables;
    size_t limit = hf_min(search->limit, hf_excess(search->size + 1, tables->size));
    stretch_room room;
    while (search->position < limit && search->status == HF_OK) {
        size_t origin = search->position, starts = hf_min(limit - origin, STRETCH);
        pack(search->text + origin, starts + tables->size - 1, room.packed);
        size_t count = filter_starts(tables, &room, starts);
        fetch_entries(tables, &room, count);
        for (size_t i = 0; i < count && search->status == HF_OK; i++)
            if (origin + room.starts[i] >= search->position)
                report_start(search, origin + room.starts[i],
                             key_at(tables, room.packed, room.starts[i]));
        search->position = hf_max(search->position, origin + starts);
    }
    search->position = hf_max(search->position, search->limit);
}

static const hf_engine_ops KMER_ENGINE = {.run = run_kmers};

/* ---- Building ---- */

static bool suits(const hf_searcher *searcher, uint32_t how) {
    const hf_patterns *motifs = &searcher->keys;
    size_t size = motifs->count > HF_SWEPT_MOTIFS ? hf_pattern_size(motifs, 0) : 0;
    bool is_plain =
        !(how & ~(HF_MOTIF_PLUS | HF_MOTIF_MINUS | HF_MOTIF_IUPAC | HF_MOTIF_SAME_CODE)) &&
        (how & (HF_MOTIF_PLUS | HF_MOTIF_MINUS));
    if (searcher->is_forced || !is_plain || size < SHORTEST || size > LONGEST)
        return false;
    for (size_t i = 0; i < motifs->count; i++) {
        const uint8_t *motif = hf_pattern_data(motifs, i);
        if (hf_pattern_size(motifs, i) != size)
            return false;
        for (size_t at = are_bases(motif, size) ? size : 0; at < size; at++)
            if ((how & HF_MOTIF_IUPAC) || !bases_at(motif, at))
                return false;
    }
    return true;
}

/* A longer stride leaves shorter pieces, of which the motifs must not have too large a share. */
static void choose_stride(kmer_tables *tables, size_t entries) {
    tables->stride = LONGEST_STRIDE + BASES_IN_A_BYTE;
    do {
        tables->stride -= BASES_IN_A_BYTE;
        tables->piece_mask = hf_low_bits(2 * hf_excess(tables->size + 1, tables->stride));
    } while (tables->stride > BASES_IN_A_BYTE &&
             tables->piece_mask / 64 < (uint64_t)entries * tables->stride);
}

static void begin_filter(number_filter *filter, uint64_t bits, hf_memory *memory) {
    filter->shift = 63 - hf_highest_bit(bits / 64 | 512);
    filter->words = hf_allocate(memory, UINT64_C(1) << (64 - filter->shift), sizeof *filter->words);
}

static void pack_motifs(kmer_tables *tables, const hf_patterns *motifs, uint32_t how) {
    for (size_t i = 0; i < motifs->count; i++) {
        const uint8_t *motif = hf_pattern_data(motifs, i);
        uint64_t plus = key_of_letters(motif, tables->size),
                 minus = reverse_complement(plus, tables->size);
        bool has_code = !are_bases(motif, tables->size);
        if (has_code) {
            uint8_t letters[LONGEST];
            spell_strand(motif, tables->size, true, letters);
            minus = key_of_letters(letters, tables->size);
        }
        if (how & HF_MOTIF_PLUS)
            tables->entries[i] = (kmer_entry){.key = plus, .has_code = has_code};
        if (how & HF_MOTIF_MINUS)
            tables->entries[tables->first_minus + i] =
                (kmer_entry){.key = minus, .has_code = has_code};
    }
}

HF_INLINE uint64_t piece_of(const kmer_tables *tables, uint64_t key, size_t place) {
    return key >> 2 * place & tables->piece_mask;
}

static void fill_filters(const kmer_tables *given, uint32_t entries) {
    const kmer_tables tables = *given;
    for (size_t entry = 0; entry < entries; entry++) {
        uint64_t key = tables.entries[entry].key,
                 coming = tables.entries[hf_min(entry + 4, entries - 1)].key;
        fetch_word(&tables.keys, coming);
        add_to_filter(&tables.keys, key, 0);
        for (size_t place = 0; place < tables.stride; place++) {
            fetch_word(&tables.pieces, piece_of(&tables, coming, place));
            add_to_filter(&tables.pieces, piece_of(&tables, key, place), place);
        }
    }
}

/* The last entry goes in first, so that equal ones are reported in order. */
static bool add_entries(const kmer_tables *given, uint32_t entries) {
    const kmer_tables tables = *given;
    for (uint32_t entry = entries; entry-- > 0;) {
        hf_prefetch(&tables.slots[first_slot(&tables, tables.entries[hf_excess(entry, 16)].key)]);
        uint32_t *slot = slot_of(&tables, tables.entries[entry].key);
        size_t equal = 0;
        for (uint32_t next = slot ? *slot : 0; next; next = tables.entries[next - 1].next_equal)
            equal++;
        if (!slot || equal > LONGEST_PROBE)
            return false;
        tables.entries[entry].next_equal = *slot;
        *slot = entry + 1;
    }
    return true;
}

hf_status hf_build_kmers(hf_searcher *searcher, uint32_t how, hf_memory *memory) {
    const hf_patterns *motifs = &searcher->keys;
    if (!suits(searcher, how))
        return HF_NOT_FOUND;
    kmer_tables *tables = hf_allocate(memory, 1, sizeof *tables);
    if (!tables)
        return memory->status;
    tables->size = hf_pattern_size(motifs, 0);
    tables->key_mask = hf_low_bits(2 * tables->size);
    tables->first_minus = how & HF_MOTIF_PLUS ? (uint32_t)motifs->count : 0;
    uint32_t entries = tables->first_minus + (how & HF_MOTIF_MINUS ? (uint32_t)motifs->count : 0);
    choose_stride(tables, entries);
    begin_filter(&tables->pieces, (uint64_t)entries * tables->stride * 8, memory);
    begin_filter(&tables->keys, (uint64_t)entries * 16, memory);
    tables->last_slot = (size_t)hf_low_bits(hf_highest_bit(entries) + 2);
    tables->slots = hf_allocate(memory, (uint64_t)tables->last_slot + 1, sizeof *tables->slots);
    if (!(tables->entries = hf_allocate(memory, entries, sizeof *tables->entries)))
        return memory->status;
    pack_motifs(tables, motifs, how);
    if (!add_entries(tables, entries))
        return HF_NOT_FOUND;
    fill_filters(tables, entries);
    searcher->ops = &KMER_ENGINE;
    searcher->tables = tables;
    searcher->rule = HF_RULE_ALL;
    searcher->engine = HF_ENGINE_HASHED;
    searcher->reach = searcher->longest = tables->size;
    return HF_OK;
}
