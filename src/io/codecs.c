#include "io/codecs.h"

#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>
#if __has_include(<isa-l/igzip_lib.h>)
#include <isa-l/igzip_lib.h>
#define HAVE_ISAL
#endif

#include "io/on_demand.h"

/* The largest window that a file may ask for. zstd --long=31 needs this much. */
enum { WINDOW_BITS = sizeof(size_t) > 4 ? 31 : 30 };

static void advance(hf_codec_buffers *buffers, size_t in_left, size_t out_left) {
    buffers->in += buffers->in_size - in_left;
    buffers->out += buffers->out_size - out_left;
    buffers->in_size = in_left;
    buffers->out_size = out_left;
}

/* zlib, ISA-L, liblzma and bzip2 all name these fields alike. */
#define POINT_AT(stream, buffers)                                                                  \
    ((stream)->next_in = (void *)(buffers)->in, (stream)->avail_in = (unsigned)(buffers)->in_size, \
     (stream)->next_out = (void *)(buffers)->out,                                                  \
     (stream)->avail_out = (unsigned)(buffers)->out_size)

/* ---- gzip: ISA-L is about three times as fast as zlib ---- */

typedef struct {
    HF_FUNCTION_POINTER(inflateInit2_);
    HF_FUNCTION_POINTER(inflate);
    HF_FUNCTION_POINTER(inflateEnd);
    z_stream stream;
#ifdef HAVE_ISAL
    HF_FUNCTION_POINTER(isal_inflate_init);
    HF_FUNCTION_POINTER(isal_inflate);
    struct inflate_state fast;
    bool header_read;
#endif
} gzip_state;

static hf_codec_result gzip_begin(void *state) {
    gzip_state *gzip = state;
    if (!HF_LOAD_FUNCTION("libz.so.1", gzip, inflateInit2_) ||
        !HF_LOAD_FUNCTION("libz.so.1", gzip, inflate) ||
        !HF_LOAD_FUNCTION("libz.so.1", gzip, inflateEnd))
        return HF_CODEC_NO_LIBRARY;
    int result =
        gzip->inflateInit2_(&gzip->stream, 16 + MAX_WBITS, ZLIB_VERSION, (int)sizeof(z_stream));
    if (result != Z_OK)
        return result == Z_MEM_ERROR ? HF_CODEC_NO_MEMORY : HF_CODEC_NO_LIBRARY;
#ifdef HAVE_ISAL
    if (HF_LOAD_FUNCTION("libisal.so.2", gzip, isal_inflate_init) &&
        HF_LOAD_FUNCTION("libisal.so.2", gzip, isal_inflate)) {
        gzip->isal_inflate_init(&gzip->fast);
        gzip->fast.crc_flag = ISAL_GZIP_NO_HDR_VER;
    }
#endif
    return HF_CODEC_MORE;
}

static hf_codec_result gzip_step(void *state, hf_codec_buffers *buffers) {
    gzip_state *gzip = state;
    int flush = Z_NO_FLUSH;
#ifdef HAVE_ISAL
    if (gzip->header_read) {
        POINT_AT(&gzip->fast, buffers);
        int result = gzip->isal_inflate(&gzip->fast);
        advance(buffers, gzip->fast.avail_in, gzip->fast.avail_out);
        return result != ISAL_DECOMP_OK                      ? HF_CODEC_DAMAGED
               : gzip->fast.block_state == ISAL_BLOCK_FINISH ? HF_CODEC_MEMBER_END
                                                             : HF_CODEC_MORE;
    }
    /* zlib reads the header, as ISA-L cannot take one that arrives in pieces. */
    flush = gzip->isal_inflate ? Z_BLOCK : Z_NO_FLUSH;
#endif
    POINT_AT(&gzip->stream, buffers);
    int result = gzip->inflate(&gzip->stream, flush);
    advance(buffers, gzip->stream.avail_in, gzip->stream.avail_out);
#ifdef HAVE_ISAL
    gzip->header_read = flush == Z_BLOCK && (gzip->stream.data_type & 128);
#endif
    return result == Z_OK || result == Z_BUF_ERROR ? HF_CODEC_MORE
           : result == Z_STREAM_END                ? HF_CODEC_MEMBER_END
           : result == Z_MEM_ERROR                 ? HF_CODEC_NO_MEMORY
                                                   : HF_CODEC_DAMAGED;
}

