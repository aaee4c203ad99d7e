#include "walk/walk.h"

#include <errno.h>
#include <unistd.h>

#include "io/paths.h"

/* A folder is read whole. It stays open only while few others are, so a deep tree needs no more. */
typedef struct hf_open_folder {
    struct hf_open_folder *outer;
    struct hf_open_folder *next_alike; /* further out, in the same slot of `by_inode` */
    size_t depth;
    size_t path_size; /* its entries' names start here in the walker's path */
    dev_t device;
    ino_t inode;
    hf_folder_listing listing;
    size_t next;         /* in the listing */
    hf_shortcut *itself; /* from which its entries are opened by their names alone; or null */
} open_folder;

/* No path has more than twice this many names after the shortcut. */
enum { SHORTCUT_STEP = 32 };

/* Takes those of the globs that are about names. */
static bool begin_name_filters(hf_walker *walker, const hf_glob *globs, size_t count,
                               hf_name_filter *files, hf_name_filter *folders) {
    for (size_t i = 0; i < count; i++) {
        const hf_glob *glob = &globs[i];
        if (hf_is_for_path_filter(glob->kind))
            walker->filters_paths = true;
        else if (!hf_name_filter_add(glob->kind == HF_GLOB_EXCLUDE_FOLDER ? folders : files, glob,
                                     &walker->fault))
            return false;
    }
    return hf_name_filter_finish(files, &walker->fault) &&
           hf_name_filter_finish(folders, &walker->fault);
}

bool hf_walk_begin(hf_walker *walker, const hf_walk_rules *rules) {
    static const hf_walk_options defaults;
    const hf_walk_options *options = rules->options ? rules->options : &defaults;
    const hf_walk_scope *scope = &rules->scope;
    *walker = (hf_walker){.rules = *rules,
                          .asks_git = options->heeds_gitignore || scope->heeds_gitignore,
                          .filters_paths = options->filters != 0,
                          .ignoring.monitor = rules->monitor};
    walker->rules.options = options;
    /* fnmatch and strcasecmp follow the thread's locale, which the caller may have set to anything.
     */
    if ((options->glob_count || scope->glob_count || walker->asks_git || options->filters) &&
        !(walker->bytewise = newlocale(LC_ALL_MASK, "C", NULL)))
        return hf_fail_for_memory(&walker->fault);
    return begin_name_filters(walker, options->globs, options->glob_count, &walker->file_names,
                              &walker->folder_names) &&
           begin_name_filters(walker, scope->globs, scope->glob_count, &walker->files_in_scope,
                              &walker->folders_in_scope) &&
           hf_path_filter_begin(&walker->paths, options, &walker->fault);
}

/* ---- The path of the entry at hand, which lies in one buffer ---- */

/* Keeps its first `kept` bytes, and puts the name after those. */
static bool set_path(hf_walker *walker, size_t kept, const char *name) {
    size_t size = strlen(name);
    if (!HF_RESERVE(walker->path, walker->path_capacity, kept + size + 2))
        return hf_fail_for_memory(&walker->fault);
    memcpy(walker->path + kept, name, size + 1);
    walker->path_size = kept + size;
    return true;
}

/* For an entry of the innermost folder, or an input. */
static hf_shortcut *nearest_shortcut(const hf_walker *walker) {
    const open_folder *folder = walker->innermost;
    return folder && folder->itself ? folder->itself : walker->shortcut;
}

static int nearest_folder(const hf_walker *walker) {
    const hf_shortcut *shortcut = nearest_shortcut(walker);
    return shortcut ? shortcut->fd : walker->rules.base.fd;
}

/* The path from that folder. */
static const char *short_path(const hf_walker *walker) {
    const hf_shortcut *shortcut = nearest_shortcut(walker);
    const char *path = walker->path + (shortcut ? shortcut->skipped : 0);
    return *path ? path : ".";
}

static void set_shortcut(hf_walker *walker, const open_folder *folder, int fd) {
    hf_shortcut_release(walker->shortcut);
    walker->shortcut = hf_shortcut_new(fd, folder ? folder->depth : 0,
                                       folder ? folder->path_size : 0, &walker->shortcut_count);
}

static bool is_folder_itself(const open_folder *folder, const struct stat *status) {
    return folder->device == status->st_dev && folder->inode == status->st_ino;
}

