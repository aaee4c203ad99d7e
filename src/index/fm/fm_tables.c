#include "index/fm/fm_tables.h"

static bool has_bit_instructions(void) {
    return strncmp(hf_isa(), "avx", strlen("avx")) == 0;
}

hf_status hf_fm_open(hf_shard *shard, hf_memory *memory) {
    hf_array data = shard->record.data;
    const hf_fm_head *head = hf_items(shard->index, data, 0, sizeof *head, 1);
    if (!head || head->symbols - 1 >= HF_FM_MOST_SYMBOLS)
        return HF_ERROR_DAMAGED;
    hf_fm_layout layout = hf_fm_layout_for(shard->size, head->symbols);
    const uint8_t *bytes = hf_items(shard->index, data, 0, layout.directory, 1);
    if (!bytes || layout.blocks > data.count)
        return HF_ERROR_DAMAGED;
    hf_fm_tables *tables = hf_allocate(memory, sizeof *tables + layout.block_count, 1);
    if (!(shard->tables = tables))
        return memory->status;
    tables->layout = layout;
    tables->head = head;
    tables->bases = (const void *)(bytes + layout.bases);
    tables->directory = (const void *)(bytes + layout.directory);
    tables->blocks = bytes + layout.blocks;
    tables->has_bit_instructions = has_bit_instructions();
    for (size_t byte = 0; byte < 256; byte++) {
        if (head->symbol_of[byte] >= head->symbols)
            return HF_ERROR_DAMAGED;
        tables->byte_of[head->symbol_of[byte]] = (uint8_t)byte;
    }
    return HF_OK;
}

bool hf_fm_check_block(const hf_shard *shard, size_t number) {
    hf_fm_tables *tables = (hf_fm_tables *)shard->tables;
    const hf_fm_layout *layout = &tables->layout;
    hf_array data = shard->record.data;
    const hf_fm_block *block =
        hf_items(shard->index, data, layout->directory + number * sizeof *block, sizeof *block, 1);
    if (!block || block->lines == 0 || block->leaves - 1U >= layout->symbols ||
        !hf_items(shard->index, data, layout->blocks + (uint64_t)block->at * sizeof(hf_fm_line),
                  hf_fm_block_layout_for(layout, block).end, 1))
        return false;
    atomic_store_explicit(&tables->is_checked[number], 1, memory_order_relaxed);
    return true;
}
