/* xz, and its relatives .lzma and lzip. liblzma reads each header, block and index of xz. They are
 * given to it one by one, so that other threads can take some of the blocks. */
#include <lzma.h>

#include "io/allocation.h"
#include "io/codec.h"

#define LZMA_FUNCTIONS(each)                                                                       \
    each(lzma_code) each(lzma_end) each(lzma_alone_decoder) each(lzma_stream_header_decode)        \
        each(lzma_stream_footer_decode) each(lzma_block_header_decode) each(lzma_block_decoder)    \
            each(lzma_block_unpadded_size) each(lzma_raw_decoder_memusage) each(lzma_check_size)   \
                each(lzma_index_hash_init) each(lzma_index_hash_append)                            \
                    each(lzma_index_hash_decode) each(lzma_index_hash_size)                        \
                        each(lzma_index_hash_end) each(lzma_index_decoder) each(lzma_index_end)

#define MEMORY_LIMIT (UINT64_C(1) << HF_WINDOW_BITS)

static const uint8_t MAGIC[] = {0xFD, '7', 'z', 'X', 'Z', 0};

/* The framing is the stream's kind of check, and these bits. */
enum { IN_STREAM = 16, HAS_HAD_BLOCK = 32 };

static lzma_check check_of(uint32_t framing) {
    return (lzma_check)(framing & LZMA_CHECK_ID_MAX);
}

typedef struct {
    enum { AT_BOUNDARY, IN_BLOCK, IN_INDEX, AT_FOOTER } stage;
    HF_TABLE_OF(LZMA_FUNCTIONS) lib;
    /* Only liblzma 5.4 and later have this. */
    lzma_ret (*lzma_lzip_decoder)(lzma_stream *stream, uint64_t memory_limit, uint32_t flags);
    lzma_stream stream;
    lzma_block block;
    lzma_index_hash *blocks_seen; /* which the index must agree with; null if some were not seen */
    lzma_index *unchecked_index;  /* which is then read only to get past it */
} xz_state;

static void *allocate(void *context, size_t count, size_t size) {
    (void)context;
    return hf_new_huge_buffer(count * size);
}

static void release(void *context, void *memory) {
    (void)context;
    hf_free_huge_buffer(memory);
}

static const lzma_allocator ALLOCATOR = {allocate, release, NULL};

static hf_codec_result result_of(lzma_ret code, hf_codec_result success) {
    return code == LZMA_OK || code == LZMA_BUF_ERROR || code == LZMA_STREAM_END ? success
           : code == LZMA_MEM_ERROR                                             ? HF_CODEC_NO_MEMORY
           : code == LZMA_MEMLIMIT_ERROR                                        ? HF_CODEC_TOO_LARGE
                                                                                : HF_CODEC_DAMAGED;
}

static hf_codec_result begin(void *state) {
    xz_state *xz = state;
    xz->stream.allocator = &ALLOCATOR;
    return HF_LOAD_TABLE("liblzma.so.5", &xz->lib, LZMA_FUNCTIONS) ? HF_CODEC_MORE
                                                                   : HF_CODEC_NO_LIBRARY;
}

static void end(void *state) {
    xz_state *xz = state;
    xz->lib.lzma_end(&xz->stream);
    xz->lib.lzma_index_hash_end(xz->blocks_seen, &ALLOCATOR);
    xz->lib.lzma_index_end(xz->unchecked_index, &ALLOCATOR);
}

static lzma_ret run(xz_state *xz, hf_codec_buffers *buffers) {
    HF_POINT_AT(&xz->stream, buffers);
    lzma_ret code = xz->lib.lzma_code(&xz->stream, LZMA_RUN);
    HF_CATCH_UP(&xz->stream, buffers);
    return code;
}

/* ---- Blocks ---- */

/* The filters are to be freed even if this fails. */
static lzma_ret read_block_header(const xz_state *xz, lzma_block *block, lzma_filter *filters,
                                  const uint8_t *header, uint32_t framing) {
    *block = (lzma_block){.version = 1,
                          .header_size = lzma_block_header_size_decode(*header),
                          .check = check_of(framing),
                          .filters = filters};
    filters->id = LZMA_VLI_UNKNOWN;
    return xz->lib.lzma_block_header_decode(block, &ALLOCATOR, header);
}

