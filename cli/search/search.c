#include "search/search.h"

#include "read/encoding_hints.h"
#include "search/occurrences.h"
#include "search/tally.h"

typedef struct {
    const query *search;
    block *piece;
    findings_drain *drain;
    void *context;
    bool numbered, keeps_matches;
    bool stopped;
    uint64_t lines_wanted; /* further lines cannot affect the result */
    size_t base;           /* the block's index of the text given to the library */
    size_t next_line;      /* after the terminator of the last line found */
    size_t numbered_to;    /* piece->terminators counts up to here */
} block_search;

static bool prints_lines(const options *opts, bool binary) {
    return opts->report == REPORT_LINES && !binary;
}

bool search_keeps_matches(const options *opts, bool binary) {
    if (opts->report == REPORT_MATCH_COUNT)
        return true;
    return prints_lines(opts, binary) && !opts->invert && shows_matches(opts);
}

static inline bool record(block_search *run, finding found) {
    if (block_keep(run->piece, found, run->drain, run->context))
        return true;
    run->stopped = true;
    return false;
}

static void count_terminators(block_search *run, size_t to) {
    block *piece = run->piece;
    piece->terminators += hf_memcount(piece->text + run->numbered_to, to - run->numbered_to,
                                      run->search->opts->terminator);
    run->numbered_to = to;
}

static bool record_line(block_search *run, size_t start, size_t end) {
    /* One line more than wanted shows that the last of them has no more matches. */
    if (run->lines_wanted-- == 0) {
        run->stopped = true;
        return false;
    }
    if (run->numbered)
        count_terminators(run, start);
    uint32_t index = (uint32_t)run->piece->terminators;
    if (run->numbered && end < run->piece->to) {
        run->piece->terminators++;
        run->numbered_to = end + 1;
    }
    run->next_line = end + 1;
    run->piece->holds |= HOLDS_MATCH;
    run->stopped = !record(run, (finding){start, end, index, FOUND_LINE}) ||
                   (run->lines_wanted == 0 && !run->keeps_matches);
    return !run->stopped;
}

static int take_line(size_t start, size_t end, void *context) {
    block_search *run = context;
    return !record_line(run, run->base + start, run->base + end);
}

static int take_match(const hf_match *match, void *context) {
    block_search *run = context;
    const block *piece = run->piece;
    size_t start = run->base + (size_t)match->start, end = run->base + (size_t)match->end;
    if (start >= run->next_line) {
        uint8_t terminator = run->search->opts->terminator;
        size_t line_start =
            after_last(piece->text, run->next_line, start, terminator, run->next_line);
        size_t line_end = after_first(piece->text, start, piece->to, terminator, piece->to + 1) - 1;
        if (!record_line(run, line_start, line_end))
            return 1;
    }
    if (!run->keeps_matches)
        return 1;
    return end > start && !record(run, (finding){start, end, match->pattern, FOUND_MATCH});
}

static void note_status(block_search *run, hf_status status) {
    if (status < 0) {
        run->piece->status = status;
        run->stopped = true;
    }
}

/* For matches that start in [from, to), which may be a part of a line. */
static void scan_matches(block_search *run, size_t from, size_t to) {
    const block *piece = run->piece;
    if (run->stopped || from >= to)
        return;
    run->base = block_context_start(piece);
    note_status(run, block_scan(piece, run->search->matcher, from, to, take_match, run));
}

static void count_lines(block_search *run, size_t from, size_t to) {
    const options *opts = run->search->opts;
    const uint8_t *text = run->piece->text + from;
    uint64_t count = 0;
    if (opts->report == REPORT_MATCH_COUNT)
        note_status(run, hf_count(run->search->matcher, text, to - from, &count));
    else
        note_status(run, hf_count_lines(run->search->matcher, text, to - from, &count));
    run->piece->holds |= count ? HOLDS_MATCH : 0;
    if (opts->invert)
        count = hf_memcount(text, to - from, opts->terminator) - count;
    run->stopped |= !block_keep_count(run->piece, from, to, count, run->drain, run->context);
}

static bool only_counts(const query *search, const block *piece) {
    const options *opts = search->opts;
    if (opts->max_count != NO_LIMIT)
        return false;
    if (opts->report == REPORT_MATCH_COUNT)
        return !search->has_empty_pattern;
    return opts->report == REPORT_LINE_COUNT ||
           (opts->invert && !prints_lines(opts, piece->binary));
}

static void scan_whole_lines(block_search *run, size_t from, size_t to) {
    const block *piece = run->piece;
    if (run->stopped || from >= to)
        return;
    if (only_counts(run->search, piece)) {
        count_lines(run, from, to);
    } else if (run->keeps_matches) {
        scan_matches(run, from, to);
    } else {
        run->base = from;
        note_status(run, hf_scan_lines(run->search->matcher, piece->text + from, to - from,
                                       take_line, run));
    }
}

static uint64_t lines_wanted(const options *opts, const block *piece) {
    if (opts->invert)
        return NO_LIMIT;
    uint64_t wanted = counts(opts) || prints_lines(opts, piece->binary) ? opts->max_count : 1;
    /* The first may be the rest of a line that an earlier block has counted. */
    return wanted + (piece->starts_mid_line && wanted != NO_LIMIT);
}

void search_block(const query *search, block *piece, findings_drain *drain, void *context) {
    const options *opts = search->opts;
    bool printing = prints_lines(opts, piece->binary);
    block_search run = {.search = search,
                        .piece = piece,
                        .drain = drain,
                        .context = context,
                        .numbered = printing && opts->line_numbers,
                        .keeps_matches = search_keeps_matches(opts, piece->binary),
                        .lines_wanted = lines_wanted(opts, piece),
                        .next_line = piece->from,
                        .numbered_to = piece->from};
    piece->finding_count = 0;
    piece->terminators = 0;
    piece->status = HF_OK;
    piece->holds = 0;
    piece->has_nul = printing && opts->binary != BINARY_AS_TEXT && opts->terminator != '\0';
    if (piece->from == piece->to || (piece->binary && opts->binary == BINARY_SKIP))
        return;

    if (opts->subject != SUBJECT_LINES) {
        find_occurrences(search, piece, drain, context);
        return;
    }
    if ((search->encodings & (HOLDS_UTF8 | HOLDS_OTHER)) && !opts->raw && !piece->binary)
        piece->holds = sample_encoding(piece);
    if (tallies(opts)) {
        note_status(&run, tally_block(search->tally, search->matcher, piece));
        return;
    }

    size_t first = piece->from, last = piece->to;
    if (piece->starts_mid_line)
        first = after_first(piece->text, first, last, opts->terminator, last);
    if (piece->ends_mid_line)
        last = after_last(piece->text, first, last, opts->terminator, first);
    scan_matches(&run, piece->resume, first);
    scan_whole_lines(&run, first, last);
    scan_matches(&run, last, piece->to);

    if (run.numbered && !piece->last)
        count_terminators(&run, piece->to);
    /* With few lines to print, looking at each of them is quicker than at the whole block. */
    if (piece->has_nul && (opts->invert || piece->finding_count > (piece->to - piece->from) / 1024))
        piece->has_nul = memchr(piece->text + piece->from, '\0', piece->size - piece->from) != NULL;
}
