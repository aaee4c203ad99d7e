#include "event_queue.h"

#include <time.h>

enum {
    WORTH_WAKING = 128 << 10,
    FULL = 1 << 20,
    /* Python looks for Ctrl-C between waits, and a lone result is no later than this. */
    WAIT_NANOSECONDS = 20000000,
};

void begin_queue(event_queue *queue) {
    *queue = (event_queue){PTHREAD_MUTEX_INITIALIZER, .has_room = PTHREAD_COND_INITIALIZER,
                           .end = &queue->first};
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(&queue->has_news, &attributes);
    pthread_condattr_destroy(&attributes);
}

void free_events(event *first) {
    for (event *next; first; first = next) {
        next = first->next;
        free(first);
    }
}

void free_queue(event_queue *queue) {
    free_events(queue->first);
    pthread_cond_destroy(&queue->has_news);
}

static event *new_event(event_kind kind, const char *path, hf_bytes data,
                        const int64_t numbers[EVENT_NUMBERS]) {
    size_t path_size = path ? strlen(path) + 1 : 0;
    event *made = malloc(sizeof *made + data.size + path_size);
    if (!made)
        return NULL;
    *made = (event){.kind = kind, .size = data.size};
    memcpy(made->numbers, numbers, sizeof made->numbers);
    if (data.size)
        memcpy(made->data, data.data, data.size);
    if (path)
        made->path = memcpy(made->data + data.size, path, path_size);
    return made;
}

/* The lock is held. It accepts the null of a failed allocation. */
static bool add_event(event_queue *queue, event *added) {
    queue->lacks_memory |= !added;
    if (!added || queue->is_closed) {
        free(added);
        return false;
    }
    *queue->end = added;
    queue->end = &added->next;
    queue->size += sizeof *added + added->size;
    if (!queue->is_urgent && (queue->size >= WORTH_WAKING || added->kind == EVENT_READ)) {
        queue->is_urgent = true;
        pthread_cond_signal(&queue->has_news);
    }
    return true;
}

bool put_event(event_queue *queue, event_kind kind, const char *path, hf_bytes data,
               const int64_t numbers[EVENT_NUMBERS]) {
    event *made = new_event(kind, path, data, numbers);
    pthread_mutex_lock(&queue->lock);
    while (queue->size >= FULL && !queue->is_closed)
        pthread_cond_wait(&queue->has_room, &queue->lock);
    bool goes_on = add_event(queue, made);
    pthread_mutex_unlock(&queue->lock);
    return goes_on;
}

int ask_to_read(event_queue *queue, size_t input, uint64_t offset, void *into, size_t *n) {
    event *made = new_event(EVENT_READ, NULL, (hf_bytes){0},
                            (int64_t[EVENT_NUMBERS]){(int64_t)input, (int64_t)*n, (int64_t)offset});
    pthread_mutex_lock(&queue->lock);
    while (queue->read_stage != NO_READ && !queue->is_closed)
        pthread_cond_wait(&queue->has_room, &queue->lock);
    int error = ECANCELED;
    if (add_event(queue, made)) {
        queue->read_stage = READ_ASKED;
        queue->room = (hf_bytes){into, *n};
        while (queue->read_stage == READ_ASKED && !queue->is_closed)
            pthread_cond_wait(&queue->has_room, &queue->lock);
        *n = queue->room.size;
        error = queue->is_closed ? ECANCELED : queue->read_error;
        queue->read_stage = NO_READ;
        pthread_cond_broadcast(&queue->has_room);
    }
    pthread_mutex_unlock(&queue->lock);
    return error;
}

void end_queue(event_queue *queue) {
    pthread_mutex_lock(&queue->lock);
    queue->has_ended = true;
    pthread_cond_signal(&queue->has_news);
    pthread_mutex_unlock(&queue->lock);
}

event *take_events(event_queue *queue, bool *has_ended) {
    enum { SECOND = 1000000000 };
    struct timespec deadline;
    clock_gettime(CLOCK_MONOTONIC, &deadline);
    deadline.tv_sec += (deadline.tv_nsec + WAIT_NANOSECONDS) / SECOND;
    deadline.tv_nsec = (deadline.tv_nsec + WAIT_NANOSECONDS) % SECOND;
    pthread_mutex_lock(&queue->lock);
    while (!queue->is_urgent && !queue->has_ended &&
           pthread_cond_timedwait(&queue->has_news, &queue->lock, &deadline) == 0)
        continue;
    event *taken = queue->first;
    *has_ended = queue->has_ended;
    if (queue->size >= FULL)
        pthread_cond_broadcast(&queue->has_room);
    queue->first = NULL;
    queue->end = &queue->first;
    queue->size = 0;
    queue->is_urgent = false;
    pthread_mutex_unlock(&queue->lock);
    return taken;
}

bool answer_read(event_queue *queue, hf_bytes answer, int error) {
    pthread_mutex_lock(&queue->lock);
    bool fits = queue->read_stage == READ_ASKED && answer.size <= queue->room.size;
    if (fits) {
        memcpy((void *)queue->room.data, answer.data, queue->room.size = answer.size);
        queue->read_error = error;
        queue->read_stage = READ_ANSWERED;
        pthread_cond_broadcast(&queue->has_room);
    }
    pthread_mutex_unlock(&queue->lock);
    return fits;
}

void close_queue(event_queue *queue) {
    pthread_mutex_lock(&queue->lock);
    queue->is_closed = true;
    pthread_cond_broadcast(&queue->has_room);
    pthread_mutex_unlock(&queue->lock);
}
