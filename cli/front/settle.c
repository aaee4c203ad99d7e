#include "front/settle.h"

#include <sys/stat.h>
#include <unistd.h>

#include "common/message.h"
#include "common/values.h"
#include "front/settle_actions.h"

static bool asks_for_context(const pending_flags *pending) {
    return pending->before >= 0 || pending->after >= 0 || pending->context >= 0;
}

static bool names_encoding(const options *opts) {
    return opts->scan.read.encoding || opts->scan.read.fallback_encoding;
}

static void settle_alphabet(hf_query_options *query, const pending_flags *pending) {
    query->has_no_proteins = pending->alphabet == ALPHABET_DNA;
    if (pending->alphabet != ALPHABET_PROTEIN)
        return;
    refuse_if(query->motif_rules == HF_MOTIF_MINUS || (query->motif_rules & HF_MOTIF_IUPAC),
              "--alphabet protein", "--iupac or --strand -");
    query->motif_rules = HF_MOTIF_PROTEIN;
}

/* Whether the search is for lines, bytes or sequences. */
static void settle_unit(options *opts, const pending_flags *pending) {
    pattern_options *patterns = &opts->patterns;
    hf_query_options *query = &patterns->query;
    uint32_t flags = patterns->matching.flags;
    bool bytes = pending->bytes || pending->has_signatures || query->wide || opts->print.dumps;
    refuse_if(bytes && pending->fasta, "--fasta", "--bytes, or the flags that imply it");
    if (!pending->fasta && (query->motif_rules || opts->scan.read.circular))
        die("--strand, --iupac and --circular go with --fasta");
    if (!pending->fasta && (opts->scan.select.whole_records || pending->alphabet))
        die("--records, --paired and --alphabet go with --fasta");
    settle_alphabet(query, pending);
    if (!bytes && !pending->fasta)
        return;
    const char *name = bytes ? "--bytes" : "--fasta";
    refuse_if(opts->scan.select.invert && !opts->scan.select.whole_records, name,
              bytes ? "-v" : "-v, unless --records is given");
    refuse_if(flags & HF_WHOLE_LINES, name, "-x");
    refuse_if(patterns->matching.rule == HF_RULE_FIRST, name,
              "--first, as it takes every occurrence");
    refuse_if(opts->print.line_numbers || pending->vimgrep, name, "-n, --column or --vimgrep");
    refuse_if(asks_for_context(pending) || pending->window, name, "-A, -B, -C or --window");
    refuse_if((flags & HF_NUL_LINES) || opts->scan.read.binary == HF_BINARY_SKIP, name,
              "--null-data, or skipping binary files");
    refuse_if(bytes && names_encoding(opts), name,
              "--encoding or --fallback-encoding, as nothing is transcoded");
    refuse_if(!bytes && query->overrides_saved_case && !(flags & HF_IGNORE_CASE), name,
              "--no-ignore-case");
    refuse_if(patterns->save_path && (pending->has_signatures || query->wide || pending->fasta),
              "--save-set", "signatures, --wide or --fasta");
    query->unit = bytes ? HF_UNIT_BYTES : HF_UNIT_SEQUENCES;
}

static void settle_tally(options *opts, const pending_flags *pending) {
    const char *name = tally_flag(pending->tally);
    refuse_if(opts->print.report != REPORT_LINES, name, "counts, lists of files or -q");
    refuse_if(opts->scan.select.invert, name, "-v");
    refuse_if(opts->scan.select.has_max_count, name, "-m");
    refuse_if(opts->patterns.matching.rule == HF_RULE_FIRST, name,
              "--first, as it takes every occurrence");
    opts->print.report = pending->tally;
    if (opts->scan.read.binary == HF_BINARY_REMARK)
        opts->scan.read.binary = HF_BINARY_AS_TEXT;
}

static void settle_report(options *opts, const pending_flags *pending) {
    print_style *style = &opts->print;
    style->report = pending->quiet                  ? REPORT_NOTHING
                    : pending->list != REPORT_LINES ? pending->list
                                                    : pending->count;
    if (pending->tally != REPORT_LINES)
        settle_tally(opts, pending);
    /* A line without a match has no matches to count. */
    if (style->report == REPORT_MATCH_COUNT && opts->scan.select.invert)
        style->report = REPORT_LINE_COUNT;

    intmax_t before = pending->before < 0 ? pending->context : pending->before;
    intmax_t after = pending->after < 0 ? pending->context : pending->after;
    style->has_context = style->report == REPORT_LINES && asks_for_context(pending);
    opts->scan.select.before = style->has_context && before > 0 ? (uint64_t)before : 0;
    opts->scan.select.after = style->has_context && after > 0 ? (uint64_t)after : 0;
}

