/* What the questions to a corpus index share: opening it, and printing places in it. */
#ifndef CLI_INDEX_SESSION_H
#define CLI_INDEX_SESSION_H

#include "common/output.h"
#include "index/request.h"

typedef struct {
    const index_request *request;
    hf_indexed_tree tree;
    output out;
    uint64_t answers;
    size_t pattern; /* the number of the one at hand */

    struct milestones *milestones; /* for each source; null until one of decoded text has a place */
    uint8_t *text;                 /* the last that was read */
    size_t text_capacity;
} index_session;

/* Warns if the files have changed. */
index_session begin_session(const index_request *request);

/* Returns the exit status. */
int end_session(index_session *session);

/* The bytes last until the next call, or the next of print_place. */
const uint8_t *read_text(index_session *session, hf_place place, size_t size);

/* PATH:OFFSET */
void print_place(index_session *session, hf_place place);

void print_pattern(index_session *session, uint8_t separator);

/* Ends a line, perhaps with a tab and the pattern at hand. */
void end_answer(index_session *session, bool names_pattern);

#endif
