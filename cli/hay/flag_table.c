#include "hay/flag_table.h"

#include "front/shared_flag_table.h"

static const flag PATTERN_FLAGS[] = {
    {'e', 0, "regexp", "PATTERN", "search for PATTERN; may be repeated"},
    {'f', 0, "file", "FILE", "take patterns from FILE, one a line; - is standard input"},
    {'F', HAS_OPPOSITE, "fixed-strings", NULL, "patterns are plain strings, as they always are"},
};

static const flag MATCHING_FLAGS[] = {
    {'i', 0, "ignore-case", NULL, "ignore case"},
    {'s', 0, "case-sensitive", NULL, "heed case, as by default"},
    {'S', 0, "smart-case", NULL, "ignore case unless a pattern has a capital"},
    {'w', 0, "word-regexp", NULL, "match whole words only"},
    {'x', 0, "line-regexp", NULL, "match whole lines only"},
    {'U', HAS_OPPOSITE, "multiline", NULL, "let a pattern hold newlines"},
    {FLAG_LONGEST, 0, "longest", NULL,
     "of the patterns at one start take the longest, as --table does"},
    {FLAG_NO_UNICODE, HAS_OPPOSITE, "no-unicode", NULL, NULL},
    {FLAG_NO_UNICODE, HAS_OPPOSITE, "no-pcre2-unicode", NULL, NULL},
};

static const flag SELECTION_FLAGS[] = {
    {'v', HAS_OPPOSITE, "invert-match", NULL, "select the lines that do not match"},
    {'m', 0, "max-count", "NUM", "stop a file after NUM selected lines"},
    {FLAG_STOP_ON_NONMATCH, 0, "stop-on-nonmatch", NULL, NULL},
};

static const flag FILE_FLAGS[] = {
    {'g', 0, "glob", "GLOB", "search only paths that match GLOB, or skip those of !GLOB"},
    {FLAG_IGLOB, 0, "iglob", "GLOB", "the same, ignoring case"},
    {FLAG_GLOB_CASE_INSENSITIVE, HAS_OPPOSITE, "glob-case-insensitive", NULL,
     "take every -g as --iglob"},
    {'t', 0, "type", "TYPE", "search only files of TYPE, such as c or py"},
    {'T', 0, "type-not", "TYPE", "skip files of TYPE"},
    {FLAG_TYPE_ADD, 0, "type-add", "TYPE:GLOB", "add GLOB to a type, which may be new"},
    {FLAG_TYPE_CLEAR, 0, "type-clear", "TYPE", "take all the globs off a type"},
    {FLAG_TYPE_LIST, 0, "type-list", NULL, "print the types and their globs"},
    {'.', HAS_OPPOSITE, "hidden", NULL, "search hidden files and directories too"},
    {'u', 0, "unrestricted", NULL, "as --no-ignore; -uu adds --hidden, and -uuu --binary"},
    {'L', HAS_OPPOSITE, "follow", NULL, "follow symbolic links"},
    {'d', 0, "max-depth", "NUM", "go at most NUM directories down"},
    {'d', 0, "maxdepth", "NUM", NULL},
    {FLAG_MAX_FILESIZE, 0, "max-filesize", "SIZE", "skip files that are larger, such as 50K or 2M"},
    {FLAG_ONE_FILE_SYSTEM, HAS_OPPOSITE, "one-file-system", NULL,
     "skip directories on other file systems"},
    {FLAG_NO_INDEX, 0, "no-index", NULL, "use no " HF_INDEX_NAME " that is found"},
    {FLAG_SORT, 0, "sort", "ORDER", "order the files by: path, modified, accessed or created"},
    {FLAG_SORTR, 0, "sortr", "ORDER", "the reverse of: path, modified, accessed or created"},
    {FLAG_SORT_FILES, HAS_OPPOSITE, "sort-files", NULL, NULL},
};

static const flag IGNORING_FLAGS[] = {
    {FLAG_NO_IGNORE, HAS_OPPOSITE, "no-ignore", NULL, "heed no ignore files but --ignore-file"},
    {FLAG_NO_IGNORE_DOT, HAS_OPPOSITE, "no-ignore-dot", NULL, "heed no .ignore or .rgignore"},
    {FLAG_NO_IGNORE_VCS, HAS_OPPOSITE, "no-ignore-vcs", NULL, "heed none of git's rules"},
    {FLAG_NO_IGNORE_EXCLUDE, HAS_OPPOSITE, "no-ignore-exclude", NULL, "heed no .git/info/exclude"},
    {FLAG_NO_IGNORE_GLOBAL, HAS_OPPOSITE, "no-ignore-global", NULL,
     "heed no core.excludesFile of git's"},
    {FLAG_NO_IGNORE_PARENT, HAS_OPPOSITE, "no-ignore-parent", NULL,
     "heed no ignore files above the searched directory"},
    {FLAG_NO_REQUIRE_GIT, HAS_OPPOSITE, "no-require-git", NULL,
     "heed git's rules outside repositories too"},
    {FLAG_IGNORE_FILE, 0, "ignore-file", "FILE", "heed the rules in FILE too"},
    {FLAG_NO_IGNORE_FILES, HAS_OPPOSITE, "no-ignore-files", NULL, "heed no --ignore-file"},
    {FLAG_IGNORE_FILE_CASE_INSENSITIVE, HAS_OPPOSITE, "ignore-file-case-insensitive", NULL,
     "ignore case in the ignore files of directories"},
    {FLAG_NO_IGNORE_MESSAGES, HAS_OPPOSITE, "no-ignore-messages", NULL,
     "say nothing of an --ignore-file that is missing"},
};

