/* hf_scan_rows. Where the engine can keep matches within rows, the whole buffer is searched as one
 * text, and only a match makes anyone look at the offsets. Otherwise each row is searched alone. */
#include "engines/budget.h"
#include "engines/multi/set.h"
#include "matcher/folding.h"
#include "matcher/matcher.h"

typedef struct {
    const hf_searcher *searcher;
    const hf_row_results *results;
    const uint8_t *text;
    hf_row_cursor cursor;
    bool wants_one; /* one match settles a row */
} row_search;

static bool offsets_are_sound(const hf_matcher *matcher, const hf_rows *rows) {
    if (rows->offset_size != 4 && rows->offset_size != 8)
        return false;
    if (rows->count == 0)
        return true;
    /* A negative offset reads as a huge one, which then falls or lies outside the text. */
    return rows->offsets &&
           hf_offset_at(rows->offsets, rows->offset_size, rows->count) <= rows->text_size &&
           matcher->searcher.kernels->offsets_rise(rows->offsets, rows->offset_size, rows->count);
}

/* An hf_callback for a match in the cursor's row. Its offsets are those in the whole buffer. */
static int take_match(const hf_match *match, void *context) {
    const row_search *rows = context;
    const hf_row_results *results = rows->results;
    size_t row = rows->cursor.row, start = rows->cursor.start;
    if (results->matched)
        results->matched[row] = 1;
    if (results->counts)
        results->counts[row]++;
    if (!results->callback)
        return 0;
    hf_match in_row = {match->start - start, match->end - start, match->pattern};
    return results->callback(row, &in_row, results->context);
}

static int take_match_and_stop(const hf_match *match, void *context) {
    take_match(match, context);
    return 1;
}

static void move_to_row(hf_row_cursor *cursor, size_t row) {
    cursor->row = row;
    cursor->start = hf_row_offset(cursor->rows, row);
    cursor->end = hf_row_offset(cursor->rows, row + 1);
}

/* Searches the cursor's row as a text of its own, from an offset in the buffer on. */
static hf_status search_row(row_search *rows, size_t from) {
    hf_state_room room;
    hf_search search = hf_search_begin(rows->searcher, &room);
    size_t start = rows->cursor.start;
    hf_aim_search(&search, rows->text + start, rows->cursor.end - start, rows,
                  rows->wants_one ? take_match_and_stop : take_match,
                  rows->wants_one ? HF_WANTS_FIRST : HF_WANTS_ALL);
    search.base = start;
    search.position = from - start;
    hf_search_run(&search);
    hf_search_end(&search);
    return rows->wants_one && search.status == HF_STOPPED ? HF_OK : search.status;
}

/* Searches rows alone, from the cursor's row on, until one ends at `until` or later. */
static hf_status search_rows_alone(row_search *rows, size_t from, size_t until) {
    hf_row_cursor *cursor = &rows->cursor;
    hf_status status = search_row(rows, from);
    while (status == HF_OK && cursor->end < until && cursor->row + 1 < cursor->rows->count) {
        move_to_row(cursor, cursor->row + 1);
        status = search_row(rows, cursor->start);
    }
    return status;
}

/* The engine that ignores case stops short where folding would move the rows' edges. */
static hf_status search_rows_together(row_search *rows) {
    hf_row_cursor *cursor = &rows->cursor;
    size_t end = hf_row_offset(cursor->rows, cursor->rows->count);
    hf_state_room room;
    hf_search search = hf_search_begin(rows->searcher, &room);
    hf_aim_search(&search, rows->text, end, rows, take_match, HF_WANTS_ALL);
    search.rows = cursor;
    search.by_line = rows->wants_one;
    for (search.position = cursor->start; search.position < end && search.status == HF_OK;) {
        search.limit = end;
        hf_search_run(&search);
        if (search.position >= end || search.status != HF_OK)
            break;
        hf_seek_row(cursor, search.position);
        size_t stretch = hf_linear_stretch(rows->searcher->reach);
        search.status = search_rows_alone(rows, search.position, search.position + stretch);
        search.position = cursor->end;
        if (search.state_status == HF_STATE_CURRENT)
            search.state_status = HF_STATE_MOVED;
    }
    hf_search_end(&search);
    return search.status;
}

/* An empty match at the end of one row could not be told from one at the start of the next. And
 * folding could join the pieces of a character that a pattern would match one by one. */
static bool can_search_together(const hf_matcher *matcher) {
    const hf_searcher *finder = matcher->finder;
    bool has_empty = finder->ops == &hf_set_engine &&
                     ((const hf_set *)finder->tables)->empty_pattern != HF_NO_PATTERN;
    bool splits_characters =
        finder != &matcher->searcher && ((const hf_folding *)matcher->searcher.tables)->needs_edges;
    return finder->ops->takes_rows && !has_empty && !splits_characters;
}

hf_status hf_scan_rows(const hf_matcher *matcher, const hf_rows *rows,
                       const hf_row_results *results) {
    if (!matcher || !rows || !results || (!rows->text && rows->text_size) ||
        !offsets_are_sound(matcher, rows))
        return HF_ERROR_ARGUMENT;
    if (rows->count == 0)
        return HF_OK;
    if (!results->matched && !results->counts && !results->callback)
        return HF_ERROR_ARGUMENT;
    if (results->matched)
        memset(results->matched, 0, rows->count);
    if (results->counts)
        memset(results->counts, 0, rows->count * sizeof *results->counts);
    row_search search = {.searcher = &matcher->searcher,
                         .results = results,
                         .text = rows->text ? rows->text : (const uint8_t *)"",
                         .cursor = {.rows = rows},
                         .wants_one = !results->counts && !results->callback};
    move_to_row(&search.cursor, 0);
    return can_search_together(matcher) ? search_rows_together(&search)
                                        : search_rows_alone(&search, search.cursor.start, SIZE_MAX);
}
