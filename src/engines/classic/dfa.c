/* The deterministic automaton. State q: the text ends with the pattern's first q bytes, and with
 * no more of them. Exactly one step a byte, for a table of 256 (m + 1) entries. */
#include "engines/classic/classic.h"

/* Unless the caller sets a limit: a pattern of a few megabytes would take all the memory. */
enum { LARGEST_TABLE = 256 << 20 };

typedef uint32_t row[256];

/* On a mismatch, state q acts as the state that pattern[1, q) leads to, whose row is finished. */
static hf_status build(hf_tables *tables, hf_memory *memory) {
    if (tables->size >= (memory->limit ? UINT32_MAX : LARGEST_TABLE / sizeof(row)))
        return HF_ERROR_MEMORY_LIMIT;
    row *rows = hf_allocate(memory, tables->size + 1, sizeof(row));
    if (!rows)
        return memory->status;
    rows[0][tables->pattern[0]] = 1;
    for (uint32_t state = 1, fallback = 0; state <= tables->size; state++) {
        memcpy(rows[state], rows[fallback], sizeof(row));
        if (state < tables->size) {
            rows[state][tables->pattern[state]] = state + 1;
            fallback = rows[fallback][tables->pattern[state]];
        }
    }
    tables->table = rows;
    return HF_OK;
}

static void describe(const hf_tables *tables, hf_cell_sink *sink) {
    const uint32_t *next = tables->table;
    for (int byte = 0; byte < 256; byte++)
        for (size_t state = 0; state <= tables->size && !sink->stopped; state++)
            hf_put_cell(sink, "next", byte, (int64_t)state, next[state * 256 + (size_t)byte]);
}

HF_INLINE bool search(const hf_tables *tables, hf_progress *progress, const uint8_t *text,
                      size_t *next, size_t to, const hf_watch *watch) {
    const uint32_t *table = tables->table;
    size_t state = progress->matched, at = *next;
    bool matched = false;
    for (; at < to && !matched; at++) {
        size_t following = table[state * 256 + text[at]];
        hf_tell_align(watch, at - state);
        hf_tell_lookup(watch, "next", text[at], (int64_t)state, (int64_t)following);
        hf_tell_read(watch, at, following);
        state = following;
        matched = state == tables->size;
    }
    progress->matched = state;
    *next = at;
    return matched;
}

static bool advance(const hf_tables *tables, hf_progress *progress, const uint8_t *text, size_t *at,
                    size_t to, const hf_watch *watch) {
    return HF_WATCHED(watch, search, tables, progress, text, at, to);
}

const hf_classic hf_dfa = {build, describe, .advance = advance};
