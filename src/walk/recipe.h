/* How an index of files was built. It is stored as the index's note. */
#ifndef HF_WALK_RECIPE_H
#define HF_WALK_RECIPE_H

#include "hayfork/scan.h"

/* All that an update needs to know. */
typedef struct {
    bool raw, decompress;
    /* Older indexes do not mark archives, and took lz4, lzip, .lzma and .Z for plain bytes. */
    bool marks_archives;
    bool marks_not_plain;  /* nor do they have this mark */
    const char *folder;    /* that relative roots start from */
    const char *real_path; /* of the index when it was written */
    hf_input *roots;       /* all are paths; null if the sources are not known to be files */
    size_t root_count;

    /* What is left out. The globs are of the kinds of --include, --exclude and --exclude-dir. */
    bool heeds_gitignore;
    hf_glob *globs;
    size_t glob_count;
} hf_index_recipe;

/* The note, for the caller to free. Its data is null if memory ran out. */
hf_bytes hf_write_recipe(const hf_index_recipe *recipe);

/* The recipe points into the note, and is to be freed even if this fails. Another program's note
 * gives one without roots. */
hf_status hf_read_recipe(hf_bytes note, hf_index_recipe *recipe);
void hf_recipe_free(hf_index_recipe *recipe);

#endif
