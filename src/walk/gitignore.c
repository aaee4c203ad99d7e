#include "walk/gitignore.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

#include "io/paths.h"
#include "walk/git_repository.h"

/* A folder. Scopes name each other by their depths, from 1, so that 0 is none. */
typedef struct hf_ignore_scope {
    size_t path_size; /* with a slash at its end, unless it is 0 */
    hf_git_repository *repository;
    size_t top;        /* of the repository, which that scope owns unless it is the first */
    size_t next_ruled; /* the nearest above it in the repository that has rules */
    hf_ignore_rules rules;
    bool all_ignored; /* the folder is ignored, and was entered for its tracked files */
} ignore_scope;

static ignore_scope *scope_at(const hf_ignoring *ignoring, size_t depth) {
    assert(depth > 0 && depth <= ignoring->depth);
    return &ignoring->scopes[depth - 1];
}

static void note_problem(hf_ignoring *ignoring, const hf_git_repository *repository) {
    if (!*ignoring->problem)
        snprintf(ignoring->problem, sizeof ignoring->problem, "%s", repository->problem);
}

/* ---- Judging ---- */

/* Puts the name after the innermost folder's path. The entry's path is null if memory ran out. */
static hf_judged_entry name_entry(hf_ignoring *ignoring, const char *name, bool is_folder,
                                  hf_fault *fault) {
    size_t start = scope_at(ignoring, ignoring->depth)->path_size, size = strlen(name);
    if (!HF_RESERVE(ignoring->path, ignoring->path_capacity, start + size + 1)) {
        hf_fail_for_memory(fault);
        return (hf_judged_entry){0};
    }
    memcpy(ignoring->path + start, name, size + 1);
    return (hf_judged_entry){{ignoring->path, start + size}, {name, size}, is_folder};
}

static hf_verdict judge_from(const ignore_scope *scope, const hf_ignore_rules *rules,
                             hf_judged_entry entry) {
    entry.path = (hf_bytes){(const char *)entry.path.data + scope->path_size,
                            entry.path.size - scope->path_size};
    return rules->count ? hf_ignore_rules_judge(rules, &entry) : HF_NO_VERDICT;
}

static bool rules_ignore(const hf_ignoring *ignoring, hf_judged_entry entry) {
    const ignore_scope *innermost = scope_at(ignoring, ignoring->depth);
    const ignore_scope *top = scope_at(ignoring, innermost->top);
    hf_verdict found = innermost->all_ignored ? HF_IGNORED : HF_NO_VERDICT;
    for (size_t depth = ignoring->depth; depth && !found;) {
        const ignore_scope *scope = scope_at(ignoring, depth);
        found = judge_from(scope, &scope->rules, entry);
        depth = scope->next_ruled;
    }
    found = found ? found : judge_from(top, &top->repository->excluded, entry);
    found = found ? found : judge_from(top, &top->repository->excluded_everywhere, entry);
    return found == HF_IGNORED;
}

/* For the entry that was named last. With `inside`, it asks about what that holds. */
static bool is_tracked(hf_ignoring *ignoring, bool inside, hf_fault *fault) {
    const ignore_scope *top = scope_at(ignoring, scope_at(ignoring, ignoring->depth)->top);
    bool tracks =
        hf_git_repository_tracks(top->repository, ignoring->path + top->path_size, inside, fault);
    if (top->repository->has_top)
        note_problem(ignoring, top->repository);
    return tracks;
}

bool hf_ignoring_skips(hf_ignoring *ignoring, const char *name, bool is_folder, hf_fault *fault) {
    bool ignores_case = scope_at(ignoring, ignoring->depth)->repository->ignores_case;
    if (*name == '.' && (ignores_case ? strcasecmp(name, ".git") : strcmp(name, ".git")) == 0)
        return true;
    hf_judged_entry entry = name_entry(ignoring, name, is_folder, fault);
    /* A submodule is a folder that git tracks as if it were a file. */
    return entry.path.data && rules_ignore(ignoring, entry) &&
           !is_tracked(ignoring, false, fault) && !(is_folder && is_tracked(ignoring, true, fault));
}

