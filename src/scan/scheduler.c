/* Decides what each thread does next: a block, a new file, or listing more files. schedule.h gives
 * the rules. Unless a comment says otherwise, the lock is held on entry and on return. */
#include "scan/scheduler.h"

#include "io/clock.h"
#include "scan/lane.h"
#include "scan/mapped_search.h"
#include "scan/pipeline.h"
#include "scan/workers.h"
#include "walk/sorted_walk.h"

enum {
    /* Starting a thread takes as long as searching about this much. */
    BLOCKS_BEFORE_THREADS = 3,
    FILES_BEFORE_THREADS = 8,
};

/* ---- Blocks ---- */

static bool has_block_to_claim(const hf_slot *slot) {
    const hf_active_file *active = slot->active;
    if (active->is_done || active->is_drained || active->is_reading)
        return false;
    /* Past the size that the file had, a block is read only once the one before it is known not to
     * be the last. */
    return !active->by_position || active->positions_claimed < active->positions_expected ||
           !active->first;
}

static void note_positions(hf_active_file *active) {
    const hf_cutter *cutter = &active->job.cutter;
    active->by_position = cutter->by_position;
    active->positions_expected = cutter->by_position ? hf_cutter_expected_blocks(cutter) : 0;
}

static void note_stream_read(hf_slot *slot, const hf_block *block) {
    hf_active_file *active = slot->active;
    active->is_reading = false;
    active->is_drained = block->is_last;
    note_positions(active);
    if (active->positions_expected > BLOCKS_BEFORE_THREADS ||
        (!block->is_last && active->job.cutter.keeps_up && !active->is_light &&
         active->blocks_claimed >= BLOCKS_BEFORE_THREADS))
        hf_call_for_help(slot->scheduler);
}

static void run_block(hf_slot *slot, hf_ticket *ticket) {
    hf_scheduler *scheduler = slot->scheduler;
    hf_active_file *active = slot->active;
    assert(slot->is_shared && !active->is_reading && !active->is_done);
    hf_join_queue(slot, ticket);
    if (active->by_position) {
        uint64_t number = active->positions_claimed;
        uint64_t repeats = hf_cutter_repeats(&active->job.cutter, number, active->hole_end);
        active->positions_claimed += 1 + repeats;
        if (number + BLOCKS_BEFORE_THREADS < active->positions_expected)
            hf_call_for_help(scheduler);
        hf_unlock(scheduler);
        if (hf_search_mapped_block(&active->job, number, &ticket->work)) {
            hf_run_searched_ticket(ticket);
            return;
        }
        hf_cut_at(&active->job.cutter, number, repeats, &ticket->work.block);
    } else {
        active->is_reading = true;
        hf_unlock(scheduler);
        hf_cut_next(&active->job.cutter, &ticket->work.block);
        ticket->read_at = hf_seconds_now();
        hf_lock(scheduler);
        note_stream_read(slot, &ticket->work.block);
        hf_unlock(scheduler);
    }
    hf_run_ticket(ticket);
}

/* ---- Files ---- */

/* The head's own lane has its limits to itself, so that later lanes cannot starve it. */
static bool may_open_file(const hf_scheduler *scheduler, const hf_lane *lane) {
    const hf_slot *slot = lane->next_to_open;
    if (!slot || hf_is_head(slot))
        return slot != NULL;
    /* Reading a pipe or a device early could take what belongs to another reader. */
    if (!slot->entry.is_file || lane->open > scheduler->threads)
        return false;
    if (lane == scheduler->front)
        return lane->held_output < HF_TOTAL_HELD_OUTPUT;
    return scheduler->held_output < HF_TOTAL_HELD_OUTPUT &&
           (lane->open == 0 || scheduler->open <= 2 * scheduler->threads);
}

/* It is called without the lock, as no other thread looks at a file until that is shared. */
static hf_job_kind open_job(hf_slot *slot) {
    hf_scheduler *scheduler = slot->scheduler;
    const hf_sink *sink = &scheduler->request->sink;
    hf_job *job = &slot->active->job;
    *slot->active = (hf_active_file){.job = {.request = scheduler->request,
                                             .walker = &scheduler->walker,
                                             .entry = &slot->entry,
                                             .outcome = &slot->outcome}};
    job->cutter.reader.unpacker.crew = &slot->crew;
    hf_job_source(job)->may_wait = hf_answer_before_waiting;
    hf_job_source(job)->wait_context = slot;
    /* Opening a FIFO waits for its writer. Anything but a file is opened only as the head. */
    if (slot->entry.is_file || !sink->before_waiting || sink->before_waiting(sink->context) == 0)
        return hf_job_open(job);
    hf_lock_and_halt(scheduler, HF_STOPPED);
    return HF_JOB_EMPTY;
}

