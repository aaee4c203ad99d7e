/* Lets a reader hand tasks to the threads of a search that have nothing else to do. The crew starts
 * no threads of its own. A task that nobody has taken is simply taken back. */
#ifndef HF_IO_CREW_H
#define HF_IO_CREW_H

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct hf_task {
    void (*run)(struct hf_task *task); /* it never waits for anything */
    enum { HF_TASK_IDLE, HF_TASK_OFFERED, HF_TASK_RUNNING, HF_TASK_DONE } stage;
    struct hf_task *next;
} hf_task;

/* Its owner sets the first three fields and zeroes the rest, and then begins it. */
typedef struct {
    unsigned (*count_threads)(void *context); /* that may run, the caller's too */
    void (*call_for_help)(void *context);     /* a thread is to call hf_crew_help soon */
    void *context;

    pthread_mutex_t lock;
    pthread_cond_t task_done;
    hf_task *first, *last;   /* of those on offer */
    _Atomic bool has_offers; /* this can be read without the lock */
    _Atomic size_t memory;   /* that all its tasks hold; those who offer them keep the count */
} hf_crew;

void hf_crew_begin(hf_crew *crew);
void hf_crew_end(hf_crew *crew);

void hf_crew_offer(hf_crew *crew, hf_task *task);

/* Runs the oldest task on offer, if there is one. */
void hf_crew_help(hf_crew *crew);

/* Returns true if no thread had begun the task. Then none will. */
bool hf_crew_take_back(hf_crew *crew, hf_task *task);

/* Waits for a task that could not be taken back, and perhaps runs others meanwhile. */
void hf_crew_await(hf_crew *crew, hf_task *task, bool helps);

#endif
