#include "batch_pool.h"

void begin_pool(batch_pool *pool, unsigned threads) {
    *pool = (batch_pool){PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER,
                         PTHREAD_COND_INITIALIZER, .wanted_threads = threads};
}

static size_t ring_size(const batch_pool *pool) {
    return pool->helper_count ? 2 * (size_t)pool->helper_count + 2 : 1;
}

static row_batch **place_of(batch_pool *pool, size_t number) {
    return &pool->ring[number % ring_size(pool)];
}

/* The lock is held on entry and on return. */
static void search_next(batch_pool *pool) {
    row_batch *batch = *place_of(pool, pool->claimed++);
    pthread_mutex_unlock(&pool->lock);
    search_batch(batch);
    pthread_mutex_lock(&pool->lock);
    batch->is_searched = true;
    pthread_cond_signal(&pool->has_result);
}

static void *help(void *context) {
    batch_pool *pool = context;
    pthread_mutex_lock(&pool->lock);
    while (!pool->is_ending)
        if (pool->claimed < pool->filled)
            search_next(pool);
        else
            pthread_cond_wait(&pool->has_work, &pool->lock);
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

/* If the system has no threads to give, the caller's does all the work. */
static void start_helpers(batch_pool *pool) {
    size_t threads =
        least(pool->wanted_threads ? pool->wanted_threads : hf_usable_cores(), MOST_POOL_THREADS);
    while (pool->helper_count + 1 < threads &&
           pthread_create(&pool->helpers[pool->helper_count], NULL, help, pool) == 0)
        pool->helper_count++;
}

bool can_fill_batch(const batch_pool *pool) {
    return pool->filled - pool->emptied < ring_size(pool);
}

/* Most of a batch is never touched if the column is short, so it is not cleared. */
row_batch *batch_to_fill(batch_pool *pool) {
    row_batch **place = place_of(pool, pool->filled);
    if (!*place && (*place = malloc(sizeof **place)))
        memset(*place, 0, offsetof(row_batch, offsets));
    return *place;
}

void offer_batch(batch_pool *pool, bool has_more) {
    pthread_mutex_lock(&pool->lock);
    if (pool->filled == 0 && has_more)
        start_helpers(pool);
    (*place_of(pool, pool->filled++))->is_searched = false;
    pthread_mutex_unlock(&pool->lock);
    pthread_cond_signal(&pool->has_work);
}

static row_batch *take_oldest(batch_pool *pool, bool waits) {
    row_batch *batch = *place_of(pool, pool->emptied);
    pthread_mutex_lock(&pool->lock);
    while (waits && !batch->is_searched)
        if (pool->claimed < pool->filled)
            search_next(pool);
        else
            pthread_cond_wait(&pool->has_result, &pool->lock);
    bool is_searched = batch->is_searched;
    pthread_mutex_unlock(&pool->lock);
    pool->emptied += is_searched;
    return is_searched ? batch : NULL;
}

row_batch *take_searched_batch(batch_pool *pool) {
    return take_oldest(pool, false);
}

row_batch *await_batch(batch_pool *pool) {
    return take_oldest(pool, true);
}

void end_pool(batch_pool *pool) {
    pthread_mutex_lock(&pool->lock);
    pool->is_ending = true;
    pthread_mutex_unlock(&pool->lock);
    pthread_cond_broadcast(&pool->has_work);
    for (unsigned i = 0; i < pool->helper_count; i++)
        pthread_join(pool->helpers[i], NULL);
}
