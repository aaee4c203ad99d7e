#include "index/fm/fm_write.h"

#include "index/fm/block_write.h"
#include "index/sorting/suffix_sort.h"

typedef struct {
    const hf_shard_draft *draft;
    hf_fm_head head;
    hf_fm_layout layout;
    hf_sorted_text reversed; /* each symbol less 1, as the end of the text is not in it */
    uint32_t *suffixes;      /* with the empty one first */
    uint8_t *tables;         /* all that comes before the blocks */
} shard_writer;

/* A pass that only stores is several times faster than one that counts. */
static size_t find_bytes(const uint8_t *text, size_t size, bool occurs[256]) {
    size_t count = 0;
    for (size_t i = 0; i < size; i++)
        occurs[text[i]] = true;
    for (size_t byte = 0; byte < 256; byte++)
        count += occurs[byte];
    return count;
}

/* With all 256 bytes and a separator too, the symbols are sorted as 16 bits each. */
bool hf_fm_needs_more_memory(const uint8_t *text, size_t size) {
    return find_bytes(text, size, (bool[256]){false}) == 256;
}

static hf_fm_head choose_symbols(const hf_shard_draft *draft) {
    bool occurs[256] = {false};
    find_bytes(draft->text, draft->size, occurs);
    occurs[HF_SEPARATOR] =
        hf_memcount(draft->text, draft->size, HF_SEPARATOR) > draft->separator_count;
    hf_fm_head head = {.symbols = draft->separator_count ? 2 : 1};
    for (size_t byte = 0; byte < 256; byte++)
        head.symbol_of[byte] = (uint16_t)(occurs[byte] ? head.symbols++ : 0);
    return head;
}

static bool reverse_text(shard_writer *out) {
    const hf_shard_draft *draft = out->draft;
    const uint16_t *symbol_of = out->head.symbol_of;
    size_t size = draft->size, alphabet = out->head.symbols - 1;
    uint8_t *text = draft->text;
    if (alphabet > 256) {
        uint16_t *wide = hf_allocate(draft->memory, size, sizeof *wide);
        for (size_t i = 0; wide && i < size; i++)
            wide[size - 1 - i] = (uint16_t)(symbol_of[text[i]] - 1);
        for (size_t i = 0; wide && i < draft->separator_count; i++)
            wide[size - 1 - draft->separators[i]] = 0;
        out->reversed = (hf_sorted_text){wide, size, sizeof *wide, alphabet, NULL, NULL};
        return wide != NULL;
    }
    for (size_t i = 0; i < (size + 1) / 2; i++) {
        uint8_t first = text[i];
        text[i] = (uint8_t)(symbol_of[text[size - 1 - i]] - 1);
        text[size - 1 - i] = (uint8_t)(symbol_of[first] - 1);
    }
    for (size_t i = 0; i < draft->separator_count; i++)
        text[size - 1 - draft->separators[i]] = 0;
    out->reversed = (hf_sorted_text){text, size, 1, alphabet, NULL, NULL};
    return true;
}

static void gather_block(const shard_writer *out, size_t first_row, hf_fm_block_draft *block) {
    enum { AHEAD = 128 };
    size_t size = out->reversed.size, left = size + 1 - first_row, width = out->reversed.width;
    const uint8_t *text = out->reversed.symbols;
    const uint32_t *suffixes = out->suffixes + first_row;
    uint32_t *read_rows = (void *)(out->tables + out->layout.read_rows);
    size_t rows = block->rows = hf_min(left, HF_FM_BLOCK_ROWS);
    for (size_t i = 0; i < rows; i++) {
        if (i + AHEAD < left)
            hf_prefetch_far(text + suffixes[i + AHEAD] * width);
        size_t suffix = suffixes[i], position = size - suffix;
        block->positions[i] = (uint32_t)position;
        block->symbols[i] = (uint16_t)(suffix == 0  ? 0
                                       : width == 1 ? text[suffix - 1] + 1
                                                    : hf_load16(text + 2 * (suffix - 1)) + 1);
        if (position % HF_FM_READ_STRIDE == 0)
            read_rows[position / HF_FM_READ_STRIDE] = (uint32_t)(first_row + i);
    }
}

/* The bases first count from the shard's start. Rows are ordered by their last symbol, so the rows
 * of all smaller symbols come before. */
static void add_smaller_symbols(uint32_t *bases, size_t groups, const uint32_t *last_seen,
                                size_t symbols) {
    for (size_t symbol = 0, smaller = 0; symbol < symbols; symbol++) {
        size_t total = bases[(groups - 1) * symbols + symbol] + last_seen[symbol];
        for (size_t group = 0; group < groups; group++)
            bases[group * symbols + symbol] += (uint32_t)smaller;
        smaller += total;
    }
}

/* Returns the size of the blocks. */
static size_t write_blocks(const shard_writer *out, hf_fm_block_draft *block, uint8_t *blocks) {
    size_t symbols = out->layout.symbols, size = 0, groups = 1;
    uint32_t *bases = (void *)(out->tables + out->layout.bases);
    hf_fm_block *directory = (void *)(out->tables + out->layout.directory);
    for (size_t number = 0; number < out->layout.block_count; number++) {
        size_t first_row = number * HF_FM_BLOCK_ROWS;
        if (first_row == groups * HF_FM_GROUP_ROWS) {
            for (size_t i = 0; i < symbols; i++)
                bases[groups * symbols + i] = bases[(groups - 1) * symbols + i] + block->seen[i];
            memset(block->seen, 0, sizeof block->seen);
            groups++;
        }
        gather_block(out, first_row, block);
        hf_note_minima(out->draft->minima, first_row, block->positions, block->rows);
        directory[number].at = (uint32_t)(size / sizeof(hf_fm_line));
        size += hf_fm_write_block(&out->layout, block, &directory[number], blocks + size);
    }
    add_smaller_symbols(bases, groups, block->seen, symbols);
    return size;
}

/* The blocks overwrite the suffixes, which start this far ahead so as never to be caught. */
static size_t lead_for(size_t size) {
    return (size_t)hf_round_up(HF_FM_LARGEST_BLOCK + size / HF_FM_SAMPLE_STRIDE * 5, HF_ALIGNMENT);
}

uint64_t hf_fm_room_for(size_t size) {
    return lead_for(size) + ((uint64_t)size + 1) * sizeof(uint32_t);
}

hf_array hf_fm_write(const hf_shard_draft *draft) {
    shard_writer out = {.draft = draft, .head = choose_symbols(draft)};
    out.layout = hf_fm_layout_for(draft->size, out.head.symbols);
    uint8_t *blocks = draft->room;
    hf_fm_block_draft *block = hf_allocate(draft->memory, 1, sizeof *block);
    if (!(out.tables = hf_allocate(draft->memory, out.layout.blocks, 1)) || !reverse_text(&out))
        return (hf_array){0, 0};
    out.suffixes = (void *)(blocks + lead_for(draft->size));
    out.suffixes[0] = (uint32_t)draft->size;
    if (!hf_sort_suffixes(&out.reversed, out.suffixes + 1, draft->memory))
        return (hf_array){0, 0};
    memcpy(out.tables, &out.head, sizeof out.head);
    size_t size = write_blocks(&out, block, blocks);
    hf_array data = {hf_file_reserve(draft->file, out.layout.blocks + size),
                     out.layout.blocks + size};
    hf_file_write(draft->file, data.at, out.tables, (size_t)out.layout.blocks);
    hf_file_write(draft->file, data.at + out.layout.blocks, blocks, size);
    return data;
}
