#include "scan/findings.h"

/* They take 3 MB, and are enough for a match at every second byte of a block. */
enum { MOST_FINDINGS = 1 << 17 };

bool hf_findings_make_room(hf_findings *findings) {
    if (findings->capacity >= MOST_FINDINGS)
        return findings->drain(findings->drain_context);
    if (HF_RESERVE(findings->items, findings->capacity, findings->count + 1))
        return true;
    findings->status = HF_ERROR_NO_MEMORY;
    return false;
}

bool hf_findings_add_count(hf_findings *findings, size_t from, size_t to, uint64_t count) {
    do {
        uint32_t part = count < UINT32_MAX ? (uint32_t)count : UINT32_MAX;
        if (!hf_findings_add(findings, (hf_finding){from, to, part, HF_FOUND_COUNTED}))
            return false;
        count -= part;
        from = to;
    } while (count > 0);
    return true;
}

void hf_findings_free(hf_findings *findings) {
    free(findings->items);
    free(findings->residues);
    free(findings->residue_ends);
    hf_fault_free(&findings->fault);
}