/* ---- Entering and leaving ---- */

static bool is_same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static bool has_dot_git(int folder) {
    struct stat status;
    return fstatat(folder, ".git", &status, 0) == 0;
}

/* The repository that starts at the entry that was named last, or null. As for git, a folder that
 * holds files of the outer one is not another, whatever else it holds. */
static hf_git_repository *find_inner_repository(hf_ignoring *ignoring, int fd, hf_fault *fault) {
    struct stat status;
    if (!has_dot_git(fd) || fstat(fd, &status) != 0 || is_tracked(ignoring, true, fault))
        return NULL;
    hf_git_repository *found = hf_git_repository_find((hf_git_place){fd, ignoring->monitor}, fault);
    if (found && (found->has_top ? is_same_file(&found->top, &status) : *found->problem)) {
        note_problem(ignoring, found);
        return found;
    }
    hf_git_repository_free(found);
    return NULL;
}

/* If the scope has no `top`, it is one. */
static void push(hf_ignoring *ignoring, ignore_scope scope, int fd, bool may_have_rules,
                 hf_fault *fault) {
    if (!HF_RESERVE(ignoring->scopes, ignoring->capacity, ignoring->depth + 1)) {
        hf_git_repository_free(scope.top || ignoring->depth == 0 ? NULL : scope.repository);
        hf_fail_for_memory(fault);
        return;
    }
    if (!scope.top) {
        scope.top = ignoring->depth + 1;
        hf_git_repository_read_rules(scope.repository, fd, fault);
    }
    if (may_have_rules)
        hf_ignore_rules_read(&scope.rules, fd, ".gitignore", false, scope.repository->ignores_case,
                             fault);
    ignoring->scopes[ignoring->depth++] = scope;
}

/* The listing is null for a folder above the named one, as that may be closed to us. */
void hf_ignoring_enter(hf_ignoring *ignoring, int fd, const char *name,
                       const hf_folder_listing *listing, hf_fault *fault) {
    hf_judged_entry entry = name_entry(ignoring, name, true, fault);
    if (!entry.path.data)
        return;
    ignore_scope scope = {.path_size = entry.path.size + 1};
    if (!listing || hf_listing_has(listing, ".git"))
        scope.repository = find_inner_repository(ignoring, fd, fault);
    if (!scope.repository) {
        const ignore_scope *parent = scope_at(ignoring, ignoring->depth);
        scope.repository = parent->repository;
        scope.top = parent->top;
        scope.next_ruled = parent->rules.count ? ignoring->depth : parent->next_ruled;
        scope.all_ignored = listing && rules_ignore(ignoring, entry); /* the user asked for those */
    }
    ignoring->path[entry.path.size] = '/';
    push(ignoring, scope, fd, !listing || hf_listing_has(listing, ".gitignore"), fault);
}

static void pop(hf_ignoring *ignoring) {
    ignore_scope *scope = scope_at(ignoring, ignoring->depth);
    if (scope->top == ignoring->depth && ignoring->depth > 1)
        hf_git_repository_free(scope->repository);
    hf_ignore_rules_free(&scope->rules);
    ignoring->depth--;
}

void hf_ignoring_leave(hf_ignoring *ignoring) {
    size_t depth = ignoring->depth > ignoring->named_depth ? ignoring->depth - 1 : 0;
    while (ignoring->depth > depth)
        pop(ignoring);
}

void hf_ignoring_free(hf_ignoring *ignoring) {
    while (ignoring->depth > 0)
        pop(ignoring);
    hf_git_repository_free(ignoring->named_repository);
    free(ignoring->scopes);
    free(ignoring->path);
}

/* ---- The named folder, and those above it. `real` is its real path. ---- */

static int open_start_of(char *real, size_t size) {
    char next = real[size];
    real[size] = '\0';
    int fd = open(size ? real : "/", O_PATH | O_DIRECTORY | O_CLOEXEC);
    real[size] = next;
    return fd;
}

