/* gzip, by three libraries. libdeflate is the fastest, but takes only whole members. ISA-L streams.
 * zlib alone can do it all, and is the only one that must be there at run time. */
#include <libdeflate.h>
#include <stdlib.h>
#include <zlib.h>

#include "io/fast_inflate.h"

#define ZLIB_FUNCTIONS(each) each(inflateInit2_) each(inflate) each(inflateReset) each(inflateEnd)
#define DEFLATE_FUNCTIONS(each)                                                                    \
    each(libdeflate_alloc_decompressor) each(libdeflate_free_decompressor)                         \
        each(libdeflate_gzip_decompress_ex)

enum { HEADER_SIZE = 10, SMALLEST_MEMBER = 20, HAS_HEADER_CRC = 2, MOST_TEXT_PER_BYTE = 1032 };

typedef struct {
    enum { BETWEEN_MEMBERS, IN_ZLIB, IN_ISAL } stage;
    HF_TABLE_OF(ZLIB_FUNCTIONS) zlib;
    HF_TABLE_OF(DEFLATE_FUNCTIONS) deflate;
    bool has_tried_deflate, has_tried_isal;
    z_stream stream;
    struct libdeflate_decompressor *whole;
    hf_fast_inflater *fast;
} gzip_state;

static hf_codec_result begin(void *state) {
    gzip_state *gzip = state;
    if (!HF_LOAD_TABLE("libz.so.1", &gzip->zlib, ZLIB_FUNCTIONS))
        return HF_CODEC_NO_LIBRARY;
    int result = gzip->zlib.inflateInit2_(&gzip->stream, 16 + MAX_WBITS, ZLIB_VERSION,
                                          (int)sizeof(z_stream));
    return result == Z_OK          ? HF_CODEC_MORE
           : result == Z_MEM_ERROR ? HF_CODEC_NO_MEMORY
                                   : HF_CODEC_NO_LIBRARY;
}

static void end(void *state) {
    gzip_state *gzip = state;
    gzip->zlib.inflateEnd(&gzip->stream);
    free(gzip->fast);
    if (gzip->whole)
        gzip->deflate.libdeflate_free_decompressor(gzip->whole);
}

static hf_codec_result end_member(gzip_state *gzip) {
    gzip->stage = BETWEEN_MEMBERS;
    gzip->zlib.inflateReset(&gzip->stream);
    return HF_CODEC_BOUNDARY;
}

static hf_codec_result step_in_isal(gzip_state *gzip, hf_codec_buffers *buffers) {
    hf_codec_result result = hf_fast_inflate(gzip->fast, buffers);
    return result == HF_CODEC_BOUNDARY ? end_member(gzip) : result;
}

/* If there is ISA-L, zlib reads just the header, as that cannot take one that arrives in pieces. */
static hf_codec_result step_in_zlib(gzip_state *gzip, hf_codec_buffers *buffers) {
    enum { IS_AT_BLOCK = 128 };
    HF_POINT_AT(&gzip->stream, buffers);
    int result = gzip->zlib.inflate(&gzip->stream, gzip->fast ? Z_BLOCK : Z_NO_FLUSH);
    HF_CATCH_UP(&gzip->stream, buffers);
    if (gzip->fast && (gzip->stream.data_type & IS_AT_BLOCK)) {
        hf_fast_inflater_begin(gzip->fast);
        gzip->stage = IN_ISAL;
    }
    return result == Z_OK || result == Z_BUF_ERROR ? HF_CODEC_MORE
           : result == Z_STREAM_END                ? end_member(gzip)
           : result == Z_MEM_ERROR                 ? HF_CODEC_NO_MEMORY
                                                   : HF_CODEC_DAMAGED;
}

/* libdeflate does not check a header's own checksum, so such a member is left to the others. */
static bool can_take_whole(gzip_state *gzip, const hf_codec_buffers *buffers) {
    if (!buffers->is_ahead || buffers->in_size < HEADER_SIZE || (buffers->in[3] & HAS_HEADER_CRC))
        return false;
    if (!gzip->has_tried_deflate &&
        HF_LOAD_TABLE("libdeflate.so.0", &gzip->deflate, DEFLATE_FUNCTIONS))
        gzip->whole = gzip->deflate.libdeflate_alloc_decompressor();
    gzip->has_tried_deflate = true;
    return gzip->whole != NULL;
}

