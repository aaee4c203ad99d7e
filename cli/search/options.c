#include "search/options.h"

#include <errno.h>
#include <inttypes.h>
#include <strings.h>
#include <unistd.h>

#include <hayfork/signature.h>

#include "common/cores.h"
#include "common/help.h"
#include "common/message.h"
#include "common/values.h"
#include "read/decoder.h"
#include "search/flag_table.h"

enum {
    /* Small enough to be searched in the L2 cache that reading leaves it in. */
    DEFAULT_BLOCK_SIZE = 256 << 10,
    WIDEST_WINDOW = 1 << 20,
};

/* Flags whose effect depends on others, in whatever order they come. */
typedef struct {
    bool quiet, help, version, json, vimgrep, window, bytes, fasta;
    report_kind count, list, tally; /* REPORT_LINES when not given */
    intmax_t before, after, context;
    enum { COLOR_NEVER, COLOR_ALWAYS, COLOR_AUTO } color;
} pending_flags;

static intmax_t context_length(const char *text) {
    intmax_t length;
    if (!read_number(text, &length) || length < 0)
        die("%s: invalid context length argument", text);
    return length;
}

static uint64_t max_count(const char *text) {
    intmax_t count;
    if (!read_number(text, &count))
        die("invalid max count: %s", text);
    return count < 0 ? NO_LIMIT : (uint64_t)count;
}

static void read_color(pending_flags *pending, const char *when) {
    static const char *const words[][3] = {
        {"never", "no", "none"}, {"always", "yes", "force"}, {"auto", "tty", "if-tty"}};
    for (unsigned choice = 0; choice < COUNT_OF(words); choice++)
        for (size_t i = 0; i < COUNT_OF(words[0]); i++)
            if (strcasecmp(when ? when : "auto", words[choice][i]) == 0) {
                pending->color = choice;
                return;
            }
    die("--color takes auto, always or never, not '%s'", when);
}

static void take_once(const char *name, const char **slot, const char *value) {
    if (*slot)
        die("%s can be given only once", name);
    *slot = value;
}

static void add_source(options *opts, pattern_source given) {
    opts->patterns[opts->pattern_count++] = given;
    opts->has_signatures |= given.kind >= GIVEN_HEX;
}

static void take_strand(options *opts, const char *value) {
    static const char *const strands[] = {"+", "-", "both"};
    _Static_assert(HF_MOTIF_PLUS == 1 && HF_MOTIF_MINUS == 2, "in the order of the words");
    opts->motif_rules =
        (opts->motif_rules & HF_MOTIF_IUPAC) | (choose("--strand", value, strands) + 1);
}

static void take_rule(options *opts, hf_rule rule) {
    refuse_if(opts->rule_given && opts->rule != rule, "--first", "--overlap");
    opts->rule = rule;
    opts->rule_given = true;
}

static void take_tally(pending_flags *pending, report_kind kind) {
    refuse_if(pending->tally != REPORT_LINES && pending->tally != kind, "--tally", "--unmatched");
    pending->tally = kind;
}

static const char *known_encoding(const char *name) {
    decoder codec;
    if (!decoder_open(&codec, name, 0))
        die("--encoding: '%s' is unknown; 'iconv --list' names the encodings", name);
    decoder_close(&codec);
    return name;
}

static void exclude_folders(walk_rules *walk, const char *glob) {
    size_t size = strlen(glob);
    while (size > 1 && glob[size - 1] == '/')
        size--;
    name_filter_add(&walk->folder_names, glob, size, false);
}

static void take_range(options *opts, const char *value) {
    const char *colon = strchr(value, ':');
    if (!colon)
        die("--byte-range takes START:END, not '%s'", value);
    char *start = formatted("%.*s", (int)(colon - value), value);
    opts->has_range = true;
    opts->range_start = *start ? number_within("--byte-range", start, 0, INT64_MAX) : 0;
    opts->range_end = colon[1] ? number_within("--byte-range", colon + 1, 0, INT64_MAX) : INT64_MAX;
    free(start);
    if (opts->range_end < opts->range_start)
        die("--byte-range: '%s' ends before it starts", value);
}

