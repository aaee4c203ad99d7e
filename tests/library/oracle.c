#include "oracle.h"

#include <ctype.h>

#include "base/unicode.h"

int collect_match(const hf_match *match, void *context) {
    match_list *list = context;
    if (list->count == list->capacity) {
        list->capacity = list->capacity * 2 + 16;
        hf_match *items = realloc(list->items, list->capacity * sizeof *items);
        if (!items)
            abort();
        list->items = items;
    }
    list->items[list->count++] = *match;
    return list->count == list->stop_after;
}

int count_match(const hf_match *match, void *count) {
    (void)match;
    ++*(uint64_t *)count;
    return 0;
}

static uint8_t terminator_of(const search_case *problem) {
    return problem->options.flags & HF_NUL_LINES ? '\0' : '\n';
}

/* A character, or one byte that is in none. Codes of the latter are beyond Unicode. */
typedef struct {
    uint32_t code;
    size_t size;
} unit;

static unit unit_at(const uint8_t *text, size_t room, bool unicode) {
    uint32_t lead = text[0], code = lead & (lead >= 0xF0 ? 7 : lead >= 0xE0 ? 15 : 31);
    size_t size = lead >= 0xF8 ? 1 : lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : lead >= 0xC0 ? 2 : 1;
    bool valid = unicode && size > 1 && size <= room;
    for (size_t i = 1; valid && i < size; i++) {
        valid = text[i] >> 6 == 2;
        code = code * 64 + text[i] % 64U;
    }
    valid = valid &&
            code >= (size == 2   ? 0x80U
                     : size == 3 ? 0x800U
                                 : 0x10000U) &&
            code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
    return valid ? (unit){code, size} : (unit){lead < 0x80 ? lead : 0x200000 + lead, 1};
}

/* The tables are the library's own. The commands' tests hold them to Unicode's files. */
static uint32_t folded(uint32_t code) {
    return code < 0x80 ? (uint32_t)tolower((int)code) : hf_fold_code(code);
}

static bool is_word(uint32_t code) {
    return code < 0x80 ? isalnum((int)code) || code == '_' : hf_is_word_code(code);
}

static uint32_t flags_of(const search_case *problem) {
    uint32_t flags = problem->options.flags;
    return flags & HF_WHOLE_TOKENS ? flags | HF_WHOLE_WORDS : flags;
}

static bool uses_unicode(const search_case *problem) {
    uint32_t flags = flags_of(problem);
    return !(flags & HF_ASCII) && ((flags & HF_IGNORE_CASE) ||
                                   (flags & (HF_WHOLE_WORDS | HF_WHOLE_LINES)) == HF_WHOLE_WORDS);
}

static bool may_start(const search_case *problem, size_t start, unit before) {
    uint32_t flags = flags_of(problem);
    if (!(flags & HF_WHOLE_LINES))
        return !(flags & HF_WHOLE_WORDS) || !is_word(before.code);
    if ((flags & HF_WINDOWS_LINES) && start >= 3 &&
        memcmp(problem->text + start - 3, "\xEF\xBB\xBF", 3) == 0)
        start -= 3;
    return start == 0 || problem->text[start - 1] == terminator_of(problem);
}

static bool may_end(const search_case *problem, size_t end) {
    uint32_t flags = flags_of(problem);
    if (end == problem->n)
        return true;
    if (!(flags & HF_WHOLE_LINES))
        return !(flags & HF_WHOLE_WORDS) ||
               !is_word(unit_at(problem->text + end, problem->n - end, uses_unicode(problem)).code);
    end += (flags & HF_WINDOWS_LINES) && problem->text[end] == '\r';
    return end == problem->n || problem->text[end] == terminator_of(problem);
}

static bool is_alphanumeric(uint32_t code) {
    return code != '_' && is_word(code);
}

