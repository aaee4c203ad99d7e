/* The rules of one .gitignore file. */
#ifndef CLI_FILES_IGNORE_RULES_H
#define CLI_FILES_IGNORE_RULES_H

#include "common/base.h"

typedef struct {
    char *text; /* that the rules point into */
    struct ignore_rule {
        const char *segments; /* each ends with NUL */
        size_t segment_count;
        bool negated, folders_only, anchored;
    } * rules;
    size_t count, capacity;
} ignore_rules;

typedef enum { NO_VERDICT, IGNORED, KEPT } verdict;

void ignore_rules_parse(ignore_rules *list, const uint8_t *text, size_t size);

/* `path` is relative to the file's folder. */
verdict ignore_rules_judge(const ignore_rules *list, const char *path, bool is_folder,
                           bool ignores_case);
void ignore_rules_free(ignore_rules *list);

#endif
