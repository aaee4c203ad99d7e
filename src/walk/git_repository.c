#include "walk/git_repository.h"

#include <strings.h>

#include "base/lines.h"
#include "io/paths.h"
#include "io/whole_file.h"

/* A failed allocation gives a null path, which every function here passes on or ignores. */
static char *joined(const char *folder, const char *name, hf_fault *fault) {
    char *path = hf_join_path(folder, name);
    if (!path)
        hf_fail_for_memory(fault);
    return path;
}

static hf_contents read_in(const char *folder, const char *name, hf_fault *fault) {
    hf_contents file = {0};
    char *path = joined(folder, name, fault);
    if (path)
        hf_read_file_if_there(&file, path, fault);
    free(path);
    return file;
}

void hf_read_ignore_file(hf_ignore_rules *rules, const char *folder, const char *name,
                         hf_fault *fault) {
    hf_contents file = read_in(folder, name, fault);
    if (!hf_ignore_rules_parse(rules, file.data, file.size))
        hf_fail_for_memory(fault);
    hf_contents_free(&file);
}

/* The folder that a file such as "commondir" names after its label, or else folder/otherwise. */
static char *follow_pointer(const char *folder, const char *name, const char *label,
                            const char *otherwise, hf_fault *fault) {
    hf_contents file = read_in(folder, name, fault);
    char *target = (char *)file.data, *path;
    if (file.size > 0 && strncmp(target, label, strlen(label)) == 0) {
        target += strlen(label);
        target[strcspn(target, "\r\n")] = '\0';
        path = joined(*target == '/' ? "" : folder, target, fault);
    } else {
        path = joined(folder, otherwise, fault);
    }
    hf_contents_free(&file);
    return path;
}

static char *trimmed(char *text) {
    text += strspn(text, " \t\"");
    for (size_t size = strlen(text); size > 0 && strchr(" \t\r\"", text[size - 1]);)
        text[--size] = '\0';
    return text;
}

static void read_settings(hf_git_repository *repository, const char *folder, const char *name,
                          char **excludes_path, hf_fault *fault) {
    hf_contents file = read_in(folder, name, fault);
    bool in_core = false;
    for (char *rest = (char *)file.data, *line; (line = strsep(&rest, "\n"));) {
        line[strcspn(line, "#;")] = '\0';
        const char *key = trimmed(strsep(&line, "=")), *value = line ? trimmed(line) : "true";
        if (*key == '[') {
            in_core = strcasecmp(key, "[core]") == 0;
        } else if (in_core && strcasecmp(key, "excludesFile") == 0) {
            const char *home = getenv("HOME");
            free(*excludes_path);
            *excludes_path = strncmp(value, "~/", 2) == 0 && home ? joined(home, value + 2, fault)
                                                                  : joined("", value, fault);
        } else if (in_core && strcasecmp(key, "ignoreCase") == 0) {
            repository->ignores_case = strcasecmp(value, "true") == 0;
        } else if (strcasecmp(key, "objectFormat") == 0 && strcmp(value, "sha256") == 0) {
            repository->hash_size = 32;
        }
    }
    hf_contents_free(&file);
}

void hf_git_repository_open(hf_git_repository *repository, const char *top, hf_fault *fault) {
    const char *home = getenv("HOME"), *xdg = getenv("XDG_CONFIG_HOME");
    home = home ? home : "/";
    char *git_folder = follow_pointer(top, ".git", "gitdir: ", ".git", fault);
    char *common_folder = follow_pointer(git_folder, "commondir", "", ".", fault);
    char *user_folder =
        xdg && *xdg ? joined(xdg, "git", fault) : joined(home, ".config/git", fault);
    char *excludes_path = joined(user_folder, "ignore", fault);
    *repository =
        (hf_git_repository){.hash_size = 20, .index_path = joined(git_folder, "index", fault)};
    read_settings(repository, "/etc", "gitconfig", &excludes_path, fault);
    read_settings(repository, user_folder, "config", &excludes_path, fault);
    read_settings(repository, home, ".gitconfig", &excludes_path, fault);
    read_settings(repository, common_folder, "config", &excludes_path, fault);
    hf_read_ignore_file(&repository->excluded, common_folder, "info/exclude", fault);
    if (excludes_path)
        hf_read_ignore_file(&repository->excluded_everywhere, *excludes_path == '/' ? "" : top,
                            excludes_path, fault);
    free(git_folder);
    free(common_folder);
    free(user_folder);
    free(excludes_path);
}

