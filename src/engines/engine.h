/* The interface that every engine implements, and all that an engine sees of the library.
 *
 * Compiling picks an engine, and calls its `build` to fill in an hf_searcher. Each search then puts
 * an hf_search on the stack and calls the engine's `run`, which hands each match to hf_report. A
 * stream or an iterator keeps one hf_search, and runs it again for each further part of the text.
 */
#ifndef HF_ENGINES_ENGINE_H
#define HF_ENGINES_ENGINE_H

#include "base/edges.h"
#include "base/patterns.h"
#include "engines/kernel_table.h"
#include "engines/observer.h"
#include "engines/row_cursor.h"

/* Only `run` is required. Every engine that plan.c can choose has `build` too. Those that wrap
 * other engines, for folding and for signatures, are set up by code of their own. */
typedef struct {
    /* Sets the searcher's `tables`. If its `engine` is HF_ENGINE_AUTO, it also sets that. */
    hf_status (*build)(hf_searcher *searcher, const hf_options *options, hf_memory *memory);

    /* Reports the matches that start in [position, limit), in order. It may read all of the text.
     * It leaves the position at the limit or past it, unless it sets another status than HF_OK or
     * hf_should_wait lets it return early. Given unfolded text, it may lower the limit. */
    void (*run)(hf_search *search);

    /* Searches the next piece of a stream. An engine that never backs up offers this, so that its
     * streams need keep no text. */
    void (*feed)(hf_search *search, const uint8_t *piece, size_t n);

    /* Frees what a search's state holds. */
    void (*end)(hf_search *search);

    /* These serve hf_describe and hf_explain_plan. */
    void (*describe)(const hf_searcher *searcher, hf_cell_sink *sink);
    void (*explain)(const hf_searcher *searcher, hf_speaker *speaker);

    /* Builds what would otherwise be built by the first search that needs it. */
    hf_status (*build_fallback)(const hf_searcher *searcher);

    /* These measure and free what the tables hold outside the hf_memory that `build` was given. */
    uint64_t (*extra_memory)(const hf_searcher *searcher);
    void (*destroy)(hf_searcher *searcher);
} hf_engine_ops;

/* An engine that has been built for some patterns. Searches only read it. */
struct hf_searcher {
    const hf_engine_ops *ops;
    void *tables; /* the engine's own; only a set's are also read elsewhere, to save them */
    const hf_kernels *kernels;

    /* hf_find, hf_count and hf_scan jump to this. It is hf_search_text, unless the engine has a
     * quicker way to begin, which then gets `shortcut_tables`. */
    hf_text_search *search_text;
    const void *shortcut_tables;

    hf_patterns keys; /* the patterns, after any case folding */
    size_t longest;   /* the size of the longest match */
    size_t reach;     /* as hf_reach defines it */
    hf_rule rule;
    hf_edges edges;
    const bool *is_numeric;             /* for each key, if the edges join tokens; or else null */
    bool is_caseless;                   /* the text's A to Z are to match the keys' a to z */
    const struct hf_capitals *capitals; /* those beyond ASCII that matter; null if none do */

    /* An engine's `build` sets these if it can do so for its patterns. */
    bool takes_unfolded; /* it searches text that has not been folded, as capitals.h asks */
    bool takes_rows;     /* it honours a search's `rows` */

    hf_engine engine;
    bool is_forced;              /* the caller named the engine */
    const uint32_t *first_equal; /* for each key, the first one equal to it; null if all differ */
};

/* Room for what an engine learns during one search. Nothing clears it beforehand, so a search that
 * needs no state pays for none. */
typedef struct {
    _Alignas(uint64_t) unsigned char bytes[192];
} hf_state_room;

#define HF_CHECK_STATE_FITS(type)                                                                  \
    _Static_assert(sizeof(type) <= sizeof(hf_state_room), "the state must fit in hf_state_room")

typedef enum {
    HF_STATE_UNSET,   /* the engine has not set it up yet */
    HF_STATE_CURRENT, /* the position is where the engine's last run left it */
    HF_STATE_MOVED,   /* the position has moved: what was known of the bytes there is void */
} hf_state_status;

struct hf_search {
    const hf_searcher *searcher;
    const uint8_t *text;
    size_t size;
    size_t position; /* the next start to consider */
    size_t limit;    /* starts from here on are not wanted; at most size + 1 */
    uint64_t base;   /* the offset of text[0] as the callback sees it */

    hf_callback callback; /* null to count only */
    void *context;
    const hf_watch *watch; /* null except in hf_trace */
    uint64_t count;

    hf_row_cursor *rows; /* null unless the text is cut into rows, which no match may cross */
    size_t plain_until;  /* unfolded text is known to have no capital that matters before this */

    void *state; /* an hf_state_room */
    hf_state_status state_status;
    hf_status status;
    bool overlaps;
    bool by_line;      /* one match settles a line or row, and is reported as ending with it */
    bool more_follows; /* a stream will bring more starts */
    bool wants_one;    /* the callback will stop at the first match */
    bool is_unfolded;
};

/* A search with no text yet. */
static inline hf_search hf_search_begin(const hf_searcher *searcher, hf_state_room *room) {
    return (hf_search){
        .searcher = searcher, .state = room, .overlaps = searcher->rule == HF_RULE_ALL};
}

static inline void hf_search_run(hf_search *search) {
    assert(search->limit <= search->size + 1);
    if (search->position < search->limit)
        search->searcher->ops->run(search);
    assert(search->position >= search->limit || search->status != HF_OK || search->more_follows);
}

static inline void hf_search_end(hf_search *search) {
    if (search->state_status != HF_STATE_UNSET && search->searcher->ops->end)
        search->searcher->ops->end(search);
}

