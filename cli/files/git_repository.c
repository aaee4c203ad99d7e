#include "files/git_repository.h"

#include <strings.h>

#include "common/message.h"
#include "common/paths.h"
#include "common/stored.h"

static file_contents read_in(const char *folder, const char *name) {
    char *path = join_path(folder, name);
    file_contents file = read_file_if_there(path);
    free(path);
    return file;
}

void read_ignore_file(ignore_rules *list, const char *folder, const char *name) {
    file_contents file = read_in(folder, name);
    ignore_rules_parse(list, file.data, file.size);
    release_contents(&file);
}

/* The folder that a file such as "commondir" points to, or else `otherwise`. Frees neither. */
static char *follow_pointer(const char *folder, const char *name, const char *label,
                            const char *otherwise) {
    file_contents file = read_in(folder, name);
    char *target = (char *)file.data, *path;
    if (file.size > 0 && strncmp(target, label, strlen(label)) == 0) {
        target += strlen(label);
        target[strcspn(target, "\r\n")] = '\0';
        path = join_path(*target == '/' ? "" : folder, target);
    } else {
        path = join_path(folder, otherwise);
    }
    release_contents(&file);
    return path;
}

static char *trimmed(char *text) {
    text += strspn(text, " \t\"");
    for (size_t size = strlen(text); size > 0 && strchr(" \t\r\"", text[size - 1]);)
        text[--size] = '\0';
    return text;
}

static void read_settings(git_repository *repository, const char *folder, const char *name,
                          char **excludes) {
    file_contents file = read_in(folder, name);
    bool in_core = false;
    for (char *rest = (char *)file.data, *line; (line = strsep(&rest, "\n"));) {
        line[strcspn(line, "#;")] = '\0';
        const char *key = trimmed(strsep(&line, "=")), *value = line ? trimmed(line) : "true";
        if (*key == '[') {
            in_core = strcasecmp(key, "[core]") == 0;
        } else if (in_core && strcasecmp(key, "excludesFile") == 0) {
            const char *home = getenv("HOME");
            free(*excludes);
            *excludes = strncmp(value, "~/", 2) == 0 && home ? join_path(home, value + 2)
                                                             : join_path("", value);
        } else if (in_core && strcasecmp(key, "ignoreCase") == 0) {
            repository->ignores_case = strcasecmp(value, "true") == 0;
        } else if (strcasecmp(key, "objectFormat") == 0 && strcmp(value, "sha256") == 0) {
            repository->hash_size = 32;
        }
    }
    release_contents(&file);
}

void git_repository_open(git_repository *repository, const char *top) {
    const char *home = getenv("HOME"), *xdg = getenv("XDG_CONFIG_HOME");
    char *own = follow_pointer(top, ".git", "gitdir: ", ".git");
    char *common = follow_pointer(own, "commondir", "", ".");
    char *user = xdg && *xdg ? join_path(xdg, "git") : join_path(home ? home : "/", ".config/git");
    char *excludes = join_path(user, "ignore");
    *repository = (git_repository){.hash_size = 20, .index_path = join_path(own, "index")};
    read_settings(repository, "/etc", "gitconfig", &excludes);
    read_settings(repository, user, "config", &excludes);
    read_settings(repository, home ? home : "/", ".gitconfig", &excludes);
    read_settings(repository, common, "config", &excludes);
    read_ignore_file(&repository->excluded, common, "info/exclude");
    read_ignore_file(&repository->excluded_everywhere, *excludes == '/' ? "" : top, excludes);
    free(own);
    free(common);
    free(user);
    free(excludes);
}

void git_repository_close(git_repository *repository) {
    ignore_rules_free(&repository->excluded);
    ignore_rules_free(&repository->excluded_everywhere);
    for (size_t i = 0; i < repository->tracked_count; i++)
        free(repository->tracked[i]);
    free(repository->tracked);
    free(repository->index_path);
}

void git_repository_parse_index(git_repository *repository, const uint8_t *data, size_t size) {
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
        if (data[7] == 4) { /* a path begins with the one before, less so many bytes */
            for (dropped = data[at] & 0x7FU;
                 data[at++] & 0x80 && at < size && dropped < LONGEST_PATH;)
                dropped = (dropped + 1) << 7 | (data[at] & 0x7FU);
        }
        size_t end = after_first(data, at, size, '\0', 0);
        if (end == 0 || dropped > strlen(previous) || strlen(previous) > LONGEST_PATH)
            return;
        char *path = formatted("%.*s%s", (int)(strlen(previous) - dropped), previous, data + at);
        repository->tracked =
            grow(repository->tracked, &capacity, repository->tracked_count + 1, sizeof path);
        previous = repository->tracked[repository->tracked_count++] = path;
        entry = data[7] == 4 ? end : entry + (end - entry + 7) / 8 * 8;
    }
}

static int compare_to_path(const void *sought, const void *path) {
    size_t size = strlen(sought);
    return strncmp(sought, *(char *const *)path, size + (((const char *)sought)[size - 1] != '/'));
}

bool git_repository_tracks(git_repository *repository, const char *path, bool is_folder) {
    if (repository->index_path) {
        file_contents index = read_file_if_there(repository->index_path);
        git_repository_parse_index(repository, index.data, index.size);
        release_contents(&index);
        free(repository->index_path);
        repository->index_path = NULL;
    }
    if (repository->tracked_count == 0)
        return false;
    char *sought = formatted(is_folder ? "%s/" : "%s", path);
    bool found = bsearch(sought, repository->tracked, repository->tracked_count, sizeof sought,
                         compare_to_path);
    free(sought);
    return found;
}
