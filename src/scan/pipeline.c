#include "scan/pipeline.h"

#include "io/clock.h"
#include "scan/deliver.h"
#include "scan/lane.h"
#include "scan/rewrite.h"

enum {
    FIRST_OUTPUT_CAPACITY = 4 << 10,
    /* A ticket whose turn has come passes its output on in pieces of this size, which stay in the
     * L2 cache. */
    OUTPUT_PIECE = 256 << 10,
    /* From this size on, passing bytes on by themselves costs less than copying them. */
    WORTH_A_WRITE = 32 << 10,
    /* One whose turn has not come waits for it, rather than hold more than this in findings and
     * output together. */
    MOST_HELD = 3584 << 10,
};

static const double WAKING_SECONDS = 60e-6;

static const hf_request *request_of(const hf_ticket *ticket) {
    return ticket->slot->active->job.request;
}

hf_ticket *hf_first_selected(const hf_slot *slot) {
    hf_ticket *ticket = slot->active->first;
    while (ticket && ticket->stage != HF_TICKET_SELECTED)
        ticket = ticket->next;
    return ticket;
}

/* ---- Turns. These are called without the lock. ---- */

/* The earliest ticket before this one that is waiting to be formatted, or null. */
static hf_ticket *selected_before(const hf_ticket *ticket) {
    for (hf_ticket *earlier = ticket->slot->active->first; earlier != ticket;
         earlier = earlier->next)
        if (earlier->stage == HF_TICKET_SELECTED)
            return earlier;
    return NULL;
}

/* Returns whether all earlier blocks of the file have been passed on, and the search goes on. While
 * it waits it formats those blocks, as their own threads may be waiting too. */
static bool get_turn(hf_ticket *ticket, bool may_wait) {
    hf_slot *slot = ticket->slot;
    hf_scheduler *scheduler = slot->scheduler;
    if (ticket->has_turn)
        return true;
    hf_lock(scheduler);
    while (may_wait && slot->active->first != ticket && !hf_is_halted(scheduler)) {
        hf_ticket *earlier = selected_before(ticket);
        if (earlier)
            hf_format_ticket(earlier);
        else
            hf_sleep_until_change(scheduler);
    }
    ticket->has_turn =
        slot->active->first == ticket && !slot->stops_search && scheduler->halt == HF_OK;
    hf_unlock(scheduler);
    return ticket->has_turn;
}

/* For a ticket that has its turn: whether its file still wants it. */
static bool is_wanted(const hf_ticket *ticket) {
    hf_scheduler *scheduler = ticket->slot->scheduler;
    hf_lock(scheduler);
    bool wanted = !ticket->slot->active->is_done && !hf_is_halted(scheduler);
    hf_unlock(scheduler);
    return wanted;
}

/* ---- Output. These are called without the lock. ---- */

static bool pass_on_output(hf_ticket *ticket) {
    size_t size = ticket->output.size;
    ticket->output.size = 0;
    return hf_pass_on(ticket->slot, ticket->output.data, size);
}

static bool grow_and_append(hf_ticket *ticket, const void *bytes, size_t n) {
    hf_output *output = &ticket->output;
    if (n > SIZE_MAX / 2 || !HF_RESERVE(output->data, output->capacity,
                                        hf_max(output->size + n + 1, FIRST_OUTPUT_CAPACITY)))
        return hf_lock_and_halt(ticket->slot->scheduler, HF_ERROR_NO_MEMORY);
    if (bytes) {
        memcpy(output->data + output->size, bytes, n);
        output->size += n;
    }
    return true;
}

static bool take_output(hf_ticket *ticket, const void *bytes, size_t n) {
    size_t size = ticket->output.size + n;
    if (size < OUTPUT_PIECE)
        return grow_and_append(ticket, bytes, n);
    /* The buffer doubles when it grows, and is not heard of again until it is full. */
    bool must_wait = 2 * size + ticket->work.findings.capacity * sizeof(hf_finding) > MOST_HELD;
    if (!get_turn(ticket, must_wait))
        return !must_wait && grow_and_append(ticket, bytes, n);
    if (!pass_on_output(ticket))
        return false;
    /* Copying a long line first would only cost time and memory. */
    return bytes && n >= WORTH_A_WRITE ? hf_pass_on(ticket->slot, bytes, n)
                                       : grow_and_append(ticket, bytes, n);
}

