#include "walk/walk.h"

#include <errno.h>
#include <unistd.h>

#include "io/paths.h"
#include "walk/folder_listing.h"
#include "walk/gitignore.h"

/* A folder is read whole and closed, so a deep tree holds no descriptors. */
typedef struct hf_open_folder {
    struct hf_open_folder *outer;
    char *path;
    dev_t device;
    ino_t inode;
    hf_ignore_scope *ignoring;
    hf_folder_listing listing;
    size_t next; /* in the listing */
} open_folder;

bool hf_walk_begin(hf_walker *walker, const hf_walk_rules *rules) {
    static const hf_walk_options defaults;
    *walker = (hf_walker){.rules = *rules};
    const hf_walk_options *options = rules->options ? rules->options : &defaults;
    walker->rules.options = options;
    /* fnmatch follows the thread's locale, which the caller may have set to anything. */
    if ((options->glob_count || options->heeds_gitignore) &&
        !(walker->bytewise = newlocale(LC_ALL_MASK, "C", NULL)))
        return hf_fail_for_memory(&walker->fault);
    for (size_t i = 0; i < options->glob_count; i++) {
        const hf_glob *glob = &options->globs[i];
        bool is_for_folders = glob->kind == HF_GLOB_EXCLUDE_FOLDER;
        if (!hf_name_filter_add(is_for_folders ? &walker->folder_names : &walker->file_names, glob,
                                &walker->fault))
            return false;
    }
    return true;
}

static bool is_open_already(const hf_walker *walker, const struct stat *status) {
    for (const open_folder *folder = walker->innermost; folder; folder = folder->outer)
        if (folder->device == status->st_dev && folder->inode == status->st_ino)
            return true;
    return false;
}

static bool is_guided_away(hf_walker *walker, hf_walk_entry *entry, bool is_folder) {
    const hf_walk_rules *rules = &walker->rules;
    return rules->guide && !rules->guide(rules->guide_context, entry, is_folder, &walker->fault);
}

static bool is_filtered_out(const hf_walker *walker, const char *name, bool is_folder) {
    return hf_name_filter_skips(is_folder ? &walker->folder_names : &walker->file_names, name);
}

static void read_ignore_rules(hf_walker *walker, open_folder *folder, const char *place,
                              const char *name) {
    const char *base = walker->rules.base.path;
    char *path = hf_join_path(base && *place != '/' ? base : "", place);
    if (!path)
        hf_fail_for_memory(&walker->fault);
    else if (folder->outer)
        folder->ignoring =
            hf_ignore_scope_enter(folder->outer->ignoring, path, name, &walker->fault);
    else
        folder->ignoring = hf_ignore_scope_begin(path, &walker->fault);
    free(path);
}

/* The new folder takes the entry's path. If listing it fails, the entry gets a copy to report. */
static void push_folder(hf_walker *walker, hf_walk_entry *entry, const char *name, int fd,
                        const struct stat *status) {
    const char *place = *entry->path ? entry->path : ".";
    open_folder *folder = malloc(sizeof *folder);
    if (!folder) {
        hf_fail_for_memory(&walker->fault);
        return;
    }
    *folder = (open_folder){.outer = walker->innermost,
                            .path = entry->path,
                            .device = status->st_dev,
                            .inode = status->st_ino};
    walker->innermost = folder;
    if (walker->rules.options->heeds_gitignore)
        read_ignore_rules(walker, folder, place, name);
    entry->error = hf_list_folder(&folder->listing, fd);
    entry->path = entry->error ? hf_copy_string(place) : NULL;
    if (entry->error && !entry->path)
        hf_fail_for_memory(&walker->fault);
}

/* Returns whether the entry has something to report: an error, or a loop. */
static bool enter_folder(hf_walker *walker, hf_walk_entry *entry, const char *name) {
    if (is_guided_away(walker, entry, true))
        return false;
    struct stat status;
    int fd = hf_open_path(walker->rules.base.fd, *entry->path ? entry->path : ".",
                          O_RDONLY | O_DIRECTORY);
    if (fd < 0 || fstat(fd, &status) != 0)
        entry->error = errno;
    else if (!(entry->is_loop = is_open_already(walker, &status)))
        push_folder(walker, entry, name, fd, &status);
    if (fd >= 0)
        close(fd);
    return entry->error || entry->is_loop;
}

static void leave_folder(hf_walker *walker) {
    open_folder *folder = walker->innermost;
    walker->innermost = folder->outer;
    hf_ignore_scope_leave(folder->ignoring);
    hf_folder_listing_free(&folder->listing);
    free(folder->path);
    free(folder);
}

static bool is_device(mode_t mode) {
    return S_ISCHR(mode) || S_ISBLK(mode) || S_ISFIFO(mode) || S_ISSOCK(mode);
}

/* The three functions that follow return whether the entry is to be passed on. */