static void take_input_flag(options *opts, int id, const char *value) {
    static const char *const folders[] = {"read", "skip", "recurse"}, *const devices[] = {
                                                                          NULL, "read", "skip"};
    static const char *const binaries[] = {"binary", "text", "without-match"};
    walk_rules *walk = &opts->walk;
    // clang-format off
    switch (id) {
    case 'R': walk->follows_links = true; walk->folders = FOLDERS_RECURSE; break;
    case 'r': walk->folders = FOLDERS_RECURSE; break;
    case 'd': walk->folders = choose("-d", value, folders); break;
    case 'D': walk->devices = choose("-D", value, devices); break;
    case FLAG_INCLUDE: name_filter_add(&walk->file_names, value, strlen(value), true); break;
    case FLAG_EXCLUDE: name_filter_add(&walk->file_names, value, strlen(value), false); break;
    case FLAG_EXCLUDE_FROM: name_filter_add_file(&walk->file_names, value); break;
    case FLAG_EXCLUDE_DIR: exclude_folders(walk, value); break;
    case FLAG_GITIGNORE: walk->heeds_gitignore = true; break;

    case 'a': opts->binary = BINARY_AS_TEXT; break;
    case 'I': opts->binary = BINARY_SKIP; break;
    case FLAG_BINARY_FILES: opts->binary = choose("--binary-files", value, binaries); break;
    case 'z': opts->terminator = '\0'; break;
    case FLAG_ENCODING: opts->encoding = known_encoding(value); break;
    case FLAG_DECOMPRESS: opts->decompress = true; break;
    case FLAG_INDEX: take_once("--index", &opts->index_path, value); break;
    case FLAG_TRUST_INDEX: opts->trusts_index = true; break;
    case FLAG_BYTE_RANGE: take_range(opts, value); break;
    case FLAG_RAW: opts->raw = true; break;
    case 'u': complain("warning: --unix-byte-offsets (-u) is obsolete"); break;
    default: break;
    }
    // clang-format on
}

static void take_flag(options *opts, pending_flags *pending, int id, const char *value) {
    // clang-format off
    switch (id) {
    case FLAG_OPERAND: opts->walk.operands[opts->walk.operand_count++] = value; break;
    case 'e': add_source(opts, (pattern_source){value, GIVEN_TEXT}); break;
    case 'f': add_source(opts, (pattern_source){value, GIVEN_LIST}); break;
    case FLAG_HEX: add_source(opts, (pattern_source){value, GIVEN_HEX}); break;
    case FLAG_HEX_FILE: add_source(opts, (pattern_source){value, GIVEN_HEX_FILE}); break;
    case FLAG_PATTERN_BYTES: add_source(opts, (pattern_source){value, GIVEN_BYTES_FILE}); break;
    case FLAG_SET: take_once("--set", &opts->set_path, value); break;
    case FLAG_SAVE_SET: take_once("--save-set", &opts->save_path, value); break;
    case 'E': case 'G': case 'P':
        die("-%c: hayfork does not take regular expressions; use grep for those", id);
    case FLAG_SKIP_BLANK: opts->skip_blank = true; break;

    case 'i': case 'y': opts->flags |= HF_IGNORE_CASE; opts->case_given = true; break;
    case FLAG_NO_IGNORE_CASE: opts->flags &= ~HF_IGNORE_CASE; opts->case_given = true; break;
    case 'w': opts->flags |= HF_WHOLE_WORDS; break;
    case 'x': opts->flags |= HF_WHOLE_LINES; break;
    case FLAG_ASCII: opts->flags |= HF_ASCII; break;
    case FLAG_NORMALIZE: opts->normalize = true; break;
    case FLAG_FIRST: take_rule(opts, HF_RULE_FIRST); break;
    case FLAG_OVERLAP: take_rule(opts, HF_RULE_ALL); break;
    case 'v': opts->invert = true; break;
    case 'm': opts->max_count = max_count(value); break;

    case 'o': opts->only_matching = true; break;
    case FLAG_WINDOW:
        opts->window = (size_t)number_within("--window", value, 0, WIDEST_WINDOW);
        opts->only_matching = pending->window = true;
        break;
    case FLAG_VIMGREP: pending->vimgrep = true; break;
    case FLAG_JSON: pending->json = true; break;
    case 'c': pending->count = REPORT_LINE_COUNT; break;
    case FLAG_COUNT_MATCHES: pending->count = REPORT_MATCH_COUNT; break;
    case FLAG_TALLY: take_tally(pending, REPORT_TALLY); break;
    case FLAG_UNMATCHED: take_tally(pending, REPORT_UNMATCHED); break;
    case 'l': pending->list = REPORT_FILES_WITH; break;
    case 'L': pending->list = REPORT_FILES_WITHOUT; break;
    case 'q': pending->quiet = true; break;
    case 's': opts->no_messages = true; break;
    case FLAG_COLOR: read_color(pending, value); break;
    case FLAG_LINE_BUFFERED: opts->line_buffered = true; break;

    case 'n': opts->line_numbers = true; break;
    case FLAG_COLUMN: opts->columns = opts->line_numbers = true; break;
    case 'b': opts->byte_offsets = true; break;
    case 'H': opts->names = NAMES_ALWAYS; break;
    case 'h': opts->names = NAMES_NEVER; break;
    case FLAG_LABEL: opts->label = value; break;
    case 'T': opts->initial_tab = true; break;
    case 'Z': opts->nul_after_name = true; break;

    case 'A': pending->after = context_length(value); break;
    case 'B': pending->before = context_length(value); break;
    case 'C': pending->context = context_length(value); break;
    case FLAG_DIGITS: pending->context = strtoimax(value, NULL, 10); break;
    case FLAG_GROUP_SEPARATOR: opts->group_separator = value; break;
    case FLAG_NO_GROUP_SEPARATOR: opts->group_separator = NULL; break;

    case FLAG_BYTES: pending->bytes = true; break;
    case FLAG_WIDE: opts->wide = true; break;
    case FLAG_DUMP:
        opts->window = (size_t)number_within("--dump", value, 0, WIDEST_WINDOW);
        opts->dumps = true;
        break;
    case FLAG_FASTA: pending->fasta = true; break;
    case FLAG_STRAND: take_strand(opts, value); break;
    case FLAG_IUPAC: opts->motif_rules |= HF_MOTIF_IUPAC; break;
    case FLAG_CIRCULAR: opts->circular = true; break;

    case 'j': opts->threads = (unsigned)number_within("-j", value, 0, MOST_THREADS); break;
    case FLAG_ALGORITHM: opts->engine = engine_named(value); break;
    case FLAG_MEMORY_LIMIT: opts->memory_limit = size_in_bytes("--memory-limit", value); break;
    case FLAG_STATS: opts->stats = true; break;
    case 'V': pending->version = true; break;
    case FLAG_HELP: pending->help = true; break;
    default: take_input_flag(opts, id, value); break;
    }
    // clang-format on
}

