#include "search/flag_table.h"

#include "common/values.h"

static const flag PATTERN_FLAGS[] = {
    {'e', FROM_GREP, "regexp", "PATTERN", "search for PATTERN; may be repeated"},
    {'f', FROM_GREP, "file", "FILE", "take patterns from FILE, one a line; - is standard input"},
    {FLAG_TABLE, SINCE_RELEASE_2, "table", "FILE", "take patterns from a column of CSV or TSV"},
    {FLAG_KEY, SINCE_RELEASE_2, "key", "COLUMN",
     "that column: its name, or its number if there is no header"},
    {FLAG_VALUE, SINCE_RELEASE_2, "value", "COLUMN", "the column that has each pattern's value"},
    {FLAG_SET, 0, "set", "FILE", "take the compiled patterns that --save-set wrote"},
    {FLAG_SAVE_SET, 0, "save-set", "FILE", "save the compiled patterns; search only named files"},
    {'F', FROM_GREP, "fixed-strings", NULL, "patterns are plain strings, as they always are"},
    {'F', FROM_GREP, "fixed-regexp", NULL, NULL},
    {'E', FROM_GREP, "extended-regexp", NULL, NULL},
    {'G', FROM_GREP, "basic-regexp", NULL, NULL},
    {'P', FROM_GREP, "perl-regexp", NULL, NULL},
    {FLAG_SKIP_BLANK, 0, "skip-blank", NULL, "leave out empty patterns, which match everything"},
    {FLAG_TRIM_PATTERNS, SINCE_RELEASE_2, "trim-patterns", NULL,
     "strip spaces from the ends of each pattern"},
};

static const flag MATCHING_FLAGS[] = {
    {'i', FROM_GREP, "ignore-case", NULL, "ignore case, by Unicode simple case folding"},
    {'y', FROM_GREP, NULL, NULL, NULL},
    {FLAG_NO_IGNORE_CASE, FROM_GREP, "no-ignore-case", NULL, "heed case, as by default"},
    {'w', FROM_GREP, "word-regexp", NULL, "match whole words only"},
    {FLAG_TOKEN, SINCE_RELEASE_2, "token", NULL,
     "the same, where - and . join words, as in host names"},
    {'x', FROM_GREP, "line-regexp", NULL, "match whole lines only"},
    {FLAG_ASCII, 0, "ascii", NULL, "keep -i and -w to ASCII"},
    {FLAG_NORMALIZE, 0, "normalize", NULL, "match accented letters however Unicode spells them"},
    {FLAG_FIRST, 0, "first", NULL, "at one start take the first pattern, not the longest"},
    {FLAG_OVERLAP, 0, "overlap", NULL, "take every occurrence, also those that overlap"},
};

static const flag SELECTION_FLAGS[] = {
    {FLAG_AND, SINCE_RELEASE_2, "and", "PATTERN",
     "select only lines that also hold PATTERN; may be repeated"},
    {FLAG_NOT, SINCE_RELEASE_2, "not", "PATTERN",
     "select only lines that lack PATTERN; may be repeated"},
    {FLAG_WHOLE_FILE, SINCE_RELEASE_2, "whole-file", NULL,
     "take --and and --not to be about the file, not the line"},
    {'v', FROM_GREP, "invert-match", NULL, "select the lines that do not match"},
    {'m', FROM_GREP, "max-count", "NUM", "stop a file after NUM selected lines"},
};

static const flag OUTPUT_FLAGS[] = {
    {'o', FROM_GREP, "only-matching", NULL, "print each match on a line of its own"},
    {FLAG_WINDOW, 0, "window", "NUM", "the same, with up to NUM bytes on either side"},
    {FLAG_VIMGREP, 0, "vimgrep", NULL, "print FILE:LINE:COLUMN:TEXT for each match"},
    {FLAG_JSON, 0, "json", NULL, "print JSON Lines, as ripgrep does"},
    {'c', FROM_GREP, "count", NULL, "print the number of selected lines in each file"},
    {FLAG_COUNT_MATCHES, 0, "count-matches", NULL, "print the number of matches in each file"},
    {FLAG_TALLY, 0, "tally", NULL, "print how often each pattern occurs in all the files"},
    {FLAG_UNMATCHED, 0, "unmatched", NULL, "print the patterns that occur nowhere"},
    {FLAG_REPORT, SINCE_RELEASE_2, "report", NULL,
     "print FILE, COUNT and PATTERN for each pattern in each file"},
    {'l', FROM_GREP, "files-with-matches", NULL, "print the names of files with a selected line"},
    {'L', FROM_GREP, "files-without-match", NULL, "print the names of files with none"},
    {'q', FROM_GREP, "quiet", NULL, "print nothing, and stop at the first selected line"},
    {'q', FROM_GREP, "silent", NULL, NULL},
    {'s', FROM_GREP, "no-messages", NULL, "say nothing of files that cannot be read"},
    {FLAG_COLOR, FROM_GREP | VALUE_OPTIONAL, "color", "WHEN", "highlight: auto, always or never"},
    {FLAG_COLOR, FROM_GREP | VALUE_OPTIONAL, "colour", "WHEN", NULL},
    {FLAG_LINE_BUFFERED, FROM_GREP, "line-buffered", NULL, "write lines as soon as they are found"},
};