static void gzip_end(void *state) {
    gzip_state *gzip = state;
    gzip->inflateEnd(&gzip->stream);
}

/* ---- zstd ---- */

typedef struct {
    HF_FUNCTION_POINTER(ZSTD_createDCtx);
    HF_FUNCTION_POINTER(ZSTD_DCtx_setParameter);
    HF_FUNCTION_POINTER(ZSTD_decompressStream);
    HF_FUNCTION_POINTER(ZSTD_getErrorCode);
    HF_FUNCTION_POINTER(ZSTD_freeDCtx);
    ZSTD_DCtx *context;
} zstd_state;

static hf_codec_result zstd_begin(void *state) {
    const char *library = "libzstd.so.1";
    zstd_state *zstd = state;
    if (!HF_LOAD_FUNCTION(library, zstd, ZSTD_createDCtx) ||
        !HF_LOAD_FUNCTION(library, zstd, ZSTD_DCtx_setParameter) ||
        !HF_LOAD_FUNCTION(library, zstd, ZSTD_decompressStream) ||
        !HF_LOAD_FUNCTION(library, zstd, ZSTD_getErrorCode) ||
        !HF_LOAD_FUNCTION(library, zstd, ZSTD_freeDCtx))
        return HF_CODEC_NO_LIBRARY;
    if (!(zstd->context = zstd->ZSTD_createDCtx()))
        return HF_CODEC_NO_MEMORY;
    zstd->ZSTD_DCtx_setParameter(zstd->context, ZSTD_d_windowLogMax, WINDOW_BITS);
    return HF_CODEC_MORE;
}

static hf_codec_result zstd_step(void *state, hf_codec_buffers *buffers) {
    zstd_state *zstd = state;
    /* On an error zstd withholds what the same call made, so a call is given one block's worth. */
    ZSTD_inBuffer in = {buffers->in, hf_min(buffers->in_size, 16 << 10), 0};
    ZSTD_outBuffer out = {buffers->out, buffers->out_size, 0};
    size_t result = zstd->ZSTD_decompressStream(zstd->context, &out, &in);
    advance(buffers, buffers->in_size - in.pos, out.size - out.pos);
    ZSTD_ErrorCode error = zstd->ZSTD_getErrorCode(result);
    if (error == ZSTD_error_frameParameter_windowTooLarge)
        return HF_CODEC_TOO_LARGE;
    if (error == ZSTD_error_memory_allocation)
        return HF_CODEC_NO_MEMORY;
    return error != ZSTD_error_no_error ? HF_CODEC_DAMAGED
           : result == 0                ? HF_CODEC_MEMBER_END
                                        : HF_CODEC_MORE;
}

static void zstd_end(void *state) {
    zstd_state *zstd = state;
    zstd->ZSTD_freeDCtx(zstd->context);
}

/* ---- xz ---- */

typedef struct {
    HF_FUNCTION_POINTER(lzma_stream_decoder);
    HF_FUNCTION_POINTER(lzma_code);
    HF_FUNCTION_POINTER(lzma_end);
    lzma_stream stream;
} xz_state;

static hf_codec_result xz_begin(void *state) {
    xz_state *xz = state;
    if (!HF_LOAD_FUNCTION("liblzma.so.5", xz, lzma_stream_decoder) ||
        !HF_LOAD_FUNCTION("liblzma.so.5", xz, lzma_code) ||
        !HF_LOAD_FUNCTION("liblzma.so.5", xz, lzma_end))
        return HF_CODEC_NO_LIBRARY;
    return xz->lzma_stream_decoder(&xz->stream, UINT64_C(1) << WINDOW_BITS, 0) == LZMA_OK
               ? HF_CODEC_MORE
               : HF_CODEC_NO_MEMORY;
}

static hf_codec_result xz_step(void *state, hf_codec_buffers *buffers) {
    xz_state *xz = state;
    POINT_AT(&xz->stream, buffers);
    lzma_ret result = xz->lzma_code(&xz->stream, LZMA_RUN);
    advance(buffers, xz->stream.avail_in, xz->stream.avail_out);
    if (result == LZMA_MEMLIMIT_ERROR || result == LZMA_MEM_ERROR)
        return result == LZMA_MEM_ERROR ? HF_CODEC_NO_MEMORY : HF_CODEC_TOO_LARGE;
    return result == LZMA_OK || result == LZMA_BUF_ERROR ? HF_CODEC_MORE
           : result == LZMA_STREAM_END                   ? HF_CODEC_MEMBER_END
                                                         : HF_CODEC_DAMAGED;
}