static void settle_tally(options *opts, const pending_flags *pending) {
    const char *name = pending->tally == REPORT_TALLY ? "--tally" : "--unmatched";
    refuse_if(opts->report != REPORT_LINES, name, "-c, --count-matches, -l, -L or -q");
    refuse_if(opts->invert, name, "-v");
    refuse_if(opts->max_count != NO_LIMIT, name, "-m");
    refuse_if(opts->rule == HF_RULE_FIRST, name, "--first, as it takes every occurrence");
    opts->report = pending->tally;
    if (opts->binary == BINARY_NOTICE)
        opts->binary = BINARY_AS_TEXT;
}

static void settle_report(options *opts, const pending_flags *pending) {
    opts->report = pending->quiet                  ? REPORT_NOTHING
                   : pending->list != REPORT_LINES ? pending->list
                                                   : pending->count;
    if (pending->tally != REPORT_LINES)
        settle_tally(opts, pending);
    /* A line without a match has no matches to count. */
    if (opts->report == REPORT_MATCH_COUNT && opts->invert)
        opts->report = REPORT_LINE_COUNT;

    intmax_t before = pending->before < 0 ? pending->context : pending->before;
    intmax_t after = pending->after < 0 ? pending->context : pending->after;
    opts->has_context = opts->report == REPORT_LINES && (before >= 0 || after >= 0);
    opts->before = opts->has_context && before > 0 ? (uint64_t)before : 0;
    opts->after = opts->has_context && after > 0 ? (uint64_t)after : 0;

    opts->color =
        pending->color == COLOR_ALWAYS || (pending->color == COLOR_AUTO && terminal_wants_color());
    opts->colors = opts->color ? palette_from_environment() : NO_COLORS;
    opts->line_buffered |= isatty(STDOUT_FILENO) != 0;
}

static void settle_style(options *opts, const pending_flags *pending) {
    if (pending->json) {
        refuse_if(opts->report != REPORT_LINES && opts->report != REPORT_NOTHING, "--json",
                  "counts, tallies or lists of files");
        refuse_if(pending->vimgrep || pending->window, "--json", "--vimgrep or --window");
        opts->style = STYLE_JSON;
        opts->line_numbers = true;
        opts->only_matching = false;
        opts->group_separator = NULL;
    } else if (pending->vimgrep) {
        opts->style = STYLE_VIMGREP;
        opts->line_numbers = opts->columns = true;
        opts->names = opts->names == NAMES_AUTO ? NAMES_ALWAYS : opts->names;
    }
    if (!opts->label)
        opts->label = pending->json ? "<stdin>" : "(standard input)";
}

