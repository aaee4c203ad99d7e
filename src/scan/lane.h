/* Keeps the files' results in order. The head's go to the sink, and those of later files wait. */
#ifndef HF_SCAN_LANE_H
#define HF_SCAN_LANE_H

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

/* For the next six, the lock is held on entry and on return. */

bool hf_lane_should_list(const hf_lane *lane);

/* Adds some more slots, from the walk or from the lane's archive. */
void hf_lane_list(hf_scheduler *scheduler, hf_lane *lane);

/* Takes the slot that is next to be opened, and more if many are waiting. */
void hf_lane_take(hf_scheduler *scheduler, hf_lane *lane, hf_run *run);

/* If the slot is in a run, closes the files before it and gives back those after it. That must be
 * done before its thread waits, or lets other threads see it. */
void hf_end_run(hf_slot *slot);

/* The slot has turned out to be an archive, and this zeroed lane is for its members. */
void hf_begin_members(hf_slot *slot, hf_lane *members);

/* Notes that a file's outcome is complete, and retires the files whose turn has come. */
void hf_close_slot(hf_slot *slot);

/* Frees all the slots, whether or not their files were searched. */
void hf_free_slots(hf_scheduler *scheduler);

#endif
