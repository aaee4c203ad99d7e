/* What the ways of cutting share. */
#include "scan/cutter.h"

#include "scan/cut_sequences.h"

void hf_cutter_close(hf_cutter *cutter) {
    hf_sequence_cutter_free(cutter->sequences);
    free(cutter->blocks_before);
    free(cutter->carry);
    free(cutter->carry_origins);
    hf_reader_close(&cutter->reader);
}

bool hf_cutter_make_room(const hf_cutter *cutter, hf_block *block, size_t size) {
    const hf_cut_rules *rules = cutter->rules;
    size_t skew = (size_t)(cutter->reader.unpacker.source.start + block->offset);
    bool needs_origins = rules->keeps_origins && hf_reader_decodes(&cutter->reader);
    if (hf_block_reserve(block, size + 1, skew) &&
        (!needs_origins || hf_block_reserve_origins(block)))
        return true;
    hf_block_give_up(block);
    block->line_is_too_long = size > 2 * rules->block_size + rules->lookbehind + rules->lookahead;
    return false;
}

void hf_cutter_end_file(const hf_cutter *cutter, hf_block *block) {
    uint8_t terminator = cutter->rules->terminator;
    bool ends_mid_line = block->size > block->from ? block->text[block->size - 1] != terminator
                                                   : block->starts_mid_line;
    block->is_unterminated = hf_cutter_has_lines(cutter) && ends_mid_line;
    if (block->is_unterminated && block->origins) /* the file's end stands in for its origin */
        block->origins[block->size] = cutter->reader.decoder.offset;
    if (block->is_unterminated)
        block->text[block->size++] = terminator;
    block->to = block->size;
    block->is_last = true;
}

void hf_cutter_sniff(hf_cutter *cutter, const uint8_t *text, size_t fresh, size_t size,
                     uint64_t offset) {
    uint64_t fresh_offset = offset + fresh;
    if (fresh_offset == 0)
        cutter->looks_like_utf16 = hf_looks_like_utf16(text, size);
    if (cutter->is_binary || !cutter->rules->detects_binary ||
        fresh_offset >= HF_BINARY_SNIFF_BYTES)
        return;
    size_t n = hf_min(size - fresh, HF_BINARY_SNIFF_BYTES - (size_t)fresh_offset);
    const uint8_t *nul = memchr(text + fresh, '\0', n);
    cutter->is_binary = nul != NULL;
    cutter->first_nul = nul ? offset + (size_t)(nul - text) : 0;
}

void hf_cutter_end_lines_at_nuls(const hf_cutter *cutter, uint8_t *text, size_t n) {
    typedef uint8_t chunk __attribute__((vector_size(16), aligned(1), may_alias));
    if (!cutter->is_binary)
        return;
    size_t at = 0;
    for (; at + sizeof(chunk) <= n; at += sizeof(chunk)) {
        chunk bytes = *(chunk *)(text + at);
        *(chunk *)(text + at) = bytes | ((chunk)(bytes == 0) & '\n');
    }
    for (; at < n; at++)
        text[at] = text[at] ? text[at] : '\n';
}
