#include "files/walk.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "common/message.h"
#include "common/paths.h"
#include "common/progress.h"
#include "files/gitignore.h"

/* A folder is read whole and closed, so a deep tree holds no descriptors. */
typedef struct open_folder {
    struct open_folder *outer;
    char *path;
    dev_t device;
    ino_t inode;
    ignore_scope *ignoring;
    char *listing; /* for each entry, its d_type and then its name */
    char **names;
    size_t count, next;
} open_folder;

void walk_begin(walker *walk, const walk_rules *rules) {
    *walk = (walker){.rules = rules};
}

static int compare_names(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

/* Returns 0, or an errno value with as many entries as could be read. */
static int list_folder(open_folder *folder, int fd) {
    _Alignas(struct dirent64) char buffer[32 << 10];
    size_t size = 0, capacity = 0;
    ssize_t got;
    while ((got = getdents64(fd, buffer, sizeof buffer)) > 0 || (got < 0 && errno == EINTR)) {
        folder->listing = grow(folder->listing, &capacity, size + (got > 0 ? (size_t)got : 0), 1);
        for (const struct dirent64 *found = (void *)buffer; (const char *)found - buffer < got;
             found = (const void *)((const char *)found + found->d_reclen)) {
            if (strcmp(found->d_name, ".") == 0 || strcmp(found->d_name, "..") == 0)
                continue;
            folder->listing[size] = (char)found->d_type;
            size =
                (size_t)(stpcpy(folder->listing + size + 1, found->d_name) - folder->listing) + 1;
            folder->count++;
        }
    }
    int error = got < 0 ? errno : 0;
    folder->names = resize(NULL, folder->count, sizeof *folder->names);
    for (size_t i = 0, at = 1; i < folder->count; at += strlen(folder->names[i++]) + 2)
        folder->names[i] = folder->listing + at;
    qsort(folder->names, folder->count, sizeof *folder->names, compare_names);
    return error;
}

static bool is_open_already(const walker *walk, const struct stat *status) {
    for (const open_folder *folder = walk->innermost; folder; folder = folder->outer)
        if (folder->device == status->st_dev && folder->inode == status->st_ino)
            return true;
    return false;
}

static bool is_guided_away(const walker *walk, walk_entry *entry, bool is_folder) {
    return walk->rules->guide && !walk->rules->guide(walk->rules->guide_context, entry, is_folder);
}

/* Takes the entry's path, unless it returns true: then there is something to report. */
static bool enter_folder(walker *walk, walk_entry *entry, const char *name) {
    if (is_guided_away(walk, entry, true))
        return false;
    const char *place = *entry->path ? entry->path : ".";
    struct stat status;
    int fd = open_path(place, O_RDONLY | O_DIRECTORY);
    if (fd < 0 || fstat(fd, &status) != 0) {
        entry->error = errno;
    } else if (!(entry->is_loop = is_open_already(walk, &status))) {
        open_folder *folder = allocate(1, sizeof *folder);
        *folder = (open_folder){.outer = walk->innermost,
                                .path = entry->path,
                                .device = status.st_dev,
                                .inode = status.st_ino};
        if (walk->rules->heeds_gitignore)
            folder->ignoring = folder->outer
                                   ? ignore_scope_enter(folder->outer->ignoring, place, name)
                                   : ignore_scope_begin(place);
        walk->innermost = folder;
        entry->error = list_folder(folder, fd);
        entry->path = entry->error ? join_path("", place) : NULL;
    }
    if (fd >= 0)
        close(fd);
    return entry->error || entry->is_loop;
}

static void leave_folder(walker *walk) {
    open_folder *folder = walk->innermost;
    walk->innermost = folder->outer;
    ignore_scope_leave(folder->ignoring);
    free(folder->path);
    free(folder->listing);
    free(folder->names);
    free(folder);
}

static bool is_device(mode_t mode) {
    return S_ISCHR(mode) || S_ISBLK(mode) || S_ISFIFO(mode) || S_ISSOCK(mode);
}

/* Each of these returns whether it has filled the entry in. Its path is freed otherwise. */
static bool take_folder_entry(walker *walk, walk_entry *entry) {
    const walk_rules *rules = walk->rules;
    open_folder *folder = walk->innermost;
    const char *name = folder->names[folder->next++];
    struct stat status = {.st_mode = DTTOIF((mode_t)(unsigned char)name[-1])};
    entry->path = join_path(folder->path, name);
    if (status.st_mode == 0 && lstat(entry->path, &status) != 0)
        status.st_mode = S_IFREG; /* opening it will tell what is wrong */
    if (S_ISLNK(status.st_mode) && rules->follows_links && stat_path(entry->path, &status) != 0)
        entry->error = errno;

    bool is_folder = S_ISDIR(status.st_mode);
    if (name_filter_skips(is_folder ? &rules->folder_names : &rules->file_names, name) ||
        (folder->ignoring && ignore_scope_skips(folder->ignoring, name, is_folder)))
        return false;
    if (is_folder)
        return enter_folder(walk, entry, name);
    entry->is_file = S_ISREG(status.st_mode);
    if (entry->is_file)
        return !is_guided_away(walk, entry, false);
    return entry->error || (is_device(status.st_mode) && rules->devices == DEVICES_READ);
}

static bool take_operand(walker *walk, walk_entry *entry) {
    const walk_rules *rules = walk->rules;
    const char *operand = rules->operand_count ? rules->operands[walk->next_operand] : NULL;
    walk->next_operand++;
    entry->is_named = true;
    if (operand ? strcmp(operand, "-") == 0 : rules->folders != FOLDERS_RECURSE) {
        progress_expect(UNKNOWN_SIZE);
        return true;
    }
    entry->path = join_path("", operand ? operand : "");
    struct stat status;
    if (stat_path(operand ? operand : ".", &status) != 0)
        return true; /* opening it will tell what is wrong */
    bool is_folder = S_ISDIR(status.st_mode);
    if ((operand &&
         name_filter_skips(is_folder ? &rules->folder_names : &rules->file_names, operand)) ||
        (is_folder && rules->folders == FOLDERS_SKIP) ||
        (is_device(status.st_mode) && rules->devices == DEVICES_SKIP))
        return false;
    entry->is_file = S_ISREG(status.st_mode);
    if (entry->is_file && is_guided_away(walk, entry, false))
        return false;
    if (!rules->is_silent)
        progress_expect(entry->is_file ? (uint64_t)status.st_size : UNKNOWN_SIZE);
    if (!is_folder || rules->folders == FOLDERS_READ)
        return true;
    for (size_t size = strlen(entry->path);
         size > 2 && entry->path[size - 1] == '/' && entry->path[size - 2] == '/';)
        entry->path[--size] = '\0';
    return enter_folder(walk, entry, "");
}

bool walk_next(walker *walk, walk_entry *entry) {
    for (;; free(entry->path)) {
        *entry = (walk_entry){0};
        while (walk->innermost && walk->innermost->next == walk->innermost->count)
            leave_folder(walk);
        if (!walk->innermost && walk->next_operand >= max_size(walk->rules->operand_count, 1))
            return false;
        if (walk->innermost ? take_folder_entry(walk, entry) : take_operand(walk, entry))
            return true;
    }
}

void walk_end(walker *walk) {
    while (walk->innermost)
        leave_folder(walk);
}
