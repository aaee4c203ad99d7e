#include "share_chain.h"

typedef struct {
    chained_results results;
    uint64_t offset, lines; /* of the shares before */
} chain;

static void mix(chain *links, uint64_t number) {
    links->results.hash = links->results.hash * 1000003 + number;
}

static int note_line(const hf_line *line, void *context) {
    chain *links = context;
    links->results.count++;
    mix(links, line->number + links->lines);
    mix(links, line->offset + links->offset);
    for (size_t i = 0; i < line->size; i++)
        mix(links, (uint8_t)line->text[i]);
    return 0;
}

static int note_occurrence(const hf_occurrence *found, void *context) {
    chain *links = context;
    links->results.count++;
    mix(links, found->offset + links->offset);
    mix(links, found->end_offset + links->offset);
    mix(links, found->pattern);
    return 0;
}

static int read_at(void *into, size_t n, uint64_t offset, size_t *got, void *context) {
    memcpy(into, (const uint8_t *)((const hf_bytes *)context)->data + offset, *got = n);
    return 0;
}

chained_results search_in_shares(const hf_query *query, hf_bytes file, uint64_t share_size,
                                 const hf_scan_options *options) {
    hf_custom_source source = {sizeof source, .read_at = read_at, file.size, &file};
    hf_input input = {HF_INPUT_CUSTOM, .name = "file", .source = &source};
    chain links = {0};
    hf_sink sink = {sizeof sink, &links, .line = note_line, .occurrence = note_occurrence};
    if (share_size == 0)
        links.results.status = hf_scan_paths(query, &input, 1, options, &sink);
    hf_edge edge = {0, 0};
    for (hf_share share = HF_SHARE_INIT;
         share_size && edge.offset != HF_UNKNOWN && links.results.status == HF_OK;
         share.start = share.end) {
        share.end = share.start + share_size < file.size ? share.start + share_size : HF_UNKNOWN;
        share.known_first = NULL;
        chain before = links;
        hf_share_summary summary;
        hf_status status = hf_scan_share(query, &input, &share, options, &sink, &summary);
        if (status != HF_ERROR_NO_MEMORY && edge.offset >= share.end) {
            links = before;
            continue;
        }
        if (status != HF_ERROR_NO_MEMORY && !hf_is_same_edge(summary.first, edge)) {
            links = before;
            links.results.wrong_guesses++;
            share.known_first = &edge;
            status = hf_scan_share(query, &input, &share, options, &sink, &summary);
        }
        links.results.status = status;
        links.results.working_shares++;
        edge = summary.next;
        links.offset += summary.text_size;
        links.lines += summary.line_count;
    }
    return links.results;
}
