/* What the search of one block found in it. */
#ifndef HF_SCAN_FINDINGS_H
#define HF_SCAN_FINDINGS_H

#include "scan/long_line.h"

typedef enum {
    HF_FOUND_LINE,    /* a matching line, or this block's part of it, without its terminator */
    HF_FOUND_MATCH,   /* it lies in the line before it, if there are lines */
    HF_FOUND_COUNTED, /* whole lines, or occurrences, that were only counted */
    HF_FOUND_TALLIED, /* occurrences of one spelling, whose index is the `start` */
} hf_finding_kind;

typedef struct {
    size_t start, end; /* in the block's text */
    /* For a line, the terminators before it in the block, if lines are numbered. For a match, its
     * pattern. For what was counted, the count. */
    uint32_t value;
    hf_finding_kind kind;
} hf_finding;

typedef struct {
    /* Called when there are as many findings as may be held. It uses them up and empties the list,
     * or returns false to end the search of the block. */
    bool (*drain)(void *context);
    void *drain_context;
    size_t resume;   /* where matches may start: later if an earlier one reaches into the block */
    bool is_settled; /* the file needs no more matches, and is read only for its conditions */
    hf_terms
        file_terms; /* the conditions that the file is known to hold; the search adds to them */

    hf_finding *items;
    size_t count, capacity;
    hf_line_part head, tail; /* of long lines, if the block has set those aside */
    uint64_t terminators;    /* in the block, if lines are numbered */
    bool may_have_nul;       /* false if no line that is to be delivered can hold one */
    unsigned holds;          /* HF_HOLDS_ bits, for hints */
    hf_status status;

    /* For whole records. */
    hf_fault fault; /* of the first that is malformed, where the search ended */
    uint8_t *residues;
    size_t *residue_ends;
    size_t residue_capacity, end_capacity;
} hf_findings;

/* These three return whether the search is to go on. */
bool hf_findings_make_room(hf_findings *findings);

static inline bool hf_findings_add(hf_findings *findings, hf_finding finding) {
    if (findings->count == findings->capacity && !hf_findings_make_room(findings))
        return false;
    findings->items[findings->count++] = finding;
    return true;
}

bool hf_findings_add_count(hf_findings *findings, size_t from, size_t to, uint64_t count);

void hf_findings_free(hf_findings *findings);

#endif
