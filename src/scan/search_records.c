/* The residues of each record become one line, so that a search by line settles a record with its
 * first match. */
#include "scan/search_records.h"

#include "scan/named_query.h"

typedef struct {
    const hf_select_rules *rules;
    const hf_written_record *records;
    hf_findings *findings;
    size_t mates; /* records that are selected together */
    size_t base;  /* the index in the residues of the text that the matcher was given */
    size_t next;  /* the record that a match is next looked for in */
    size_t taken; /* the records before this have been selected or passed over */
} record_search;

/* These return whether the search goes on. */

static bool select_next(record_search *search) {
    size_t first = search->taken;
    search->taken += search->mates;
    return hf_findings_add(search->findings,
                           (hf_finding){search->records[first].place.start,
                                        search->records[search->taken - 1].place.end,
                                        (uint32_t)first, HF_FOUND_MATCH});
}

static bool take_unmatched(record_search *search, size_t end) {
    while (search->rules->invert && search->taken < end)
        if (!select_next(search))
            return false;
    search->taken = end;
    return true;
}

static int take_matching(size_t start, size_t end, void *context) {
    (void)end;
    record_search *search = context;
    while (search->findings->residue_ends[search->next] <= search->base + start)
        search->next++;
    size_t first = search->next - search->next % search->mates;
    if (first < search->taken)
        return 0;
    if (!take_unmatched(search, first))
        return 1;
    if (!search->rules->invert)
        return !select_next(search);
    search->taken += search->mates;
    return 0;
}

/* Returns how many records are sound, with their mates. */
static size_t parse_records(const record_search *search, const hf_block *block) {
    const hf_select_rules *rules = search->rules;
    hf_findings *findings = search->findings;
    size_t wrap = rules->circular ? hf_excess(hf_reach(rules->query->matcher), 1) : 0, count = 0;
    hf_fasta_parser parser = {0};
    for (uint8_t *out = findings->residues; count < block->written.count; count++) {
        const hf_record_place *place = &search->records[count].place;
        const uint8_t *start = out;
        if (!hf_fasta_copy_usual(block->text + place->start, &place->usual, &out) &&
            !hf_fasta_parse_record(
                &parser, (hf_bytes){block->text + place->start, place->end - place->start},
                place->line, &out)) {
            hf_fail_like(&findings->fault, count % search->mates ? rules->mate_name : NULL,
                         &parser.fault);
            break;
        }
        if (wrap > 0)
            out = mempcpy(out, start, hf_min(wrap, (size_t)(out - start)));
        *out++ = '\n';
        findings->residue_ends[count] = (size_t)(out - findings->residues);
    }
    hf_fasta_free(&parser);
    return count - count % search->mates;
}

/* For records [first, end), which are all proteins or all not. */
static hf_status scan_run(record_search *search, size_t first, size_t end) {
    hf_findings *findings = search->findings;
    const hf_matcher *matcher;
    hf_status status = hf_matcher_for_records(
        search->rules->query, search->records[first].place.is_protein, &findings->holds, &matcher);
    search->base = first ? findings->residue_ends[first - 1] : 0;
    return matcher ? hf_scan_lines(matcher, findings->residues + search->base,
                                   findings->residue_ends[end - 1] - search->base, take_matching,
                                   search)
                   : status;
}

void hf_search_records(const hf_select_rules *rules, const hf_block *block, hf_findings *findings) {
    record_search search = {rules, block->written.items, findings,
                            .mates = rules->mate_name ? 2 : 1};
    size_t room = (rules->circular ? 2 : 1) * block->size + HF_FASTA_PADDING;
    if (!HF_RESERVE(findings->residues, findings->residue_capacity, room) ||
        !HF_RESERVE(findings->residue_ends, findings->end_capacity, block->written.count)) {
        findings->status = HF_ERROR_NO_MEMORY;
        return;
    }
    size_t count = parse_records(&search, block);
    hf_status status = HF_OK;
    for (size_t first = 0, end = 0; first < count && status == HF_OK; first = end) {
        while (end < count &&
               search.records[end].place.is_protein == search.records[first].place.is_protein)
            end++;
        status = scan_run(&search, first, end);
    }
    if (status == HF_OK)
        take_unmatched(&search, count);
    else if (status < 0)
        findings->status = status;
}