/* These are called without the lock. Each returns whether the file was short, and is now closed.
 * Otherwise it has been shared, and the lock is held. */

static bool close_short_file(hf_worker *worker, hf_slot *slot) {
    if (slot->stops_search)
        hf_job_abandon(&slot->active->job);
    else
        hf_job_close(&slot->active->job);
    worker->spare = slot->active;
    slot->active = NULL;
    return true;
}

/* Reads the first block of a stream, which is often its last. */
static bool start_stream(hf_worker *worker, hf_slot *slot, hf_ticket *ticket) {
    hf_join_queue(slot, ticket);
    hf_cut_next(&slot->active->job.cutter, &ticket->work.block);
    if (ticket->work.block.is_last) {
        hf_run_only_ticket(ticket);
        return close_short_file(worker, slot);
    }
    hf_lock(worker->scheduler);
    hf_end_run(slot);
    slot->is_shared = true;
    note_stream_read(slot, &ticket->work.block);
    hf_unlock(worker->scheduler);
    hf_run_ticket(ticket);
    return false;
}

static bool start_by_position(hf_slot *slot, hf_ticket *ticket) {
    hf_lock(slot->scheduler);
    hf_end_run(slot);
    slot->is_shared = true;
    note_positions(slot->active);
    run_block(slot, ticket);
    return false;
}

static bool start_archive(hf_slot *slot) {
    hf_lane *members = calloc(1, sizeof *members);
    hf_lock(slot->scheduler);
    hf_end_run(slot);
    if (members)
        hf_begin_members(slot, members);
    else
        hf_halt(slot->scheduler, HF_ERROR_NO_MEMORY);
    return false;
}

static bool start_file(hf_worker *worker, hf_slot *slot, hf_ticket *ticket) {
    slot->active = worker->spare ? worker->spare : malloc(sizeof *slot->active);
    worker->spare = NULL;
    if (!slot->active) {
        hf_lock(worker->scheduler);
        hf_halt(worker->scheduler, HF_ERROR_NO_MEMORY);
        return false;
    }
    hf_job_kind kind = open_job(slot);
    return kind == HF_JOB_EMPTY                   ? close_short_file(worker, slot)
           : kind == HF_JOB_ARCHIVE               ? start_archive(slot)
           : slot->active->job.cutter.by_position ? start_by_position(slot, ticket)
                                                  : start_stream(worker, slot, ticket);
}

/* Another core may have listed it. */
static void prefetch_slot(const hf_slot *slot) {
    for (size_t at = 0; at < sizeof *slot; at += 64)
        hf_prefetch((const char *)slot + at);
    hf_prefetch(slot->entry.path);
}

static void open_next_files(hf_worker *worker, hf_lane *lane, hf_ticket *ticket) {
    hf_scheduler *scheduler = worker->scheduler;
    hf_run run;
    hf_lane_take(scheduler, lane, &run);
    if (!lane->archive && !scheduler->request->only_lists)
        hf_watch_for_disk(worker, run.count);
    if (lane->unopened >= FILES_BEFORE_THREADS && !scheduler->request->only_lists)
        hf_call_for_help(scheduler);
    hf_unlock(scheduler);
    hf_slot *slot;
    for (;; run.current++) {
        slot = run.slots[run.current];
        slot->run = &run;
        bool is_last = run.current + 1 == run.count;
        if (!is_last)
            prefetch_slot(run.slots[run.current + 1]);
        if (!start_file(worker, slot, ticket))
            return;
        if (is_last || !slot->run || slot->stops_search)
            break;
    }
    hf_lock(scheduler);
    hf_close_slot(slot);
}

/* ---- Choosing ---- */

static hf_ticket *free_ticket_among(hf_worker *worker, size_t from, size_t to) {
    for (size_t i = from; i < to; i++)
        if (worker->tickets[i].stage == HF_TICKET_FREE)
            return &worker->tickets[i];
    return NULL;
}

/* Everything waits for the head, so its work comes first. Returns false if it has none to give. */
static bool help_head(hf_worker *worker, hf_slot *head, hf_ticket *free_ticket) {
    hf_ticket *selected = hf_first_selected(head);
    for (hf_ticket *ticket = selected; ticket; ticket = ticket->next)
        for (size_t i = 0; i < HF_TICKETS_PER_THREAD; i++)
            if (ticket == &worker->tickets[i] && ticket->stage == HF_TICKET_SELECTED) {
                hf_format_ticket(ticket);
                return true;
            }
    if (!free_ticket && head->active->by_position &&
        hf_is_mapping_paying(&head->active->job, head->active->positions_claimed))
        free_ticket = free_ticket_among(worker, HF_READING_TICKETS, HF_TICKETS_PER_THREAD);
    if (free_ticket && has_block_to_claim(head))
        run_block(head, free_ticket);
    else if (selected) /* the thread that searched it is busy, and may stay so for long */
        hf_format_ticket(selected);
    else
        return false;
    return true;
}

