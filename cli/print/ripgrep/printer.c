#include "print/ripgrep/printer.h"

#include <inttypes.h>

#include "common/message.h"
#include "print/ripgrep/formats.h"
#include "print/ripgrep/prefix.h"

static bool prints_lines(const ripgrep_printer *printer) {
    return printer->base.style.report == REPORT_LINES && !printer->style.is_quiet &&
           !printer->style.lists_files;
}

static bool prints_json(const ripgrep_printer *printer) {
    return printer->base.style.format == FORMAT_JSON;
}

static void print_name(ripgrep_printer *printer, output *out, const hf_file *file) {
    write_linked_path(printer, out, file);
    if (printer->base.style.nul_after_name)
        output_byte(out, '\0');
    else
        write_line_end(printer, out);
}

/* ---- Lines ---- */

static void print_counted(result_printer *base, const void *bytes, size_t n) {
    base->has_group = true;
    if (n > 0)
        output_write_through(&base->out, bytes, n);
    base->bytes_printed += n;
}

/* Only here, in order, is it known whether an earlier file has printed anything. */
static void print_heading(ripgrep_printer *printer, const hf_file *file) {
    result_printer *base = &printer->base;
    output heading = gathered_output();
    if (base->has_group && printer->style.has_headings)
        write_line_end(printer, &heading);
    else if (base->has_group && base->style.has_context)
        write_ripgrep_separator(printer, &heading);
    if (printer->style.has_headings && shows_name(&base->style, file))
        print_name(printer, &heading, file);
    print_counted(base, heading.data, heading.size);
    output_free(&heading);
}

static int write_lines(const hf_file *file, const void *bytes, size_t n, void *context) {
    ripgrep_printer *printer = context;
    result_printer *base = &printer->base;
    if (base->bytes_printed == 0 && !prints_json(printer))
        print_heading(printer, file);
    print_counted(base, bytes, n);
    if (base->style.line_buffered)
        output_flush(&base->out);
    return 0;
}

static void print_binary_remark(ripgrep_printer *printer, const hf_file *file,
                                const hf_file_totals *totals) {
    output remark = gathered_output();
    if (shows_name(&printer->base.style, file)) {
        write_linked_path(printer, &remark, file);
        output_text(&remark, ": ");
    }
    output_format(&remark, "%s (found \"\\0\" byte around offset %" PRIu64 ")\n",
                  totals->was_skipped ? "WARNING: stopped searching binary file after match"
                                      : "binary file matches",
                  totals->binary_offset);
    print_counted(&printer->base, remark.data, remark.size);
    output_free(&remark);
}

/* ---- The end of a file ---- */

static void print_count(ripgrep_printer *printer, const hf_file *file, uint64_t count) {
    output *out = &printer->base.out;
    if (shows_name(&printer->base.style, file)) {
        write_linked_path(printer, out, file);
        output_byte(out, printer->base.style.nul_after_name ? '\0' : ':');
    }
    output_number(out, count, 0);
    write_line_end(printer, out);
}

static bool counts_matches(const ripgrep_printer *printer) {
    const print_style *style = &printer->base.style;
    return style->report == REPORT_MATCH_COUNT ||
           (style->report == REPORT_LINE_COUNT && printer->spans_lines && !style->is_inverted);
}

/* A file that was skipped part of the way has no true count, and may hold a match further on. */
static void print_summary(ripgrep_printer *printer, const hf_file *file,
                          const hf_file_totals *totals) {
    report_kind report = printer->base.style.report;
    bool has_selected = totals->selected > 0 && !totals->was_skipped;
    printer->has_succeeded |= has_selected != (report == REPORT_FILES_WITHOUT);
    if (printer->style.is_quiet || totals->was_skipped)
        return;
    if (reports_counts(&printer->base.style) && (totals->selected || printer->style.includes_zero))
        print_count(printer, file, counts_matches(printer) ? totals->matches : totals->selected);
    else if (report == (totals->selected ? REPORT_FILES_WITH : REPORT_FILES_WITHOUT))
        print_name(printer, &printer->base.out, file);
}

static search_stats stats_of(const ripgrep_printer *printer, const hf_file *file,
                             const hf_file_totals *totals) {
    const hf_select_options *select = printer->select;
    bool has_stopped =
        select->has_max_count && totals->selected >= select->max_count && !select->passes_all;
    return (search_stats){
        .seconds = totals->seconds,
        .searches = 1,
        .searches_with_match = totals->selected > 0,
        .bytes_searched = has_stopped ? totals->selected_to - file->dropped_size
                                      : totals->bytes_searched + totals->bytes_ruled_out,
        .bytes_printed = printer->base.bytes_printed,
        .matched_lines = totals->selected,
        .matches = select->invert && !prints_lines(printer) ? totals->selected : totals->matches};
}

static int end_file(const hf_file *file, const hf_file_totals *given, void *context) {
    ripgrep_printer *printer = context;
    result_printer *base = &printer->base;
    hf_file_totals totals = *given;
    bool is_binary = totals.binary_offset != HF_UNKNOWN;
    totals.binary_offset -= is_binary ? file->dropped_size : 0;
    printer->has_succeeded |= printer->style.lists_files;
    if (printer->style.lists_files && !printer->style.is_quiet) {
        write_linked_path(printer, &base->out, file);
        output_byte(&base->out, base->style.nul_after_name ? '\0' : '\n');
    } else if (!prints_lines(printer)) {
        print_summary(printer, file, &totals);
    } else if (totals.selected > 0) {
        printer->has_succeeded = true;
        if (is_binary && !prints_json(printer))
            print_binary_remark(printer, file, &totals);
    }
    search_stats stats = stats_of(printer, file, &totals);
    if (prints_json(printer) && base->bytes_printed > 0)
        json_end(&base->out, file, totals.binary_offset, &stats);
    printer_end_file(base, &stats);
    return printer->has_succeeded && printer->style.is_quiet && !printer->style.has_stats;
}

