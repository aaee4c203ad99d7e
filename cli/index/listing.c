#include "index/listing.h"

#include <errno.h>

#include "common/message.h"
#include "common/paths.h"
#include "files/stamps.h"
#include "files/walk.h"

static listed_source *add_source(listing *list, char *name) {
    list->items = grow(list->items, &list->capacity, list->count + 1, sizeof *list->items);
    listed_source *added = memset(&list->items[list->count++], 0, sizeof *added);
    added->name = name;
    return added;
}

/* A folder is stamped before it is read, so that no later change to it is missed. */
static bool note_folder(void *list, walk_entry *entry, bool is_folder) {
    struct stat status;
    if (is_folder && stat_path(entry->path, &status) == 0) {
        wait_until_changes_show(&status);
        listed_source *folder = add_source(list, join_path(entry->path, ""));
        folder->stamp = stamp_of(&status);
        folder->is_folder = true;
    }
    return true;
}

static int compare_sources(const void *a, const void *b) {
    return strcmp(((const listed_source *)a)->name, ((const listed_source *)b)->name);
}

/* Roots may overlap. */
static void sort_and_merge(listing *list) {
    size_t kept = 0;
    if (list->count)
        qsort(list->items, list->count, sizeof *list->items, compare_sources);
    for (listed_source *item = list->items; item < list->items + list->count; item++) {
        if (kept > 0 && compare_sources(&list->items[kept - 1], item) == 0) {
            list->items[kept - 1].is_named &= item->is_named;
            free(item->name);
        } else {
            list->items[kept++] = *item;
        }
    }
    list->count = kept;
}

listing list_sources(const index_recipe *recipe, const struct stat *own) {
    listing list = {0};
    walk_rules rules = {.operands = recipe->roots,
                        .operand_count = recipe->root_count,
                        .folders = FOLDERS_RECURSE,
                        .guide = note_folder,
                        .guide_context = &list,
                        .is_silent = true};
    walker walk;
    walk_begin(&walk, &rules);
    for (walk_entry entry; walk_next(&walk, &entry);) {
        struct stat status;
        int error = stat_path(entry.path, &status) == 0 ? entry.error : errno;
        if (entry.is_loop || entry.error) { /* it is about the folder that was just noted */
            if (list.count && entry.error)
                list.items[list.count - 1].error = entry.error;
            free(entry.path);
        } else if (!error && status.st_ino == own->st_ino && status.st_dev == own->st_dev) {
            free(entry.path);
        } else if (!error && !S_ISREG(status.st_mode)) {
            die("%s: only files and directories can be indexed", entry.path);
        } else {
            listed_source *file = add_source(&list, entry.path);
            file->is_named = entry.is_named;
            file->error = error;
            file->stamp = error ? 0 : stamp_of(&status);
            file->size = error ? 0 : (uint64_t)status.st_size;
        }
    }
    walk_end(&walk);
    sort_and_merge(&list);
    return list;
}

void listing_free(listing *list) {
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i].name);
    free(list->items);
}
