#include "read/block.h"

enum { PAGE = 4096 };

bool block_reserve(block *piece, size_t size, size_t kept, size_t skew) {
    if (size > SIZE_MAX / 4)
        return false;
    size_t needed = size + (size_t)2 * PAGE;
    if (needed > piece->capacity) {
        size_t capacity = kept ? max_size(needed, piece->capacity * 2) : needed;
        uint8_t *memory = realloc(piece->memory, capacity);
        if (!memory)
            return false;
        piece->memory = memory;
        piece->capacity = capacity;
    }
    if (!kept)
        piece->text_start = -(uintptr_t)piece->memory % PAGE + skew % PAGE;
    piece->text = piece->memory + piece->text_start;
    return true;
}

bool block_reserve_origins(block *piece) {
    if (piece->origin_capacity < piece->capacity) {
        uint64_t *memory = reallocarray(piece->origin_memory, piece->capacity, sizeof *memory);
        if (!memory)
            return false;
        piece->origin_memory = memory;
        piece->origin_capacity = piece->capacity;
    }
    piece->origins = piece->origin_memory;
    return true;
}

hf_status block_scan(const block *piece, const hf_matcher *matcher, size_t from, size_t to,
                     hf_callback callback, void *context) {
    size_t start = block_context_start(piece), end = piece->ends_mid_line ? piece->size : piece->to;
    return hf_scan_range(matcher, piece->text + start, end - start, from - start, to - start,
                         callback, context);
}

void block_trim(block *piece, size_t usual_size) {
    if (piece->capacity <= 4 * usual_size + (1 << 20))
        return;
    free(piece->memory);
    free(piece->origin_memory);
    piece->memory = piece->text = NULL;
    piece->origin_memory = NULL;
    piece->capacity = piece->origin_capacity = 0;
}

void block_free(block *piece) {
    free(piece->memory);
    free(piece->origin_memory);
    free(piece->findings);
}
