/* Reads any block of a file without knowing the others.
 *
 * Blocks nominally meet at multiples of the block size in the file. The real cut is at the next
 * start of a line if one is near, and both neighbours find it by reading the same text, so they
 * always agree on it. If the file is decoded, the nominal cut is after the last character that ends
 * by that multiple. */
#include <errno.h>

#include "io/excerpt.h"
#include "scan/cutter.h"
#include "scan/origins.h"
#include "scan/search_runs.h"

/* How far past its nominal end a block looks for the end of a line. */
enum { LINE_SLACK = 1024 };

typedef struct {
    const hf_cutter *cutter;
    hf_block *block;
    hf_excerpt excerpt; /* its decoder is closed if the file is plain */
} block_reading;

static bool decodes(const block_reading *reading) {
    return reading->excerpt.decoder.encoding != NULL;
}

/* Adds some decoded text, up to the file's offset `limit`. Returns false if there is no more. */
static bool decode_more(block_reading *reading, uint64_t limit, size_t room) {
    hf_block *block = reading->block;
    size_t fresh = block->size;
    room += HF_LONGEST_DECODED;
    if (block->error || !hf_cutter_make_room(reading->cutter, block, fresh + room))
        return false;
    bool sets_origins = block->origins && !block->lazy_origins.unit_size;
    block->size += hf_excerpt_read(&reading->excerpt, limit, block->text + fresh,
                                   sets_origins ? block->origins + fresh : NULL, room);
    block->error = reading->excerpt.error;
    hf_cutter_end_lines_at_nuls(reading->cutter, block->text + fresh, block->size - fresh);
    return block->size > fresh;
}

/* Reads on until the block holds `size` bytes, or the file ends. */
static void extend(block_reading *reading, size_t size) {
    hf_block *block = reading->block;
    size_t fresh = block->size;
    if (decodes(reading)) {
        while (block->size < size && decode_more(reading, UINT64_MAX, 2 * (size - block->size)))
            continue;
    } else if (fresh < size && hf_cutter_make_room(reading->cutter, block, size)) {
        block->size += hf_source_read_at(reading->excerpt.source, block->text + fresh, size - fresh,
                                         block->offset + fresh, &block->error);
        hf_cutter_end_lines_at_nuls(reading->cutter, block->text + fresh, block->size - fresh);
    }
}

/* The index in the block of the text at this offset of the file. It is past the block's size if the
 * file ends before that. */
static size_t decode_up_to(block_reading *reading, uint64_t offset) {
    while (decode_more(reading, offset, HF_MOST_TEXT_PER_BYTE * HF_EXCERPT_STEP))
        continue;
    return reading->block->size + (reading->excerpt.ended || reading->block->error);
}

/* Where the file's bytes [start, end) lie in the block's text. */
typedef struct {
    size_t start, end;
} nominal_range;

static nominal_range begin_plain(block_reading *reading, uint64_t start, uint64_t end) {
    size_t lookbehind = reading->cutter->rules->lookbehind;
    lookbehind = start < lookbehind ? (size_t)start : lookbehind;
    hf_block_begin(reading->block, start - lookbehind);
    return (nominal_range){lookbehind, lookbehind + (size_t)(end - start)};
}

static nominal_range begin_decoded(block_reading *reading, uint64_t number, uint64_t start,
                                   uint64_t end) {
    const hf_cutter *cutter = reading->cutter;
    hf_block *block = reading->block;
    hf_decoder *decoder = &reading->excerpt.decoder;
    uint64_t lookbehind = HF_MOST_BYTES_PER_TEXT * ((uint64_t)cutter->rules->lookbehind + 2);
    hf_block_begin(block, 0);
    block->lacks_offset = true;
    if (!hf_decoder_open(decoder, cutter->reader.decoder.encoding, cutter->spans->start))
        hf_block_give_up(block);
    else if (start > lookbehind)
        hf_excerpt_seek(&reading->excerpt, start - lookbehind, cutter->character_starts, number);
    block->anchor = decoder->offset;
    hf_defer_origins(block, cutter->reader.decoder.encoding);
    size_t nominal_start = decode_up_to(reading, start);
    decoder->first_fault = UINT64_MAX; /* any so far is the last block's to report */
    size_t nominal_end = decode_up_to(reading, end);
    block->first_invalid = decoder->first_fault;
    return (nominal_range){nominal_start, nominal_end};
}

/* The next block's text is never shorter than this, so the cut lies in it. */
static size_t slack_of(const block_reading *reading) {
    return hf_min(LINE_SLACK, hf_cutter_block_size(reading->cutter) / (decodes(reading) ? 8 : 1));
}

/* The first start of a line within `slack` bytes from text[nominal], or 0 if there is none. */
static size_t line_start_near(const block_reading *reading, size_t nominal, size_t slack) {
    const hf_block *block = reading->block;
    size_t end = hf_min(nominal - 1 + slack, block->size);
    return hf_cutter_has_lines(reading->cutter)
               ? hf_after_first(block->text, nominal - 1, end, reading->cutter->rules->terminator,
                                0)
               : 0;
}

