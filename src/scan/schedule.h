/* The state that the threads of one search share. scheduler.c, pipeline.c, lane.c and workers.c
 * work on it.
 *
 * Files wait in a lane of slots, in the order of the results. A slot that turns out to be an
 * archive gets a lane of its own for its members, so the lanes form a tree:
 *
 *     the walk:   a.zip ──────────────── b.log ── c.tar ── d.log
 *                   └─ one ── two ── three          └─ ...
 *
 * The first file in that order, here `one`, is the head. Only its output goes to the sink, and any
 * number of threads may work on its blocks. A thread that the head has no use for takes the
 * earliest other work that there is. A later file runs one block at a time. Its output is held
 * back, and it is paused when that grows large. A thread with nothing else to do joins the crew,
 * which decompresses ahead for the head.
 *
 * A block travels with a ticket, through five stages:
 *
 *     read -> search -> select -> format -> pass on
 *
 * Selecting and passing on go in the order of the text, so the tickets of a file wait in a queue,
 * which is a reorder buffer. Whoever completes the block that is next for one of those two stages
 * also takes all that are ready behind it. The other stages run in parallel, and a thread formats
 * the blocks that it has searched, while they are still in its cache. So no thread waits for
 * another unless it has run out of tickets.
 *
 * One lock guards all of this. It is never held during any of the stages. A file that fits in one
 * block goes through them all without taking it, as most files in a tree do. */
#ifndef HF_SCAN_SCHEDULE_H
#define HF_SCAN_SCHEDULE_H

#include <pthread.h>

#include "io/threads.h"
#include "scan/job.h"

/* A mapped block takes less time than a page fault or a wake-up, so a thread must be able to run
 * further ahead of another. Such a block needs no buffer, which makes the extra tickets cheap. */
enum { HF_TICKETS_PER_THREAD = 8, HF_READING_TICKETS = 3 };

typedef struct hf_scheduler hf_scheduler;
typedef struct hf_slot hf_slot;

typedef enum {
    HF_TICKET_FREE,
    HF_TICKET_SEARCHING, /* or reading */
    HF_TICKET_SEARCHED,
    HF_TICKET_SELECTED,
    HF_TICKET_FORMATTING,
    HF_TICKET_FORMATTED,
} hf_ticket_stage;

typedef struct hf_ticket {
    hf_output output; /* this comes first, so that its callback can find the ticket */
    hf_work work;
    hf_ticket_stage stage;
    hf_slot *slot;
    struct hf_ticket *next;

    /* Only the thread that is working on the ticket uses these. */
    double read_at;    /* when it was read, if from a stream; in seconds */
    bool has_turn;     /* it is known to be the first in its queue */
    bool knows_resume; /* its search began at the right place, given the matches before it */
    bool was_refused;  /* some of its output was not taken, because the search is ending */
    bool stops_search; /* the formatter asked to stop, after the output so far */
} hf_ticket;

/* A file while it is being searched. */
typedef struct {
    hf_job job;
    hf_ticket *first, *last, *next_to_select; /* the queue */
    uint64_t blocks_claimed, positions_claimed, positions_expected;
    uint64_t hole_end;                            /* a copy of the job's that the lock guards */
    bool is_reading, is_selecting, is_passing_on; /* one thread at a time does each */
    bool by_position;
    /* Its last block took less time after reading than waking a thread does. So one thread carries
     * on with it alone. */
    bool is_light;
    bool is_drained; /* no block is left to claim */
    bool is_done;    /* no block is wanted */
} hf_active_file;

/* The files that the walk lists, or the members of one archive. */
typedef struct {
    hf_slot *archive;                     /* null for the walk */
    hf_slot *first, *last;                /* of those that are listed and not yet retired */
    hf_slot *next_to_open, *last_to_open; /* those that no thread has taken are linked too, */
    hf_slot *first_open;                  /* and so are those that are being searched */
    uint64_t listed;
    size_t unopened, open;
    size_t unopened_bytes; /* that were read with the listing */
    size_t held_output;    /* by those that are closed */
    bool is_listing, has_listed;
    bool is_lent; /* the last member is reading from the archive's stream */
} hf_lane;

/* Some files that one thread has taken at once. It searches them one after another without the
 * lock, so long as they are short. Meanwhile the first stands for them all among the open ones. */
