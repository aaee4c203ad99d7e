#include "walk/sorted_walk.h"

#include <fcntl.h>

typedef struct {
    hf_walk_entry entry;
    size_t number; /* in the walk, which settles ties */
    bool lacks_time;
    struct statx_timestamp time;
} sorted_entry;

struct hf_sorted_entries {
    sorted_entry *items;
    size_t count, capacity, next;
};

#define ORDER_OF(a, b) (((a) > (b)) - ((a) < (b)))

/* A slash comes before any other byte, so that a folder's entries stay together. */
static int compare_paths(const void *a, const void *b) {
    const sorted_entry *one = a, *other = b;
    const uint8_t *left = (const uint8_t *)(one->entry.path ? one->entry.path : "");
    const uint8_t *right = (const uint8_t *)(other->entry.path ? other->entry.path : "");
    while (*left && *left == *right)
        left++, right++;
    if (*left == *right)
        return ORDER_OF(one->number, other->number);
    return !*left || (*left == '/' && *right) ? -1 : *right == '/' ? 1 : ORDER_OF(*left, *right);
}

static int compare_times(const void *a, const void *b) {
    const sorted_entry *one = a, *other = b;
    int order = ORDER_OF(one->lacks_time, other->lacks_time);
    order = order ? order : ORDER_OF(one->time.tv_sec, other->time.tv_sec);
    order = order ? order : ORDER_OF(one->time.tv_nsec, other->time.tv_nsec);
    return order ? order : ORDER_OF(one->number, other->number);
}

static void ask_for_time(const hf_walker *walker, sorted_entry *item) {
    hf_file_order order = walker->rules.options->order;
    unsigned wanted = order == HF_ORDER_MODIFIED   ? STATX_MTIME
                      : order == HF_ORDER_ACCESSED ? STATX_ATIME
                                                   : STATX_BTIME;
    struct statx status;
    item->lacks_time = !item->entry.path ||
                       statx(walker->rules.base.fd, item->entry.path, 0, wanted, &status) != 0 ||
                       !(status.stx_mask & wanted);
    if (!item->lacks_time)
        item->time = wanted == STATX_MTIME   ? status.stx_mtime
                     : wanted == STATX_ATIME ? status.stx_atime
                                             : status.stx_btime;
}

static bool list_all(hf_walker *walker) {
    struct hf_sorted_entries *all = walker->sorted = calloc(1, sizeof *all);
    bool by_time = walker->rules.options->order != HF_ORDER_NAMES;
    walker->rules.lends_shortcuts = false; /* each would hold a descriptor for long */
    for (;;) {
        if (!all || !HF_RESERVE(all->items, all->capacity, all->count + 1))
            return hf_fail_for_memory(&walker->fault);
        sorted_entry *item = &all->items[all->count];
        *item = (sorted_entry){.number = all->count};
        if (!hf_walk_next(walker, &item->entry))
            break;
        if (by_time)
            ask_for_time(walker, item);
        all->count++;
    }
    qsort(all->items, all->count, sizeof *all->items, by_time ? compare_times : compare_paths);
    return true;
}

bool hf_sorted_walk_next(hf_walker *walker, hf_walk_entry *entry) {
    const hf_walk_options *options = walker->rules.options;
    if (options->order == HF_ORDER_NAMES && !options->reverses_order)
        return hf_walk_next(walker, entry);
    if ((!walker->sorted && !list_all(walker)) || hf_has_failed(&walker->fault))
        return false;
    struct hf_sorted_entries *all = walker->sorted;
    if (all->next == all->count)
        return false;
    *entry = all->items[options->reverses_order ? --all->count : all->next++].entry;
    return true;
}

void hf_sorted_walk_free(hf_walker *walker) {
    struct hf_sorted_entries *all = walker->sorted;
    if (!all)
        return;
    while (all->next < all->count)
        free(all->items[all->next++].entry.path);
    free(all->items);
    free(all);
}
