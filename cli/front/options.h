/* The command line, turned into the options of each layer. */
#ifndef CLI_FRONT_OPTIONS_H
#define CLI_FRONT_OPTIONS_H

#include "print/style.h"

typedef struct {
    hf_pattern_source *sources;
    size_t count;
    hf_options matching;
    hf_query_options query; /* without its `matching` and its callback */
    const char *set_path, *save_path;
    bool are_known_literal; /* so none is taken for a regular expression that was meant */
} pattern_options;

typedef struct {
    pattern_options patterns;
    hf_input *inputs;
    size_t input_count;
    bool has_operands; /* or else the one input is the default */
    hf_scan_options scan;
    print_style print;
    bool stats;
    enum { SEARCH_AS_GREP, SEARCH_ALWAYS, SEARCH_NEVER } searching; /* if nothing can be selected */
} options;

static inline bool only_saves(const options *opts) {
    return opts->patterns.save_path && !opts->has_operands && !reports_patterns(&opts->print);
}

void free_options(options *opts);

#endif