static const flag INPUT_FLAGS[] = {
    {'a', HAS_OPPOSITE, "text", NULL, "search binary files as text"},
    {FLAG_BINARY, HAS_OPPOSITE, "binary", NULL, "search binary files, and say which match"},
    {'z', HAS_OPPOSITE, "search-zip", NULL, "search inside compressed files"},
    {'E', HAS_OPPOSITE, "encoding", "NAME", "read text that has no byte-order mark as NAME"},
    {FLAG_CRLF, HAS_OPPOSITE, "crlf", NULL, "lines may end with CRLF"},
    {FLAG_NULL_DATA, 0, "null-data", NULL, "lines end with NUL, not newline"},
    {FLAG_PRE, HAS_OPPOSITE, "pre", "COMMAND", NULL},
};

static const flag OUTPUT_FLAGS[] = {
    {'o', 0, "only-matching", NULL, "print each match on a line of its own"},
    {FLAG_VIMGREP, 0, "vimgrep", NULL, "print FILE:LINE:COLUMN:TEXT for each match"},
    {FLAG_JSON, HAS_OPPOSITE, "json", NULL, "print JSON Lines"},
    {'c', 0, "count", NULL, "print the number of selected lines in each file"},
    {FLAG_COUNT_MATCHES, 0, "count-matches", NULL, "print the number of matches in each file"},
    {FLAG_INCLUDE_ZERO, HAS_OPPOSITE, "include-zero", NULL, "print counts of 0 too"},
    {'l', 0, "files-with-matches", NULL, "print the names of files with a selected line"},
    {FLAG_FILES_WITHOUT_MATCH, 0, "files-without-match", NULL,
     "print the names of files with none"},
    {FLAG_FILES, 0, "files", NULL, "print the files that would be searched; takes no pattern"},
    {'q', 0, "quiet", NULL, "print nothing, and stop at the first selected line"},
    {FLAG_STATS, HAS_OPPOSITE, "stats", NULL, "print totals and times at the end"},
    {FLAG_NO_MESSAGES, HAS_OPPOSITE, "no-messages", NULL,
     "say nothing of files that cannot be read"},
};

static const flag LOOK_FLAGS[] = {
    {'p', 0, "pretty", NULL, "colour, headings and line numbers, as on a terminal"},
    {FLAG_COLOR, 0, "color", "WHEN", "use colour: auto, always or never"},
    {FLAG_COLORS, 0, "colors", "LOOK", "change a colour, as in match:fg:blue or path:none"},
    {FLAG_HYPERLINK_FORMAT, 0, "hyperlink-format", "FORMAT",
     "with colour, make paths links; FORMAT may be default, kitty, vscode and the like"},
    {FLAG_HEADING, HAS_OPPOSITE, "heading", NULL, "print each file's name above its lines"},
    {'n', 0, "line-number", NULL, "print line numbers"},
    {'N', 0, "no-line-number", NULL, "print no line numbers"},
    {FLAG_COLUMN, HAS_OPPOSITE, "column", NULL, "print the first match's column, in bytes from 1"},
    {'b', HAS_OPPOSITE, "byte-offset", NULL,
     "print the offset of each line, or with -o each match"},
    {'H', 0, "with-filename", NULL, "print file names"},
    {'I', 0, "no-filename", NULL, "print no file names"},
    {'0', 0, "null", NULL, "print NUL after each file name"},
    {'M', 0, "max-columns", "NUM", "leave out the text of lines longer than NUM bytes"},
    {FLAG_MAX_COLUMNS_PREVIEW, HAS_OPPOSITE, "max-columns-preview", NULL,
     "print the start of those"},
    {FLAG_TRIM, HAS_OPPOSITE, "trim", NULL, "leave out the spaces at the start of each line"},
    {FLAG_PATH_SEPARATOR, 0, "path-separator", "BYTE", "print BYTE for each / in a path"},
    {FLAG_FIELD_MATCH_SEPARATOR, 0, "field-match-separator", "TEXT",
     "print TEXT between the fields of a selected line"},
    {FLAG_FIELD_CONTEXT_SEPARATOR, 0, "field-context-separator", "TEXT",
     "the same for a line of context"},
    {FLAG_LINE_BUFFERED, HAS_OPPOSITE, "line-buffered", NULL,
     "write lines as soon as they are found"},
    {FLAG_BLOCK_BUFFERED, HAS_OPPOSITE, "block-buffered", NULL, NULL},
};

