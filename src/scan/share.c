/* hf_scan_share and hf_find_layout. A share is searched as an ordinary input: the file with a byte
 * range, the file with a range of its members, or a window of its lines. */
#include "hayfork/share.h"

#include "base/sized.h"
#include "io/part_finder.h"
#include "scan/scan.h"
#include "scan/sharing.h"

static const hf_edge NO_EDGE = {HF_UNKNOWN, 0};

typedef struct {
    hf_request request; /* it is only looked at; each way of searching makes its own */
    hf_sharing sharing;
    hf_fault fault;
} shared_file;

static bool open_shared(shared_file *file, const hf_query *query, const hf_input *input,
                        const hf_scan_options *options, const hf_sink *sink) {
    file->request = (hf_request){.query = query, .inputs = input, .input_count = 1};
    return hf_request_prepare(&file->request, options, sink, &file->fault) &&
           hf_choose_sharing(&file->sharing, &file->request, &file->fault);
}

static hf_status close_shared(shared_file *file, hf_status status) {
    const hf_request *request = &file->request;
    hf_close_sharing(&file->sharing);
    hf_encoding_free(request->encoding);
    if (hf_has_failed(&file->fault) && hf_should_stop(&request->monitor)) {
        hf_fault_free(&file->fault);
        return HF_STOPPED;
    }
    hf_status fatal =
        hf_fault_report(&file->fault, &(hf_listener){request->sink.notice, request->sink.context});
    return fatal == HF_OK ? status : fatal;
}

static hf_status scan_input(const shared_file *file, const hf_input *input, hf_share_limits limits,
                            const hf_scan_options *options) {
    hf_request request = {
        .query = file->request.query, .inputs = input, .input_count = 1, .share = limits};
    return hf_scan_request(request, options, &file->request.sink);
}

/* For a share that has no work. A search of no inputs still sets a tally to zero. */
static hf_status scan_nothing(const shared_file *file) {
    return hf_scan_paths(file->request.query, NULL, 0, &file->request.options, &file->request.sink);
}

static hf_status scan_bytes(const shared_file *file, const hf_share *share) {
    hf_scan_options options = file->request.options;
    options.read.has_range = true;
    options.read.range_start = share->start;
    options.read.range_end = share->end;
    options.read.opens_archives = false;
    return scan_input(file, file->request.inputs, (hf_share_limits){0}, &options);
}

/* The window has been decompressed, and only the first begins as the file does. */
static hf_scan_options options_for_window(const shared_file *file, bool is_first) {
    hf_scan_options options = file->request.options;
    const hf_encoding *encoding = file->sharing.format.encoding;
    options.read.decompress = HF_DECOMPRESS_NONE;
    options.read.opens_archives = false;
    if (!is_first) {
        options.read.as_is = true;
        options.read.drops_utf8_bom = false;
        options.read.encoding = encoding ? encoding->name : NULL;
    }
    return options;
}

/* A search may need only the start of a window, but the next share needs to know its end. */
static void read_to_end(hf_line_window *window) {
    uint8_t text[16 << 10];
    for (size_t got = 1; got > 0;)
        hf_line_window_read(text, sizeof text, &got, window);
}

static hf_status scan_window(shared_file *file, hf_line_window *window, bool is_first) {
    const hf_request *request = &file->request;
    hf_custom_source source = {sizeof source, hf_line_window_read, .context = window};
    hf_input input = {HF_INPUT_CUSTOM, .name = request->inputs->name, .source = &source};
    hf_scan_options options = options_for_window(file, is_first);
    hf_status status = scan_input(file, &input, (hf_share_limits){.window = window}, &options);
    if (status != HF_OK)
        return status;
    read_to_end(window);
    if (!window->has_ended && hf_has_failed(&window->fault))
        hf_fail_like(&file->fault, input.name, &window->fault);
    hf_notify_of(&(hf_listener){request->sink.notice, request->sink.context}, input.name,
                 &window->warning.notice);
    return status;
}

/* For a compressed file. */
static bool guess_edge(shared_file *file, uint64_t from, uint64_t to, hf_edge *found) {
    const hf_sharing *sharing = &file->sharing;
    hf_fault fault = {0};
    bool is_sound = hf_guess_edge(sharing->format.codec, sharing->first_text.framing,
                                  sharing->format.source, from, to, found, &fault) ||
                    hf_fail_like(&file->fault, file->request.inputs->name, &fault);
    hf_fault_free(&fault);
    return is_sound;
}

