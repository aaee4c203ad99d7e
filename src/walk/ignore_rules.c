#include "walk/ignore_rules.h"

#include "base/lines.h"
#include "io/utf8.h"
#include "io/whole_file.h"
#include "walk/braces.h"
#include "walk/letter_pairs.h"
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

/* Takes the marks off the line, and returns the rule. Its glob is empty if there is none. */
static struct hf_ignore_rule rule_of(char *line) {
    if (*line == '#')
        return (struct hf_ignore_rule){.glob = ""};
    trim_spaces(line);
    struct hf_ignore_rule rule = {.negated = *line == '!'};
    line += rule.negated;
    size_t size = strlen(line);
    rule.folders_only = size > 0 && line[size - 1] == '/';
    line[size - rule.folders_only] = '\0';
    rule.anchored = strchr(line, '/');
    rule.glob = line + (*line == '/');
    return rule;
}

/* The functions from here to the judging return false if memory ran out. */

/* Takes over the text. Null counts as a failed allocation. */
static bool keep_text(hf_ignore_rules *list, char *text) {
    if (!text || !HF_RESERVE(list->texts, list->text_capacity, list->text_count + 1)) {
        free(text);
        return false;
    }
    list->texts[list->text_count++] = text;
    return true;
}

static bool add_rule(hf_ignore_rules *list, struct hf_ignore_rule rule) {
    if (!*rule.glob)
        return true;
    if (!HF_RESERVE(list->rules, list->capacity, list->count + 1))
        return false;
    list->rules[list->count++] = rule;
    list->has_anchored |= rule.anchored;
    return true;
}

static bool add_line_as_git(hf_ignore_rules *list, char *line) {
    struct hf_ignore_rule rule = rule_of(line);
    rule.literal_size = strcspn(rule.glob, "*?[\\");
    return add_rule(list, rule);
}

/* Adds a rule for each of the alternatives. With a problem it adds none, and that is no failure. */
static bool add_alternatives(hf_ignore_rules *list, struct hf_ignore_rule rule, bool is_of_file,
                             const char **problem) {
    hf_spelt_globs globs = {(char *)rule.glob, .size = strlen(rule.glob) + 1};
    if (strpbrk(rule.glob, "{}[\\")) {
        hf_status status = hf_spell_out_braces(rule.glob, is_of_file, &globs);
        *problem = globs.problem;
        if (status != HF_OK) {
            free(globs.text);
            return status != HF_ERROR_NO_MEMORY;
        }
        if (!keep_text(list, globs.text))
            return false;
    }
    for (rule.glob = globs.text; rule.glob < globs.text + globs.size;
         rule.glob += strlen(rule.glob) + 1) {
        rule.literal_size = strcspn(rule.glob, "*?[\\");
        if (strncmp(rule.glob + rule.literal_size, "**", 2) == 0)
            rule.literal_size = 0; /* see rule_matches */
        if (!add_rule(list, rule))
            return false;
    }
    return true;
}

/* Unlike git, ripgrep takes any white space off the end. */
static struct hf_ignore_rule ripgreps_rule_of(char *line) {
    size_t size = strlen(line);
    if (size < 2 || strcmp(line + size - 2, "\\ ") != 0) {
        hf_bytes kept = hf_trim_spaces((hf_bytes){line, size}, true);
        *(kept.size ? (char *)kept.data + kept.size : line) = '\0';
    }
    return rule_of(line);
}

static bool add_line_as_ripgrep(hf_ignore_rules *list, char *line) {
    const char *problem;
    return add_alternatives(list, ripgreps_rule_of(line), true, &problem);
}

