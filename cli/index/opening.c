/* Opens an index for a command, and ends the program when it turns out to be damaged. */
#include "common/files.h"
#include "common/notices.h"
#include "index/request.h"

void open_index(hf_indexed_tree *tree, const char *path) {
    hf_fault fault = {0};
    guard_mapping(path);
    if (!hf_indexed_tree_open(tree, path, HF_MAP_IT, &fault))
        die_of(&fault);
}

void check_index(const hf_indexed_tree *tree, hf_status status) {
    hf_fault fault = {0};
    if (!hf_indexed_tree_check(tree, status, &fault))
        die_of(&fault);
}

hf_source source_of(const hf_indexed_tree *tree, uint64_t number) {
    hf_source source;
    check_index(tree, hf_index_source(tree->index, (size_t)number, &source));
    return source;
}
