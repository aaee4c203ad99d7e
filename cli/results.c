#include "results.h"

#include "message.h"

/* Only here is it known whether an earlier input printed a group of lines. */
static void begin_job(results *all, const job *task) {
    const selector *lines = &task->lines;
    if (all->current == task || !lines->has_group)
        return;
    if (all->has_group)
        format_group_separator(all->search->opts, &all->out);
    all->has_group = true;
    all->current = task;
}

void results_yield_to(results *all, const job *task) {
    begin_job(all, task);
    output_flush(&all->out);
}

void results_add(results *all, job *task) {
    const options *opts = all->search->opts;
    begin_job(all, task);
    if (task->out.size > 0)
        output_write(&all->out, task->out.data, task->out.size);
    task->out.size = 0;
    all->current = NULL;
    /* As in grep, a binary file's match counts as a group, though none is printed. */
    all->has_group |= task->lines.binary_matched;

    bool shows_error = task->error && !opts->no_messages;
    if (shows_error || task->notice || opts->line_buffered)
        output_flush(&all->out);
    if (shows_error)
        complain("%s", task->error);
    if (task->notice)
        complain("%s", task->notice);

    all->selected |= task->lines.selected > 0;
    all->failed |= task->error != NULL;
    all->inputs++;
    all->bytes += task->bytes;
}

bool results_are_complete(const results *all) {
    return all->selected && all->search->opts->report == REPORT_NOTHING;
}

int results_exit_status(const results *all) {
    if (all->failed && !results_are_complete(all))
        return EXIT_TROUBLE;
    return all->selected ? EXIT_FOUND : EXIT_NOT_FOUND;
}
