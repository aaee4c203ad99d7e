/* Decides what each thread does next: a block, a new file, or more of the walk. schedule.h gives
 * the rules. Unless a comment says otherwise, the lock is held on entry and on return. */
#include "scan/scheduler.h"

#include "scan/pipeline.h"
#include "scan/ring.h"

enum {
    WALK_BATCH = 64,
    /* Starting a thread takes as long as searching about this much. */
    BLOCKS_BEFORE_THREADS = 3,
    FILES_BEFORE_THREADS = 8,
};

/* ---- Threads ---- */

static void *work(void *context);

static hf_worker *new_worker(hf_scheduler *scheduler) {
    hf_worker *worker = calloc(1, sizeof *worker);
    for (size_t i = 0; worker && i < HF_TICKETS_PER_THREAD; i++)
        hf_ticket_init(&worker->tickets[i]);
    if (worker)
        worker->scheduler = scheduler;
    return worker;
}

/* A long pattern makes every block long, so fewer threads may hold some. */
static unsigned threads_that_fit(const hf_request *request) {
    enum { MEMORY_FOR_LONG_BLOCKS = 64 << 20, BLOCKS_A_THREAD = HF_TICKETS_PER_THREAD + 1 };
    const hf_cut_rules *cut = &request->cut;
    size_t threads = hf_thread_count(request->options.threads);
    if (cut->reach <= HF_USUAL_REACH)
        return (unsigned)threads;
    size_t block = cut->lookbehind + cut->block_size + cut->lookahead;
    return (unsigned)hf_min(threads, hf_max(1, MEMORY_FOR_LONG_BLOCKS / BLOCKS_A_THREAD / block));
}

/* There is more to do than the running threads have taken on. */
static void call_for_help(hf_scheduler *scheduler) {
    const hf_request *request = scheduler->request;
    if (scheduler->sleepers) {
        hf_announce_change(scheduler);
        return;
    }
    if (!scheduler->most_threads)
        scheduler->most_threads = threads_that_fit(request);
    if (scheduler->threads == scheduler->most_threads || hf_is_halted(scheduler))
        return;
    hf_worker *helper = new_worker(scheduler);
    if (helper && hf_start_thread(&helper->thread, request->options.stack_size, work, helper)) {
        scheduler->workers[scheduler->threads++] = helper;
    } else {
        free(helper); /* the threads that exist can do it all */
        scheduler->most_threads = scheduler->threads;
    }
}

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
        (!block->is_last && active->job.cutter.keeps_up &&
         active->blocks_claimed >= BLOCKS_BEFORE_THREADS))
        call_for_help(slot->scheduler);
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
            call_for_help(scheduler);
        hf_unlock(scheduler);
        hf_cut_at(&active->job.cutter, number, repeats, &ticket->work.block);
    } else {
        active->is_reading = true;
        hf_unlock(scheduler);
        hf_cut_next(&active->job.cutter, &ticket->work.block);
        hf_lock(scheduler);
        note_stream_read(slot, &ticket->work.block);
        hf_unlock(scheduler);
    }
    hf_run_ticket(ticket);
}

/* ---- Files ---- */

static bool may_open_file(const hf_scheduler *scheduler) {
    if (scheduler->next_to_open == scheduler->tail)
        return false;
    /* Reading a pipe or a device early could take what belongs to another reader. */
    return scheduler->next_to_open == scheduler->head ||
           (hf_slot_at(scheduler, scheduler->next_to_open)->entry.is_file &&
            scheduler->held_output < HF_TOTAL_HELD_OUTPUT);
}

/* It is called without the lock, as no other thread looks at a file until that is shared. Returns
 * whether there is anything to read. */
