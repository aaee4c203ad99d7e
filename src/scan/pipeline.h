/* Takes the blocks of one file through their stages. schedule.h describes those. */
#ifndef HF_SCAN_PIPELINE_H
#define HF_SCAN_PIPELINE_H

#include "scan/schedule.h"

/* Readies a zeroed ticket. */
void hf_ticket_init(hf_ticket *ticket);
void hf_ticket_free(hf_ticket *ticket);

/* Puts a free ticket at the end of a file's queue. The lock is held, if the file is shared. */
void hf_join_queue(hf_slot *slot, hf_ticket *ticket);

/* Searches a block that has been read, and takes it as far as it can go without waiting. The lock
 * is held on return only. */
void hf_run_ticket(hf_ticket *ticket);

/* The same, for a block that has been searched. */
void hf_run_searched_ticket(hf_ticket *ticket);

/* Takes the only block of a file that is not shared through all its stages, without the lock. */
void hf_run_only_ticket(hf_ticket *ticket);

/* The next two are called with the lock held. */

/* The earliest of a file's tickets that is waiting to be formatted, or null. */
hf_ticket *hf_first_selected(const hf_slot *slot);

/* Formats a ticket that has been selected, and passes on what is then ready. */
void hf_format_ticket(hf_ticket *ticket);

/* The `may_wait` of a file's source. Its context is the slot. */
bool hf_answer_before_waiting(void *slot);

#endif
