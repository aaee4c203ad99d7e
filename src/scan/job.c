#include "scan/job.h"

#include <errno.h>

#include "io/clock.h"
#include "io/paths.h"
#include "scan/cut_records.h"
#include "scan/hints.h"
#include "scan/search_block.h"
#include "scan/summary.h"
#include "walk/stamps.h"

static bool open_reader(hf_job *job) {
    int base = job->walker->rules.base.fd;
    const hf_walk_entry *entry = job->entry;
    hf_input input = entry->path ? (hf_input){.name = entry->path} : *entry->input;
    if (entry->shortcut) {
        base = entry->shortcut->fd;
        input.name += entry->shortcut->skipped;
    }
    hf_job_source(job)->monitor = &job->request->monitor;
    hf_job_source(job)->is_known_file = entry->is_file;
    if (entry->member) {
        input = hf_member_open(entry->member);
        hf_job_source(job)->monitor = &entry->member->monitor;
        hf_job_source(job)->cause = &entry->member->fault;
    } else if (job->request->share.window) {
        hf_job_source(job)->cause = &job->request->share.window->fault;
    }
    const hf_read_options *read = &job->request->options.read;
    job->cutter.rules = &job->request->cut;
    job->cutter.keeps_nuls = read->sniffs_as_ripgrep && entry->is_named && entry->is_file;
    job->cutter.ends_at_nul = read->skips_found_binary && !entry->is_named &&
                              job->request->query->unit == HF_UNIT_LINES &&
                              job->request->cut.terminator &&
                              job->request->select.rewriting != HF_REWRITES_AS_TEXT;
    int error = entry->error
                    ? entry->error
                    : hf_reader_open(&job->cutter.reader, base, &input,
                                     hf_reading_rules_for(job->request, job->entry->is_named));
    job->is_open = !error;
    return job->is_open || hf_fail_with_errno(&job->fault, NULL, error);
}

/* A null path stands for the job's own file. */
static bool check_is_not_the_output(hf_job *job, const hf_reader *reader, const char *path) {
    const hf_walk_options *walk = &job->request->options.walk;
    const struct stat *status = &reader->unpacker.source.status;
    return !walk->output_inode || status->st_ino != walk->output_inode ||
           status->st_dev != walk->output_device ||
           hf_fail(&job->fault,
                   (hf_notice){HF_NOTICE_IS_THE_OUTPUT, .status = HF_ERROR_ARGUMENT, .path = path},
                   "input file is also the output");
}

static bool open_mate(hf_job *job) {
    const char *name = job->request->select.mate_name;
    hf_reader *mate = calloc(1, sizeof *mate);
    if (!mate)
        return hf_fail_for_memory(&job->fault);
    mate->unpacker.source.monitor = &job->request->monitor;
    mate->unpacker.crew = job->cutter.reader.unpacker.crew;
    int error = hf_reader_open(mate, AT_FDCWD, job->request->options.read.mates,
                               hf_reading_rules_for(job->request, job->entry->is_named));
    if (error) {
        free(mate);
        return hf_fail_with_errno(&job->fault, name, error);
    }
    job->cutter.mate = mate;
    hf_note_progress(&job->request->monitor, HF_PROGRESS_EXPECTED,
                     hf_source_size(&mate->unpacker.source));
    return check_is_not_the_output(job, mate, name);
}

static bool begin_records(hf_job *job) {
    hf_cutter *cutter = &job->cutter;
    const char *mate_name = job->request->select.mate_name;
    if (mate_name && !open_mate(job))
        return false;
    cutter->records = hf_record_cutter_new(&cutter->reader, cutter->mate, mate_name);
    return cutter->records || hf_fail_for_memory(&job->fault);
}

/* The editor goes by the stamp to learn whether the file has changed since. */
static void prepare_editing(hf_job *job) {
    const struct stat *status = &hf_job_source(job)->status;
    if (S_ISREG(status->st_mode) && !job->entry->member)
        hf_wait_until_changes_show(status);
    job->outcome->stamp = hf_stamp_of(status);
    job->outcome->folder = job->walker->rules.base.path;
}

