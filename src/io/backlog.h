/* Bytes that have been read and not yet used. */
#ifndef HF_IO_BACKLOG_H
#define HF_IO_BACKLOG_H

#include "hayfork.h"
#include "io/allocation.h"

/* It starts zeroed. The bytes are data[start, end). */
typedef struct {
    uint8_t *data;
    size_t start, end, capacity;
} hf_backlog;

static inline size_t hf_backlog_size(const hf_backlog *backlog) {
    return backlog->end - backlog->start;
}

/* Returns room for n more bytes, and may move those that it holds. Null if memory ran out. */
uint8_t *hf_backlog_make_room(hf_backlog *backlog, size_t n);

/* Returns false if memory ran out. */
bool hf_backlog_put(hf_backlog *backlog, const uint8_t *bytes, size_t n);

/* Removes up to n bytes, and returns how many. */
size_t hf_backlog_take(hf_backlog *backlog, uint8_t *into, size_t n);

/* The same for bytes that lie elsewhere. */
size_t hf_take_bytes(hf_bytes *bytes, uint8_t *into, size_t n);

#endif
