/* zstd. Its frames are its parts. */
#include <zstd.h>
#include <zstd_errors.h>

#include "io/codec.h"

#define ZSTD_FUNCTIONS(each)                                                                       \
    each(ZSTD_createDCtx) each(ZSTD_DCtx_setParameter) each(ZSTD_decompressStream)                 \
        each(ZSTD_decompressDCtx) each(ZSTD_getErrorCode) each(ZSTD_freeDCtx)

/* Bits of a frame's fifth byte. */
enum { HAS_CHECKSUM = 4, IS_ONE_SEGMENT = 32 };

typedef struct {
    HF_TABLE_OF(ZSTD_FUNCTIONS) lib;
    ZSTD_DCtx *context;
    bool is_in_frame, holds_text;
} zstd_state;

/* ---- Finding frames ---- */

/* Each block has three bytes of header: whether it is the last, its type, and a size. */
static hf_piece_result measure_blocks(hf_bytes in, size_t at, hf_piece *piece) {
    enum { RAW, REPEATED, COMPRESSED };
    const uint8_t *bytes = in.data;
    uint64_t most_text = 0;
    for (bool is_last_block = false; !is_last_block;) {
        if (at + 3 > in.size)
            return HF_PIECE_GOES_ON;
        uint32_t header = hf_load32(bytes + at - 1) >> 8, type = header >> 1 & 3;
        most_text += type == COMPRESSED ? ZSTD_BLOCKSIZE_MAX : header >> 3;
        at += 3 + (type == REPEATED ? 1 : header >> 3);
        is_last_block = header & 1;
    }
    return hf_piece_of(in, piece, (hf_piece){at + (bytes[4] & HAS_CHECKSUM ? 4 : 0), most_text, 0});
}

static hf_piece_result measure(const void *state, hf_bytes in, bool is_last, hf_piece *piece) {
    (void)state, (void)is_last;
    static const uint8_t id_sizes[] = {0, 1, 2, 4}, length_sizes[] = {0, 2, 4, 8};
    const uint8_t *bytes = in.data;
    if (in.size < HF_SKIPPABLE_HEADER)
        return HF_PIECE_GOES_ON;
    if (hf_is_skippable(bytes) && hf_load32(bytes + 4) <= INT32_MAX)
        return hf_piece_of(in, piece,
                           (hf_piece){.size = HF_SKIPPABLE_HEADER + (size_t)hf_load32(bytes + 4)});
    if (hf_load32(bytes) != ZSTD_MAGICNUMBER)
        return HF_PIECE_UNKNOWN;
    size_t length_size = length_sizes[bytes[4] >> 6];
    size_t window_size = !(bytes[4] & IS_ONE_SEGMENT) || length_size == 0;
    if (!(bytes[4] & IS_ONE_SEGMENT) && 10 + bytes[5] / 8 >= HF_WINDOW_BITS)
        return HF_PIECE_UNKNOWN; /* only streaming enforces the limit */
    return measure_blocks(in, 5 + window_size + id_sizes[bytes[4] & 3] + length_size, piece);
}

static bool find(const void *state, hf_bytes in, hf_edge *edge) {
    (void)state;
    return hf_find_magic(in, "\x28\xB5\x2F\xFD", 4, edge);
}

/* ---- Decompressing ---- */

static hf_codec_result begin(void *state) {
    zstd_state *zstd = state;
    if (!HF_LOAD_TABLE("libzstd.so.1", &zstd->lib, ZSTD_FUNCTIONS))
        return HF_CODEC_NO_LIBRARY;
    if (!(zstd->context = zstd->lib.ZSTD_createDCtx()))
        return HF_CODEC_NO_MEMORY;
    zstd->lib.ZSTD_DCtx_setParameter(zstd->context, ZSTD_d_windowLogMax, HF_WINDOW_BITS);
    return HF_CODEC_MORE;
}

static void end(void *state) {
    zstd_state *zstd = state;
    zstd->lib.ZSTD_freeDCtx(zstd->context);
}

static hf_codec_result result_of(const zstd_state *zstd, size_t code, hf_codec_result success) {
    switch (zstd->lib.ZSTD_getErrorCode(code)) {
    case ZSTD_error_no_error:
        return success;
    case ZSTD_error_frameParameter_windowTooLarge:
        return HF_CODEC_TOO_LARGE;
    case ZSTD_error_memory_allocation:
        return HF_CODEC_NO_MEMORY;
    default:
        return HF_CODEC_DAMAGED;
    }
}

/* Taking a frame whole saves a copy, but lets damaged data reach back past its window. So the frame
 * needs a checksum, or a window that covers it. Returns its size, or else 0. */
static size_t size_to_take_whole(const hf_codec_buffers *buffers) {
    hf_piece frame = {0};
    return buffers->is_ahead &&
                   measure(NULL, (hf_bytes){buffers->in, buffers->in_size}, true, &frame) ==
                       HF_PIECE_FOUND &&
                   (buffers->in[4] & (HAS_CHECKSUM | IS_ONE_SEGMENT))
               ? frame.size
               : 0;
}

static hf_codec_result take_whole(zstd_state *zstd, hf_codec_buffers *buffers, size_t size) {
    size_t written = zstd->lib.ZSTD_decompressDCtx(zstd->context, buffers->out, buffers->out_size,
                                                   buffers->in, size);
    hf_codec_result result = result_of(zstd, written, HF_CODEC_BOUNDARY);
    if (result == HF_CODEC_BOUNDARY)
        hf_codec_advance(buffers, size, written);
    return result;
}

/* On an error zstd withholds what the same call made. So a call either reads or writes. */
static hf_codec_result stream_once(zstd_state *zstd, hf_codec_buffers *buffers) {
    bool writes = zstd->holds_text;
    ZSTD_inBuffer in = {buffers->in, writes ? 0 : buffers->in_size, 0};
    ZSTD_outBuffer out = {buffers->out, writes ? buffers->out_size : 0, 0};
    size_t wanted = zstd->lib.ZSTD_decompressStream(zstd->context, &out, &in);
    hf_codec_advance(buffers, in.pos, out.pos);
    zstd->is_in_frame = wanted != 0;
    zstd->holds_text = zstd->is_in_frame && (!writes || out.pos == out.size);
    return result_of(zstd, wanted, zstd->is_in_frame ? HF_CODEC_MORE : HF_CODEC_BOUNDARY);
}

static hf_codec_result step(void *state, hf_codec_buffers *buffers) {
    zstd_state *zstd = state;
    size_t size = zstd->is_in_frame ? 0 : size_to_take_whole(buffers);
    if (size > 0)
        return take_whole(zstd, buffers, size);
    const uint8_t *out = buffers->out;
    hf_codec_result result = HF_CODEC_MORE;
    while (result == HF_CODEC_MORE && buffers->out == out &&
           (zstd->holds_text ? buffers->out_size : buffers->in_size) > 0)
        result = stream_once(zstd, buffers);
    return result;
}

const hf_codec hf_codec_zstd = {"zstd", "libzstd.so.1", sizeof(zstd_state),  begin,       step,
                                end,    measure,        .joins_parts = true, .find = find};