static bool open_job(hf_slot *slot) {
    hf_scheduler *scheduler = slot->scheduler;
    const hf_sink *sink = &scheduler->request->sink;
    hf_job *job = &slot->active->job;
    *slot->active = (hf_active_file){
        .job = {.request = scheduler->request, .entry = &slot->entry, .outcome = &slot->outcome}};
    hf_job_source(job)->may_wait = hf_answer_before_waiting;
    hf_job_source(job)->wait_context = slot;
    /* Opening a FIFO waits for its writer. Anything but a file is opened only as the head. */
    if (!slot->entry.is_file && sink->before_waiting && sink->before_waiting(sink->context) != 0)
        return hf_lock_and_halt(scheduler, HF_STOPPED);
    return hf_job_open(job, scheduler->walk);
}

/* Closes a file that was never shared. The lock is held on return only. */
static void close_short_file(hf_worker *worker, hf_slot *slot) {
    if (slot->stops_search)
        hf_job_abandon(&slot->active->job);
    else
        hf_job_close(&slot->active->job);
    worker->spare = slot->active;
    slot->active = NULL;
    hf_lock(worker->scheduler);
    hf_close_slot(slot);
}

/* Reads the first block of a stream, which is often its last. The lock is held on return only. */
static void start_stream(hf_worker *worker, hf_slot *slot, hf_ticket *ticket) {
    hf_join_queue(slot, ticket);
    hf_cut_next(&slot->active->job.cutter, &ticket->work.block);
    if (ticket->work.block.is_last) {
        hf_run_only_ticket(ticket);
        close_short_file(worker, slot);
        return;
    }
    hf_lock(worker->scheduler);
    slot->is_shared = true;
    note_stream_read(slot, &ticket->work.block);
    hf_unlock(worker->scheduler);
    hf_run_ticket(ticket);
}

static void open_next_file(hf_worker *worker, hf_ticket *ticket) {
    hf_scheduler *scheduler = worker->scheduler;
    hf_slot *slot = hf_slot_at(scheduler, scheduler->next_to_open++);
    assert(!slot->active && !slot->is_closed);
    worker->own_slot = slot->serial + 1;
    if (scheduler->tail - scheduler->next_to_open >= FILES_BEFORE_THREADS)
        call_for_help(scheduler);
    hf_unlock(scheduler);
    slot->active = worker->spare ? worker->spare : malloc(sizeof *slot->active);
    worker->spare = NULL;
    if (!slot->active) {
        hf_lock(scheduler);
        hf_halt(scheduler, HF_ERROR_NO_MEMORY);
    } else if (!open_job(slot)) {
        close_short_file(worker, slot);
    } else if (!slot->active->job.cutter.by_position) {
        start_stream(worker, slot, ticket);
    } else {
        hf_lock(scheduler);
        slot->is_shared = true;
        note_positions(slot->active);
        run_block(slot, ticket);
    }
}

/* ---- The walk ---- */

static bool should_walk(const hf_scheduler *scheduler) {
    return !scheduler->has_walked && !scheduler->is_walking &&
           scheduler->tail - scheduler->next_to_open < WALK_BATCH &&
           scheduler->tail - scheduler->head <= HF_RING_SLOTS - WALK_BATCH;
}

/* No other thread looks at the ring past its tail, so filling that needs no lock. */
static void walk_further(hf_scheduler *scheduler) {
    uint64_t tail = scheduler->tail, end = tail + WALK_BATCH;
    assert(!scheduler->is_walking && end - scheduler->head <= HF_RING_SLOTS);
    scheduler->is_walking = true;
    hf_unlock(scheduler);
    for (hf_walk_entry entry; tail < end && hf_walk_next(&scheduler->walker, &entry); tail++)
        *hf_slot_at(scheduler, tail) =
            (hf_slot){.entry = entry, .scheduler = scheduler, .serial = tail};
    hf_lock(scheduler);
    scheduler->tail = tail;
    scheduler->is_walking = false;
    scheduler->has_walked = tail < end;
    hf_announce_change(scheduler);
}

/* ---- Choosing ---- */

static hf_ticket *own_ticket_at(hf_worker *worker, hf_ticket_stage stage) {
    for (size_t i = 0; i < HF_TICKETS_PER_THREAD; i++)
        if (worker->tickets[i].stage == stage)
            return &worker->tickets[i];
    return NULL;
}

