hayfork-index(1)

# NAME

hayfork-index - index a text once, then answer without scanning it

# SYNOPSIS

*hayfork-index build* [*--kind* trigram|suffix|fm] *-o* _INDEX_ _PATH_...++
*hayfork-index update*|*verify*|*info* _INDEX_++
*hayfork-index count*|*locate*|*longest* _INDEX_ _PATTERN_++
*hayfork-index spans* _INDEX_ _QUERY_ *--min-length* _NUM_++
*hayfork-index repeats* _INDEX_ *--min-length* _NUM_

# DESCRIPTION

A trigram index, the default, lets *hayfork --index* read only the files and
blocks that can match. *hay* uses one named _.hayfork-index_ by itself.

A suffix index and an FM-index hold their own copy of the text, and answer the
last five commands. The second is far smaller, and slower.

*build*, *update*
	Write the index; *update* reads only the files that have changed. The old
	index stays whole until the new one is.

*verify*, *info*
	Check every byte, and describe the index.

*count*
	Prints how often the pattern occurs, overlaps included.

*locate*
	Prints PATH:OFFSET for each occurrence, in order. *--window* adds a colon and
	the text around it.

*longest*
	Prints the length of the longest prefix of the pattern that occurs, and its
	first place.

*spans*
	Prints the start, end and first place of each passage of the query that
	occurs, and would not if it were longer.

*repeats*
	Prints the length, count and places of each repeated passage, longest first.

# OPTIONS

@OPTIONS@
# EXAMPLES

Index a working tree for *hay*, and later bring the index up to date:

	hayfork-index build --gitignore -o .hayfork-index .++
hayfork-index update .hayfork-index

Index a corpus, and show a phrase wherever it occurs:

	hayfork-index build --kind fm -o corpus.idx corpus++
hayfork-index locate --window 40 corpus.idx 'capital of Peru'

List the passages of 50 bytes or more that some questions share with the corpus:

	hayfork-index spans --min-length 50 corpus.idx -f questions.txt

# EXIT STATUS

0, or 1 if a question finds nothing, or 2 after an error.

# SEE ALSO

*hayfork*(1), and _indexes.md_ in _share/doc/hayfork_.