enum { HF_LONGEST_RUN = 16 };
typedef struct {
    hf_slot *slots[HF_LONGEST_RUN];
    size_t count, current;
} hf_run;

struct hf_slot {
    hf_walk_entry entry;
    hf_scheduler *scheduler;
    hf_lane *lane;
    uint64_t number; /* in its lane */
    hf_slot *next;
    hf_slot *next_alike;    /* that is not yet taken, or that is open */
    hf_run *run;            /* while it is the current one of a run */
    hf_active_file *active; /* null before it is opened and after it is closed */
    hf_lane *members;       /* if it is an archive, until they are all retired */
    hf_crew *_Atomic crew;  /* null until all earlier files are retired */
    size_t held_output;     /* a copy of the outcome's size that the lock guards */
    bool borrows_stream;    /* of its archive */
    bool is_shared;         /* it has blocks that any thread may claim */
    bool is_closed;
    bool stops_search; /* the formatter asked to stop within it */
    hf_outcome outcome;
};

typedef struct {
    hf_scheduler *scheduler;
    pthread_t thread;
    hf_ticket tickets[HF_TICKETS_PER_THREAD];
    hf_active_file *spare; /* kept from the last short file, as it is in this core's cache */

    /* For telling whether the files that it opens come from the disk. */
    size_t files_since_look, looks_with_reading;
    long disk_blocks;
} hf_worker;

struct hf_scheduler {
    /* This never changes. It is kept out of the lock's cache line, which moves between cores. */
    const hf_request *request;

    _Alignas(64) pthread_mutex_t lock;
    pthread_cond_t changed;
    unsigned sleepers;

    bool is_retiring;
    hf_status halt;   /* HF_OK, or why the whole search is ending early */
    hf_status status; /* of the files that have been retired */

    hf_slot *spare_slots; /* that were retired; malloc is slow to pass memory between threads */
    hf_lane walked;
    hf_lane *front;     /* the lane that the head is first in */
    size_t open;        /* slots, in all lanes */
    size_t held_output; /* by all the files that are closed */

    void *(*work)(void *worker); /* what each thread runs */
    unsigned threads;
    unsigned busy_threads, most_threads; /* that have a core, and in all; 0 until they are needed */
    bool waits_for_disk;
    hf_worker *workers[HF_MOST_THREADS];

    hf_crew crew;
    hf_walker walker; /* it belongs to the thread that is listing */
};

static inline void hf_lock(hf_scheduler *scheduler) {
    pthread_mutex_lock(&scheduler->lock);
}

static inline void hf_unlock(hf_scheduler *scheduler) {
    pthread_mutex_unlock(&scheduler->lock);
}

/* The rest are called with the lock held. */

static inline bool hf_is_head(const hf_slot *slot) {
    return slot == slot->scheduler->front->first;
}

static inline void hf_sleep_until_change(hf_scheduler *scheduler) {
    scheduler->sleepers++;
    pthread_cond_wait(&scheduler->changed, &scheduler->lock);
    scheduler->sleepers--;
}

static inline void hf_announce_change(hf_scheduler *scheduler) {
    if (scheduler->sleepers)
        pthread_cond_broadcast(&scheduler->changed);
}

/* For a step of one of the file's tickets. If that is its only one, nobody is waiting for it. */
static inline void hf_announce_progress(hf_slot *slot, const hf_ticket *ticket) {
    if (!slot->active->is_light || ticket->next)
        hf_announce_change(slot->scheduler);
}

/* Ends the search. The sink gets no more results. */
static inline void hf_halt(hf_scheduler *scheduler, hf_status why) {
    if (scheduler->halt == HF_OK)
        scheduler->halt = why;
    hf_announce_change(scheduler);
}

static inline bool hf_is_halted(hf_scheduler *scheduler) {
    if (scheduler->halt == HF_OK && hf_should_stop(&scheduler->request->monitor))
        hf_halt(scheduler, HF_STOPPED);
    return scheduler->halt != HF_OK;
}

/* Except this one, which takes the lock itself. It returns false, for its callers to pass on. */
static inline bool hf_lock_and_halt(hf_scheduler *scheduler, hf_status why) {
    hf_lock(scheduler);
    hf_halt(scheduler, why);
    hf_unlock(scheduler);
    return false;
}

#endif
