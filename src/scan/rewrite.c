#include "scan/rewrite.h"

#include "io/encoder.h"
#include "io/utf8.h"
#include "scan/hints.h"

typedef struct {
    hf_job *job;
    const hf_select_rules *rules;
    const hf_block *block;
    hf_selection *selection;
    hf_output *output;
    hf_encoder encoder;
} block_rewriting;

/* The offset in the file of the character that holds text[index]. */
static uint64_t origin_of(const hf_block *block, size_t index) {
    return block->origins ? block->origins[index] : block->offset + index;
}

/* The index among the block's encoded bytes at which the text from this index on starts. */
static size_t encoded_index(const hf_block *block, size_t index) {
    return index <= block->from ? 0
           : index >= block->to ? block->encoded.end
                                : (size_t)(block->origins[index] - block->encoded_offset);
}

static void copy_up_to(const block_rewriting *rewriting, size_t end) {
    const hf_block *block = rewriting->block;
    size_t start = rewriting->selection->copied_to;
    if (block->encoding) {
        size_t from = encoded_index(block, start);
        size_t to = end >= block->to ? block->encoded.end
                                     : (size_t)(block->origins[end] - block->encoded_offset);
        if (from < to)
            hf_output_write(rewriting->output, block->encoded.data + from, to - from);
    } else if (start < (end = hf_min(end, block->to - block->is_unterminated))) {
        hf_output_write(rewriting->output, block->text + start, end - start);
    }
}

/* A replacement that the encoding cannot hold makes the file fail. It becomes a question mark, as
 * leaving the match in could give away what was to be hidden. */
static hf_status encode(block_rewriting *rewriting, hf_bytes *text) {
    const hf_encoding *encoding = rewriting->block->encoding;
    hf_bytes given = *text;
    hf_status status = hf_encode_text(&rewriting->encoder, encoding, given, text);
    if (status != HF_ERROR_UNSUPPORTED)
        return status;
    if (hf_utf8_is_valid(given.data, given.size))
        rewriting->job->lacks_characters = true;
    else
        rewriting->job->has_invalid_replacement = true;
    return hf_encode_text(&rewriting->encoder, encoding, (hf_bytes){"?", 1}, text);
}

static void write_edit(const block_rewriting *rewriting, const hf_finding *match, hf_bytes with) {
    hf_file_edit edit = {origin_of(rewriting->block, match->start),
                         origin_of(rewriting->block, match->end), with.size};
    uint8_t *room = hf_output_reserve(rewriting->output, sizeof edit + with.size);
    if (!room)
        return;
    memcpy(room, &edit, sizeof edit);
    if (with.size > 0)
        memcpy(room + sizeof edit, with.data, with.size);
    rewriting->output->size += sizeof edit + with.size;
}

static hf_bytes replacement_of(const hf_select_rules *rules, uint32_t spelling) {
    return rules->replaces_with_values
               ? hf_value_of(rules->query, hf_given_pattern(rules->query, spelling))
               : rules->replacement;
}

static hf_status replace(block_rewriting *rewriting, const hf_finding *match) {
    const hf_block *block = rewriting->block;
    hf_bytes with = replacement_of(rewriting->rules, match->value);
    /* A file in which nothing would change is not touched. */
    if (hf_is_same(with, (hf_bytes){block->text + match->start, match->end - match->start}) &&
        rewriting->rules->rewriting == HF_REWRITES_AS_EDITS)
        return HF_OK;
    hf_status status = block->encoding ? encode(rewriting, &with) : HF_OK;
    if (status != HF_OK)
        return status;
    if (rewriting->rules->rewriting == HF_REWRITES_AS_EDITS) {
        write_edit(rewriting, match, with);
        return HF_OK;
    }
    copy_up_to(rewriting, match->start);
    rewriting->selection->copied_to = match->end;
    hf_output_write(rewriting->output, with.data, with.size);
    return HF_OK;
}

/* Null if the file can be rewritten, for all that its kind tells. */
static const char *why_no_file(hf_job *job) {
    const hf_byte_source *source = hf_job_source(job);
    const hf_reader *reader = &job->cutter.reader;
    hf_packing packing = reader->packing;
    return job->entry->member                                               ? "lies in an archive"
           : reader->unpacker.decompressor || packing == HF_PACKED_BY_CODEC ? "is compressed"
           : packing != HF_NOT_PACKED                                       ? "is an archive"
           : !job->entry->path || !S_ISREG(source->status.st_mode)
               ? "is not a regular file that is named by a path"
               : NULL;
}

hf_status hf_rewrite(hf_job *job, hf_work *work, hf_output *output) {
    block_rewriting rewriting = {job, &job->request->select, &work->block, &work->selection,
                                 .output = output};
    bool is_in_vain = rewriting.rules->rewriting == HF_REWRITES_AS_EDITS &&
                      (why_no_file(job) || (work->findings.holds & HF_HOLDS_NUL));
    hf_status status = HF_OK;
    for (size_t i = 0; i < work->selection.count && !is_in_vain; i++) {
        const hf_step *step = &work->selection.steps[i];
        if (step->kind == HF_STEP_REST_OF_BLOCK)
            copy_up_to(&rewriting, work->block.to);
        for (size_t at = step->start;
             step->kind == HF_STEP_FINDINGS && at < step->end && status == HF_OK; at++)
            if (work->findings.items[at].kind == HF_FOUND_MATCH)
                status = replace(&rewriting, &work->findings.items[at]);
    }
    hf_encoder_free(&rewriting.encoder);
    hf_selection_clear(&work->selection);
    return status;
}

void hf_check_rewriting(hf_job *job, hf_fault *fault) {
    bool edits = job->request->select.rewriting == HF_REWRITES_AS_EDITS;
    hf_notice notice = {.kind = HF_NOTICE_NOT_REWRITTEN, .status = HF_ERROR_UNSUPPORTED};
    const char *reason = !edits                      ? NULL
                         : why_no_file(job)          ? why_no_file(job)
                         : job->holds & HF_HOLDS_NUL ? "is binary"
                                                     : NULL;
    if (reason)
        hf_fail(fault, notice, "not rewritten, as it %s", reason);
    else if (job->has_invalid_replacement)
        hf_fail(fault, notice, "%s; name the encoding of its table",
                edits ? "not rewritten, as a replacement is not UTF-8"
                      : "a ? stands for a replacement that is not UTF-8");
    else if (job->lacks_characters)
        hf_fail(fault, notice,
                edits ? "not rewritten, as %s cannot hold a replacement"
                      : "%s cannot hold a replacement, so a ? stands for it",
                job->cutter.reader.decoder.encoding->name);
}
