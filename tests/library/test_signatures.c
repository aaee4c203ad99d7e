/* Signatures and motifs, against trying every way at every start. */
#include <ctype.h>
#include <stdio.h>

#include <hayfork/signature.h>

#include "oracle.h"

enum { MOST_PATTERNS = 40, MOST_TOKENS = 24, SHORT_TEXT = 120, LONGEST_TEXT = 300000 };

typedef struct {
    uint8_t mask, value;
    size_t least, most; /* the gap before it */
} token;

typedef struct {
    token tokens[MOST_TOKENS];
    size_t count;
    char text[MOST_TOKENS * 16];
} signature;

/* The end of the shortest match, or SIZE_MAX. */
static size_t shortest_end(const token *next, size_t left, const uint8_t *text, size_t n,
                           size_t at) {
    size_t best = left ? SIZE_MAX : at;
    for (size_t gap = left ? next->least : 1; left && gap <= next->most && at + gap < n; gap++) {
        if ((text[at + gap] & next->mask) != next->value)
            continue;
        size_t end = shortest_end(next + 1, left - 1, text, n, at + gap + 1);
        best = end < best ? end : best;
    }
    return best;
}

static int in_match_order(const void *left, const void *right) {
    const hf_match *a = left, *b = right;
    if (a->start != b->start)
        return a->start < b->start ? -1 : 1;
    if (a->end != b->end)
        return a->end < b->end ? -1 : 1;
    return a->pattern < b->pattern ? -1 : 1;
}

static size_t check_against(match_list all, hf_matcher *matcher, const uint8_t *text, size_t n) {
    if (all.count)
        qsort(all.items, all.count, sizeof *all.items, in_match_order);
    search_case problem = {.options = HF_OPTIONS_INIT, .text = text, .n = n};
    problem.options.rule = HF_RULE_ALL;
    check_occurrences(&problem, matcher, &all);
    hf_free(matcher);
    free(all.items);
    return all.count;
}

static void draw_signature(signature *out, const uint8_t *text, size_t n) {
    static const uint8_t masks[] = {0x00, 0xF0, 0x0F};
    size_t at = random_below(n + 1), wildness = 1 + random_size(12), gaps = 0;
    char *next = out->text;
    out->count = 1 + random_size(MOST_TOKENS - 1);
    for (token *item = out->tokens; item < out->tokens + out->count; item++) {
        *item = (token){random_below(wildness) ? 0xFF : masks[random_below(3)], 0, 0, 0};
        if (item > out->tokens && gaps < 3 && random_below(2 * wildness) == 0) {
            item->least = random_below(8) ? random_below(4) : random_below(100);
            item->most = item->least + random_size(gaps++ ? 4 : 70);
            next += item->least == item->most
                        ? sprintf(next, "[%zu]", item->most)
                        : sprintf(next, "[%zu-%zu] ", item->least, item->most);
            at += random_between(item->least, item->most);
        }
        item->value =
            (at < n && random_below(40) ? text[at] : (uint8_t)random_below(256)) & item->mask;
        sprintf(next, random_below(2) ? "%02x " : "%02X ", item->value);
        if (!(item->mask & 0xF0))
            next[0] = '?';
        if (!(item->mask & 0x0F))
            next[1] = '?';
        next += 2 + random_below(2);
        *next = '\0';
        at++;
    }
}

static size_t check_signatures(size_t count, size_t n) {
    static uint8_t text[LONGEST_TEXT];
    static signature drawn[MOST_PATTERNS];
    hf_bytes patterns[MOST_PATTERNS];
    match_list all = {0};
    random_text(text, n);
    for (uint32_t i = 0; i < count; i++) {
        if (i > 0 && random_below(8) == 0)
            drawn[i] = drawn[random_below(i)];
        else
            draw_signature(&drawn[i], text, n);
        patterns[i] = bytes_of(drawn[i].text);
        for (size_t at = 0, end; at < n; at++)
            if ((end = shortest_end(drawn[i].tokens, drawn[i].count, text, n, at)) != SIZE_MAX)
                collect_match(&(hf_match){at, end, i}, &all);
    }
    hf_matcher *matcher;
    assert_int_equal(hf_compile_signatures(patterns, NULL, count, NULL, NULL, &matcher), HF_OK);
    return check_against(all, matcher, text, n);
}

TEST(random_signatures) {
    seed_random(1);
    size_t found = 0;
    for (int round = 0; round < 300; round++)
        found += check_signatures(random_size(MOST_PATTERNS), random_size(1500));
    for (int round = 0; round < 2; round++)
        found += check_signatures(2, LONGEST_TEXT / 2);
    assert_true(found > 10000);
}

