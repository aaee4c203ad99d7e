#include "walk/git_repository.h"

#include <stdio.h>
#include <unistd.h>

#include "io/paths.h"
#include "walk/git_files.h"

/* The status of "git config" if it has nothing to list. */
enum { NOT_SET = 1 };

/* That there is no repository, or that a .git leads to none, is an answer and no problem. */
static void note_problem(hf_git_repository *repository, const hf_git_command *command) {
    if (!*repository->problem && !strstr(command->problem, "not a git repository") &&
        !strstr(command->problem, "gitfile"))
        memcpy(repository->problem, command->problem, sizeof repository->problem);
}

/* The answer has a line for each question, but none for the way up if there is no work tree. */
static void take_places(hf_git_repository *repository, hf_git_command *command, hf_fault *fault) {
    if (command->status != 0) {
        note_problem(repository, command);
        return;
    }
    char *rest = command->output;
    strsep(&rest, "\n");
    const char *way_up = strsep(&rest, "\n");
    if (!rest || !*rest)
        return;
    repository->has_top =
        fstatat(repository->place.folder, *way_up ? way_up : ".", &repository->top, 0) == 0;
    if (!(repository->exclude_path = hf_new_string(rest, strlen(rest) - 1)))
        hf_fail_for_memory(fault);
}

/* The value of a setting, or null if it has none. */
static char *value_of(hf_git_repository *repository, const hf_git_command *command) {
    if (command->status != 0 && command->status != NOT_SET)
        note_problem(repository, command);
    return command->status == 0 && command->size > 0 ? command->output : NULL;
}

static void take_user_exclude_path(hf_git_repository *repository, const char *setting,
                                   hf_fault *fault) {
    repository->user_exclude_path = setting ? hf_copy_string(setting) : hf_git_user_path("ignore");
    if (!repository->user_exclude_path)
        hf_fail_for_memory(fault);
}

/* Git reads a value as a path or as true or false, but only one of those ways for each command. */
static void ask_for_each_setting(hf_git_repository *repository, hf_fault *fault) {
    hf_git_command about_case, about_excludes;
    hf_git_start(&about_case, &repository->place,
                 (const char *[]){"config", "--null", "--bool", "core.ignoreCase", NULL});
    hf_git_start(&about_excludes, &repository->place,
                 (const char *[]){"config", "--null", "--path", "core.excludesFile", NULL});
    hf_git_finish(&about_case, fault);
    hf_git_finish(&about_excludes, fault);
    const char *ignores_case = value_of(repository, &about_case);
    repository->ignores_case = ignores_case && strcmp(ignores_case, "true") == 0;
    take_user_exclude_path(repository, value_of(repository, &about_excludes), fault);
    free(about_case.output);
    free(about_excludes.output);
}

/* The command has listed both settings as paths. Usually that is none, or one that is a path. */
static void take_settings(hf_git_repository *repository, const hf_git_command *command,
                          hf_fault *fault) {
    static const char key[] = "core.excludesfile\n";
    if (command->status == NOT_SET || command->status < 0)
        take_user_exclude_path(repository, value_of(repository, command), fault);
    else if (command->status == 0 && strncmp(command->output, key, sizeof key - 1) == 0 &&
             strlen(command->output) + 1 == command->size)
        take_user_exclude_path(repository, command->output + sizeof key - 1, fault);
    else
        ask_for_each_setting(repository, fault);
}

hf_git_repository *hf_git_repository_find(hf_git_place place, hf_fault *fault) {
    hf_git_repository *repository = calloc(1, sizeof *repository);
    if (!repository) {
        hf_fail_for_memory(fault);
        return NULL;
    }
    /* Git may be asked again later, when the caller has closed its own descriptor. */
    repository->place = place;
    if (place.folder != AT_FDCWD)
        repository->place.folder = fcntl(place.folder, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);

    hf_git_command places, settings;
    hf_git_start(&places, &repository->place,
                 (const char *[]){"rev-parse", "--is-inside-work-tree", "--show-cdup", "--git-path",
                                  "info/exclude", NULL});
    hf_git_start(&settings, &repository->place,
                 (const char *[]){"config", "--null", "--path", "--get-regexp",
                                  "^core\\.(excludesfile|ignorecase)$", NULL});
    hf_git_finish(&places, fault);
    hf_git_finish(&settings, fault);
    take_places(repository, &places, fault);
    take_settings(repository, &settings, fault);
    free(places.output);
    free(settings.output);
    return repository;
}

