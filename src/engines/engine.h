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

typedef struct hf_searcher hf_searcher;
typedef struct hf_search hf_search;

/* Only `run` is required. Every engine that plan.c can choose has `build` too. Those that wrap
 * other engines, for folding and for signatures, are set up by code of their own. */
typedef struct {
    /* Sets the searcher's `tables`. If its `engine` is HF_ENGINE_AUTO, it also sets that. */
    hf_status (*build)(hf_searcher *searcher, const hf_options *options, hf_memory *memory);

    /* Reports the matches that start in [position, limit), in order. It may read all of the text.
     * It leaves the position at the limit or past it, unless it sets another status than HF_OK or
     * hf_should_wait lets it return early. */
    void (*run)(hf_search *search);

    /* Searches the next piece of a stream. An engine that never backs up offers this, so that its
     * streams need keep no text. */
    void (*feed)(hf_search *search, const uint8_t *piece, size_t n);

    /* Frees what a search's state holds. */
    void (*end)(hf_search *search);

    /* These serve hf_describe and hf_explain_plan. */
    void (*describe)(const hf_searcher *searcher, hf_cell_sink *sink);
    void (*explain)(const hf_searcher *searcher, hf_speaker *speaker);

    /* These measure and free what the tables hold outside the hf_memory that `build` was given. */
    uint64_t (*extra_memory)(const hf_searcher *searcher);
    void (*destroy)(hf_searcher *searcher);
} hf_engine_ops;

/* An engine that has been built for some patterns. Searches only read it. */
struct hf_searcher {
    const hf_engine_ops *ops;
    void *tables; /* the engine's own; only a set's are also read elsewhere, to save them */
    const hf_kernels *kernels;

    hf_patterns keys; /* the patterns, after any case folding */
    size_t longest;   /* the size of the longest match */
    size_t reach;     /* as hf_reach defines it */
    hf_rule rule;
    hf_edges edges;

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

    void *state; /* an hf_state_room */
    hf_state_status state_status;
    hf_status status;
    bool overlaps;
    bool by_line;      /* one match settles a line, and is reported as ending where the line does */
    bool more_follows; /* a stream will bring more starts */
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
    if (search->by_line) {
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

static inline bool hf_may_start_at(const hf_search *search, size_t at) {
    hf_edges edges = search->searcher->edges;
    return edges.kind == HF_ANYWHERE || hf_may_start(edges, search->text, search->size, at);
}

static inline bool hf_may_end_at(const hf_search *search, size_t at) {
    hf_edges edges = search->searcher->edges;
    return edges.kind == HF_ANYWHERE || hf_may_end(edges, search->text, search->size, at);
}

/* Reports an occurrence of the only pattern, if its edges allow. Returns whether to go on. */
HF_INLINE bool hf_take_occurrence(hf_search *search, size_t start, size_t end) {
    if (hf_may_start_at(search, start) && hf_may_end_at(search, end))
        return hf_report(search, start, end, 0);
    search->position = start + 1;
    return true;
}

#endif
