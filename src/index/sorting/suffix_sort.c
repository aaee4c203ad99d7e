#include <stdint.h>

typedef int32_t slot;
typedef uint32_t unsigned_slot;

#include "index/sorting/induced_sort.h"

bool hf_sort_suffixes(const hf_sorted_text *text, uint32_t *suffixes, hf_memory *memory) {
    return sort_suffixes(text, (slot *)suffixes, memory);
}
