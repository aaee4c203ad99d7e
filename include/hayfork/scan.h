/* Searching files, in libhayfork-scan. It does all that the hayfork command does to its input: it
 * walks trees, decompresses, decodes, and searches on all cores.
 *
 * A search takes three things: a query, which says what to find; some inputs; and a sink, whose
 * callbacks receive the results.
 *
 *     hf_pattern_source pattern = {HF_FROM_TEXT, "needle"};
 *     hf_query *query;
 *     hf_query_new(&pattern, 1, NULL, &query);
 *
 *     hf_input input = {.name = "logs"};
 *     hf_sink sink = HF_SINK_INIT;
 *     sink.line = print_line;
 *     hf_scan_paths(query, &input, 1, NULL, &sink);
 *
 * The results and their order are the same on any number of threads. Nothing here prints, exits,
 * changes the working directory or the locale, or installs a signal handler. A failed allocation is
 * a status. There is no global state, so any number of searches can run at once and share a query.
 * Another program is started only for `heeds_gitignore`.
 *
 * Start each struct that has a `size` from its _INIT macro. Zero is the default of every field, and
 * `reserved` fields must stay zero. Later releases may add fields at the end of the structs that
 * callbacks receive. Those structs, and all that they point to, last until the callback returns. */
#ifndef HAYFORK_SCAN_H
#define HAYFORK_SCAN_H

#include <stdbool.h>
#include <string.h>

#include <hayfork.h>
#include <hayfork/signature.h>

