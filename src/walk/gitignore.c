#include "walk/gitignore.h"

#include <errno.h>
#include <limits.h>

#include "io/paths.h"
#include "walk/git_repository.h"

struct hf_ignore_scope {
    hf_ignore_scope *parent; /* null at the top of a repository */
    bool owns_parent;        /* that is above the folder that the user named */
    hf_git_repository *repository;
    char *path; /* from the top */
    hf_ignore_rules rules;
    bool all_ignored; /* the folder is ignored, and was entered for its tracked files */
};

static bool holds_repository(const char *folder, hf_fault *fault) {
    struct stat status;
    char *path = hf_join_path(folder, ".git");
    bool found = path ? hf_stat_path(AT_FDCWD, path, &status) == 0 : hf_fail_for_memory(fault);
    free(path);
    return found;
}

static bool rules_ignore(const hf_ignore_scope *scope, const char *path, bool is_folder) {
    const hf_git_repository *repository = scope->repository;
    hf_verdict found = scope->all_ignored ? HF_IGNORED : HF_NO_VERDICT;
    for (; scope && !found; scope = scope->parent) {
        size_t skipped = *scope->path ? strlen(scope->path) + 1 : 0;
        found = hf_ignore_rules_judge(&scope->rules, path + skipped, is_folder,
                                      repository->ignores_case);
    }
    if (!found)
        found =
            hf_ignore_rules_judge(&repository->excluded, path, is_folder, repository->ignores_case);
    if (!found)
        found = hf_ignore_rules_judge(&repository->excluded_everywhere, path, is_folder,
                                      repository->ignores_case);
    return found == HF_IGNORED;
}

hf_ignore_scope *hf_ignore_scope_enter(hf_ignore_scope *parent, const char *path, const char *name,
                                       hf_fault *fault) {
    hf_ignore_scope *scope = calloc(1, sizeof *scope);
    if (!scope) {
        hf_fail_for_memory(fault);
        return NULL;
    }
    if (parent && !holds_repository(path, fault)) {
        scope->parent = parent;
        scope->repository = parent->repository;
        if ((scope->path = hf_join_path(parent->path, name)))
            scope->all_ignored = rules_ignore(parent, scope->path, true);
    } else if ((scope->repository = calloc(1, sizeof *scope->repository))) {
        scope->path = hf_copy_string("");
        hf_git_repository_open(scope->repository, path, fault);
    }
    if (!scope->path)
        hf_fail_for_memory(fault);
    hf_read_ignore_file(&scope->rules, path, ".gitignore", fault);
    return scope;
}

/* The length of the longest leading part of an absolute path that holds a repository. */
static size_t find_top(char *path, hf_fault *fault) {
    size_t size = strlen(path);
    for (size_t end = size; end > 0; end--) {
        char next = path[end];
        path[end] = '\0';
        bool found = (next == '/' || end == size || end == 1) && holds_repository(path, fault);
        path[end] = next;
        if (found)
            return end;
    }
    return size;
}

/* Enters a folder that is the named one or lies above it, and takes over the parent. */
static hf_ignore_scope *descend(hf_ignore_scope *parent, const char *folder, hf_fault *fault) {
    hf_ignore_scope *scope = hf_ignore_scope_enter(parent, folder, strrchr(folder, '/') + 1, fault);
    if (!scope || !scope->parent)
        hf_ignore_scope_leave(parent);
    if (scope) {
        scope->owns_parent = true;
        scope->all_ignored = false; /* the user asked for this folder */
    }
    return scope;
}

hf_ignore_scope *hf_ignore_scope_begin(const char *path, hf_fault *fault) {
    char absolute[PATH_MAX];
    if (!realpath(path, absolute)) {
        if (errno == ENOMEM)
            hf_fail_for_memory(fault);
        return hf_ignore_scope_enter(NULL, path, "", fault);
    }
    hf_ignore_scope *scope = NULL;
    for (size_t end = find_top(absolute, fault);; end += 1 + strcspn(absolute + end + 1, "/")) {
        char next = absolute[end];
        absolute[end] = '\0';
        scope = descend(scope, absolute, fault);
        absolute[end] = next;
        if (!next || hf_has_failed(fault))
            return scope;
    }
}

void hf_ignore_scope_leave(hf_ignore_scope *scope) {
    for (hf_ignore_scope *next; scope; scope = next) {
        next = scope->owns_parent ? scope->parent : NULL;
        if (!scope->parent && scope->repository) {
            hf_git_repository_close(scope->repository);
            free(scope->repository);
        }
        hf_ignore_rules_free(&scope->rules);
        free(scope->path);
        free(scope);
    }
}

bool hf_ignore_scope_skips(const hf_ignore_scope *scope, const char *name, bool is_folder,
                           hf_fault *fault) {
    if (strcmp(name, ".git") == 0)
        return true;
    char *path = hf_join_path(scope->path, name);
    if (!path)
        return hf_fail_for_memory(fault);
    /* A submodule is a folder that git tracks as if it were a file. */
    bool skips = rules_ignore(scope, path, is_folder) &&
                 !hf_git_repository_tracks(scope->repository, path, false, fault) &&
                 !(is_folder && hf_git_repository_tracks(scope->repository, path, true, fault));
    free(path);
    return skips;
}
