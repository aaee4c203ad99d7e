#include "scan/ring.h"

bool hf_pass_on(hf_slot *slot, const void *bytes, size_t n) {
    hf_scheduler *scheduler = slot->scheduler;
    hf_outcome *outcome = &slot->outcome;
    hf_lock(scheduler);
    while (!hf_is_halted(scheduler) && slot->serial != scheduler->head &&
           outcome->held_size + n > HF_WAITING_OUTPUT)
        hf_sleep_until_change(scheduler);
    bool is_halted = scheduler->halt != HF_OK, is_head = slot->serial == scheduler->head;
    hf_unlock(scheduler);
    if (is_halted)
        return false;
    hf_status status = !is_head ? hf_outcome_hold(outcome, bytes, n)
                       : hf_outcome_write(scheduler->request, outcome, bytes, n) ? HF_OK
                                                                                 : HF_STOPPED;
    return status == HF_OK || hf_lock_and_halt(scheduler, status);
}

void hf_free_slot(hf_slot *slot) {
    if (slot->active) {
        hf_job_abandon(&slot->active->job);
        free(slot->active);
    }
    hf_outcome_free(&slot->outcome);
    hf_shortcut_release(slot->entry.shortcut);
    free(slot->entry.path);
}

/* It is called without the lock, and returns whether the search goes on. */
static bool finish_slot(hf_scheduler *scheduler, hf_slot *slot) {
    const hf_request *request = scheduler->request;
    if (hf_should_stop(&request->monitor))
        return false;
    if (slot->stops_search) {
        hf_outcome_write(request, &slot->outcome, NULL, 0);
        return false;
    }
    if (!hf_outcome_finish(request, &slot->outcome, &scheduler->status))
        return false;
    if (!slot->outcome.leaves_pipe)
        return true;
    if (request->sink.before_waiting && request->sink.before_waiting(request->sink.context) != 0)
        return false;
    hf_use_up_pipe(request, slot->entry.input);
    return true;
}

/* Retires all the closed files at the head. Taking the lock once for them all matters in a tree. */
static bool retire_batch(hf_scheduler *scheduler) {
    uint64_t head = scheduler->head, end = head;
    for (; end < scheduler->next_to_open && hf_slot_at(scheduler, end)->is_closed; end++)
        scheduler->held_output -= hf_slot_at(scheduler, end)->held_output;
    if (end == head)
        return false;
    hf_unlock(scheduler);
    bool goes_on = true;
    for (; head < end; head++) {
        goes_on = goes_on && finish_slot(scheduler, hf_slot_at(scheduler, head));
        hf_free_slot(hf_slot_at(scheduler, head));
    }
    hf_lock(scheduler);
    scheduler->head = end;
    if (!goes_on)
        hf_halt(scheduler, HF_STOPPED);
    return true;
}

void hf_close_slot(hf_slot *slot) {
    hf_scheduler *scheduler = slot->scheduler;
    assert(!slot->active && !slot->is_closed);
    slot->is_closed = true;
    slot->held_output = slot->outcome.held_capacity;
    scheduler->held_output += slot->held_output;
    if (!scheduler->is_retiring) {
        scheduler->is_retiring = true;
        while (!hf_is_halted(scheduler) && retire_batch(scheduler))
            continue;
        scheduler->is_retiring = false;
    }
    hf_announce_change(scheduler);
}
