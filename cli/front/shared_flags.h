/* Reading the flags that mean the same in both search commands. */
#ifndef CLI_FRONT_SHARED_FLAGS_H
#define CLI_FRONT_SHARED_FLAGS_H

#include "common/flags.h"
#include "front/settle.h"

enum {
    FLAG_ALGORITHM = FLAG_FIRST_WITHOUT_LETTER,
    FLAG_ALPHABET,
    FLAG_AND,
    FLAG_ARCHIVES,
    FLAG_ASCII,
    FLAG_BYTES,
    FLAG_BYTE_RANGE,
    FLAG_CIRCULAR,
    FLAG_DECOMPRESS,
    FLAG_DRY_RUN,
    FLAG_DUMP,
    FLAG_FALLBACK_ENCODING,
    FLAG_FASTA,
    FLAG_FILES_FROM,
    FLAG_FIRST,
    FLAG_HEX,
    FLAG_HEX_FILE,
    FLAG_INDEX,
    FLAG_IN_PLACE,
    FLAG_IUPAC,
    FLAG_KEY,
    FLAG_MEMORY_LIMIT,
    FLAG_NORMALIZE,
    FLAG_NOT,
    FLAG_OVERLAP,
    FLAG_PAIRED,
    FLAG_PATTERN_BYTES,
    FLAG_RAW,
    FLAG_RECORDS,
    FLAG_REPLACE_VALUES,
    FLAG_REPORT,
    FLAG_SAVE_SET,
    FLAG_SET,
    FLAG_SKIP_BLANK,
    FLAG_STRAND,
    FLAG_TABLE,
    FLAG_TALLY,
    FLAG_TOKEN,
    FLAG_TRIM_PATTERNS,
    FLAG_TRUST_INDEX,
    FLAG_UNMATCHED,
    FLAG_VALUE,
    FLAG_WHOLE_FILE,
    FLAG_WIDE,
    FLAG_WINDOW,
    FLAG_FIRST_UNSHARED
};

/* Makes room for what a command line of so many words can hold. */
void begin_options(options *opts, pending_flags *pending, size_t words);

/* Takes one of those flags, or an operand. Returns false for anything else. */
bool take_shared_flag(options *opts, pending_flags *pending, int id, const char *value);

/* Without -e, -f or the like, this makes the first operand a pattern of the given kind. */
void settle_sources(options *opts, hf_pattern_source_kind kind);

/* For the commands' other flags. */
void add_source(pattern_options *patterns, hf_pattern_source_kind kind, const char *text);
void add_glob(hf_walk_options *walk, hf_glob_kind kind, const char *text);
void take_case(pattern_options *patterns, bool ignores);

/* Returns the name, or exits if no encoding has it. */
const char *known_encoding(const char *what, const char *name);

#endif
