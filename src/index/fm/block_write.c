#include "index/fm/block_write.h"

#include <stdlib.h>

/* A node or a leaf of the Huffman tree. */
typedef struct {
    uint32_t weight;
    uint16_t symbol, leaves;
    uint16_t children[2]; /* the heavier first, so that the likeliest path's nodes are adjacent */
} subtree;

typedef struct {
    subtree trees[2 * HF_FM_MOST_SYMBOLS]; /* the leaves, and then the nodes with the root last */
    size_t leaves, bits;
    uint16_t leaf_of[HF_FM_MOST_SYMBOLS];
} huffman_code;

static int compare_leaves(const void *left, const void *right) {
    const subtree *a = left, *b = right;
    return a->weight != b->weight ? (a->weight > b->weight) - (a->weight < b->weight)
                                  : a->symbol - b->symbol;
}

/* Nodes are made in the order of their weights, so the lightest tree is always at the front of the
 * leaves or of the nodes. */
static void join_leaves(huffman_code *code) {
    subtree *trees = code->trees;
    qsort(trees, code->leaves, sizeof *trees, compare_leaves);
    for (size_t leaf = 0, node = code->leaves, made = node; made + 1 < 2 * code->leaves; made++) {
        trees[made] = (subtree){0};
        for (size_t side = 2; side-- > 0;) {
            bool takes_leaf =
                leaf < code->leaves && (node == made || trees[leaf].weight <= trees[node].weight);
            size_t child = takes_leaf ? leaf++ : node++;
            trees[made].children[side] = (uint16_t)child;
            trees[made].weight += trees[child].weight;
            trees[made].leaves += trees[child].leaves;
        }
        code->bits += trees[made].weight;
    }
}

static void number_leaves(huffman_code *code) {
    uint16_t first_leaf[2 * HF_FM_MOST_SYMBOLS];
    first_leaf[2 * code->leaves - 2] = 0;
    for (size_t node = 2 * code->leaves - 1; node-- > code->leaves;) {
        const uint16_t *children = code->trees[node].children;
        first_leaf[children[0]] = first_leaf[node];
        first_leaf[children[1]] = (uint16_t)(first_leaf[node] + code->trees[children[0]].leaves);
    }
    for (size_t i = 0; i < code->leaves; i++)
        code->leaf_of[code->trees[i].symbol] = first_leaf[i];
}

static void choose_code(huffman_code *code, const hf_fm_block_draft *draft, size_t symbols) {
    enum { WAYS = 4 }; /* or in a run each count would wait for the one before */
    uint32_t counts[WAYS][HF_FM_MOST_SYMBOLS] = {{0}};
    for (size_t i = 0; i < draft->rows; i++)
        counts[i % WAYS][draft->symbols[i]]++;
    code->leaves = code->bits = 0;
    for (size_t symbol = 0; symbol < symbols; symbol++) {
        uint32_t count =
            counts[0][symbol] + counts[1][symbol] + counts[2][symbol] + counts[3][symbol];
        code->leaf_of[symbol] = HF_FM_NO_LEAF;
        if (count || (draft->rows == 0 && symbol == 0))
            code->trees[code->leaves++] = (subtree){count, (uint16_t)symbol, 1, {0, 0}};
    }
    join_leaves(code);
    number_leaves(code);
}

typedef struct {
    const huffman_code *code;
    hf_fm_line *lines;
    uint64_t *next_node;
    uint16_t *scratch;
    uint32_t bits, ones; /* so far */
} tree_writer;

/* Appends a bit for each leaf, and moves those that go right after those that go left. */
static void split_rows(tree_writer *out, uint16_t *leaves, size_t count, uint32_t first_right) {
    uint16_t *right = out->scratch;
    size_t right_count = 0;
    for (size_t done = 0, end; done < count; done = end) {
        size_t offset = out->bits % HF_FM_LINE_BITS;
        hf_fm_line *line = &out->lines[out->bits / HF_FM_LINE_BITS];
        end = hf_min(count, done + hf_min(64 - offset % 64, HF_FM_LINE_BITS - offset));
        uint64_t word = 0;
        for (size_t i = done; i < end; i++) {
            uint16_t leaf = leaves[i];
            uint64_t goes_right = leaf >= first_right;
            leaves[i - right_count] = right[right_count] = leaf;
            right_count += (size_t)goes_right;
            word = word >> 1 | goes_right << 63;
        }
        line->words[offset / 64] |= word >> (64 - (end - done)) % 64 << offset % 64;
        out->bits += (uint32_t)(end - done);
        if (out->bits % HF_FM_LINE_BITS == 0)
            line[1].words[3] = (uint64_t)(out->ones + right_count) << 48;
    }
    memcpy(leaves + count - right_count, right, right_count * sizeof *right);
    out->ones += (uint32_t)right_count;
}

