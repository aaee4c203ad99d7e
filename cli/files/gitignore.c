#include "files/gitignore.h"

#include "common/message.h"
#include "common/paths.h"
#include "files/git_repository.h"

struct ignore_scope {
    ignore_scope *parent; /* null at the top of a repository */
    bool owns_parent;
    git_repository *repository;
    char *path; /* from the top */
    ignore_rules rules;
    bool all_ignored; /* the folder is ignored, and was entered for its tracked files */
};

static bool holds_repository(const char *folder) {
    struct stat status;
    char *path = join_path(folder, ".git");
    bool found = stat_path(path, &status) == 0;
    free(path);
    return found;
}

static bool rules_ignore(const ignore_scope *scope, const char *path, bool is_folder) {
    const git_repository *repository = scope->repository;
    verdict found = scope->all_ignored ? IGNORED : NO_VERDICT;
    for (; scope && !found; scope = scope->parent) {
        size_t skipped = *scope->path ? strlen(scope->path) + 1 : 0;
        found =
            ignore_rules_judge(&scope->rules, path + skipped, is_folder, repository->ignores_case);
    }
    if (!found)
        found =
            ignore_rules_judge(&repository->excluded, path, is_folder, repository->ignores_case);
    if (!found)
        found = ignore_rules_judge(&repository->excluded_everywhere, path, is_folder,
                                   repository->ignores_case);
    return found == IGNORED;
}

ignore_scope *ignore_scope_enter(ignore_scope *parent, const char *path, const char *name) {
    ignore_scope *scope = allocate(1, sizeof *scope);
    if (parent && !holds_repository(path)) {
        *scope = (ignore_scope){.parent = parent,
                                .repository = parent->repository,
                                .path = join_path(parent->path, name)};
        scope->all_ignored = rules_ignore(parent, scope->path, true);
    } else {
        scope->repository = allocate(1, sizeof *scope->repository);
        scope->path = join_path("", "");
        git_repository_open(scope->repository, path);
    }
    read_ignore_file(&scope->rules, path, ".gitignore");
    return scope;
}

/* The length of the longest leading part of an absolute path that holds a repository. */
static size_t find_top(char *path) {
    size_t size = strlen(path);
    for (size_t end = size; end > 0; end--) {
        char next = path[end];
        path[end] = '\0';
        bool found = (next == '/' || end == size || end == 1) && holds_repository(path);
        path[end] = next;
        if (found)
            return end;
    }
    return size;
}

ignore_scope *ignore_scope_begin(const char *path) {
    char *whole = realpath(path, NULL);
    if (!whole)
        return ignore_scope_enter(NULL, path, "");
    ignore_scope *scope = NULL;
    for (size_t end = find_top(whole);; end += 1 + strcspn(whole + end + 1, "/")) {
        char *folder = formatted("%.*s", (int)end, whole);
        scope = ignore_scope_enter(scope, folder, strrchr(folder, '/') + 1);
        scope->owns_parent = true;
        scope->all_ignored = false; /* the user asked for this folder */
        free(folder);
        if (!whole[end])
            break;
    }
    free(whole);
    return scope;
}

void ignore_scope_leave(ignore_scope *scope) {
    for (ignore_scope *next; scope; scope = next) {
        next = scope->owns_parent ? scope->parent : NULL;
        if (!scope->parent) {
            git_repository_close(scope->repository);
            free(scope->repository);
        }
        ignore_rules_free(&scope->rules);
        free(scope->path);
        free(scope);
    }
}

bool ignore_scope_skips(const ignore_scope *scope, const char *name, bool is_folder) {
    if (strcmp(name, ".git") == 0)
        return true;
    char *path = join_path(scope->path, name);
    bool skips =
        rules_ignore(scope, path, is_folder) &&
        !git_repository_tracks(scope->repository, path, is_folder) &&
        !(is_folder && git_repository_tracks(scope->repository, path, false)); /* a submodule */
    free(path);
    return skips;
}