/* For a search that has only one run. */
static inline void hf_search_once(hf_search *search) {
    hf_search_run(search);
    hf_search_end(search);
}

/* An engine calls this before it uses its state, to learn how much of it to set up. */
static inline hf_state_status hf_claim_state(hf_search *search) {
    hf_state_status before = search->state_status;
    search->state_status = HF_STATE_CURRENT;
    return before;
}

/* Some engines reread the longest pattern's worth of text on each run. To keep a stream of small
 * pieces linear, they wait until there are at least as many new starts. */
static inline bool hf_should_wait(const hf_search *search) {
    enum { CHEAP_TO_REREAD = 64 };
    size_t reach = search->searcher->reach;
    return search->more_follows && reach > CHEAP_TO_REREAD &&
           search->limit - search->position < reach;
}

/* Reports a match and moves the position past it. Returns whether to go on. */
HF_INLINE bool hf_report(hf_search *search, size_t start, size_t end, uint32_t pattern) {
    assert(start <= end && end <= search->size && start < search->limit);
    if (search->by_line && search->rows) {
        search->position = end = hf_min(hf_row_end(search->rows), search->size);
    } else if (search->by_line) {
        const uint8_t *terminator =
            memchr(search->text + start, search->searcher->edges.terminator, search->size - start);
        end = terminator ? (size_t)(terminator - search->text) : search->size;
        search->position = end + 1;
    } else {
        search->position = search->overlaps ? start + 1 : hf_max(end, start + 1);
    }
    search->count++;
    if (!search->callback)
        return true;
    hf_match match = {search->base + start, search->base + end, pattern};
    if (search->callback(&match, search->context) == 0)
        return true;
    search->status = HF_STOPPED;
    return false;
}

/* The tests of edges.h, on the row that holds `start`. */
bool hf_may_start_in_row(const hf_search *search, size_t start);
bool hf_may_end_in_row(const hf_search *search, size_t end);
bool hf_follows_dot_at(const hf_search *search, size_t start);

HF_INLINE bool hf_may_start_at(const hf_search *search, size_t start) {
    hf_edges edges = search->searcher->edges;
    if (edges.kind == HF_ANYWHERE)
        return true;
    return search->rows ? hf_may_start_in_row(search, start)
                        : hf_may_start(edges, search->text, search->size, start);
}

/* Whether an occurrence that may start where it does may also end where it does. */
HF_INLINE bool hf_may_end_at(const hf_search *search, size_t start, size_t end) {
    hf_edges edges = search->searcher->edges;
    if (search->rows)
        return end <= hf_seek_row(search->rows, start) &&
               (edges.kind == HF_ANYWHERE || hf_may_end_in_row(search, end));
    return edges.kind == HF_ANYWHERE || hf_may_end(edges, search->text, search->size, end);
}

/* Whether this pattern is a token's later part here, though others may start at this place. */
HF_INLINE bool hf_is_inside_number(const hf_search *search, size_t start, uint32_t pattern) {
    const bool *is_numeric = search->searcher->is_numeric;
    return HF_UNLIKELY(is_numeric) && is_numeric[pattern] && hf_follows_dot_at(search, start);
}

/* Reports an occurrence of the only pattern, if its edges allow. Returns whether to go on. */
HF_INLINE bool hf_take_occurrence(hf_search *search, size_t start, size_t end) {
    if (hf_may_start_at(search, start) && hf_may_end_at(search, start, end) &&
        !hf_is_inside_number(search, start, 0))
        return hf_report(search, start, end, 0);
    search->position = start + 1;
    return true;
}

/* ---- hf_find, hf_count and hf_scan ---- */

/* The usual hf_text_search: it runs the searcher's engine. */
hf_status hf_search_text(const hf_searcher *searcher, const uint8_t *text, size_t n, void *out,
                         hf_callback callback, hf_goal goal);

/* Where a shortcut has got to. It fits one register, so that passing it on is a plain jump. */
typedef struct {
    uint32_t at; /* no match starts before this */
    hf_goal goal;
} hf_resumption;

/* The same as hf_search_text, for the starts that a shortcut has left. */
hf_status hf_resume_search(const hf_searcher *searcher, const uint8_t *text, size_t n, void *out,
                           hf_callback callback, hf_resumption rest);

/* An hf_callback that stores the match in an hf_match, and stops. */
int hf_keep_first(const hf_match *match, void *out);

HF_INLINE void hf_aim_search(hf_search *search, const uint8_t *text, size_t n, void *out,
                             hf_callback callback, hf_goal goal) {
    search->text = text;
    search->size = n;
    search->limit = n + 1;
    search->callback = callback;
    search->context = out;
    search->wants_one = goal == HF_WANTS_FIRST;
}

/* What the public call returns when nothing matched. */
HF_INLINE hf_status hf_status_of_none(hf_goal goal) {
    return goal == HF_WANTS_FIRST ? HF_NOT_FOUND : HF_OK;
}

/* What the public call returns after a search that hf_aim_search set up. */
HF_INLINE hf_status hf_conclude(const hf_search *search) {
    if (!search->callback)
        *(uint64_t *)search->context = search->count;
    if (!search->wants_one || search->status < HF_OK)
        return search->status;
    return search->status == HF_STOPPED ? HF_OK : HF_NOT_FOUND;
}

/* Runs the searcher's engine on the starts from `from` on. */
HF_INLINE hf_status hf_search_from(const hf_searcher *searcher, const uint8_t *text, size_t n,
                                   size_t from, void *out, hf_callback callback, hf_goal goal) {
    hf_state_room room;
    hf_search search = hf_search_begin(searcher, &room);
    hf_aim_search(&search, text, n, out, callback, goal);
    search.position = from;
    hf_search_once(&search);
    return hf_conclude(&search);
}

#endif
