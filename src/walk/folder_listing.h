/* The entries of one folder, sorted by name. */
#ifndef HF_WALK_FOLDER_LISTING_H
#define HF_WALK_FOLDER_LISTING_H

#include <sys/types.h>

#include "io/allocation.h"

typedef struct {
    char *bytes;                  /* for each entry, its d_type and then its name */
    char **names;                 /* these point into the bytes */
    size_t count, size, capacity; /* the last two are of the bytes */
} hf_folder_listing;

/* Returns 0 or an errno value. After an error it lists as many entries as could be read. One
 * with the `watched` inode, unless that is 0, gets no type, which makes the caller look closer. */
int hf_list_folder(hf_folder_listing *listing, int fd, uint64_t watched);

/* These make a listing of chosen entries, from one that is zeroed. An entry that is not there is
 * left out. After a failure the listing is only to be freed. */
bool hf_list_entry(hf_folder_listing *listing, int fd, hf_bytes name, uint64_t watched);
bool hf_finish_listing(hf_folder_listing *listing);

bool hf_listing_has(const hf_folder_listing *listing, const char *name);

/* The S_IFMT bits for one of the names, or 0 if the file system does not tell them. */
mode_t hf_listed_type(const char *name);

void hf_folder_listing_free(hf_folder_listing *listing);

#endif
