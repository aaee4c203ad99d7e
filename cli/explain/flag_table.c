#include "explain/flag_table.h"

#include "common/values.h"

static const flag SEARCH_FLAGS[] = {
    {FLAG_ALGORITHM, 0, "algorithm", "NAME", ALGORITHM_HELP},
    {'e', 0, "pattern", "PATTERN", "search for PATTERN; several for an engine that takes a set"},
    {FLAG_FILE, 0, "file", "FILE", "take the text from FILE, byte for byte"},
    {'m', 0, "max-count", "NUM", "stop after NUM matches"},
    {FLAG_RADIX, 0, "radix", "NUM", "rk's radix; up to 10, digits count as their values"},
    {FLAG_MODULUS, 0, "modulus", "NUM", "rk's modulus"},
    {FLAG_SEED, 0, "seed", "NUM", "fix what rk would choose at random"},
};

static const flag OUTPUT_FLAGS[] = {
    {FLAG_JSON, 0, "json", NULL, "print matches, comparisons, tables and steps as JSON"},
    {FLAG_HTML, 0, "html", "FILE", "write a page that steps through the search"},
    {FLAG_BESIDE, SINCE_RELEASE_2, "beside", "NAME",
     "a second engine for that page: " ENGINE_NAMES},
    {FLAG_MAX_STEPS, 0, "max-steps", "NUM", "cut the trace after NUM steps, not 10000"},
    {FLAG_COMPARE, 0, "compare", NULL, "measure auto and the textbook algorithms on this input"},
    {'V', 0, "version", NULL, "print the version"},
    {FLAG_HELP, 0, "help", NULL, "print this help"},
};

static const flag_group GROUPS[] = {FLAG_GROUP("The search", SEARCH_FLAGS),
                                    FLAG_GROUP("Output", OUTPUT_FLAGS)};

const flag_table FLAGS = {"[OPTION]... PATTERN TEXT",
                          "Show how an algorithm finds every occurrence of PATTERN in TEXT.",
                          GROUPS, .count = HF_COUNT_OF(GROUPS)};
