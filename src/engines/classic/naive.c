/* Brute force: compare at every start. (n - m + 1) m comparisons at worst. */
#include "engines/classic/classic.h"

HF_INLINE bool search(const hf_tables *tables, const uint8_t *text, size_t to, hf_cursor *cursor,
                      size_t *found, const hf_watch *watch) {
    for (size_t start = cursor->start; start < to; start++) {
        hf_tell_align(watch, start);
        size_t agreed = 0;
        while (agreed < tables->size &&
               hf_equal_at(text, start + agreed, tables->pattern, agreed, watch))
            agreed++;
        cursor->start = start + hf_tell_shift(watch, 1, "next start");
        if (agreed == tables->size) {
            *found = start;
            return true;
        }
    }
    return false;
}

static bool next(const hf_tables *tables, const uint8_t *text, size_t to, hf_cursor *cursor,
                 size_t *found, const hf_watch *watch) {
    return HF_WATCHED(watch, search, tables, text, to, cursor, found);
}

const hf_classic hf_naive = {.next = next};