/* Ends the block at a line's end if one is near, and else in mid-line with some lookahead. Returns
 * false after an error. */
static bool end_near(block_reading *reading, size_t nominal_end, size_t slack) {
    hf_block *block = reading->block;
    if ((block->to = line_start_near(reading, nominal_end, slack)))
        return true;
    extend(reading, nominal_end + reading->cutter->rules->lookahead);
    if (block->error)
        return false;
    if (block->origins) /* a match may end with the file */
        block->origins[block->size] = reading->excerpt.decoder.offset;
    block->to = nominal_end;
    return block->ends_mid_line = true;
}

static void own_nothing(hf_block *block) {
    block->from = block->to = block->size;
    block->starts_mid_line = false;
    block->is_last = true;
}

/* The block's nominal range has been read, or as much of it as there is. */
static void find_edges(block_reading *reading, bool is_first, nominal_range nominal, size_t slack) {
    const hf_cutter *cutter = reading->cutter;
    hf_block *block = reading->block;
    if (block->size < nominal.start || block->error == ENOMEM) {
        own_nothing(block);
        return;
    }
    size_t line_start = is_first ? 0 : line_start_near(reading, nominal.start, slack);
    block->starts_mid_line = is_first ? hf_cutter_is_mid_line(cutter) : line_start == 0;
    block->from = hf_max(line_start, nominal.start);

    /* The end of the file belongs to the block in whose nominal range it lies, even if an earlier
     * one has seen it. Another thread may already be searching that block. */
    bool goes_on =
        block->size >= nominal.end && !block->error && end_near(reading, nominal.end, slack);
    if (block->error == ENOMEM)
        own_nothing(block);
    else if (!goes_on)
        hf_cutter_end_file(cutter, block, reading->excerpt.decoder.offset);
}

/* ---- Where matches span lines. The file is plain. ---- */

/* The cut that belongs to a nominal one, or 0 if there is none in the block that follows it. */
static size_t cut_between_matches(block_reading *reading, size_t nominal) {
    const hf_cut_rules *rules = reading->cutter->rules;
    const hf_block *block = reading->block;
    for (size_t size = hf_min(2 * LINE_SLACK, rules->block_size);;
         size = hf_min(4 * size, rules->block_size)) {
        extend(reading, nominal + size);
        if (block->error || block->size < nominal + size)
            return 0;
        size_t cut = hf_place_between_matches(
            rules->spanning, (hf_bytes){block->text + nominal, size}, rules->wants_whole_lines);
        if (cut || size == rules->block_size)
            return cut ? nominal + cut : 0;
    }
}

/* A block without a cut at its start owns nothing, since an earlier one reads on through it. */
static void find_edges_between_matches(block_reading *reading, bool is_first,
                                       nominal_range nominal) {
    hf_block *block = reading->block;
    size_t from = is_first ? nominal.start : cut_between_matches(reading, nominal.start), to = 0;
    if (!is_first && !from) {
        block->from = block->to = block->size;
        block->is_last = block->error || block->size < nominal.end;
        return;
    }
    for (size_t end = nominal.end; !(to = cut_between_matches(reading, end)) && !block->error &&
                                   block->size >= end + reading->cutter->rules->block_size;)
        end += reading->cutter->rules->block_size;
    block->from = hf_min(from, block->size);
    block->to = to;
    if (block->error == ENOMEM)
        own_nothing(block);
    else if (!to)
        hf_cutter_end_file(reading->cutter, block, 0);
}

/* ---- Which bytes of the file a block has ---- */

typedef struct {
    const hf_span *span;
    bool is_first; /* of its span */
    uint64_t start, end;
} block_place;

static block_place place_of(const hf_cutter *cutter, uint64_t number) {
    assert(cutter->by_position && cutter->span_count > 0);
    size_t index = 0, block_size = hf_cutter_block_size(cutter);
    for (size_t high = cutter->span_count; high - index > 1;) {
        size_t middle = (index + high) / 2;
        if (cutter->blocks_before[middle] <= number)
            index = middle;
        else
            high = middle;
    }
    const hf_span *span = &cutter->spans[index];
    number -= index ? cutter->blocks_before[index] : 0;
    uint64_t boundary = (span->start / block_size + number) * block_size;
    return (block_place){span, number == 0, number == 0 ? span->start : boundary,
                         boundary + block_size < span->end ? boundary + block_size : span->end};
}

/* How many blocks from this place on see nothing but the hole that ends at `hole_end`. */
static uint64_t blocks_in_hole(const hf_cutter *cutter, block_place place, uint64_t hole_end) {
    uint64_t end = hole_end < place.span->end ? hole_end : place.span->end;
    uint64_t margin = HF_MOST_BYTES_PER_TEXT * ((uint64_t)cutter->rules->lookahead + LINE_SLACK);
    return place.is_first || end < place.start + margin
               ? 0
               : (end - margin - place.start) / hf_cutter_block_size(cutter);
}

