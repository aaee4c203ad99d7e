/* Jobs wait in a ring, in the order of the output. The first is the head: only it writes to
 * standard output, and any thread may take its next block. A thread that the head has no use for
 * runs a later job alone, whose output is held back, and pauses it when that grows large.
 *
 * A job's blocks wait in a queue in the order of the text. Whoever finishes the first one hands
 * it, and all that are ready behind it, to the job. So no thread waits for another unless it has
 * run out of blocks.
 *
 * One lock guards all of this. It is never held while reading, searching or writing. A file that
 * fits in one block is searched from start to end without it, as most in a tree are. */
#include "search/scheduler.h"

#include <pthread.h>

#include "common/cores.h"
#include "common/message.h"
#include "search/search.h"

enum {
    RING_JOBS = 512,
    WALK_BATCH = 64,
    BLOCKS_PER_THREAD = 3,
    /* Output held by one job, at which it is paused between blocks, or stopped where it is. */
    PAUSING_OUTPUT = 512 << 10,
    STOPPING_OUTPUT = 2 << 20,
    /* Output held by all closed jobs, at which no more are opened. */
    TOTAL_HELD_OUTPUT = 4 << 20,
    /* Starting a thread takes as long as searching about this much. */
    BLOCKS_BEFORE_THREADS = 3,
    JOBS_BEFORE_THREADS = 8,
};

typedef struct scheduler scheduler;
typedef struct slot slot;

typedef struct ticket {
    block piece;
    slot *owner; /* null while the block is free */
    struct ticket *next;
    bool searched;
    bool has_turn; /* every earlier block had been taken when its search began or was checked */
} ticket;

struct slot {
    walk_entry found;
    job *task; /* from its start until it is retired, or has turned out to have nothing to say */
    scheduler *all;
    uint64_t serial;
    ticket *first, *last;
    uint64_t blocks_claimed, positions_claimed, positions_expected;
    size_t held_output;
    bool started, reading, taking;
    bool by_position;
    bool drained; /* no block is left to claim */
    bool done;    /* no block is wanted */
    bool closed;
};

typedef struct {
    scheduler *all;
    pthread_t thread;
    ticket tickets[BLOCKS_PER_THREAD];
    job *spare_job;   /* in this core's cache */
    uint64_t own_job; /* one more than its serial number, or 0 */
} worker;

struct scheduler {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    unsigned sleepers;
    results *output;
    const query *search;
    walker walk;
    bool walking, walked, retiring, stopping;

    slot *ring;
    uint64_t head, next_to_start, tail; /* serial numbers */
    size_t held_output;
    search_stats of_silent_jobs;

    worker *workers[MOST_THREADS];
    unsigned threads, most_threads; /* the latter is 0 until it is needed */
};

static void *work(void *context);

static void lock(scheduler *all) {
    pthread_mutex_lock(&all->lock);
}

static void unlock(scheduler *all) {
    pthread_mutex_unlock(&all->lock);
}

static void sleep_until_change(scheduler *all) {
    all->sleepers++;
    pthread_cond_wait(&all->changed, &all->lock);
    all->sleepers--;
}

static void announce_change(scheduler *all) {
    if (all->sleepers)
        pthread_cond_broadcast(&all->changed);
}

static slot *slot_at(const scheduler *all, uint64_t serial) {
    return &all->ring[serial % RING_JOBS];
}

static worker *add_worker(scheduler *all) {
    worker *added = allocate(1, sizeof *added);
    added->all = all;
    all->workers[all->threads++] = added;
    return added;
}

/* There is more to do than the running threads have taken on. */
static void call_for_help(scheduler *all) {
    if (all->sleepers) {
        announce_change(all);
        return;
    }
    if (!all->most_threads)
        all->most_threads = hf_reach(all->search->matcher) < HUGE_REACH
                                ? thread_count(all->search->opts->threads)
                                : 1;
    if (all->threads == all->most_threads || all->stopping)
        return;
    worker *helper = add_worker(all);
    if (!start_thread(&helper->thread, work, helper)) {
        free(helper); /* the threads that exist can do it all */
        all->most_threads = --all->threads;
    }
}