static void settle_subject(options *opts, const pending_flags *pending) {
    bool bytes = pending->bytes || opts->has_signatures || opts->wide || opts->dumps;
    refuse_if(bytes && pending->fasta, "--fasta", "--bytes, or the flags that imply it");
    if (!pending->fasta && (opts->motif_rules || opts->circular))
        die("--strand, --iupac and --circular go with --fasta");
    if (!bytes && !pending->fasta)
        return;
    const char *name = bytes ? "--bytes" : "--fasta";
    refuse_if(opts->invert, name, "-v");
    refuse_if(opts->flags & HF_WHOLE_LINES, name, "-x");
    refuse_if(opts->rule == HF_RULE_FIRST, name, "--first, as it takes every occurrence");
    refuse_if(opts->line_numbers || pending->vimgrep, name, "-n, --column or --vimgrep");
    refuse_if(pending->before >= 0 || pending->after >= 0 || pending->context >= 0 ||
                  pending->window,
              name, "-A, -B, -C or --window");
    refuse_if(opts->terminator == '\0' || opts->binary == BINARY_SKIP, name, "-z or -I");
    refuse_if(bytes && opts->encoding, name, "--encoding, as nothing is transcoded");
    refuse_if(!bytes && opts->case_given && !(opts->flags & HF_IGNORE_CASE), name,
              "--no-ignore-case");
    opts->subject = bytes ? SUBJECT_BYTES : SUBJECT_SEQUENCES;
    refuse_if(opts->save_path && has_named_patterns(opts), "--save-set",
              "signatures, --wide or --fasta");
    opts->rule = HF_RULE_ALL;
    opts->rule_given = true;
    opts->binary = BINARY_AS_TEXT;
    if (!(opts->motif_rules & (HF_MOTIF_PLUS | HF_MOTIF_MINUS)))
        opts->motif_rules |= HF_MOTIF_PLUS | HF_MOTIF_MINUS;
}

static void check_parts(const options *opts) {
    const char *name = "--byte-range";
    if (opts->trusts_index && !opts->index_path)
        die("--trust-index goes with --index");
    if (opts->index_path && opts->walk.operand_count)
        die("%s: --index searches the indexed paths; narrow them with --include or --exclude-dir",
            opts->walk.operands[0]);
    if (!opts->has_range)
        return;
    refuse_if(opts->style == STYLE_JSON, name, "--json");
    refuse_if(opts->line_numbers, name,
              "-n, --column or --vimgrep, which count from the file's start");
    refuse_if(opts->has_context, name, "-A, -B or -C");
    refuse_if(opts->max_count != NO_LIMIT, name, "-m");
    refuse_if(opts->report == REPORT_FILES_WITH || opts->report == REPORT_FILES_WITHOUT ||
                  opts->report == REPORT_UNMATCHED,
              name, "-l, -L or --unmatched");
    refuse_if(opts->subject == SUBJECT_SEQUENCES || opts->index_path, name, "--fasta or --index");
    refuse_if(opts->encoding || opts->decompress, name, "--encoding or --decompress");
}

static void read_environment(options *opts) {
    const char *isa = getenv("HAYFORK_ISA");
    opts->block_size = block_size_from_environment(opts->block_size);
    static const char *const isas[] = {"", "scalar", "sse2", "avx2", "avx512", "neon"};
    for (size_t i = 0; isa && strcmp(isa, isas[i]) != 0; i++)
        if (i + 1 == COUNT_OF(isas))
            die("HAYFORK_ISA takes scalar, sse2, avx2, avx512 or neon, not '%s'", isa);
}

void read_options(options *opts, char **argv) {
    size_t words = 0;
    while (argv[words])
        words++;
    *opts = (options){.patterns = allocate(words, sizeof *opts->patterns),
                      .walk.operands = allocate(words, sizeof *opts->walk.operands),
                      .terminator = '\n',
                      .max_count = NO_LIMIT,
                      .group_separator = "--",
                      .block_size = DEFAULT_BLOCK_SIZE};
    pending_flags pending = {.before = -1, .after = -1, .context = -1};
    flag_reader reader = {.table = &FLAGS, .next = argv + (words > 0)};
    const char *value;
    for (int id; (id = next_flag(&reader, &value)) != FLAG_END;)
        take_flag(opts, &pending, id, value);
    if (pending.version)
        exit_with_version();
    if (pending.help)
        exit_with_help(&FLAGS);

    refuse_if(opts->set_path && opts->pattern_count, "--set", "-e, -f or signatures");
    if (opts->pattern_count == 0 && !opts->set_path) {
        if (opts->walk.operand_count == 0)
            exit_with_usage(&FLAGS);
        add_source(opts, (pattern_source){opts->walk.operands[0], GIVEN_TEXT});
        memmove(opts->walk.operands, opts->walk.operands + 1,
                --opts->walk.operand_count * sizeof *opts->walk.operands);
    }
    refuse_if(opts->normalize && opts->save_path, "--save-set",
              "--normalize; give that with --set");
    if (opts->walk.follows_links && opts->walk.devices == DEVICES_IF_NAMED)
        opts->walk.devices = DEVICES_READ;
    settle_subject(opts, &pending);
    settle_report(opts, &pending);
    settle_style(opts, &pending);
    check_parts(opts);
    read_environment(opts);
}

void free_options(options *opts) {
    free(opts->patterns);
    free(opts->walk.operands);
    name_filter_free(&opts->walk.file_names);
    name_filter_free(&opts->walk.folder_names);
}
