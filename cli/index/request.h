/* A command line of hayfork-index, and the commands. Each returns an exit status. */
#ifndef CLI_INDEX_REQUEST_H
#define CLI_INDEX_REQUEST_H

#include "files/indexed_tree.h"
#include "search/pattern_list.h"

typedef struct {
    const char *index_path;
    const char **operands; /* after the command and the index */
    size_t operand_count;
    hf_index_kind kind;
    bool raw, decompress, stats, trusts_index;
    uint64_t memory, least_length, max_count;
    unsigned threads;
    pattern_list patterns;
    bool names_patterns; /* there may be several */
} index_request;

int build_index(const index_request *request);
int update_index(const index_request *request);

int verify_index(const index_request *request);
int describe_index(const index_request *request);

int count_patterns(const index_request *request);
int locate_patterns(const index_request *request);
int find_longest(const index_request *request);
int list_repeats(const index_request *request);

/* The first path that is new, changed or gone, for the caller to free; or null. */
char *first_change(const indexed_tree *tree, unsigned threads);

#endif
