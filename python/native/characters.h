/* Turns offsets in UTF-8 into offsets in characters, in constant time each and in any order. */
#ifndef PYTHON_CHARACTERS_H
#define PYTHON_CHARACTERS_H

#include "text.h"

/* It starts zeroed, except for the text. That may grow, and move, between calls. */
typedef struct {
    const uint8_t *text; /* null to leave offsets as they are */
    byte_list counts;    /* of the characters up to the end of each stretch, as far as was needed */
} character_map;

static inline character_map map_of(const uint8_t *text, text_kind kind) {
    return (character_map){.text = kind == TEXT_BEYOND_ASCII ? text : NULL};
}

static inline void free_map(character_map *map) {
    free(map->counts.data);
    map->counts = (byte_list){0};
}

static inline bool is_continuation(uint8_t byte) {
    return (byte & 0xC0) == 0x80;
}

/* Changes the match's offsets into the numbers of characters that start before them. */
bool map_match(character_map *map, hf_match *match);

/* How many characters start in these bytes. */
size_t count_characters(const uint8_t *text, size_t n);

/* The offset of the character with this index, which goes on as if ASCII followed the text. */
size_t offset_of_character(const uint8_t *text, size_t n, size_t index);

#endif
