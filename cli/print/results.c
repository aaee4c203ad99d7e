#include "print/results.h"

#include "common/message.h"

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

void add_stats(search_stats *total, const search_stats *part) {
    total->seconds += part->seconds;
    total->searches += part->searches;
    total->searches_with_match += part->searches_with_match;
    total->bytes_searched += part->bytes_searched;
    total->bytes_printed += part->bytes_printed;
    total->matched_lines += part->matched_lines;
    total->matches += part->matches;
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

    const char *messages[] = {opts->no_messages ? NULL : task->warning,
                              opts->no_messages ? NULL : task->error, task->notice};
    if (opts->line_buffered || messages[0] || messages[1] || messages[2])
        output_flush(&all->out);
    for (size_t i = 0; i < COUNT_OF(messages); i++)
        if (messages[i])
            complain("%s", messages[i]);
    if (task->hint && all->hints++ == 0)
        all->hint = formatted("%s", task->hint);

    all->selected |= task->lines.selected > 0;
    all->failed |= task->error != NULL;
    add_stats(&all->stats, &task->stats);
}

void results_finish(results *all, double seconds) {
    const options *opts = all->search->opts;
    if (opts->style == STYLE_JSON && opts->report == REPORT_LINES)
        json_summary(&all->out, seconds, &all->stats);
    output_flush(&all->out);
    if (all->hint && !opts->no_messages && !results_are_complete(all)) {
        if (all->hints == 1)
            complain("%s", all->hint);
        else
            complain("%s (and %ju more such files)", all->hint, (uintmax_t)all->hints - 1);
    }
    output_free(&all->out);
    free(all->hint);
}

bool results_are_complete(const results *all) {
    return all->selected && all->search->opts->report == REPORT_NOTHING;
}

int results_exit_status(const results *all) {
    if (all->failed && !results_are_complete(all))
        return EXIT_TROUBLE;
    return all->selected ? EXIT_FOUND : EXIT_NOT_FOUND;
}
