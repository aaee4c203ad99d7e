#include "files/ignore_rules.h"

#include <fnmatch.h>
#include <limits.h>

#include "common/message.h"
#include "common/utf8.h"

/* Such a slash anchors its rule, but parts no names. No rule can hold this stand-in. */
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

static void add_rule(ignore_rules *list, char *line) {
    if (*line == '#' || !trim_glob(line))
        return;
    struct ignore_rule rule = {.negated = *line == '!', .segment_count = 1};
    line += rule.negated;
    size_t size = strlen(line);
    rule.folders_only = size > 0 && line[size - 1] == '/';
    line[size - rule.folders_only] = '\0';
    rule.anchored = strchr(line, '/') || strchr(line, SLASH_IN_BRACKETS);
    rule.segments = line += *line == '/';
    if (!*line)
        return;
    for (; (line = strchr(line, '/')); rule.segment_count++)
        *line++ = '\0';
    list->rules = grow(list->rules, &list->capacity, list->count + 1, sizeof rule);
    list->rules[list->count++] = rule;
}

void ignore_rules_parse(ignore_rules *list, const uint8_t *text, size_t size) {
    *list = (ignore_rules){.text = allocate(size + 1, 1)};
    if (size > 0)
        memcpy(list->text, text, size);
    size_t start = size >= 3 && memcmp(text, UTF8_MARK, 3) == 0 ? 3 : 0;
    for (size_t end; start < size; start = end + 1) {
        end = after_first(text, start, size, '\n', size + 1) - 1;
        list->text[end - (end > start && text[end - 1] == '\r')] = '\0';
        add_rule(list, list->text + start);
    }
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
    size_t size = min_size(strcspn(path, "/"), NAME_MAX);
    memcpy(name, path, size);
    name[size] = '\0';
    return fnmatch(glob, name, flags) == 0;
}

/* Only the last ** is ever gone back to, so the time is not exponential. */
static bool matches_path(const struct ignore_rule *rule, const char *path, int flags) {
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

verdict ignore_rules_judge(const ignore_rules *list, const char *path, bool is_folder,
                           bool ignores_case) {
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    int flags = ignores_case ? FNM_CASEFOLD : 0;
    for (size_t i = list->count; i-- > 0;) {
        const struct ignore_rule *rule = &list->rules[i];
        if ((is_folder || !rule->folders_only) &&
            (rule->anchored ? matches_path(rule, path, flags)
                            : fnmatch(rule->segments, name, flags) == 0))
            return rule->negated ? KEPT : IGNORED;
    }
    return NO_VERDICT;
}

void ignore_rules_free(ignore_rules *list) {
    free(list->text);
    free(list->rules);
}
