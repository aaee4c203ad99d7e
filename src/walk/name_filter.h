/* Skips files or folders by globs on their names, as grep's --include and --exclude do. */
#ifndef HF_WALK_NAME_FILTER_H
#define HF_WALK_NAME_FILTER_H

#include <locale.h>

#include "io/fault.h"
#include "walk/glob_index.h"

/* It starts zeroed. */
typedef struct {
    struct hf_name_rule {
        char *glob;
        bool includes;
    } * rules;
    size_t count, capacity;
    locale_t utf8; /* null unless some glob needs it */
    hf_glob_index index;
} hf_name_filter;

bool hf_name_filter_add(hf_name_filter *filter, const hf_glob *glob, hf_fault *fault);

/* This must follow the last glob. */
bool hf_name_filter_finish(hf_name_filter *filter, hf_fault *fault);

typedef enum {
    HF_NAME_TAKEN,
    HF_NAME_EXCLUDED,
    HF_NAME_NOT_INCLUDED /* no rule matches it, and the first is one that includes */
} hf_name_verdict;

/* A rule may match the whole name, or what follows any slash in it. The last that does decides. */
hf_name_verdict hf_judge_name(const hf_name_filter *filter, const char *name);
void hf_name_filter_free(hf_name_filter *filter);

#endif
