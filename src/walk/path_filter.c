#include "walk/path_filter.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "io/whole_file.h"
#include "walk/git_files.h"

static bool add_file(hf_ignore_rules *rules, hf_contents *file, hf_fault *fault) {
    bool has_memory = hf_ignore_rules_add_lines(rules, file->data, file->size);
    hf_contents_free(file);
    return has_memory || hf_fail_for_memory(fault);
}

static bool add_glob(hf_path_filter *filter, const hf_glob *glob, hf_fault *fault) {
    if (glob->kind == HF_GLOB_IGNORE_FILE) {
        hf_contents file;
        return hf_load_file(&file, glob->text, HF_READ_IT, fault) &&
               add_file(&filter->named, &file, fault);
    }
    bool is_type = glob->kind == HF_GLOB_TYPE || glob->kind == HF_GLOB_TYPE_NOT;
    hf_ignore_rules *rules = is_type                      ? &filter->types
                             : glob->kind == HF_GLOB_PATH ? &filter->globs
                                                          : &filter->globs_in_any_case;
    size_t count = rules->count;
    if (!hf_ignore_rules_add_glob(rules, glob->text, is_type, fault))
        return false;
    for (struct hf_ignore_rule *rule; count < rules->count; count++) {
        rule = &rules->rules[count];
        rule->negated = is_type ? glob->kind == HF_GLOB_TYPE : !rule->negated;
        *(is_type ? &filter->has_including_type : &filter->has_including_glob) |= rule->negated;
    }
    return true;
}

bool hf_path_filter_begin(hf_path_filter *filter, const hf_walk_options *options, hf_fault *fault) {
    filter->filters = filter->files.filters = options->filters;
    filter->globs_in_any_case.ignores_case = true;
    for (size_t i = 0; i < options->glob_count; i++)
        if (hf_is_for_path_filter(options->globs[i].kind) &&
            !add_glob(filter, &options->globs[i], fault))
            return false;
    return (hf_ignore_rules_finish(&filter->globs) &&
            hf_ignore_rules_finish(&filter->globs_in_any_case) &&
            hf_ignore_rules_finish(&filter->types) && hf_ignore_rules_finish(&filter->named)) ||
           hf_fail_for_memory(fault);
}

static hf_verdict judge_by(const hf_ignore_rules *rules, const hf_judged_entry *entry) {
    return rules->count ? hf_ignore_rules_judge(rules, entry) : HF_NO_VERDICT;
}

static hf_verdict judge_by_globs(const hf_path_filter *filter, const hf_judged_entry *entry) {
    hf_verdict verdict = judge_by(&filter->globs_in_any_case, entry);
    return verdict ? verdict : judge_by(&filter->globs, entry);
}

/* They are read only once the walk is in a repository. */
static void read_user_rules(hf_path_filter *filter, hf_fault *fault) {
    hf_contents file;
    char *path = hf_git_user_exclude_path(fault);
    filter->has_read_user_rules = true;
    filter->of_user.ignores_case = filter->filters & HF_FILTER_ANY_CASE;
    if (path && hf_read_file_if_there(&file, AT_FDCWD, path, true, fault) &&
        add_file(&filter->of_user, &file, fault) && !hf_ignore_rules_finish(&filter->of_user))
        hf_fail_for_memory(fault);
    free(path);
}

static hf_verdict judge_by_files(hf_path_filter *filter, const hf_judged_entry *entry,
                                 hf_fault *fault) {
    hf_verdict verdict =
        hf_path_filter_reads_files(filter)
            ? hf_ignore_files_judge(&filter->files, entry->name, entry->is_folder, fault)
            : HF_NO_VERDICT;
    if (!verdict && (filter->filters & HF_FILTER_GIT_GLOBAL) &&
        hf_ignore_files_heed_git(&filter->files)) {
        if (!filter->has_read_user_rules)
            read_user_rules(filter, fault);
        verdict = hf_has_failed(fault) ? verdict : judge_by(&filter->of_user, entry);
    }
    return verdict ? verdict : judge_by(&filter->named, entry);
}

/* The last two steps, for an entry that no glob matches. It may have been kept by an ignore file.
 */
static hf_name_verdict judge_by_name(const hf_path_filter *filter, const hf_judged_entry *entry,
                                     bool skips_if_hidden) {
    hf_verdict verdict = entry->is_folder ? HF_NO_VERDICT : judge_by(&filter->types, entry);
    if (verdict == HF_IGNORED ||
        (!verdict && skips_if_hidden && *(const char *)entry->name.data == '.'))
        return HF_NAME_EXCLUDED;
    bool is_left_out = filter->has_including_glob || (!verdict && filter->has_including_type);
    return is_left_out && !entry->is_folder ? HF_NAME_NOT_INCLUDED : HF_NAME_TAKEN;
}

static hf_bytes from_working_folder(hf_path_filter *filter, hf_bytes path, hf_fault *fault) {
    const char *text = path.data;
    size_t skipped = strncmp(text, "./", 2) == 0 ? 2 : 0;
    if (*text == '/' && !filter->working_folder && !(filter->working_folder = getcwd(NULL, 0)) &&
        (errno == ENOMEM || !(filter->working_folder = hf_copy_string(""))))
        hf_fail_for_memory(fault);
    if (*text == '/' && filter->working_folder) {
        size_t size = strlen(filter->working_folder);
        size -= size == 1;
        skipped = strncmp(text, filter->working_folder, size) == 0 && text[size] == '/' ? size : 0;
    }
    skipped += skipped || *text == '/' ? strspn(text + skipped, "/") : 0;
    return (hf_bytes){text + skipped, path.size - skipped};
}

hf_name_verdict hf_judge_path(hf_path_filter *filter, hf_judged_entry entry, hf_fault *fault) {
    entry.path = from_working_folder(filter, entry.path, fault);
    hf_verdict verdict = judge_by_globs(filter, &entry);
    if (verdict)
        return verdict == HF_KEPT ? HF_NAME_TAKEN : HF_NAME_EXCLUDED;
    verdict = judge_by_files(filter, &entry, fault);
    return verdict == HF_IGNORED
               ? HF_NAME_EXCLUDED
               : judge_by_name(filter, &entry, !verdict && (filter->filters & HF_FILTER_HIDDEN));
}

hf_name_verdict hf_judge_member(const hf_path_filter *filter, const hf_judged_entry *entry) {
    hf_verdict verdict = judge_by_globs(filter, entry);
    return !verdict             ? judge_by_name(filter, entry, false)
           : verdict == HF_KEPT ? HF_NAME_TAKEN
                                : HF_NAME_EXCLUDED;
}

void hf_path_filter_free(hf_path_filter *filter) {
    hf_ignore_rules *all[] = {&filter->globs, &filter->globs_in_any_case, &filter->types,
                              &filter->of_user, &filter->named};
    for (size_t i = 0; i < HF_COUNT_OF(all); i++)
        hf_ignore_rules_free(all[i]);
    hf_ignore_files_free(&filter->files);
    free(filter->working_folder);
}
