#include "common/nearest.h"

/* How many letters must be added, dropped, changed or swapped with a neighbour. */
static size_t edit_distance(const uint8_t *a, size_t a_size, const uint8_t *b, size_t b_size) {
    uint8_t table[LONGEST_WORD + 1][LONGEST_WORD + 1];
    for (size_t i = 0; i <= a_size; i++)
        for (size_t j = 0; j <= b_size; j++) {
            size_t least = i + j;
            if (i > 0 && j > 0)
                least =
                    hf_min(hf_min(table[i - 1][j], table[i][j - 1]) + 1,
                           (size_t)table[i - 1][j - 1] + (hf_ascii_lower(a[i - 1]) != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                least = hf_min(least, (size_t)table[i - 2][j - 2] + 1);
            table[i][j] = (uint8_t)least;
        }
    return table[a_size][b_size];
}

/* A word that only lacks its end is near however much is missing, but a slip of one letter is
 * nearer. */
void consider_word(nearest_word *nearest, const char *word) {
    enum { CUT_SHORT = LONGEST_WORD + 1 };
    size_t size = strlen(word), typed = nearest->typed.size;
    if (size > LONGEST_WORD || typed > LONGEST_WORD || typed == 0)
        return;
    size_t edits = edit_distance(nearest->typed.data, typed, (const uint8_t *)word, size);
    bool is_cut_short = typed > 2 && strncmp(word, nearest->typed.data, typed) == 0;
    size_t distance = is_cut_short ? CUT_SHORT - 1 + edits : edits * CUT_SHORT;
    if ((is_cut_short || edits <= (typed + 2) / 3) &&
        (!*nearest->word || distance < nearest->distance)) {
        memcpy(nearest->word, word, size + 1);
        nearest->distance = distance;
    }
}
