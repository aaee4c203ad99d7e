#include "walk/ignore_files.h"

#include <errno.h>
#include <limits.h>
#include <unistd.h>

#include "io/paths.h"
#include "io/whole_file.h"
#include "walk/git_files.h"

/* A file of an earlier kind overrules one of a later kind, however near that is. */
enum { RGIGNORE, DOT_IGNORE, GITIGNORE, GIT_EXCLUDE, KINDS };

/* Scopes name each other by their depths, from 1, so that 0 is none. */
typedef struct hf_ignoring_folder {
    size_t path_size; /* with a slash at its end */
    hf_ignore_rules rules[KINDS];
    size_t next_ruled[KINDS]; /* the nearest above it whose rules of that kind hold here */
    bool is_in_repository;
    bool has_rules; /* it or one above it */
} scope;

static scope *innermost(const hf_ignore_files *files) {
    assert(files->depth > 0);
    return &files->scopes[files->depth - 1];
}

/* Puts the name after the innermost folder's path, with room for a slash. */
static bool name_entry(hf_ignore_files *files, hf_bytes name, hf_fault *fault) {
    size_t start = files->depth ? innermost(files)->path_size : 0;
    if (!HF_RESERVE(files->path, files->path_capacity, start + name.size + 1))
        return hf_fail_for_memory(fault);
    *(char *)mempcpy(files->path + start, name.data, name.size) = '\0';
    return true;
}

bool hf_ignore_files_heed_git(const hf_ignore_files *files) {
    return (files->filters & HF_FILTER_WITHOUT_GIT) || innermost(files)->is_in_repository;
}

hf_verdict hf_ignore_files_judge(hf_ignore_files *files, hf_bytes name, bool is_folder,
                                 hf_fault *fault) {
    if (!innermost(files)->has_rules || !name_entry(files, name, fault))
        return HF_NO_VERDICT;
    size_t size = innermost(files)->path_size + name.size;
    size_t outermost = files->filters & HF_FILTER_PARENTS ? 1 : files->named_depth;
    hf_verdict verdict = HF_NO_VERDICT;
    for (size_t kind = 0; kind < KINDS; kind++)
        for (size_t depth = files->depth; depth >= outermost && !verdict;) {
            const scope *folder = &files->scopes[depth - 1];
            hf_bytes path = {files->path + folder->path_size, size - folder->path_size};
            if (folder->rules[kind].count)
                verdict = hf_ignore_rules_judge(&folder->rules[kind],
                                                &(hf_judged_entry){path, name, is_folder});
            depth = folder->next_ruled[kind];
        }
    return verdict;
}

/* ---- Entering and leaving. The listing is null for a folder above the named one. ---- */

static bool has_entry(int fd, const hf_folder_listing *listing, const char *name) {
    struct stat status;
    return (!listing || hf_listing_has(listing, name)) && fstatat(fd, name, &status, 0) == 0;
}

static void read_rules(const hf_ignore_files *files, hf_ignore_rules *rules, int fd,
                       const char *path, hf_fault *fault) {
    hf_contents file;
    hf_read_file_if_there(&file, fd, path, true, fault);
    rules->ignores_case = files->filters & HF_FILTER_ANY_CASE;
    if (!hf_ignore_rules_add_lines(rules, file.data, file.size) || !hf_ignore_rules_finish(rules))
        hf_fail_for_memory(fault);
    hf_contents_free(&file);
}