static hf_matcher *compiled(const char *hex) {
    hf_matcher *matcher;
    hf_bytes pattern = bytes_of(hex);
    assert_int_equal(hf_compile_signatures(&pattern, NULL, 1, NULL, NULL, &matcher), HF_OK);
    return matcher;
}

/* Trying each width of each gap would take 1000^5 steps a start. */
TEST(gaps_do_not_multiply) {
    static const uint8_t zeros[LONGEST_TEXT];
    hf_matcher *matcher = compiled("00 [0-999] 00 [0-999] 00 [0-999] 00 [0-999] 00 [0-999] ?1");
    uint64_t count;
    assert_int_equal(hf_count(matcher, zeros, sizeof zeros, &count), HF_OK);
    assert_int_equal(count, 0);
    hf_free(matcher);
    matcher = compiled("{ 00 [1-90000] 0? [0-90000] 00 }");
    assert_int_equal(hf_count(matcher, zeros, sizeof zeros, &count), HF_OK);
    assert_int_equal(count, sizeof zeros - 3);
    assert_int_equal(hf_reach(matcher), 180003);
    hf_free(matcher);
}

/* stpcpy, which Windows lacks. */
static char *append(char *end, const char *text) {
    return end + sprintf(end, "%s", text);
}

/* Appends a random row of words to the text. The ends of its matches are found as it is written:
 * `ends` has, for each start, a bit for each size that has matched so far. */
static char *draw_row(char *next, uint64_t *ends, const uint8_t *text, size_t n, size_t depth);

static char *draw_group(char *next, uint64_t *ends, const uint8_t *text, size_t n, size_t depth) {
    uint64_t any[SHORT_TEXT] = {0}, branch[SHORT_TEXT];
    for (size_t i = 0, count = random_between(1, 3); i < count; i++) {
        memcpy(branch, ends, sizeof branch);
        next = draw_row(append(next, i ? "|" : "( "), branch, text, n, depth + 1);
        for (size_t start = 0; start < n; start++)
            any[start] |= branch[start];
    }
    memcpy(ends, any, sizeof any);
    return append(next, random_below(9) ? ")" : ") /* ( | */ // )\n");
}

static char *draw_byte(char *next, uint64_t *ends, const uint8_t *text, size_t n) {
    uint8_t mask = random_below(5) ? 0xFF : 0xF0, value = text[random_below(n)] & mask;
    bool is_negated = random_below(5) == 0;
    for (size_t start = 0; start < n; start++) {
        uint64_t fitting = 0;
        for (size_t size = 0; size < 63 && start + size < n; size++)
            fitting |= (uint64_t)(((text[start + size] & mask) == value) != is_negated) << size;
        ends[start] = (ends[start] & fitting) << 1;
    }
    return next + sprintf(next, "%s%X%c ", is_negated ? "~" : "", value >> 4,
                          mask == 0xFF ? "0123456789abcdef"[value & 15] : '?');
}

static char *draw_row(char *next, uint64_t *ends, const uint8_t *text, size_t n, size_t depth) {
    for (size_t i = 0, count = random_between(1, depth ? 2 : 3); i < count; i++) {
        if (i > 0 && random_below(4) == 0) {
            next = append(next, "[0-2] ");
            for (size_t start = 0; start < n; start++)
                ends[start] |= ends[start] << 1 | ends[start] << 2;
        }
        next = depth < 2 && random_below(2 + 2 * depth) == 0
                   ? draw_group(next, ends, text, n, depth)
                   : draw_byte(next, ends, text, n);
    }
    return next;
}

TEST(random_alternatives_and_negations) {
    static char written[3][8000];
    size_t found = 0;
    seed_random(4);
    for (int round = 0; round < 150; round++) {
        uint8_t text[SHORT_TEXT];
        size_t n = random_between(1, SHORT_TEXT), count = random_between(1, COUNT_OF(written));
        hf_bytes patterns[COUNT_OF(written)];
        match_list all = {0};
        random_text(text, n);
        for (uint32_t i = 0; i < count; i++) {
            uint64_t ends[SHORT_TEXT];
            for (size_t start = 0; start < SHORT_TEXT; start++)
                ends[start] = 1;
            draw_row(written[i], ends, text, n, 0);
            patterns[i] = bytes_of(written[i]);
            for (size_t start = 0; start < n; start++)
                if (ends[start])
                    collect_match(
                        &(hf_match){start, start + (size_t)__builtin_ctzll(ends[start]), i}, &all);
        }
        hf_matcher *matcher;
        assert_int_equal(hf_compile_signatures(patterns, NULL, count, NULL, NULL, &matcher), HF_OK);
        found += check_against(all, matcher, text, n);
    }
    assert_true(found > 1000);
}

