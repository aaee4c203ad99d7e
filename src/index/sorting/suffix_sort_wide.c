#include <stdint.h>

typedef int64_t slot;
typedef uint64_t unsigned_slot;

#include "index/sorting/induced_sort.h"

bool hf_sort_many_suffixes(const hf_sorted_text *text, uint64_t *suffixes, hf_memory *memory) {
    return sort_suffixes(text, (slot *)suffixes, memory);
}
