#include "scan/block.h"

#include <errno.h>

#include "base/pages.h"
#include "scan/normal_search.h"

void hf_block_begin(hf_block *block, uint64_t offset) {
    block->offset = block->anchor = offset;
    block->size = block->from = block->to = 0;
    block->lines_skipped = block->hole_end = block->repeats = 0;
    block->origins = NULL;
    block->lazy_origins.unit_size = 0;
    block->records.count = block->records.id_bytes = block->written.count = 0;
    block->encoding = NULL;
    block->encoded.end = 0;
    block->starts_mid_line = block->ends_mid_line = false;
    block->is_last = block->is_unterminated = block->line_is_too_long = false;
    block->lacks_offset = block->has_dropped_bom = false;
    block->first_invalid = HF_UNKNOWN;
    block->final_nul = SIZE_MAX;
    block->error = 0;
    block->fault = NULL;
}

bool hf_block_reserve(hf_block *block, size_t size, size_t skew) {
    if (size > SIZE_MAX / 4)
        return false;
    size_t needed = size + (size_t)2 * HF_PAGE;
    if (needed > block->capacity) {
        size_t capacity = block->size ? hf_max(needed, block->capacity * 2) : needed;
        uint8_t *memory = realloc(block->memory, capacity);
        if (!memory)
            return false;
        if (!block->memory && block->offset > 0) /* an input's first block may stay nearly empty */
            hf_prefault(memory, capacity);
        block->memory = memory;
        block->capacity = capacity;
    }
    if (block->size == 0)
        block->text_start = -(uintptr_t)block->memory % HF_PAGE + skew % HF_PAGE;
    block->text = block->memory + block->text_start;
    return true;
}

void hf_block_swap_text(hf_block *block, hf_backlog *text) {
    hf_backlog emptied = {.data = block->memory, .capacity = block->capacity};
    block->memory = text->data;
    block->capacity = text->capacity;
    block->text_start = text->start;
    block->text = block->memory + block->text_start;
    *text = emptied;
}

bool hf_block_reserve_origins(hf_block *block) {
    if (!HF_RESERVE(block->origin_memory, block->origin_capacity, block->capacity))
        return false;
    block->origins = block->origin_memory;
    return true;
}

void hf_block_give_up(hf_block *block) {
    hf_block_begin(block, block->offset);
    block->error = ENOMEM;
    block->is_last = true;
}

hf_status hf_block_scan(const hf_block *block, const hf_query *query, const hf_matcher *matcher,
                        size_t from, size_t to, hf_callback callback, void *context) {
    size_t start = hf_block_visible_start(block);
    /* A match that ends with the block may be no whole word or line, given the text after it. */
    size_t end = query->spans_lines     ? block->size - block->is_unterminated
                 : block->ends_mid_line ? block->size
                                        : block->to;
    assert(start <= from && to <= block->to && block->to <= block->size);
    to += hf_block_owns_end(block, query);
    return hf_query_scan(query, matcher, block->text + start, end - start, from - start, to - start,
                         callback, context);
}

void hf_block_trim(hf_block *block, size_t usual_size) {
    if (block->capacity <= 4 * usual_size + (1 << 20))
        return;
    free(block->memory);
    free(block->origin_memory);
    block->memory = block->text = NULL;
    block->origin_memory = NULL;
    block->capacity = block->origin_capacity = 0;
}

void hf_block_free(hf_block *block) {
    free(block->memory);
    free(block->origin_memory);
    free(block->records.items);
    free(block->records.ids);
    free(block->written.items);
    free(block->encoded.data);
}