/* `before` is the two characters before the match, the nearer one first. */
static bool is_joined(const search_case *problem, hf_match match, const unit before[2]) {
    if ((problem->options.flags & (HF_WHOLE_TOKENS | HF_WHOLE_LINES)) != HF_WHOLE_TOKENS)
        return false;
    const uint8_t *text = problem->text;
    size_t end = (size_t)match.end, digits = (size_t)match.start;
    while (digits < end && (isdigit(text[digits]) || text[digits] == '.'))
        digits++;
    if (is_alphanumeric(before[1].code) &&
        (before[0].code == '-' || (before[0].code == '.' && digits == end)))
        return true;
    return end + 1 < problem->n && (text[end] == '-' || text[end] == '.') &&
           is_alphanumeric(
               unit_at(text + end + 1, problem->n - end - 1, uses_unicode(problem)).code);
}

/* Where the pattern ends if it occurs at `at`, or else SIZE_MAX. */
static size_t occurrence_end(const search_case *problem, hf_bytes pattern, size_t at) {
    const uint8_t *bytes = pattern.data;
    bool folds = problem->options.flags & HF_IGNORE_CASE, unicode = uses_unicode(problem);
    if (!folds && !unicode) {
        if (pattern.size > problem->n - at ||
            (pattern.size && (bytes[0] != problem->text[at] ||
                              memcmp(bytes, problem->text + at, pattern.size) != 0)))
            return SIZE_MAX;
        return may_end(problem, at + pattern.size) ? at + pattern.size : SIZE_MAX;
    }
    for (size_t i = 0; i < pattern.size;) {
        if (at == problem->n)
            return SIZE_MAX;
        unit ours = unit_at(bytes + i, pattern.size - i, unicode);
        unit theirs = unit_at(problem->text + at, problem->n - at, unicode);
        if (folds ? folded(ours.code) != folded(theirs.code) : ours.code != theirs.code)
            return SIZE_MAX;
        i += ours.size;
        at += theirs.size;
    }
    return may_end(problem, at) ? at : SIZE_MAX;
}

/* By start, then by end. Of equal patterns only the first is listed. */
static match_list all_occurrences(const search_case *problem) {
    match_list all = {0};
    unit before = {' ', 0}, earlier[2] = {before, before};
    for (size_t start = 0; start <= problem->n; start += before.size) {
        size_t first = all.count;
        bool possible = may_start(problem, start, before);
        earlier[1] = earlier[0];
        earlier[0] = before;
        before = start < problem->n
                     ? unit_at(problem->text + start, problem->n - start, uses_unicode(problem))
                     : (unit){0, 1};
        for (size_t i = 0; possible && i < problem->count; i++) {
            hf_match found = {start, occurrence_end(problem, problem->patterns[i], start),
                              (uint32_t)i};
            size_t place = first;
            while (place < all.count && all.items[place].end < found.end)
                place++;
            if (found.end == SIZE_MAX || is_joined(problem, found, earlier) ||
                (place < all.count && all.items[place].end == found.end))
                continue;
            collect_match(&found, &all);
            memmove(all.items + place + 1, all.items + place,
                    (all.count - 1 - place) * sizeof found);
            all.items[place] = found;
        }
    }
    return all;
}

static match_list apply_rule(const match_list *all, hf_rule rule, uint64_t from, uint64_t to) {
    match_list chosen = {0};
    for (size_t i = 0; i < all->count; i++) {
        hf_match best = all->items[i];
        if (best.start < from || best.start >= to)
            continue;
        for (; rule != HF_RULE_ALL && i + 1 < all->count && all->items[i + 1].start == best.start;
             i++)
            if (rule == HF_RULE_LONGEST || all->items[i + 1].pattern < best.pattern)
                best = all->items[i + 1];
        collect_match(&best, &chosen);
        if (rule != HF_RULE_ALL)
            from = best.end;
    }
    return chosen;
}

match_list naive_matches(const search_case *problem) {
    match_list all = all_occurrences(problem);
    match_list chosen = apply_rule(&all, problem->options.rule, 0, UINT64_MAX);
    free(all.items);
    return chosen;
}