static const flag REPLACING_FLAGS[] = {
    {FLAG_REPLACE, SINCE_RELEASE_2, "replace", "TEXT", "print TEXT in place of each match"},
    {FLAG_REPLACE_VALUES, SINCE_RELEASE_2, "replace-values", NULL,
     "print each pattern's value in place of its matches"},
    {FLAG_PASSTHRU, SINCE_RELEASE_2, "passthru", NULL, "print the other lines too"},
    {FLAG_IN_PLACE, SINCE_RELEASE_2, "in-place", NULL, "rewrite the files, and print nothing"},
    {FLAG_DRY_RUN, SINCE_RELEASE_2, "dry-run", NULL,
     "print a diff of what --in-place would change"},
};

static const flag PREFIX_FLAGS[] = {
    {'n', FROM_GREP, "line-number", NULL, "print line numbers"},
    {FLAG_COLUMN, 0, "column", NULL, "print the first match's column too, in bytes from 1"},
    {'b', FROM_GREP, "byte-offset", NULL, "print the offset of each line, or with -o each match"},
    {'H', FROM_GREP, "with-filename", NULL, "print file names"},
    {'h', FROM_GREP, "no-filename", NULL, "print no file names"},
    {FLAG_LABEL, FROM_GREP, "label", "LABEL", "call standard input LABEL"},
    {'T', FROM_GREP, "initial-tab", NULL, "align the text on a tab stop"},
    {'Z', FROM_GREP, "null", NULL, "print NUL after each file name"},
};

static const flag CONTEXT_FLAGS[] = {
    {'A', FROM_GREP, "after-context", "NUM", "print NUM lines after each selected line"},
    {'B', FROM_GREP, "before-context", "NUM", "print NUM lines before each selected line"},
    {'C', FROM_GREP, "context", "NUM", "print NUM lines on both sides; also -NUM"},
    {FLAG_GROUP_SEPARATOR, FROM_GREP, "group-separator", "TEXT",
     "print TEXT between groups of lines, not --"},
    {FLAG_NO_GROUP_SEPARATOR, FROM_GREP, "no-group-separator", NULL,
     "print nothing between groups of lines"},
};

static const flag FILE_FLAGS[] = {
    {'r', FROM_GREP, "recursive", NULL, "search directories, in name order"},
    {'R', FROM_GREP, "dereference-recursive", NULL, "the same, following symbolic links"},
    {'d', FROM_GREP, "directories", "ACTION", "what to do with one: read, recurse or skip"},
    {'D', FROM_GREP, "devices", "ACTION", "with devices, FIFOs and sockets: read or skip"},
    {FLAG_FILES_FROM, SINCE_RELEASE_2, "files-from", "FILE",
     "search the paths listed in FILE; - is standard input"},
    {FLAG_INCLUDE, FROM_GREP, "include", "GLOB", "search only files that match GLOB"},
    {FLAG_EXCLUDE, FROM_GREP, "exclude", "GLOB", "skip files that match GLOB"},
    {FLAG_EXCLUDE_FROM, FROM_GREP, "exclude-from", "FILE", "skip files that match a glob in FILE"},
    {FLAG_EXCLUDE_DIR, FROM_GREP, "exclude-dir", "GLOB", "skip directories that match GLOB"},
    {FLAG_GITIGNORE, 0, "gitignore", NULL, "skip what git ignores, and .git"},
    {FLAG_INDEX, 0, "index", "FILE", "search the paths of this index, as -r would"},
    {FLAG_TRUST_INDEX, 0, "trust-index", NULL, "do not look for new or changed files"},
};

