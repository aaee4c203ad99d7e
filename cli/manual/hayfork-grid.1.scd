hayfork-grid(1)

# NAME

hayfork-grid - find a tile in a text grid or a picture

# SYNOPSIS

*hayfork-grid* [_OPTION_]... _TILE_ _IMAGE_

# DESCRIPTION

Prints ROW:COLUMN, from 0, for every exact occurrence. The two files are both
text grids or both PNGs. Pictures compare by colour, and a fully transparent
pixel of the tile matches anything.

# OPTIONS

@OPTIONS@
# EXAMPLES

Find an icon in a screenshot, and outline it in a copy:

	hayfork-grid --mark found.png icon.png screen.png

Count a shape in a grid of characters:

	hayfork-grid -c glider.txt world.txt

# EXIT STATUS

0 if there is an occurrence, 1 if there is none, and 2 after an error.

# SEE ALSO

*hayfork*(1), and _grid.md_ in _share/doc/hayfork_.
