/* The rules of one .gitignore file. */
#ifndef HF_WALK_IGNORE_RULES_H
#define HF_WALK_IGNORE_RULES_H

#include "io/fault.h"

typedef struct {
    char *text; /* that the rules point into */
    struct hf_ignore_rule {
        const char *segments; /* each ends with NUL */
        size_t segment_count;
        bool negated, folders_only, anchored;
    } * rules;
    size_t count, capacity;
} hf_ignore_rules;

typedef enum { HF_NO_VERDICT, HF_IGNORED, HF_KEPT } hf_verdict;

/* Returns false if memory ran out. The rules are to be freed either way. */
bool hf_ignore_rules_parse(hf_ignore_rules *list, const uint8_t *text, size_t size);

/* `path` is relative to the file's folder. */
hf_verdict hf_ignore_rules_judge(const hf_ignore_rules *list, const char *path, bool is_folder,
                                 bool ignores_case);
void hf_ignore_rules_free(hf_ignore_rules *list);

#endif