/* Opens an outer folder by going up from the shortcut. A link on the way makes that lead elsewhere,
 * and then it takes the whole path. */
static int open_outer_folder(hf_walker *walker, const open_folder *folder) {
    char way_up[3 * (SHORTCUT_STEP + 1) + 1], *end = way_up;
    for (size_t depth = walker->shortcut->depth; depth > folder->depth; depth--)
        end = stpcpy(end, "../");
    struct stat status;
    int fd = hf_open_path(walker->shortcut->fd, way_up, O_PATH | O_DIRECTORY);
    if (fd >= 0 && fstat(fd, &status) == 0 && is_folder_itself(folder, &status))
        return fd;
    if (fd >= 0)
        close(fd);
    char next = walker->path[folder->path_size];
    walker->path[folder->path_size] = '\0';
    fd = hf_open_path(walker->rules.base.fd, walker->path, O_PATH | O_DIRECTORY);
    walker->path[folder->path_size] = next;
    return fd;
}

/* For when the walk has left the shortcut's folder. */
static void move_shortcut_up(hf_walker *walker) {
    const open_folder *folder = walker->innermost;
    for (size_t i = 0; folder && i < SHORTCUT_STEP; i++)
        folder = folder->outer;
    bool is_deep = folder && folder->depth >= SHORTCUT_STEP;
    set_shortcut(walker, folder, is_deep ? open_outer_folder(walker, folder) : -1);
}

/* ---- Folders ---- */

static open_folder **slot_of(hf_walker *walker, ino_t inode) {
    return &walker->by_inode[(inode * HF_HASH_MULTIPLIER >> 32) % HF_COUNT_OF(walker->by_inode)];
}

static bool is_open_already(hf_walker *walker, const struct stat *status) {
    const open_folder *folder = *slot_of(walker, status->st_ino);
    while (folder && !is_folder_itself(folder, status))
        folder = folder->next_alike;
    return folder != NULL;
}

static bool is_guided_away(hf_walker *walker, hf_walk_entry *entry, bool is_folder) {
    const hf_walk_rules *rules = &walker->rules;
    entry->path = walker->path;
    return rules->guide && !rules->guide(rules->guide_context, entry, is_folder, &walker->fault);
}

/* A file that is only not included may be an archive with members that are. */
static bool is_left_out(const hf_walker *walker, hf_walk_entry *entry, hf_name_verdict verdict,
                        mode_t mode) {
    bool may_be_archive =
        verdict == HF_NAME_NOT_INCLUDED && walker->rules.looks_for_archives && S_ISREG(mode);
    entry->is_wanted_only_as_archive |= may_be_archive;
    return verdict != HF_NAME_TAKEN && !may_be_archive;
}

hf_name_verdict hf_judge_walked_name(const hf_walker *walker, const char *name, bool is_folder) {
    hf_name_verdict asked =
        hf_judge_name(is_folder ? &walker->folder_names : &walker->file_names, name);
    hf_name_verdict scope =
        hf_judge_name(is_folder ? &walker->folders_in_scope : &walker->files_in_scope, name);
    return asked == HF_NAME_TAKEN || scope == HF_NAME_EXCLUDED ? scope : asked;
}

static bool is_filtered_out(const hf_walker *walker, hf_walk_entry *entry, const char *name,
                            mode_t mode) {
    return is_left_out(walker, entry, hf_judge_walked_name(walker, name, S_ISDIR(mode)), mode);
}

/* The path of the folder at hand, from the working directory. Null after a failure. */
static char *path_of_named_folder(hf_walker *walker) {
    const char *base = walker->rules.base.path, *place = short_path(walker);
    char *path = hf_join_path(base && *place != '/' ? base : "", place);
    if (!path)
        hf_fail_for_memory(&walker->fault);
    return path;
}

/* For the innermost folder, which has just been listed. */
static void read_ignore_rules(hf_walker *walker, const char *name, int fd) {
    const open_folder *folder = walker->innermost;
    bool asks_git = walker->asks_git;
    bool reads_files = hf_path_filter_reads_files(&walker->paths);
    char *path = !folder->outer && (asks_git || reads_files) ? path_of_named_folder(walker) : NULL;
    if (asks_git && folder->outer)
        hf_ignoring_enter(&walker->ignoring, fd, name, &folder->listing, &walker->fault);
    else if (asks_git && path)
        hf_ignoring_begin(&walker->ignoring, fd, path, &walker->fault);
    if (reads_files && folder->outer)
        hf_ignore_files_enter(&walker->paths.files, fd, name, &folder->listing, &walker->fault);
    else if (reads_files && path)
        hf_ignore_files_begin(&walker->paths.files, fd, path, &folder->listing, &walker->fault);
    free(path);
}

