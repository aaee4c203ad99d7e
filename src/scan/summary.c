#include "scan/summary.h"

#include "io/clock.h"
#include "scan/hints.h"
#include "scan/rewrite.h"

static void set_totals(const hf_job *job) {
    const hf_selector *selector = &job->selector;
    const hf_known_part *part = &job->entry->part;
    hf_file_totals *totals = &job->outcome->totals;
    /* These goals take short cuts, which leave only whether any line was selected certain. */
    hf_goal goal = selector->rules->goal;
    bool counts_lines = goal != HF_GOAL_ANY && goal != HF_GOAL_MATCH_COUNT;
    totals->selected = counts_lines ? selector->selected : selector->selected > 0;
    totals->matches = selector->matches + job->matches_in_long_lines;
    totals->groups = selector->groups;
    totals->selected_to = selector->selected_to;
    totals->binary_offset = job->cutter.has_early_nul ? job->cutter.first_nul : selector->late_nul;
    if (part->is_known && selector->wanted > 0 && part->text_size > totals->bytes_searched)
        totals->bytes_ruled_out = part->text_size - totals->bytes_searched;
    if (job->request->options.select.measures_time)
        totals->seconds += hf_seconds_now();
}

static void add_notice(const hf_job *job, const hf_notice *notice) {
    hf_fault fault = {.notice = *notice};
    hf_outcome_add_notice(job->outcome, &fault);
}

static void warn_of_invalid_text(const hf_job *job) {
    if (job->first_invalid == HF_UNKNOWN || job->cutter.has_early_nul)
        return;
    hf_fault warning = {0};
    hf_notice notice = {.kind = HF_NOTICE_INVALID_TEXT, .severity = HF_WARNING};
    const char *encoding = job->cutter.reader.decoder.encoding->name;
    if (job->request->share.window) /* it does not know how much text came before it */
        hf_fail(&warning, notice, "not valid %s; such bytes are read as U+FFFD", encoding);
    else
        hf_fail(&warning, notice, "not valid %s at byte %ju; such bytes are read as U+FFFD",
                encoding, (uintmax_t)job->first_invalid);
    hf_outcome_add_notice(job->outcome, &warning);
}

static const hf_notice *hint_for(const hf_job *job) {
    static const hf_notice protein_strand = {HF_NOTICE_PROTEIN_STRAND, HF_HINT,
                                             .message = "proteins have no minus strand"};
    const hf_select_rules *rules = &job->request->select;
    const hf_notice *packed = hf_reader_packing_hint(&job->cutter.reader);
    if (packed && job->outcome->withholds && job->request->editor)
        return NULL; /* opening it would not help */
    if (packed)
        return job->request->options.read.as_is || rules->binary == HF_BINARY_SKIP ? NULL : packed;
    if (job->holds & HF_HOLDS_PROTEIN)
        return hf_motif_rules(rules->query->matcher) & HF_MOTIF_PLUS ? NULL : &protein_strand;
    if (!rules->gives_hints || rules->max_count == 0)
        return NULL;
    bool could_be_text = rules->binary != HF_BINARY_SKIP && rules->terminator != '\0' &&
                         !hf_reader_decodes(&job->cutter.reader);
    unsigned utf16 = job->cutter.looks_like_utf16 && could_be_text ? HF_HOLDS_UTF16 : 0;
    return hf_encoding_hint(rules->query->encodings, job->holds | utf16);
}

/* For a file that is to count as if nothing in it had matched. */
static void withhold_results(hf_job *job) {
    hf_selector *selector = &job->selector;
    selector->selected = selector->matches = selector->groups = 0;
    job->matches_in_long_lines = 0;
    selector->binary_matched = false;
    job->outcome->withholds = true;
}

static void sum_up_tally(hf_job *job) {
    const hf_select_rules *rules = &job->request->select;
    hf_outcome *outcome = job->outcome;
    hf_fault fault = {0};
    if (rules->tally)
        hf_file_tally_merge(&job->selector.tally, rules->tally);
    else if (!hf_file_tally_report(&job->selector.tally, rules->query, rules->next_equal,
                                   &outcome->report, &outcome->report_size))
        hf_fail_for_memory(&fault);
    job->selector.selected = outcome->report_size > 0;
    hf_outcome_add_notice(outcome, &fault);
}

static void sum_up_rewriting(hf_job *job) {
    hf_outcome *outcome = job->outcome;
    hf_fault fault = {0};
    if ((job->holds & HF_HOLDS_NUL) && job->request->options.read.binary == HF_BINARY_SKIP)
        withhold_results(job);
    if (job->selector.matches > 0)
        hf_check_rewriting(job, &fault);
    hf_outcome_add_notice(outcome, &fault);
    outcome->was_decoded = hf_reader_decodes(&job->cutter.reader);
    outcome->withholds |= job->request->editor && outcome->totals.has_failed;
}

static void sum_up_results(hf_job *job) {
    const hf_select_rules *rules = &job->request->select;
    if (!hf_file_passes(rules->query, job->file_terms))
        withhold_results(job);
    else if (rules->tallies_files)
        sum_up_tally(job);
    else if (rules->rewriting)
        sum_up_rewriting(job);
    set_totals(job);
}

static void add_warning_of_mate(const hf_job *job) {
    const hf_fault *cause = &job->cutter.mate->unpacker.warning;
    hf_fault warning = {0};
    if (hf_has_failed(cause))
        hf_fail_like(&warning, job->request->select.mate_name, cause);
    hf_outcome_add_notice(job->outcome, &warning);
}

void hf_sum_up(hf_job *job) {
    static const hf_notice binary_match = {HF_NOTICE_BINARY_MATCH, HF_REMARK,
                                           .message = "binary file matches"};
    static const hf_notice no_member = {HF_NOTICE_NO_MEMBER_INCLUDED, HF_HINT,
                                        .message = "a glob includes it, but none of its members"};
    warn_of_invalid_text(job);
    /* Reading runs ahead, so only a search that went to the end is sure to have met this. */
    if (job->has_reached_end)
        hf_outcome_add_notice(job->outcome, &job->cutter.reader.unpacker.warning);
    hf_outcome_add_notice(job->outcome, &job->fault);
    /* Whoever includes *.zip and nothing else has not meant to skip all the members. */
    if (job->members.has_left_out && !job->members.has_included &&
        !job->entry->is_wanted_only_as_archive)
        add_notice(job, &no_member);
    if (!job->outcome->was_opened)
        return;
    if (job->has_reached_end && job->cutter.mate)
        add_warning_of_mate(job);
    sum_up_results(job);
    if (job->selector.binary_matched)
        add_notice(job, &binary_match);
    const hf_notice *hint = hint_for(job);
    if (hint)
        add_notice(job, hint);
}
