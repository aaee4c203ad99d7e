#include "io/decompressor.h"

#include <errno.h>

#include "io/packing.h"
#include "io/parts.h"

enum { LARGEST_STEP = 1 << 29 };

struct hf_decompressor {
    hf_codec_buffers buffers; /* this comes first, so that its callback can find the rest */
    const hf_codec *codec;
    void *state; /* null until the first step */
    hf_packed_input input;
    hf_fault *fault, *warning;
    bool has_ended;

    bool is_at_boundary;
    uint64_t text_since_boundary;
    hf_parts parts;
    hf_bytes part_text; /* that is still to go out */

    hf_edge boundary; /* the last that it has left, of those at which it could begin */
    uint64_t text_size;
    hf_text_edges edges;
};

/* ---- Ending ---- */

static void end_with_source(hf_decompressor *decompressor) {
    decompressor->has_ended = true;
    hf_source_explain(decompressor->input.source, decompressor->fault);
}

static void end_with_codec(hf_decompressor *decompressor, hf_codec_result result) {
    char data[32];
    stpcpy(stpcpy(data, decompressor->codec->name), " data");
    hf_fault *fault = decompressor->fault;
    decompressor->has_ended = true;
    if (result == HF_CODEC_TRAILER || result == HF_CODEC_TRUNCATED)
        end_with_source(decompressor);
    if (result == HF_CODEC_TRAILER)
        hf_warn_of_trailer(decompressor->warning, decompressor->input.offset, data);
    else if (result == HF_CODEC_NO_MEMORY)
        hf_fail_for_memory(fault);
    else if (result == HF_CODEC_NO_LIBRARY)
        hf_fail(fault, (hf_notice){.status = HF_ERROR_UNSUPPORTED},
                "%s needs %s, which cannot be loaded", data, decompressor->codec->library);
    else if (result == HF_CODEC_TOO_LARGE)
        hf_fail(fault, (hf_notice){.status = HF_ERROR_TOO_LARGE},
                "%s needs too much memory: the limit is 2 GiB", data);
    else if (result == HF_CODEC_TRUNCATED)
        hf_fail(fault, (hf_notice){.status = HF_ERROR_TRUNCATED}, "%s is cut short", data);
    else
        hf_fail(fault, (hf_notice){.status = HF_ERROR_DAMAGED}, "%s is damaged", data);
}

/* ---- Input ---- */

static void read_more(hf_decompressor *decompressor) {
    decompressor->buffers.is_starved = false;
    if (!hf_packed_read(&decompressor->input))
        end_with_codec(decompressor, HF_CODEC_NO_MEMORY);
}

static void point_at_input(hf_decompressor *decompressor) {
    const hf_packed_input *input = &decompressor->input;
    hf_bytes in = hf_packed_from(input, input->offset);
    decompressor->buffers.in = in.data;
    decompressor->buffers.in_size = hf_min(in.size, LARGEST_STEP);
    decompressor->buffers.is_last = input->source->ended && in.size <= LARGEST_STEP;
}

/* Returns how many bytes the codec has read. */
static size_t catch_up_input(hf_decompressor *decompressor) {
    hf_packed_input *input = &decompressor->input;
    size_t read = (size_t)(decompressor->buffers.in - (input->backlog.data + input->backlog.start));
    hf_packed_use(input, read);
    return read;
}

static bool refill(hf_codec_buffers *buffers) {
    hf_decompressor *decompressor = (hf_decompressor *)buffers;
    catch_up_input(decompressor);
    read_more(decompressor);
    point_at_input(decompressor);
    return buffers->in_size > 0;
}

/* ---- Steps. Those that return a bool return false if they need more input. ---- */

static void begin_codec(hf_decompressor *decompressor) {
    hf_codec_result result = hf_codec_new_state(decompressor->codec, &decompressor->state);
    decompressor->parts.codec = decompressor->codec;
    decompressor->parts.state = decompressor->state;
    if (result != HF_CODEC_MORE)
        end_with_codec(decompressor, result);
    else if (decompressor->input.framing && decompressor->codec->begin_inside)
        decompressor->codec->begin_inside(decompressor->state);
}

/* Zeros may pad a member, as on tapes. After skippable frames, the next one tells the codec. */
static bool find_member(hf_decompressor *decompressor) {
    hf_packed_input *input = &decompressor->input;
    const hf_backlog *backlog = &input->backlog;
    while (backlog->start < backlog->end && backlog->data[backlog->start] == 0)
        hf_packed_use(input, 1);
    const uint8_t *head = backlog->data + backlog->start;
    size_t size = hf_backlog_size(backlog);
    if (decompressor->codec != &hf_codec_skippable || size == 0)
        return size > 0;
    bool undecided;
    const hf_codec *next = hf_codec_for(head, size, &undecided);
    if (!next && undecided)
        return false;
    if (next != &hf_codec_skippable) {
        hf_codec_free_state(decompressor->codec, decompressor->state);
        decompressor->state = NULL;
        decompressor->codec = next == &hf_codec_lz4 ? next : &hf_codec_zstd;
        begin_codec(decompressor);
    }
    return true;
}

static bool leave_boundary(hf_decompressor *decompressor, hf_crew *crew) {
    if (decompressor->input.framing == 0 && !find_member(decompressor))
        return false;
    if (decompressor->input.framing == 0 || decompressor->codec->can_begin_inside)
        decompressor->boundary = (hf_edge){decompressor->input.offset, decompressor->input.framing};
    hf_part_text part;
    if (decompressor->has_ended ||
        !hf_parts_take(&decompressor->parts, crew, decompressor->text_since_boundary, &part)) {
        decompressor->is_at_boundary = false;
    } else {
        const hf_codec *codec = decompressor->codec;
        decompressor->part_text = part.text;
        if (codec->adopt && codec->adopt(decompressor->state, part.state) != HF_CODEC_BOUNDARY)
            end_with_codec(decompressor, HF_CODEC_DAMAGED);
    }
    decompressor->text_since_boundary = 0;
    return true;
}

