#include "io/normalizer.h"

#include <stdatomic.h>
#include <utf8proc.h>

#include "io/on_demand.h"
#include "io/utf8.h"

enum {
    LONGEST_DECOMPOSITION = 4,
    CACHED_CODES = 0x20000,
    /* A byte that is not UTF-8 is carried along as this plus its value. */
    RAW_BYTE = 0x110000,
};

/* What is known of a character: its combining class in the low byte, and these bits. */
enum {
    CLASS = 0xFF,
    IS_KNOWN = 1 << 8,
    JOINS = 1 << 9,       /* it belongs to the character before it */
    MAY_CHANGE = 1 << 10, /* by itself, or together with that one */
    DECOMPOSES = 1 << 11,
    IS_LATER_PART = 1 << 12, /* of some character; this alone is known from the start */
};

struct hf_normalizer {
    HF_FUNCTION_POINTER(utf8proc_get_property);
    HF_FUNCTION_POINTER(utf8proc_decompose_char);
    HF_FUNCTION_POINTER(utf8proc_normalize_utf32);
    bool folds;
    _Atomic uint16_t *facts; /* for each code below CACHED_CODES */
};

/* Returns how many codes it wrote, or 0 if the character has no parts. */
static size_t ask_for_parts(const hf_normalizer *normalizer, uint32_t code, uint64_t *parts) {
    utf8proc_int32_t codes[LONGEST_DECOMPOSITION];
    utf8proc_ssize_t count = normalizer->utf8proc_decompose_char(
        (utf8proc_int32_t)code, codes, LONGEST_DECOMPOSITION, UTF8PROC_DECOMPOSE, NULL);
    if (count < 1 || count > LONGEST_DECOMPOSITION || (uint32_t)codes[0] == code)
        return 0;
    for (utf8proc_ssize_t i = 0; i < count; i++)
        parts[i] = (uint32_t)codes[i];
    return (size_t)count;
}

/* utf8proc does not tell which characters can join the one before, so this takes all the others
 * apart. Ideographs have no parts, and the first syllables of Hangul show all of theirs. */
static void find_later_parts(hf_normalizer *normalizer) {
    static const uint32_t ranges[][2] = {
        {0xC0, 0x3100}, {0xAC00, 0xAE4C}, {0xFB00, 0xFC00}, {0x10000, 0x12000}, {0x16000, 0x17000}};
    uint64_t parts[LONGEST_DECOMPOSITION];
    for (size_t range = 0; range < HF_COUNT_OF(ranges); range++)
        for (uint32_t code = ranges[range][0]; code < ranges[range][1]; code++)
            for (size_t i = ask_for_parts(normalizer, code, parts); i-- > 1;)
                atomic_init(&normalizer->facts[parts[i] % CACHED_CODES], IS_LATER_PART);
}

static bool load(hf_normalizer *normalizer, const char *library) {
    return HF_LOAD_FUNCTION(library, normalizer, utf8proc_get_property) &&
           HF_LOAD_FUNCTION(library, normalizer, utf8proc_decompose_char) &&
           HF_LOAD_FUNCTION(library, normalizer, utf8proc_normalize_utf32);
}

bool hf_normalizer_new(bool folds, hf_normalizer **out, hf_fault *fault) {
    hf_normalizer *normalizer = *out = calloc(1, sizeof **out);
    if (!normalizer || !(normalizer->facts = hf_new_array(CACHED_CODES, sizeof(uint16_t))))
        return hf_fail_for_memory(fault);
    normalizer->folds = folds;
    if (!load(normalizer, "libutf8proc.so.2") && !load(normalizer, "libutf8proc.so.3"))
        return hf_fail(
            fault, (hf_notice){.kind = HF_NOTICE_CANNOT_NORMALIZE, .status = HF_ERROR_UNSUPPORTED},
            "normalizing needs libutf8proc, which cannot be loaded");
    find_later_parts(normalizer);
    return true;
}

void hf_normalizer_free(hf_normalizer *normalizer) {
    if (normalizer)
        free(normalizer->facts);
    free(normalizer);
}

