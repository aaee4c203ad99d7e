#include "index/corpus/jobs.h"

enum { MOST_THREADS = 256, STACK_BYTES = 1 << 20 };

typedef struct {
    hf_index_file *file;
    hf_job *job;
    void *context;
    uint64_t room_size;
    size_t count;
    _Atomic size_t next;
} job_queue;

static void *take_jobs(void *context) {
    job_queue *queue = context;
    hf_memory lasting = {0};
    uint8_t *room = NULL;
    for (size_t number; hf_file_is_sound(queue->file) && (number = queue->next++) < queue->count;) {
        hf_memory memory = {0};
        if (room || (room = hf_allocate(&lasting, queue->room_size, 1)))
            queue->job(queue->context, number, room, &memory);
        hf_file_note(queue->file, lasting.status);
        hf_file_note(queue->file, memory.status);
        hf_release_all(&memory);
    }
    hf_release_all(&lasting);
    return NULL;
}

void hf_run_jobs(hf_index_builder *builder, size_t count, uint64_t room_size, hf_job *job,
                 void *context) {
    job_queue queue = {&builder->file, job, context, room_size, count, 0};
    pthread_t helpers[MOST_THREADS];
    pthread_attr_t attributes;
    size_t wanted = hf_min(hf_min(builder->options.threads, count), MOST_THREADS), started = 0;
    if (wanted > 1 && pthread_attr_init(&attributes) == 0) {
        pthread_attr_setstacksize(&attributes, STACK_BYTES);
        while (started + 1 < wanted &&
               pthread_create(&helpers[started], &attributes, take_jobs, &queue) == 0)
            started++;
        pthread_attr_destroy(&attributes);
    }
    take_jobs(&queue);
    while (started > 0)
        pthread_join(helpers[--started], NULL);
}