TEST(only_alternatives_of_several_bytes_multiply) {
    char hex[1000], *end = hex;
    for (int i = 0; i < 60; i++)
        end = append(end, "(00|(~00|1?))");
    for (int i = 0; i < 12; i++)
        end = append(end, "(41|42 43)");
    hf_matcher *matcher = compiled(hex);
    assert_int_equal(hf_reach(matcher), 84);
    hf_free(matcher);
    append(end, "(41|42 43)");
    hf_bytes pattern = bytes_of(hex);
    hf_syntax_error error;
    assert_int_equal(hf_compile_signatures(&pattern, NULL, 1, NULL, &error, &matcher),
                     HF_ERROR_SYNTAX);
    assert_non_null(strstr(error.reason, "4,096"));
}

TEST(long_literals_beside_others) {
    enum { SIZE = 70000 };
    static uint8_t text[LONGEST_TEXT];
    seed_random(2);
    for (size_t i = 0; i < sizeof text; i++)
        text[i] = i < 1000 + SIZE ? 'a' : (uint8_t)('b' + random_below(20));
    hf_bytes patterns[] = {{text + 100000, SIZE}, bytes_of("61 ?? 61"), {text, SIZE}, {text, SIZE}};
    hf_signature_kind kinds[] = {HF_SIGNATURE_BYTES, HF_SIGNATURE_HEX, HF_SIGNATURE_BYTES,
                                 HF_SIGNATURE_BYTES};
    match_list all = {0};
    collect_match(&(hf_match){100000, 100000 + SIZE, 0}, &all);
    for (size_t at = 0; at + 3 <= 1000 + SIZE; at++)
        for (uint32_t i = 1; i < (at <= 1000 ? 4 : 2); i++)
            collect_match(&(hf_match){at, at + (i == 1 ? 3 : SIZE), i}, &all);
    hf_matcher *matcher;
    assert_int_equal(hf_compile_signatures(patterns, kinds, 4, NULL, NULL, &matcher), HF_OK);
    check_against(all, matcher, text, sizeof text);
}

TEST(case_is_ignored_only_where_asked) {
    static const char text[] = "kEy K\0e\0Y\0 \0k\0E\0y \x41\x04\x61\x04 [key{";
    hf_bytes patterns[] = {{"KeY", 3}, {"k\0e\0y\0", 6}, {"\0K\0E\0Y", 6}, {"\x41\x04", 2},
                           {"key", 3}, {"{KEY{", 5},     bytes_of("6B 45")};
    hf_signature_kind kinds[] = {HF_SIGNATURE_CASELESS,
                                 HF_SIGNATURE_CASELESS_UTF16LE,
                                 HF_SIGNATURE_CASELESS_UTF16BE,
                                 HF_SIGNATURE_CASELESS_UTF16LE,
                                 HF_SIGNATURE_BYTES,
                                 HF_SIGNATURE_CASELESS,
                                 HF_SIGNATURE_HEX};
    const hf_match expected[] = {{0, 2, 6},   {0, 3, 0},   {4, 10, 1}, {11, 17, 2},
                                 {18, 20, 3}, {24, 27, 0}, {24, 27, 4}};
    match_list all = {0};
    for (size_t i = 0; i < COUNT_OF(expected); i++)
        collect_match(&expected[i], &all);
    hf_matcher *matcher;
    assert_int_equal(hf_compile_signatures(patterns, kinds, COUNT_OF(kinds), NULL, NULL, &matcher),
                     HF_OK);
    check_against(all, matcher, (const uint8_t *)text, sizeof text - 1);
}

