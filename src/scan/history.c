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

bool hf_history_add_long(hf_history *history, const hf_long_line *line) {
    size_t held = history->long_end - history->first_long;
    if (history->first_long > held) {
        memcpy(history->long_lines, history->long_lines + history->first_long, held * sizeof *line);
        history->first_long = 0;
        history->long_end = held;
    }
    if (!HF_RESERVE(history->long_lines, history->long_capacity, history->long_end + 1))
        return false;
    if (history->count++ == 0)
        history->offset = line->offset;
    history->long_lines[history->long_end++] = *line;
    return true;
}

static void drop_first(hf_history *history, uint8_t terminator) {
    if (history->first_long < history->long_end &&
        history->long_lines[history->first_long].offset == history->offset) {
        history->offset += history->long_lines[history->first_long++].size + 1;
        return;
    }
    size_t next =
        hf_after_first(history->text, history->start, history->end, terminator, history->end);
    history->offset += next - history->start;
    history->start = next;
}

void hf_history_keep_last(hf_history *history, uint64_t count, uint8_t terminator) {
    if (count == 0) {
        history->start = history->end;
        history->first_long = history->long_end;
        history->count = 0;
    }
    for (; history->count > count; history->count--)
        drop_first(history, terminator);
}

void hf_history_free(hf_history *history) {
    free(history->text);
    free(history->origins);
    free(history->long_lines);
    *history = (hf_history){0};
}
