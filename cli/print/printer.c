#include "print/printer.h"

#include <errno.h>

#include "common/message.h"
#include "common/notices.h"
#include "common/progress.h"
#include "print/format.h"
#include "print/prefix.h"

/* Whether the exit status is settled, and nothing more would be printed. */
static bool is_complete(const result_printer *printer) {
    return printer->has_selected && printer->style.report == REPORT_NOTHING;
}

static int begin_file(const hf_file *file, void *context) {
    (void)file;
    result_printer *printer = context;
    printer->is_in_file = true;
    printer->has_separator = false;
    printer->bytes_printed = 0;
    return 0;
}

/* Only here, in order, is it known whether an earlier file has printed a group of lines. */
static void begin_first_group(result_printer *printer) {
    if (printer->has_separator || !printer->style.has_context)
        return;
    if (printer->has_group)
        write_group_separator(&printer->style, &printer->out);
    printer->has_group = printer->has_separator = true;
}

static int write_lines(const hf_file *file, const void *bytes, size_t n, void *context) {
    (void)file;
    result_printer *printer = context;
    begin_first_group(printer);
    output_write_through(&printer->out, bytes, n);
    printer->bytes_printed += n;
    if (printer->style.line_buffered)
        output_flush(&printer->out);
    return 0;
}

static int flush(void *context) {
    output_flush(&((result_printer *)context)->out);
    return 0;
}

/* ---- Notices ---- */

static void print_messages(result_printer *printer) {
    if (printer->message_count > 0)
        output_flush(&printer->out);
    for (size_t i = 0; i < printer->message_count; i++) {
        complain("%s", printer->messages[i]);
        free(printer->messages[i]);
    }
    printer->message_count = 0;
}

static void add_message(result_printer *printer, const hf_notice *notice) {
    printer->messages = grow(printer->messages, &printer->message_capacity,
                             printer->message_count + 1, sizeof *printer->messages);
    printer->messages[printer->message_count++] =
        describe_notice(notice, notice->severity == HF_WARNING ? "warning: " : "");
    if (!printer->is_in_file)
        print_messages(printer);
}

static int take_notice(const hf_notice *notice, void *context) {
    result_printer *printer = context;
    printer->has_failed |= notice->severity == HF_FAILURE;
    if (notice->severity == HF_FATAL) {
        output_flush(&printer->out);
        complain_of(notice, NULL);
    } else if (notice->severity == HF_HINT) {
        if (!unopened_note(&printer->unopened, notice) && printer->hints++ == 0)
            printer->first_hint = describe_notice(notice, "");
    } else if (notice->severity == HF_REMARK || !printer->style.no_messages) {
        add_message(printer, notice);
    }
    printer->has_met_folder |= notice->error_number == EISDIR;
    printer->binary_matched |= notice->kind == HF_NOTICE_BINARY_MATCH;
    return 0;
}

/* ---- The end of a file ---- */

/* Ends a row of a tally or a report. */
static void print_pattern(result_printer *printer, size_t index) {
    const print_style *style = &printer->style;
    hf_bytes label = hf_query_label(style->query, index),
             value = hf_query_value(style->query, index);
    /* Where nothing can follow it, a pattern has always been printed with its tabs. */
    bool is_last = !value.data && style->report != REPORT_EACH_FILE;
    (is_last ? output_label : output_cell)(&printer->out, label.data, label.size);
    if (value.data) {
        output_byte(&printer->out, '\t');
        output_cell(&printer->out, value.data, value.size);
    }
    output_byte(&printer->out, '\n');
}

static int print_report_row(const hf_file *file, size_t pattern, uint64_t count, void *context) {
    result_printer *printer = context;
    if (printer->style.names != NAMES_NEVER) {
        bool is_raw = printer->style.nul_after_name;
        (is_raw ? output_write : output_cell)(&printer->out, file->name, file->name_size);
        output_byte(&printer->out, is_raw ? '\0' : '\t');
    }
    output_number(&printer->out, count, 0);
    output_byte(&printer->out, '\t');
    print_pattern(printer, pattern);
    return 0;
}

static void print_count(result_printer *printer, const hf_file *file, uint64_t count) {
    if (count == 0 && printer->style.omits_zero_counts)
        return;
    if (shows_name(&printer->style, file))
        write_name_prefix(&printer->style, &printer->out, file, ':');
    output_number(&printer->out, count, 0);
    output_byte(&printer->out, '\n');
}

static void print_name(result_printer *printer, const hf_file *file) {
    write_name(&printer->style, &printer->out, file);
    output_byte(&printer->out, printer->style.nul_after_name ? '\0' : '\n');
}

/* A file can have selected lines and print none, as a binary one does. It still gets its messages.
 */
static void print_json_end(result_printer *printer, const hf_file *file, uint64_t binary_offset,
                           search_stats *stats) {
    if (printer->bytes_printed == 0) {
        output begin = gathered_output();
        json_begin(&begin, file);
        write_lines(file, begin.data, begin.size, printer);
        output_free(&begin);
    }
    stats->bytes_printed = printer->bytes_printed;
    json_end(&printer->out, file, binary_offset, stats);
}