/* ---- Callbacks from a job, made without the lock ---- */

static bool output_has_turn(void *context, size_t held) {
    slot *entry = context;
    scheduler *all = entry->all;
    lock(all);
    while (held > STOPPING_OUTPUT && entry->serial != all->head && !all->stopping)
        sleep_until_change(all);
    bool is_head = entry->serial == all->head;
    unlock(all);
    if (is_head)
        results_yield_to(all->output, entry->task);
    return is_head;
}

static void write_held_output(slot *entry) {
    if (output_has_turn(entry, 0))
        output_flush(&entry->task->out);
}

/* Waits until the job has taken every block before this one. Returns whether it wants more. */
static bool wait_for_turn(const ticket *turn) {
    slot *entry = turn->owner;
    lock(entry->all);
    while (entry->first != turn || entry->taking)
        sleep_until_change(entry->all);
    bool wanted = !entry->done;
    unlock(entry->all);
    return wanted;
}

/* All that has arrived is answered before a live input is waited for, which may take for ever. */
static bool input_may_wait(void *context) {
    slot *entry = context;
    if (!wait_for_turn(entry->last))
        return false;
    write_held_output(entry);
    return true;
}

static bool drain_findings(void *context, block *piece) {
    ticket *turn = context;
    selector *lines = &turn->owner->task->lines;
    if (!turn->has_turn && (!wait_for_turn(turn) || select_resume(lines, piece) != piece->resume))
        return false;
    turn->has_turn = true;
    select_findings(lines, piece);
    piece->finding_count = 0;
    return true;
}

/* ---- Ending blocks and jobs. The lock is held on entry and on return. ---- */

static void retire_closed_jobs(scheduler *all) {
    if (all->retiring)
        return;
    all->retiring = true;
    for (slot *entry;
         all->head < all->tail && (entry = slot_at(all, all->head))->closed && !all->stopping;
         all->head++) {
        if (!entry->task)
            continue;
        all->held_output -= entry->held_output;
        unlock(all);
        results_add(all->output, entry->task);
        job_free(entry->task);
        free(entry->task);
        lock(all);
        all->stopping = results_are_complete(all->output);
    }
    all->retiring = false;
}

static void note_closed(slot *entry) {
    scheduler *all = entry->all;
    entry->held_output = entry->task ? entry->task->out.capacity : 0;
    all->held_output += entry->held_output;
    entry->started = entry->done = entry->closed = true;
    retire_closed_jobs(all);
    announce_change(all);
}

static void close_job(slot *entry) {
    unlock(entry->all);
    job_close(entry->task);
    lock(entry->all);
    note_closed(entry);
}

/* Without the lock. Returns whether the job wants more. */
static bool take_block(slot *entry, ticket *turn) {
    block *piece = &turn->piece;
    job *task = entry->task;
    size_t resume = turn->has_turn ? piece->resume : select_resume(&task->lines, piece);
    if (resume != piece->resume) { /* a match crossed the cut, so other matches may follow it */
        piece->resume = resume;
        turn->has_turn = true;
        search_block(task->search, piece, drain_findings, turn);
    }
    bool wants_more = job_take_block(task, piece);
    if (task->search->opts->line_buffered && task->out.size > 0)
        write_held_output(entry);
    return wants_more;
}

static void take_searched_blocks(slot *entry) {
    scheduler *all = entry->all;
    if (entry->taking)
        return;
    entry->taking = true;
    for (ticket *turn; (turn = entry->first) && turn->searched;) {
        bool wanted = !entry->done;
        unlock(all);
        wanted = wanted && take_block(entry, turn);
        block_trim(&turn->piece, entry->task->in.block_size);
        lock(all);
        entry->done |= !wanted;
        entry->held_output = entry->task->out.size;
        entry->first = turn->next;
        turn->owner = NULL;
    }
    entry->taking = false;
    if (entry->done && !entry->first)
        close_job(entry);
    else
        announce_change(all);
}

/* ---- Finding work. The lock is held on entry and on return. ---- */