/* ---- The whole search ---- */

static int take_notice(const hf_notice *notice, void *context) {
    ripgrep_printer *printer = context;
    hf_notice passed_on = *notice;
    if (notice->kind == HF_NOTICE_BINARY_MATCH)
        return 0;
    if (notice->kind == HF_NOTICE_DIRECTORY_LOOP)
        passed_on.severity = HF_FAILURE;
    return printer->take_other_notice(&passed_on, context);
}

static hf_goal goal_for(const ripgrep_printer *printer) {
    if (printer->style.lists_files)
        return HF_GOAL_NAMES;
    if (prints_lines(printer) || printer->style.has_stats)
        return HF_GOAL_LINES;
    if (printer->style.is_quiet || !reports_counts(&printer->base.style))
        return HF_GOAL_ANY;
    return counts_matches(printer) ? HF_GOAL_MATCH_COUNT : HF_GOAL_LINE_COUNT;
}

static void ask_for_what_is_printed(const ripgrep_printer *printer, hf_scan_options *scan) {
    const print_style *common = &printer->base.style;
    hf_select_options *select = &scan->select;
    bool has_stats = printer->style.has_stats;
    select->goal = goal_for(printer);
    select->gathers_matches =
        has_stats ||
        (prints_lines(printer) && (printer->colors_matches || common->columns || common->replaces ||
                                   common->only_matching || common->format == FORMAT_VIMGREP));
    select->keeps_empty_matches = select->selects_in_context = select->without_offsets = true;
    select->measures_time = has_stats;
    select->passes_all &= prints_lines(printer);
    scan->walk.omits_ruled_out = !has_stats && !printer->style.lists_files &&
                                 !printer->style.includes_zero &&
                                 common->report != REPORT_FILES_WITHOUT;
    if (select->goal == HF_GOAL_LINES && scan->read.binary == HF_BINARY_REMARK &&
        (prints_json(printer) || !prints_lines(printer)))
        scan->read.binary = HF_BINARY_DELIVER;
}

hf_sink ripgrep_printer_begin(ripgrep_printer *printer, const print_style *common,
                              hf_scan_options *scan) {
    ripgrep_style *style = &printer->style;
    hf_sink sink = printer_begin_unformatted(&printer->base, common);
    for (colored_part part = 0; part < COLORED_PARTS; part++)
        printer->escapes[part] = escape_of(&style->looks[part]);
    printer->colors_matches = common->color && !is_plain_look(&style->looks[PART_MATCH]);
    printer->colors_lines = common->color && !is_plain_look(&style->looks[PART_HIGHLIGHT]);
    style->links.text = common->color ? style->links.text : NULL;
    printer->spans_lines = hf_query_spans_lines(common->query);
    printer->line_end = style->has_crlf ? "\r\n" : common->terminator ? "\n" : "";
    printer->line_end_size = 1u + style->has_crlf;
    printer->select = &scan->select;
    ask_for_what_is_printed(printer, scan);

    printer->take_other_notice = sink.notice;
    sink.notice = take_notice;
    sink.write = write_lines;
    sink.end_file = end_file;
    if (prints_lines(printer) && prints_json(printer))
        format_ripgrep_json(&sink);
    else if (prints_lines(printer))
        format_ripgrep_lines(&sink, printer);
    return sink;
}

static void print_stats(output *out, const search_stats *stats, double seconds) {
    output_format(out,
                  "\n%" PRIu64 " matches\n%" PRIu64 " matched lines\n%" PRIu64
                  " files contained matches\n%" PRIu64 " files searched\n%" PRIu64
                  " bytes printed\n%" PRIu64
                  " bytes searched\n%.6f seconds spent searching\n%.6f seconds total\n",
                  stats->matches, stats->matched_lines, stats->searches_with_match, stats->searches,
                  stats->bytes_printed, stats->bytes_searched, stats->seconds, seconds);
}

int ripgrep_printer_end(ripgrep_printer *printer, double seconds) {
    result_printer *base = &printer->base;
    search_stats stats = base->stats;
    stats.bytes_printed -= prints_lines(printer) ? printer->escape_bytes : 0;
    if (printer->style.has_stats && prints_json(printer))
        write_ripgrep_json_summary(&base->out, seconds, &stats);
    else if (printer->style.has_stats)
        print_stats(&base->out, &stats, seconds);
    output_flush(&base->out);
    if (printer->searches_by_default && stats.searches == 0 && !base->has_failed) {
        base->has_failed = true;
        if (!base->style.no_messages)
            complain("no files were searched, as the filters left none; -uu turns most off");
    }
    /* Editors show whatever is said, so there are no hints beside results. */
    base->style.no_messages |= base->has_selected || printer->style.lists_files;
    base->style.format = FORMAT_GREP; /* it is to print no summary of its own */
    printer_end(base, seconds);
    if (base->has_failed && !(printer->has_succeeded && printer->style.is_quiet))
        return EXIT_TROUBLE;
    return printer->has_succeeded ? EXIT_FOUND : EXIT_NOT_FOUND;
}