#ifdef __cplusplus
extern "C" {
#define HF_SIZED_INIT(type)                                                                        \
    [] {                                                                                           \
        type zeroed = {};                                                                          \
        zeroed.size = sizeof zeroed;                                                               \
        return zeroed;                                                                             \
    }()
#else
#define HF_SIZED_INIT(type)                                                                        \
    { .size = sizeof(type) }
#endif

/* ---- Notices: errors, warnings and hints, as data ---- */

typedef enum {
    HF_FAILURE, /* the work on one file ended early */
    HF_FATAL,   /* the whole call has failed, and is about to return */
    HF_WARNING, /* the work went on, but the user should know */
    HF_REMARK,  /* a part of the result */
    HF_HINT     /* a guess at why something was not found */
} hf_severity;

/* Later releases may add kinds. Show the message of one that you do not know. */
typedef enum {
    HF_NOTICE_OTHER, /* `status`, `error_number` and the message tell all there is */

    /* About patterns. */
    HF_NOTICE_NOT_COMPILED,      /* compiling or loading gave `status` */
    HF_NOTICE_EMPTY_PATTERN,     /* bytes and sequences cannot have one */
    HF_NOTICE_BLANK_LINE,        /* a list has one, which matches every line */
    HF_NOTICE_PATTERN_HAS_NUL,   /* in a binary file it matches only under HF_BINARY_AS_TEXT */
    HF_NOTICE_PATTERN_ENDS_LINE, /* it holds the line terminator, so no line can match */
    HF_NOTICE_PATTERN_NOT_UTF8,  /* so it has no wide spelling */
    HF_NOTICE_CASE_BEYOND_ASCII, /* beside signatures, only the case of ASCII can be ignored */
    HF_NOTICE_NO_WHOLE_WORDS,    /* signatures, wide text and motifs cannot have HF_WHOLE_WORDS */
    HF_NOTICE_NO_WHOLE_LINES,    /* bytes and sequences cannot have HF_WHOLE_LINES */
    HF_NOTICE_CANNOT_NORMALIZE,  /* the library for it is missing */

    /* About inputs. */
    HF_NOTICE_BINARY_MATCH,      /* a line of a binary file was selected, and not delivered */
    HF_NOTICE_DIRECTORY_LOOP,    /* a directory lies inside itself, and is searched once */
    HF_NOTICE_INVALID_TEXT,      /* bytes that the encoding does not allow were read as U+FFFD */
    HF_NOTICE_UNMARKED_UTF16,    /* it looks like UTF-16, but has no byte-order mark */
    HF_NOTICE_TEXT_NOT_UTF8,     /* the patterns are UTF-8, and the text is not */
    HF_NOTICE_LIST_NOT_UTF8,     /* the text is UTF-8, and the pattern list is not */
    HF_NOTICE_PROTEIN_STRAND,    /* only the minus strand was asked for, and proteins have none */
    HF_NOTICE_RANGE_OF_STREAM,   /* a byte range of a pipe */
    HF_NOTICE_RANGE_OF_ENCODED,  /* a byte range of a file that is compressed or decoded */
    HF_NOTICE_NOT_TRIGRAM_INDEX, /* the index is of another kind */
    HF_NOTICE_OTHER_SPELLING,    /* accents are composed in the text or the patterns, not in both */
    HF_NOTICE_IS_THE_OUTPUT,     /* the results are being written to it */
    HF_NOTICE_GIT_FAILED,        /* git could not be asked, so some of its rules are not heeded */

    /* Hints about a list, which are worth showing if the search then finds nothing. */
    HF_NOTICE_EMPTY_LIST,   /* it has no patterns */
    HF_NOTICE_SPACE_AT_END, /* a pattern begins or ends with a space */

    /* About compressed files and archives. */
    HF_NOTICE_TRAILING_BYTES,     /* something else follows the data, and was not searched */
    HF_NOTICE_ENCRYPTED,          /* an archive or a member is, so it cannot be searched */
    HF_NOTICE_NESTED_TOO_DEEP,    /* an archive lies inside ten others, and was not opened */
    HF_NOTICE_NO_MEMBER_INCLUDED, /* a hint: a glob includes the archive, but nothing in it */
    HF_NOTICE_NOT_DECOMPRESSED,   /* a hint: the file was searched as it is stored */
    HF_NOTICE_ARCHIVE_NOT_OPENED, /* the same for an archive */

    /* About tables, replacing and pairs of reads. */
    HF_NOTICE_NO_SUCH_COLUMN, /* the message lists those that the table has */
    HF_NOTICE_NO_KEYS,        /* a hint: a table or a file of signatures has no patterns */
    HF_NOTICE_LIST_IS_TABLE,  /* a hint about a list: it looks like one */
    HF_NOTICE_RAGGED_ROW,     /* its value may be missing, or cut short */
    HF_NOTICE_VALUES_DIFFER,  /* equal patterns have different values, and matches get the first */
    HF_NOTICE_NOT_REWRITTEN,  /* a file with matches was left as it was, or lacks a replacement */
    HF_NOTICE_OUT_OF_STEP     /* a read is not beside its mate */
} hf_notice_kind;

typedef struct {
    hf_notice_kind kind;
    hf_severity severity;
    hf_status status;      /* negative for the first two severities, and else HF_OK */
    int error_number;      /* an errno value, or 0 */
    const char *path;      /* the file that it is about, or null */
    uint64_t line, column; /* in that file, from 1; 0 if not known */
    hf_bytes pattern;      /* the pattern that it is about, if any */
    const char *message;   /* in English, without the path; the wording may change */
} hf_notice;

typedef int (*hf_notice_callback)(const hf_notice *notice, void *context);

/* ---- Queries: what to find ---- */

/* A query never changes during a search, and can be shared by threads. */
typedef struct hf_query hf_query;

typedef enum {
    HF_UNIT_LINES,     /* lines that hold a pattern; HF_NUL_LINES makes them end with NUL */
    HF_UNIT_BYTES,     /* every occurrence, with no thought of lines or encodings */
    HF_UNIT_SEQUENCES, /* every occurrence of a motif in the records of FASTA or FASTQ */
    /* The matches that hf_scan would find in the whole text of each file, once it is decompressed
     * and decoded. They come as occurrences. Only hf_query_from_matcher takes this unit. */
    HF_UNIT_TEXT
} hf_unit;

/* The path "-" means standard input. */
typedef enum {
    HF_FROM_TEXT,       /* `text` is a pattern, or several separated by newlines */
    HF_FROM_LIST,       /* it names a file with a pattern on each line; for sequences, also FASTA */
    HF_FROM_SAVED_SET,  /* it names a file that hf_save wrote, which must be the only source */
    HF_FROM_HEX,        /* for bytes: it is a signature, such as "4D 5A ?? [2-6] E8" */
    HF_FROM_HEX_FILE,   /* for bytes: it names a file with lines of NAME = HEX */
    HF_FROM_WHOLE_FILE, /* for bytes: it names a file, all of which is one pattern */
    HF_FROM_TABLE,      /* it names a file of CSV or TSV; see `key_column` */
    HF_FROM_ONE_TEXT    /* it is one pattern, even if it holds newlines; see `spans_lines` */
} hf_pattern_source_kind;

typedef struct {
    hf_pattern_source_kind kind;
    const char *text;
} hf_pattern_source;

typedef struct {
    size_t size; /* sizeof(hf_query_options) */
    hf_unit unit;
    uint32_t motif_rules; /* HF_MOTIF_ bits; with neither strand, both are searched */

    /* The rule, flags, engine and memory limit; null for the defaults. Unless `raw` is set,
     * HF_WHOLE_LINES implies HF_WINDOWS_LINES. A memory limit is met here, never in a search. */
    const hf_options *matching;

    /* A saved set normally uses the rule that it was saved with, and adds its flags to those of
     * `matching`. With these, the rule, or HF_IGNORE_CASE, comes from `matching` alone. */
    bool overrides_saved_rule, overrides_saved_case;

    /* Lists are decompressed and decoded as searched files are, and may end their lines with CRLF.
     * With `raw` they are read byte for byte. */
    bool raw;
    bool skips_blank; /* leave out empty patterns, which match every line */
    bool trims;       /* take the white space off the ends of each pattern */
    /* Search as if the patterns and the text were both in Unicode's composed form, NFC. Beside
     * signatures or `wide`, only the given, the composed and the decomposed spelling are found. */
    bool normalizes;
    /* For bytes: find text as UTF-8, UTF-16LE and UTF-16BE. Where the same letters can be read in
     * both byte orders, one byte apart, only the occurrence at the even offset is reported. */
    bool wide;

    /* Map a saved set instead of reading it. That is faster, but the process gets SIGBUS if the
     * file is cut short while it is in use. */
    bool maps_files;
    /* Set at most one of these. It is that of lists that are not UTF-8 and have no byte-order mark.
     * With the first, each line of a list that is valid both ways is searched in both readings. */
    const char *encoding, *fallback_encoding;

    /* Receives warnings, hints, and the reason for a failure. What it returns is ignored. The query
     * keeps these two, and hf_query_set_rule and hf_query_save use them too. */
    hf_notice_callback notice;
    void *context;

    /* The columns of tables that hold the patterns and, unless null, their values. Each is a name
     * in the header, in any case. Or it is a number from 1, and if neither is a name there is no
     * header. Empty keys are left out, and each line of a key is a pattern. */
    const char *key_column, *value_column;

    /* A line is selected only if it also holds each required pattern, and no forbidden one. They
     * follow the query's flags, except HF_WHOLE_LINES, and are not among its matches. One with
     * newlines is several, of which any will do. Sequences can have none. */
    const char *const *required, *const *forbidden;
    size_t required_count, forbidden_count;
    /* They are about each whole file instead, as they must be for bytes. A file that fails them has
     * no results. Those of any file wait for its end, in a temporary file if they are many.
     * So they go with neither `passes_all` nor HF_GOAL_REPLACED_TEXT. */
    bool judges_files;

    /* Take no sequence for a protein. To take all for proteins, give HF_MOTIF_PROTEIN. */
    bool has_no_proteins;

    /* Add HF_IGNORE_CASE if no pattern or condition has a capital. A saved set keeps its own way.
     */
    bool has_smart_case;
    bool has_strict_lines; /* HF_WHOLE_LINES implies nothing */

    /* Patterns may hold line ends. If one does, or with HF_WHOLE_LINES, the lines that a match
     * touches are delivered as one, together with any that the next matches touch without a gap.
     * They are held in memory. `max_count` then counts matches, unless with `invert`, and the whole
     * file is held. There can be no conditions on lines, and no byte range. */
    bool spans_lines;
} hf_query_options;

#define HF_MAX_REQUIRED 62

#define HF_QUERY_OPTIONS_INIT HF_SIZED_INIT(hf_query_options)

/* Reads the patterns and compiles them. Null options mean the defaults. On failure *out is null. */
HF_API hf_status hf_query_new(const hf_pattern_source *sources, size_t count,
                              const hf_query_options *options, hf_query **out);

/* A query for a matcher of your own, which must outlive it. Lines and text take a literal matcher,
 * and sequences one of motifs. Of the options, only the unit, the notice callback, the conditions,
 * `has_no_proteins`, `spans_lines` and, for lines and text, `normalizes` are used. */
HF_API hf_status hf_query_from_matcher(const hf_matcher *matcher, const hf_query_options *options,
                                       hf_query **out);

/* Accepts null. */
HF_API void hf_query_free(hf_query *query);

/* Results name a pattern by its index in the order given, whichever of its spellings was found.
 * Empty patterns that were left out have no index. */
HF_API size_t hf_query_count(const hf_query *query);

/* The pattern's name if it has one, and else its text. The data is null for a bad index. */
HF_API hf_bytes hf_query_label(const hf_query *query, size_t index);

/* The pattern's value, from a table or a saved set. The data is null if it has none. */
HF_API hf_bytes hf_query_value(const hf_query *query, size_t index);

/* Whether every line matches, whatever it holds. */
HF_API bool hf_query_matches_all(const hf_query *query);

/* Whether `spans_lines` has taken effect. */
HF_API bool hf_query_spans_lines(const hf_query *query);

/* The query's matcher. Its patterns are the spellings, so their indexes may differ. */
HF_API const hf_matcher *hf_query_matcher(const hf_query *query);

/* As hf_scan_range, for text in memory and a query of HF_UNIT_TEXT. That adds `normalizes` to what
 * a matcher can do. A match that ends inside a character that is spelt anew takes in all of it. */
HF_API hf_status hf_query_scan_range(const hf_query *query, const void *text, size_t n, size_t from,
                                     size_t to, hf_callback callback, void *context);

/* The most bytes before a match's start, and after it, that this may have to see. */
HF_API size_t hf_query_reach(const hf_query *query);

/* Compiles a query for lines or text again, under another rule. No search may be using it. Labels
 * and the matcher that you got from it earlier are freed, as they are by hf_query_free. */
HF_API hf_status hf_query_set_rule(hf_query *query, hf_rule rule);

/* Writes a saved set, which replaces the file only once it is whole and on the disk. It replaces
 * only a saved set or an empty file. Signatures, motifs, wide text and normalizing cannot be saved,
 * and the two readings of a line are saved as two patterns. Values are saved, and conditions are
 * not. */
HF_API hf_status hf_query_save(const hf_query *query, const char *path);

/* ---- Inputs: where to look ---- */

/* Bytes that the caller reads for the search, such as a remote file. Set one of the two callbacks.
 * Each reads up to n bytes, sets *got, and returns 0 or an errno value. An error, even EINTR, ends
 * that input. Any of the search's threads may call them, and several inputs may be read at once. */
typedef struct {
    size_t size; /* sizeof(hf_custom_source) */

    /* Reads the next bytes, or none at the end. It is called by one thread at a time. */
    int (*read)(void *into, size_t n, size_t *got, void *context);
    /* Set this if `read` may wait for data that does not exist yet, as a pipe's does. All that has
     * arrived is then answered before each call. */
    bool is_live;

    /* Reads at least one byte; `offset + n` never exceeds `length`. Several threads call it at
     * once, which is faster. */
    int (*read_at)(void *into, size_t n, uint64_t offset, size_t *got, void *context);
    uint64_t length;

    void *context;
} hf_custom_source;

#define HF_CUSTOM_SOURCE_INIT HF_SIZED_INIT(hf_custom_source)

typedef enum {
    HF_INPUT_PATH,              /* `name` is a file or a directory */
    HF_INPUT_WORKING_DIRECTORY, /* like the path ".", but the names found have no "./" */
    HF_INPUT_DESCRIPTOR,        /* `fd` is read from its position on, and is not closed */
    HF_INPUT_CUSTOM,            /* `source` is read */
    /* `name` is a file of paths, or "-" for standard input. They are lines, or end with NUL if it
     * holds one. Each is taken as HF_INPUT_PATH is. */
    HF_INPUT_LIST
} hf_input_kind;

/* For a descriptor, offsets and line numbers count from where it stood. It is left at its end. If
 * `max_count` was reached, a plain file that can seek is left after the last selected line instead.
 * The position of any other is then not defined, nor is it with HF_GOAL_ANY. A pipe that carries
 * much has its buffer enlarged. */
typedef struct {
    hf_input_kind kind;
    int fd;
    const char *name; /* the path, or else what to call the input in results */
    const hf_custom_source *source;
} hf_input;

/* ---- Options: one struct for each layer ---- */

typedef enum { HF_FOLDERS_RECURSE, HF_FOLDERS_SKIP, HF_FOLDERS_FAIL } hf_folder_policy;

/* For devices, FIFOs and sockets. */
typedef enum { HF_DEVICES_IF_NAMED, HF_DEVICES_READ, HF_DEVICES_SKIP } hf_device_policy;

/* As in grep, a glob matches a whole name or what follows any slash in it, and the last one that
 * matches decides. If none does, a file is skipped only if the first is HF_GLOB_INCLUDE. */
typedef enum {
    HF_GLOB_INCLUDE,
    HF_GLOB_EXCLUDE,
    HF_GLOB_EXCLUDE_FROM, /* `text` names a file with a glob on each line, or is "-" for stdin */
    HF_GLOB_EXCLUDE_FOLDER,

    /* The rest are ripgrep's. They apply only to what is found in directories, and may have
     * alternatives in braces. */

    /* As -g: a line of a .gitignore in the working directory, but it includes what it matches, or
     * after a ! excludes that. If any includes, files that none matches are skipped. */
    HF_GLOB_PATH,
    HF_GLOB_PATH_ANY_CASE, /* the same, and these overrule the others */
    /* As -t and -T, for the name of a file. A file must pass these as well as the ignore files. */
    HF_GLOB_TYPE,
    HF_GLOB_TYPE_NOT,
    HF_GLOB_IGNORE_FILE /* `text` names one, which all that are in directories overrule */
} hf_glob_kind;

typedef struct {
    hf_glob_kind kind;
    const char *text;
} hf_glob;

/* What a walk leaves out of directories, as ripgrep does. Git is not run, so unlike with
 * `heeds_gitignore` a file that git tracks can be ignored too. */
#define HF_FILTER_HIDDEN 0x1u       /* names that start with a dot */
#define HF_FILTER_DOT_IGNORE 0x2u   /* what .rgignore and .ignore files name */
#define HF_FILTER_GITIGNORE 0x4u    /* in a repository, what .gitignore files name, */
#define HF_FILTER_GIT_EXCLUDE 0x8u  /* its info/exclude, */
#define HF_FILTER_GIT_GLOBAL 0x10u  /* and the user's core.excludesFile */
#define HF_FILTER_PARENTS 0x20u     /* heed those above a named directory too */
#define HF_FILTER_USUAL 0x3Fu       /* all of those */
#define HF_FILTER_WITHOUT_GIT 0x40u /* git's files count outside repositories too */
#define HF_FILTER_ANY_CASE 0x80u    /* ignore files match letters of ASCII in either case */

/* With any but the first, or in reverse, all files are listed before one is searched. A file whose
 * time is not known counts as the newest. */
typedef enum {
    HF_ORDER_NAMES, /* the inputs as given, and the entries of each directory by name */
    HF_ORDER_MODIFIED,
    HF_ORDER_ACCESSED,
    HF_ORDER_CREATED
} hf_file_order;

#define HF_INDEX_NAME ".hayfork-index"

/* Which files are searched, and in what order. */
typedef struct {
    hf_folder_policy folders;
    hf_device_policy devices;
    bool follows_links;   /* those found in directories; a named one always is followed */
    bool heeds_gitignore; /* this runs git, to ask for its settings and its tracked files */
    const hf_glob *globs;
    size_t glob_count;
    uint32_t filters; /* HF_FILTER_ bits */

    /* Limits on what is found in directories. Their own entries have a depth of 1. */
    bool has_max_depth, has_max_file_size, stays_on_device;
    uint64_t max_depth, max_file_size;

    hf_file_order order;
    bool reverses_order;

    /* A trigram index that hayfork-index built. The search reads only what can match, has changed
     * or is not in the index, and goes into directories unless they are to be skipped. With no
     * inputs it takes the indexed paths, and leaves out what the index does. */
    const char *index_path;
    /* Without that, each directory among the inputs uses the nearest HF_INDEX_NAME in or above it.
     * If that cannot be used, the directory is scanned, and there is a warning at the end. */
    bool finds_indexes;
    bool trusts_index;    /* do not look for changes */
    bool omits_ruled_out; /* files that the index rules out need no callbacks, which is faster */
    bool maps_index;      /* as `maps_files`; without it the index is read first, up to 4 GB */

    /* The st_dev and st_ino of a file that the results are written to, or zeros. Searching that
     * file might never end, so it is refused, or with `skips_output` passed over if it is found. */
    uint64_t output_device, output_inode;
    bool skips_output;
    uint64_t reserved[8];
} hf_walk_options;

/* gzip, zstd, xz, bzip2, lz4, lzip, .lzma and .Z are recognised by their first bytes. */
typedef enum { HF_DECOMPRESS_ALL, HF_DECOMPRESS_NAMED, HF_DECOMPRESS_NONE } hf_decompression;

/* A file is binary from its start if its first 32 KiB hold a NUL. Otherwise it turns binary at the
 * first line with a NUL that would have been delivered. Under HF_GOAL_MATCHES, where a line may
 * come in parts, it does so at the first match on such a line that is within 32 KiB before the NUL
 * or anywhere after it. */
typedef enum {
    /* Goals that count go on counting. The others end the file at its next selected line, with
     * HF_NOTICE_BINARY_MATCH in place of that line. */
    HF_BINARY_REMARK,
    HF_BINARY_AS_TEXT,
    HF_BINARY_SKIP,
    /* Lines are delivered, and the totals give the offset of the NUL. As under the first policy,
     * NULs end the lines of a file that is binary from its start. */
    HF_BINARY_DELIVER
} hf_binary_policy;

/* Lets a search map a large file where that is faster than reading it. A file that shrinks while it
 * is mapped raises SIGBUS, so a program that gives a search a guard must handle that signal. */
typedef struct hf_bus_guard hf_bus_guard;

HF_API hf_status hf_bus_guard_new(hf_bus_guard **out);

/* Call this from the handler, with `si_addr`. If it returns true, return from the handler: the
 * search then reads the file instead. Otherwise the signal has another cause. Accepts null. */
HF_API bool hf_bus_guard_handle(hf_bus_guard *guard, const void *address);

/* Makes a guard that no search has watch a mapping of your own, such as an index; or with null,
 * none. If the file shrinks, the handler puts zeros in its place and the guard has failed. What was
 * read from the mapping is then not to be trusted. */
HF_API void hf_bus_guard_watch(hf_bus_guard *guard, const void *data, size_t n);
HF_API bool hf_bus_guard_has_failed(const hf_bus_guard *guard);

/* Accepts null. No search may be using it. */
HF_API void hf_bus_guard_free(hf_bus_guard *guard);

/* How the bytes of a file become text. A file with the byte-order mark of UTF-16 or UTF-32 is
 * decoded to UTF-8. That of UTF-8 normally stays at the start of the first line. */
typedef struct {
    hf_decompression decompress;
    hf_binary_policy binary;
    /* Tell binary files as ripgrep does: by their first 64 KiB, and the NULs of a plain file that
     * is named by a path end no lines. */
    bool sniffs_as_ripgrep;
    /* A file that is not named ends before its first line with a NUL, wherever that is, and has no
     * text at all if it is binary from its start. Its totals give the offset of the NUL. */
    bool skips_found_binary;
    const char *encoding; /* of files without a byte-order mark; null for UTF-8 or bytes */
    /* Or else the encoding of just those that are not valid UTF-8. A file is judged whole, and a
     * pipe by the 64 KiB from its first byte beyond ASCII. */
    const char *fallback_encoding;
    bool drops_utf8_bom; /* the first line starts after it, as editors show it */
    bool as_is;          /* heed no byte-order marks, and give no hints */
    bool circular;       /* a match may run from the end of a sequence into its start */

    /* Search the members of zip, tar, 7z, cpio and ar archives, each as a file that is named
     * ARCHIVE{MEMBER}. The archive itself then gets only notices, after its members. The globs
     * apply to members too. This implies HF_DECOMPRESS_ALL. */
    bool opens_archives;

    /* Take only the lines or occurrences that start in [range_start, range_end) of each file. Lines
     * then have no numbers, and there can be no context and no `max_count`. */
    bool has_range;
    uint64_t range_start, range_end;

    size_t block_size;       /* how much a thread searches at once; usually 256 KiB */
    hf_bus_guard *bus_guard; /* without one, no input is mapped */

    /* With `whole_records` and one input: a file whose records are the mates of that one's, in the
     * same order. A pair is selected and counted as one, and is delivered as two lines. */
    const hf_input *mates;
    uint64_t reserved[8];
} hf_read_options;

/* Where the unit is not lines, each occurrence is selected and counted as a line would be. */
typedef enum {
    HF_GOAL_LINES, /* deliver the selected lines; each of those must fit in memory */
    /* The same for a sink that wants only matches: long lines come in parts. With conditions on
     * lines, it acts as HF_GOAL_LINES. */
    HF_GOAL_MATCHES,
    HF_GOAL_LINE_COUNT,  /* only count the selected lines */
    HF_GOAL_MATCH_COUNT, /* only count the matches */
    HF_GOAL_ANY,         /* only learn whether each file has a selected line */
    HF_GOAL_TALLY,       /* only count how often each pattern occurs in all the files together */
    HF_GOAL_REPORT,      /* the same for each file, for the sink's `report`; it needs no array */
    HF_GOAL_NAMES,       /* only list the files, which are opened only to look for archives */

    /* The rest replace the matches in the selected lines, and deliver no lines. They take a query
     * for lines without overlaps, an encoding without escape sequences, and no `invert`. */

    /* The sink's `write` gets each file byte for byte, in its own encoding, but for the matches. */
    HF_GOAL_REPLACED_TEXT,
    /* Each file that would change is replaced by a new one, in one step, with the same owner, mode
     * and extended attributes. After any failure it is as it was. A file that is binary, is
     * compressed, is an archive, has hard links or gave the patterns fails. Under HF_BINARY_SKIP a
     * binary one has no matches. */
    HF_GOAL_IN_PLACE,
    /* The same, but nothing is changed: `write` gets a unified diff. */
    HF_GOAL_DIFF
} hf_goal;

/* Which lines are selected, and what is wanted of them. */
typedef struct {
    hf_goal goal;
    /* Select the lines that do not match. These have no matches, so HF_GOAL_MATCHES delivers none
     * of them, and HF_GOAL_MATCH_COUNT acts as HF_GOAL_LINE_COUNT. */
    bool invert;
    bool has_max_count;
    uint64_t max_count; /* leave a file after this many selected lines */
    /* Lines of context. Without `invert` they have no matches, so HF_GOAL_MATCHES delivers only the
     * gaps between the groups. */
    uint64_t before, after;
    size_t margin; /* bytes to supply around an occurrence or a line's part; up to 1 MiB */

    /* These save time. Without offsets, those of decoded text count its UTF-8 bytes. */
    bool without_line_numbers, without_offsets;
    bool measures_time; /* fill in hf_file_totals.seconds */

    /* For HF_GOAL_TALLY: an array of hf_query_count numbers, which the search sets. A query for
     * lines must have HF_RULE_ALL, and there can be no `invert` and no `max_count`. Files then
     * have no counts of their own. One that fails may still add matches from past the failure. */
    uint64_t *tally;
    bool tallies_presence; /* a count need only be above 0 if the pattern occurs, which is faster */

    /* For the goals that replace: the text to put in, in UTF-8, or else each pattern's value. */
    hf_bytes replacement;
    bool replaces_with_values;

    /* For HF_GOAL_LINES: deliver every line that is not selected too, as context. */
    bool passes_all;

    /* With `max_count`: lines in the context after the last are still selected if they would be. */
    bool selects_in_context;
    bool keeps_empty_matches; /* they are delivered and counted, except straight after another */
    bool gathers_matches;     /* `end_line` gets all of a line's matches; the sink needs `write` */

    /* For sequences: select the records that hold a motif, or with `invert` those that hold none.
     * The sink's `line` gets each as it was written, with the number of its first line. */
    bool whole_records;
    uint64_t reserved[8];
} hf_select_options;

/* Lets another thread, or a signal handler, stop a search. */
typedef struct hf_stop hf_stop;

HF_API hf_status hf_stop_new(hf_stop **out);

/* Every search that has this in its options returns HF_STOPPED promptly, even one that is waiting
 * for a pipe. It does not interrupt a callback that is running, or the reading of an index. The
 * request is never withdrawn. A search that starts after it checks its options, and reads the files
 * that they name, but opens no input. */
HF_API void hf_stop_request(hf_stop *stop);

/* Accepts null. No search may be using it. */
HF_API void hf_stop_free(hf_stop *stop);

typedef struct {
    size_t size; /* sizeof(hf_scan_options) */
    hf_walk_options walk;
    hf_read_options read;
    hf_select_options select;

    /* At most so many, up to 256. The default is one for each usable core, or 32 if that is more
     * and many files have to come from the disk. */
    unsigned threads;
    unsigned *threads_used; /* if not null, this is set to how many ran */
    size_t stack_size; /* of the threads that it starts: by default the system's; 1 MiB at least */
    const hf_stop *stop;
} hf_scan_options;

#define HF_SCAN_OPTIONS_INIT HF_SIZED_INIT(hf_scan_options)

/* The cores that this process may use, given its affinity and its control group's quota. */
HF_API unsigned hf_usable_cores(void);

/* Whether `encoding` may have this name. Names mean what they do in browsers, so "latin1" is
 * Windows-1252. Those of Python, iconv and ICU work too. */
HF_API bool hf_encoding_is_known(const char *name);

/* ---- Results ---- */

#define HF_UNKNOWN UINT64_MAX

typedef struct {
    const char *name;
    size_t name_size;
    size_t input;  /* the index of the input that it is, or that it was found in */
    bool is_named; /* it is that input itself, not a file found in a directory or an archive */
    bool is_only;  /* it is named, not in a list, and is the search's only input */
    uint64_t size; /* in bytes as stored, or HF_UNKNOWN */
    size_t dropped_size; /* of a byte-order mark that `drops_utf8_bom` took off */
} hf_file;

typedef struct {
    uint64_t selected; /* lines or occurrences; for HF_GOAL_ANY and _MATCH_COUNT, only 0 or 1 */
    uint64_t matches;  /* counted only for HF_GOAL_MATCH_COUNT, or when they are delivered */
    uint64_t groups;   /* of adjacent lines, if there is context or the sink has `gap` */
    uint64_t bytes_searched, bytes_ruled_out; /* the latter by an index */

    /* Of the NUL that made it binary, in the text after any decoding; or HF_UNKNOWN. */
    uint64_t binary_offset;
    bool was_skipped;     /* from that NUL's line on, or from its start; see `skips_found_binary` */
    uint64_t selected_to; /* the offset in that text after the last selected line */
    double seconds;

    /* Reading or searching failed part of the way. The file was taken to end there, so the counts
     * may be too low, and its last line may be cut short. */
    bool has_failed;
} hf_file_totals;

/* A buffer for formatted results. See `write` in hf_sink. */
typedef struct hf_output {
    uint8_t *data;
    size_t size, capacity;
    /* Appends the bytes, or with null bytes makes room for n. Only the next two call this. */
    bool (*overflow)(struct hf_output *output, const void *bytes, size_t n);
} hf_output;

/* Appends n bytes. It fails only if the search is ending, so the result may be ignored. */
static inline bool hf_output_write(hf_output *output, const void *bytes, size_t n) {
    if (output->capacity - output->size <= n)
        return n == 0 || output->overflow(output, bytes, n);
    memcpy(output->data + output->size, bytes, n);
    output->size += n;
    return true;
}

/* Room for n bytes, or null if the search is ending. Add what you use to `size`. */
static inline uint8_t *hf_output_reserve(hf_output *output, size_t n) {
    if (output->capacity - output->size <= n && !output->overflow(output, NULL, n))
        return NULL;
    return output->data + output->size;
}

typedef struct {
    const hf_file *file;
    hf_output *output; /* null unless the sink has `write` */

    const char *text; /* not NUL-terminated; a whole line has its terminator at text[size] */
    size_t size;
    uint64_t number;      /* from 1, or 0 if lines are not numbered */
    uint64_t offset;      /* of text[0] in the file, after any decompression */
    bool is_context;      /* it is not selected, but lies near a line that is */
    bool is_first;        /* it is the first that is delivered of this file */
    bool is_unterminated; /* it is the file's last, and its terminator was added */

    /* The matches of this line that were delivered before this call, and their furthest end. */
    uint64_t match_count;
    size_t matched_to;

    /* For a part of a long line, under HF_GOAL_MATCHES. Earlier parts held `column` bytes of it.
     * `before` and `after` more bytes can be read around the text, and a match may end in those. */
    uint64_t column;
    size_t before, after;

    const uint64_t *offsets; /* for hf_line_offset */
    const hf_match *matches; /* with `gathers_matches`, the `match_count` so far */
} hf_line;

/* The offset in the file of text[index]. In decoded text that is not `offset + index`. */
static inline uint64_t hf_line_offset(const hf_line *line, size_t index) {
    return line->offsets ? line->offsets[index] : line->offset + index;
}

typedef struct {
    const hf_file *file;
    hf_output *output; /* null unless the sink has `write` */

    const char *text;
    size_t size;
    size_t before, after; /* bytes that can be read around it: up to `margin`; 0 in sequences */
    uint64_t offset;      /* in the file, or in the record's sequence */
    bool is_first;        /* of this file */

    uint32_t pattern;
    hf_bytes label;       /* as hf_query_label gives it */
    const char *encoding; /* of wide text: "utf-8", "utf-16le" or "utf-16be"; else null */
    hf_bytes record;      /* the id of the sequence */
    char strand;          /* '+' or '-' in a sequence, and else 0 */
    uint64_t end_offset;  /* in decoded text that is not `offset + size` */
} hf_occurrence;

typedef enum {
    HF_PROGRESS_EXPECTED, /* there are so many more bytes to read, or HF_UNKNOWN */
    HF_PROGRESS_DONE,     /* so many more have been read */
    HF_PROGRESS_TERMINAL  /* an input is a terminal, so the user may be typing */
} hf_progress_kind;

typedef void (*hf_progress_callback)(hf_progress_kind kind, uint64_t bytes, void *context);

/* The callbacks that receive the results. Any may be null, and the search skips the work that only
 * a null one would need. Each returns 0 to go on. Anything else ends the search with HF_STOPPED.
 *
 * They are called one at a time, though not always by the same thread, and in this order:
 *
 *     for each file, in the order of the inputs and then of names:
 *         begin_file
 *         for each selected line, and each line of context, in the file's order:
 *             gap, if it does not follow the line before
 *             line, then match for each of its matches, then end_line
 *         or else occurrence, for each occurrence
 *         or else report, for each pattern that occurs, in the order given
 *         notice, for each notice about the file
 *         end_file
 *
 * A line of context gets calls of `match` only with `invert`. A file that cannot be opened gets
 * only a notice. */
typedef struct {
    size_t size; /* sizeof(hf_sink) */
    void *context;

    int (*begin_file)(const hf_file *file, void *context);
    int (*gap)(const hf_file *file, hf_output *output, void *context);
    int (*line)(const hf_line *line, void *context);
    /* The match's offsets count from line->text. Empty matches are normally left out. */
    int (*match)(const hf_line *line, const hf_match *match, void *context);
    int (*end_line)(const hf_line *line, void *context);
    int (*occurrence)(const hf_occurrence *occurrence, void *context);
    hf_notice_callback notice;
    int (*end_file)(const hf_file *file, const hf_file_totals *totals, void *context);

    /* Set this to format results on all cores. Then `gap`, `line`, `match`, `end_line`, `lines`,
     * `context_lines` and `occurrence` are called by many threads at once and out of order, each
     * usually for text that it has just searched. That may be before the file's `begin_file`. They
     * append to the `output` that they are given, and must not use anything that another callback
     * changes. This callback takes their place in the order above, and receives what they appended,
     * in pieces of any size. Unless the query has `judges_files`, no piece ends inside the room
     * that one hf_output_reserve gave. */
    int (*write)(const hf_file *file, const void *bytes, size_t n, void *context);

    /* With `write` and `invert`, this takes a run of adjacent selected lines as if it were one
     * line, in place of `line` and `end_line` for each of them. */
    int (*lines)(const hf_line *lines, void *context);

    /* The search is about to wait for a pipe or the like, and has delivered all that it can. This
     * is the time to flush buffers. */
    int (*before_waiting)(void *context);

    /* Any thread may call this at any time. */
    hf_progress_callback progress;

    /* As `lines`, for a run of context without `invert`. */
    int (*context_lines)(const hf_line *lines, void *context);

    /* For HF_GOAL_REPORT. */
    int (*report)(const hf_file *file, size_t pattern, uint64_t count, void *context);
} hf_sink;

#define HF_SINK_INIT HF_SIZED_INIT(hf_sink)

/* Searches the inputs, and returns when all results have been delivered. Null options mean the
 * defaults.
 *
 * It returns HF_OK if everything was searched, whether or not anything was found. If a file fails,
 * the sink gets a notice and the search goes on with the next; it then returns HF_ERROR_NO_MEMORY
 * if that was the cause of any failure, and else the status of the first. Bad options, and other
 * failures that end the whole search, give a notice too, unless it is the sink whose `size` is
 * wrong. */
HF_API hf_status hf_scan_paths(const hf_query *query, const hf_input *inputs, size_t count,
                               const hf_scan_options *options, const hf_sink *sink);

#ifdef __cplusplus
}
#endif

#endif