static void free_filters(lzma_block *block) {
    for (lzma_filter *filter = block->filters; filter->id != LZMA_VLI_UNKNOWN; filter++)
        hf_free_huge_buffer(filter->options);
    block->filters = NULL;
}

static hf_codec_result begin_block(xz_state *xz, hf_codec_buffers *buffers) {
    lzma_filter filters[LZMA_FILTERS_MAX + 1];
    lzma_ret code = read_block_header(xz, &xz->block, filters, buffers->in, buffers->framing);
    uint64_t memory = code == LZMA_OK ? xz->lib.lzma_raw_decoder_memusage(filters) : 0;
    if (memory > MEMORY_LIMIT)
        code = memory == UINT64_MAX ? LZMA_OPTIONS_ERROR : LZMA_MEMLIMIT_ERROR;
    if (code == LZMA_OK)
        code = xz->lib.lzma_block_decoder(&xz->stream, &xz->block);
    free_filters(&xz->block);
    hf_codec_advance(buffers, xz->block.header_size, 0);
    xz->stage = IN_BLOCK;
    return result_of(code, HF_CODEC_MORE);
}

static hf_codec_result adopt(void *state, const void *other) {
    xz_state *xz = state;
    const lzma_block *block = &((const xz_state *)other)->block;
    if (!xz->blocks_seen)
        return HF_CODEC_BOUNDARY;
    return result_of(xz->lib.lzma_index_hash_append(xz->blocks_seen,
                                                    xz->lib.lzma_block_unpadded_size(block),
                                                    block->uncompressed_size),
                     HF_CODEC_BOUNDARY);
}

static hf_codec_result continue_block(xz_state *xz, hf_codec_buffers *buffers) {
    lzma_ret code = run(xz, buffers);
    if (code != LZMA_STREAM_END)
        return result_of(code, HF_CODEC_MORE);
    xz->stage = AT_BOUNDARY;
    buffers->framing |= HAS_HAD_BLOCK;
    if (!buffers->is_ahead)
        return adopt(xz, xz);
    xz->lib.lzma_end(&xz->stream); /* a part that waits for its turn needs no dictionary */
    return HF_CODEC_BOUNDARY;
}

/* ---- Streams ---- */

static hf_codec_result begin_stream(xz_state *xz, hf_codec_buffers *buffers) {
    lzma_stream_flags flags;
    if (xz->lib.lzma_stream_header_decode(&flags, buffers->in) != LZMA_OK)
        return HF_CODEC_DAMAGED;
    if (!(xz->blocks_seen = xz->lib.lzma_index_hash_init(xz->blocks_seen, &ALLOCATOR)))
        return HF_CODEC_NO_MEMORY;
    return hf_codec_pass(buffers, LZMA_STREAM_HEADER_SIZE, IN_STREAM | flags.check);
}

static lzma_ret check_index(xz_state *xz, hf_codec_buffers *buffers) {
    size_t read = 0;
    lzma_ret code =
        xz->lib.lzma_index_hash_decode(xz->blocks_seen, buffers->in, &read, buffers->in_size);
    hf_codec_advance(buffers, read, 0);
    return code;
}

static lzma_ret skip_index(xz_state *xz, hf_codec_buffers *buffers) {
    enum { LARGEST_INDEX = 256 << 20 };
    lzma_ret code =
        xz->stage == IN_INDEX
            ? LZMA_OK
            : xz->lib.lzma_index_decoder(&xz->stream, &xz->unchecked_index, LARGEST_INDEX);
    return code == LZMA_OK ? run(xz, buffers) : code;
}

static hf_codec_result continue_index(xz_state *xz, hf_codec_buffers *buffers) {
    lzma_ret code = xz->blocks_seen ? check_index(xz, buffers) : skip_index(xz, buffers);
    xz->stage = code == LZMA_STREAM_END ? AT_FOOTER : IN_INDEX;
    return result_of(code, HF_CODEC_MORE);
}

