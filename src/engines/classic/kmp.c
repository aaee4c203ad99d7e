/* Knuth, Morris and Pratt: after a mismatch, keep the longest border of what had matched. Each
 * comparison moves on either in the text or with the pattern, so there are at most 2n. */
#include "engines/classic/classic.h"

static hf_status build(hf_tables *tables, hf_memory *memory) {
    size_t *prefix = hf_allocate(memory, tables->size, sizeof *prefix);
    if (prefix)
        hf_prefix_function(tables->pattern, tables->size, prefix);
    tables->table = prefix;
    return memory->status;
}

static void describe(const hf_tables *tables, hf_cell_sink *sink) {
    for (size_t i = 0; i < tables->size; i++)
        hf_put_cell(sink, "prefix", -1, (int64_t)i, (int64_t)((const size_t *)tables->table)[i]);
}

HF_INLINE size_t follow_failure_link(const hf_tables *tables, size_t agreed,
                                     const hf_watch *watch) {
    size_t border = ((const size_t *)tables->table)[agreed - 1];
    hf_tell_lookup(watch, "prefix", -1, (int64_t)agreed - 1, (int64_t)border);
    hf_tell_shift(watch, agreed - border, "failure link");
    return border;
}

HF_INLINE bool search(const hf_tables *tables, hf_progress *progress, const uint8_t *text,
                      size_t *next, size_t to, const hf_watch *watch) {
    size_t agreed = progress->matched, at = *next;
    while (at < to && agreed < tables->size) {
        hf_tell_align(watch, at - agreed);
        if (hf_equal_at(text, at, tables->pattern, agreed, watch)) {
            at++;
            agreed++;
        } else if (agreed > 0) {
            agreed = follow_failure_link(tables, agreed, watch);
        } else {
            at += hf_tell_shift(watch, 1, "no prefix matches");
        }
    }
    bool matched = agreed == tables->size;
    progress->matched = matched ? follow_failure_link(tables, agreed, watch) : agreed;
    *next = at;
    return matched;
}

static bool advance(const hf_tables *tables, hf_progress *progress, const uint8_t *text, size_t *at,
                    size_t to, const hf_watch *watch) {
    return HF_WATCHED(watch, search, tables, progress, text, at, to);
}

const hf_classic hf_kmp = {build, describe, .advance = advance};