static bool overflow(hf_output *output, const void *bytes, size_t n) {
    hf_ticket *ticket = (hf_ticket *)output;
    ticket->was_refused = ticket->was_refused || !take_output(ticket, bytes, n);
    return !ticket->was_refused;
}

/* ---- The stages. These are called without the lock. ---- */

static void format(hf_ticket *ticket, bool ends_block) {
    hf_slot *slot = ticket->slot;
    hf_job *job = &slot->active->job;
    hf_status status = job->request->select.rewriting
                           ? hf_rewrite(job, &ticket->work, &ticket->output)
                           : hf_deliver(job, &ticket->work, &ticket->output, ends_block);
    if (status < 0)
        hf_lock_and_halt(slot->scheduler, status);
    ticket->stops_search |= status != HF_OK;
}

/* The block has more findings than it may hold. So it waits for its turn, and those so far go
 * through the later stages at once. */
static bool drain_findings(void *context) {
    hf_ticket *ticket = context;
    hf_work *work = &ticket->work;
    if (!get_turn(ticket, true) || !is_wanted(ticket))
        return false;
    hf_job *job = &ticket->slot->active->job;
    if (!ticket->knows_resume && hf_job_resume(job, &work->block) != work->findings.resume)
        return false; /* it will be searched again */
    ticket->knows_resume = true;
    hf_select_findings(&job->selector, work);
    format(ticket, false);
    work->findings.count = 0;
    return !ticket->stops_search && !ticket->was_refused;
}

static void search(hf_ticket *ticket, size_t resume) {
    hf_job_search(&ticket->slot->active->job, &ticket->work, resume);
}

/* Returns whether the file needs more blocks. */
static bool select_lines(hf_ticket *ticket) {
    hf_job *job = &ticket->slot->active->job;
    hf_work *work = &ticket->work;
    size_t resume = hf_job_resume(job, &work->block);
    if (!ticket->knows_resume && resume != work->findings.resume) {
        /* A match crossed the cut. Matches do not overlap, so other ones may now follow it. */
        ticket->knows_resume = true;
        search(ticket, resume);
    }
    return !ticket->stops_search && hf_job_select(job, work);
}

static bool needs_formatting(const hf_ticket *ticket) {
    return ticket->work.selection.count > 0 || ticket->work.selection.line_is_open;
}

/* Gives back what an unusual block made the ticket take. */
static void tidy(hf_ticket *ticket) {
    hf_block_trim(&ticket->work.block, request_of(ticket)->cut.block_size);
    hf_selection_clear(&ticket->work.selection);
    ticket->work.selection.line_is_open = false;
    ticket->output.size = 0;
    if (ticket->output.capacity > MOST_HELD) {
        free(ticket->output.data);
        ticket->output = (hf_output){.overflow = overflow};
    }
}

/* ---- The queue. The lock is held on entry and on return. ---- */

static void select_ready_tickets(hf_slot *slot) {
    hf_active_file *active = slot->active;
    if (active->is_selecting)
        return;
    active->is_selecting = true;
    for (hf_ticket *ticket;
         (ticket = active->next_to_select) && ticket->stage == HF_TICKET_SEARCHED;) {
        if (!active->is_done && !hf_is_halted(slot->scheduler)) {
            hf_unlock(slot->scheduler);
            bool needs_more = select_lines(ticket);
            hf_lock(slot->scheduler);
            active->is_done |= !needs_more;
            active->hole_end = active->job.hole_end;
        }
        active->next_to_select = ticket->next;
        ticket->stage = needs_formatting(ticket) ? HF_TICKET_SELECTED : HF_TICKET_FORMATTED;
        hf_announce_progress(slot, ticket);
    }
    active->is_selecting = false;
}

static void close_file(hf_slot *slot) {
    hf_active_file *active = slot->active;
    slot->active = NULL;
    slot->is_shared = false;
    hf_unlock(slot->scheduler);
    if (slot->stops_search)
        hf_job_abandon(&active->job);
    else
        hf_job_close(&active->job);
    free(active);
    hf_lock(slot->scheduler);
    hf_close_slot(slot);
}

