#include "search/job.h"

#include <errno.h>
#include <unistd.h>

#include "common/message.h"
#include "files/stamps.h"
#include "print/format_json.h"
#include "read/encoding_hints.h"

static struct stat output_file;

void job_note_output_file(void) {
    if (fstat(STDOUT_FILENO, &output_file) != 0)
        output_file.st_mode = 0;
}

static const char *name_of(const job *task) {
    return task->entry.path ? task->entry.path : task->search->opts->label;
}

static void fail(job *task, const char *cause) {
    if (!task->error)
        task->error = formatted("%s: %s", name_of(task), cause);
}

/* Printing lines into the file being read would never end. */
static bool feeds_on_itself(const job *task) {
    const options *opts = task->search->opts;
    const struct stat *status = &task->in.reader.bytes.source.status;
    return opts->report == REPORT_LINES && opts->max_count > 1 && S_ISREG(output_file.st_mode) &&
           status->st_ino == output_file.st_ino && status->st_dev == output_file.st_dev;
}

static bool shows_name(const job *task) {
    const options *opts = task->search->opts;
    return opts->names == NAMES_AUTO ? opts->walk.operand_count > 1 || !task->entry.is_named
                                     : opts->names == NAMES_ALWAYS;
}

static void begin_results(job *task, uint64_t size) {
    task->has_results = true;
    task->stats.seconds = task->search->opts->style == STYLE_JSON ? -seconds_now() : 0;
    format_begin_input(&task->lines.format, task->search, &task->out, name_of(task),
                       shows_name(task), size);
    select_begin(&task->lines, task->search);
}

/* Returns why the input cannot be searched, or null. */
static const char *choose_what_to_read(job *task) {
    const options *opts = task->search->opts;
    known_part *part = &task->entry.part;
    if (feeds_on_itself(task))
        return "input file is also the output";
    part->is_known = part->is_known && part->stamp == stamp_of(&input_source(&task->in)->status);
    if (part->is_known)
        input_take_spans(&task->in, part->spans, part->count);
    return opts->has_range ? input_take_range(&task->in, opts->range_start, opts->range_end) : NULL;
}

bool job_open(job *task) {
    const options *opts = task->search->opts;
    if (task->entry.is_loop) {
        task->warning = formatted("%s: warning: recursive directory loop", name_of(task));
        return false;
    }
    if (task->entry.part.is_known && task->entry.part.count == 0) {
        begin_results(task, 0);
        return false;
    }
    bool unpacks = task->entry.is_named || opts->subject == SUBJECT_SEQUENCES;
    reading_rules rules = {opts->decompress || (unpacks && !reads_as_is(opts)), !reads_as_is(opts),
                           opts->encoding};
    int error = task->entry.error ? task->entry.error
                                  : reader_open(&task->in.reader, task->entry.path, rules);
    if (error) {
        fail(task, strerror(error));
        return false;
    }
    task->is_open = true;
    input_begin(&task->in, task->search);
    const char *refusal = choose_what_to_read(task);
    if (refusal) {
        fail(task, refusal);
        return false;
    }
    const struct stat *status = &input_source(&task->in)->status;
    begin_results(task, S_ISREG(status->st_mode) ? (uint64_t)status->st_size : NO_LIMIT);
    return !task->in.by_position || task->in.span_count > 0;
}

bool job_take_block(job *task, block *piece) {
    select_findings(&task->lines, piece);
    if (piece->status != HF_OK) {
        fail(task, hf_strerror(piece->status));
        return false;
    }
    select_end_block(&task->lines, piece);
    task->stats.bytes_searched += piece->to - piece->from - piece->unterminated;
    task->holds |= piece->holds;
    if (select_is_done(&task->lines) && piece->to > piece->from)
        return false;
    if (piece->fault && piece->fault_line)
        task->error =
            formatted("%s:%ju: %s", name_of(task), (uintmax_t)piece->fault_line, piece->fault);
    else if (piece->fault)
        fail(task, piece->fault);
    else if (piece->error)
        fail(task, piece->error == ENOMEM ? "a line is too long to hold in memory"
                                          : strerror(piece->error));
    return !piece->last;
}