uint64_t hf_cutter_repeats(const hf_cutter *cutter, uint64_t number, uint64_t hole_end) {
    uint64_t count = hole_end ? blocks_in_hole(cutter, place_of(cutter, number), hole_end) : 0;
    return count ? count - 1 : 0;
}

static void look_for_hole(const block_reading *reading, block_place place) {
    hf_block *block = reading->block;
    uint8_t nul = hf_cutter_changes_nuls(reading->cutter) ? '\n' : '\0';
    if (block->is_last || block->text[0] != nul || block->text[block->size - 1] != nul)
        return;
    uint64_t hole_end = hf_source_end_of_hole(reading->excerpt.source, block->anchor);
    block->hole_end = blocks_in_hole(reading->cutter, place, hole_end) ? hole_end : 0;
}

void hf_cut_at(const hf_cutter *cutter, uint64_t number, uint64_t repeats, hf_block *block) {
    const hf_byte_source *source = &cutter->reader.unpacker.source;
    block_reading reading = {cutter, block, {.source = source}};
    block_place place = place_of(cutter, number);
    nominal_range nominal = hf_reader_decodes(&cutter->reader)
                                ? begin_decoded(&reading, number, place.start, place.end)
                                : begin_plain(&reading, place.start, place.end);
    block->lines_skipped = place.is_first ? place.span->lines_before : 0;
    block->is_last |=
        place.span == &cutter->spans[cutter->span_count - 1] && place.end == place.span->end;
    block->is_binary = cutter->is_binary;

    size_t slack = slack_of(&reading);
    if (cutter->rules->spanning) {
        find_edges_between_matches(&reading, place.is_first, nominal);
    } else {
        extend(&reading, nominal.end + slack);
        find_edges(&reading, place.is_first, nominal, slack);
        look_for_hole(&reading, place);
    }
    hf_decoder_close(&reading.excerpt.decoder);
    block->repeats = block->is_last ? 0 : repeats;
    if (block->repeats)
        hf_note_progress(source->monitor, HF_PROGRESS_DONE, repeats * (place.end - place.start));
    hf_cutter_finish_block(cutter, block);
}

bool hf_cut_in_mapping(const hf_cutter *cutter, uint64_t number, hf_block *block) {
    block_reading reading = {cutter, block, {0}};
    block_place place = place_of(cutter, number);
    size_t slack = slack_of(&reading);
    size_t beyond = hf_max(slack, cutter->rules->lookahead);
    if (place.end + beyond > cutter->mapping.size)
        return false;
    nominal_range nominal = begin_plain(&reading, place.start, place.end);
    block->text = (uint8_t *)cutter->mapping.data + block->offset;
    block->size = nominal.end + beyond;
    block->is_binary = false;
    find_edges(&reading, place.is_first, nominal, slack);
    if (hf_cutter_has_lines(cutter) && (block->starts_mid_line || block->ends_mid_line))
        return false;
    hf_cutter_finish_block(cutter, block);
    return true;
}

uint64_t hf_cutter_expected_blocks(const hf_cutter *cutter) {
    if (cutter->span_count == 0)
        return 0;
    size_t last = cutter->span_count - 1;
    uint64_t size = hf_source_size(&cutter->reader.unpacker.source), end = cutter->spans[last].end;
    return (last ? cutter->blocks_before[last] : 0) +
           hf_blocks_in(cutter, cutter->spans[last].start, end <= size ? end : size + 1);
}

/* ---- Long lines ---- */

void hf_cutter_read_again(const hf_cutter *cutter, const hf_long_line *line, hf_block *block) {
    block_reading reading = {cutter, block, {.source = &cutter->reader.unpacker.source}};
    const hf_encoding *encoding = cutter->reader.decoder.encoding;
    size_t skipped = encoding ? line->skipped : 0;
    hf_block_begin(block, line->offset - skipped);
    if (line->size > SIZE_MAX / 8 ||
        (encoding && !hf_decoder_open(&reading.excerpt.decoder, encoding, line->anchor)))
        hf_block_give_up(block);
    size_t end = skipped + (size_t)line->size + !line->is_unterminated;
    if (!block->error && hf_cutter_make_room(cutter, block, end + 2 * HF_LONGEST_DECODED)) {
        while (encoding && block->size < end &&
               decode_more(&reading, UINT64_MAX, end - block->size))
            continue;
        extend(&reading, end);
    }
    block->from = hf_min(skipped, block->size);
    block->size = hf_min(block->size, end);
    if (!block->error)
        hf_cutter_end_file(cutter, block, reading.excerpt.decoder.offset);
    hf_decoder_close(&reading.excerpt.decoder);
}
