/* hf_scan_rows. Where the engine can keep matches within rows, the whole buffer is searched as one
 * text, and only a match makes anyone look at the offsets. Otherwise each row is searched alone. */
#include "engines/budget.h"
#include "matcher/matcher.h"

typedef struct {
    const hf_row_results *results;
    hf_rows checked; /* the rows up to the end of the current batch */
    hf_row_cursor cursor;
    hf_search together; /* of the whole buffer as one text */
    bool wants_one;     /* one match settles a row */
} row_search;

/* Rows are checked and searched about this many at a time, so that their offsets stay in the cache.
 */
enum { BATCH_ROWS = 16384 };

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
    uint64_t end = match->end - start;
    __asm__("" : "+r"(end)); /* loading both offsets as a vector would wait for their two stores */
    hf_match in_row = {match->start - start, end, match->pattern};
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
    hf_search search = hf_search_begin(rows->together.searcher, &room);
    size_t start = rows->cursor.start;
    hf_aim_search(&search, rows->together.text + start, rows->cursor.end - start, rows,
                  rows->wants_one ? take_match_and_stop : take_match,
                  rows->wants_one ? HF_WANTS_FIRST : HF_WANTS_ALL);
    search.base = start;
    search.position = from - start;
    hf_search_once(&search);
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

/* Searches from the cursor's row to the end of the batch. The engine that ignores case stops short
 * where folding would move the rows' edges, and then some rows are searched alone. */
static hf_status search_rows_together(row_search *rows) {
    hf_row_cursor *cursor = &rows->cursor;
    hf_search *search = &rows->together;
    size_t end = hf_row_offset(&rows->checked, rows->checked.count);
    while (search->position < end && search->status == HF_OK) {
        search->limit = end;
        hf_search_run(search);
        if (search->position >= end || search->status != HF_OK)
            break;
        hf_seek_row(cursor, search->position);
        size_t stretch = hf_linear_stretch(search->searcher->reach);
        search->status = search_rows_alone(rows, search->position, search->position + stretch);
        search->position = cursor->end;
        if (search->state_status == HF_STATE_CURRENT)
            search->state_status = HF_STATE_MOVED;
    }
    return search->status;
}

/* Each run of the engine may reread its reach. To stay linear, a batch must have more text. */
static size_t rows_in_batch(const hf_rows *rows, size_t first, size_t reach) {
    size_t end = first, start = hf_row_offset(rows, first);
    do
        end += hf_min(rows->count - end, BATCH_ROWS);
    while (end < rows->count && hf_row_offset(rows, end) - start < hf_linear_stretch(reach));
    return end - first;
}

/* Checks the offsets of the next `count` rows, clears their results, and moves to the first. A
 * negative offset reads as a huge one, which then falls or lies outside the text. */
static bool begin_batch(row_search *rows, size_t count) {
    hf_rows *checked = &rows->checked;
    size_t first = checked->count, size = checked->offset_size;
    const uint8_t *offsets = (const uint8_t *)checked->offsets + first * size;
    if (hf_offset_at(offsets, size, count) > rows->together.size ||
        !rows->together.searcher->kernels->offsets_rise(offsets, size, count))
        return false;
    checked->count += count;
    if (rows->results->matched)
        memset(rows->results->matched + first, 0, count);
    if (rows->results->counts)
        memset(rows->results->counts + first, 0, count * sizeof *rows->results->counts);
    move_to_row(&rows->cursor, first);
    rows->cursor.rows_a_byte =
        (double)count / (double)(hf_row_offset(checked, checked->count) - rows->cursor.start + 1);
    rows->together.position = hf_max(rows->together.position, rows->cursor.start);
    return true;
}

static bool is_sound(const hf_rows *rows, const hf_row_results *results) {
    if ((!rows->text && rows->text_size) || (rows->offset_size != 4 && rows->offset_size != 8))
        return false;
    return rows->count == 0 ||
           (rows->offsets && (results->matched || results->counts || results->callback) &&
            hf_offset_at(rows->offsets, rows->offset_size, rows->count) <= rows->text_size);
}

hf_status hf_scan_rows(const hf_matcher *matcher, const hf_rows *rows,
                       const hf_row_results *results) {
    if (!matcher || !rows || !results || !is_sound(rows, results))
        return HF_ERROR_ARGUMENT;
    if (rows->count == 0)
        return HF_OK;
    hf_state_room room;
    row_search search = {.results = results,
                         .checked = *rows,
                         .cursor.rows = &search.checked,
                         .together = hf_search_begin(&matcher->searcher, &room),
                         .wants_one = !results->counts && !results->callback};
    hf_aim_search(&search.together, rows->text ? rows->text : "", hf_row_offset(rows, rows->count),
                  &search, take_match, HF_WANTS_ALL);
    search.together.rows = &search.cursor;
    search.together.by_line = search.wants_one;
    search.checked.count = 0;

    hf_status status = HF_OK;
    while (status == HF_OK && search.checked.count < rows->count) {
        if (!begin_batch(&search, rows_in_batch(rows, search.checked.count, hf_reach(matcher))))
            status = HF_ERROR_ARGUMENT;
        else if (matcher->searcher.takes_rows)
            status = search_rows_together(&search);
        else
            status = search_rows_alone(&search, search.cursor.start, SIZE_MAX);
    }
    hf_search_end(&search.together);
    return status;
}