static void settle_style(options *opts, const pending_flags *pending) {
    print_style *style = &opts->print;
    style->terminator = opts->patterns.matching.flags & HF_NUL_LINES ? '\0' : '\n';
    style->is_inverted = opts->scan.select.invert;
    style->color =
        pending->color == COLOR_ALWAYS || (pending->color == COLOR_AUTO && terminal_wants_color());
    if (style->color)
        style->colors = palette_from_environment();
    style->line_buffered |= isatty(STDOUT_FILENO) != 0;
    if (pending->json) {
        refuse_if(style->report != REPORT_LINES && style->report != REPORT_NOTHING, "--json",
                  "counts, tallies or lists of files");
        refuse_if(pending->vimgrep || pending->window, "--json", "--vimgrep or --window");
        style->format = FORMAT_JSON;
        style->line_numbers = true;
        style->only_matching = false;
        style->group_separator = NULL;
    } else if (pending->vimgrep) {
        style->format = FORMAT_VIMGREP;
        style->line_numbers = style->columns = true;
        style->names = style->names == NAMES_AUTO ? NAMES_ALWAYS : style->names;
    }
}

static void check_index(const options *opts) {
    const hf_walk_options *walk = &opts->scan.walk;
    if (walk->trusts_index && !walk->index_path && !walk->finds_indexes)
        die("--trust-index goes with --index");
}

static void check_range(const options *opts, const pending_flags *pending) {
    const print_style *style = &opts->print;
    const char *name = "--byte-range";
    refuse_if(style->format == FORMAT_JSON, name, "--json");
    refuse_if(style->line_numbers, name,
              "-n, --column or --vimgrep, which count from the file's start");
    refuse_if(style->has_context, name, "-A, -B or -C");
    refuse_if(opts->scan.select.has_max_count, name, "-m");
    refuse_if(style->report == REPORT_FILES_WITH || style->report == REPORT_FILES_WITHOUT ||
                  style->report == REPORT_UNMATCHED,
              name, "lists of files or --unmatched");
    refuse_if(pending->fasta || opts->scan.walk.index_path, name, "--fasta or --index");
    refuse_if(names_encoding(opts) || pending->decompress, name,
              "--encoding, --fallback-encoding, --decompress or --archives");
}

static hf_goal goal_for(const print_style *style) {
    if (style->rewrites)
        return style->rewrites;
    if (style->report == REPORT_EACH_FILE)
        return HF_GOAL_REPORT;
    if (style->report == REPORT_LINES)
        return style->only_matching ? HF_GOAL_MATCHES : HF_GOAL_LINES;
    if (reports_counts(style))
        return style->report == REPORT_LINE_COUNT ? HF_GOAL_LINE_COUNT : HF_GOAL_MATCH_COUNT;
    return reports_tally(style) ? HF_GOAL_TALLY : HF_GOAL_ANY;
}

void note_output_file(hf_walk_options *walk) {
    struct stat output;
    if (fstat(STDOUT_FILENO, &output) == 0 && S_ISREG(output.st_mode)) {
        walk->output_device = output.st_dev;
        walk->output_inode = output.st_ino;
    }
}

/* Asks the search for all that the style prints, and for no more. */
static void ask_for_what_is_printed(hf_scan_options *scan, const print_style *style) {
    bool is_json = style->format == FORMAT_JSON;
    scan->select.goal = goal_for(style);
    scan->select.margin = style->window;
    scan->select.tallies_presence = style->report == REPORT_UNMATCHED;
    scan->select.without_line_numbers = !style->line_numbers;
    scan->select.without_offsets = !style->byte_offsets && !is_json;
    scan->select.measures_time = is_json;
    scan->walk.omits_ruled_out =
        !reports_counts(style) && !is_json && style->report != REPORT_FILES_WITHOUT;

    /* Printing lines into a file that is being searched might never end. One line would. */
    bool prints_many = style->report == REPORT_LINES &&
                       (!scan->select.has_max_count || scan->select.max_count > 1);
    if (prints_many)
        note_output_file(&scan->walk);
}

