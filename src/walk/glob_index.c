#include "walk/glob_index.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

/* Trying this many globs takes as long as one search does, and trying one as long as searching this
 * many bytes. */
enum { FEWEST_INDEXED = 8, BYTES_WORTH_A_GLOB = 32 };

/* The end of the bracket expression at `at`. If the two syntaxes might disagree on that, it is the
 * end of the glob. */
static const char *after_brackets(const char *at) {
    at += 1 + (at[1] == '!' || at[1] == '^');
    at += *at == ']';
    for (; *at && *at != ']'; at++) {
        size_t name = at[0] == '[' && at[1] == ':' ? strspn(at + 2, "abcdefghijklmnopqrstuvwx") : 0;
        if (name && at[-1] != '-' && strncmp(at + 2 + name, ":]", 2) == 0)
            at += name + 3;
        else if (*at == '\\' || *at == '[')
            return at + strlen(at);
    }
    return at + (*at == ']');
}

/* Whether the glob goes on with a letter in both cases, such as "[Dd]". */
static bool is_either_case(const char *at) {
    return at[0] == '[' && hf_is_ascii_letter((uint8_t)at[1]) && at[2] == (at[1] ^ 0x20) &&
           at[3] == ']';
}

/* The next literal piece of a glob, which may be empty. It is written at *out, in small letters.
 * Moves *at past the wildcard after it, and *out past the piece. */
static hf_bytes next_piece(const char **at, uint8_t **out) {
    const char *end = *at;
    uint8_t *start = *out;
    for (; is_either_case(end) || !strchr("*?[\\", *end); end += *end == '[' ? 4 : 1)
        *(*out)++ = hf_ascii_lower((uint8_t)end[*end == '[']);
    if (*end == '[')
        *at = after_brackets(end);
    else if (*end == '*') /* two stars may stand for nothing, together with the slash after them */
        *at = end + 1 + (end[1] == '/');
    else
        *at = end + strnlen(end, *end == '\\' ? 2 : 1);
    return (hf_bytes){start, (size_t)(*out - start)};
}

/* How many globs have each piece, roughly: pieces with one hash are counted together. */
typedef struct {
    uint32_t *counts;
    size_t slots;
} piece_counts;

static uint32_t *count_of(const piece_counts *counts, hf_bytes piece) {
    return &counts->counts[XXH3_64bits(piece.data, piece.size) % counts->slots];
}

/* Of "*.test.*gen12", where other globs have "gen13" and so on, that is the second piece. */
static hf_bytes rarest_piece(const piece_counts *counts, const char *glob, uint8_t **out) {
    hf_bytes best = {glob, 0};
    for (uint64_t least = UINT64_MAX; *glob;) {
        hf_bytes piece = next_piece(&glob, out);
        uint64_t cost = (uint64_t)*count_of(counts, piece) << 3 * hf_excess(3, piece.size);
        if (piece.size > 0 && (cost < least || (cost == least && piece.size > best.size))) {
            best = piece;
            least = cost;
        }
    }
    return best;
}

static const char *glob_at(const hf_glob_list *list, size_t index) {
    return *(const char *const *)((const char *)list->rules + index * list->rule_size);
}

/* The slot for a rule and those that repeat it. A slot holds a rule's number, or 0. */
static uint32_t *slot_of(uint32_t *slots, const hf_glob_list *list, size_t index) {
    const char *glob = glob_at(list, index);
    size_t slot_count = 2 * list->count, slot = XXH3_64bits(glob, strlen(glob)) % slot_count;
    while (slots[slot] && (strcmp(glob_at(list, slots[slot] - 1), glob) != 0 ||
                           (list->differ && list->differ(list->rules, slots[slot] - 1, index))))
        slot = (slot + 1) % slot_count;
    return &slots[slot];
}

