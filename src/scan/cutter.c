/* What the ways of cutting share. */
#include "scan/cutter.h"

#include "io/sniffing.h"
#include "io/utf8.h"
#include "scan/cut_records.h"
#include "scan/cut_sequences.h"

void hf_cutter_close(hf_cutter *cutter) {
    hf_sequence_cutter_free(cutter->sequences);
    hf_record_cutter_free(cutter->records);
    if (cutter->mate)
        hf_reader_close(cutter->mate);
    free(cutter->mate);
    free(cutter->given_spans);
    free(cutter->blocks_before);
    free(cutter->character_starts);
    free(cutter->carry);
    free(cutter->carry_origins);
    hf_unmap(&cutter->mapping);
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
    return false;
}

void hf_cutter_end_file(const hf_cutter *cutter, hf_block *block, uint64_t end_offset) {
    uint8_t terminator = cutter->rules->terminator;
    bool ends_mid_line = block->size > block->from ? block->text[block->size - 1] != terminator
                                                   : block->starts_mid_line;
    block->is_unterminated = hf_cutter_has_lines(cutter) && ends_mid_line;
    if (block->origins)
        block->origins[block->size] = end_offset;
    if (block->is_unterminated)
        block->text[block->size++] = terminator;
    block->to = block->size;
    block->is_last = true;
}

/* A file that has nothing else has no lines. */
static void drop_bom(hf_block *block) {
    block->from = hf_utf8_bom_size(block->text, block->to);
    block->has_dropped_bom = block->from > 0;
    if (block->is_unterminated && block->from + 1 == block->to) {
        block->size = --block->to;
        block->is_unterminated = false;
    }
}

/* The first bytes of the file have been looked at already. */
static void end_at_nul(const hf_cutter *cutter, hf_block *block) {
    size_t sniffed = block->lacks_offset || block->offset >= cutter->rules->sniffed_size
                         ? 0
                         : cutter->rules->sniffed_size - (size_t)block->offset;
    size_t after = hf_after_first(block->text, hf_max(block->from, sniffed), block->to, '\0', 0);
    if (cutter->has_early_nul)
        after = (size_t)(cutter->first_nul - block->offset) + 1;
    if (after == 0)
        return;
    block->final_nul = after - 1;
    block->to = cutter->has_early_nul ? block->from
                                      : hf_after_last(block->text, block->from, after - 1,
                                                      cutter->rules->terminator, block->from);
    block->size = cutter->rules->spanning ? block->to : block->size; /* no match may reach on */
    block->starts_mid_line &= block->to > block->from;
    block->ends_mid_line = block->is_unterminated = false;
    block->repeats = block->hole_end = 0;
    block->is_last = true;
}

void hf_cutter_finish_block(const hf_cutter *cutter, hf_block *block) {
    const hf_cut_rules *rules = cutter->rules;
    if (rules->drops_utf8_bom && block->offset + block->from == 0 &&
        !hf_reader_decodes(&cutter->reader))
        drop_bom(block);
    /* A file that is to be rewritten fails for a later NUL, so that its matches are not forgotten.
     */
    if (cutter->ends_at_nul && block->text && (cutter->has_early_nul || !rules->rewrites))
        end_at_nul(cutter, block);
    block->cut = (hf_extent){block->from, block->to, block->starts_mid_line, block->ends_mid_line};
    if (!hf_cutter_sets_lines_aside(cutter))
        return;
    if (block->starts_mid_line)
        block->from =
            hf_after_first(block->text, block->from, block->to, rules->terminator, block->to);
    if (block->ends_mid_line)
        block->to =
            hf_after_last(block->text, block->from, block->to, rules->terminator, block->from);
    block->starts_mid_line = block->ends_mid_line = false;
}

void hf_cutter_sniff(hf_cutter *cutter, const uint8_t *text, size_t fresh, size_t size,
                     uint64_t offset) {
    uint64_t fresh_offset = offset + fresh;
    if (fresh_offset == 0)
        cutter->looks_like_utf16 = hf_looks_like_utf16(text, size);
    if (cutter->has_early_nul || !(cutter->rules->ends_lines_at_nuls || cutter->ends_at_nul) ||
        fresh_offset >= cutter->rules->sniffed_size)
        return;
    size_t n = hf_min(size - fresh, cutter->rules->sniffed_size - (size_t)fresh_offset);
    const uint8_t *nul = memchr(text + fresh, '\0', n);
    cutter->has_early_nul = nul != NULL;
    cutter->is_binary = nul && cutter->rules->withholds_nuls;
    cutter->first_nul = nul ? offset + (size_t)(nul - text) : 0;
}

void hf_cutter_end_lines_at_nuls(const hf_cutter *cutter, uint8_t *text, size_t n) {
    typedef uint8_t chunk __attribute__((vector_size(16), aligned(1), may_alias));
    if (!hf_cutter_changes_nuls(cutter))
        return;
    size_t at = 0;
    for (; at + sizeof(chunk) <= n; at += sizeof(chunk)) {
        chunk bytes = *(chunk *)(text + at);
        *(chunk *)(text + at) = bytes | ((chunk)(bytes == 0) & '\n');
    }
    for (; at < n; at++)
        text[at] = text[at] ? text[at] : '\n';
}