void hf_git_repository_read_rules(hf_git_repository *repository, int top, hf_fault *fault) {
    bool ignores_case = repository->ignores_case;
    hf_ignore_rules_free(&repository->excluded);
    hf_ignore_rules_free(&repository->excluded_everywhere);
    repository->excluded = repository->excluded_everywhere = (hf_ignore_rules){0};
    if (repository->has_top && repository->exclude_path)
        hf_ignore_rules_read(&repository->excluded, repository->place.folder,
                             repository->exclude_path, true, ignores_case, fault);
    else if (*repository->problem)
        hf_ignore_rules_read(&repository->excluded, top, ".git/info/exclude", true, ignores_case,
                             fault);
    if (repository->user_exclude_path)
        hf_ignore_rules_read(&repository->excluded_everywhere, top, repository->user_exclude_path,
                             true, ignores_case, fault);
}

/* ---- Tracked files ---- */

static int order_of(char byte, bool ignores_case) {
    return ignores_case ? hf_ascii_lower((uint8_t)byte) : (uint8_t)byte;
}

/* A tracked path is equal to the sought one if it goes on with `next`: a slash, or its end. */
typedef struct {
    const char *path;
    char next;
    bool ignores_case;
} sought_path;

static int compare_to_tracked(const void *key, const void *item) {
    const sought_path *sought = key;
    const char *path = sought->path, *tracked = *(const char *const *)item;
    bool ignores_case = sought->ignores_case;
    while (*path && order_of(*path, ignores_case) == order_of(*tracked, ignores_case))
        path++, tracked++;
    return order_of(*(*path ? path : &sought->next), ignores_case) -
           order_of(*tracked, ignores_case);
}

static int compare_ignoring_case(const void *a, const void *b) {
    return compare_to_tracked(&(sought_path){*(const char *const *)a, '\0', true}, b);
}

static void list_tracked(hf_git_repository *repository, hf_fault *fault) {
    hf_git_command command;
    hf_git_start(&command, &repository->place,
                 (const char *[]){"ls-files", "-z", "--full-name", ":/", NULL});
    hf_git_finish(&command, fault);
    repository->tracked_text = command.output;
    if (command.status != 0) {
        note_problem(repository, &command);
        return;
    }
    size_t count = hf_memcount(command.output, command.size, '\0');
    if (!(repository->tracked = hf_new_array(count, sizeof *repository->tracked))) {
        hf_fail_for_memory(fault);
        return;
    }
    for (const char *path = command.output; repository->tracked_count < count;
         path += strlen(path) + 1)
        repository->tracked[repository->tracked_count++] = path;
    if (repository->ignores_case)
        qsort(repository->tracked, count, sizeof *repository->tracked, compare_ignoring_case);
}

bool hf_git_repository_tracks(hf_git_repository *repository, const char *path, bool is_folder,
                              hf_fault *fault) {
    if (repository->has_top && !repository->knows_tracked)
        list_tracked(repository, fault);
    repository->knows_tracked = true;
    sought_path sought = {path, is_folder ? '/' : '\0', repository->ignores_case};
    return repository->tracked_count > 0 &&
           bsearch(&sought, repository->tracked, repository->tracked_count,
                   sizeof *repository->tracked, compare_to_tracked);
}

void hf_git_repository_free(hf_git_repository *repository) {
    if (!repository)
        return;
    if (repository->place.folder >= 0)
        close(repository->place.folder);
    hf_ignore_rules_free(&repository->excluded);
    hf_ignore_rules_free(&repository->excluded_everywhere);
    free(repository->exclude_path);
    free(repository->user_exclude_path);
    free(repository->tracked_text);
    free(repository->tracked);
    free(repository);
}
