#include "scan/workers.h"

#include <sys/resource.h>

#include "scan/pipeline.h"

hf_worker *hf_new_worker(hf_scheduler *scheduler) {
    hf_worker *worker = calloc(1, sizeof *worker);
    for (size_t i = 0; worker && i < HF_TICKETS_PER_THREAD; i++)
        hf_ticket_init(&worker->tickets[i]);
    if (worker)
        worker->scheduler = scheduler;
    return worker;
}

/* A long pattern makes every block long, so fewer threads may hold some. */
static unsigned threads_that_fit(const hf_request *request, unsigned asked) {
    enum { MEMORY_FOR_LONG_BLOCKS = 64 << 20, BLOCKS_A_THREAD = HF_READING_TICKETS + 1 };
    const hf_cut_rules *cut = &request->cut;
    size_t threads = hf_thread_count(asked);
    if (cut->reach <= HF_USUAL_REACH)
        return (unsigned)threads;
    size_t block = cut->lookbehind + cut->block_size + cut->lookahead;
    return (unsigned)hf_min(threads, hf_max(1, MEMORY_FOR_LONG_BLOCKS / BLOCKS_A_THREAD / block));
}

/* Counting the cores takes system calls, which a short search is spared. */
static unsigned busy_threads(hf_scheduler *scheduler) {
    if (!scheduler->busy_threads)
        scheduler->busy_threads =
            threads_that_fit(scheduler->request, scheduler->request->options.threads);
    return scheduler->busy_threads;
}

static unsigned most_threads(hf_scheduler *scheduler) {
    if (!scheduler->most_threads)
        scheduler->most_threads = busy_threads(scheduler);
    return scheduler->most_threads;
}

/* A disk reads small files fastest when it is asked for many at once, and a thread that waits for
 * it needs no core. So more are allowed once a worker keeps having to read from the disk. */
void hf_watch_for_disk(hf_worker *worker, size_t files) {
    enum { FILES_BETWEEN_LOOKS = 32, THREADS_FOR_DISK = 32 };
    hf_scheduler *scheduler = worker->scheduler;
    struct rusage usage;
    if (scheduler->request->options.threads || scheduler->waits_for_disk ||
        (worker->files_since_look += files) < FILES_BETWEEN_LOOKS ||
        getrusage(RUSAGE_THREAD, &usage) != 0)
        return;
    /* The first look also counts what the thread read before the search. */
    worker->looks_with_reading =
        usage.ru_inblock > worker->disk_blocks ? worker->looks_with_reading + 1 : 0;
    worker->disk_blocks = usage.ru_inblock;
    worker->files_since_look = 0;
    scheduler->waits_for_disk = worker->looks_with_reading >= 3;
    if (scheduler->waits_for_disk && most_threads(scheduler) < THREADS_FOR_DISK)
        scheduler->most_threads = (unsigned)hf_max(
            scheduler->threads, threads_that_fit(scheduler->request, THREADS_FOR_DISK));
}

void hf_call_for_help(hf_scheduler *scheduler) {
    const hf_request *request = scheduler->request;
    if (scheduler->sleepers) {
        hf_announce_change(scheduler);
        return;
    }
    if (scheduler->threads == most_threads(scheduler) || hf_is_halted(scheduler))
        return;
    hf_worker *helper = hf_new_worker(scheduler);
    if (helper &&
        hf_start_thread(&helper->thread, request->options.stack_size, scheduler->work, helper)) {
        scheduler->workers[scheduler->threads++] = helper;
    } else {
        free(helper); /* the threads that exist can do it all */
        scheduler->most_threads = scheduler->threads;
    }
}

/* The crew calls these two without the lock. */

static unsigned count_threads_for_crew(void *context) {
    hf_scheduler *scheduler = context;
    hf_lock(scheduler);
    unsigned count = busy_threads(scheduler);
    hf_unlock(scheduler);
    return count;
}

static void call_for_crew(void *scheduler) {
    hf_lock(scheduler);
    hf_call_for_help(scheduler);
    hf_unlock(scheduler);
}

void hf_begin_crew_of(hf_scheduler *scheduler) {
    scheduler->crew = (hf_crew){count_threads_for_crew, call_for_crew, .context = scheduler};
    hf_crew_begin(&scheduler->crew);
}

void hf_free_workers(hf_scheduler *scheduler) {
    hf_crew_end(&scheduler->crew);
    for (unsigned i = 0; i < scheduler->threads && scheduler->workers[i]; i++) {
        for (size_t j = 0; j < HF_TICKETS_PER_THREAD; j++)
            hf_ticket_free(&scheduler->workers[i]->tickets[j]);
        free(scheduler->workers[i]->spare);
        free(scheduler->workers[i]);
    }
}