/* `owners` has the number of the glob that each piece is from. */
static bool link_globs(hf_glob_index *index, const hf_bytes *pieces, const uint32_t *owners,
                       size_t piece_count) {
    hf_options options = HF_OPTIONS_INIT;
    options.rule = HF_RULE_ALL;
    options.flags = HF_IGNORE_CASE | HF_ASCII;
    if (hf_compile(pieces, piece_count, &options, &index->pieces) != HF_OK)
        return false;
    for (size_t i = 0; i < piece_count; i++) {
        uint32_t *last = &index->last_with[hf_first_equal(index->pieces, i)];
        index->earlier[owners[i]] = *last;
        *last = owners[i];
    }
    return true;
}

/* `text` has room for all the globs. A rule that a later one repeats never decides, so it is left
 * out; `slots` is an empty table for finding those. */
static size_t choose_pieces(hf_glob_index *index, const hf_glob_list *list, uint32_t *slots,
                            piece_counts *counts, uint8_t *text, hf_bytes *pieces,
                            uint32_t *owners) {
    for (uint32_t i = 0; i < index->count; i++) {
        *slot_of(slots, list, i) = i + 1;
        for (const char *at = glob_at(list, i); *at;)
            ++*count_of(counts, next_piece(&at, &(uint8_t *){text}));
    }
    size_t piece_count = 0;
    for (uint32_t number = 1; number <= index->count; number++) {
        if (*slot_of(slots, list, number - 1) != number)
            continue;
        pieces[piece_count] = rarest_piece(counts, glob_at(list, number - 1), &text);
        if (pieces[piece_count].size > 0) {
            owners[piece_count++] = number;
        } else {
            index->earlier[number] = index->last_without;
            index->last_without = number;
        }
    }
    return piece_count;
}

bool hf_glob_index_build(hf_glob_index *index, const hf_glob_list *list) {
    size_t count = list->count;
    *index = (hf_glob_index){.count = count};
    if (count < FEWEST_INDEXED || count > HF_MAX_PATTERNS)
        return true;
    size_t size = 0;
    for (size_t i = 0; i < count; i++)
        size += strlen(glob_at(list, i));
    piece_counts counts = {hf_new_array(4 * count, sizeof(uint32_t)), 4 * count};
    uint8_t *text = hf_new_array(size, 1);
    hf_bytes *pieces = hf_new_array(count, sizeof *pieces);
    uint32_t *owners = hf_new_array(count, sizeof *owners);
    uint32_t *slots = hf_new_array(2 * count, sizeof *slots);
    index->last_with = hf_new_array(count, sizeof *index->last_with);
    index->earlier = hf_new_array(count + 1, sizeof *index->earlier);
    bool is_built = counts.counts && text && pieces && owners && slots && index->last_with &&
                    index->earlier &&
                    link_globs(index, pieces, owners,
                               choose_pieces(index, list, slots, &counts, text, pieces, owners));
    free(counts.counts);
    free(text);
    free(pieces);
    free(owners);
    free(slots);
    return is_built;
}

void hf_glob_index_free(hf_glob_index *index) {
    hf_free(index->pieces);
    free(index->last_with);
    free(index->earlier);
}

typedef struct {
    const hf_glob_index *index;
    hf_glob_test *test;
    const void *context;
    size_t found;
} glob_search;

static void try_chain(glob_search *search, size_t number) {
    for (; number > search->found; number = search->index->earlier[number])
        if (search->test(number - 1, search->context))
            search->found = number;
}

static int take_piece(const hf_match *match, void *context) {
    glob_search *search = context;
    try_chain(search, search->index->last_with[match->pattern]);
    return 0;
}

size_t hf_last_matching_glob(const hf_glob_index *index, hf_bytes name, hf_glob_test *test,
                             const void *context) {
    glob_search search = {index, test, context, 0};
    /* Deep in a tree, a path can be so long that trying a few globs is quicker. */
    if (index->pieces && name.size / BYTES_WORTH_A_GLOB < index->count &&
        hf_scan(index->pieces, name.data, name.size, take_piece, &search) == HF_OK) {
        try_chain(&search, index->last_without);
        return search.found;
    }
    size_t number = index->count;
    while (number > 0 && !test(number - 1, context))
        number--;
    return number;
}
