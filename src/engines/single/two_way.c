#include "engines/single/two_way.h"

/* Searching backwards is the same algorithm on mirrored strings. A mirrored string is passed as
 * a pointer to its end. */
typedef enum { FORWARD, BACKWARD } direction;

HF_INLINE uint8_t byte_at(const uint8_t *string, size_t index, direction way) {
    return way == FORWARD ? string[index] : *(string - 1 - index);
}

HF_INLINE size_t agreeing(const uint8_t *a, size_t a_index, const uint8_t *b, size_t b_index,
                          size_t n, direction way) {
    return way == FORWARD ? hf_common_prefix(a + a_index, b + b_index, n)
                          : hf_common_suffix(a - a_index, b - b_index, n);
}

typedef struct {
    size_t start, period;
} suffix;

/* The suffix that sorts last, with bytes in their own order or in the opposite one. */
HF_INLINE suffix maximal_suffix(const uint8_t *pattern, size_t size, bool opposite, direction way) {
    suffix best = {0, 1};
    size_t rival = 1, agreed = 0;
    while (rival + agreed < size) {
        uint8_t ours = byte_at(pattern, best.start + agreed, way);
        uint8_t theirs = byte_at(pattern, rival + agreed, way);
        if (ours == theirs) {
            if (++agreed == best.period) {
                rival += agreed;
                agreed = 0;
            }
        } else if ((theirs < ours) != opposite) {
            rival += agreed + 1;
            agreed = 0;
            best.period = rival - best.start;
        } else {
            best = (suffix){rival++, 1};
            agreed = 0;
        }
    }
    return best;
}

HF_INLINE hf_two_way factorise(const uint8_t *pattern, size_t size, direction way) {
    suffix one = maximal_suffix(pattern, size, false, way);
    suffix other = maximal_suffix(pattern, size, true, way);
    suffix right = one.start > other.start ? one : other;
    bool periodic = agreeing(pattern, 0, pattern, right.period, right.start, way) == right.start;
    if (periodic)
        return (hf_two_way){pattern, size, right.start, right.period, size - right.period};
    size_t shift = hf_min(hf_max(right.start, size - right.start) + 1, size);
    return (hf_two_way){pattern, size, right.start, shift, 0};
}

HF_INLINE bool next_occurrence(const hf_two_way *two_way, const uint8_t *text, size_t to,
                               hf_cursor *cursor, size_t *found, direction way,
                               const hf_watch *watch) {
    const uint8_t *pattern = two_way->pattern;
    size_t size = two_way->size, split = two_way->split;
    size_t start = cursor->start, known = cursor->known;
    uint8_t critical = byte_at(pattern, split, way);
    bool matched = false;
    while (start < to && !matched) {
        /* Most tries end at their first byte, and a loop of their own is several times faster. */
        while (!watch && !known && byte_at(text, start + split, way) != critical && start + 1 < to)
            start++;
        hf_tell_align(watch, start);
        size_t right = hf_max(split, known);
        right += agreeing(text, start + right, pattern, right, size - right, way);
        hf_tell_compared(watch, start, hf_max(split, known), right, size);
        if (right < size) {
            start += hf_tell_shift(watch, right - split + 1, "right part differs");
            known = 0;
            continue;
        }
        size_t left =
            known + agreeing(text, start + known, pattern, known, hf_excess(split, known), way);
        hf_tell_compared(watch, start, known, left, split);
        hf_tell_lookup(watch, "shift", -1, -1, (int64_t)two_way->shift);
        matched = left >= split;
        *found = start;
        start += hf_tell_shift(watch, two_way->shift, two_way->carried ? "period" : "longer part");
        known = two_way->carried;
    }
    *cursor = (hf_cursor){start, known};
    return matched;
}

void hf_two_way_prepare(hf_two_way *two_way, const uint8_t *pattern, size_t size) {
    *two_way = factorise(pattern, size, FORWARD);
}

bool hf_two_way_next(const hf_two_way *two_way, const uint8_t *text, size_t to, hf_cursor *cursor,
                     size_t *found, const hf_watch *watch) {
    return HF_WATCHED(watch, next_occurrence, two_way, text, to, cursor, found, FORWARD);
}

bool hf_two_way_find_last(const uint8_t *text, size_t n, const uint8_t *pattern, size_t m,
                          size_t *found) {
    hf_two_way mirrored = factorise(pattern + m, m, BACKWARD);
    hf_cursor cursor = {0, 0};
    size_t from_end;
    if (!next_occurrence(&mirrored, text + n, n - m + 1, &cursor, &from_end, BACKWARD, NULL))
        return false;
    *found = n - m - from_end;
    return true;
}