static const flag CONTEXT_FLAGS[] = {
    {'A', 0, "after-context", "NUM", "print NUM lines after each selected line"},
    {'B', 0, "before-context", "NUM", "print NUM lines before each selected line"},
    {'C', 0, "context", "NUM", "print NUM lines on both sides"},
    {FLAG_PASSTHRU, 0, "passthru", NULL, "print all the other lines too"},
    {FLAG_PASSTHRU, 0, "passthrough", NULL, NULL},
    {FLAG_CONTEXT_SEPARATOR, HAS_OPPOSITE, "context-separator", "TEXT",
     "print TEXT between groups of lines, not --"},
};

static const flag REPLACING_FLAGS[] = {
    {'r', 0, "replace", "TEXT", "print TEXT in place of each match; $0 is the match, and $$ a $"},
};

static const flag OTHER_FLAGS[] = {
    {'j', 0, "threads", "NUM", "use at most NUM threads; 0, the default, for one a core"},
    {FLAG_NO_CONFIG, 0, "no-config", NULL, "read no flags from the file of HAY_CONFIG_PATH"},
    {'V', 0, "version", NULL, "print the version"},
    {'h', 0, "help", NULL, "print this help"},
};

/* These only tune ripgrep's own workings, or matter only to regular expressions. */
static const flag IDLE_FLAGS[] = {
    {'P', HAS_OPPOSITE, "pcre2", NULL, NULL},
    {FLAG_WITHOUT_EFFECT, HAS_OPPOSITE, "auto-hybrid-regex", NULL, NULL},
    {FLAG_WITHOUT_EFFECT, 0, "debug", NULL, NULL},
    {FLAG_WITHOUT_EFFECT, 0, "dfa-size-limit", "SIZE", NULL},
    {FLAG_WITHOUT_EFFECT, 0, "engine", "NAME", NULL},
    {FLAG_WITHOUT_EFFECT, 0, "hostname-bin", "COMMAND", NULL},
    {FLAG_WITHOUT_EFFECT, HAS_OPPOSITE, "mmap", NULL, NULL},
    {FLAG_WITHOUT_EFFECT, HAS_OPPOSITE, "multiline-dotall", NULL, NULL},
    {FLAG_WITHOUT_EFFECT, 0, "pre-glob", "GLOB", NULL},
    {FLAG_WITHOUT_EFFECT, 0, "regex-size-limit", "SIZE", NULL},
    {FLAG_WITHOUT_EFFECT, 0, "trace", NULL, NULL},
};

static const flag_group GROUPS[] = {
    FLAG_GROUP("Patterns", PATTERN_FLAGS),
    FLAG_GROUP(NULL, SHARED_PATTERN_FLAGS),
    FLAG_GROUP("Matching", MATCHING_FLAGS),
    FLAG_GROUP(NULL, SHARED_MATCHING_FLAGS),
    FLAG_GROUP("Selecting lines", SELECTION_FLAGS),
    FLAG_GROUP(NULL, SHARED_SELECTION_FLAGS),
    FLAG_GROUP("Files", FILE_FLAGS),
    FLAG_GROUP(NULL, SHARED_FILE_FLAGS),
    FLAG_GROUP("Ignore files", IGNORING_FLAGS),
    FLAG_GROUP("Input", INPUT_FLAGS),
    FLAG_GROUP(NULL, SHARED_INPUT_FLAGS),
    FLAG_GROUP("Output", OUTPUT_FLAGS),
    FLAG_GROUP(NULL, SHARED_OUTPUT_FLAGS),
    FLAG_GROUP("How lines look", LOOK_FLAGS),
    FLAG_GROUP("Context", CONTEXT_FLAGS),
    FLAG_GROUP("Replacing", REPLACING_FLAGS),
    FLAG_GROUP(NULL, SHARED_REPLACING_FLAGS),
    FLAG_GROUP("Bytes", SHARED_BYTE_FLAGS),
    FLAG_GROUP("Sequences", SHARED_SEQUENCE_FLAGS),
    FLAG_GROUP("Other", SHARED_OTHER_FLAGS),
    FLAG_GROUP(NULL, OTHER_FLAGS),
    FLAG_GROUP(NULL, IDLE_FLAGS),
};

const flag_table FLAGS = {
    "[OPTION]... PATTERN [PATH]...",
    "Search each PATH, or this directory, or a pipe, for exact strings, with ripgrep's flags.\n"
    "Hidden, ignored and binary files are skipped. Most switches have a --no- form.\n"
    "The exit status is 0 if a line was selected, 1 if none was, and 2 after an error.",
    GROUPS, HF_COUNT_OF(GROUPS), .is_ripgreps = true};