/* Ignore files are looked for in the listing, so a walk that heeds them needs all of it. */
static int list_folder(const hf_walker *walker, hf_folder_listing *listing, int fd) {
    const hf_walk_rules *rules = &walker->rules;
    uint64_t watched = rules->options->skips_output ? rules->options->output_inode : 0;
    if (rules->lister && !walker->asks_git && !hf_path_filter_reads_files(&walker->paths) &&
        rules->lister(rules->guide_context, listing, fd, watched))
        return 0;
    hf_folder_listing_free(listing);
    return hf_list_folder(listing, fd, watched);
}

/* Takes over the descriptor. Returns 0, or the errno value with which listing the folder failed. */
static int push_folder(hf_walker *walker, const char *name, int fd, const struct stat *status) {
    open_folder *folder = malloc(sizeof *folder), *outer = walker->innermost;
    if (!folder) {
        close(fd);
        return hf_fail_for_memory(&walker->fault);
    }
    size_t size = walker->path_size;
    *folder = (open_folder){.outer = outer,
                            .next_alike = *slot_of(walker, status->st_ino),
                            .depth = outer ? outer->depth + 1 : 0,
                            .path_size = size + (size > 0 && walker->path[size - 1] != '/'),
                            .device = status->st_dev,
                            .inode = status->st_ino};
    walker->innermost = *slot_of(walker, status->st_ino) = folder;
    int error = list_folder(walker, &folder->listing, fd);
    read_ignore_rules(walker, name, fd);
    if (folder->path_size > size)
        memcpy(walker->path + size, "/", 2);
    if (folder->depth >= (walker->shortcut ? walker->shortcut->depth : 0) + 2 * SHORTCUT_STEP)
        set_shortcut(walker, folder, fd);
    else if (walker->shortcut_count < hf_spare_shortcuts(&walker->most_shortcuts) / 2)
        folder->itself =
            hf_shortcut_new(fd, folder->depth, folder->path_size, &walker->shortcut_count);
    else
        close(fd);
    return error;
}

/* Returns whether the entry has something to report: an error, or a loop. */
static bool enter_folder(hf_walker *walker, hf_walk_entry *entry, const char *name) {
    const hf_walk_options *options = walker->rules.options;
    const open_folder *outer = walker->innermost;
    struct stat status;
    if ((options->has_max_depth && (outer ? outer->depth + 1 : 0) >= options->max_depth) ||
        is_guided_away(walker, entry, true))
        return false;
    /* It is not opened to ask, since that could mount it. */
    if (options->stays_on_device &&
        hf_stat_path(nearest_folder(walker), short_path(walker), &status) == 0) {
        walker->named_device = outer ? walker->named_device : status.st_dev;
        if (status.st_dev != walker->named_device)
            return false;
    }
    int fd = hf_open_path(nearest_folder(walker), short_path(walker), O_RDONLY | O_DIRECTORY);
    if (fd < 0 || fstat(fd, &status) != 0)
        entry->error = errno;
    else if (!(entry->is_loop = is_open_already(walker, &status)))
        return (entry->error = push_folder(walker, name, fd, &status)) != 0;
    if (fd >= 0)
        close(fd);
    return true;
}

static void leave_folder(hf_walker *walker) {
    open_folder *folder = walker->innermost;
    walker->innermost = folder->outer;
    *slot_of(walker, folder->inode) = folder->next_alike;
    if (walker->shortcut && walker->shortcut->depth == folder->depth)
        move_shortcut_up(walker);
    hf_ignoring_leave(&walker->ignoring);
    hf_ignore_files_leave(&walker->paths.files);
    hf_shortcut_release(folder->itself);
    hf_folder_listing_free(&folder->listing);
    free(folder);
}

/* ---- Entries ---- */

static bool is_device(mode_t mode) {
    return S_ISCHR(mode) || S_ISBLK(mode) || S_ISFIFO(mode) || S_ISSOCK(mode);
}