/* The slot with this serial number, if it is in the ring and other threads may work on it. */
static hf_slot *shared_slot(const hf_scheduler *scheduler, uint64_t serial) {
    bool is_in_ring = serial >= scheduler->head && serial < scheduler->next_to_open;
    hf_slot *slot = is_in_ring ? hf_slot_at(scheduler, serial) : NULL;
    return slot && slot->is_shared ? slot : NULL;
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
    if (free_ticket && has_block_to_claim(head))
        run_block(head, free_ticket);
    else if (selected) /* the thread that searched it is busy, and may stay so for long */
        hf_format_ticket(selected);
    else
        return false;
    return true;
}

/* Returns false if there is nothing to do for now. */
static bool do_next_step(hf_worker *worker) {
    hf_scheduler *scheduler = worker->scheduler;
    assert(scheduler->head <= scheduler->next_to_open &&
           scheduler->next_to_open <= scheduler->tail);
    hf_ticket *ticket = own_ticket_at(worker, HF_TICKET_FREE);
    hf_slot *head = shared_slot(scheduler, scheduler->head);
    if (head && help_head(worker, head, ticket))
        return true;
    if (!ticket)
        return false;
    hf_slot *own = worker->own_slot ? shared_slot(scheduler, worker->own_slot - 1) : NULL;
    bool has_later_file = own && own != head && !own->active->is_done;
    if (has_later_file && has_block_to_claim(own) && own->held_output < HF_PAUSING_OUTPUT)
        run_block(own, ticket);
    else if (should_walk(scheduler))
        walk_further(scheduler);
    else if (!has_later_file && may_open_file(scheduler))
        open_next_file(worker, ticket);
    else
        return false;
    return true;
}

/* A thread's whole life. It is called without the lock. */
static void *work(void *context) {
    hf_worker *worker = context;
    hf_scheduler *scheduler = worker->scheduler;
    hf_lock(scheduler);
    while (!hf_is_halted(scheduler) &&
           !(scheduler->has_walked && scheduler->head == scheduler->tail))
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

static void free_scheduler(hf_scheduler *scheduler) {
    for (uint64_t serial = scheduler->head; serial < scheduler->tail; serial++)
        hf_free_slot(hf_slot_at(scheduler, serial));
    free(scheduler->ring);
    for (unsigned i = 0; i < scheduler->threads && scheduler->workers[i]; i++) {
        for (size_t j = 0; j < HF_TICKETS_PER_THREAD; j++)
            hf_ticket_free(&scheduler->workers[i]->tickets[j]);
        free(scheduler->workers[i]->spare);
        free(scheduler->workers[i]);
    }
}

hf_status hf_run_search(const hf_request *request, const hf_walk_rules *walk, hf_fault *fault) {
    hf_scheduler scheduler = {.request = request, .walk = walk, .threads = 1};
    hf_walk_rules lending = *walk;
    lending.lends_shortcuts = true;
    if (hf_walk_begin(&scheduler.walker, &lending)) {
        scheduler.ring = malloc(HF_RING_SLOTS * sizeof *scheduler.ring);
        scheduler.workers[0] = new_worker(&scheduler);
        if (scheduler.ring && scheduler.workers[0])
            run_workers(&scheduler);
        else
            scheduler.halt = HF_ERROR_NO_MEMORY;
    }
    if (request->options.threads_used)
        *request->options.threads_used = scheduler.threads;
    free_scheduler(&scheduler);
    hf_walk_end(&scheduler.walker, fault);
    if (scheduler.halt == HF_STOPPED) {
        hf_fault_free(fault); /* the walk had run ahead, to where the sink never got */
        return HF_STOPPED;
    }
    if (scheduler.halt != HF_OK)
        hf_fail_with_status(fault, NULL, scheduler.halt);
    return scheduler.status;
}
