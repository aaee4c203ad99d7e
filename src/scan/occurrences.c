#include "scan/occurrences.h"

#include "scan/hints.h"
#include "scan/named_query.h"
#include "scan/tally.h"

typedef struct {
    const hf_query *query;
    const hf_block *block;
    hf_findings *findings;
    const hf_record *record; /* of the last match, in sequences */
    hf_tally_batch *tally;
    bool only_counts;
    uint64_t count, wanted;
} occurrence_search;

/* Whether the match starts in the copy of a circular record's start, and so was found already. */
static bool starts_after_record(occurrence_search *search, const hf_match *match) {
    const hf_record_list *records = &search->block->records;
    while (search->record + 1 < records->items + records->count &&
           search->record[1].start <= match->start)
        search->record++;
    return match->start >= search->record->end;
}

static int take_occurrence(const hf_match *match, void *context) {
    occurrence_search *search = context;
    const hf_pattern_note *notes = search->query->list.notes;
    uint32_t pattern = match->pattern & ~HF_ON_MINUS_STRAND;
    if (search->record && starts_after_record(search, match))
        return 0;
    if (search->tally) {
        hf_tally_add(search->tally, pattern);
        return 0;
    }
    if (notes && notes[pattern].repeats)
        return 0;
    hf_finding finding = {(size_t)match->start, (size_t)match->end, match->pattern, HF_FOUND_MATCH};
    if (!search->only_counts && !hf_findings_add(search->findings, finding))
        return 1;
    return ++search->count == search->wanted;
}

/* Searches each run of proteins, or of other records, with the matcher that suits it. */
static hf_status scan_records(occurrence_search *search) {
    const hf_block *block = search->block;
    const hf_record *next = search->record = block->records.items;
    const hf_record *end = next + block->records.count;
    hf_status status = HF_OK;
    while (next < end && status == HF_OK) {
        const hf_record *first = next;
        while (next < end && next->is_protein == first->is_protein)
            next++;
        const hf_matcher *matcher = search->query->matcher;
        if (first->is_protein) {
            search->findings->holds |= HF_HOLDS_PROTEIN;
            status = hf_protein_matcher(search->query, &matcher);
        }
        if (matcher)
            status = hf_block_scan(block, matcher, first->start,
                                   next < end ? next->start : block->to, take_occurrence, search);
    }
    return status;
}

void hf_find_occurrences(const hf_select_rules *rules, const hf_block *block,
                         hf_findings *findings) {
    const hf_query *query = rules->query;
    hf_tally_batch batch = {.totals = rules->tally};
    occurrence_search search = {.query = query,
                                .block = block,
                                .findings = findings,
                                .tally = rules->goal == HF_GOAL_TALLY ? &batch : NULL,
                                .only_counts =
                                    hf_goal_counts(rules->goal) && rules->max_count == HF_NO_LIMIT,
                                .wanted = rules->goal == HF_GOAL_ANY ? 1 : rules->max_count};
    /* Only a tally sees a block that starts with a whole line, and it needs no offsets. */
    assert(block->starts_mid_line || search.tally);
    hf_status status = query->unit == HF_UNIT_SEQUENCES
                           ? scan_records(&search)
                           : hf_block_scan(block, query->matcher, block->from, block->to,
                                           take_occurrence, &search);
    if (status < 0)
        findings->status = status;
    if (search.tally && hf_tally_flush(&batch))
        findings->holds |= HF_HOLDS_MATCH;
    if (search.only_counts)
        hf_findings_add_count(findings, block->from, block->to, search.count);
}
