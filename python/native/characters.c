#include "characters.h"

enum { STRETCH = 64 };

size_t count_characters(const uint8_t *text, size_t n) {
    const uint64_t ones = UINT64_C(0x0101010101010101);
    size_t continuations = 0, at = 0;
    for (uint64_t word; at + sizeof word <= n; at += sizeof word) {
        memcpy(&word, text + at, sizeof word);
        continuations += (size_t)((word >> 7 & ~word >> 6 & ones) * ones >> 56);
    }
    for (; at < n; at++)
        continuations += is_continuation(text[at]);
    return n - continuations;
}

size_t offset_of_character(const uint8_t *text, size_t n, size_t index) {
    size_t at = 0;
    /* No more characters can start in some bytes than there are bytes. */
    for (size_t step; index > 0 && at < n; at += step)
        index -= count_characters(text + at, step = least(index, n - at));
    while (at < n && is_continuation(text[at]))
        at++;
    return at + index;
}

static size_t count_before(const character_map *map, size_t stretch) {
    return stretch ? ((const size_t *)map->counts.data)[stretch - 1] : 0;
}

static bool map_offset(character_map *map, uint64_t *offset) {
    size_t stretch = (size_t)*offset / STRETCH;
    for (size_t known = map->counts.size / sizeof known; known < stretch; known++) {
        size_t count =
            count_before(map, known) + count_characters(map->text + known * STRETCH, STRETCH);
        if (!append_bytes(&map->counts, &count, sizeof count))
            return false;
    }
    *offset = count_before(map, stretch) +
              count_characters(map->text + stretch * STRETCH, *offset % STRETCH);
    return true;
}

bool map_match(character_map *map, hf_match *match) {
    return !map->text || (map_offset(map, &match->start) && map_offset(map, &match->end));
}
