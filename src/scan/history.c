#include "scan/history.h"

/* Moving the lines only when half the space is waste keeps a long context linear. */
static void compact(hf_history *history) {
    size_t held = history->end - history->start;
    if (history->start <= held)
        return;
    memmove(history->text, history->text + history->start, held);
    if (history->origins)
        memmove(history->origins, history->origins + history->start, held * sizeof(uint64_t));
    history->start = 0;
    history->end = held;
}

bool hf_history_add(hf_history *history, const hf_block *block, size_t start, uint64_t count) {
    size_t size = block->to - start;
    if (history->count == 0)
        history->offset = block->offset + start;
    compact(history);
    if (!HF_RESERVE(history->text, history->capacity, history->end + size) ||
        (block->origins &&
         !HF_RESERVE(history->origins, history->origin_capacity, history->end + size)))
        return false;
    memcpy(history->text + history->end, block->text + start, size);
    if (block->origins)
        memcpy(history->origins + history->end, block->origins + start, size * sizeof(uint64_t));
    history->end += size;
    history->count += count;
    return true;
}

void hf_history_keep_last(hf_history *history, uint64_t count, uint8_t terminator) {
    size_t start = count == 0 ? history->end : history->start;
    for (; count > 0 && history->count > count; history->count--)
        start = hf_after_first(history->text, start, history->end, terminator, history->end);
    if (count == 0)
        history->count = 0;
    history->offset += start - history->start;
    history->start = start;
}

void hf_history_free(hf_history *history) {
    free(history->text);
    free(history->origins);
    *history = (hf_history){0};
}
