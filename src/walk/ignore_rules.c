#include "walk/ignore_rules.h"

#include "base/lines.h"
#include "io/utf8.h"
#include "io/whole_file.h"
#include "walk/wildcards.h"

/* Cuts off the spaces at the end that no backslash protects. */
static void trim_spaces(char *line) {
    char *end = line;
    for (char *at = line; *at; at++) {
        bool is_protected = *at == '\\' && at[1];
        at += is_protected;
        if (is_protected || *at != ' ')
            end = at + 1;
    }
    *end = '\0';
}

/* Returns false if memory ran out. */
static bool add_rule(hf_ignore_rules *list, char *line) {
    if (*line == '#')
        return true;
    trim_spaces(line);
    struct hf_ignore_rule rule = {.negated = *line == '!'};
    line += rule.negated;
    size_t size = strlen(line);
    rule.folders_only = size > 0 && line[size - 1] == '/';
    line[size - rule.folders_only] = '\0';
    rule.anchored = strchr(line, '/');
    rule.glob = line + (*line == '/');
    rule.literal_size = strcspn(rule.glob, "*?[\\");
    if (!*rule.glob)
        return true;
    if (!HF_RESERVE(list->rules, list->capacity, list->count + 1))
        return false;
    list->rules[list->count++] = rule;
    list->has_anchored |= rule.anchored;
    return true;
}

static bool rules_differ(const void *rules, size_t one, size_t other) {
    const struct hf_ignore_rule *all = rules;
    return all[one].anchored != all[other].anchored ||
           all[one].folders_only != all[other].folders_only;
}

bool hf_ignore_rules_parse(hf_ignore_rules *list, const uint8_t *text, size_t size,
                           bool ignores_case) {
    *list = (hf_ignore_rules){.ignores_case = ignores_case};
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
    hf_glob_list globs = {list->rules, sizeof *list->rules, list->count, rules_differ};
    return hf_glob_index_build(&list->index, &globs);
}

void hf_ignore_rules_read(hf_ignore_rules *list, int folder, const char *path, bool may_be_link,
                          bool ignores_case, hf_fault *fault) {
    hf_contents file;
    hf_read_file_if_there(&file, folder, path, may_be_link, fault);
    if (!hf_ignore_rules_parse(list, file.data, file.size, ignores_case))
        hf_fail_for_memory(fault);
    hf_contents_free(&file);
}

typedef struct {
    const hf_ignore_rules *list;
    const hf_judged_entry *entry;
} judgement;

/* Git compares a rule's literal start by itself, and matches only the rest as a glob. So two
 * stars straight after that start count as leading ones, and can span folders. */
static bool rule_matches(size_t index, const void *context) {
    const judgement *asked = context;
    const struct hf_ignore_rule *rule = &asked->list->rules[index];
    const char *text = rule->anchored ? asked->entry->path.data : asked->entry->name.data;
    bool ignores_case = asked->list->ignores_case;
    if (rule->folders_only && !asked->entry->is_folder)
        return false;
    for (size_t i = 0; i < rule->literal_size; i++)
        if (text[i] != rule->glob[i] && !(ignores_case && hf_is_ascii_letter((uint8_t)text[i]) &&
                                          (text[i] ^ 0x20) == rule->glob[i]))
            return false;
    return hf_wildcards_match(rule->glob + rule->literal_size, text + rule->literal_size,
                              ignores_case);
}

hf_verdict hf_ignore_rules_judge(const hf_ignore_rules *list, const hf_judged_entry *entry) {
    size_t number =
        hf_last_matching_glob(&list->index, list->has_anchored ? entry->path : entry->name,
                              rule_matches, &(judgement){list, entry});
    return number == 0 ? HF_NO_VERDICT : list->rules[number - 1].negated ? HF_KEPT : HF_IGNORED;
}

void hf_ignore_rules_free(hf_ignore_rules *list) {
    free(list->text);
    free(list->rules);
    hf_glob_index_free(&list->index);
}