static void settle_reading(options *opts, const pending_flags *pending) {
    hf_query_options *query = &opts->patterns.query;
    hf_read_options *read = &opts->scan.read;
    query->raw = read->as_is = pending->raw;
    refuse_if(read->encoding && read->fallback_encoding, "--encoding", "--fallback-encoding");
    query->encoding = read->encoding;
    query->fallback_encoding = read->fallback_encoding;
    /* Editors read these formats, and do not show the mark. JSON can hold any bytes safely. */
    bool prints_json = opts->print.report == REPORT_LINES && pending->json;
    read->drops_utf8_bom =
        !pending->raw &&
        (prints_json || (opts->print.report == REPORT_LINES && opts->print.columns));
    if (prints_json && read->binary == HF_BINARY_REMARK)
        read->binary = HF_BINARY_DELIVER;
    query->maps_files = opts->scan.walk.maps_index = true;
    /* Sequences are nearly always compressed, so those found in folders are decompressed too. So
     * are files that are to be rewritten, so that any with matches are named. */
    bool takes_bytes = pending->raw || query->unit == HF_UNIT_BYTES;
    read->decompress = pending->decompress ? HF_DECOMPRESS_ALL
                       : takes_bytes       ? HF_DECOMPRESS_NONE
                       : pending->fasta || opts->print.rewrites >= HF_GOAL_IN_PLACE
                           ? HF_DECOMPRESS_ALL
                           : HF_DECOMPRESS_NAMED;
    read->block_size = block_size_from_environment(0);
}

static void settle_inputs(options *opts, const pending_flags *pending) {
    hf_walk_options *walk = &opts->scan.walk;
    const char *usual_label = pending->json ? "<stdin>" : "(standard input)";
    hf_input standard_input = {HF_INPUT_DESCRIPTOR, STDIN_FILENO,
                               pending->label ? pending->label : usual_label, NULL};
    if (walk->follows_links && walk->devices == HF_DEVICES_IF_NAMED)
        walk->devices = HF_DEVICES_READ;
    for (size_t i = 0; i < opts->input_count; i++)
        if (opts->inputs[i].kind == HF_INPUT_PATH && strcmp(opts->inputs[i].name, "-") == 0)
            opts->inputs[i] = standard_input;
    if (pending->paired) {
        if (opts->inputs[0].kind == HF_INPUT_DESCRIPTOR &&
            opts->inputs[1].kind == HF_INPUT_DESCRIPTOR)
            die("--paired can take only one of its files from standard input");
        opts->scan.read.mates = &opts->inputs[--opts->input_count];
    }
    opts->has_operands = opts->input_count > 0;
    if (!opts->has_operands && !walk->index_path)
        opts->inputs[opts->input_count++] = walk->folders == HF_FOLDERS_RECURSE
                                                ? (hf_input){.kind = HF_INPUT_WORKING_DIRECTORY}
                                                : standard_input;
}

/* The library ignores a value that it does not know, which would hide a typing mistake. */
static void check_instruction_set(void) {
    static const char *const names[] = {"", "scalar", "sse2", "avx2", "avx512", "neon"};
    const char *name = getenv("HAYFORK_ISA");
    for (size_t i = 0; name && strcmp(name, names[i]) != 0; i++)
        if (i + 1 == HF_COUNT_OF(names))
            die("HAYFORK_ISA takes scalar, sse2, avx2, avx512 or neon, not '%s'", name);
}

void settle_options(options *opts, const pending_flags *pending) {
    refuse_if(opts->patterns.query.normalizes && opts->patterns.save_path, "--save-set",
              "--normalize; give that with --set");
    settle_unit(opts, pending);
    settle_report(opts, pending);
    settle_style(opts, pending);
    settle_actions(opts, pending);
    check_index(opts);
    if (opts->scan.read.has_range)
        check_range(opts, pending);
    ask_for_what_is_printed(&opts->scan, &opts->print);
    settle_reading(opts, pending);
    settle_inputs(opts, pending);
    check_instruction_set();
}
