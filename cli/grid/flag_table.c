#include "grid/flag_table.h"

static const flag GRID_FLAGS[] = {
    {'c', 0, "count", NULL, "print only the number of occurrences"},
    {'m', 0, "max-count", "NUM", "stop after NUM occurrences"},
    {FLAG_MARK, 0, "mark", "FILE", "write the picture as a PNG, with the hits outlined"},
    {FLAG_STATS, 0, "stats", NULL, "report the time to decode and to search"},
    {'V', 0, "version", NULL, "print the version"},
    {FLAG_HELP, 0, "help", NULL, "print this help"},
};

static const flag_group GROUPS[] = {FLAG_GROUP("Options", GRID_FLAGS)};

const flag_table FLAGS = {
    "[OPTION]... TILE IMAGE",
    "Print ROW:COLUMN, from 0, for each occurrence of TILE in IMAGE: two text grids or two PNGs.\n"
    "The exit status is 0 if there is one, 1 if there is none, and 2 after an error.",
    GROUPS, .count = HF_COUNT_OF(GROUPS)};