static bool choose_what_to_read(hf_job *job) {
    const hf_read_options *read = &job->request->options.read;
    hf_known_part *part = &job->entry->part;
    /* The file may have changed since the walk asked the index about it. */
    part->is_known = part->is_known && part->stamp == hf_stamp_of(&hf_job_source(job)->status);
    if (part->is_known)
        return hf_cutter_take_spans(&job->cutter, part->spans, part->count, part->is_plain,
                                    &job->fault);
    return !read->has_range ||
           hf_cutter_take_range(&job->cutter, read->range_start, read->range_end, &job->fault);
}

static void begin_results(hf_job *job, uint64_t size) {
    job->outcome->was_opened = true;
    job->outcome->file.size = size;
    if (job->request->options.select.measures_time)
        job->outcome->totals.seconds = -hf_seconds_now();
    hf_selector_begin(&job->selector, &job->request->select);
}

static hf_job_kind open_archive(hf_job *job, hf_packing packing) {
    enum { DEEPEST = 10 };
    if (job->entry->depth >= DEEPEST) {
        hf_fail(&job->fault,
                (hf_notice){.kind = HF_NOTICE_NESTED_TOO_DEEP, .status = HF_ERROR_TOO_LARGE},
                "not opened: the limit is %d archives inside one another", DEEPEST);
        return HF_JOB_EMPTY;
    }
    job->members =
        (hf_member_walk){job->walker, job->entry, job->outcome->file.name,
                         hf_archive_new(&job->cutter.reader.unpacker, packing, &job->fault),
                         .is_wrapping = packing == HF_PACKED_BY_CODEC};
    const hf_share *share = job->request->share.members;
    if (job->members.archive && share && job->entry->depth == 0)
        hf_archive_take_range(job->members.archive, share->start, share->end);
    return job->members.archive ? HF_JOB_ARCHIVE : HF_JOB_EMPTY;
}

bool hf_job_next_member(hf_job *job, hf_walk_entry *entry) {
    bool has_next = hf_next_member(&job->members, entry, &job->fault);
    job->has_reached_end = !has_next;
    return has_next;
}

/* For a file that the globs leave out, and that is not known to be an archive. If it could not be
 * read it may still be one, so the user is warned. */
static hf_job_kind pass_over(hf_job *job) {
    hf_notice *notice = &job->fault.notice;
    if (hf_reader_fault(&job->cutter.reader))
        hf_fail_like(&job->fault, NULL, hf_reader_fault(&job->cutter.reader));
    if (notice->status != HF_ERROR_NO_MEMORY) {
        notice->severity = HF_WARNING;
        notice->status = HF_OK;
    }
    return HF_JOB_EMPTY;
}

static hf_job_kind open_text(hf_job *job) {
    const hf_member *member = job->entry->member;
    if (!check_is_not_the_output(job, &job->cutter.reader, NULL) || !choose_what_to_read(job) ||
        (job->request->cut.whole_records && !begin_records(job)))
        return HF_JOB_EMPTY;
    if (job->request->editor)
        prepare_editing(job);
    const struct stat *status = &hf_job_source(job)->status;
    begin_results(job, member                     ? member->size
                       : S_ISREG(status->st_mode) ? (uint64_t)status->st_size
                                                  : HF_UNKNOWN);
    return !job->cutter.by_position || job->cutter.span_count > 0 ? HF_JOB_TEXT : HF_JOB_EMPTY;
}

static void name_file(hf_job *job) {
    const hf_walk_entry *entry = job->entry;
    const hf_walk_rules *walk = &job->walker->rules;
    const char *name = entry->path ? entry->path : entry->input->name;
    name = name ? name : "";
    job->outcome->file = (hf_file){.name = name,
                                   .name_size = strlen(name),
                                   .input = (size_t)(entry->input - walk->inputs),
                                   .is_named = entry->is_named,
                                   .is_only = entry->is_named && walk->input_count == 1 &&
                                              entry->input->kind != HF_INPUT_LIST};
}

