/* Keeps the files' results in order. The head's go to the sink, and those of later files wait. */
#ifndef HF_SCAN_RING_H
#define HF_SCAN_RING_H

#include "scan/schedule.h"

enum {
    /* A later file is paused between blocks when it holds this much output. */
    HF_PAUSING_OUTPUT = 512 << 10,
    /* It is made to wait in the middle of a block rather than hold this much. */
    HF_WAITING_OUTPUT = 2 << 20,
    /* No further file is opened while the closed ones hold this much together. */
    HF_TOTAL_HELD_OUTPUT = 4 << 20,
};

/* Passes on the next bytes of a file's output, to the sink or to be held. It is called without the
 * lock, and returns false if the search is ending. */
bool hf_pass_on(hf_slot *slot, const void *bytes, size_t n);

/* Notes that a file's outcome is complete, and retires the files whose turn has come. The lock is
 * held on entry and on return. */
void hf_close_slot(hf_slot *slot);

/* Frees what a slot holds, whether or not its file was searched. */
void hf_free_slot(hf_slot *slot);

#endif
