/* Lists what is to be searched, in the order of the results: the inputs as they were given, and
 * the entries of each folder in name order, depth first. */
#ifndef HF_WALK_WALK_H
#define HF_WALK_WALK_H

#include "hayfork/index.h"
#include "io/member.h"
#include "io/path_list.h"
#include "walk/gitignore.h"
#include "walk/path_filter.h"
#include "walk/shortcut.h"

/* The parts of a file that an index says are worth reading, so long as the file has this stamp. */
typedef struct {
    bool is_known;
    bool is_plain; /* the file has no NUL, so its start need not be read to find out */
    const hf_span *spans;
    size_t count;
    uint64_t stamp, text_size;
} hf_known_part;

typedef struct {
    const hf_input *input;   /* that it is, or was found in */
    char *path;              /* the receiver's to free; null for a descriptor or a custom source */
    bool is_named;           /* it is the input itself */
    bool is_file;            /* reading it takes nothing from other readers, and never waits */
    bool is_loop;            /* it is a folder inside itself, and is only to be reported */
    int error;               /* an errno value, with which it is only to be reported */
    const char *git_problem; /* the same for why git could not be asked; it lasts with the walker */
    hf_shortcut *shortcut;   /* to open it from, or null */
    hf_known_part part;

    /* No glob includes it, but one may include its members. */
    bool is_wanted_only_as_archive;
    hf_member *member; /* if it lies in an archive; its path is then only a name */
    unsigned depth;    /* how many archives it lies in */
} hf_walk_entry;

/* Lets go of the shortcut and the member, once the file has been read. */
static inline void hf_walk_entry_release(hf_walk_entry *entry) {
    hf_shortcut_release(entry->shortcut);
    hf_member_free(entry->member);
    entry->shortcut = NULL;
    entry->member = NULL;
}

/* Decides whether to take a regular file or a folder that the options allow. It may set the entry's
 * part, and must not keep its path. Setting the fault ends the walk. */
typedef bool hf_walk_guide(void *context, hf_walk_entry *entry, bool is_folder, hf_fault *fault);

/* Lists only those entries that the guide may want, of the folder that it has just taken. It
 * returns false to have the folder read instead. The arguments are as for hf_list_entry. */
typedef bool hf_walk_lister(void *context, hf_folder_listing *listing, int fd, uint64_t watched);

/* The directory that relative paths start from. */
typedef struct {
    int fd;           /* may be AT_FDCWD */
    const char *path; /* null with AT_FDCWD */
} hf_base_folder;

/* What an index leaves out. An entry must pass these filters as well as those of the options. */
typedef struct {
    bool heeds_gitignore;
    const hf_glob *globs; /* as for a hf_name_filter */
    size_t glob_count;
} hf_walk_scope;

typedef struct {
    const hf_input *inputs;
    size_t input_count;
    hf_base_folder base;
    const hf_walk_options *options; /* null for the defaults */
    hf_walk_scope scope;
    /* These three may be null. */
    hf_walk_guide *guide;
    hf_walk_lister *lister;
    /* This is given a folder's path whenever globs on names or git's rules
     * leave out an entry of that. */
    void (*on_left_out)(void *context, hf_bytes folder);
    void *guide_context;       /* for all three */
    const hf_monitor *monitor; /* may be null */
    bool lends_shortcuts;      /* all of which are released before the walk is ended */
    bool looks_for_archives;   /* so files that no glob includes are listed too */
} hf_walk_rules;

/* It belongs to one thread at a time. */
typedef struct {
    hf_walk_rules rules;
    hf_name_filter file_names, folder_names, files_in_scope, folders_in_scope;
    bool asks_git;
    hf_path_filter paths;
    bool filters_paths;
    locale_t bytewise;
    size_t next_input;
    hf_path_list listed; /* by the input before that */
    char *path;          /* of the entry at hand */
    size_t path_size, path_capacity;
    struct hf_open_folder *innermost;
    struct hf_open_folder *by_inode[256]; /* a hash table of all that are open, to find loops */
    hf_shortcut *shortcut;                /* to one of those, or null */
    _Atomic size_t shortcut_count;
    size_t most_shortcuts; /* for hf_spare_shortcuts */
    hf_ignoring ignoring;
    bool has_told_of_git;
    dev_t named_device;               /* of the folder that the user named */
    struct hf_sorted_entries *sorted; /* see sorted_walk.h */
    hf_fault fault;                   /* why the walk ended early */
} hf_walker;

/* The walk is to be ended even if this fails. */
bool hf_walk_begin(hf_walker *walker, const hf_walk_rules *rules);

/* Returns false at the end, after a failure, or when asked to stop. */
bool hf_walk_next(hf_walker *walker, hf_walk_entry *entry);

/* By the globs on names, those of the options and of the scope alike. */
hf_name_verdict hf_judge_walked_name(const hf_walker *walker, const char *name, bool is_folder);

/* Passes any failure on to `fault`, and returns whether there was none. */
bool hf_walk_end(hf_walker *walker, hf_fault *fault);

#endif
