#include "walk/member_walk.h"

/* `path` is the start of a member's name, and ends with `name`. */
static hf_name_verdict judge_by_path(const hf_walker *walker, const char *path, const char *name,
                                     bool is_folder) {
    path += strncmp(path, "./", 2) == 0 ? 2 : 0;
    return hf_judge_member(
        &walker->paths, &(hf_judged_entry){{path, strlen(path)}, {name, strlen(name)}, is_folder});
}

/* An archive need not have entries for its folders, so each member's are taken from its name. */
static bool is_in_skipped_folder(const hf_walker *walker, char *name) {
    bool skips = false, may_skip = walker->folder_names.count || walker->folders_in_scope.count ||
                                   walker->filters_paths;
    for (char *start = name, *slash; may_skip && !skips && (slash = strchr(start, '/'));
         start = slash + 1) {
        *slash = '\0';
        skips = *start && strcmp(start, ".") != 0 &&
                (hf_judge_walked_name(walker, start, true) != HF_NAME_TAKEN ||
                 judge_by_path(walker, name, start, true) != HF_NAME_TAKEN);
        *slash = '/';
    }
    return skips;
}

static hf_name_verdict judge(const hf_member_walk *walk, char *name) {
    const hf_walker *walker = walk->walker;
    if (!name)
        return walk->entry->is_wanted_only_as_archive ? HF_NAME_NOT_INCLUDED : HF_NAME_TAKEN;
    locale_t threads_own = uselocale(walker->bytewise);
    hf_name_verdict verdict = is_in_skipped_folder(walker, name)
                                  ? HF_NAME_EXCLUDED
                                  : hf_judge_walked_name(walker, name, false);
    uselocale(threads_own);
    const char *slash = strrchr(name, '/');
    return verdict == HF_NAME_TAKEN && walker->filters_paths
               ? judge_by_path(walker, name, slash ? slash + 1 : name, false)
               : verdict;
}

static char *path_of(const char *archive, const char *member) {
    if (!member)
        return hf_copy_string(archive);
    char *path = malloc(strlen(archive) + strlen(member) + sizeof "{}");
    if (path)
        memcpy(stpcpy(stpcpy(stpcpy(path, archive), "{"), member), "}", sizeof "}");
    return path;
}

bool hf_next_member(hf_member_walk *walk, hf_walk_entry *entry, hf_fault *fault) {
    const hf_monitor *monitor = walk->walker->rules.monitor;
    for (hf_member *member; !hf_should_stop(monitor) && (member = hf_archive_next(walk->archive));
         hf_member_free(member)) {
        hf_name_verdict verdict = judge(walk, member->name);
        walk->has_included |= verdict == HF_NAME_TAKEN;
        walk->has_left_out |= verdict == HF_NAME_NOT_INCLUDED;
        if (verdict == HF_NAME_EXCLUDED)
            continue;
        *entry = (hf_walk_entry){.input = walk->entry->input,
                                 .path = path_of(walk->name, member->name),
                                 .is_named = walk->is_wrapping && walk->entry->is_named,
                                 .is_file = true,
                                 .is_wanted_only_as_archive = verdict == HF_NAME_NOT_INCLUDED,
                                 .member = member,
                                 .depth = walk->entry->depth + 1};
        if (!entry->path) {
            hf_member_free(member);
            return hf_fail_for_memory(fault);
        }
        if (member->needs_stream)
            hf_member_hold(member);
        return true;
    }
    return false;
}
