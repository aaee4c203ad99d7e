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
# EXAMPLES

Print the lines that hold a string, in a tree with compressed files and archives:

	hayfork -rn --archives 'argv[1]' /srv/backup

Count how often each id of a list occurs:

	hayfork --tally -f ids.txt access.log.gz

Say which file has which host of a spreadsheet, with its label:

	hayfork -r --table watch.csv --key host --value label --token --report logs

Hide some names in a copy of a log:

	hayfork -w -f names.txt --replace '\*\*\*' --passthru app.log > safe.log

Find where zip files start on a disk:

	hayfork --hex '50 4B 03 04' /dev/sdb

Drop the reads that hold an adapter:

	hayfork --fasta --records -v AGATCGGAAG reads.fq.gz > clean.fq

# DEPARTURES FROM GREP

hayfork does the following unless you give *--raw*, which reads files byte for
byte as grep does:

- Compressed files are decompressed if you name them or pipe them in. One line
  on standard error counts the compressed files and archives that were not
  opened.
- Text with the byte-order mark of UTF-16 or UTF-32 is decoded, and printed as
  UTF-8. Offsets are still the file's own, so the first line starts after the
  mark.
- *-x* ignores the CR of a CRLF, and a UTF-8 byte-order mark. The output and the
  offsets keep them.
- A file of patterns may be in UTF-16, and may have byte-order marks and any
  line ends. A byte-order mark inside a line, as is left by joining two files,
  ends that line.
- A blank line in a file of patterns matches everything, as in grep, but you get
  a warning unless you give *-x*. *--skip-blank* leaves such lines out.
- A search that finds nothing may print a hint.

These hold even with *--raw*:

- Bytes that are not UTF-8 are ordinary bytes. They do not make a file binary,
  and a pattern may have them.
- A file is binary if its first 32 KiB hold a NUL. Otherwise it turns binary at
  the first line with a NUL that would be printed. With *-o*, a match is still
  printed if the NUL comes more than 32 KiB after it.
- Directories are searched in the order of their names.
- *-i* uses the simple case folding of Unicode 15.
- For *-w*, combining marks and the two joiners belong to words, as in ripgrep.
  With *-o* it also finds a shorter pattern that grep 3.8 sometimes misses, and
  it finds no empty pattern inside a character.
- A negative *-m* means no limit even with *-v*, where grep 3.8 selects nothing.
- A bad value for *--color* is an error, where grep prints its help and
  succeeds.
- The whole input is searched even if the output goes to */dev/null*. To stop at
  the first match, give *-q*.
- Messages show control characters as *\\n* or *\\x1B*, so that a file's name
  cannot drive the terminal.

# ENVIRONMENT

*GREP_COLORS*, *NO_COLOR*
	The colours, as in grep, and turning *--color=auto* off.

*HAYFORK_ISA*
	Caps the instruction set: scalar, sse2, avx2, avx512 or neon.

# EXIT STATUS

0 if a line was selected, 1 if none was, and 2 after an error.

# SEE ALSO

*grep*(1), *hay*(1), *hayfork-index*(1), *hayfork-grid*(1), *hayfork-explain*(1),
and the manual in _share/doc/hayfork_. Start there with _guide.md_. The rules
for archives, tables, replacing and encodings are in _packed.md_, _tables.md_,
_replacing.md_ and _encodings.md_.