/* Returns what its parent stores for the tree. No path is longer than 22 nodes. */
static uint32_t write_tree(tree_writer *out, size_t number, uint16_t *leaves, uint32_t first_leaf) {
    const subtree *tree = &out->code->trees[number], *left = &out->code->trees[tree->children[0]];
    if (tree->leaves == 1)
        return tree->symbol;
    uint32_t start = out->bits;
    uint64_t *place = out->next_node++;
    hf_fm_node node = {.ones_before = out->ones, .first_right_leaf = first_leaf + left->leaves};
    split_rows(out, leaves, tree->weight, node.first_right_leaf);
    node.children[0] = write_tree(out, tree->children[0], leaves, first_leaf);
    node.children[1] =
        write_tree(out, tree->children[1], leaves + left->weight, node.first_right_leaf);
    *place = hf_fm_pack_node(node);
    return start;
}

/* Lists the sampled rows in the scratch, and returns their number. */
static size_t list_sampled(hf_fm_block_draft *draft) {
    size_t count = 0;
    for (size_t row = 0; row < draft->rows; row++) {
        draft->scratch[count] = (uint16_t)row;
        count += draft->positions[row] % HF_FM_SAMPLE_STRIDE == 0;
    }
    return count;
}

static void write_samples(const hf_fm_block_draft *draft, size_t count, unsigned position_bits,
                          const hf_fm_block_layout *parts, uint8_t *out) {
    uint16_t zones[HF_FM_ZONES + 1] = {0};
    for (size_t i = 0; i < count; i++) {
        size_t row = draft->scratch[i], bit = i * position_bits;
        uint8_t *at = out + parts->positions + bit / 8;
        uint64_t word = hf_load64(at) | (uint64_t)(draft->positions[row] / HF_FM_SAMPLE_STRIDE)
                                            << bit % 8;
        memcpy(at, &word, sizeof word);
        out[parts->sampled + i] = (uint8_t)(row % HF_FM_SAMPLE_ZONE);
        zones[row / HF_FM_SAMPLE_ZONE + 1]++;
    }
    for (size_t zone = 1; zone <= HF_FM_ZONES; zone++)
        zones[zone] += zones[zone - 1];
    memcpy(out + parts->zones, zones, sizeof zones);
}

size_t hf_fm_write_block(const hf_fm_layout *layout, hf_fm_block_draft *draft, hf_fm_block *record,
                         uint8_t *out) {
    huffman_code code;
    choose_code(&code, draft, layout->symbols);
    record->leaves = (uint16_t)code.leaves;
    record->lines = (uint16_t)(code.bits / HF_FM_LINE_BITS + 1);
    record->samples = (uint16_t)list_sampled(draft);
    record->only_symbol = code.leaves == 1 ? code.trees[0].symbol : 0;
    hf_fm_block_layout parts = hf_fm_block_layout_for(layout, record);
    memset(out, 0, parts.end);
    write_samples(draft, record->samples, layout->position_bits, &parts, out);

    uint32_t *entries = (void *)out;
    for (size_t symbol = 0; symbol < layout->symbols; symbol++)
        entries[symbol] = draft->seen[symbol] << HF_FM_SYMBOL_BITS | code.leaf_of[symbol];
    for (size_t i = 0; i < code.leaves; i++)
        draft->seen[code.trees[i].symbol] += code.trees[i].weight;

    for (size_t row = 0; row < draft->rows; row++)
        draft->symbols[row] = code.leaf_of[draft->symbols[row]];
    tree_writer tree = {
        &code, (void *)(out + parts.lines), (void *)(out + parts.nodes), draft->scratch, 0, 0};
    write_tree(&tree, 2 * code.leaves - 2, draft->symbols, 0);
    return parts.end;
}
