/* Spells out the alternatives of a glob: "*.{c,h}" stands for "*.c" and "*.h". */
#ifndef HF_WALK_BRACES_H
#define HF_WALK_BRACES_H

#include "io/allocation.h"

enum { HF_MOST_SPELT_BYTES = 1 << 20 };

/* The globs lie end to end, each with its NUL. */
typedef struct {
    char *text; /* the caller's to free, whatever the status */
    size_t size, capacity;
    const char *problem; /* with HF_ERROR_SYNTAX and HF_ERROR_TOO_LARGE */
} hf_spelt_globs;

/* Braces may nest. As in ripgrep, an empty alternative is left out, unless all are empty. A bracket
 * that is never closed is an error, or with `is_lenient` stands for itself. */
hf_status hf_spell_out_braces(const char *glob, bool is_lenient, hf_spelt_globs *out);

#endif
