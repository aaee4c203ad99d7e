/* The rules of one .gitignore file, or of something that is written like one. They are read either
 * as git does, or as ripgrep does. */
#ifndef HF_WALK_IGNORE_RULES_H
#define HF_WALK_IGNORE_RULES_H

#include "io/fault.h"
#include "walk/glob_index.h"

/* It starts zeroed. */
typedef struct {
    char **texts; /* that the rules point into */
    size_t text_count, text_capacity;
    struct hf_ignore_rule {
        const char *glob;
        size_t literal_size; /* of its start, before any wildcard */
        bool negated, folders_only, anchored;
    } * rules;
    size_t count, capacity;
    bool ignores_case, has_anchored;
    uint64_t *pairs; /* for each rule, if they are few; see letter_pairs.h */
    hf_glob_index index;
} hf_ignore_rules;

typedef enum { HF_NO_VERDICT, HF_IGNORED, HF_KEPT } hf_verdict;

/* ---- As git reads them. The rules are to be freed even after a failure. ---- */

/* Returns false if memory ran out. */
bool hf_ignore_rules_parse(hf_ignore_rules *list, const uint8_t *text, size_t size,
                           bool ignores_case);

/* Reads them from a path that starts at the open `folder`. As in git, a file that is missing or
 * closed to us has none, and so has a link unless it `may_be_link`. */
void hf_ignore_rules_read(hf_ignore_rules *list, int folder, const char *path, bool may_be_link,
                          bool ignores_case, hf_fault *fault);

/* ---- As ripgrep does, which knows braces. Set `ignores_case`, add rules, and finish. ---- */

/* Lines that are malformed are left out. Returns false if memory ran out. */
bool hf_ignore_rules_add_lines(hf_ignore_rules *list, const uint8_t *text, size_t size);

/* Fails if it is malformed. One that `is_for_names` is only a glob, with no # or ! or anchor. */
bool hf_ignore_rules_add_glob(hf_ignore_rules *list, const char *glob, bool is_for_names,
                              hf_fault *fault);

/* Returns false if memory ran out. */
bool hf_ignore_rules_finish(hf_ignore_rules *list);

/* ---- Judging ---- */

/* What is to be judged. Both strings end with NUL, and the name is the end of the path. */
typedef struct {
    hf_bytes path, name;
    bool is_folder;
} hf_judged_entry;

/* The entry's path is relative to the folder of the rules. */
hf_verdict hf_ignore_rules_judge(const hf_ignore_rules *list, const hf_judged_entry *entry);

void hf_ignore_rules_free(hf_ignore_rules *list);

#endif
