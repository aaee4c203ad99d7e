/* A trie as a tree of text, with a line for each state. */
#include <inttypes.h>

#include "common/message.h"
#include "explain/recording.h"

enum { MOST_STATES = 200 };

/* The first cells of its tables, each of which has one for every state. */
typedef struct {
    const recording *trace;
    const hf_cell *parent, *byte, *failure, *pattern;
    size_t count;
} trie;

static size_t next_child(const trie *tree, size_t state, size_t after) {
    size_t child = after + 1;
    while (child < tree->count && tree->parent[child].value != (int64_t)state)
        child++;
    return child;
}

static void show_state(const trie *tree, size_t state, size_t depth, output *out) {
    output_format(out, "(%zu)", state);
    int64_t number = tree->pattern[state].value;
    hf_bytes pattern = hf_pattern(tree->trace->matcher, (size_t)number);
    if (number >= 0 && pattern.size == depth) {
        output_text(out, "  accepts \"");
        show_bytes(out, pattern.data, pattern.size);
        output_byte(out, '"');
    }
    if (tree->failure[state].value > 0)
        output_format(out, "  fails to %" PRId64, tree->failure[state].value);
    output_byte(out, '\n');
}

void show_trie(const recording *trace, output *out) {
    if (trace->cell_count == 0 || strcmp(trace->cells->table, "parent") != 0)
        return;
    size_t count = end_of_row(trace, 0);
    if (count > MOST_STATES)
        return;
    const hf_cell *cells = trace->cells;
    trie tree = {trace, cells, cells + count, cells + 2 * count, cells + 3 * count, count};
    bool has_sibling[MOST_STATES]; /* a later one, for the state at each depth of the path */
    output_text(out, "\nThe trie. A state fails to 0 unless another is named.\n\n");
    show_state(&tree, 0, 0, out);
    for (size_t state = 0, done = 0, depth = 0;;) {
        size_t child = next_child(&tree, state, done);
        if (child == count && depth == 0)
            return;
        if (child == count) {
            done = state;
            state = (size_t)tree.parent[state].value;
            depth--;
            continue;
        }
        has_sibling[depth] = next_child(&tree, state, child) < count;
        for (size_t i = 0; i < depth; i++)
            output_text(out, has_sibling[i] ? " |   " : "     ");
        char name[5];
        output_format(out, " %c-%s-", has_sibling[depth] ? '+' : '`',
                      byte_name((int)tree.byte[child].value, name));
        show_state(&tree, child, ++depth, out);
        state = child;
        done = 0;
    }
}