static bool has_block_to_claim(const slot *entry) {
    if (!entry->started || entry->done || entry->drained || entry->reading)
        return false;
    /* Beyond the size that the file had, a block is read only if the one before was not the last.
     */
    return !entry->by_position || entry->positions_claimed < entry->positions_expected ||
           !entry->first;
}

static void note_positions(slot *entry) {
    entry->by_position = entry->task->in.by_position;
    entry->positions_expected = entry->by_position ? input_expected_blocks(&entry->task->in) : 0;
}

static void note_stream_read(slot *entry, const block *piece) {
    entry->reading = false;
    note_positions(entry);
    entry->drained = piece->last;
    if (entry->positions_expected > BLOCKS_BEFORE_THREADS ||
        (!piece->last && entry->task->in.keeps_up &&
         entry->blocks_claimed >= BLOCKS_BEFORE_THREADS))
        call_for_help(entry->all);
}

static void join_queue(slot *entry, ticket *turn) {
    turn->owner = entry;
    turn->next = NULL;
    turn->searched = turn->has_turn = false;
    *(entry->first ? &entry->last->next : &entry->first) = turn;
    entry->last = turn;
    entry->blocks_claimed++;
}

/* Without the lock. */
static void search_ticket(ticket *turn) {
    turn->piece.resume = turn->piece.from;
    search_block(turn->owner->task->search, &turn->piece, drain_findings, turn);
}

/* The lock is held on return only. */
static void search_and_hand_in(slot *entry, ticket *turn) {
    search_ticket(turn);
    lock(entry->all);
    entry->drained |= turn->piece.last;
    turn->searched = true;
    take_searched_blocks(entry);
}

static void run_block(slot *entry, ticket *turn) {
    scheduler *all = entry->all;
    join_queue(entry, turn);
    if (entry->by_position) {
        uint64_t index = entry->positions_claimed++;
        if (index + BLOCKS_BEFORE_THREADS < entry->positions_expected)
            call_for_help(all);
        unlock(all);
        input_read_at(&entry->task->in, index, &turn->piece);
    } else {
        entry->reading = true;
        unlock(all);
        input_read_next(&entry->task->in, &turn->piece);
        lock(all);
        note_stream_read(entry, &turn->piece);
        unlock(all);
    }
    search_and_hand_in(entry, turn);
}

static bool may_start_job(const scheduler *all) {
    if (all->next_to_start == all->tail)
        return false;
    /* Reading a pipe or a device early would take what belongs to another reader. */
    return all->next_to_start == all->head || (slot_at(all, all->next_to_start)->found.is_file &&
                                               all->held_output < TOTAL_HELD_OUTPUT);
}

/* Without the lock. No other thread looks at a job until it has started. */
static bool open_job(worker *self, slot *entry) {
    job *task = entry->task = self->spare_job ? self->spare_job : resize(NULL, 1, sizeof *task);
    self->spare_job = NULL;
    *task = (job){.search = self->all->search,
                  .entry = entry->found,
                  .out = {.has_turn = output_has_turn, .context = entry}};
    input_source(&task->in)->may_wait = input_may_wait;
    input_source(&task->in)->context = entry;
    if (!task->entry.is_file) /* opening it may wait */
        results_yield_to(self->all->output, task);
    return job_open(task);
}

/* For a job that never needed to start. The lock is held on return only. */
static void end_short_job(worker *self, slot *entry) {
    job *task = entry->task;
    job_close(task);
    bool is_silent = job_is_silent(task);
    if (is_silent)
        job_free(self->spare_job = task);
    lock(self->all);
    if (is_silent) {
        add_stats(&self->all->of_silent_jobs, &task->stats);
        entry->task = NULL;
    }
    note_closed(entry);
}