static hf_codec_result take_whole(gzip_state *gzip, hf_codec_buffers *buffers) {
    size_t read, written;
    if (gzip->deflate.libdeflate_gzip_decompress_ex(gzip->whole, buffers->in, buffers->in_size,
                                                    buffers->out, buffers->out_size, &read,
                                                    &written) != LIBDEFLATE_SUCCESS)
        return HF_CODEC_DAMAGED;
    hf_codec_advance(buffers, read, written);
    return HF_CODEC_BOUNDARY;
}

static hf_codec_result step(void *state, hf_codec_buffers *buffers) {
    gzip_state *gzip = state;
    if (gzip->stage == BETWEEN_MEMBERS) {
        if (memcmp(buffers->in, "\x1F\x8B", hf_min(buffers->in_size, 2)) != 0)
            return HF_CODEC_TRAILER;
        if (buffers->in_size < 2)
            return HF_CODEC_MORE;
        if (can_take_whole(gzip, buffers))
            return take_whole(gzip, buffers);
        if (!gzip->has_tried_isal)
            gzip->fast = hf_fast_inflater_new();
        gzip->has_tried_isal = true;
        gzip->stage = IN_ZLIB;
    }
    return gzip->stage == IN_ISAL ? step_in_isal(gzip, buffers) : step_in_zlib(gzip, buffers);
}

/* ---- Finding members ---- */

/* For a magic number. It goes by the values that compressors write in three other bytes. */
static bool looks_like_header(const uint8_t *at) {
    return at[3] < 32 && at[8] <= 4 && (at[9] <= 19 || at[9] == 255);
}

/* The first from `at` on, or n if there is none. */
static size_t next_header(const uint8_t *bytes, size_t at, size_t n) {
    for (; at + HEADER_SIZE <= n; at++) {
        const uint8_t *magic = hf_memmem(bytes + at, n - at, "\x1F\x8B\x08", 3);
        if (!magic || (at = (size_t)(magic - bytes)) + HEADER_SIZE > n)
            break;
        if (looks_like_header(magic))
            return at;
    }
    return n;
}

static bool find(const void *state, hf_bytes in, hf_edge *edge) {
    (void)state;
    size_t at = next_header(in.data, 0, in.size);
    *edge = (hf_edge){edge->offset + at, 0};
    return at < in.size;
}

/* A BGZF member states its size. Any other ends where the next seems to start. Its last four bytes
 * are the size of its text. */
static hf_piece_result measure(const void *state, hf_bytes in, bool is_last, hf_piece *piece) {
    (void)state;
    const uint8_t *bytes = in.data;
    if (in.size < SMALLEST_MEMBER)
        return HF_PIECE_GOES_ON;
    if (memcmp(bytes, "\x1F\x8B\x08", 3) != 0)
        return HF_PIECE_UNKNOWN;
    bool is_bgzf = bytes[3] == 4 && memcmp(bytes + 12, "BC\2\0", 4) == 0;
    size_t size =
        is_bgzf ? hf_load16(bytes + 16) + 1u : next_header(bytes, SMALLEST_MEMBER, in.size);
    if (size > in.size || (size == in.size && !is_bgzf && !is_last))
        return HF_PIECE_GOES_ON;
    uint64_t text_size = size < SMALLEST_MEMBER ? 0 : hf_load32(bytes + size - 4);
    bool is_possible = text_size <= (uint64_t)size * MOST_TEXT_PER_BYTE;
    return hf_piece_of(in, piece, (hf_piece){size, is_possible ? text_size : 0, 0});
}

const hf_codec hf_codec_gzip = {
    "gzip",  "libz.so.1",         sizeof(gzip_state),      begin,       step, end,
    measure, .joins_parts = true, .is_faster_ahead = true, .find = find};
