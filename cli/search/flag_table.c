#include "search/flag_table.h"

#include "front/shared_flag_table.h"

static const flag PATTERN_FLAGS[] = {
    {'e', FROM_GREP, "regexp", "PATTERN", "search for PATTERN; may be repeated"},
    {'f', FROM_GREP, "file", "FILE", "take patterns from FILE, one a line; - is standard input"},
    {'F', FROM_GREP, "fixed-strings", NULL, "patterns are plain strings, as they always are"},
    {'F', FROM_GREP, "fixed-regexp", NULL, NULL},
    {'E', FROM_GREP, "extended-regexp", NULL, NULL},
    {'G', FROM_GREP, "basic-regexp", NULL, NULL},
    {'P', FROM_GREP, "perl-regexp", NULL, NULL},
};

static const flag MATCHING_FLAGS[] = {
    {'i', FROM_GREP, "ignore-case", NULL, "ignore case, by Unicode simple case folding"},
    {'y', FROM_GREP, NULL, NULL, NULL},
    {FLAG_NO_IGNORE_CASE, FROM_GREP, "no-ignore-case", NULL, "heed case, as by default"},
    {'w', FROM_GREP, "word-regexp", NULL, "match whole words only"},
    {'x', FROM_GREP, "line-regexp", NULL, "match whole lines only"},
};

static const flag SELECTION_FLAGS[] = {
    {'v', FROM_GREP, "invert-match", NULL, "select the lines that do not match"},
    {'m', FROM_GREP, "max-count", "NUM", "stop a file after NUM selected lines"},
};

static const flag OUTPUT_FLAGS[] = {
    {'o', FROM_GREP, "only-matching", NULL, "print each match on a line of its own"},
    {FLAG_VIMGREP, 0, "vimgrep", NULL, "print FILE:LINE:COLUMN:TEXT for each match"},
    {FLAG_JSON, 0, "json", NULL, "print JSON Lines, as ripgrep does"},
    {'c', FROM_GREP, "count", NULL, "print the number of selected lines in each file"},
    {FLAG_COUNT_MATCHES, 0, "count-matches", NULL, "print the number of matches in each file"},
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
    {FLAG_PASSTHRU, SINCE_RELEASE_2, "passthru", NULL, "print the other lines too"},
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
    {FLAG_INCLUDE, FROM_GREP, "include", "GLOB", "search only files that match GLOB"},
    {FLAG_EXCLUDE, FROM_GREP, "exclude", "GLOB", "skip files that match GLOB"},
    {FLAG_EXCLUDE_FROM, FROM_GREP, "exclude-from", "FILE", "skip files that match a glob in FILE"},
    {FLAG_EXCLUDE_DIR, FROM_GREP, "exclude-dir", "GLOB", "skip directories that match GLOB"},
    {FLAG_GITIGNORE, 0, "gitignore", NULL, "skip what git ignores, and .git"},
};

static const flag INPUT_FLAGS[] = {
    {'a', FROM_GREP, "text", NULL, "search binary files as text"},
    {'I', FROM_GREP, NULL, NULL, "skip binary files"},
    {FLAG_BINARY_FILES, FROM_GREP, "binary-files", "TYPE",
     "take them as: binary, text or without-match"},
    {'z', FROM_GREP, "null-data", NULL, "lines end with NUL, not newline"},
    {FLAG_ENCODING, 0, "encoding", "NAME", "read text that has no byte-order mark as NAME"},
    {'U', FROM_GREP, "binary", NULL, "does nothing, as in grep on Linux"},
    {'u', FROM_GREP, "unix-byte-offsets", NULL, NULL},
};

static const flag OTHER_FLAGS[] = {
    {'j', 0, "threads", "NUM", "use at most NUM threads; 0, the default, for one a core"},
    {FLAG_STATS, 0, "stats", NULL, "report engine, bytes and speed on standard error"},
    {'V', FROM_GREP, "version", NULL, "print the version"},
    {FLAG_HELP, FROM_GREP, "help", NULL, "print this help"},
};

static const flag_group GROUPS[] = {
    FLAG_GROUP("Patterns", PATTERN_FLAGS),
    FLAG_GROUP(NULL, SHARED_PATTERN_FLAGS),
    FLAG_GROUP("Matching", MATCHING_FLAGS),
    FLAG_GROUP(NULL, SHARED_MATCHING_FLAGS),
    FLAG_GROUP("Selecting lines", SELECTION_FLAGS),
    FLAG_GROUP(NULL, SHARED_SELECTION_FLAGS),
    FLAG_GROUP("Output", OUTPUT_FLAGS),
    FLAG_GROUP(NULL, SHARED_OUTPUT_FLAGS),
    FLAG_GROUP("Replacing", REPLACING_FLAGS),
    FLAG_GROUP(NULL, SHARED_REPLACING_FLAGS),
    FLAG_GROUP("Line prefixes", PREFIX_FLAGS),
    FLAG_GROUP("Context", CONTEXT_FLAGS),
    FLAG_GROUP("Files", FILE_FLAGS),
    FLAG_GROUP(NULL, SHARED_FILE_FLAGS),
    FLAG_GROUP("Input", INPUT_FLAGS),
    FLAG_GROUP(NULL, SHARED_INPUT_FLAGS),
    FLAG_GROUP("Bytes", SHARED_BYTE_FLAGS),
    FLAG_GROUP("Sequences", SHARED_SEQUENCE_FLAGS),
    FLAG_GROUP("Other", SHARED_OTHER_FLAGS),
    FLAG_GROUP(NULL, OTHER_FLAGS),
};

const flag_table FLAGS = {
    "[OPTION]... PATTERN [FILE]...",
    "Search each FILE, or standard input, for exact strings.\n"
    "The exit status is 0 if a line was selected, 1 if none was, and 2 after an error.",
    GROUPS, .count = HF_COUNT_OF(GROUPS)};
