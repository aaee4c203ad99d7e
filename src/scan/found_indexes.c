#include "scan/found_indexes.h"

#include <limits.h>
#include <unistd.h>

typedef struct hf_found_index {
    struct hf_found_index *older;
    hf_indexed_search search;
    hf_fault fault; /* why it is not used */
    char path[];
} found_index;

enum { PATH_ROOM = PATH_MAX + sizeof HF_INDEX_NAME };

/* An index decides what is not searched, so one that a stranger has left in /tmp will not do. */
static bool has_fit_owner(const struct stat *index, const char *folder) {
    struct stat status;
    return index->st_uid == geteuid() || index->st_uid == 0 ||
           (stat(folder, &status) == 0 && status.st_uid == index->st_uid);
}

/* Returns whether there is one, and then sets its path. */
static bool find_above(const char *folder, char path[PATH_ROOM]) {
    if (!realpath(folder, path))
        return false;
    for (char *end = path + (path[1] ? strlen(path) : 0); end;
         end = memrchr(path, '/', (size_t)(end - path))) {
        struct stat status;
        memcpy(end, "/" HF_INDEX_NAME, sizeof HF_INDEX_NAME + 1);
        if (stat(path, &status) == 0 && S_ISREG(status.st_mode) && has_fit_owner(&status, folder))
            return true;
    }
    return false;
}

/* Null if there is none, or no memory for it. */
static found_index *index_for(hf_found_indexes *found, const char *folder) {
    char path[PATH_ROOM];
    if (!find_above(*folder ? folder : ".", path))
        return NULL;
    found_index *index = found->newest;
    while (index && strcmp(index->path, path) != 0)
        index = index->older;
    size_t size = strlen(path) + 1;
    if (index || !(index = hf_new_array(sizeof *index + size, 1)))
        return index;
    index->older = found->newest;
    found->newest = index;
    hf_indexed_search_open(&index->search, found->request, memcpy(index->path, path, size),
                           &index->fault);
    return index;
}

/* Null if the input at hand has no index that can be used. */
static hf_index_guide *current_guide(const hf_found_indexes *found) {
    found_index *index = found->current;
    return index && index->search.is_guided && !hf_has_failed(&index->fault) ? &index->search.guide
                                                                             : NULL;
}

static bool wants(void *context, hf_walk_entry *entry, bool is_folder, hf_fault *fault) {
    (void)fault;
    hf_found_indexes *found = context;
    if (entry->is_named)
        found->current = is_folder ? index_for(found, entry->path) : NULL;
    hf_index_guide *guide = current_guide(found);
    return !guide || hf_index_guide_wants(guide, entry, is_folder, &found->current->fault) ||
           !current_guide(found);
}

static bool lists(void *context, hf_folder_listing *listing, int fd, uint64_t watched) {
    hf_index_guide *guide = current_guide(context);
    return guide && hf_index_guide_lists(guide, listing, fd, watched);
}

void hf_found_indexes_steer(hf_found_indexes *found, hf_walk_rules *walk) {
    walk->guide = wants;
    walk->lister = lists;
    walk->guide_context = found;
}

static void warn_of(const found_index *index, const hf_sink *sink) {
    hf_fault warning = {0};
    hf_fail(&warning, (hf_notice){.severity = HF_WARNING}, "%s; searched without this index",
            index->fault.notice.message);
    hf_notify_of(&(hf_listener){sink->notice, sink->context}, index->path, &warning.notice);
    hf_fault_free(&warning);
}

void hf_found_indexes_end(hf_found_indexes *found, bool warns) {
    for (found_index *index; (index = found->newest);) {
        found->newest = index->older;
        if (warns && hf_has_failed(&index->fault))
            warn_of(index, &found->request->sink);
        hf_indexed_search_end(&index->search);
        hf_fault_free(&index->fault);
        free(index);
    }
}