/* The size of the longest start of the path that is the folder `wanted`, or with null that holds a
 * .git. It is SIZE_MAX if there is none, and *found is then zeroed. */
static size_t find_above(char *real, const struct stat *wanted, struct stat *found) {
    for (size_t size = strlen(real); *real;
         size = (size_t)((char *)memrchr(real, '/', size) - real)) {
        int fd = open_start_of(real, size);
        bool is_found =
            fstat(fd, found) == 0 && (wanted ? is_same_file(found, wanted) : has_dot_git(fd));
        close(fd);
        if (is_found)
            return size;
        if (size == 0)
            break;
    }
    *found = (struct stat){0};
    return SIZE_MAX;
}

/* Where git could not say, the nearest .git is taken for the top. */
static size_t find_top(const hf_git_repository *repository, char *real) {
    struct stat found;
    if (!repository || (!repository->has_top && !*repository->problem))
        return SIZE_MAX;
    return find_above(real, repository->has_top ? &repository->top : NULL, &found);
}

static size_t ask_again(hf_ignoring *ignoring, int folder, char *real, hf_fault *fault) {
    hf_git_repository_free(ignoring->named_repository);
    ignoring->named_repository =
        hf_git_repository_find((hf_git_place){folder, ignoring->monitor}, fault);
    return find_top(ignoring->named_repository, real);
}

/* Sets the named repository, and returns the size of the start of the path that is its top, or
 * SIZE_MAX. GIT_DIR and its like count only for a folder in the work tree that they are about. */
static size_t find_repository(hf_ignoring *ignoring, int fd, char *real, hf_fault *fault) {
    bool has_variables = getenv("GIT_DIR") || getenv("GIT_WORK_TREE") || getenv("GIT_INDEX_FILE");
    struct stat start, last_start = ignoring->last_start;
    find_above(real, NULL, &start);
    ignoring->last_start = start;
    size_t top = find_top(ignoring->named_repository, real);
    if (ignoring->named_repository && is_same_file(&start, &last_start) &&
        (top != SIZE_MAX || (start.st_ino == 0 && !has_variables)))
        return top;
    top = has_variables ? ask_again(ignoring, AT_FDCWD, real, fault) : SIZE_MAX;
    bool is_own = top != SIZE_MAX && (getenv("GIT_DIR") || start.st_ino == 0 ||
                                      is_same_file(&start, &ignoring->named_repository->top));
    return is_own ? top : ask_again(ignoring, fd, real, fault);
}

void hf_ignoring_begin(hf_ignoring *ignoring, int fd, const char *path, hf_fault *fault) {
    char real[PATH_MAX];
    if (!realpath(path, real)) {
        if (errno == ENOMEM)
            hf_fail_for_memory(fault);
        *real = '\0';
    }
    size_t size = find_repository(ignoring, fd, real, fault), whole = strlen(real);
    hf_git_repository *repository = ignoring->named_repository;
    if (!repository)
        return;
    if (size == SIZE_MAX) {
        repository->has_top = false;
        size = whole;
    } else {
        note_problem(ignoring, repository);
    }
    int folder = size == whole ? fd : open_start_of(real, size);
    push(ignoring, (ignore_scope){.repository = repository}, folder, true, fault);
    while (size < whole) {
        close(folder);
        const char *name = real + size + 1;
        size += 1 + strcspn(name, "/");
        folder = size == whole ? fd : open_start_of(real, size);
        real[size] = '\0';
        if (!hf_has_failed(fault))
            hf_ignoring_enter(ignoring, folder, name, NULL, fault);
        real[size] = '/';
    }
    ignoring->named_depth = ignoring->depth;
}

bool hf_warn_of_git(hf_fault *warning, const char *problem) {
    return hf_fail(warning, (hf_notice){.kind = HF_NOTICE_GIT_FAILED, .severity = HF_WARNING},
                   "git's settings and tracked files are not known, so ignore rules may skip "
                   "too much or too little (%s)",
                   problem);
}
