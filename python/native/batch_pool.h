/* Threads that search batches of rows, while the caller's thread gathers the next and turns the
 * results into objects. Only that one needs the GIL, and nothing here does.
 *
 * The batches go round a ring:  filled by the caller -> searched by anyone -> emptied by the caller
 */
#ifndef PYTHON_BATCH_POOL_H
#define PYTHON_BATCH_POOL_H

#include "row_batch.h"

#include <pthread.h>

/* The caller's thread cannot keep more of them busy, unless the rows are very long. */
enum { MOST_POOL_THREADS = 32 };

typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t has_work, has_result;
    unsigned wanted_threads, helper_count;
    pthread_t helpers[MOST_POOL_THREADS];
    bool is_ending;

    row_batch *ring[2 * MOST_POOL_THREADS + 2];
    size_t filled, claimed, emptied; /* how many batches have been, since the start */
} batch_pool;

/* 0 threads mean one for each core. None is started for a column that fits in one batch. */
void begin_pool(batch_pool *pool, unsigned threads);

bool can_fill_batch(const batch_pool *pool);

/* The batch to fill next, or null if memory ran out. */
row_batch *batch_to_fill(batch_pool *pool);

/* Hands that batch over. `has_more` says whether another will follow. */
void offer_batch(batch_pool *pool, bool has_more);

/* The oldest batch, which there must be, if it has been searched; or else null. It is the caller's
 * until the next is filled. */
row_batch *take_searched_batch(batch_pool *pool);

/* The same, but it searches batches or waits until it can return one. */
row_batch *await_batch(batch_pool *pool);

/* Stops the threads. The batches of the ring are left for the caller to free. */
void end_pool(batch_pool *pool);

#endif