void hf_git_repository_close(hf_git_repository *repository) {
    hf_ignore_rules_free(&repository->excluded);
    hf_ignore_rules_free(&repository->excluded_everywhere);
    for (size_t i = 0; i < repository->tracked_count; i++)
        free(repository->tracked[i]);
    free(repository->tracked);
    free(repository->index_path);
}

void hf_git_repository_parse_index(hf_git_repository *repository, const uint8_t *data, size_t size,
                                   hf_fault *fault) {
    enum { HEADER = 12, STAT_FIELDS = 40, EXTENDED_FLAG = 0x40, LONGEST_PATH = 1 << 16 };
    if (size < HEADER || memcmp(data, "DIRC\0\0\0", 7) != 0 || data[7] < 2 || data[7] > 4)
        return;
    uint32_t count =
        (uint32_t)data[8] << 24 | (uint32_t)data[9] << 16 | (uint32_t)data[10] << 8 | data[11];
    const char *previous = "";
    for (size_t entry = HEADER, capacity = 0; repository->tracked_count < count;) {
        size_t at = entry + STAT_FIELDS + repository->hash_size, dropped = strlen(previous);
        if (at + 4 >= size)
            return;
        at += data[at] & EXTENDED_FLAG ? 4 : 2;
        if (data[7] == 4) { /* front coding: a path is the one before, less so many bytes */
            for (dropped = data[at] & 0x7FU;
                 data[at++] & 0x80 && at < size && dropped < LONGEST_PATH;)
                dropped = (dropped + 1) << 7 | (data[at] & 0x7FU);
        }
        size_t end = hf_after_first(data, at, size, '\0', 0);
        if (end == 0 || dropped > strlen(previous) || strlen(previous) > LONGEST_PATH)
            return;
        size_t kept = strlen(previous) - dropped;
        char *path;
        if (!HF_RESERVE(repository->tracked, capacity, repository->tracked_count + 1) ||
            !(path = malloc(kept + end - at))) {
            hf_fail_for_memory(fault);
            return;
        }
        memcpy(mempcpy(path, previous, kept), data + at, end - at);
        previous = repository->tracked[repository->tracked_count++] = path;
        entry = data[7] == 4 ? end : entry + (end - entry + 7) / 8 * 8;
    }
}

/* A tracked path is equal to the sought one if it goes on with `next`: a slash, or its end. */
typedef struct {
    const char *path;
    char next;
} sought_path;

static int compare_to_tracked(const void *key, const void *item) {
    const sought_path *sought = key;
    const char *tracked = *(char *const *)item;
    size_t size = strlen(sought->path);
    int order = strncmp(sought->path, tracked, size);
    return order ? order : (unsigned char)sought->next - (unsigned char)tracked[size];
}

bool hf_git_repository_tracks(hf_git_repository *repository, const char *path, bool is_folder,
                              hf_fault *fault) {
    if (repository->index_path) {
        hf_contents index = read_in("", repository->index_path, fault);
        hf_git_repository_parse_index(repository, index.data, index.size, fault);
        hf_contents_free(&index);
        free(repository->index_path);
        repository->index_path = NULL;
    }
    sought_path sought = {path, is_folder ? '/' : '\0'};
    return repository->tracked_count > 0 &&
           bsearch(&sought, repository->tracked, repository->tracked_count,
                   sizeof *repository->tracked, compare_to_tracked);
}
