#include "walk/git_files.h"

#include <strings.h>

#include "base/lines.h"
#include "io/paths.h"
#include "io/utf8.h"
#include "io/whole_file.h"

static char *checked(char *path, hf_fault *fault) {
    if (!path)
        hf_fail_for_memory(fault);
    return path;
}

/* A path from `folder`, which is itself a path, to what the file's first line names after `label`.
 */
static char *follow(int top, const char *file, const char *label, const char *folder,
                    hf_fault *fault) {
    hf_contents contents;
    char *path = NULL;
    hf_read_file_if_there(&contents, top, file, true, fault);
    if (contents.data && strncmp((char *)contents.data, label, strlen(label)) == 0) {
        char *target = (char *)contents.data + strlen(label);
        target[strcspn(target, "\r\n")] = '\0';
        path = checked(hf_join_path(*target == '/' ? "" : folder, target), fault);
    }
    hf_contents_free(&contents);
    return path;
}

/* In a work tree or a submodule, .git is a file that names the real folder. */
char *hf_git_exclude_path(int top, hf_fault *fault) {
    char *own = follow(top, ".git", "gitdir: ", "", fault);
    char *pointer = own ? checked(hf_join_path(own, "commondir"), fault) : NULL;
    char *common = pointer ? follow(top, pointer, "", own, fault) : NULL;
    char *path = checked(hf_join_path(common ? common : own ? own : ".git", "info/exclude"), fault);
    free(own);
    free(pointer);
    free(common);
    return path;
}

static hf_bytes trimmed(const uint8_t *text, size_t from, size_t to) {
    return hf_trim_spaces((hf_bytes){text + from, to - from}, false);
}

/* A value is in quotes, or else ends before a comment. */
static hf_bytes value_in(const uint8_t *text, size_t from, size_t to) {
    hf_bytes value = trimmed(text, from, to);
    const uint8_t *start = value.data;
    if (value.size > 0 && *start == '"')
        return (hf_bytes){start + 1, hf_after_first(start, 1, value.size, '"', value.size + 1) - 2};
    size_t size = 0;
    while (size < value.size && start[size] != '#' && start[size] != ';')
        size++;
    return trimmed(start, 0, size);
}

hf_bytes hf_find_excludes_setting(hf_bytes settings) {
    static const char key[] = "excludesfile";
    const uint8_t *text = settings.data;
    hf_bytes found = {0};
    for (size_t start = 0, end; start < settings.size; start = end) {
        end = hf_after_first(text, start, settings.size, '\n', settings.size);
        size_t value = hf_after_first(text, start, end, '=', start + 1);
        hf_bytes name = trimmed(text, start, value - 1);
        if (name.size == sizeof key - 1 && strncasecmp(name.data, key, name.size) == 0)
            found = value_in(text, value, end);
    }
    return found;
}

static char *path_at_home(const char *name) {
    const char *home = getenv("HOME");
    return hf_join_path(home ? home : "/", name);
}

char *hf_git_user_path(const char *name) {
    const char *settings = getenv("XDG_CONFIG_HOME");
    char *folder =
        settings && *settings ? hf_join_path(settings, "git") : path_at_home(".config/git");
    char *path = hf_join_path(folder, name);
    free(folder);
    return path;
}

/* Takes over the path of the settings. */
static char *excludes_named_in(char *settings_path, hf_fault *fault) {
    hf_contents file = {0};
    if (checked(settings_path, fault))
        hf_read_file_if_there(&file, AT_FDCWD, settings_path, true, fault);
    free(settings_path);
    hf_bytes value = hf_find_excludes_setting((hf_bytes){file.data, file.size});
    char *path = value.data ? checked(hf_new_string(value.data, value.size), fault) : NULL;
    hf_contents_free(&file);
    if (!path || strncmp(path, "~/", 2) != 0)
        return path;
    char *whole = checked(path_at_home(path + 2), fault);
    free(path);
    return whole;
}

char *hf_git_user_exclude_path(hf_fault *fault) {
    char *path = excludes_named_in(path_at_home(".gitconfig"), fault);
    path = path ? path : excludes_named_in(hf_git_user_path("config"), fault);
    return path ? path : checked(hf_git_user_path("ignore"), fault);
}