static bool is_path_filtered_out(hf_walker *walker, hf_walk_entry *entry, mode_t mode) {
    size_t start = walker->innermost->path_size;
    hf_judged_entry judged = {{walker->path, walker->path_size},
                              {walker->path + start, walker->path_size - start},
                              S_ISDIR(mode)};
    return is_left_out(walker, entry, hf_judge_path(&walker->paths, judged, &walker->fault), mode);
}

/* For a regular file. Its status has an inode only if it has been asked for. */
static bool is_unfit(const hf_walker *walker, struct stat *status) {
    const hf_walk_options *options = walker->rules.options;
    if (options->skips_output && options->output_inode && status->st_ino == options->output_inode &&
        status->st_dev == options->output_device)
        return true;
    return options->has_max_file_size &&
           (status->st_ino ||
            hf_stat_path(nearest_folder(walker), short_path(walker), status) == 0) &&
           (uint64_t)status->st_size > options->max_file_size;
}

/* The three functions that follow return whether the entry is to be passed on. */

static bool take_folder_entry(hf_walker *walker, hf_walk_entry *entry) {
    const hf_walk_options *options = walker->rules.options;
    open_folder *folder = walker->innermost;
    assert(folder->next < folder->listing.count);
    const char *name = folder->listing.names[folder->next++];
    struct stat status = {.st_mode = hf_listed_type(name)};
    if (!set_path(walker, folder->path_size, name))
        return false;
    int near = nearest_folder(walker);
    if (status.st_mode == 0 && fstatat(near, short_path(walker), &status, AT_SYMLINK_NOFOLLOW) != 0)
        status.st_mode = S_IFREG; /* opening it will tell what is wrong */
    if (S_ISLNK(status.st_mode) && options->follows_links &&
        hf_stat_path(near, short_path(walker), &status) != 0)
        entry->error = errno;

    bool is_folder = S_ISDIR(status.st_mode);
    if (is_filtered_out(walker, entry, name, status.st_mode) ||
        (walker->asks_git &&
         hf_ignoring_skips(&walker->ignoring, name, is_folder, &walker->fault))) {
        if (walker->rules.on_left_out)
            walker->rules.on_left_out(walker->rules.guide_context,
                                      (hf_bytes){walker->path, folder->path_size});
        return false;
    }
    /* As in ripgrep, a link that is broken or loops is reported even if it is to be ignored, or
     * lies at the greatest depth. */
    entry->is_loop = is_folder && status.st_ino && is_open_already(walker, &status);
    if (entry->error || entry->is_loop)
        return true;
    if (walker->filters_paths && is_path_filtered_out(walker, entry, status.st_mode))
        return false;
    if (is_folder)
        return enter_folder(walker, entry, name);
    entry->is_file = S_ISREG(status.st_mode);
    if (entry->is_file)
        return !is_unfit(walker, &status) && !is_guided_away(walker, entry, false);
    return is_device(status.st_mode) && options->devices == HF_DEVICES_READ;
}

/* `path` is null for the working directory. */
static bool take_named_path(hf_walker *walker, hf_walk_entry *entry, const char *path) {
    const hf_walk_options *options = walker->rules.options;
    bool recurses = options->folders == HF_FOLDERS_RECURSE;
    if (!set_path(walker, 0, path ? path : recurses ? "" : "."))
        return false;
    struct stat status;
    if (hf_stat_path(walker->rules.base.fd, path ? path : ".", &status) != 0)
        return true; /* opening it will tell what is wrong */
    bool is_folder = S_ISDIR(status.st_mode);
    entry->is_file = S_ISREG(status.st_mode);
    if ((path && is_filtered_out(walker, entry, path, status.st_mode)) ||
        (is_folder && options->folders == HF_FOLDERS_SKIP) ||
        (is_device(status.st_mode) && options->devices == HF_DEVICES_SKIP) ||
        (entry->is_file && is_guided_away(walker, entry, false)))
        return false;
    hf_note_progress(walker->rules.monitor, HF_PROGRESS_EXPECTED,
                     entry->is_file ? (uint64_t)status.st_size : HF_UNKNOWN);
    if (!is_folder || !recurses)
        return true;
    while (walker->path_size > 2 && memcmp(walker->path + walker->path_size - 2, "//", 2) == 0)
        walker->path[--walker->path_size] = '\0';
    return enter_folder(walker, entry, "");
}

