/* The search of one input, from opening it to its last word. The scheduler calls these in order,
 * and one at a time. */
#ifndef CLI_SEARCH_JOB_H
#define CLI_SEARCH_JOB_H

#include "common/json.h"
#include "files/walk.h"
#include "print/select.h"
#include "read/input.h"

typedef struct {
    const query *search;
    walk_entry entry;
    bool is_open, has_results;
    input in;
    selector lines;
    output out;

    search_stats stats;
    unsigned holds; /* for hints on the encoding */
    char *error;    /* why the input could not be searched to its end */
    char *warning;  /* like an error, but it leaves the exit status alone */
    char *notice;   /* a part of the result that goes to standard error */
    char *hint;
} job;

/* Notes which file the output goes to, so that no job reads it. */
void job_note_output_file(void);

/* Returns whether there is anything to read. */
bool job_open(job *task);

/* Takes a searched block. Returns whether the job needs more. */
bool job_take_block(job *task, block *piece);

/* Prints the count or name, if that is the report, and closes the input. */
void job_close(job *task);

/* Whether a closed job adds nothing to the results but its statistics. */
bool job_is_silent(const job *task);
void job_free(job *task);

#endif
