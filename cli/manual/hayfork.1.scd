hayfork(1)

# NAME

hayfork - search files for exact strings

# SYNOPSIS

*hayfork* [_OPTION_]... _PATTERN_ [_FILE_]...++
*hayfork* [_OPTION_]... *-e* _PATTERN_... [_FILE_]...++
*hayfork* [_OPTION_]... *-f* _PATTERNS_... [_FILE_]...

# DESCRIPTION

Prints the lines of each _FILE_, or of standard input, that hold a pattern.
Patterns are plain strings, from one to many millions; *-E*, *-G* and *-P* are
refused. For the options that GNU grep has, the output is that of
*LC_ALL=C.UTF-8 grep -F*, whatever the locale.

*--bytes* and *--fasta* search without lines, and print every occurrence as
OFFSET:LABEL or as BED6.

# OPTIONS

@OPTIONS@
# DEPARTURES FROM GREP

*--raw* switches the first six off.

. A pattern file in UTF-16, or with byte-order marks or mixed line ends, is read
  as a clean list.
. *-x* looks past CRLF and a UTF-8 mark. Output and offsets keep them.
. UTF-16 text with a mark is searched as text and printed as UTF-8. Offsets are
  the file's own.
. Compressed files are decompressed if named or on standard input, and in a
  directory with *--decompress*. Those that are not, and archives, are counted
  in one line on standard error.
. A blank line in a pattern file matches everything, with a warning.
. A search that finds nothing may get a hint that names a flag.
. Bytes that are not UTF-8 neither make a file binary nor fail as a pattern.
. A file is binary if it has a NUL in its first 32 KiB, or from the first line
  to be printed that holds one.
. Directories are walked in name order.
. *-i* is Unicode simple case folding.
. For *-w*, combining marks and joiners belong to words.

# COMPRESSED FILES AND ARCHIVES

gzip, zstd, xz, bzip2, lz4, lzip, .lzma and .Z are known by their first bytes.

*--archives* opens zip, tar, 7z, cpio and ar, up to ten deep. A member is shown
as ARCHIVE{MEMBER}, and is read as a named file is. *--include* and *--exclude*
apply to its name. One that is damaged or encrypted is named, and gives status 2.

# TABLES

*--table* reads CSV or TSV with any usual separator. A column's name is matched
in any case, and rows above the header are passed over. A column's number, from
1, means that there is no header. The value follows the pattern in *--tally*,
*--unmatched* and *--report*.

# REPLACING

With *--passthru* and a replacement, the output is the input byte for byte,
except for the matches. *--in-place* replaces each file in one step, and keeps
its encoding, mode, owner and extended attributes. A file that is binary,
compressed, an archive or hard-linked, or that cannot be written, stays as it was, with a
message and status 2. *--dry-run* prints a diff for *patch -p0*.

# ENCODINGS

Names mean what they do in a browser: _latin1_ is Windows-1252. Those of Python
and of *iconv --list* work too. *--fallback-encoding* decodes a file if any of it
is not valid UTF-8, and a pipe if the 64 KiB from its first byte beyond ASCII
are not.

# ENVIRONMENT

*GREP_COLORS*, *NO_COLOR*
	The colours, as in grep, and turning *--color=auto* off.

*HAYFORK_ISA*
	Caps the instruction set: scalar, sse2, avx2, avx512 or neon.

# EXIT STATUS

0 if a line was selected, 1 if none was, and 2 after an error.

# SEE ALSO

*grep*(1), *hay*(1), *hayfork-index*(1), *hayfork-grid*(1), *hayfork-explain*(1), and the manual in _share/doc/hayfork_.