/* Some entries only carry a warning from the walk. */
static bool check_is_a_file(hf_job *job) {
    const hf_walk_entry *entry = job->entry;
    if (entry->is_loop)
        return hf_fail(&job->fault,
                       (hf_notice){.kind = HF_NOTICE_DIRECTORY_LOOP, .severity = HF_WARNING},
                       "recursive directory loop");
    if (entry->git_problem)
        return hf_warn_of_git(&job->fault, entry->git_problem);
    return true;
}

/* A path that the walk could not look at has no status yet to say what is wrong. */
static hf_job_kind only_name(hf_job *job) {
    const hf_walk_entry *entry = job->entry;
    struct stat status;
    if (entry->error)
        hf_fail_with_errno(&job->fault, NULL, entry->error);
    else if (entry->path && !entry->is_file &&
             hf_stat_path(job->walker->rules.base.fd, entry->path, &status) != 0)
        hf_fail_with_errno(&job->fault, NULL, errno);
    else
        begin_results(job, HF_UNKNOWN);
    return HF_JOB_EMPTY;
}

hf_job_kind hf_job_open(hf_job *job) {
    const hf_walk_entry *entry = job->entry;
    job->first_invalid = HF_UNKNOWN;
    name_file(job);
    if (!check_is_a_file(job))
        return HF_JOB_EMPTY;
    if (entry->part.is_known && entry->part.count == 0) { /* the index has ruled it out */
        if (!entry->is_wanted_only_as_archive)
            begin_results(job, HF_UNKNOWN);
        return HF_JOB_EMPTY;
    }
    bool wants_name = job->request->options.select.goal == HF_GOAL_NAMES;
    if (wants_name && !(job->request->options.read.opens_archives && entry->is_file))
        return only_name(job);
    hf_packing packing = open_reader(job) && job->request->options.read.opens_archives
                             ? hf_unpacker_peek(&job->cutter.reader.unpacker)
                             : HF_NOT_PACKED;
    if (packing != HF_NOT_PACKED)
        return open_archive(job, packing);
    if (entry->is_wanted_only_as_archive)
        return pass_over(job);
    if (wants_name && job->is_open)
        return only_name(job);
    bool has_no_text = entry->member && !entry->member->held_size && entry->member->is_whole &&
                       hf_has_failed(&entry->member->fault);
    if (has_no_text) /* so it is like a file that cannot be opened */
        hf_fail_like(&job->fault, NULL, &entry->member->fault);
    return job->is_open && !has_no_text ? open_text(job) : HF_JOB_EMPTY;
}

static void fail_to_hold_line(hf_job *job) {
    hf_fail(&job->fault, (hf_notice){.status = HF_ERROR_NO_MEMORY, .error_number = ENOMEM},
            "out of memory: a line is too long to hold");
}

/* Takes over the reason why the file ended early after this block, if it did. */
static void note_early_end(hf_job *job, const hf_block *block) {
    if (block->fault)
        hf_fail_like(&job->fault, block->fault->notice.path, block->fault);
    else if (block->line_is_too_long)
        fail_to_hold_line(job);
    else if (block->error)
        hf_fail_with_errno(&job->fault, NULL, block->error);
}

void hf_job_search(const hf_job *job, hf_work *work, size_t resume) {
    work->findings.resume = resume;
    work->findings.file_terms = job->file_terms;
    work->findings.is_settled = job->is_settled;
    hf_search_block(&job->request->select, &work->block, &work->findings);
}

size_t hf_job_resume(const hf_job *job, hf_block *block) {
    if (block->has_dropped_bom)
        job->outcome->file.dropped_size = block->cut.from;
    if (block->lacks_offset)
        block->offset = job->next_offset - block->cut.from;
    return hf_selector_resume(&job->selector, block);
}