static void xz_end(void *state) {
    xz_state *xz = state;
    xz->lzma_end(&xz->stream);
}

/* ---- bzip2 ---- */

typedef struct {
    HF_FUNCTION_POINTER(BZ2_bzDecompressInit);
    HF_FUNCTION_POINTER(BZ2_bzDecompress);
    HF_FUNCTION_POINTER(BZ2_bzDecompressEnd);
    bz_stream stream;
} bzip2_state;

static hf_codec_result bzip2_begin(void *state) {
    bzip2_state *bzip2 = state;
    if (!HF_LOAD_FUNCTION("libbz2.so.1", bzip2, BZ2_bzDecompressInit) ||
        !HF_LOAD_FUNCTION("libbz2.so.1", bzip2, BZ2_bzDecompress) ||
        !HF_LOAD_FUNCTION("libbz2.so.1", bzip2, BZ2_bzDecompressEnd))
        return HF_CODEC_NO_LIBRARY;
    return bzip2->BZ2_bzDecompressInit(&bzip2->stream, 0, 0) == BZ_OK ? HF_CODEC_MORE
                                                                      : HF_CODEC_NO_MEMORY;
}

static hf_codec_result bzip2_step(void *state, hf_codec_buffers *buffers) {
    bzip2_state *bzip2 = state;
    POINT_AT(&bzip2->stream, buffers);
    int result = bzip2->BZ2_bzDecompress(&bzip2->stream);
    advance(buffers, bzip2->stream.avail_in, bzip2->stream.avail_out);
    return result == BZ_OK           ? HF_CODEC_MORE
           : result == BZ_STREAM_END ? HF_CODEC_MEMBER_END
           : result == BZ_MEM_ERROR  ? HF_CODEC_NO_MEMORY
                                     : HF_CODEC_DAMAGED;
}

static void bzip2_end(void *state) {
    bzip2_state *bzip2 = state;
    bzip2->BZ2_bzDecompressEnd(&bzip2->stream);
}

/* ---- Telling them apart ---- */

static const hf_codec GZIP = {"gzip",     "libz.so.1", sizeof(gzip_state),
                              gzip_begin, gzip_step,   gzip_end};
static const hf_codec ZSTD = {"zstd",     "libzstd.so.1", sizeof(zstd_state),
                              zstd_begin, zstd_step,      zstd_end};
static const hf_codec XZ = {"xz", "liblzma.so.5", sizeof(xz_state), xz_begin, xz_step, xz_end};
static const hf_codec BZIP2 = {"bzip2",     "libbz2.so.1", sizeof(bzip2_state),
                               bzip2_begin, bzip2_step,    bzip2_end};

const hf_codec *hf_codec_for(const uint8_t *head, size_t n, bool *undecided) {
    /* A text could begin with "BZh", so the magic number after that must be right too. */
    static const struct {
        const hf_codec *codec;
        size_t size;
        const char *bytes;
    } magics[] = {{&GZIP, 3, "\x1F\x8B\x08"},     {&ZSTD, 4, "\x28\xB5\x2F\xFD"},
                  {&ZSTD, 4, "\x50\x2A\x4D\x18"}, {&XZ, 6, "\xFD\x37\x7A\x58\x5A\0"},
                  {&BZIP2, 10, "BZh?1AY&SY"},     {&BZIP2, 10, "BZh?\x17\x72\x45\x38\x50\x90"}};
    *undecided = false;
    for (size_t i = 0; i < HF_COUNT_OF(magics); i++) {
        const char *magic = magics[i].bytes;
        size_t same = 0, most = hf_min(n, magics[i].size);
        while (same < most && (magic[same] == '?' ? head[same] >= '1' && head[same] <= '9'
                                                  : head[same] == (uint8_t)magic[same]))
            same++;
        if (same == magics[i].size)
            return magics[i].codec;
        *undecided |= same == n;
    }
    return NULL;
}
