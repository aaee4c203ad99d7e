/* Lists what is to be searched in an archive, as the walk does for a folder. */
#ifndef HF_WALK_MEMBER_WALK_H
#define HF_WALK_MEMBER_WALK_H

#include "io/archive.h"
#include "walk/walk.h"

typedef struct {
    const hf_walker *walker;    /* only its globs are used, so another thread may go on with it */
    const hf_walk_entry *entry; /* of the archive itself */
    const char *name;           /* in the results */
    hf_archive *archive;
    bool is_wrapping;                /* it is only one more layer of compression */
    bool has_included, has_left_out; /* some member, by the globs that include */
} hf_member_walk;

/* The entry's path is ARCHIVE{MEMBER}. Returns false at the end, or after setting the fault. */
bool hf_next_member(hf_member_walk *walk, hf_walk_entry *entry, hf_fault *fault);

#endif