void hf_normal_text_free(hf_normal_text *normal) {
    free(normal->text);
    free(normal->edits);
    free(normal->codes);
}

/* ---- Characters ---- */

static size_t read_code(const uint8_t *at, size_t room, uint32_t *code) {
    size_t size = at[0] < 0x80 ? 0 : hf_decode(at, room, code);
    if (size == 0)
        *code = at[0] < 0x80 ? at[0] : (uint32_t)RAW_BYTE + at[0];
    return hf_max(size, 1);
}

static unsigned class_of(const hf_normalizer *normalizer, uint64_t code) {
    return (uint8_t)normalizer->utf8proc_get_property((utf8proc_int32_t)code)->combining_class;
}

/* Makes the first code the character that the two compose, if there is one. */
static bool join(const hf_normalizer *normalizer, uint64_t *first, uint64_t second) {
    utf8proc_int32_t codes[] = {(utf8proc_int32_t)*first, (utf8proc_int32_t)second};
    bool has_joined = *first < RAW_BYTE && normalizer->utf8proc_normalize_utf32(
                                               codes, 2, UTF8PROC_COMPOSE | UTF8PROC_STABLE) == 1;
    *first = has_joined ? (uint32_t)codes[0] : *first;
    return has_joined;
}

/* Whether a character's parts compose to it again. Those of the Angstrom sign do not. */
static bool recomposes(const hf_normalizer *normalizer, uint32_t code, const uint64_t *parts,
                       size_t count) {
    uint64_t whole = parts[0];
    for (size_t i = 1; i < count && join(normalizer, &whole, parts[i]); i++)
        continue;
    return whole == code;
}

/* Folding the parts of nearly any letter gives the parts of its small form. The exceptions are the
 * dotted capital I, and the Greek letters with an iota below. */
static bool folds_otherwise_in_parts(uint32_t code, const uint64_t *parts, size_t count) {
    return code == 0x130 || (count > 0 && parts[count - 1] == 0x345);
}

static bool is_later_part(const hf_normalizer *normalizer, uint64_t code) {
    return code < CACHED_CODES &&
           (atomic_load_explicit(&normalizer->facts[code], memory_order_relaxed) & IS_LATER_PART);
}

static uint16_t ask_for_facts(const hf_normalizer *normalizer, uint32_t code) {
    if (code >= RAW_BYTE)
        return IS_KNOWN;
    uint64_t parts[LONGEST_DECOMPOSITION] = {code};
    size_t count = ask_for_parts(normalizer, code, parts);
    bool may_compose = is_later_part(normalizer, parts[0]);
    bool may_change = may_compose || (count > 0 && !recomposes(normalizer, code, parts, count)) ||
                      (normalizer->folds && folds_otherwise_in_parts(code, parts, count));
    return (uint16_t)(class_of(normalizer, code) | IS_KNOWN |
                      (may_compose || class_of(normalizer, parts[0]) ? JOINS : 0) |
                      (may_change ? MAY_CHANGE : 0) | (count ? DECOMPOSES : 0) |
                      (is_later_part(normalizer, code) ? IS_LATER_PART : 0));
}

static inline unsigned facts_of(const hf_normalizer *normalizer, uint32_t code) {
    if (code >= CACHED_CODES)
        return ask_for_facts(normalizer, code);
    uint16_t facts = atomic_load_explicit(&normalizer->facts[code], memory_order_relaxed);
    if (!(facts & IS_KNOWN))
        atomic_store_explicit(&normalizer->facts[code], facts = ask_for_facts(normalizer, code),
                              memory_order_relaxed);
    return facts;
}

/* ---- The three steps: decompose, sort the marks, compose ---- */

static int compare_keys(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) -
           (*(const uint64_t *)a < *(const uint64_t *)b);
}