/* As grep does, so that a script can read on from where -m stopped. */
static void leave_standard_input(job *task) {
    const options *opts = task->search->opts;
    if (opts->report == REPORT_NOTHING || opts->report == REPORT_FILES_WITH ||
        opts->report == REPORT_FILES_WITHOUT)
        return;
    if (task->lines.selected < opts->max_count)
        source_use_up(input_source(&task->in));
    else if (reader_is_plain(&task->in.reader) && opts->subject != SUBJECT_SEQUENCES)
        source_leave_at(input_source(&task->in), task->lines.selected_to);
}

static void print_result(job *task) {
    selector *lines = &task->lines;
    const options *opts = task->search->opts;
    search_stats *stats = &task->stats;
    stats->searches = 1;
    stats->searches_with_match = lines->selected > 0;
    stats->matched_lines = lines->selected;
    stats->matches = lines->matches;
    if (counts(opts)) {
        format_count(&lines->format,
                     opts->report == REPORT_LINE_COUNT ? lines->selected : lines->matches);
    } else if (opts->report == (lines->selected ? REPORT_FILES_WITH : REPORT_FILES_WITHOUT)) {
        format_name_alone(&lines->format);
    } else if (opts->style == STYLE_JSON) {
        stats->seconds += seconds_now();
        if (task->entry.part.is_known && lines->wanted > 0) /* the index searched the rest */
            stats->bytes_searched = task->entry.part.text_size;
        if (opts->report == REPORT_LINES && lines->selected) {
            format_json_begin_input(&lines->format);
            stats->bytes_printed = task->out.written + task->out.size;
            uint64_t nul = task->in.binary ? task->in.first_nul
                           : lines->binary ? lines->late_nul
                                           : UINT64_MAX;
            json_end(&task->out, name_of(task), nul, stats);
        }
    }
}

static void add_remarks(job *task) {
    const options *opts = task->search->opts;
    const decoder *decoding = &task->in.reader.codec;
    if (task->lines.binary_matched)
        task->notice = formatted("%s: binary file matches", name_of(task));
    if (decoding->name && decoding->first_fault != UINT64_MAX && !task->in.binary)
        task->warning =
            formatted("%s: warning: not valid %s at byte %ju; such bytes are read as U+FFFD",
                      name_of(task), decoding->name, (uintmax_t)decoding->first_fault);
    if ((task->holds & HOLDS_PROTEIN) && !(opts->motif_rules & HF_MOTIF_PLUS))
        task->hint = formatted("%s: proteins have no minus strand", name_of(task));
    if (opts->subject != SUBJECT_LINES)
        return;
    bool could_be_text = opts->binary != BINARY_SKIP && opts->terminator != '\0' && !decoding->name;
    unsigned holds = task->holds | (task->in.looks_like_utf16 && could_be_text ? HOLDS_UTF16 : 0);
    const char *hint =
        opts->raw || opts->max_count == 0 ? NULL : encoding_hint(task->search->encodings, holds);
    if (hint)
        task->hint = formatted("%s: %s", name_of(task), hint);
}

void job_close(job *task) {
    if (task->has_results) {
        print_result(task);
        add_remarks(task);
        select_free(&task->lines);
    }
    if (task->is_open) {
        input_source(&task->in)->may_wait = NULL;
        if (!task->error)
            leave_standard_input(task);
        input_free(&task->in);
    }
    task->is_open = task->has_results = false;
}

bool job_is_silent(const job *task) {
    return !task->out.capacity && !task->out.written && !task->lines.selected &&
           !task->lines.has_group && !task->lines.binary_matched && !task->error &&
           !task->warning && !task->notice && !task->hint;
}

void job_free(job *task) {
    job_close(task);
    output_free(&task->out);
    free(task->entry.path);
    free(task->error);
    free(task->warning);
    free(task->notice);
    free(task->hint);
}
