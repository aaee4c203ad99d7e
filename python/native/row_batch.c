#include "row_batch.h"

static int take_match(size_t row, const hf_match *match, void *context) {
    row_batch *batch = context;
    if (batch->kinds[row] == ROW_MISSING || (batch->goal == EACH_FIND && batch->counts[row] > 0))
        return 0;
    batch->matched[row] = true;
    batch->counts[row]++;
    return batch->goal >= EACH_FIND && keep_match(match, &batch->matches);
}

static hf_status search_at_once(row_batch *batch) {
    hf_rows rows = {batch->text.data, batch->text.size, batch->offsets, sizeof *batch->offsets,
                    batch->count};
    hf_row_results results = {.context = batch};
    if (batch->goal == EACH_CONTAINS)
        results.matched = batch->matched;
    else if (batch->goal == EACH_COUNT)
        results.counts = batch->counts;
    else
        results.callback = take_match;
    return hf_scan_rows(batch->searcher->matcher, &rows, &results);
}

typedef struct {
    row_batch *batch;
    size_t row;
} row_search;

static int take_match_of_row(const hf_match *match, void *context) {
    const row_search *search = context;
    row_goal goal = search->batch->goal;
    return take_match(search->row, match, search->batch) || goal == EACH_CONTAINS ||
           goal == EACH_FIND;
}

static hf_status search_one_by_one(row_batch *batch) {
    hf_status status = HF_OK;
    memset(batch->matched, 0, batch->count);
    for (size_t row = 0; row < batch->count && status >= 0 && !batch->matches.lacks_memory; row++)
        if (batch->kinds[row] < ROW_MISSING)
            status = scan_bytes(batch->searcher, text_of_row(batch, row), batch->kinds[row], 0,
                                SIZE_MAX, take_match_of_row, &(row_search){batch, row});
    return status;
}

void search_batch(row_batch *batch) {
    batch->matches.count = 0;
    if (batch->goal >= EACH_FIND || !batch->is_direct)
        memset(batch->counts, 0, batch->count * sizeof *batch->counts);
    batch->status = batch->is_direct ? search_at_once(batch) : search_one_by_one(batch);
}