static hf_codec_result end_stream(xz_state *xz, hf_codec_buffers *buffers) {
    lzma_stream_flags flags;
    xz->stage = AT_BOUNDARY;
    return xz->lib.lzma_stream_footer_decode(&flags, buffers->in) == LZMA_OK &&
                   flags.check == check_of(buffers->framing) &&
                   (!xz->blocks_seen ||
                    flags.backward_size == xz->lib.lzma_index_hash_size(xz->blocks_seen))
               ? hf_codec_pass(buffers, LZMA_STREAM_HEADER_SIZE, 0)
               : HF_CODEC_DAMAGED;
}

static hf_codec_result step(void *state, hf_codec_buffers *buffers) {
    xz_state *xz = state;
    if (xz->stage == IN_BLOCK)
        return continue_block(xz, buffers);
    if (xz->stage == AT_FOOTER || buffers->framing == 0) {
        if (buffers->framing == 0 &&
            memcmp(buffers->in, MAGIC, hf_min(buffers->in_size, sizeof MAGIC)) != 0)
            return HF_CODEC_DAMAGED;
        if (buffers->in_size < LZMA_STREAM_HEADER_SIZE)
            return HF_CODEC_MORE;
        return xz->stage == AT_FOOTER ? end_stream(xz, buffers) : begin_stream(xz, buffers);
    }
    if (buffers->in_size == 0)
        return HF_CODEC_MORE;
    if (xz->stage == IN_INDEX || *buffers->in == 0)
        return continue_index(xz, buffers);
    return buffers->in_size < lzma_block_header_size_decode(*buffers->in)
               ? HF_CODEC_MORE
               : begin_block(xz, buffers);
}

/* ---- Finding blocks ---- */

/* A block whose header has no sizes is followed chunk by chunk, as each chunk of LZMA2 has them. */
static bool add_up_chunks(hf_bytes in, lzma_block *block) {
    enum { COMPRESSED = 0x80, HAS_PROPERTIES = 0xC0 };
    const uint8_t *bytes = in.data;
    size_t at = block->header_size;
    for (block->uncompressed_size = 0; at + 5 <= in.size && bytes[at] != 0;) {
        const uint8_t *chunk = bytes + at;
        size_t text = ((size_t)chunk[1] << 8 | chunk[2]) + 1;
        bool is_compressed = *chunk >= COMPRESSED;
        block->uncompressed_size += text + (is_compressed ? (size_t)(*chunk & 31) << 16 : 0);
        at += is_compressed
                  ? (*chunk >= HAS_PROPERTIES ? 7u : 6u) + ((size_t)chunk[3] << 8 | chunk[4])
                  : 3 + text;
    }
    block->compressed_size = at + 1 - block->header_size;
    return at + 5 <= in.size;
}

static hf_piece_result measure_block(const xz_state *xz, hf_bytes in, hf_piece *piece) {
    lzma_block block;
    lzma_filter filters[LZMA_FILTERS_MAX + 1];
    lzma_ret code = read_block_header(xz, &block, filters, in.data, piece->framing);
    free_filters(&block);
    bool has_sizes = block.compressed_size <= INT32_MAX && block.uncompressed_size <= INT32_MAX;
    /* A first block without sizes is nearly always the only one. */
    if (code != LZMA_OK || (!has_sizes && !(piece->framing & HAS_HAD_BLOCK)))
        return HF_PIECE_UNKNOWN;
    if (!has_sizes && !add_up_chunks(in, &block))
        return HF_PIECE_GOES_ON;
    size_t size = (block.header_size + (size_t)block.compressed_size + 3) / 4 * 4;
    return hf_piece_of(in, piece,
                       (hf_piece){size + xz->lib.lzma_check_size(block.check),
                                  block.uncompressed_size, piece->framing | HAS_HAD_BLOCK});
}

static hf_piece_result measure(const void *state, hf_bytes in, bool is_last, hf_piece *piece) {
    (void)is_last;
    const uint8_t *bytes = in.data;
    if (in.size < LZMA_STREAM_HEADER_SIZE)
        return HF_PIECE_GOES_ON;
    if (piece->framing == 0)
        return hf_piece_of(in, piece,
                           (hf_piece){LZMA_STREAM_HEADER_SIZE, 0, IN_STREAM | check_of(bytes[7])});
    if (*bytes != 0)
        return in.size < lzma_block_header_size_decode(*bytes) ? HF_PIECE_GOES_ON
                                                               : measure_block(state, in, piece);
    /* This is the index. Another stream may follow it. */
    const uint8_t *next = hf_memmem(bytes, in.size, MAGIC, sizeof MAGIC);
    return next ? hf_piece_of(in, piece, (hf_piece){.size = (size_t)(next - bytes)})
                : HF_PIECE_GOES_ON;
}

