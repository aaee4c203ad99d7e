/* A command line of hayfork-index, and the commands. Each returns an exit status. */
#ifndef CLI_INDEX_REQUEST_H
#define CLI_INDEX_REQUEST_H

#include "common/base.h"
#include "io/pattern_list.h"
#include "walk/indexed_tree.h"

static const char *const KIND_NAMES[] = {
    [HF_INDEX_TRIGRAM] = "trigram", [HF_INDEX_SUFFIX] = "suffix", [HF_INDEX_FM] = "fm"};

typedef struct {
    const char *index_path;
    const char **operands; /* after the command and the index */
    size_t operand_count;
    hf_index_kind kind;
    bool raw, decompress, heeds_gitignore, stats, trusts_index, has_window;
    hf_glob *globs;
    size_t glob_count, window;
    uint64_t memory, least_length, max_count;
    unsigned threads;
    hf_pattern_list patterns;
    bool names_patterns; /* there may be several */
} index_request;

int build_index(const index_request *request);
int update_index(const index_request *request);

int verify_index(const index_request *request);
int describe_index(const index_request *request);

int count_patterns(const index_request *request);
int locate_patterns(const index_request *request);
int find_longest(const index_request *request);
int list_spans(const index_request *request);
int list_repeats(const index_request *request);

/* The commands share these. Each exits on an error. */
void open_index(hf_indexed_tree *tree, const char *path);
void check_index(const hf_indexed_tree *tree, hf_status status);
hf_source source_of(const hf_indexed_tree *tree, uint64_t number);

#endif
