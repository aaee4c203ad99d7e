#include "job.h"

#include <errno.h>
#include <unistd.h>

#include "message.h"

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
    const struct stat *status = &task->in.source.status;
    return opts->report == REPORT_LINES && opts->max_count > 1 && S_ISREG(output_file.st_mode) &&
           status->st_ino == output_file.st_ino && status->st_dev == output_file.st_dev;
}

bool job_open(job *task) {
    source *from = &task->in.source;
    int error = source_open(from, task->entry.path);
    if (error) {
        fail(task, strerror(error));
        return false;
    }
    if (feeds_on_itself(task)) {
        fail(task, "input file is also the output");
        source_close(from);
        return false;
    }
    task->is_open = true;
    input_begin(&task->in, task->search);
    format_begin_input(&task->lines.format, task->search->opts, &task->out, name_of(task),
                       task->entry.shows_name,
                       S_ISREG(from->status.st_mode) ? (uint64_t)from->status.st_size : NO_LIMIT);
    select_begin(&task->lines, task->search);
    return true;
}

bool job_take_block(job *task, block *piece) {
    select_findings(&task->lines, piece);
    if (piece->status != HF_OK) {
        fail(task, hf_strerror(piece->status));
        return false;
    }
    select_end_block(&task->lines, piece);
    task->bytes += piece->to - piece->from;
    if (select_is_done(&task->lines) && piece->to > piece->from)
        return false;
    if (piece->error)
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
    if (task->lines.selected >= opts->max_count)
        source_leave_at(&task->in.source, task->lines.selected_to);
    else
        source_use_up(&task->in.source);
}

void job_close(job *task) {
    if (!task->is_open)
        return;
    selector *lines = &task->lines;
    report_kind report = task->search->opts->report;
    if (report == REPORT_LINE_COUNT || report == REPORT_MATCH_COUNT)
        format_count(&lines->format,
                     report == REPORT_LINE_COUNT ? lines->selected : lines->matches);
    else if (report == (lines->selected ? REPORT_FILES_WITH : REPORT_FILES_WITHOUT))
        format_name_alone(&lines->format);
    if (lines->binary_matched)
        task->notice = formatted("%s: binary file matches", name_of(task));
    task->in.source.may_wait = NULL;
    leave_standard_input(task);
    source_close(&task->in.source);
    input_free(&task->in);
    select_free(lines);
    task->is_open = false;
}

void job_free(job *task) {
    job_close(task);
    output_free(&task->out);
    free(task->entry.path);
    free(task->error);
    free(task->notice);
}