static bool is_path(const hf_input *input) {
    return input->kind == HF_INPUT_PATH || input->kind == HF_INPUT_WORKING_DIRECTORY ||
           input->kind == HF_INPUT_LIST;
}

/* `listed` is the next path of an input that is a list, or null. */
static bool take_input(hf_walker *walker, hf_walk_entry *entry, const char *listed) {
    const hf_input *input = entry->input;
    entry->is_named = true;
    if (listed)
        return take_named_path(walker, entry, listed);
    if (input->kind == HF_INPUT_LIST) {
        hf_read_path_list(&walker->listed, input->name, &walker->fault);
        return false;
    }
    if (is_path(input))
        return take_named_path(walker, entry, input->kind == HF_INPUT_PATH ? input->name : NULL);
    const hf_custom_source *custom = input->kind == HF_INPUT_CUSTOM ? input->source : NULL;
    entry->is_file = custom && (custom->read_at || !custom->is_live);
    hf_note_progress(walker->rules.monitor, HF_PROGRESS_EXPECTED,
                     custom && custom->read_at ? custom->length : HF_UNKNOWN);
    return true;
}

/* Gives the entry a path of its own. Returns false if memory ran out. */
static bool hand_over(hf_walker *walker, hf_walk_entry *entry) {
    entry->path = NULL;
    if (!is_path(entry->input))
        return true;
    bool is_working_directory = walker->path_size == 0 && entry->input->kind != HF_INPUT_PATH;
    entry->path =
        is_working_directory ? hf_copy_string(".") : hf_new_string(walker->path, walker->path_size);
    if (entry->path && entry->is_file && walker->rules.lends_shortcuts &&
        nearest_shortcut(walker) &&
        walker->shortcut_count <= hf_spare_shortcuts(&walker->most_shortcuts))
        entry->shortcut = hf_shortcut_lend(nearest_shortcut(walker));
    return entry->path || hf_fail_for_memory(&walker->fault);
}

/* Git's first failure is reported once, by an entry of its own, under the path at which it arose.
 */
static bool take_git_problem(hf_walker *walker, hf_walk_entry *entry) {
    if (!*walker->ignoring.problem || walker->has_told_of_git)
        return false;
    *entry = (hf_walk_entry){.input = &walker->rules.inputs[walker->next_input - 1],
                             .git_problem = walker->ignoring.problem};
    return walker->has_told_of_git = true;
}

static bool find_next(hf_walker *walker, hf_walk_entry *entry) {
    while (!hf_has_failed(&walker->fault) && !hf_should_stop(walker->rules.monitor)) {
        if (take_git_problem(walker, entry))
            return hand_over(walker, entry);
        while (walker->innermost && walker->innermost->next == walker->innermost->listing.count)
            leave_folder(walker);
        const char *listed = walker->innermost ? NULL : hf_next_listed_path(&walker->listed);
        if (!walker->innermost && !listed && walker->next_input == walker->rules.input_count)
            return false;
        walker->next_input += !walker->innermost && !listed;
        assert(walker->next_input > 0 && walker->next_input <= walker->rules.input_count);
        *entry = (hf_walk_entry){.input = &walker->rules.inputs[walker->next_input - 1]};
        bool is_taken = walker->innermost ? take_folder_entry(walker, entry)
                                          : take_input(walker, entry, listed);
        if (is_taken && !hf_has_failed(&walker->fault))
            return hand_over(walker, entry);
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
    set_shortcut(walker, NULL, -1);
    while (walker->innermost)
        leave_folder(walker);
    free(walker->path);
    free(walker->listed.text);
    hf_ignoring_free(&walker->ignoring);
    hf_path_filter_free(&walker->paths);
    hf_name_filter_free(&walker->file_names);
    hf_name_filter_free(&walker->folder_names);
    hf_name_filter_free(&walker->files_in_scope);
    hf_name_filter_free(&walker->folders_in_scope);
    if (walker->bytewise)
        freelocale(walker->bytewise);
    bool is_complete = !hf_has_failed(&walker->fault);
    if (!is_complete)
        hf_fail_like(fault, walker->fault.notice.path, &walker->fault);
    hf_fault_free(&walker->fault);
    return is_complete;
}
