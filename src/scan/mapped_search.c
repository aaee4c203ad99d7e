#include "scan/mapped_search.h"

static bool give_up(void *has_given_up) {
    *(bool *)has_given_up = true;
    return false;
}

/* Returns whether the findings are complete, and need the text no more. */
static bool search_apart(const hf_job *job, hf_work *work) {
    hf_findings *findings = &work->findings;
    bool (*drain)(void *context) = findings->drain;
    void *drain_context = findings->drain_context;
    bool has_given_up = false;
    findings->drain = give_up;
    findings->drain_context = &has_given_up;
    hf_job_search(job, work, work->block.from);
    findings->drain = drain;
    findings->drain_context = drain_context;
    return !has_given_up && (findings->count == 0 || !hf_goal_delivers(job->request->select.goal));
}

/* Blocks like one that was searched in vain are likely to follow it. */
enum { SOON = 8, LONGEST_PAUSE = 1024 };

bool hf_is_mapping_paying(const hf_job *job, uint64_t number) {
    return job->cutter.mapping.data && number >= job->reads_up_to + SOON &&
           job->request->cut.reach <= HF_USUAL_REACH;
}

bool hf_search_mapped_block(hf_job *job, uint64_t number, hf_work *work) {
    const hf_cutter *cutter = &job->cutter;
    hf_block *block = &work->block;
    if (!cutter->mapping.data || number < job->reads_up_to)
        return false;
    if (hf_cut_in_mapping(cutter, number, block) && search_apart(job, work) &&
        hf_mapping_is_intact(&cutter->mapping, (size_t)block->offset + block->size)) {
        hf_note_progress(&job->request->monitor, HF_PROGRESS_DONE, block->cut.to - block->cut.from);
        hf_mapping_fault_ahead(&cutter->mapping, (size_t)block->offset + block->cut.from,
                               (size_t)block->offset + block->cut.to);
        return true;
    }
    uint64_t pause = job->pause;
    bool is_soon_again = number < job->reads_up_to + SOON;
    job->pause = pause = is_soon_again ? hf_min(2 * (size_t)pause + 1, LONGEST_PAUSE) : 0;
    job->reads_up_to = number + 1 + pause;
    return false;
}