static void add_stats(search_stats *total, const search_stats *part) {
    total->seconds += part->seconds;
    total->searches += part->searches;
    total->searches_with_match += part->searches_with_match;
    total->bytes_searched += part->bytes_searched;
    total->bytes_printed += part->bytes_printed;
    total->matched_lines += part->matched_lines;
    total->matches += part->matches;
}

void printer_end_file(result_printer *printer, const search_stats *stats) {
    if (printer->style.line_buffered)
        output_flush(&printer->out);
    print_messages(printer);
    printer->is_in_file = false;
    printer->has_selected |= stats->searches_with_match > 0;
    add_stats(&printer->stats, stats);
}

static int end_file(const hf_file *file, const hf_file_totals *totals, void *context) {
    result_printer *printer = context;
    const print_style *style = &printer->style;
    bool is_json = style->format == FORMAT_JSON;
    /* JSON tells what a search without an index would, so it counts what the index ruled out. */
    search_stats stats = {.seconds = totals->seconds,
                          .searches = 1,
                          .searches_with_match = totals->selected > 0,
                          .bytes_searched =
                              totals->bytes_searched + (is_json ? totals->bytes_ruled_out : 0),
                          .matched_lines = totals->selected,
                          .matches = totals->matches};
    if (totals->groups > 0)
        begin_first_group(printer);
    /* As in grep, a binary file's match counts as a group, though none is printed. */
    printer->has_group |= printer->binary_matched;

    bool is_left_alone = style->rewrites == HF_GOAL_IN_PLACE && totals->has_failed;
    if (reports_counts(style) && !is_left_alone)
        print_count(printer, file,
                    style->report == REPORT_LINE_COUNT ? totals->selected : totals->matches);
    else if (!is_left_alone &&
             style->report == (totals->selected ? REPORT_FILES_WITH : REPORT_FILES_WITHOUT))
        print_name(printer, file);
    else if (is_json && style->report == REPORT_LINES &&
             (totals->selected || printer->bytes_printed))
        print_json_end(printer, file, totals->binary_offset, &stats);
    printer_end_file(printer, &stats);
    return is_complete(printer);
}

/* ---- The whole search ---- */

hf_sink printer_begin_unformatted(result_printer *printer, const print_style *style) {
    *printer = (result_printer){.style = *style, .out = standard_output()};
    return (hf_sink){.size = sizeof(hf_sink),
                     .context = printer,
                     .begin_file = begin_file,
                     .write = write_lines,
                     .notice = take_notice,
                     .end_file = end_file,
                     .before_waiting = flush,
                     .progress = progress_note,
                     .report = print_report_row};
}

hf_sink printer_begin(result_printer *printer, const print_style *style) {
    hf_sink sink = printer_begin_unformatted(printer, style);
    if (style->format == FORMAT_JSON) {
        format_json(&sink);
    } else {
        format_lines(&sink, style);
        format_occurrences(&sink);
    }
    return sink;
}

void printer_print_tally(result_printer *printer, const uint64_t *counts) {
    bool shows_counts = printer->style.report == REPORT_TALLY;
    for (size_t i = 0, count = hf_query_count(printer->style.query); i < count; i++) {
        printer->has_selected |= (counts[i] > 0) == shows_counts;
        if (shows_counts) {
            output_number(&printer->out, counts[i], 0);
            output_byte(&printer->out, '\t');
        } else if (counts[i] > 0) {
            continue;
        }
        print_pattern(printer, i);
    }
}

/* Whether the search looked, and no pattern occurred. */
static bool found_nothing(const result_printer *printer) {
    if (printer->style.report == REPORT_UNMATCHED) /* there a miss is the result */
        return printer->has_selected;
    return !printer->has_selected && !printer->has_failed && !printer->style.is_inverted;
}

static void print_hint(const result_printer *printer) {
    if (printer->style.no_messages || is_complete(printer))
        return;
    if (printer->has_met_folder)
        complain("-r searches the files in a directory");
    unopened_report(&printer->unopened, "--decompress", "--archives");
    if (printer->hints == 1)
        complain("%s", printer->first_hint);
    else if (printer->hints > 1)
        complain("%s (and %ju more such files)", printer->first_hint,
                 (uintmax_t)printer->hints - 1);
    else if (printer->list_hint && found_nothing(printer))
        complain("%s", printer->list_hint);
}

int printer_end(result_printer *printer, double seconds) {
    if (printer->style.format == FORMAT_JSON && printer->style.report == REPORT_LINES)
        json_summary(&printer->out, seconds, &printer->stats);
    output_flush(&printer->out);
    print_hint(printer);
    output_free(&printer->out);
    free(printer->messages);
    free(printer->first_hint);
    free(printer->list_hint);
    unopened_free(&printer->unopened);
    if (printer->has_failed && !is_complete(printer))
        return EXIT_TROUBLE;
    return printer->has_selected ? EXIT_FOUND : EXIT_NOT_FOUND;
}