static bool add_lines(hf_ignore_rules *list, const uint8_t *text, size_t size,
                      bool (*add_line)(hf_ignore_rules *list, char *line)) {
    char *copy = size ? hf_new_string(text, size) : NULL;
    if (size == 0 || !keep_text(list, copy))
        return size == 0;
    for (size_t start = hf_utf8_bom_size(text, size), end; start < size; start = end + 1) {
        end = hf_after_first(text, start, size, '\n', size + 1) - 1;
        copy[end - (end > start && text[end - 1] == '\r')] = '\0';
        if (!add_line(list, copy + start))
            return false;
    }
    return true;
}

bool hf_ignore_rules_add_lines(hf_ignore_rules *list, const uint8_t *text, size_t size) {
    return add_lines(list, text, size, add_line_as_ripgrep);
}

bool hf_ignore_rules_add_glob(hf_ignore_rules *list, const char *glob, bool is_for_names,
                              hf_fault *fault) {
    const char *problem = NULL;
    char *copy = hf_copy_string(glob);
    if (!keep_text(list, copy) ||
        !add_alternatives(
            list, is_for_names ? (struct hf_ignore_rule){.glob = copy} : ripgreps_rule_of(copy),
            false, &problem))
        return hf_fail_for_memory(fault);
    return !problem || hf_fail(fault, (hf_notice){.status = HF_ERROR_SYNTAX},
                               "the glob '%s' cannot be used: %s", glob, problem);
}

static bool rules_differ(const void *rules, size_t one, size_t other) {
    const struct hf_ignore_rule *all = rules;
    return all[one].anchored != all[other].anchored ||
           all[one].folders_only != all[other].folders_only;
}

bool hf_ignore_rules_finish(hf_ignore_rules *list) {
    enum { MOST_UNINDEXED = 256 };
    if (list->count > 0 && list->count <= MOST_UNINDEXED) {
        list->pairs = hf_new_array(list->count, sizeof *list->pairs);
        for (size_t i = 0; list->pairs && i < list->count; i++)
            list->pairs[i] = hf_pairs_of_glob(list->rules[i].glob);
        return list->pairs;
    }
    hf_glob_list globs = {list->rules, sizeof *list->rules, list->count, rules_differ};
    return hf_glob_index_build(&list->index, &globs);
}

bool hf_ignore_rules_parse(hf_ignore_rules *list, const uint8_t *text, size_t size,
                           bool ignores_case) {
    *list = (hf_ignore_rules){.ignores_case = ignores_case};
    return add_lines(list, text, size, add_line_as_git) && hf_ignore_rules_finish(list);
}

void hf_ignore_rules_read(hf_ignore_rules *list, int folder, const char *path, bool may_be_link,
                          bool ignores_case, hf_fault *fault) {
    hf_contents file;
    hf_read_file_if_there(&file, folder, path, may_be_link, fault);
    if (!hf_ignore_rules_parse(list, file.data, file.size, ignores_case))
        hf_fail_for_memory(fault);
    hf_contents_free(&file);
}

/* ---- Judging ---- */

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

/* One more than the index of the last rule that matches, or 0. */
static size_t last_of_few(const judgement *asked) {
    const uint64_t *pairs = asked->list->pairs, lacking = ~hf_pairs_of_name(asked->entry->name);
    size_t number = asked->list->count;
    while (number > 0 && ((pairs[number - 1] & lacking) || !rule_matches(number - 1, asked)))
        number--;
    return number;
}

hf_verdict hf_ignore_rules_judge(const hf_ignore_rules *list, const hf_judged_entry *entry) {
    const judgement asked = {list, entry};
    size_t number =
        list->pairs
            ? last_of_few(&asked)
            : hf_last_matching_glob(&list->index, list->has_anchored ? entry->path : entry->name,
                                    rule_matches, &asked);
    return number == 0 ? HF_NO_VERDICT : list->rules[number - 1].negated ? HF_KEPT : HF_IGNORED;
}

void hf_ignore_rules_free(hf_ignore_rules *list) {
    while (list->text_count > 0)
        free(list->texts[--list->text_count]);
    free(list->texts);
    free(list->rules);
    free(list->pairs);
    hf_glob_index_free(&list->index);
}