static void read_folder(const hf_ignore_files *files, scope *folder, int fd,
                        const hf_folder_listing *listing, hf_fault *fault) {
    static const char *const names[] = {".rgignore", ".ignore", ".gitignore"};
    uint32_t heeded = files->filters;
    if (!folder->is_in_repository && !(heeded & HF_FILTER_WITHOUT_GIT))
        heeded &= ~(HF_FILTER_GITIGNORE | HF_FILTER_GIT_EXCLUDE);
    for (size_t kind = 0; kind < HF_COUNT_OF(names); kind++)
        if (heeded & (kind == GITIGNORE ? HF_FILTER_GITIGNORE : HF_FILTER_DOT_IGNORE) &&
            (!listing || hf_listing_has(listing, names[kind])))
            read_rules(files, &folder->rules[kind], fd, names[kind], fault);
    char *path = (heeded & HF_FILTER_GIT_EXCLUDE) && has_entry(fd, listing, ".git")
                     ? hf_git_exclude_path(fd, fault)
                     : NULL;
    if (path)
        read_rules(files, &folder->rules[GIT_EXCLUDE], fd, path, fault);
    free(path);
    for (size_t kind = 0; kind < KINDS; kind++)
        folder->has_rules |= folder->rules[kind].count > 0;
}

static void push(hf_ignore_files *files, int fd, hf_bytes name, const hf_folder_listing *listing,
                 hf_fault *fault) {
    if (!name_entry(files, name, fault) ||
        (!HF_RESERVE(files->scopes, files->capacity, files->depth + 1) &&
         !hf_fail_for_memory(fault)))
        return;
    bool is_top = !(files->filters & HF_FILTER_WITHOUT_GIT) &&
                  (has_entry(fd, listing, ".git") || has_entry(fd, listing, ".jj"));
    const scope *parent = files->depth ? innermost(files) : &(scope){0};
    scope *folder = &files->scopes[files->depth];
    *folder = (scope){.path_size = parent->path_size + name.size + 1,
                      .is_in_repository = is_top || parent->is_in_repository,
                      .has_rules = parent->has_rules};
    for (size_t kind = 0; kind < (is_top ? GITIGNORE : KINDS); kind++)
        folder->next_ruled[kind] =
            parent->rules[kind].count ? files->depth : parent->next_ruled[kind];
    files->path[folder->path_size - 1] = '/';
    files->depth++;
    if (listing || (files->filters & HF_FILTER_PARENTS))
        read_folder(files, folder, fd, listing, fault);
}

void hf_ignore_files_enter(hf_ignore_files *files, int fd, const char *name,
                           const hf_folder_listing *listing, hf_fault *fault) {
    push(files, fd, (hf_bytes){name, strlen(name)}, listing, fault);
}

/* The folders above a named one stay, as the next that is named may well share them. */
void hf_ignore_files_leave(hf_ignore_files *files) {
    if (files->depth == 0)
        return;
    for (size_t kind = 0; kind < KINDS; kind++)
        hf_ignore_rules_free(&innermost(files)->rules[kind]);
    files->depth--;
}

void hf_ignore_files_begin(hf_ignore_files *files, int fd, const char *path,
                           const hf_folder_listing *listing, hf_fault *fault) {
    char real[PATH_MAX];
    bool is_known = realpath(path, real) != NULL;
    if (!is_known && errno == ENOMEM)
        hf_fail_for_memory(fault);
    if (!is_known || strcmp(real, "/") == 0)
        *real = '\0';
    while (files->depth > 0 && strncmp(real, files->path, innermost(files)->path_size) != 0)
        hf_ignore_files_leave(files);
    char *name = real + (files->depth ? innermost(files)->path_size : 0);
    for (char *slash; !hf_has_failed(fault) && (slash = strchr(name, '/')); name = slash + 1) {
        char next = slash[1];
        slash[1] = '\0';
        int folder = open(real, O_PATH | O_DIRECTORY | O_CLOEXEC);
        slash[1] = next;
        push(files, folder, (hf_bytes){name, (size_t)(slash - name)}, NULL, fault);
        if (folder >= 0)
            close(folder);
    }
    if (!hf_has_failed(fault))
        hf_ignore_files_enter(files, fd, name, listing, fault);
    files->named_depth = files->depth;
}

void hf_ignore_files_free(hf_ignore_files *files) {
    while (files->depth > 0)
        hf_ignore_files_leave(files);
    free(files->scopes);
    free(files->path);
}
