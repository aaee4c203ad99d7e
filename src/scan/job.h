/* The search of one file, from opening it to summing it up. Unless a comment says otherwise, the
 * scheduler calls these functions in order, and one at a time. */
#ifndef HF_SCAN_JOB_H
#define HF_SCAN_JOB_H

#include "scan/cutter.h"
#include "scan/outcome.h"
#include "scan/select.h"
#include "walk/member_walk.h"

/* It starts zeroed, except for the first four fields and the optional ones of its reader. */
typedef struct {
    const hf_request *request;
    const hf_walker *walker; /* that found the entry */
    hf_walk_entry *entry;
    hf_outcome *outcome;

    bool is_open;
    hf_member_walk members; /* its archive is null unless the file is one, and is opened */
    hf_cutter cutter;
    hf_selector selector;
    unsigned holds; /* HF_HOLDS_ bits of all its blocks */
    hf_fault fault; /* why it could not be searched to its end */

    /* As of the last block that was selected from; reading may run ahead. */
    uint64_t next_offset;   /* in the text, of the block after it */
    uint64_t first_invalid; /* the offset of a byte that could not be decoded, or HF_UNKNOWN */
    bool has_reached_end;
    uint64_t hole_end; /* of a hole whose further blocks need not be read, or 0 */

    /* For conditions about the file. Threads that search later blocks read these to save work. */
    _Atomic hf_terms file_terms;
    _Atomic bool is_settled;

    /* In a mapped file, the blocks before this number are read, after a pause of so many. */
    _Atomic uint64_t reads_up_to, pause;

    /* Any thread that formats a block may set these. */
    _Atomic uint64_t matches_in_long_lines;
    _Atomic int long_line_error;
    _Atomic bool lacks_characters;        /* its encoding could not hold a replacement */
    _Atomic bool has_invalid_replacement; /* one was not UTF-8, so it could not be encoded */
} hf_job;

static inline hf_byte_source *hf_job_source(hf_job *job) {
    return &job->cutter.reader.unpacker.source;
}

typedef enum { HF_JOB_EMPTY, HF_JOB_TEXT, HF_JOB_ARCHIVE } hf_job_kind;

/* The job is empty if there is nothing to read, as after a failure. */
hf_job_kind hf_job_open(hf_job *job);

/* For an archive. Returns false at the end. All its members must be closed before it is. */
bool hf_job_next_member(hf_job *job, hf_walk_entry *entry);

/* Searches a block from this index on. Any number of threads may do so at once. */
void hf_job_search(const hf_job *job, hf_work *work, size_t resume);

/* For the block that is next to be selected from: where its search must start, given the matches
 * before it. The block gets its offset if it lacks that. */
size_t hf_job_resume(const hf_job *job, hf_block *block);

/* Selects from a block that has been searched. Returns whether the job needs more blocks. */
bool hf_job_select(hf_job *job, hf_work *work);

/* Completes the outcome, and closes the file. */
void hf_job_close(hf_job *job);

/* Once the sink has the outcome, reads the rest of a pipe that hf_job_close has left. */
void hf_use_up_pipe(const hf_request *request, const hf_input *input);

/* Only closes the file, because the search is ending. */
void hf_job_abandon(hf_job *job);

#endif
