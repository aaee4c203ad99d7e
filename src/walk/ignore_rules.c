#include "walk/ignore_rules.h"

#include <fnmatch.h>
#include <limits.h>

#include "base/lines.h"
#include "io/utf8.h"

/* A slash in brackets anchors its rule, but does not separate names. A newline stands in for it,
 * since no rule can hold one. */
enum { SLASH_IN_BRACKETS = '\n' };

/* Cuts off spaces at the end that no backslash protects. Returns false for a glob that git never
 * matches: one with an open bracket or a last backslash. */
static bool trim_glob(char *glob) {
    char *end = glob, *at = glob;
    for (const char *bracket = NULL; *at || bracket; at++) {
        bool escaped = *at == '\\';
        at += escaped;
        if (!*at)
            return false;
        if (!escaped && *at == '[' && !bracket)
            bracket = at + (at[1] == '!' || at[1] == '^');
        else if (!escaped && *at == ']' && bracket && at > bracket + 1)
            bracket = NULL;
        else if (bracket && *at == '/')
            *at = SLASH_IN_BRACKETS;
        if (escaped || *at != ' ')
            end = at + 1;
    }
    *end = '\0';
    return true;
}

/* Returns false if memory ran out. */
static bool add_rule(hf_ignore_rules *list, char *line) {
    if (*line == '#' || !trim_glob(line))
        return true;
    struct hf_ignore_rule rule = {.negated = *line == '!', .segment_count = 1};
    line += rule.negated;
    size_t size = strlen(line);
    rule.folders_only = size > 0 && line[size - 1] == '/';
    line[size - rule.folders_only] = '\0';
    rule.anchored = strchr(line, '/') || strchr(line, SLASH_IN_BRACKETS);
    rule.segments = line += *line == '/';
    if (!*line)
        return true;
    for (; (line = strchr(line, '/')); rule.segment_count++)
        *line++ = '\0';
    if (!HF_RESERVE(list->rules, list->capacity, list->count + 1))
        return false;
    list->rules[list->count++] = rule;
    return true;
}

bool hf_ignore_rules_parse(hf_ignore_rules *list, const uint8_t *text, size_t size) {
    *list = (hf_ignore_rules){0};
    if (size == 0)
        return true;
    if (!(list->text = hf_new_string(text, size)))
        return false;
    for (size_t start = hf_utf8_bom_size(text, size), end; start < size; start = end + 1) {
        end = hf_after_first(text, start, size, '\n', size + 1) - 1;
        list->text[end - (end > start && text[end - 1] == '\r')] = '\0';
        if (!add_rule(list, list->text + start))
            return false;
    }
    return true;
}

static bool spans_folders(const char *segment) {
    return strlen(segment) >= 2 && segment[strspn(segment, "*")] == '\0';
}

static const char *after_name(const char *path) {
    const char *end = strchrnul(path, '/');
    return end + (*end == '/');
}

static bool matches_name(const char *glob, const char *path, int flags) {
    char name[NAME_MAX + 1];
    size_t size = hf_min(strcspn(path, "/"), NAME_MAX);
    memcpy(name, path, size);
    name[size] = '\0';
    return fnmatch(glob, name, flags) == 0;
}

/* Greedy matching that backtracks to the last ** only, so the time is not exponential. */
static bool matches_path(const struct hf_ignore_rule *rule, const char *path, int flags) {
    const char *segment = rule->segments, *retry_segment = NULL, *retry_path = NULL;
    size_t left = rule->segment_count, retry_left = 0;
    while (*path) {
        if (left > 0 && spans_folders(segment)) {
            if (left == 1)
                return true;
            retry_segment = segment += strlen(segment) + 1;
            retry_left = --left;
            retry_path = path;
        } else if (left > 0 && matches_name(segment, path, flags)) {
            segment += strlen(segment) + 1;
            left--;
            path = after_name(path);
        } else if (retry_segment) {
            segment = retry_segment;
            left = retry_left;
            path = retry_path = after_name(retry_path);
        } else {
            return false;
        }
    }
    return left == 0;
}

hf_verdict hf_ignore_rules_judge(const hf_ignore_rules *list, const char *path, bool is_folder,
                                 bool ignores_case) {
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    int flags = ignores_case ? FNM_CASEFOLD : 0;
    for (size_t i = list->count; i-- > 0;) {
        const struct hf_ignore_rule *rule = &list->rules[i];
        if ((is_folder || !rule->folders_only) &&
            (rule->anchored ? matches_path(rule, path, flags)
                            : fnmatch(rule->segments, name, flags) == 0))
            return rule->negated ? HF_KEPT : HF_IGNORED;
    }
    return HF_NO_VERDICT;
}

void hf_ignore_rules_free(hf_ignore_rules *list) {
    free(list->text);
    free(list->rules);
}
