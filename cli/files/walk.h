/* Lists the inputs, in the order of the output: operands as given, and folders in name order. */
#ifndef CLI_FILES_WALK_H
#define CLI_FILES_WALK_H

#include <hayfork/index.h>

#include "files/name_filter.h"

typedef enum { FOLDERS_READ, FOLDERS_SKIP, FOLDERS_RECURSE } folder_policy;
typedef enum { DEVICES_IF_NAMED, DEVICES_READ, DEVICES_SKIP } device_policy;

/* All that an index says is worth reading of a file, so long as that has this stamp. */
typedef struct {
    bool is_known;
    const hf_span *spans;
    size_t count;
    uint64_t stamp, text_size;
} known_part;

typedef struct {
    char *path;    /* the receiver's to free; null for standard input */
    bool is_named; /* an operand itself, not found in one */
    bool is_file;  /* a regular one, which may be read before its turn */
    int error;     /* an errno value: the entry is only to be reported */
    bool is_loop;  /* likewise */
    known_part part;
} walk_entry;

/* Whether to take a regular file or a folder that the other rules allow. It may set the part. */
typedef bool walk_guide(void *context, walk_entry *entry, bool is_folder);

typedef struct {
    const char **operands;
    size_t operand_count;
    folder_policy folders;
    device_policy devices;
    bool follows_links, heeds_gitignore;
    name_filter file_names, folder_names;
    walk_guide *guide; /* or null */
    void *guide_context;
    bool is_silent; /* it tells the progress bar nothing */
} walk_rules;

typedef struct {
    const walk_rules *rules;
    size_t next_operand;
    struct open_folder *innermost;
} walker;

void walk_begin(walker *walk, const walk_rules *rules);
bool walk_next(walker *walk, walk_entry *entry);
void walk_end(walker *walk);

#endif
