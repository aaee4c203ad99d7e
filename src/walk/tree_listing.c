#include "walk/tree_listing.h"

#include <errno.h>

#include "io/paths.h"
#include "walk/stamps.h"

/* Takes over the source's name. */
static bool add_source(hf_tree_listing *listing, hf_listed_source source, hf_fault *fault) {
    if (!source.name || !HF_RESERVE(listing->items, listing->capacity, listing->count + 1)) {
        free(source.name);
        return hf_fail_for_memory(fault);
    }
    listing->items[listing->count++] = source;
    return true;
}

/* Makes the folder that the walk is in the last one again. Its path is the start of this one. */
static hf_listed_source *return_to_folder(hf_tree_listing *listing, hf_bytes path) {
    while (listing->last_folder) {
        hf_listed_source *folder = &listing->items[listing->last_folder - 1];
        size_t size = strlen(folder->name);
        if (size <= path.size && memcmp(folder->name, path.data, size) == 0)
            return folder;
        listing->last_folder = folder->outer;
    }
    return NULL;
}

static void note_left_out(void *listing, hf_bytes path) {
    hf_listed_source *folder = return_to_folder(listing, path);
    if (folder)
        folder->is_partial = true;
}

/* A folder is stamped before it is read, so that no later change to it is missed. */
static bool note_folder(void *context, hf_walk_entry *entry, bool is_folder, hf_fault *fault) {
    hf_tree_listing *listing = context;
    struct stat status;
    if (!is_folder || hf_stat_path(listing->base, entry->path, &status) != 0)
        return true;
    hf_wait_until_changes_show(&status);
    return_to_folder(listing, (hf_bytes){entry->path, strlen(entry->path)});
    hf_listed_source folder = {.name = hf_join_path(entry->path, ""),
                               .stamp = hf_stamp_of(&status),
                               .is_folder = true,
                               .outer = listing->last_folder};
    listing->last_folder = listing->count + 1;
    return add_source(listing, folder, fault);
}

/* Takes over the entry's path. */
static bool take_entry(hf_tree_listing *listing, const hf_walk_entry *entry,
                       const struct stat *index, hf_fault *fault) {
    hf_listed_source file = {.name = entry->path, .is_named = entry->is_named};
    struct stat status;
    if (entry->git_problem) {
        if (!(listing->git_problem = hf_copy_string(entry->git_problem)))
            hf_fail_for_memory(fault);
    } else if (entry->is_loop || entry->error) { /* it is about the folder that was just noted */
        if (listing->count && entry->error)
            listing->items[listing->count - 1].error = entry->error;
    } else if (hf_stat_path(listing->base, entry->path, &status) != 0) {
        file.error = errno;
        return add_source(listing, file, fault);
    } else if (!S_ISREG(status.st_mode)) {
        hf_fail(fault, (hf_notice){.status = HF_ERROR_ARGUMENT, .path = entry->path},
                "only files and directories can be indexed");
    } else if (status.st_ino != index->st_ino || status.st_dev != index->st_dev) {
        file.stamp = hf_stamp_of(&status);
        file.size = (uint64_t)status.st_size;
        return add_source(listing, file, fault);
    }
    free(entry->path);
    return !hf_has_failed(fault);
}

static int compare_sources(const void *a, const void *b) {
    return strcmp(((const hf_listed_source *)a)->name, ((const hf_listed_source *)b)->name);
}

/* Roots may overlap, so a name can have been listed twice. */
static void sort_and_merge(hf_tree_listing *listing) {
    hf_listed_source *items = listing->items;
    size_t kept = 0;
    if (listing->count)
        qsort(items, listing->count, sizeof *items, compare_sources);
    for (size_t i = 0; i < listing->count; i++) {
        if (kept > 0 && compare_sources(&items[kept - 1], &items[i]) == 0) {
            items[kept - 1].is_named &= items[i].is_named;
            items[kept - 1].is_partial |= items[i].is_partial;
            free(items[i].name);
        } else {
            items[kept++] = items[i];
        }
    }
    listing->count = kept;
}

bool hf_list_tree(hf_tree_listing *listing, const hf_index_recipe *recipe, hf_base_folder base,
                  const struct stat *index, hf_fault *fault) {
    *listing = (hf_tree_listing){.base = base.fd};
    hf_walk_rules rules = hf_recipe_walk(recipe, base);
    rules.guide = note_folder;
    rules.on_left_out = note_left_out;
    rules.guide_context = listing;
    hf_walker walker;
    hf_walk_begin(&walker, &rules);
    for (hf_walk_entry entry; hf_walk_next(&walker, &entry);)
        if (!take_entry(listing, &entry, index, fault))
            break;
    hf_walk_end(&walker, fault);
    sort_and_merge(listing);
    return !hf_has_failed(fault);
}

void hf_tree_listing_free(hf_tree_listing *listing) {
    for (size_t i = 0; i < listing->count; i++)
        free(listing->items[i].name);
    free(listing->items);
    free(listing->git_problem);
}