static void assert_same_match(hf_match got, hf_match expected) {
    if (got.start == expected.start && got.end == expected.end && got.pattern == expected.pattern)
        return;
    assert_int_equal(got.start, expected.start);
    assert_int_equal(got.end, expected.end);
    assert_int_equal(got.pattern, expected.pattern);
}

void assert_same_matches(match_list got, const match_list *expected) {
    for (size_t i = 0; i < got.count && i < expected->count; i++)
        assert_same_match(got.items[i], expected->items[i]);
    assert_int_equal(got.count, expected->count);
    free(got.items);
}

static void check_whole_text(const search_case *problem, const hf_matcher *matcher,
                             const match_list *expected) {
    match_list got = {0};
    assert_int_equal(hf_scan(matcher, problem->text, problem->n, collect_match, &got), HF_OK);
    assert_same_matches(got, expected);

    uint64_t count;
    assert_int_equal(hf_count(matcher, problem->text, problem->n, &count), HF_OK);
    assert_int_equal(count, expected->count);

    hf_match first;
    assert_int_equal(hf_find(matcher, problem->text, problem->n, 0, &first),
                     expected->count ? HF_OK : HF_NOT_FOUND);
    if (expected->count > 0) {
        assert_same_match(first, expected->items[0]);
        match_list head = *expected;
        head.count = random_between(1, expected->count);
        got = (match_list){.stop_after = head.count};
        assert_int_equal(hf_scan(matcher, problem->text, problem->n, collect_match, &got),
                         HF_STOPPED);
        assert_same_matches(got, &head);
    }
}

static void check_iterator(const search_case *problem, const hf_matcher *matcher,
                           const match_list *expected) {
    hf_iterator *iterator;
    hf_match match;
    assert_int_equal(hf_iterator_new(matcher, problem->text, problem->n / 2, &iterator), HF_OK);
    assert_true(hf_iterator_next(iterator, &match) >= HF_OK);
    assert_int_equal(hf_iterator_reset(iterator, problem->text, problem->n), HF_OK);
    match_list got = {0};
    while (hf_iterator_next(iterator, &match) == HF_OK)
        collect_match(&match, &got);
    assert_int_equal(hf_iterator_next(iterator, &match), HF_NOT_FOUND);
    assert_same_matches(got, expected);
    hf_iterator_free(iterator);
}

static void check_range(const search_case *problem, const hf_matcher *matcher,
                        const match_list *all) {
    size_t from = random_below(problem->n + 3), to = random_below(problem->n + 3);
    match_list expected = apply_rule(all, problem->options.rule, from, to), got = {0};
    assert_int_equal(
        hf_scan_range(matcher, problem->text, problem->n, from, to, collect_match, &got), HF_OK);
    assert_same_matches(got, &expected);
    free(expected.items);

    expected = apply_rule(all, problem->options.rule, from, UINT64_MAX);
    hf_match first;
    assert_int_equal(hf_find(matcher, problem->text, problem->n, from, &first),
                     expected.count ? HF_OK : HF_NOT_FOUND);
    if (expected.count)
        assert_same_match(first, expected.items[0]);
    free(expected.items);
}

static int collect_line(size_t start, size_t end, void *list) {
    return collect_match(&(hf_match){start, end, 0}, list);
}

static void check_lines(const search_case *problem, const hf_matcher *matcher,
                        const match_list *all) {
    match_list expected = {0}, got = {0};
    for (size_t start = 0, end, next = 0; start < problem->n; start = end + 1) {
        for (end = start; end < problem->n && problem->text[end] != terminator_of(problem);)
            end++;
        while (next < all->count && all->items[next].start < start)
            next++;
        if (next < all->count && all->items[next].start <= end)
            collect_line(start, end, &expected);
    }
    assert_int_equal(hf_scan_lines(matcher, problem->text, problem->n, collect_line, &got), HF_OK);
    assert_same_matches(got, &expected);
    uint64_t count;
    assert_int_equal(hf_count_lines(matcher, problem->text, problem->n, &count), HF_OK);
    assert_int_equal(count, expected.count);
    free(expected.items);
}

