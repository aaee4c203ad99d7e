#include "base/patterns.h"

bool hf_patterns_fit(uint64_t count, uint64_t total_size) {
    return count <= HF_MAX_PATTERNS && total_size <= (count > 1 ? HF_MAX_SET_BYTES : SIZE_MAX / 8);
}

bool hf_patterns_are_ascii(const hf_patterns *list) {
    uint64_t all = 0;
    for (size_t at = 0; at < hf_total_size(list); at += 8) /* the padding is zeros */
        all |= hf_load64(list->bytes + at);
    return !(all & HF_EACH_BYTE(0x80));
}

hf_status hf_copy_patterns(hf_patterns *list, const hf_bytes *given, size_t count,
                           hf_memory *memory) {
    if (!given && count)
        return HF_ERROR_ARGUMENT;
    if (!hf_patterns_fit(count, 0))
        return HF_ERROR_TOO_LARGE;
    uint64_t total = 0;
    for (size_t i = 0; i < count; i++) {
        if (!given[i].data && given[i].size)
            return HF_ERROR_ARGUMENT;
        total += given[i].size;
        if (total < given[i].size || !hf_patterns_fit(count, total))
            return HF_ERROR_TOO_LARGE;
    }
    uint64_t *offsets = hf_allocate(memory, count + 1, sizeof *offsets);
    uint8_t *bytes = hf_allocate(memory, total + HF_PATTERN_PADDING, 1);
    if (!bytes)
        return memory->status;
    for (size_t i = 0; i < count; i++) {
        if (given[i].size)
            memcpy(bytes + offsets[i], given[i].data, given[i].size);
        offsets[i + 1] = offsets[i] + given[i].size;
    }
    *list = (hf_patterns){bytes, offsets, count};
    return HF_OK;
}
