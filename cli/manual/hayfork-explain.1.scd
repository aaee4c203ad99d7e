hayfork-explain(1)

# NAME

hayfork-explain - trace and compare string-search algorithms

# SYNOPSIS

*hayfork-explain* [_OPTION_]... _PATTERN_ _TEXT_++
*hayfork-explain* [_OPTION_]... _PATTERN_ *--file* _FILE_

# DESCRIPTION

Prints an algorithm's tables, and then each step of its search for every
occurrence, with the pattern aligned under the text. For *auto* it prints the
plan and its reasons.

# OPTIONS

@OPTIONS@
# EXAMPLES

Trace Boyer-Moore:

	hayfork-explain --algorithm bm aldo whereiswaldo

Draw the trie of several patterns:

	hayfork-explain --algorithm aho-corasick -e he -e she -e hers ushers

Write a page that plays two algorithms side by side:

	hayfork-explain --algorithm kmp --beside bm --html race.html abc ababcab

Compare the algorithms on a file:

	hayfork-explain --compare needle --file book.txt

# EXIT STATUS

0, or 2 after an error.

# SEE ALSO

*hayfork*(1), and _algorithms.md_ in _share/doc/hayfork_.