/* The header has a checksum. Those that compressors write are short. */
static bool has_block_header(const xz_state *xz, const uint8_t *bytes, size_t n, uint32_t framing) {
    enum { RESERVED_FLAGS = 0x3C };
    size_t size = lzma_block_header_size_decode(*bytes);
    if (*bytes == 0 || size > hf_min(n, HF_LONGEST_PART_HEADER) || (bytes[1] & RESERVED_FLAGS))
        return false;
    lzma_block block;
    lzma_filter filters[LZMA_FILTERS_MAX + 1];
    lzma_ret code = read_block_header(xz, &block, filters, bytes, framing);
    free_filters(&block);
    return code == LZMA_OK;
}

/* Streams and blocks start at multiples of four. */
static bool find(const void *state, hf_bytes in, hf_edge *edge) {
    const uint8_t *bytes = in.data;
    for (size_t at = -edge->offset % 4; at + sizeof MAGIC <= in.size; at += 4) {
        bool is_stream = memcmp(bytes + at, MAGIC, sizeof MAGIC) == 0;
        if (is_stream || has_block_header(state, bytes + at, in.size - at, edge->framing)) {
            *edge = (hf_edge){edge->offset + at, is_stream ? 0 : edge->framing | HAS_HAD_BLOCK};
            return true;
        }
    }
    return false;
}

const hf_codec hf_codec_xz = {
    "xz", "liblzma.so.5", sizeof(xz_state), begin,        step,
    end,  measure,        .adopt = adopt,   .find = find, .can_begin_inside = true};

/* ---- .lzma, which is one member and has no parts ---- */

static hf_codec_result step_in_lzma(void *state, hf_codec_buffers *buffers) {
    xz_state *xz = state;
    if (xz->stage == AT_FOOTER)
        return HF_CODEC_DAMAGED;
    lzma_ret code =
        xz->stage == AT_BOUNDARY ? xz->lib.lzma_alone_decoder(&xz->stream, MEMORY_LIMIT) : LZMA_OK;
    code = code == LZMA_OK ? run(xz, buffers) : code;
    xz->stage = code == LZMA_STREAM_END ? AT_FOOTER : IN_BLOCK;
    return result_of(code, xz->stage == AT_FOOTER ? HF_CODEC_BOUNDARY : HF_CODEC_MORE);
}

const hf_codec hf_codec_lzma = {"lzma", "liblzma.so.5", sizeof(xz_state),
                                begin,  step_in_lzma,   .end = end};

/* ---- lzip ---- */

static hf_codec_result step_in_lzip(void *state, hf_codec_buffers *buffers) {
    xz_state *xz = state;
    lzma_ret code = LZMA_OK;
    if (xz->stage == AT_BOUNDARY) {
        if (memcmp(buffers->in, "LZIP", hf_min(buffers->in_size, 4)) != 0)
            return HF_CODEC_DAMAGED;
        if (!xz->lzma_lzip_decoder && !HF_LOAD_FUNCTION("liblzma.so.5", xz, lzma_lzip_decoder))
            return HF_CODEC_NO_LIBRARY;
        code = xz->lzma_lzip_decoder(&xz->stream, MEMORY_LIMIT, 0);
    }
    code = code == LZMA_OK ? run(xz, buffers) : code;
    xz->stage = code == LZMA_STREAM_END ? AT_BOUNDARY : IN_BLOCK;
    return result_of(code, xz->stage == AT_BOUNDARY ? HF_CODEC_BOUNDARY : HF_CODEC_MORE);
}

static bool find_in_lzip(const void *state, hf_bytes in, hf_edge *edge) {
    (void)state;
    return hf_find_magic(in, "LZIP\1", 5, edge);
}

const hf_codec hf_codec_lzip = {"lzip",
                                "liblzma.so.5, release 5.4 or later",
                                sizeof(xz_state),
                                begin,
                                step_in_lzip,
                                .end = end,
                                .find = find_in_lzip};
