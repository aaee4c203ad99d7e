/* gzip, by three libraries. libdeflate is the fastest, but takes only whole members. ISA-L streams
 * about three times as fast as zlib. zlib alone can do it all, and is the only one that is needed.
 */
#include "io/codec_gzip.h"

#include <libdeflate.h>
#include <zlib.h>
#if __has_include(<isa-l/igzip_lib.h>)
#include <isa-l/igzip_lib.h>
#define HAVE_ISAL
#endif

#include "io/codec.h"

#define ZLIB_FUNCTIONS(each)                                                                       \
    each(inflateInit2_) each(inflate) each(inflateReset) each(inflateEnd) each(crc32)
HF_LIBRARY(zlib, "libz.so.1", ZLIB_FUNCTIONS)

#define DEFLATE_FUNCTIONS(each)                                                                    \
    each(libdeflate_alloc_decompressor) each(libdeflate_free_decompressor)                         \
        each(libdeflate_gzip_decompress_ex) each(libdeflate_deflate_decompress)                    \
            each(libdeflate_crc32)
HF_LIBRARY(libdeflate, "libdeflate.so.0", DEFLATE_FUNCTIONS)

#ifdef HAVE_ISAL
#define ISAL_FUNCTIONS(each) each(isal_inflate_init) each(isal_inflate)
HF_LIBRARY(isal, "libisal.so.2", ISAL_FUNCTIONS)
#endif

enum { HEADER_SIZE = 10, SMALLEST_MEMBER = 20, HAS_HEADER_CRC = 2, MOST_TEXT_PER_BYTE = 1032 };

typedef struct {
    enum { BETWEEN_MEMBERS, IN_ZLIB, IN_ISAL, FAILED } stage;
    z_stream stream;
    struct libdeflate_decompressor *whole;
#ifdef HAVE_ISAL
    bool has_isal;
    struct inflate_state fast;
#endif
} gzip_state;

static hf_codec_result begin(void *state) {
    gzip_state *gzip = state;
    if (!load_zlib())
        return HF_CODEC_NO_LIBRARY;
#ifdef HAVE_ISAL
    gzip->has_isal = load_isal();
#endif
    int result =
        zlib.inflateInit2_(&gzip->stream, 16 + MAX_WBITS, ZLIB_VERSION, (int)sizeof(z_stream));
    return result == Z_OK          ? HF_CODEC_MORE
           : result == Z_MEM_ERROR ? HF_CODEC_NO_MEMORY
                                   : HF_CODEC_NO_LIBRARY;
}

static void end(void *state) {
    gzip_state *gzip = state;
    zlib.inflateEnd(&gzip->stream);
    if (gzip->whole)
        libdeflate.libdeflate_free_decompressor(gzip->whole);
}

static hf_codec_result end_member(gzip_state *gzip) {
    gzip->stage = BETWEEN_MEMBERS;
    zlib.inflateReset(&gzip->stream);
    return HF_CODEC_BOUNDARY;
}

#ifdef HAVE_ISAL
/* ISA-L may meet damage while it still holds sound text. How much depends on the sizes of the
 * reads, so all of it is given out first. */
static hf_codec_result give_held_text(struct inflate_state *fast, hf_codec_buffers *buffers) {
    size_t held = hf_excess((size_t)fast->tmp_out_valid, (size_t)fast->tmp_out_processed);
    size_t size = hf_min(held, buffers->out_size);
    memcpy(buffers->out, fast->tmp_out_buffer + fast->tmp_out_processed, size);
    fast->tmp_out_processed += (int32_t)size;
    hf_codec_advance(buffers, 0, size);
    return size < held ? HF_CODEC_MORE : HF_CODEC_DAMAGED;
}

static hf_codec_result step_in_isal(gzip_state *gzip, hf_codec_buffers *buffers) {
    if (gzip->stage == IN_ISAL) {
        HF_POINT_AT(&gzip->fast, buffers);
        gzip->stage = isal.isal_inflate(&gzip->fast) == ISAL_DECOMP_OK ? IN_ISAL : FAILED;
        HF_CATCH_UP(&gzip->fast, buffers);
    }
    if (gzip->stage == FAILED)
        return give_held_text(&gzip->fast, buffers);
    return gzip->fast.block_state == ISAL_BLOCK_FINISH ? end_member(gzip) : HF_CODEC_MORE;
}
#endif

