/* hayfork's own long flags, which hay has too. Each command's flag_table.c puts them among its own.
 */
#ifndef CLI_FRONT_SHARED_FLAG_TABLE_H
#define CLI_FRONT_SHARED_FLAG_TABLE_H

#include "common/values.h"
#include "front/shared_flags.h"

static const flag SHARED_PATTERN_FLAGS[] = {
    {FLAG_TABLE, SINCE_RELEASE_2, "table", "FILE", "take patterns from a column of CSV or TSV"},
    {FLAG_KEY, SINCE_RELEASE_2, "key", "COLUMN",
     "that column: its name, or its number if there is no header"},
    {FLAG_VALUE, SINCE_RELEASE_2, "value", "COLUMN", "the column that has each pattern's value"},
    {FLAG_SET, 0, "set", "FILE", "take the compiled patterns that --save-set wrote"},
    {FLAG_SAVE_SET, 0, "save-set", "FILE", "save the compiled patterns; search only named files"},
    {FLAG_SKIP_BLANK, 0, "skip-blank", NULL, "leave out empty patterns, which match everything"},
    {FLAG_TRIM_PATTERNS, SINCE_RELEASE_2, "trim-patterns", NULL,
     "strip spaces from the ends of each pattern"},
};

static const flag SHARED_MATCHING_FLAGS[] = {
    {FLAG_TOKEN, SINCE_RELEASE_2, "token", NULL,
     "match whole words, which - and . join, as in host names"},
    {FLAG_ASCII, 0, "ascii", NULL, "keep -i and -w to ASCII"},
    {FLAG_NORMALIZE, 0, "normalize", NULL, "match accented letters however Unicode spells them"},
    {FLAG_FIRST, 0, "first", NULL, "of the patterns at one start take the first listed"},
    {FLAG_OVERLAP, 0, "overlap", NULL, "take every occurrence, also those that overlap"},
};

static const flag SHARED_SELECTION_FLAGS[] = {
    {FLAG_AND, SINCE_RELEASE_2, "and", "PATTERN",
     "select only lines that also hold PATTERN; may be repeated"},
    {FLAG_NOT, SINCE_RELEASE_2, "not", "PATTERN",
     "select only lines that lack PATTERN; may be repeated"},
    {FLAG_WHOLE_FILE, SINCE_RELEASE_2, "whole-file", NULL,
     "take --and and --not to be about the file, not the line"},
};

static const flag SHARED_OUTPUT_FLAGS[] = {
    {FLAG_WINDOW, 0, "window", "NUM", "print each match with up to NUM bytes on either side"},
    {FLAG_TALLY, 0, "tally", NULL, "print how often each pattern occurs in all the files"},
    {FLAG_UNMATCHED, 0, "unmatched", NULL, "print the patterns that occur nowhere"},
    {FLAG_REPORT, SINCE_RELEASE_2, "report", NULL,
     "print FILE, COUNT and PATTERN for each pattern in each file"},
};

static const flag SHARED_REPLACING_FLAGS[] = {
    {FLAG_REPLACE_VALUES, SINCE_RELEASE_2, "replace-values", NULL,
     "print each pattern's value in place of its matches"},
    {FLAG_IN_PLACE, SINCE_RELEASE_2, "in-place", NULL, "rewrite the files, and print nothing"},
    {FLAG_DRY_RUN, SINCE_RELEASE_2, "dry-run", NULL,
     "print a diff of what --in-place would change"},
};

static const flag SHARED_FILE_FLAGS[] = {
    {FLAG_FILES_FROM, SINCE_RELEASE_2, "files-from", "FILE",
     "search the paths listed in FILE; - is standard input"},
    {FLAG_INDEX, 0, "index", "FILE", "use this index; with no PATH, search all that it holds"},
    {FLAG_TRUST_INDEX, 0, "trust-index", NULL, "do not look for new or changed files"},
};

static const flag SHARED_INPUT_FLAGS[] = {
    {FLAG_FALLBACK_ENCODING, SINCE_RELEASE_2, "fallback-encoding", "NAME",
     "read the files that are not valid UTF-8 as NAME"},
    {FLAG_DECOMPRESS, 0, "decompress", NULL, "decompress files found in directories too"},
    {FLAG_ARCHIVES, SINCE_RELEASE_2, "archives", NULL,
     "search inside zip, tar, 7z, cpio, ar and deb; implies --decompress"},
    {FLAG_BYTE_RANGE, 0, "byte-range", "START:END", "take only the lines that start in this range"},
    {FLAG_RAW, 0, "raw", NULL, "take files byte for byte, as grep does"},
};

static const flag SHARED_BYTE_FLAGS[] = {
    {FLAG_BYTES, 0, "bytes", NULL,
     "print OFFSET:LABEL for every occurrence; the next five imply it"},
    {FLAG_HEX, 0, "hex", "HEX", "search for a signature such as '4D 5A ?? 0? [2-6] E8'"},
    {FLAG_HEX_FILE, 0, "hex-file", "FILE", "take signatures from lines of NAME = HEX"},
    {FLAG_PATTERN_BYTES, 0, "pattern-bytes", "FILE", "take all of FILE as one pattern"},
    {FLAG_WIDE, 0, "wide", NULL, "find text as UTF-8, UTF-16LE and UTF-16BE"},
    {FLAG_DUMP, 0, "dump", "NUM", "show each occurrence in hex, with NUM bytes on either side"},
};

static const flag SHARED_SEQUENCE_FLAGS[] = {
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

static const flag SHARED_OTHER_FLAGS[] = {
    {FLAG_ALGORITHM, 0, "algorithm", "NAME", ALGORITHM_HELP},
    {FLAG_MEMORY_LIMIT, 0, "memory-limit", "SIZE",
     "refuse patterns whose tables need more, such as 500M"},
};

#endif