/* A later file takes one ticket at a time. Tickets that queued up there could not be freed until it
 * became the head, and the head might then have none to use. */
static bool may_run_later_file(const hf_slot *slot) {
    return slot->is_shared && !slot->active->first && slot->held_output < HF_PAUSING_OUTPUT &&
           has_block_to_claim(slot);
}

/* Does the earliest work in a lane and the lanes below it. Returns false if there is none. */
static bool work_in_lane(hf_worker *worker, hf_lane *lane, hf_ticket *ticket) {
    for (hf_slot *slot = lane->first_open; slot; slot = slot->next_alike) {
        if (slot->members && work_in_lane(worker, slot->members, ticket))
            return true;
        if (may_run_later_file(slot)) {
            run_block(slot, ticket);
            return true;
        }
    }
    if (hf_lane_should_list(lane))
        hf_lane_list(worker->scheduler, lane);
    else if (may_open_file(worker->scheduler, lane))
        open_next_files(worker, lane, ticket);
    else
        return false;
    return true;
}

/* Returns false if there is nothing to do for now. */
static bool do_next_step(hf_worker *worker) {
    hf_scheduler *scheduler = worker->scheduler;
    hf_ticket *ticket = free_ticket_among(worker, 0, HF_READING_TICKETS);
    hf_slot *head = scheduler->front->first;
    if ((head && head->is_shared && help_head(worker, head, ticket)) ||
        (ticket && work_in_lane(worker, &scheduler->walked, ticket)))
        return true;
    if (!scheduler->crew.has_offers)
        return false;
    hf_unlock(scheduler);
    hf_crew_help(&scheduler->crew);
    hf_lock(scheduler);
    return true;
}

/* A thread's whole life. It is called without the lock. */
static void *work(void *context) {
    hf_worker *worker = context;
    hf_scheduler *scheduler = worker->scheduler;
    hf_lock(scheduler);
    while (!hf_is_halted(scheduler) && (scheduler->walked.first || !scheduler->walked.has_listed))
        if (!do_next_step(worker))
            hf_sleep_until_change(scheduler);
    hf_unlock(scheduler);
    return NULL;
}

/* ---- Beginning and ending, on the caller's thread alone ---- */

static void run_workers(hf_scheduler *scheduler) {
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
#ifdef __GLIBC__
    /* The lock is held for nanoseconds, so spinning beats sleeping. */
    pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_ADAPTIVE_NP);
#endif
    pthread_mutex_init(&scheduler->lock, &attributes);
    pthread_mutexattr_destroy(&attributes);
    pthread_cond_init(&scheduler->changed, NULL);
    work(scheduler->workers[0]);
    for (unsigned i = 1; i < scheduler->threads; i++)
        pthread_join(scheduler->workers[i]->thread, NULL);
    pthread_cond_destroy(&scheduler->changed);
    pthread_mutex_destroy(&scheduler->lock);
}

hf_status hf_run_search(const hf_request *request, const hf_walk_rules *walk, hf_fault *fault) {
    hf_scheduler scheduler = {
        .request = request, .front = &scheduler.walked, .threads = 1, .work = work};
    hf_begin_crew_of(&scheduler);
    hf_walk_rules lending = *walk;
    lending.lends_shortcuts = !request->only_lists;
    lending.looks_for_archives = request->options.read.opens_archives;
    if (hf_walk_begin(&scheduler.walker, &lending)) {
        if ((scheduler.workers[0] = hf_new_worker(&scheduler)))
            run_workers(&scheduler);
        else
            scheduler.halt = HF_ERROR_NO_MEMORY;
    }
    if (request->options.threads_used)
        *request->options.threads_used = scheduler.threads;
    hf_free_slots(&scheduler);
    hf_free_workers(&scheduler);
    hf_sorted_walk_free(&scheduler.walker);
    hf_walk_end(&scheduler.walker, fault);
    if (scheduler.halt == HF_STOPPED) {
        hf_fault_free(fault); /* the walk had run ahead, to where the sink never got */
        return HF_STOPPED;
    }
    if (scheduler.halt != HF_OK)
        hf_fail_with_status(fault, NULL, scheduler.halt);
    return scheduler.status;
}
