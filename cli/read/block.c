#include "read/block.h"

#include "common/message.h"

enum {
    PAGE = 4096,
    /* 3 MB: a match in every second byte of a block. */
    MOST_FINDINGS = 1 << 17,
};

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

bool block_make_room_for_finding(block *piece, findings_drain *drain, void *context) {
    if (piece->finding_capacity >= MOST_FINDINGS)
        return drain(context, piece);
    piece->findings =
        grow(piece->findings, &piece->finding_capacity, piece->finding_count + 1, sizeof(finding));
    return true;
}

bool block_keep_count(block *piece, size_t from, size_t to, uint64_t count, findings_drain *drain,
                      void *context) {
    do {
        uint32_t part = count < UINT32_MAX ? (uint32_t)count : UINT32_MAX;
        if (!block_keep(piece, (finding){from, to, part, FOUND_COUNTED}, drain, context))
            return false;
        count -= part;
        from = to;
    } while (count > 0);
    return true;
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
    free(piece->records.items);
    free(piece->records.ids);
}
