#include "index/flag_table.h"

static const flag BUILD_FLAGS[] = {
    {'o', 0, "output", "FILE", "write the index to FILE"},
    {FLAG_KIND, 0, "kind", "KIND", "the kind of index: trigram, suffix or fm"},
    {FLAG_GITIGNORE, SINCE_RELEASE_2, "gitignore", NULL, "leave out what git ignores, and .git"},
    {FLAG_INCLUDE, SINCE_RELEASE_2, "include", "GLOB", "index only files that match GLOB"},
    {FLAG_EXCLUDE, SINCE_RELEASE_2, "exclude", "GLOB", "leave out files that match GLOB"},
    {FLAG_EXCLUDE_DIR, SINCE_RELEASE_2, "exclude-dir", "GLOB",
     "leave out directories that match GLOB"},
    {FLAG_DECOMPRESS, 0, "decompress", NULL,
     "suffix and fm: decompress files found in directories too"},
    {FLAG_RAW, 0, "raw", NULL, "suffix and fm: take files byte for byte"},
    {FLAG_MEMORY, 0, "memory", "SIZE", "use about this much, such as 500M; also for repeats"},
    {'j', 0, "threads", "NUM", "use at most NUM threads; 0, the default, for one a core"},
    {FLAG_STATS, 0, "stats", NULL, "report on standard error how many files were read"},
};

static const flag QUERY_FLAGS[] = {
    {'e', 0, "regexp", "PATTERN", "ask for PATTERN, newlines and all; may be repeated"},
    {'f', 0, "file", "FILE", "take patterns from FILE, one a line; - is standard input"},
    {FLAG_MIN_LENGTH, 0, "min-length", "NUM", "list spans or repeats of at least NUM bytes"},
    {FLAG_WINDOW, SINCE_RELEASE_2, "window", "NUM",
     "locate: show each hit with up to NUM bytes on either side"},
    {'m', 0, "max-count", "NUM", "stop after NUM places, spans or repeats"},
    {FLAG_TRUST_INDEX, 0, "trust-index", NULL, "do not check whether the files have changed"},
};

static const flag OTHER_FLAGS[] = {
    {'V', 0, "version", NULL, "print the version"},
    {FLAG_HELP, 0, "help", NULL, "print this help"},
};

static const flag_group GROUPS[] = {FLAG_GROUP("Building", BUILD_FLAGS),
                                    FLAG_GROUP("Asking a suffix index or an FM-index", QUERY_FLAGS),
                                    FLAG_GROUP("Other", OTHER_FLAGS)};

const flag_table FLAGS = {
    "COMMAND [OPTION]... [OPERAND]...",
    "Index a text once, then answer without scanning it. Search a trigram index with\n"
    "'hayfork --index INDEX PATTERN'. The commands are:\n"
    "\n"
    "  build -o INDEX PATH...        index files and directories\n"
    "  update INDEX                  read what has changed since\n"
    "  verify INDEX                  check every byte\n"
    "  info INDEX                    describe it\n"
    "\n"
    "and for a suffix index or an FM-index:\n"
    "\n"
    "  count INDEX PATTERN           print how often it occurs\n"
    "  locate INDEX PATTERN          print PATH:OFFSET for each occurrence\n"
    "  longest INDEX QUERY           print the length and place of its longest prefix that occurs\n"
    "  spans INDEX QUERY --min-length N\n"
    "                                print the passages of the query that occur\n"
    "  repeats INDEX --min-length N  print repeated passages, longest first\n"
    "\n"
    "The exit status is 0, or 1 if a question finds nothing, or 2 after an error.",
    GROUPS, .count = HF_COUNT_OF(GROUPS),
    .commands = "build update verify info count locate longest spans repeats"};