static void start_job(worker *self, ticket *turn) {
    scheduler *all = self->all;
    slot *entry = slot_at(all, all->next_to_start++);
    self->own_job = entry->serial + 1;
    if (all->tail - all->next_to_start >= JOBS_BEFORE_THREADS)
        call_for_help(all);
    unlock(all);
    if (!open_job(self, entry)) {
        end_short_job(self, entry);
        return;
    }
    if (entry->task->in.by_position) {
        lock(all);
        entry->started = true;
        note_positions(entry);
        run_block(entry, turn);
        return;
    }
    join_queue(entry, turn);
    input_read_next(&entry->task->in, &turn->piece);
    if (turn->piece.last) {
        search_ticket(turn);
        take_block(entry, turn);
        block_trim(&turn->piece, entry->task->in.block_size);
        turn->owner = NULL;
        end_short_job(self, entry);
        return;
    }
    lock(all);
    entry->started = true;
    note_stream_read(entry, &turn->piece);
    unlock(all);
    search_and_hand_in(entry, turn);
}

/* No other thread looks at the ring past its tail. */
static void walk_further(scheduler *all) {
    uint64_t tail = all->tail, end = tail + WALK_BATCH;
    all->walking = true;
    unlock(all);
    for (walk_entry next; tail < end && walk_next(&all->walk, &next); tail++)
        *slot_at(all, tail) = (slot){.found = next, .all = all, .serial = tail};
    lock(all);
    all->tail = tail;
    all->walking = false;
    all->walked = tail < end;
    announce_change(all);
}

static bool should_walk(const scheduler *all) {
    return !all->walked && !all->walking && all->tail - all->next_to_start < WALK_BATCH &&
           all->tail - all->head <= RING_JOBS - WALK_BATCH;
}

/* The later job that the worker has started, while it has blocks left. */
static slot *own_job(const worker *self) {
    if (self->own_job <= self->all->head + 1)
        return NULL;
    slot *entry = slot_at(self->all, self->own_job - 1);
    return entry->done ? NULL : entry;
}

static ticket *free_ticket(worker *self) {
    for (size_t i = 0; i < BLOCKS_PER_THREAD; i++)
        if (!self->tickets[i].owner)
            return &self->tickets[i];
    return NULL;
}

/* Returns false if there is nothing to do for now. */
static bool do_next_step(worker *self) {
    scheduler *all = self->all;
    ticket *turn = free_ticket(self);
    if (!turn)
        return false;
    slot *head = all->head < all->tail ? slot_at(all, all->head) : NULL, *own = own_job(self);
    if (head && has_block_to_claim(head))
        run_block(head, turn);
    else if (own && has_block_to_claim(own) && own->held_output < PAUSING_OUTPUT)
        run_block(own, turn);
    else if (should_walk(all))
        walk_further(all);
    else if (!own && may_start_job(all))
        start_job(self, turn);
    else
        return false;
    return true;
}

static void *work(void *context) {
    worker *self = context;
    scheduler *all = self->all;
    lock(all);
    while (!all->stopping && !(all->walked && all->head == all->tail))
        if (!do_next_step(self))
            sleep_until_change(all);
    unlock(all);
    return NULL;
}

void run_jobs(results *output_to) {
    scheduler all = {.output = output_to,
                     .search = output_to->search,
                     .ring = resize(NULL, RING_JOBS, sizeof(slot))};
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
#ifdef __GLIBC__
    /* The lock is held for nanoseconds, so spinning beats sleeping. */
    pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_ADAPTIVE_NP);
#endif
    pthread_mutex_init(&all.lock, &attributes);
    pthread_cond_init(&all.changed, NULL);
    walk_begin(&all.walk, &all.search->opts->walk);
    job_note_output_file();

    work(add_worker(&all));
    for (unsigned i = 1; i < all.threads; i++)
        pthread_join(all.workers[i]->thread, NULL);
    output_to->threads = all.threads;
    walk_end(&all.walk);

    add_stats(&output_to->stats, &all.of_silent_jobs);
    for (; all.head < all.tail; all.head++) {
        slot *entry = slot_at(&all, all.head);
        if (entry->task)
            job_free(entry->task);
        else if (all.head >= all.next_to_start)
            free(entry->found.path);
        free(entry->task);
    }
    free(all.ring);
    for (unsigned i = 0; i < all.threads; i++) {
        for (size_t j = 0; j < BLOCKS_PER_THREAD; j++)
            block_free(&all.workers[i]->tickets[j].piece);
        free(all.workers[i]->spare_job);
        free(all.workers[i]);
    }
}
