/* Carries the results of a search from its threads to the Python thread that asked for them.
 *
 * The search's threads never take the GIL, so the interpreter can end while they run. When they
 * need bytes of a file object, they ask for them through this queue too. Nothing here needs the
 * GIL, or sets an exception. */
#ifndef PYTHON_EVENT_QUEUE_H
#define PYTHON_EVENT_QUEUE_H

#include "native.h"

#include <pthread.h>

/* hayfork/_native.pyi says what each carries. */
typedef enum { EVENT_DATA, EVENT_END_OF_FILE, EVENT_NOTICE, EVENT_READ } event_kind;

enum { EVENT_NUMBERS = 4 };

typedef struct event {
    struct event *next;
    event_kind kind;
    int64_t numbers[EVENT_NUMBERS];
    const char *path; /* after the data, or null */
    size_t size;
    char data[];
} event;

typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t has_news, has_room; /* the latter is for answers too */
    event *first, **end;
    size_t size;    /* of what it holds */
    bool is_urgent; /* the taker should not wait for more */
    bool has_ended; /* nothing more will be put */
    bool is_closed; /* nothing more will be taken */
    bool lacks_memory;

    /* The one read that has been asked for. */
    enum { NO_READ, READ_ASKED, READ_ANSWERED } read_stage;
    hf_bytes room; /* its size becomes that of the answer */
    int read_error;
} event_queue;

void begin_queue(event_queue *queue);

/* No thread may be using it. */
void free_queue(event_queue *queue);

/* ---- For the search. Those that return a bool return whether it should go on. ---- */

/* Waits while the queue is full. */
bool put_event(event_queue *queue, event_kind kind, const char *path, hf_bytes data,
               const int64_t numbers[EVENT_NUMBERS]);

/* Asks for up to *n bytes of an input, and waits for them. Returns 0 or an errno value. */
int ask_to_read(event_queue *queue, size_t input, uint64_t offset, void *into, size_t *n);

void end_queue(event_queue *queue);

/* ---- For Python ---- */

/* Waits a little for a worthwhile batch, and then takes all there is, for the caller to free. */
event *take_events(event_queue *queue, bool *has_ended);

void free_events(event *first);

/* Returns false if no read has been asked for, or the answer is too long. */
bool answer_read(event_queue *queue, hf_bytes answer, int error);

void close_queue(event_queue *queue);

#endif
