/* Decides which entries of folders are taken, as ripgrep does. It asks in this order:
 *
 * 1. The globs on paths. Their verdict is final.
 * 2. The ignore files.
 * 3. The types of files.
 * 4. Whether the entry is hidden, unless a rule of the last two kinds has kept it. */
#ifndef HF_WALK_PATH_FILTER_H
#define HF_WALK_PATH_FILTER_H

#include "walk/ignore_files.h"
#include "walk/name_filter.h"

/* It starts zeroed. */
typedef struct {
    uint32_t filters; /* HF_FILTER_ bits */
    /* These are written as an ignore file would be, so a rule that includes is negated. */
    hf_ignore_rules globs, globs_in_any_case, types;
    bool has_including_glob, has_including_type;
    hf_ignore_rules of_user; /* git's core.excludesFile */
    hf_ignore_rules named;   /* the files that the options name */
    bool has_read_user_rules;
    hf_ignore_files files;
    char *working_folder; /* that the paths of globs start from; null until it is needed */
} hf_path_filter;

static inline bool hf_is_for_path_filter(hf_glob_kind kind) {
    return kind >= HF_GLOB_PATH;
}

static inline bool hf_path_filter_reads_files(const hf_path_filter *filter) {
    return filter->filters & (HF_FILTER_DOT_IGNORE | HF_FILTER_GITIGNORE | HF_FILTER_GIT_EXCLUDE |
                              HF_FILTER_GIT_GLOBAL);
}

/* The filter is to be freed even if this fails. */
bool hf_path_filter_begin(hf_path_filter *filter, const hf_walk_options *options, hf_fault *fault);

/* For an entry of the innermost folder of `files`. The caller must check the fault. */
hf_name_verdict hf_judge_path(hf_path_filter *filter, hf_judged_entry entry, hf_fault *fault);

/* For a member of an archive, which only globs and types are about. */
hf_name_verdict hf_judge_member(const hf_path_filter *filter, const hf_judged_entry *entry);

void hf_path_filter_free(hf_path_filter *filter);

#endif
