/* Spells out the alternatives of a glob: "*.{c,h}" stands for "*.c" and "*.h". */
#ifndef HF_WALK_BRACES_H
#define HF_WALK_BRACES_H

#include "io/allocation.h"

/* The globs lie end to end, each with its NUL. */
typedef struct {
    char *text; /* the caller's to free, whatever the status */
    size_t size, capacity;
    const char *problem; /* with HF_ERROR_SYNTAX and HF_ERROR_TOO_LARGE */
} hf_spelt_globs;

/* Braces may nest. As in ripgrep, an empty alternative is left out, unless all are empty. The globs
 * may come to 1 MiB, and a bracket that is never closed is an error.
 *
 * But in a line that `is_of_file`, such a bracket stands for itself, and the globs may only come to
 * 64 times the line. Anybody may have written the file, and its lines add up. */
hf_status hf_spell_out_braces(const char *glob, bool is_of_file, hf_spelt_globs *out);

#endif
