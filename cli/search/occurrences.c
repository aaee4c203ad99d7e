#include "search/occurrences.h"

#include "read/encoding_hints.h"
#include "search/named_query.h"
#include "search/tally.h"

typedef struct {
    const query *search;
    block *piece;
    findings_drain *drain;
    void *context;
    const sequence_record *record; /* of the last match */
    tally_batch *tally;
    bool only_counts;
    uint64_t count, wanted;
} occurrence_search;

static int take_occurrence(const hf_match *match, void *context) {
    occurrence_search *run = context;
    const record_list *records = &run->piece->records;
    if (run->record) {
        while (run->record + 1 < records->items + records->count &&
               run->record[1].start <= match->start)
            run->record++;
        if (match->start >= run->record->end) /* in the copy of a circular record's start */
            return 0;
    }
    uint32_t pattern = match->pattern & ~HF_ON_MINUS_STRAND;
    if (run->tally) {
        tally_add(run->tally, pattern);
        return 0;
    }
    if (run->search->list.notes && run->search->list.notes[pattern].repeats)
        return 0;
    finding found = {(size_t)match->start, (size_t)match->end, match->pattern, FOUND_MATCH};
    if (!run->only_counts && !block_keep(run->piece, found, run->drain, run->context))
        return 1;
    return ++run->count == run->wanted;
}

static hf_status scan_records(occurrence_search *run) {
    block *piece = run->piece;
    const sequence_record *next = run->record = piece->records.items;
    const sequence_record *end = next + piece->records.count;
    hf_status status = HF_OK;
    while (next < end && status == HF_OK) {
        const sequence_record *first = next;
        while (next < end && next->is_protein == first->is_protein)
            next++;
        const hf_matcher *matcher =
            first->is_protein ? protein_matcher(run->search) : run->search->matcher;
        piece->holds |= first->is_protein ? HOLDS_PROTEIN : 0;
        if (matcher)
            status = block_scan(piece, matcher, first->start, next < end ? next->start : piece->to,
                                take_occurrence, run);
    }
    return status;
}

void find_occurrences(const query *search, block *piece, findings_drain *drain, void *context) {
    const options *opts = search->opts;
    tally_batch batch = {.totals = search->tally};
    occurrence_search run = {
        .search = search,
        .piece = piece,
        .drain = drain,
        .context = context,
        .tally = search->tally ? &batch : NULL,
        .only_counts = counts(opts) && opts->max_count == NO_LIMIT,
        .wanted = counts(opts) || opts->report == REPORT_LINES ? opts->max_count : 1};
    hf_status status =
        opts->subject == SUBJECT_SEQUENCES
            ? scan_records(&run)
            : block_scan(piece, search->matcher, piece->from, piece->to, take_occurrence, &run);
    piece->status = status < 0 ? status : HF_OK;
    if (run.tally)
        tally_flush(&batch);
    if (run.only_counts)
        block_keep_count(piece, piece->from, piece->to, run.count, drain, context);
}