/* Sorts each run of marks by class. A mark's place is part of its key, so the sort is stable. */
static void sort_marks(const hf_normalizer *normalizer, uint64_t *codes, size_t count) {
    enum { CODE_BITS = 21, CLASS_SHIFT = 56 };
    for (size_t start = 0, end; start < count; start = end + 1) {
        uint64_t class;
        for (end = start;
             end < count && (class = facts_of(normalizer, (uint32_t)codes[end]) & CLASS); end++)
            codes[end] |= class << CLASS_SHIFT | (uint64_t)(end - start) << CODE_BITS;
        if (end - start > 1)
            qsort(codes + start, end - start, sizeof *codes, compare_keys);
        for (size_t i = start; i < end; i++)
            codes[i] %= 1 << CODE_BITS;
    }
}

/* A character joins the last letter unless a mark of its own class or higher lies between. */
static size_t compose(const hf_normalizer *normalizer, uint64_t *codes, size_t count) {
    size_t kept = 0, letter = SIZE_MAX;
    unsigned last_class = 0;
    for (size_t i = 0; i < count; i++) {
        unsigned facts = facts_of(normalizer, (uint32_t)codes[i]), class = facts & CLASS;
        if ((facts & IS_LATER_PART) && letter != SIZE_MAX &&
            (letter + 1 == kept || last_class < class) &&
            join(normalizer, &codes[letter], codes[i]))
            continue;
        letter = class == 0 ? kept : letter;
        last_class = class;
        codes[kept++] = codes[i];
    }
    return kept;
}

/* Writes the text's normal form at out->text[at], and returns its end. It is SIZE_MAX if memory ran
 * out. */
static size_t respell(const hf_normalizer *normalizer, const uint8_t *text, size_t n, bool composes,
                      hf_normal_text *out, size_t at) {
    size_t count = 0;
    for (size_t done = 0; done < n;) {
        uint32_t code;
        done += read_code(text + done, n - done, &code);
        if (!HF_RESERVE(out->codes, out->code_capacity, count + LONGEST_DECOMPOSITION))
            return SIZE_MAX;
        if (facts_of(normalizer, code) & DECOMPOSES)
            count += ask_for_parts(normalizer, code, out->codes + count);
        else
            out->codes[count++] = code;
    }
    uint64_t *codes = out->codes;
    sort_marks(normalizer, codes, count);
    for (size_t i = 0; i < count && normalizer->folds; i++)
        codes[i] = hf_fold_code((uint32_t)codes[i]);
    count = composes ? compose(normalizer, codes, count) : count;
    if (!HF_RESERVE(out->text, out->capacity, at + count * HF_LONGEST_CHARACTER))
        return SIZE_MAX;
    for (size_t i = 0; i < count; i++) {
        if (codes[i] >= RAW_BYTE)
            out->text[at++] = (uint8_t)codes[i];
        else
            at += hf_encode((uint32_t)codes[i], out->text + at);
    }
    return at;
}

bool hf_spell_normally(const hf_normalizer *normalizer, hf_bytes pattern, bool composes,
                       hf_normal_text *out) {
    return (out->size = respell(normalizer, pattern.data, pattern.size, composes, out, 0)) !=
           SIZE_MAX;
}

/* ---- Texts ---- */

/* Some first bytes show that a character is normal: those of Latin and Cyrillic letters, and of
 * most Chinese and Korean ones. Those ranges of Unicode are full, so this stays true. This tests a
 * byte, or each of a vector of them. */
#define IS_DOUBTFUL(byte, dotted_i)                                                                \
    ((((byte) >= 0xCC) & ((byte) <= 0xCE)) | (((byte) >= 0xD2) & ((byte) <= 0xE3)) |               \
     ((byte) == 0xEA) | ((byte) >= 0xEF) | ((byte) == (dotted_i)))

static size_t skip_plain_scripts(const uint8_t *text, size_t at, size_t n, bool folds) {
    typedef uint8_t chunk __attribute__((vector_size(16), aligned(1), may_alias));
    uint8_t dotted_i = folds ? 0xC4 : 0xFF;
    for (at = hf_skip_ascii(text, at, n); at + sizeof(chunk) <= n; at += sizeof(chunk)) {
        chunk bytes = *(const chunk *)(text + at), doubtful = (chunk)IS_DOUBTFUL(bytes, dotted_i);
        uint32_t bits = hf_bits_beyond_ascii(&doubtful);
        if (bits)
            return at + (size_t)__builtin_ctz(bits);
    }
    while (at < n && !IS_DOUBTFUL(text[at], dotted_i))
        at++;
    return at;
}