/* The first piece has `first` bytes, and the others up to `most`. */
static void check_stream(const search_case *problem, hf_stream *stream, const match_list *expected,
                         size_t first, size_t most) {
    match_list got = {0};
    hf_stream_reset(stream);
    for (size_t at = 0, size = first; at < problem->n; at += size, size = random_below(most + 1)) {
        size = size < problem->n - at ? size : problem->n - at;
        /* A piece is gone after its call, so a stream that kept a pointer to it fails. */
        guarded piece = size > 200 ? guard(problem->text + at, size) : (guarded){0};
        const uint8_t *data = piece.data ? piece.data : problem->text + at;
        assert_int_equal(hf_stream_feed(stream, data, size, collect_match, &got), HF_OK);
        if (piece.data)
            unguard(piece);
    }
    assert_int_equal(hf_stream_finish(stream, collect_match, &got), HF_OK);
    assert_same_matches(got, expected);
}

static void check_streams(const search_case *problem, const hf_matcher *matcher,
                          const match_list *expected) {
    hf_stream *stream;
    assert_int_equal(hf_stream_new(matcher, &stream), HF_OK);
    for (size_t cut = 0; cut <= problem->n && problem->n <= 48; cut++)
        check_stream(problem, stream, expected, cut, SIZE_MAX / 2);
    check_stream(problem, stream, expected, 1, problem->n < 3000 ? 2 : 90);
    check_stream(problem, stream, expected, random_size(problem->n), problem->n / 3 + 1);
    hf_stream_free(stream);
}

void check_occurrences(const search_case *problem, const hf_matcher *matcher,
                       const match_list *all) {
    guarded text = guard(problem->text, problem->n);
    search_case copy = *problem;
    copy.text = text.data;
    match_list expected = apply_rule(all, copy.options.rule, 0, UINT64_MAX);
    check_whole_text(&copy, matcher, &expected);
    check_iterator(&copy, matcher, &expected);
    check_range(&copy, matcher, all);
    check_lines(&copy, matcher, all);
    check_streams(&copy, matcher, &expected);
    check_replacing(&copy, matcher, &expected);
    free(expected.items);
    unguard(text);
}

void check_matcher(const search_case *problem, const hf_matcher *matcher) {
    match_list all = all_occurrences(problem);
    check_occurrences(problem, matcher, &all);
    free(all.items);
    check_rows(problem, matcher, naive_matches);
}

bool check_case(const search_case *problem) {
    /* The first pattern is gone after compiling, so a matcher that does not own it fails. */
    hf_bytes *patterns = calloc(problem->count + 1, sizeof *patterns);
    assert_non_null(patterns);
    for (size_t i = 0; i < problem->count; i++)
        patterns[i] = problem->patterns[i];
    guarded first = guard(patterns[0].data, patterns[0].size);
    patterns[0].data = first.data;
    hf_matcher *matcher;
    hf_status status = hf_compile(patterns, problem->count, &problem->options, &matcher);
    unguard(first);
    free(patterns);
    if (status == HF_ERROR_UNSUPPORTED && problem->options.engine != HF_ENGINE_AUTO)
        return false;
    assert_int_equal(status, HF_OK);
    check_matcher(problem, matcher);
    hf_free(matcher);
    return true;
}

hf_bytes *random_set(size_t count, size_t shortest, size_t longest, const uint8_t *text, size_t n) {
    hf_bytes *patterns = malloc(count * (sizeof *patterns + longest) + 1);
    assert_non_null(patterns);
    uint8_t *bytes = (uint8_t *)(patterns + count);
    for (size_t i = 0; i < count; i++, bytes += longest) {
        size_t size = shortest + random_size(longest - shortest);
        random_pattern(bytes, size, text, n);
        if (i > 0 && random_below(3) == 0) {
            hf_bytes earlier = patterns[random_below(i)];
            memcpy(bytes, earlier.data, earlier.size < size ? earlier.size : size);
        }
        patterns[i] = (hf_bytes){bytes, size};
    }
    return patterns;
}