static const flag INPUT_FLAGS[] = {
    {'a', FROM_GREP, "text", NULL, "search binary files as text"},
    {'I', FROM_GREP, NULL, NULL, "skip binary files"},
    {FLAG_BINARY_FILES, FROM_GREP, "binary-files", "TYPE",
     "take them as: binary, text or without-match"},
    {'z', FROM_GREP, "null-data", NULL, "lines end with NUL, not newline"},
    {FLAG_ENCODING, 0, "encoding", "NAME", "read text that has no byte-order mark as NAME"},
    {FLAG_FALLBACK_ENCODING, SINCE_RELEASE_2, "fallback-encoding", "NAME",
     "the same, but only for files that are not valid UTF-8"},
    {FLAG_DECOMPRESS, 0, "decompress", NULL, "decompress files found in directories too"},
    {FLAG_ARCHIVES, SINCE_RELEASE_2, "archives", NULL,
     "search inside zip, tar, 7z, cpio, ar and deb; implies --decompress"},
    {FLAG_BYTE_RANGE, 0, "byte-range", "START:END", "take only the lines that start in this range"},
    {FLAG_RAW, 0, "raw", NULL, "take files byte for byte, as grep does"},
    {'U', FROM_GREP, "binary", NULL, "does nothing, as in grep on Linux"},
    {'u', FROM_GREP, "unix-byte-offsets", NULL, NULL},
};

static const flag BYTE_FLAGS[] = {
    {FLAG_BYTES, 0, "bytes", NULL,
     "print OFFSET:LABEL for every occurrence; the next five imply it"},
    {FLAG_HEX, 0, "hex", "HEX", "search for a signature such as '4D 5A ?? 0? [2-6] E8'"},
    {FLAG_HEX_FILE, 0, "hex-file", "FILE", "take signatures from lines of NAME = HEX"},
    {FLAG_PATTERN_BYTES, 0, "pattern-bytes", "FILE", "take all of FILE as one pattern"},
    {FLAG_WIDE, 0, "wide", NULL, "find text as UTF-8, UTF-16LE and UTF-16BE"},
    {FLAG_DUMP, 0, "dump", "NUM", "show each occurrence in hex, with NUM bytes on either side"},
};

static const flag SEQUENCE_FLAGS[] = {
    {FLAG_FASTA, 0, "fasta", NULL, "find motifs in FASTA or FASTQ, and print BED6"},
    {FLAG_RECORDS, SINCE_RELEASE_2, "records", NULL, "print the whole records that hold a motif"},
    {FLAG_PAIRED, SINCE_RELEASE_2, "paired", NULL,
     "the same for the pairs of reads in two files, interleaved"},
    {FLAG_ALPHABET, SINCE_RELEASE_2, "alphabet", "NAME",
     "take all records as dna or as protein, without a guess"},
    {FLAG_STRAND, 0, "strand", "STRAND", "search +, - or both, the default"},
    {FLAG_IUPAC, 0, "iupac", NULL, "take R, Y, N and the like in motifs as degenerate bases"},
    {FLAG_CIRCULAR, 0, "circular", NULL, "let matches run on from a record's end to its start"},
};

static const flag OTHER_FLAGS[] = {
    {'j', 0, "threads", "NUM", "use at most NUM threads; 0, the default, for one a core"},
    {FLAG_ALGORITHM, 0, "algorithm", "NAME", ALGORITHM_HELP},
    {FLAG_MEMORY_LIMIT, 0, "memory-limit", "SIZE",
     "refuse patterns whose tables need more, such as 500M"},
    {FLAG_STATS, 0, "stats", NULL, "report engine, bytes and speed on standard error"},
    {'V', FROM_GREP, "version", NULL, "print the version"},
    {FLAG_HELP, FROM_GREP, "help", NULL, "print this help"},
};

static const flag_group GROUPS[] = {
    FLAG_GROUP("Patterns", PATTERN_FLAGS),
    FLAG_GROUP("Matching", MATCHING_FLAGS),
    FLAG_GROUP("Selecting lines", SELECTION_FLAGS),
    FLAG_GROUP("Output", OUTPUT_FLAGS),
    FLAG_GROUP("Replacing", REPLACING_FLAGS),
    FLAG_GROUP("Line prefixes", PREFIX_FLAGS),
    FLAG_GROUP("Context", CONTEXT_FLAGS),
    FLAG_GROUP("Files", FILE_FLAGS),
    FLAG_GROUP("Input", INPUT_FLAGS),
    FLAG_GROUP("Bytes", BYTE_FLAGS),
    FLAG_GROUP("Sequences", SEQUENCE_FLAGS),
    FLAG_GROUP("Other", OTHER_FLAGS),
};

const flag_table FLAGS = {
    "[OPTION]... PATTERN [FILE]...",
    "Search each FILE, or standard input, for exact strings.\n"
    "The exit status is 0 if a line was selected, 1 if none was, and 2 after an error.",
    GROUPS, HF_COUNT_OF(GROUPS)};
