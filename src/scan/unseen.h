/* For a tally that asks only which patterns occur.
 *
 * Counting every occurrence can take far longer than reading the text: a thousand nested patterns
 * match a thousand times at one start. So once the matches have cost as much as compiling does, the
 * patterns that are still unseen are compiled by themselves, and the search goes on with those. */
#ifndef HF_SCAN_UNSEEN_H
#define HF_SCAN_UNSEEN_H

#include <pthread.h>

#include "scan/query.h"

/* A query for some of the patterns. It lasts while any thread uses it. */
typedef struct {
    hf_query query;
    size_t users;
    uint64_t matches_left; /* before it is worth narrowing again */
} hf_narrowed_query;

typedef struct {
    const hf_query *whole;
    const uint64_t *totals; /* of the tally */
    pthread_mutex_t lock;
    hf_narrowed_query *current, first;
} hf_unseen;

void hf_unseen_begin(hf_unseen *unseen, const hf_query *query, const uint64_t *totals);
void hf_unseen_end(hf_unseen *unseen);

/* The query to search a block with, and how many matches to take before giving it back. Its matcher
 * is null if every pattern has been seen. */
hf_narrowed_query *hf_unseen_take(hf_unseen *unseen, uint64_t *most_matches);

/* The matches have been added to the totals. */
void hf_unseen_give_back(hf_unseen *unseen, hf_narrowed_query *taken, uint64_t matches);

#endif
