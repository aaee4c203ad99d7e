#include "walk/folder_listing.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>

static int compare_names(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

/* Unlike readdir, getdents64 needs no allocation and no further system calls. */
static int read_entries(hf_folder_listing *listing, int fd, uint64_t watched) {
    _Alignas(struct dirent64) char buffer[32 << 10];
    for (ssize_t got; (got = getdents64(fd, buffer, sizeof buffer)) != 0;) {
        if (got < 0 && errno == EINTR)
            continue;
        if (got < 0)
            return errno;
        if (!HF_RESERVE(listing->bytes, listing->capacity, listing->size + (size_t)got))
            return ENOMEM;
        for (const struct dirent64 *entry = (void *)buffer; (const char *)entry - buffer < got;
             entry = (const void *)((const char *)entry + entry->d_reclen)) {
            if (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0)
                continue;
            char *type = listing->bytes + listing->size;
            *type = (char)(entry->d_ino == watched ? DT_UNKNOWN : entry->d_type);
            listing->size = (size_t)(stpcpy(type + 1, entry->d_name) - listing->bytes) + 1;
            listing->count++;
        }
    }
    return 0;
}

bool hf_list_entry(hf_folder_listing *listing, int fd, hf_bytes name, uint64_t watched) {
    if (!HF_RESERVE(listing->bytes, listing->capacity, listing->size + name.size + 2))
        return false;
    char *type = listing->bytes + listing->size, *copy = memcpy(type + 1, name.data, name.size);
    copy[name.size] = '\0';
    struct stat status;
    if (strcmp(copy, ".") == 0 || strcmp(copy, "..") == 0)
        return false;
    if (fstatat(fd, copy, &status, AT_SYMLINK_NOFOLLOW) != 0)
        return errno == ENOENT;
    *type = (char)(status.st_ino == watched ? DT_UNKNOWN : IFTODT(status.st_mode));
    listing->size += name.size + 2;
    listing->count++;
    return true;
}

bool hf_finish_listing(hf_folder_listing *listing) {
    if (!(listing->names = hf_new_array(listing->count, sizeof *listing->names))) {
        listing->count = 0;
        return false;
    }
    for (size_t i = 0, at = 1; i < listing->count; at += strlen(listing->names[i++]) + 2)
        listing->names[i] = listing->bytes + at;
    qsort(listing->names, listing->count, sizeof *listing->names, compare_names);
    return true;
}

int hf_list_folder(hf_folder_listing *listing, int fd, uint64_t watched) {
    *listing = (hf_folder_listing){0};
    int error = read_entries(listing, fd, watched);
    return hf_finish_listing(listing) ? error : ENOMEM;
}

bool hf_listing_has(const hf_folder_listing *listing, const char *name) {
    return listing->count > 0 &&
           bsearch(&name, listing->names, listing->count, sizeof *listing->names, compare_names);
}

mode_t hf_listed_type(const char *name) {
    return DTTOIF((mode_t)(unsigned char)name[-1]);
}

void hf_folder_listing_free(hf_folder_listing *listing) {
    free(listing->bytes);
    free(listing->names);
}