static void pass_on_ready_tickets(hf_slot *slot) {
    hf_scheduler *scheduler = slot->scheduler;
    hf_active_file *active = slot->active;
    if (active->is_passing_on)
        return;
    active->is_passing_on = true;
    for (hf_ticket *ticket; (ticket = active->first) && ticket->stage == HF_TICKET_FORMATTED;) {
        /* Output that was held before the file became the head goes out with the next block. */
        bool has_output = !slot->stops_search && (ticket->output.size > 0 || slot->held_output > 0);
        hf_unlock(scheduler);
        if (has_output)
            pass_on_output(ticket);
        tidy(ticket);
        bool is_light = ticket->read_at > 0 && hf_seconds_now() - ticket->read_at < WAKING_SECONDS;
        hf_lock(scheduler);
        active->is_light = is_light && !active->by_position;
        slot->held_output = slot->outcome.held_size;
        slot->stops_search |= ticket->stops_search;
        active->is_done |= ticket->stops_search;
        active->first = ticket->next;
        ticket->stage = HF_TICKET_FREE;
        hf_announce_progress(slot, ticket);
    }
    active->is_passing_on = false;
    if (active->is_done && !active->first && !hf_is_halted(scheduler))
        close_file(slot);
}

void hf_format_ticket(hf_ticket *ticket) {
    hf_slot *slot = ticket->slot;
    assert(ticket->stage == HF_TICKET_SELECTED);
    ticket->stage = HF_TICKET_FORMATTING;
    if (!slot->stops_search && !hf_is_halted(slot->scheduler)) {
        hf_unlock(slot->scheduler);
        format(ticket, true);
        hf_lock(slot->scheduler);
    }
    ticket->stage = HF_TICKET_FORMATTED;
    pass_on_ready_tickets(slot);
}

/* ---- For the scheduler ---- */

void hf_ticket_init(hf_ticket *ticket) {
    ticket->output.overflow = overflow;
    ticket->work.findings.drain = drain_findings;
    ticket->work.findings.drain_context = ticket;
}

void hf_ticket_free(hf_ticket *ticket) {
    hf_work_free(&ticket->work);
    free(ticket->output.data);
}

void hf_join_queue(hf_slot *slot, hf_ticket *ticket) {
    hf_active_file *active = slot->active;
    assert(ticket->stage == HF_TICKET_FREE && ticket->output.size == 0);
    ticket->stage = HF_TICKET_SEARCHING;
    ticket->slot = slot;
    ticket->next = NULL;
    ticket->read_at = 0;
    ticket->has_turn = ticket->knows_resume = ticket->was_refused = ticket->stops_search = false;
    if (active->first)
        active->last->next = ticket;
    else
        active->first = ticket;
    active->last = ticket;
    if (!active->next_to_select)
        active->next_to_select = ticket;
    active->blocks_claimed++;
}

void hf_run_ticket(hf_ticket *ticket) {
    search(ticket, ticket->work.block.from);
    hf_run_searched_ticket(ticket);
}

void hf_run_searched_ticket(hf_ticket *ticket) {
    hf_slot *slot = ticket->slot;
    hf_lock(slot->scheduler);
    slot->active->is_drained |= ticket->work.block.is_last;
    ticket->stage = HF_TICKET_SEARCHED;
    select_ready_tickets(slot);
    assert(slot->active && slot->active->first); /* so no other thread has closed the file */
    if (ticket->stage == HF_TICKET_SELECTED)
        hf_format_ticket(ticket);
    else
        pass_on_ready_tickets(slot);
}

void hf_run_only_ticket(hf_ticket *ticket) {
    hf_slot *slot = ticket->slot;
    hf_output *output = &ticket->output;
    ticket->has_turn = true;
    search(ticket, ticket->work.block.from);
    select_lines(ticket);
    if (needs_formatting(ticket))
        format(ticket, true);
    if (output->size >= WORTH_A_WRITE)
        pass_on_output(ticket);
    else if (hf_outcome_hold(&slot->outcome, output->data, output->size) != HF_OK)
        hf_lock_and_halt(slot->scheduler, HF_ERROR_NO_MEMORY);
    slot->stops_search = ticket->stops_search;
    tidy(ticket);
    ticket->stage = HF_TICKET_FREE;
}

/* A live input may be silent for ever, so all that has arrived is answered first. */
bool hf_answer_before_waiting(void *context) {
    hf_slot *slot = context;
    const hf_sink *sink = &slot->scheduler->request->sink;
    hf_ticket *reading = slot->active->last;
    if (!reading) /* the file is still being opened */
        return true;
    if (!get_turn(reading, true) || !is_wanted(reading) || !hf_pass_on(slot, NULL, 0))
        return false;
    return !slot->outcome.has_begun || !sink->before_waiting ||
           sink->before_waiting(sink->context) == 0 ||
           hf_lock_and_halt(slot->scheduler, HF_STOPPED);
}