static void give_part_text(hf_decompressor *decompressor) {
    hf_codec_buffers *buffers = &decompressor->buffers;
    size_t size = hf_take_bytes(&decompressor->part_text, buffers->out, buffers->out_size);
    if (decompressor->codec->adopt_text)
        decompressor->codec->adopt_text(decompressor->state, (hf_bytes){buffers->out, size});
    hf_codec_advance(buffers, 0, size);
}

static bool run_codec(hf_decompressor *decompressor) {
    hf_codec_buffers *buffers = &decompressor->buffers;
    const uint8_t *out = buffers->out;
    point_at_input(decompressor);
    buffers->framing = decompressor->input.framing;
    hf_codec_result result = decompressor->codec->step(decompressor->state, buffers);
    size_t read = catch_up_input(decompressor);
    decompressor->input.framing = buffers->framing;
    decompressor->text_since_boundary += (size_t)(buffers->out - out);
    decompressor->is_at_boundary = result == HF_CODEC_BOUNDARY;
    if (result != HF_CODEC_MORE && result != HF_CODEC_BOUNDARY)
        end_with_codec(decompressor, result);
    return result != HF_CODEC_MORE || read > 0 || buffers->out > out;
}

static void note_text(hf_decompressor *decompressor, size_t size) {
    hf_text_edges *edges = &decompressor->edges;
    if (decompressor->text_size == 0)
        edges->first = decompressor->boundary;
    if (edges->next.offset == HF_UNKNOWN &&
        decompressor->boundary.offset >= decompressor->parts.watched) {
        edges->next = decompressor->boundary;
        edges->text_between = decompressor->text_size;
    }
    decompressor->text_size += size;
}

static bool take_step(hf_decompressor *decompressor, hf_crew *crew) {
    const uint8_t *out = decompressor->buffers.out;
    bool has_input = true;
    if (decompressor->part_text.size > 0)
        give_part_text(decompressor);
    else if (!decompressor->state)
        begin_codec(decompressor);
    else
        has_input = decompressor->is_at_boundary ? leave_boundary(decompressor, crew)
                                                 : run_codec(decompressor);
    if (decompressor->buffers.out > out)
        note_text(decompressor, (size_t)(decompressor->buffers.out - out));
    return has_input;
}

static void end_with_input(hf_decompressor *decompressor) {
    if (decompressor->is_at_boundary && hf_backlog_size(&decompressor->input.backlog) == 0)
        end_with_source(decompressor);
    else
        end_with_codec(decompressor, HF_CODEC_TRUNCATED);
}

size_t hf_decompress(hf_decompressor *decompressor, hf_crew *crew, uint8_t *into, size_t n) {
    hf_byte_source *source = decompressor->input.source;
    hf_codec_buffers *buffers = &decompressor->buffers;
    buffers->out = into;
    buffers->out_size = hf_min(n, LARGEST_STEP);
    /* One read of the source can hold gigabytes of text, so its own check is not enough. */
    if (hf_should_stop(source->monitor)) {
        source->error = ECANCELED;
        end_with_source(decompressor);
    }
    while (!decompressor->has_ended && buffers->out_size > 0) {
        if (take_step(decompressor, crew))
            continue;
        bool has_input = !source->ended && hf_source_is_ready(source);
        if (!has_input && !buffers->is_starved)
            buffers->is_starved = true;
        else if (source->ended)
            end_with_input(decompressor);
        else if (has_input || buffers->out == into)
            read_more(decompressor);
        else
            break;
    }
    return (size_t)(buffers->out - into);
}

bool hf_decompressor_has_ended(const hf_decompressor *decompressor) {
    return decompressor->has_ended;
}

const hf_codec *hf_decompressor_codec(const hf_decompressor *decompressor) {
    return decompressor->codec;
}

const hf_text_edges *hf_decompressor_edges(const hf_decompressor *decompressor) {
    return &decompressor->edges;
}

void hf_decompressor_take_range(hf_decompressor *decompressor, hf_edge start, uint64_t end) {
    decompressor->boundary = start;
    decompressor->input.offset = start.offset;
    decompressor->input.framing = start.framing;
    decompressor->parts.watched = end;
}

hf_decompressor *hf_decompressor_new(const hf_codec *codec, hf_byte_source *source, hf_bytes head,
                                     hf_fault *fault, hf_fault *warning) {
    hf_decompressor *decompressor = malloc(sizeof *decompressor);
    if (!decompressor)
        return NULL;
    *decompressor =
        (hf_decompressor){.buffers.refill = refill,
                          .codec = codec,
                          .input.source = source,
                          .fault = fault,
                          .warning = warning,
                          .parts = {.input = &decompressor->input, .watched = HF_UNKNOWN},
                          .edges = {{HF_UNKNOWN, 0}, {HF_UNKNOWN, 0}, HF_UNKNOWN}};
    if (hf_backlog_put(&decompressor->input.backlog, head.data, head.size))
        return decompressor;
    free(decompressor);
    return NULL;
}

void hf_decompressor_free(hf_decompressor *decompressor) {
    if (!decompressor)
        return;
    hf_parts_free(&decompressor->parts);
    hf_codec_free_state(decompressor->codec, decompressor->state);
    free(decompressor->input.backlog.data);
    free(decompressor);
}
