/* Watching an engine work, and reading its tables. The events come from the engines' own code;
 * ordinary searches run copies of it from which the compiler has removed them. */
#ifndef HAYFORK_TRACE_H
#define HAYFORK_TRACE_H

#include <hayfork.h>

#ifdef __cplusplus
extern "C" {
#endif

/* One number in one of an engine's tables. */
typedef struct {
    const char *table; /* a static name such as "prefix" */
    int byte;          /* the row, or -1 if the table is not by byte */
    int64_t index;     /* the column, or -1 if it has none */
    int64_t value;
} hf_cell;

/* Later releases may add kinds, and fields at the end. */
typedef enum {
    HF_EVENT_ALIGN,   /* the pattern now lies at `offset` */
    HF_EVENT_COMPARE, /* text[offset] against pattern[index]; `value` is 1 if they are equal */
    HF_EVENT_READ,    /* an automaton read text[offset], and went to state `value` */
    HF_EVENT_HASH,    /* the `index` bytes at `offset` hash to `value` */
    HF_EVENT_LOOKUP,  /* `cell` was used */
    HF_EVENT_SHIFT    /* the pattern moves on by `value`, because of `rule` */
} hf_event_kind;

typedef struct {
    hf_event_kind kind;
    uint64_t offset, index, value;
    const char *rule;
    hf_cell cell;
    /* For a read by shift-and, whose `value` is the highest live state: state i + 1 is live if bit
     * i % 64 of word i / 64 is set. State 0 always is. */
    const uint64_t *live;
} hf_event;

typedef void (*hf_observer)(const hf_event *event, void *context);

/* hf_scan, with every event of the search. The vector filters are not traced: of them, only one
 * pattern's confirming of candidates is seen. So is a fallback, but a set's states have the numbers
 * that hf_describe gives only if HF_ENGINE_BACKWARD was named. HF_IGNORE_CASE is unsupported.
 */
HF_API hf_status hf_trace(const hf_matcher *matcher, const void *text, size_t n,
                          hf_observer observer, hf_callback callback, void *context);

/* Calls back for each cell of the engine's tables, table by table and row by row, until the
 * callback returns other than 0. Rows of bytes that no pattern holds are left out. */
HF_API hf_status hf_describe(const hf_matcher *matcher,
                             int (*callback)(const hf_cell *cell, void *context), void *context);

/* Writes lines for people on what HF_ENGINE_AUTO chose, and why. The wording may change. */
HF_API hf_status hf_explain_plan(const hf_matcher *matcher, hf_writer write, void *context);

#ifdef __cplusplus
}
#endif

#endif
