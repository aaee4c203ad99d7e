#include "io/backlog.h"

uint8_t *hf_backlog_make_room(hf_backlog *backlog, size_t n) {
    /* No more is moved than has been used, so a long backlog costs linear time. */
    if (backlog->start > 0 && backlog->start >= hf_backlog_size(backlog)) {
        memmove(backlog->data, backlog->data + backlog->start, hf_backlog_size(backlog));
        backlog->end -= backlog->start;
        backlog->start = 0;
    }
    return HF_RESERVE(backlog->data, backlog->capacity, backlog->end + n)
               ? backlog->data + backlog->end
               : NULL;
}

bool hf_backlog_put(hf_backlog *backlog, const uint8_t *bytes, size_t n) {
    uint8_t *room = hf_backlog_make_room(backlog, n);
    if (!room)
        return false;
    memcpy(room, bytes, n);
    backlog->end += n;
    return true;
}

size_t hf_backlog_take(hf_backlog *backlog, uint8_t *into, size_t n) {
    n = hf_min(n, hf_backlog_size(backlog));
    if (n > 0)
        memcpy(into, backlog->data + backlog->start, n);
    backlog->start += n;
    return n;
}

size_t hf_take_bytes(hf_bytes *bytes, uint8_t *into, size_t n) {
    n = hf_min(n, bytes->size);
    if (n > 0) {
        memcpy(into, bytes->data, n);
        *bytes = (hf_bytes){(const uint8_t *)bytes->data + n, bytes->size - n};
    }
    return n;
}
