/* Searches a file in shares, and joins their results as hayfork/share.h tells its users to. */
#ifndef TESTS_SHARE_CHAIN_H
#define TESTS_SHARE_CHAIN_H

#include <hayfork/share.h>

typedef struct {
    uint64_t count, hash; /* of the lines or occurrences, with their numbers and offsets */
    hf_status status;
    unsigned working_shares, wrong_guesses;
} chained_results;

/* A share size of 0 means one call of hf_scan_paths. */
chained_results search_in_shares(const hf_query *query, hf_bytes file, uint64_t share_size,
                                 const hf_scan_options *options);

#endif
