#include "scan/lane.h"

#include "walk/sorted_walk.h"

enum {
    LISTED_AT_ONCE = 64,
    /* Small members are read as they are listed, up to about this much. */
    READ_AT_ONCE = 512 << 10,
};

bool hf_pass_on(hf_slot *slot, const void *bytes, size_t n) {
    hf_scheduler *scheduler = slot->scheduler;
    hf_outcome *outcome = &slot->outcome;
    hf_lock(scheduler);
    hf_end_run(slot);
    while (!hf_is_halted(scheduler) && !hf_is_head(slot) &&
           outcome->held_size + n > HF_WAITING_OUTPUT)
        hf_sleep_until_change(scheduler);
    bool is_halted = scheduler->halt != HF_OK, is_head = hf_is_head(slot);
    hf_unlock(scheduler);
    if (is_halted)
        return false;
    hf_status status = !is_head ? hf_outcome_hold(outcome, bytes, n)
                       : hf_outcome_write(scheduler->request, outcome, bytes, n) ? HF_OK
                                                                                 : HF_STOPPED;
    return status == HF_OK || hf_lock_and_halt(scheduler, status);
}

static void clear_lane(hf_lane *lane);

static void empty_slot(hf_slot *slot) {
    if (slot->members)
        clear_lane(slot->members);
    free(slot->members);
    if (slot->active)
        hf_job_abandon(&slot->active->job);
    free(slot->active);
    hf_outcome_free(&slot->outcome);
    hf_walk_entry_release(&slot->entry);
    free(slot->entry.path);
}

static void clear_lane(hf_lane *lane) {
    for (hf_slot *slot; (slot = lane->first); free(slot)) {
        lane->first = slot->next;
        empty_slot(slot);
    }
}

static void free_empty_slots(hf_slot *slot) {
    for (hf_slot *next; slot; slot = next) {
        next = slot->next;
        free(slot);
    }
}

void hf_free_slots(hf_scheduler *scheduler) {
    clear_lane(&scheduler->walked);
    free_empty_slots(scheduler->spare_slots);
}

/* ---- Retiring ---- */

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

static bool can_retire(const hf_slot *slot) {
    return slot && slot->is_closed && !slot->members;
}

/* Retires all the closed files at the head. Taking the lock once for them all matters in a tree. */
static void retire_batch(hf_scheduler *scheduler, hf_lane *lane) {
    hf_slot *first = lane->first, *last = first;
    size_t held = last->held_output;
    for (; can_retire(last->next); held += last->held_output)
        last = last->next;
    lane->held_output -= held;
    scheduler->held_output -= held;
    hf_unlock(scheduler);
    bool goes_on = true;
    for (hf_slot *slot = first;; slot = slot->next) {
        goes_on = goes_on && finish_slot(scheduler, slot);
        empty_slot(slot);
        if (slot == last)
            break;
    }
    hf_lock(scheduler);
    lane->first = last->next;
    last->next = scheduler->spare_slots;
    scheduler->spare_slots = first;
    if (!goes_on)
        hf_halt(scheduler, HF_STOPPED);
}

/* Returns false if the head cannot move on for now. */
static bool move_head(hf_scheduler *scheduler) {
    hf_lane *front = scheduler->front;
    hf_slot *head = front->first, *archive = front->archive;
    if (head)
        head->crew = &scheduler->crew;
    if (head && head->members) {
        scheduler->front = head->members;
    } else if (can_retire(head)) {
        retire_batch(scheduler, front);
    } else if (!head && archive && archive->is_closed) {
        scheduler->front = archive->lane;
        archive->members = NULL;
        free(front);
    } else {
        return false;
    }
    return true;
}

static void retire(hf_scheduler *scheduler) {
    if (!scheduler->is_retiring) {
        scheduler->is_retiring = true;
        while (!hf_is_halted(scheduler) && move_head(scheduler))
            continue;
        scheduler->is_retiring = false;
    }
    hf_announce_change(scheduler);
}

/* ---- Opening and closing ---- */

static size_t read_size_of(const hf_slot *slot) {
    return slot->entry.member ? slot->entry.member->held_size : 0;
}

static hf_slot *take_one(hf_lane *lane) {
    hf_slot *slot = lane->next_to_open;
    lane->next_to_open = slot->next_alike;
    lane->unopened--;
    lane->unopened_bytes -= read_size_of(slot);
    return slot;
}

/* Puts the slot in its place among others, and returns whether that is the last. */
static bool insert(hf_slot **link, hf_slot *slot) {
    while (*link && (*link)->number < slot->number)
        link = &(*link)->next_alike;
    slot->next_alike = *link;
    *link = slot;
    return !slot->next_alike;
}

static void give_back(hf_lane *lane, hf_slot *slot) {
    lane->last_to_open = insert(&lane->next_to_open, slot) ? slot : lane->last_to_open;
    lane->unopened++;
    lane->unopened_bytes += read_size_of(slot);
}

static void remove_open(hf_slot *slot) {
    hf_slot **link = &slot->lane->first_open;
    while (*link != slot)
        link = &(*link)->next_alike;
    *link = slot->next_alike;
}

