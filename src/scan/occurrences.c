#include "scan/occurrences.h"

#include "scan/hints.h"
#include "scan/named_query.h"
#include "scan/normal_search.h"
#include "scan/tally.h"

typedef struct {
    const hf_query *query;
    const hf_block *block;
    hf_findings *findings;
    const hf_record *record; /* of the last match, in sequences */
    hf_tally_batch *tally;
    hf_lead_costs *lead_costs;
    bool only_counts;
    uint64_t count, wanted;
    size_t last_end; /* of the matches that were only counted */

    /* Where patterns have aliases: the occurrences at one place, which are yet to be put in order.
     */
    hf_finding place;
    uint32_t *tied;
    size_t tied_count, tied_capacity;
} occurrence_search;

/* Whether the match starts in the copy of a circular record's start, and so was found already. */
static bool starts_after_record(occurrence_search *search, const hf_match *match) {
    const hf_record_list *records = &search->block->records;
    while (search->record + 1 < records->items + records->count &&
           search->record[1].start <= match->start)
        search->record++;
    return match->start >= search->record->end;
}

/* The bytes 00 66 00 69 00 are "fi" in UTF-16BE, and one byte on they are "fi" in UTF-16LE. Text is
 * nearly always aligned, so the one at the odd offset is taken for a shadow of the other. */
static bool is_shadow(const hf_block *block, const hf_match *match, const hf_pattern_note *note) {
    size_t start = (size_t)match->start, end = (size_t)match->end;
    if (note->form < HF_FORM_UTF16LE || (block->offset + start) % 2 == 0)
        return false;
    /* The two share their low bytes, so it is enough that all the high ones are alike. */
    size_t first = note->form == HF_FORM_UTF16LE ? start - 1 : start;
    size_t last = first + end - start;
    if (last >= block->size)
        return false;
    while (first < last && block->text[first] == block->text[last])
        first += 2;
    return first == last;
}

/* These return whether the search goes on. */

static bool add_occurrence(occurrence_search *search, hf_finding finding) {
    return hf_findings_add(search->findings, finding) && ++search->count != search->wanted;
}

static int compare_patterns(const void *a, const void *b) {
    return (*(const uint32_t *)a > *(const uint32_t *)b) -
           (*(const uint32_t *)a < *(const uint32_t *)b);
}

static bool add_tied(occurrence_search *search) {
    size_t count = search->tied_count;
    search->tied_count = 0;
    if (count > 1)
        qsort(search->tied, count, sizeof *search->tied, compare_patterns);
    for (size_t i = 0; i < count; i++) {
        search->place.value = search->tied[i];
        if (!add_occurrence(search, search->place))
            return false;
    }
    return true;
}

static bool add_with_aliases(occurrence_search *search, hf_finding finding) {
    if ((finding.start != search->place.start || finding.end != search->place.end) &&
        !add_tied(search))
        return false;
    search->place = finding;
    const hf_pattern_note *notes = search->query->list.notes;
    uint32_t strand = finding.value & HF_ON_MINUS_STRAND, alias = finding.value & ~strand;
    if (!HF_RESERVE(search->tied, search->tied_capacity,
                    search->tied_count + 1 + notes[alias].alias_count)) {
        search->findings->status = HF_ERROR_NO_MEMORY;
        return false;
    }
    do
        search->tied[search->tied_count++] = alias | strand;
    while ((alias = notes[alias].next_alias) != 0);
    return true;
}

