/* Boyer and Moore in full: the larger of the bad-character and the strong good-suffix shift. After
 * a match, Galil's rule does not compare the overlap again, so all matches take linear time. */
#include "engines/classic/classic.h"

/* suffix[i]: how many bytes up to pattern[i] equal the pattern's last ones. pattern[reach, origin]
 * is the furthest such stretch found, and what lies inside it mirrors the pattern's end. */
static void find_suffixes(const uint8_t *pattern, size_t m, size_t *suffix) {
    suffix[m - 1] = m;
    for (size_t i = m - 1, reach = m, origin = m - 1; i-- > 0;) {
        size_t length = i >= reach ? hf_min(suffix[i + m - 1 - origin], i + 1 - reach) : 0;
        while (length <= i && pattern[i - length] == pattern[m - 1 - length])
            length++;
        suffix[i] = length;
        if (i + 1 - length < reach) {
            reach = i + 1 - length;
            origin = i;
        }
    }
}

/* shift[i], after a mismatch at i: the least that keeps the matched suffix matched, and puts
 * another byte where pattern[i] was. shift[m], after a match, is the period. */
static hf_status build(hf_tables *tables, hf_memory *memory) {
    size_t m = tables->size;
    size_t *shift = hf_allocate(memory, m + 1, sizeof *shift),
           *suffix = hf_allocate(memory, m, sizeof *suffix);
    if (!suffix)
        return memory->status;
    find_suffixes(tables->pattern, m, suffix);
    /* First the shifts that leave only a prefix under the matched suffix: the periods. */
    for (size_t period = 1, i = 0; period <= m; period++)
        if (period == m || suffix[m - 1 - period] == m - period)
            while (i < period)
                shift[i++] = period;
    shift[m] = shift[0];
    for (size_t i = 0; i + 1 < m; i++)
        shift[m - 1 - suffix[i]] = m - 1 - i;
    hf_release(memory, suffix);
    tables->second_table = shift;
    return hf_build_last(tables, memory);
}

static void describe(const hf_tables *tables, hf_cell_sink *sink) {
    const size_t *shift = tables->second_table;
    hf_describe_last(tables, sink);
    for (size_t i = 0; i < tables->size; i++)
        hf_put_cell(sink, "good_suffix", -1, (int64_t)i, (int64_t)shift[i]);
    hf_put_cell(sink, "period", -1, -1, (int64_t)shift[tables->size]);
}

HF_INLINE bool search(const hf_tables *tables, const uint8_t *text, size_t to, hf_cursor *cursor,
                      size_t *found, const hf_watch *watch) {
    const size_t *shift = tables->second_table, m = tables->size;
    size_t start = cursor->start, known = cursor->known;
    for (; start < to; known = 0) {
        hf_tell_align(watch, start);
        size_t left = m;
        while (left > known &&
               hf_equal_at(text, start + left - 1, tables->pattern, left - 1, watch))
            left--;
        if (left == known) {
            hf_tell_lookup(watch, "period", -1, -1, (int64_t)shift[m]);
            *found = start;
            *cursor = (hf_cursor){start + hf_tell_shift(watch, shift[m], "period"), m - shift[m]};
            return true;
        }
        size_t bad = hf_bad_character_shift(tables, text[start + left - 1], left - 1, watch),
               good = shift[left - 1];
        hf_tell_lookup(watch, "good_suffix", -1, (int64_t)left - 1, (int64_t)good);
        start +=
            hf_tell_shift(watch, hf_max(bad, good), good > bad ? "good suffix" : "bad character");
    }
    *cursor = (hf_cursor){start, known};
    return false;
}

static bool next(const hf_tables *tables, const uint8_t *text, size_t to, hf_cursor *cursor,
                 size_t *found, const hf_watch *watch) {
    return HF_WATCHED(watch, search, tables, text, to, cursor, found);
}

const hf_classic hf_bm = {build, describe, .next = next};
