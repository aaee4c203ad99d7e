/* Narrows a plain file to the spans that an index names, or to a byte range. */
#include <errno.h>

#include "scan/cutter.h"

/* The start of a file tells whether it is binary, whichever part of it is wanted. Returns 0 or an
 * errno value. */
static int sniff_start(hf_cutter *cutter) {
    uint8_t head[HF_BINARY_SNIFF_BYTES];
    int error = 0;
    size_t size = hf_source_read_at(&cutter->reader.unpacker.source, head, sizeof head, 0, &error);
    hf_cutter_sniff(cutter, head, 0, size, 0);
    return error;
}

bool hf_cutter_take_spans(hf_cutter *cutter, const hf_span *spans, size_t count, bool is_plain,
                          hf_fault *fault) {
    int error = is_plain ? 0 : sniff_start(cutter);
    cutter->by_position = true;
    if (error)
        return hf_fail_with_errno(fault, NULL, error);
    hf_span *own = cutter->given_spans = hf_new_array(count, sizeof *own);
    if (!own || !(cutter->blocks_before = hf_new_array(count, sizeof *cutter->blocks_before)))
        return hf_fail_for_memory(fault);
    for (size_t i = 0; i < count; i++) {
        own[i] = spans[i];
        /* A last line may lack its terminator, and is complete only once a block meets the end. */
        own[i].end += own[i].end == hf_source_size(&cutter->reader.unpacker.source);
    }
    for (size_t i = 1; i < count; i++)
        cutter->blocks_before[i] =
            cutter->blocks_before[i - 1] + hf_blocks_in(cutter, own[i - 1].start, own[i - 1].end);
    cutter->spans = own;
    cutter->span_count = count;
    return true;
}

/* The first offset in [from, to) at which a line starts, or else UINT64_MAX. */
static uint64_t first_line_start(const hf_cutter *cutter, uint64_t from, uint64_t to, int *error) {
    const hf_byte_source *source = &cutter->reader.unpacker.source;
    uint8_t text[16 << 10];
    if (from == 0 || !hf_cutter_has_lines(cutter))
        return from < to ? from : UINT64_MAX;
    for (size_t size;
         from < to && (size = hf_source_read_at(source, text, sizeof text, from - 1, error));
         from += size) {
        hf_cutter_end_lines_at_nuls(cutter, text, size);
        size_t after = hf_after_first(text, 0, size, cutter->rules->terminator, 0);
        if (after)
            return from - 1 + after < to ? from - 1 + after : UINT64_MAX;
    }
    return UINT64_MAX;
}

static bool check_is_plain_file(hf_cutter *cutter, hf_fault *fault) {
    hf_reader *reader = &cutter->reader;
    if (S_ISDIR(reader->unpacker.source.status.st_mode))
        return hf_fail_with_errno(fault, NULL, EISDIR);
    if (!hf_source_has_positions(&reader->unpacker.source))
        return hf_fail(
            fault, (hf_notice){.kind = HF_NOTICE_RANGE_OF_STREAM, .status = HF_ERROR_UNSUPPORTED},
            "a byte range needs a file, not a pipe");
    uint8_t head[64];
    hf_reader_read_first(reader, head, sizeof head);
    if (!hf_reader_is_plain(reader))
        return hf_fail(
            fault, (hf_notice){.kind = HF_NOTICE_RANGE_OF_ENCODED, .status = HF_ERROR_UNSUPPORTED},
            "a byte range cannot be taken of a file that is compressed or decoded");
    return !hf_reader_fault(reader) || hf_fail_like(fault, NULL, hf_reader_fault(reader));
}

bool hf_cutter_take_range(hf_cutter *cutter, uint64_t start, uint64_t end, hf_fault *fault) {
    if (!check_is_plain_file(cutter, fault))
        return false;
    int error = sniff_start(cutter);
    cutter->by_position = true;
    end = end < INT64_MAX ? end : INT64_MAX;
    cutter->only_span.start = first_line_start(cutter, start, end, &error);
    cutter->spans = &cutter->only_span;
    if ((cutter->span_count = cutter->only_span.start < end))
        cutter->only_span.end = first_line_start(cutter, end, INT64_MAX, &error);
    return !error || hf_fail_with_errno(fault, NULL, error);
}