static int take_occurrence(const hf_match *match, void *context) {
    occurrence_search *search = context;
    const hf_query *query = search->query;
    uint32_t strand = match->pattern & HF_ON_MINUS_STRAND;
    uint32_t spelling = hf_spelling_at(query, match->pattern & ~strand);
    const hf_pattern_note *note = query->list.notes ? &query->list.notes[spelling] : NULL;
    if (search->record ? starts_after_record(search, match)
                       : note && is_shadow(search->block, match, note))
        return 0;
    if (search->tally) {
        return !hf_tally_add(search->tally, spelling) || ++search->count == search->wanted;
    }
    if (search->only_counts) {
        search->count += 1 + (note && query->has_aliases ? note->alias_count : 0);
        search->last_end = (size_t)match->end;
        return 0;
    }
    hf_finding finding = {(size_t)match->start, (size_t)match->end, spelling | strand,
                          HF_FOUND_MATCH};
    return !(query->has_aliases ? add_with_aliases(search, finding)
                                : add_occurrence(search, finding));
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
        const hf_matcher *matcher;
        status = hf_matcher_for_records(search->query, first->is_protein, &search->findings->holds,
                                        &matcher);
        if (matcher)
            status = hf_block_scan(block, search->query, matcher, first->start,
                                   next < end ? next->start : block->to, take_occurrence, search);
    }
    return status;
}

static int tally_line(size_t start, size_t end, void *context) {
    occurrence_search *search = context;
    const hf_query *query = search->query;
    hf_status status =
        hf_query_scan(query, query->matcher, search->block->text + search->block->from + start,
                      end - start, 0, end - start + 1, take_occurrence, search);
    if (status < 0)
        search->findings->status = status;
    return status != HF_OK;
}

static hf_status scan(occurrence_search *search) {
    const hf_query *query = search->query;
    const hf_block *block = search->block;
    hf_status status =
        query->unit == HF_UNIT_SEQUENCES ? scan_records(search)
        : hf_has_line_conditions(query)
            ? hf_scan_passing_lines(query, search->lead_costs, block->text + block->from,
                                    block->to - block->from, tally_line, search)
            : hf_block_scan(block, query, query->matcher, search->findings->resume, block->to,
                            take_occurrence, search);
    if (status < 0)
        search->findings->status = status;
    if (search->tally && hf_tally_flush(search->tally))
        search->findings->holds |= HF_HOLDS_MATCH;
    return status;
}

/* The block is searched again, for fewer patterns, each time that it has had enough matches. */
static void scan_for_unseen(occurrence_search *search, hf_unseen *unseen) {
    for (hf_status status = HF_STOPPED;
         status == HF_STOPPED && search->findings->status == HF_OK;) {
        hf_narrowed_query *narrowed = hf_unseen_take(unseen, &search->wanted);
        search->query = &narrowed->query;
        search->count = 0;
        status = search->query->matcher ? scan(search) : HF_OK;
        /* What is no longer looked for may be in this file too, so a miss calls for no hint. */
        search->findings->holds |= narrowed == &unseen->first ? 0 : HF_HOLDS_SEEN_PATTERN;
        hf_unseen_give_back(unseen, narrowed, search->count);
    }
}

void hf_find_occurrences(const hf_select_rules *rules, const hf_block *block,
                         hf_findings *findings) {
    hf_tally_batch batch = {rules->tally, .findings = rules->tallies_files ? findings : NULL};
    occurrence_search search = {.query = rules->query,
                                .block = block,
                                .findings = findings,
                                .lead_costs = rules->lead_costs,
                                .tally = rules->goal == HF_GOAL_TALLY ? &batch : NULL,
                                .only_counts =
                                    hf_goal_counts(rules->goal) && rules->max_count == HF_NO_LIMIT,
                                .last_end = findings->resume,
                                .wanted = rules->goal == HF_GOAL_ANY ? 1 : rules->max_count};
    /* Only a tally sees a block that starts with a whole line, and it needs no offsets. */
    assert(block->starts_mid_line || search.tally);
    if (rules->unseen)
        scan_for_unseen(&search, rules->unseen);
    else if (scan(&search) == HF_OK)
        add_tied(&search);
    free(search.tied);
    if (!search.tally && search.count > 0)
        findings->holds |= HF_HOLDS_MATCH;
    if (search.only_counts)
        hf_findings_add_count(findings, block->from, search.last_end, search.count);
}