static void note_selected_block(hf_job *job, const hf_work *work) {
    const hf_block *block = &work->block;
    uint64_t size = (block->cut.to - block->cut.from) * (1 + block->repeats);
    job->next_offset = block->offset + block->cut.from + size;
    job->outcome->totals.bytes_searched += size - block->is_unterminated;
    job->holds |= work->findings.holds;
    hf_mapping_release(&job->cutter.mapping, job->next_offset);
    /* A tally's counts are not the selector's, so it cannot repeat them. */
    bool has_tallied =
        job->request->select.goal == HF_GOAL_TALLY && (work->findings.holds & HF_HOLDS_MATCH);
    if (block->hole_end && !has_tallied && hf_selector_can_repeat(&job->selector, block))
        job->hole_end = block->hole_end;
}

/* Whether no more text can change the result. */
static bool is_done(hf_job *job, const hf_findings *findings) {
    const hf_query *query = job->request->query;
    bool has_enough = hf_selector_is_done(&job->selector);
    if (!query->judges_files)
        return has_enough;
    hf_terms seen = atomic_fetch_or(&job->file_terms, findings->file_terms) | findings->file_terms;
    job->is_settled = has_enough;
    return query->forbids_last ? seen & hf_forbidden_terms(query)
                               : has_enough && hf_file_passes(query, seen);
}

bool hf_job_select(hf_job *job, hf_work *work) {
    const hf_block *block = &work->block;
    hf_selector *selector = &job->selector;
    if (job->first_invalid == HF_UNKNOWN)
        job->first_invalid = block->first_invalid;
    hf_select_findings(selector, work);
    if (work->findings.status != HF_OK)
        return hf_fail_with_status(&job->fault, NULL, work->findings.status);
    hf_select_end_block(selector);
    if (selector->is_out_of_memory)
        return hf_fail_for_memory(&job->fault);
    note_selected_block(job, work);
    /* Once the result is settled, a failure further on in the file does not matter. */
    if (is_done(job, &work->findings) && block->cut.to > block->cut.from)
        return false;
    if (hf_has_failed(&work->findings.fault))
        return hf_fail_like(&job->fault, work->findings.fault.notice.path, &work->findings.fault);
    if (block->final_nul != SIZE_MAX) {
        job->outcome->totals.was_skipped = true;
        selector->late_nul = block->offset + block->final_nul;
        return false;
    }
    note_early_end(job, block);
    job->has_reached_end = block->is_last;
    return !block->is_last;
}

/* This is what grep does with standard input, so that a script can read on from there. */
static void leave_descriptor(hf_job *job) {
    const hf_select_rules *rules = &job->request->select;
    if (rules->goal == HF_GOAL_ANY || hf_has_failed(&job->fault))
        return;
    hf_byte_source *source = hf_job_source(job);
    source->may_wait = NULL;
    if (job->selector.selected >= rules->max_count) {
        if (hf_reader_is_plain(&job->cutter.reader) && rules->query->unit != HF_UNIT_SEQUENCES)
            hf_source_leave_at(source, job->selector.selected_to);
    } else if (source->ended || hf_source_has_positions(source)) {
        hf_source_use_up(source);
    } else {
        job->outcome->leaves_pipe = true; /* "binary file matches" must not wait for its end */
    }
}

void hf_use_up_pipe(const hf_request *request, const hf_input *input) {
    hf_byte_source source = {.monitor = &request->monitor};
    if (hf_source_open(&source, AT_FDCWD, input) == 0)
        hf_source_use_up(&source);
}

void hf_job_close(hf_job *job) {
    if (job->long_line_error == ENOMEM)
        fail_to_hold_line(job);
    else if (job->long_line_error)
        hf_fail_with_errno(&job->fault, NULL, job->long_line_error);
    if (job->is_open && hf_job_source(job)->is_borrowed)
        leave_descriptor(job);
    hf_sum_up(job);
    hf_job_abandon(job);
}

void hf_job_abandon(hf_job *job) {
    hf_archive_free(job->members.archive);
    job->members.archive = NULL;
    if (job->is_open)
        hf_cutter_close(&job->cutter);
    job->is_open = false;
    hf_walk_entry_release(job->entry);
    hf_selector_free(&job->selector);
    hf_fault_free(&job->fault);
}