static bool find_first_edge(shared_file *file, const hf_share *share, hf_edge *first) {
    const hf_window_format *format = &file->sharing.format;
    *first = share->known_first ? *share->known_first : (hf_edge){share->start, 0};
    if (first->framing && !(format->codec && format->codec->can_begin_inside))
        return hf_refuse(&file->fault, "the share's first edge is not one of this file");
    bool is_known = !format->codec || share->start == 0 || share->known_first;
    return is_known || guess_edge(file, share->start, share->end, first);
}

static hf_status scan_lines(shared_file *file, const hf_share *share, hf_share_summary *summary) {
    if (!find_first_edge(file, share, &summary->first) || summary->first.offset >= share->end) {
        summary->next = summary->first;
        return scan_nothing(file);
    }
    hf_line_window window = {0};
    hf_status status = HF_OK;
    if (hf_line_window_begin(&window, &file->sharing.format, summary->first, share->end))
        status = scan_window(file, &window, share->start == 0);
    else
        hf_fail_for_memory(&file->fault);
    if (window.decompressor) {
        const hf_text_edges *edges = hf_decompressor_edges(window.decompressor);
        summary->first = share->start == 0 || share->known_first ? summary->first : edges->first;
        summary->next = edges->next;
    }
    summary->text_size = window.size;
    summary->line_count = window.line_count;
    hf_line_window_end(&window);
    return status;
}

static hf_status scan_share(shared_file *file, const hf_share *share, hf_share_summary *summary) {
    const hf_request *request = &file->request;
    *summary = (hf_share_summary){.first = {share->start, 0}, .next = {share->end, 0}};
    switch (file->sharing.kind) {
    case HF_SHARED_BY_BYTES:
        return scan_bytes(file, share);
    case HF_SHARED_BY_LINES:
        return scan_lines(file, share, summary);
    case HF_SHARED_BY_MEMBERS:
        return scan_input(file, request->inputs, (hf_share_limits){.members = share},
                          &request->options);
    default:
        summary->next = NO_EDGE;
        return share->start > 0
                   ? scan_nothing(file)
                   : scan_input(file, request->inputs, (hf_share_limits){0}, &request->options);
    }
}

hf_status hf_scan_share(const hf_query *query, const hf_input *input, const hf_share *given,
                        const hf_scan_options *options, const hf_sink *sink,
                        hf_share_summary *summary) {
    shared_file file = {0};
    hf_share share = HF_SHARE_INIT;
    hf_status status = HF_OK;
    if (summary)
        *summary = (hf_share_summary){.first = NO_EDGE, .next = NO_EDGE};
    if (!open_shared(&file, query, input, options, sink))
        return close_shared(&file, status);
    if (!summary || hf_read_sized(&share, given, sizeof share) != HF_OK ||
        share.start >= share.end || (share.known_first && share.known_first->offset < share.start))
        hf_refuse(&file.fault, "the share or its summary is null, or its range is not sound");
    else
        status = scan_share(&file, &share, summary);
    return close_shared(&file, status);
}

static bool has_second_part(shared_file *file) {
    enum { LONGEST_FIRST_PART = 32 << 20 };
    uint64_t first = file->sharing.first_text.offset;
    hf_edge second;
    return first != HF_UNKNOWN && guess_edge(file, first + 1, LONGEST_FIRST_PART, &second) &&
           second.offset != HF_UNKNOWN;
}

hf_status hf_find_layout(const hf_query *query, const hf_input *input,
                         const hf_scan_options *options, const hf_sink *sink, hf_layout *out) {
    shared_file file = {0};
    if (!open_shared(&file, query, input, options, sink))
        return close_shared(&file, HF_OK);
    const hf_sharing *sharing = &file.sharing;
    if (!out)
        hf_refuse(&file.fault, "the place for the layout is null");
    else
        *out = (hf_layout){sharing->kind != HF_SHARED_NOT &&
                               (!sharing->format.codec || has_second_part(&file)),
                           sharing->is_plain_archive};
    return close_shared(&file, HF_OK);
}