TEST(bad_syntax_is_placed_and_named) {
    static const struct {
        const char *hex;
        size_t offset;
        const char *word;
    } cases[] = {{"ABC", 2, "odd"},
                 {"4 D", 0, "odd"},
                 {"4G", 1, "hex digit"},
                 {"0x4D", 1, "0x"},
                 {"", 0, "empty"},
                 {" { } ", 0, "empty"},
                 {"{ 4D", 0, "braces"},
                 {"4D (5A|00", 3, "not closed"},
                 {"4D (5A|)", 7, "empty"},
                 {"4D | 00", 3, "parentheses"},
                 {"4D (00 [1] | 01) 00", 7, "end with"},
                 {"(((((((((((((((((00", 16, "limit"},
                 {"{ 4D } private", 7, "modifiers"},
                 {"4D ~??", 3, "negation"},
                 {"4D ~", 3, "negation"},
                 {"4D [2-] 00", 3, "unbounded"},
                 {"4D [-] 00", 3, "unbounded"},
                 {"4D [-2] 00", 3, "written"},
                 {"4D [] 00", 3, "written"},
                 {"4D [3", 3, "written"},
                 {"4D [3-2] 00", 3, "wrong way"},
                 {"[2] 4D", 0, "start with"},
                 {"4D [2]", 3, "end with"},
                 {"4D /* x", 3, "comment"},
                 {"4D [0-99999999999999999999999] 00", 3, "limit"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        hf_bytes patterns[] = {bytes_of("00"), bytes_of(cases[i].hex)};
        hf_syntax_error error;
        hf_matcher *matcher;
        assert_int_equal(hf_compile_signatures(patterns, NULL, 2, NULL, &error, &matcher),
                         HF_ERROR_SYNTAX);
        assert_null(matcher);
        assert_int_equal(error.pattern, 1);
        assert_int_equal(error.offset, cases[i].offset);
        assert_non_null(strstr(error.reason, cases[i].word));
    }
}

static const char CODES[] = "ACGTURYSWKMBDHVN", COMPLEMENTS[] = "TGCAAYRSWMKVHDBN";
static const char *const MEANINGS[] = {"A",  "C",  "G",  "T",   "T",   "AG",  "CT",  "CG",
                                       "AT", "GT", "AC", "CGT", "AGT", "ACT", "ACG", "ACGT"};

static bool residue_matches(int wanted, int found, uint32_t how, bool is_minus) {
    wanted = toupper(wanted), found = toupper(found);
    if (how & HF_MOTIF_PROTEIN)
        return wanted == found;
    wanted = is_minus ? COMPLEMENTS[strchr(CODES, wanted) - CODES] : wanted == 'U' ? 'T' : wanted;
    found = found == 'U' ? 'T' : found;
    if ((how & HF_MOTIF_SAME_CODE) && wanted == found)
        return true;
    return how & HF_MOTIF_IUPAC ? found && strchr(MEANINGS[strchr(CODES, wanted) - CODES], found)
                                : wanted == found;
}

static void find_motif(match_list *all, hf_bytes motif, uint32_t pattern, uint32_t how,
                       const uint8_t *text, size_t n) {
    bool is_minus = pattern & HF_ON_MINUS_STRAND;
    const char *letters = motif.data;
    for (size_t at = 0, size = motif.size; at + size <= n; at++) {
        size_t i = 0;
        while (i < size &&
               residue_matches(letters[is_minus ? size - 1 - i : i], text[at + i], how, is_minus))
            i++;
        if (i == size)
            collect_match(&(hf_match){at, at + size, pattern}, all);
    }
}

static size_t check_on_strands(const hf_bytes *motifs, size_t count, uint32_t how,
                               const uint8_t *text, size_t n) {
    match_list all = {0};
    for (uint32_t i = 0; i < count; i++) {
        if (how & HF_MOTIF_PLUS)
            find_motif(&all, motifs[i], i, how, text, n);
        if (how & HF_MOTIF_MINUS)
            find_motif(&all, motifs[i], i | HF_ON_MINUS_STRAND, how, text, n);
    }
    hf_matcher *matcher;
    assert_int_equal(hf_compile_motifs(motifs, count, how, NULL, NULL, &matcher), HF_OK);
    return check_against(all, matcher, text, n);
}

static size_t check_motifs(size_t count, size_t n, uint32_t how) {
    static const char odd[] = "NnRyBuU\n\1\2\4\10\0*E\xC1";
    static uint8_t text[LONGEST_TEXT];
    static char letters[MOST_PATTERNS][MOST_TOKENS];
    hf_bytes motifs[MOST_PATTERNS];
    size_t alphabet = random_between(1, 8);
    for (size_t i = 0; i < n; i++)
        text[i] = (uint8_t)(random_below(50) ? "AtCgaTcG"[random_below(alphabet)]
                                             : odd[random_below(sizeof odd - 1)]);
    for (uint32_t i = 0; i < count; i++) {
        size_t at = random_below(n + 1), wildness = 1 + random_size(30);
        motifs[i] = (hf_bytes){letters[i], 1 + random_size(MOST_TOKENS - 1)};
        for (size_t j = 0; j < motifs[i].size; j++, at++)
            letters[i][j] = (char)(at < n && text[at] && strchr(CODES, toupper(text[at])) &&
                                           random_below(wildness)
                                       ? text[at]
                                       : CODES[random_below(16)]);
    }
    return check_on_strands(motifs, count, how, text, n);
}

TEST(random_motifs) {
    seed_random(3);
    size_t found = 0;
    for (int round = 0; round < 200; round++) {
        uint32_t how = (uint32_t)random_between(1, 3) | (random_below(3) ? HF_MOTIF_IUPAC : 0);
        how |= random_below(2) ? HF_MOTIF_SAME_CODE : 0;
        found += check_motifs(random_size(MOST_PATTERNS), random_size(1500),
                              round % 10 ? how : HF_MOTIF_PROTEIN | HF_MOTIF_PLUS);
    }
    found += check_motifs(2, LONGEST_TEXT / 2, HF_MOTIF_PLUS | HF_MOTIF_MINUS | HF_MOTIF_IUPAC);
    assert_true(found > 10000);
}

/* Motifs of one length and without degenerate bases have an engine of their own. */
static size_t check_kmers(size_t count, size_t n, uint32_t how) {
    static uint8_t text[LONGEST_TEXT];
    static char letters[MOST_PATTERNS][33];
    hf_bytes motifs[MOST_PATTERNS];
    size_t size = random_between(15, sizeof letters[0]), alphabet = random_between(1, 10);
    random_text(text, n);
    for (size_t i = 0; i < n; i++)
        text[i] =
            (uint8_t)(random_below(200) ? "AtCgaTcGuU"[text[i] % alphabet] : "N\nr\xC1!E"[i % 6]);
    for (uint32_t i = 0; i < count; i++) {
        motifs[i] = (hf_bytes){letters[i], size};
        for (size_t j = 0, at = random_below(n + 1), is_minus = random_below(2); j < size;
             j++, at++) {
            const char *base = at < n ? memchr(CODES, toupper(text[at]), sizeof CODES - 1) : NULL;
            base = base ? base : CODES + random_below(4);
            letters[i][is_minus ? size - 1 - j : j] =
                (is_minus ? COMPLEMENTS : CODES)[base - CODES];
        }
    }
    return check_on_strands(motifs, count, how, text, n);
}

TEST(random_kmers) {
    seed_random(5);
    size_t found = 0;
    for (int round = 0; round < 120; round++)
        found +=
            check_kmers(random_between(5, 12), random_size(10000), (uint32_t)random_between(1, 3));
    assert_true(found > 10000);
}

static int refuse_writing(const void *data, size_t n, void *context) {
    (void)data, (void)n, (void)context;
    return 1;
}

TEST(requests_that_cannot_be_served) {
    hf_bytes motif = bytes_of("ACE");
    hf_options options = HF_OPTIONS_INIT;
    hf_syntax_error error;
    hf_matcher *matcher;
    assert_int_equal(hf_compile_motifs(&motif, 1, 0, NULL, NULL, &matcher), HF_ERROR_ARGUMENT);
    assert_int_equal(
        hf_compile_motifs(&motif, 1, HF_MOTIF_PLUS | HF_MOTIF_IUPAC, NULL, &error, &matcher),
        HF_ERROR_SYNTAX);
    assert_int_equal(error.offset, 2);
    options.flags = HF_WHOLE_WORDS;
    assert_int_equal(hf_compile_motifs(&motif, 1, HF_MOTIF_PLUS, &options, NULL, &matcher),
                     HF_ERROR_UNSUPPORTED);
    options.flags = 0;
    options.memory_limit = 100;
    assert_int_equal(hf_compile_motifs(&motif, 1, HF_MOTIF_PLUS, &options, NULL, &matcher),
                     HF_ERROR_MEMORY_LIMIT);
    matcher = compiled("00");
    assert_int_equal(hf_save(matcher, refuse_writing, NULL), HF_ERROR_UNSUPPORTED);
    hf_free(matcher);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_signatures),
        cmocka_unit_test(gaps_do_not_multiply),
        cmocka_unit_test(random_alternatives_and_negations),
        cmocka_unit_test(only_alternatives_of_several_bytes_multiply),
        cmocka_unit_test(long_literals_beside_others),
        cmocka_unit_test(case_is_ignored_only_where_asked),
        cmocka_unit_test(bad_syntax_is_placed_and_named),
        cmocka_unit_test(random_motifs),
        cmocka_unit_test(random_kmers),
        cmocka_unit_test(requests_that_cannot_be_served),
    };
    return RUN_TESTS(tests);
}