/* The slots of a run are neighbours, so no other file can be waiting between them. */
void hf_lane_take(hf_scheduler *scheduler, hf_lane *lane, hf_run *run) {
    size_t most = hf_min(HF_LONGEST_RUN, lane->unopened / 4);
    hf_slot *slot = run->slots[0] = take_one(lane);
    for (run->count = 1; run->count < most && slot->entry.is_file &&
                         lane->next_to_open == slot->next && slot->next->entry.is_file;)
        slot = run->slots[run->count++] = take_one(lane);
    run->current = 0;
    insert(&lane->first_open, run->slots[0]);
    lane->open++;
    scheduler->open++;
}

static void mark_closed(hf_slot *slot) {
    hf_lane *lane = slot->lane;
    assert(!slot->active && !slot->is_closed);
    lane->is_lent &= !slot->borrows_stream;
    slot->is_closed = true;
    slot->held_output = slot->outcome.held_capacity + slot->outcome.file.name_size + sizeof *slot +
                        slot->outcome.report_size * sizeof *slot->outcome.report;
    lane->held_output += slot->held_output;
    slot->scheduler->held_output += slot->held_output;
}

/* Returns whether that has changed anything for other threads. */
static bool leave_run(hf_slot *slot) {
    const hf_run *run = slot->run;
    slot->run = NULL;
    if (!run || run->count == 1)
        return false;
    remove_open(run->slots[0]);
    insert(&slot->lane->first_open, slot);
    for (size_t i = 0; i < run->current; i++)
        mark_closed(run->slots[i]);
    for (size_t i = run->count - 1; i > run->current; i--)
        give_back(slot->lane, run->slots[i]);
    return true;
}

void hf_end_run(hf_slot *slot) {
    if (leave_run(slot))
        retire(slot->scheduler);
}

void hf_begin_members(hf_slot *slot, hf_lane *members) {
    members->archive = slot;
    slot->members = members;
    retire(slot->scheduler);
}

static void note_closed(hf_slot *slot) {
    leave_run(slot);
    remove_open(slot);
    slot->lane->open--;
    slot->scheduler->open--;
    mark_closed(slot);
}

/* An archive is closed as soon as its last member is, though their results may have to wait. */
static void close_finished_archives(hf_scheduler *scheduler, hf_lane *lane) {
    for (; lane->archive && lane->has_listed && !lane->unopened && !lane->open;
         lane = lane->archive->lane) {
        hf_slot *archive = lane->archive;
        hf_unlock(scheduler);
        hf_job_close(&archive->active->job);
        free(archive->active);
        hf_lock(scheduler);
        archive->active = NULL;
        note_closed(archive);
    }
    retire(scheduler);
}

void hf_close_slot(hf_slot *slot) {
    note_closed(slot);
    close_finished_archives(slot->scheduler, slot->lane);
}

/* ---- Listing ---- */

bool hf_lane_should_list(const hf_lane *lane) {
    return !lane->has_listed && !lane->is_listing && !lane->is_lent &&
           lane->unopened < LISTED_AT_ONCE && lane->unopened_bytes < READ_AT_ONCE;
}

/* It is called without the lock. Returns null at the end. */
static hf_slot *list_one(hf_scheduler *scheduler, hf_lane *lane, hf_slot **spares) {
    hf_slot *slot = *spares ? *spares : malloc(sizeof *slot);
    if (!slot) {
        hf_lock_and_halt(scheduler, HF_ERROR_NO_MEMORY);
        return NULL;
    }
    *spares = *spares ? slot->next : NULL;
    *slot = (hf_slot){.scheduler = scheduler, .lane = lane, .number = lane->listed++};
    if (lane->archive ? hf_job_next_member(&lane->archive->active->job, &slot->entry)
                      : hf_sorted_walk_next(&scheduler->walker, &slot->entry)) {
        slot->borrows_stream = slot->entry.member && slot->entry.member->needs_stream;
        return slot;
    }
    free(slot);
    return NULL;
}

void hf_lane_list(hf_scheduler *scheduler, hf_lane *lane) {
    hf_slot *first = NULL, *last = NULL, *slot;
    size_t count = 0, bytes = 0;
    hf_slot *spares = scheduler->spare_slots;
    scheduler->spare_slots = NULL;
    lane->is_listing = true;
    hf_unlock(scheduler);
    while ((slot = list_one(scheduler, lane, &spares))) {
        if (last)
            last->next = last->next_alike = slot;
        first = first ? first : slot;
        last = slot;
        bytes += read_size_of(slot);
        if (++count == LISTED_AT_ONCE || bytes >= READ_AT_ONCE / 2 || slot->borrows_stream)
            break;
    }
    free_empty_slots(spares);
    hf_lock(scheduler);
    if (first) {
        *(lane->first ? &lane->last->next : &lane->first) = first;
        *(lane->next_to_open ? &lane->last_to_open->next_alike : &lane->next_to_open) = first;
        lane->last = lane->last_to_open = last;
    }
    lane->unopened += count;
    lane->unopened_bytes += bytes;
    lane->is_lent = slot && slot->borrows_stream;
    lane->has_listed = !slot;
    lane->is_listing = false;
    close_finished_archives(scheduler, lane);
}