/* A letter and the marks that belong to it. Either part may be empty. */
typedef struct {
    size_t start, marks, end;
} cluster;

/* Finds the next cluster from text[at] on that may not be normal. Returns false if there is none.
 */
static bool find_doubtful(const hf_normalizer *normalizer, const uint8_t *text, size_t at, size_t n,
                          cluster *found) {
    for (size_t floor = at; at < n;) {
        if (!IS_DOUBTFUL(text[at], 0xFF) &&
            (at = skip_plain_scripts(text, at, n, normalizer->folds)) == n)
            break;
        uint32_t code;
        size_t start = at, size = read_code(text + at, n - at, &code);
        unsigned facts = facts_of(normalizer, code), last_class = 0;
        bool is_doubtful = facts & MAY_CHANGE;
        if (!(facts & JOINS)) {
            at += size;
            if (!is_doubtful)
                continue;
        } else if (at > floor) {
            start = hf_utf8_start_of(text, floor, at - 1, n);
        }
        size_t marks = at;
        for (; at < n && text[at] >= 0xCC; at += size, last_class = facts & CLASS) {
            size = read_code(text + at, n - at, &code);
            if (!((facts = facts_of(normalizer, code)) & JOINS))
                break;
            is_doubtful |= (facts & MAY_CHANGE) || (facts & CLASS) < last_class;
        }
        *found = (cluster){start, marks, at};
        if (is_doubtful)
            return true;
    }
    return false;
}

bool hf_is_surely_normal(const hf_normalizer *normalizer, const uint8_t *text, size_t n) {
    cluster found;
    return !find_doubtful(normalizer, text, 0, n, &found);
}

/* Where the text that has not been copied to `out` starts. */
static size_t copied_to(const hf_normal_text *out) {
    return out->edit_count ? out->edits[out->edit_count - 1].end : 0;
}

/* Copies the text up to `to`, for which `out` has room. */
static void copy_unchanged(hf_normal_text *out, const uint8_t *text, size_t to) {
    memcpy(out->text + out->size, text + copied_to(out), to - copied_to(out));
    out->size += to - copied_to(out);
}

static bool edit_cluster(const hf_normalizer *normalizer, const uint8_t *text, cluster old,
                         hf_normal_text *out) {
    size_t new_start = out->size + old.start - copied_to(out), size = old.end - old.start;
    size_t new_end = respell(normalizer, text + old.start, size, true, out, new_start);
    if (new_end == SIZE_MAX || !HF_RESERVE(out->edits, out->edit_capacity, out->edit_count + 1))
        return false;
    hf_bytes spelling = {out->text + new_start, new_end - new_start};
    if (hf_is_same(spelling, (hf_bytes){text + old.start, size}))
        return true;
    /* A letter that stays as it is, which may be a line's end, is no part of the edit. */
    size_t kept = old.marks - old.start;
    if (old.marks == old.end || kept >= spelling.size ||
        memcmp(spelling.data, text + old.start, kept) != 0)
        kept = 0;
    copy_unchanged(out, text, old.start);
    out->edits[out->edit_count++] = (hf_edit){old.start + kept, old.end, new_start + kept, new_end};
    out->size = new_end;
    return true;
}

bool hf_normalize(const hf_normalizer *normalizer, const uint8_t *text, size_t n,
                  size_t longest_run, hf_normal_text *out) {
    out->size = out->edit_count = 0;
    for (cluster found = {0}; find_doubtful(normalizer, text, found.end, n, &found);)
        if (found.end - found.marks <= longest_run && !edit_cluster(normalizer, text, found, out))
            return false;
    if (out->edit_count == 0)
        return true;
    if (!HF_RESERVE(out->text, out->capacity, out->size + n - copied_to(out)))
        return false;
    copy_unchanged(out, text, n);
    return true;
}
