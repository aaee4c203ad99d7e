hay(1)

# NAME

hay - search a tree for exact strings, with ripgrep's flags

# SYNOPSIS

*hay* [_OPTION_]... _PATTERN_ [_PATH_]...++
*hay* [_OPTION_]... *-e* _PATTERN_... [_PATH_]...++
*hay* [_OPTION_]... *-f* _PATTERNS_... [_PATH_]...++
*hay* [_OPTION_]... *--files* [_PATH_]...

# DESCRIPTION

Prints the lines that hold a pattern. Patterns are plain strings, never regular
expressions. With no _PATH_ it searches the working directory, or standard input
if that is a pipe or a file. In directories it skips hidden files, binary files,
and what _.gitignore_, _.ignore_ and _.rgignore_ name.

For the options that ripgrep 15 has, the output and the exit status are those of
*rg -F --sort path*. The differences are listed in _share/doc/hayfork/hay.md_.
The other options are those of *hayfork*(1).

If a directory or one above it has a trigram index named _.hayfork-index_, that
is used to read fewer files. The output is the same. See *hayfork-index*(1).

# OPTIONS

@OPTIONS@
# EXAMPLES

Find a name in C and Python files, in any case:

	hay -S -t c -t py parse\_header

Search everything but the tests, hidden and ignored files too:

	hay -uu -g '!tests/' TODO

Rename something in all files, after a look at the changes:

	hay -w old\_name -r new\_name --dry-run++
hay -w old\_name -r new\_name --in-place

# ENVIRONMENT

*HAY_CONFIG_PATH*
	Names a file of default flags, with one word on each line. Lines that start
	with # are left out.

*NO_COLOR*
	Turns *--color=auto* off.

# EXIT STATUS

0 if a line was selected, 1 if none was, and 2 after an error.

# SEE ALSO

*hayfork*(1), *rg*(1), and the manual in _share/doc/hayfork_.