static bool take_folder_entry(hf_walker *walker, hf_walk_entry *entry) {
    const hf_walk_options *options = walker->rules.options;
    int base = walker->rules.base.fd;
    open_folder *folder = walker->innermost;
    assert(folder->next < folder->listing.count);
    const char *name = folder->listing.names[folder->next++];
    struct stat status = {.st_mode = hf_listed_type(name)};
    if (!(entry->path = hf_join_path(folder->path, name)))
        return hf_fail_for_memory(&walker->fault);
    if (status.st_mode == 0 && fstatat(base, entry->path, &status, AT_SYMLINK_NOFOLLOW) != 0)
        status.st_mode = S_IFREG; /* opening it will tell what is wrong */
    if (S_ISLNK(status.st_mode) && options->follows_links &&
        hf_stat_path(base, entry->path, &status) != 0)
        entry->error = errno;

    bool is_folder = S_ISDIR(status.st_mode);
    if (is_filtered_out(walker, name, is_folder) ||
        (folder->ignoring &&
         hf_ignore_scope_skips(folder->ignoring, name, is_folder, &walker->fault)))
        return false;
    if (is_folder)
        return enter_folder(walker, entry, name);
    entry->is_file = S_ISREG(status.st_mode);
    if (entry->is_file)
        return !is_guided_away(walker, entry, false);
    return entry->error || (is_device(status.st_mode) && options->devices == HF_DEVICES_READ);
}

/* `path` is null for the working directory. */
static bool take_named_path(hf_walker *walker, hf_walk_entry *entry, const char *path) {
    const hf_walk_options *options = walker->rules.options;
    bool recurses = options->folders == HF_FOLDERS_RECURSE;
    if (!(entry->path = hf_copy_string(path ? path : recurses ? "" : ".")))
        return hf_fail_for_memory(&walker->fault);
    struct stat status;
    if (hf_stat_path(walker->rules.base.fd, path ? path : ".", &status) != 0)
        return true; /* opening it will tell what is wrong */
    bool is_folder = S_ISDIR(status.st_mode);
    entry->is_file = S_ISREG(status.st_mode);
    if ((path && is_filtered_out(walker, path, is_folder)) ||
        (is_folder && options->folders == HF_FOLDERS_SKIP) ||
        (is_device(status.st_mode) && options->devices == HF_DEVICES_SKIP) ||
        (entry->is_file && is_guided_away(walker, entry, false)))
        return false;
    hf_note_progress(walker->rules.monitor, HF_PROGRESS_EXPECTED,
                     entry->is_file ? (uint64_t)status.st_size : HF_UNKNOWN);
    if (!is_folder || !recurses)
        return true;
    for (size_t size = strlen(entry->path);
         size > 2 && entry->path[size - 1] == '/' && entry->path[size - 2] == '/';)
        entry->path[--size] = '\0';
    return enter_folder(walker, entry, "");
}

static bool take_input(hf_walker *walker, hf_walk_entry *entry) {
    const hf_input *input = entry->input;
    entry->is_named = true;
    if (input->kind == HF_INPUT_PATH || input->kind == HF_INPUT_WORKING_DIRECTORY)
        return take_named_path(walker, entry, input->kind == HF_INPUT_PATH ? input->name : NULL);
    const hf_custom_source *custom = input->kind == HF_INPUT_CUSTOM ? input->source : NULL;
    entry->is_file = custom && (custom->read_at || !custom->is_live);
    hf_note_progress(walker->rules.monitor, HF_PROGRESS_EXPECTED,
                     custom && custom->read_at ? custom->length : HF_UNKNOWN);
    return true;
}

static bool find_next(hf_walker *walker, hf_walk_entry *entry) {
    while (!hf_has_failed(&walker->fault) && !hf_should_stop(walker->rules.monitor)) {
        while (walker->innermost && walker->innermost->next == walker->innermost->listing.count)
            leave_folder(walker);
        if (!walker->innermost && walker->next_input == walker->rules.input_count)
            return false;
        walker->next_input += !walker->innermost;
        assert(walker->next_input > 0 && walker->next_input <= walker->rules.input_count);
        *entry = (hf_walk_entry){.input = &walker->rules.inputs[walker->next_input - 1]};
        bool is_taken =
            walker->innermost ? take_folder_entry(walker, entry) : take_input(walker, entry);
        if (is_taken && !hf_has_failed(&walker->fault))
            return true;
        free(entry->path);
    }
    return false;
}

bool hf_walk_next(hf_walker *walker, hf_walk_entry *entry) {
    if (!walker->bytewise)
        return find_next(walker, entry);
    locale_t threads_own = uselocale(walker->bytewise);
    bool found = find_next(walker, entry);
    uselocale(threads_own);
    return found;
}

bool hf_walk_end(hf_walker *walker, hf_fault *fault) {
    while (walker->innermost)
        leave_folder(walker);
    hf_name_filter_free(&walker->file_names);
    hf_name_filter_free(&walker->folder_names);
    if (walker->bytewise)
        freelocale(walker->bytewise);
    bool is_complete = !hf_has_failed(&walker->fault);
    if (!is_complete)
        hf_fail_like(fault, walker->fault.notice.path, &walker->fault);
    hf_fault_free(&walker->fault);
    return is_complete;
}