static hf_codec_result step_in_zlib(gzip_state *gzip, hf_codec_buffers *buffers) {
    int flush = Z_NO_FLUSH;
#ifdef HAVE_ISAL
    /* zlib reads just the header, as ISA-L cannot take one that arrives in pieces. */
    flush = gzip->has_isal ? Z_BLOCK : Z_NO_FLUSH;
#endif
    HF_POINT_AT(&gzip->stream, buffers);
    int result = zlib.inflate(&gzip->stream, flush);
    HF_CATCH_UP(&gzip->stream, buffers);
#ifdef HAVE_ISAL
    if (gzip->has_isal && (gzip->stream.data_type & 128)) {
        isal.isal_inflate_init(&gzip->fast);
        gzip->fast.crc_flag = ISAL_GZIP_NO_HDR_VER;
        gzip->stage = IN_ISAL;
    }
#endif
    return result == Z_OK || result == Z_BUF_ERROR ? HF_CODEC_MORE
           : result == Z_STREAM_END                ? end_member(gzip)
           : result == Z_MEM_ERROR                 ? HF_CODEC_NO_MEMORY
                                                   : HF_CODEC_DAMAGED;
}

/* libdeflate does not check a header's own checksum, so such a member is left to the others. */
static bool can_take_whole(gzip_state *gzip, const hf_codec_buffers *buffers) {
    return buffers->is_ahead && buffers->in_size >= HEADER_SIZE &&
           !(buffers->in[3] & HAS_HEADER_CRC) &&
           (gzip->whole ||
            (load_libdeflate() && (gzip->whole = libdeflate.libdeflate_alloc_decompressor())));
}

static hf_codec_result take_whole(gzip_state *gzip, hf_codec_buffers *buffers) {
    size_t read, written;
    if (libdeflate.libdeflate_gzip_decompress_ex(gzip->whole, buffers->in, buffers->in_size,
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
        gzip->stage = IN_ZLIB;
    }
#ifdef HAVE_ISAL
    if (gzip->stage != IN_ZLIB)
        return step_in_isal(gzip, buffers);
#endif
    return step_in_zlib(gzip, buffers);
}

/* ---- Finding members ---- */

/* Besides the magic number, it goes by the values that compressors write in three other bytes. */
static bool looks_like_header(const uint8_t *at) {
    return memcmp(at, "\x1F\x8B\x08", 3) == 0 && at[3] < 32 && at[8] <= 4 &&
           (at[9] <= 19 || at[9] == 255);
}

/* Returns 0 if there is none. */
static size_t next_header(const uint8_t *bytes, size_t n) {
    for (size_t at = SMALLEST_MEMBER; at + HEADER_SIZE <= n; at++) {
        const uint8_t *magic = hf_memmem(bytes + at, n - at, "\x1F\x8B\x08", 3);
        if (!magic || (at = (size_t)(magic - bytes)) + HEADER_SIZE > n)
            break;
        if (looks_like_header(magic))
            return at;
    }
    return 0;
}

/* A BGZF member states its size. Any other ends where the next seems to start. Its last four bytes
 * are the size of its text. */
static hf_piece_result measure(hf_bytes in, bool is_last, hf_piece *piece) {
    const uint8_t *bytes = in.data;
    if (in.size < SMALLEST_MEMBER)
        return HF_PIECE_GOES_ON;
    if (memcmp(bytes, "\x1F\x8B\x08", 3) != 0)
        return HF_PIECE_UNKNOWN;
    bool is_bgzf = bytes[3] == 4 && memcmp(bytes + 12, "BC\2\0", 4) == 0;
    size_t size = is_bgzf ? hf_load16(bytes + 16) + 1u : next_header(bytes, in.size);
    size = size == 0 && is_last ? in.size : size;
    if (size == 0 || size > in.size)
        return HF_PIECE_GOES_ON;
    uint64_t text_size = size < SMALLEST_MEMBER ? 0 : hf_load32(bytes + size - 4);
    bool is_possible = text_size <= (uint64_t)size * MOST_TEXT_PER_BYTE;
    return hf_piece_of(in, piece, (hf_piece){size, is_possible ? text_size : 0, 0});
}

const hf_codec hf_codec_gzip = {
    "gzip",  "libz.so.1",         sizeof(gzip_state),     begin, step, end,
    measure, .joins_parts = true, .is_faster_ahead = true};

/* ---- For the members of a zip ---- */

bool hf_inflate_whole(hf_bytes in, uint8_t *text, size_t size) {
    struct libdeflate_decompressor *whole =
        load_libdeflate() ? libdeflate.libdeflate_alloc_decompressor() : NULL;
    if (!whole)
        return false;
    enum libdeflate_result result =
        libdeflate.libdeflate_deflate_decompress(whole, in.data, in.size, text, size, NULL);
    libdeflate.libdeflate_free_decompressor(whole);
    return result == LIBDEFLATE_SUCCESS;
}

static uint32_t crc32_by_zlib(uint32_t crc, const void *bytes, size_t n) {
    return (uint32_t)zlib.crc32(crc, bytes, (unsigned)n);
}

hf_crc32_function *hf_load_crc32(void) {
    return load_libdeflate() ? libdeflate.libdeflate_crc32 : load_zlib() ? crc32_by_zlib : NULL;
}
