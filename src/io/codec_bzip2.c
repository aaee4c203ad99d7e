/* bzip2. Its blocks are independent, but they start at any bit, and libbz2 takes only whole
 * streams. So each block is moved to the start of a byte, and given to it as a stream of its own.
 */
#include <bzlib.h>

#include "io/allocation.h"
#include "io/codec.h"

#define BZIP2_FUNCTIONS(each)                                                                      \
    each(BZ2_bzDecompressInit) each(BZ2_bzDecompress) each(BZ2_bzDecompressEnd)

/* One of these starts each block, and the end of a stream. A 32-bit checksum follows it. */
#define BLOCK_MAGIC UINT64_C(0x314159265359)
#define END_MAGIC UINT64_C(0x177245385090)

enum {
    HEADER_SIZE = 4,
    MARKER_BITS = 48 + 32,
    /* A block usually has under 1 MB of text. Only long runs of one byte give it more. */
    MOST_TEXT = 16 << 20,
    LARGEST_TABLE = 3600000,
};

/* The framing is the stream's block size, as a digit, and the next block's first bit. */
static uint32_t framing_of(uint32_t digit, size_t bit) {
    return digit | (uint32_t)(bit % 8) << 8;
}

static uint8_t digit_of(uint32_t framing) {
    return (uint8_t)framing;
}

static size_t bit_of(uint32_t framing) {
    return framing >> 8;
}

typedef struct {
    enum { AT_BOUNDARY, READING, WRITING, AFTER_BLOCK } stage;
    HF_TABLE_OF(BZIP2_FUNCTIONS) lib;
    bz_stream stream;
    uint32_t block_crc, stream_crc;
    bool lacks_first_blocks; /* of this stream, so its checksum is not known */
    /* libbz2 walks this at random, so it lies in huge pages. It is kept from block to block. */
    void *table;
} bzip2_state;

/* It reads only the bytes that hold those bits, which are at most 48. */
static uint64_t bits_at(const uint8_t *bytes, size_t bit, size_t count) {
    uint64_t value = 0;
    for (size_t at = bit / 8; at * 8 < bit + count; at++)
        value = value << 8 | bytes[at];
    return value >> (-(bit + count) % 8) & hf_low_bits(count);
}

static bool has_magic_at(const uint8_t *bytes, size_t bit) {
    uint64_t bits = bits_at(bytes, bit, 48);
    return bits == BLOCK_MAGIC || bits == END_MAGIC;
}

static bool could_be_header(const uint8_t *bytes, size_t n) {
    return memcmp(bytes, "BZh", hf_min(n, 3)) == 0 &&
           (n < HEADER_SIZE || (bytes[3] >= '1' && bytes[3] <= '9'));
}

/* ---- Memory ---- */

static void *allocate(void *state, int count, int size) {
    bzip2_state *bzip2 = state;
    size_t total = (size_t)count * (size_t)size;
    if (total < LARGEST_TABLE / 9 || total > LARGEST_TABLE)
        return malloc(total);
    return bzip2->table ? bzip2->table : (bzip2->table = hf_new_huge_buffer(LARGEST_TABLE));
}

static void release(void *state, void *memory) {
    if (memory != ((bzip2_state *)state)->table)
        free(memory);
}

static hf_codec_result begin(void *state) {
    bzip2_state *bzip2 = state;
    return HF_LOAD_TABLE("libbz2.so.1", &bzip2->lib, BZIP2_FUNCTIONS) ? HF_CODEC_MORE
                                                                      : HF_CODEC_NO_LIBRARY;
}

static void end(void *state) {
    bzip2_state *bzip2 = state;
    if (bzip2->stream.state)
        bzip2->lib.BZ2_bzDecompressEnd(&bzip2->stream);
    hf_free_huge_buffer(bzip2->table);
}

/* ---- Blocks ---- */

/* Gives libbz2 input and no room, so it stops at the byte that holds a block's last bit. */
static hf_codec_result feed(bzip2_state *bzip2, uint8_t *bytes, size_t n, size_t *taken) {
    bzip2->stream.next_in = (char *)bytes;
    bzip2->stream.avail_in = (unsigned)n;
    bzip2->stream.avail_out = 0;
    int code = bzip2->lib.BZ2_bzDecompress(&bzip2->stream);
    *taken = n - bzip2->stream.avail_in;
    return code == BZ_OK          ? HF_CODEC_MORE
           : code == BZ_MEM_ERROR ? HF_CODEC_NO_MEMORY
                                  : HF_CODEC_DAMAGED;
}

static hf_codec_result begin_block(bzip2_state *bzip2, uint32_t framing) {
    bzip2->stream = (bz_stream){.bzalloc = allocate, .bzfree = release, .opaque = bzip2};
    if (bzip2->lib.BZ2_bzDecompressInit(&bzip2->stream, 0, 0) != BZ_OK)
        return HF_CODEC_NO_MEMORY;
    bzip2->stage = READING;
    size_t taken;
    return feed(bzip2, (uint8_t[]){'B', 'Z', 'h', digit_of(framing)}, HEADER_SIZE, &taken);
}

/* The input is left at the last byte that libbz2 has taken, since the block may end anywhere in
 * that. The first byte of each feed is therefore one that it has had already. */
static hf_codec_result read_block(bzip2_state *bzip2, hf_codec_buffers *buffers, size_t first) {
    uint8_t moved[4096];
    size_t bit = bit_of(buffers->framing), taken;
    size_t n = hf_min(hf_excess(buffers->in_size, first + 1), sizeof moved);
    const uint8_t *in = buffers->in + first;
    for (size_t i = 0; i < n; i++)
        moved[i] = (uint8_t)(in[i] << bit | in[i + 1] >> (8 - bit));
    hf_codec_result result = feed(bzip2, moved, n, &taken);
    hf_codec_advance(buffers, first + taken - 1, 0);
    bzip2->stage = taken < n ? WRITING : READING;
    return result;
}

static hf_codec_result write_block(bzip2_state *bzip2, hf_codec_buffers *buffers) {
    HF_POINT_AT(&bzip2->stream, buffers);
    bzip2->stream.avail_in = 0;
    int code = bzip2->lib.BZ2_bzDecompress(&bzip2->stream);
    hf_codec_advance(buffers, 0, buffers->out_size - bzip2->stream.avail_out);
    if (code == BZ_OK && buffers->out_size > 0) {
        bzip2->lib.BZ2_bzDecompressEnd(&bzip2->stream);
        bzip2->stage = AFTER_BLOCK;
    }
    return code == BZ_OK ? HF_CODEC_MORE : HF_CODEC_DAMAGED;
}

static hf_codec_result adopt(void *state, const void *other) {
    uint32_t *crc = &((bzip2_state *)state)->stream_crc;
    *crc = (*crc << 1 | *crc >> 31) ^ ((const bzip2_state *)other)->block_crc;
    return HF_CODEC_BOUNDARY;
}

/* The block has ended at one of eight bits. No magic number overlaps another so closely, so the one
 * that follows tells which. */
static hf_codec_result end_block(bzip2_state *bzip2, hf_codec_buffers *buffers) {
    size_t first = bit_of(buffers->framing) + 1;
    if (buffers->in_size * 8 < first + 7 + 48)
        return HF_CODEC_MORE;
    for (size_t bit = first; bit < first + 8; bit++)
        if (has_magic_at(buffers->in, bit)) {
            bzip2->stage = AT_BOUNDARY;
            adopt(bzip2, bzip2);
            return hf_codec_pass(buffers, bit / 8, framing_of(digit_of(buffers->framing), bit));
        }
    return HF_CODEC_DAMAGED;
}

/* ---- Streams ---- */

static hf_codec_result read_marker(bzip2_state *bzip2, hf_codec_buffers *buffers) {
    size_t bit = bit_of(buffers->framing), size = (bit + MARKER_BITS + 7) / 8;
    if (buffers->in_size < size)
        return HF_CODEC_MORE;
    uint32_t crc = (uint32_t)bits_at(buffers->in, bit + 48, 32);
    if (bits_at(buffers->in, bit, 48) == END_MAGIC)
        return crc == bzip2->stream_crc || bzip2->lacks_first_blocks
                   ? hf_codec_pass(buffers, size, 0)
                   : HF_CODEC_DAMAGED;
    bzip2->block_crc = crc;
    hf_codec_result result = begin_block(bzip2, buffers->framing);
    return result == HF_CODEC_MORE ? read_block(bzip2, buffers, 0) : result;
}

static hf_codec_result read_header(bzip2_state *bzip2, hf_codec_buffers *buffers) {
    if (!could_be_header(buffers->in, buffers->in_size))
        return HF_CODEC_TRAILER;
    bzip2->stream_crc = 0;
    bzip2->lacks_first_blocks = false;
    return buffers->in_size < HEADER_SIZE
               ? HF_CODEC_MORE
               : hf_codec_pass(buffers, HEADER_SIZE, framing_of(buffers->in[3], 0));
}

static void begin_inside(void *state) {
    ((bzip2_state *)state)->lacks_first_blocks = true;
}

static hf_codec_result step(void *state, hf_codec_buffers *buffers) {
    bzip2_state *bzip2 = state;
    if (bzip2->stage == AT_BOUNDARY)
        return buffers->framing ? read_marker(bzip2, buffers) : read_header(bzip2, buffers);
    hf_codec_result result = HF_CODEC_MORE;
    if (bzip2->stage == READING)
        result = read_block(bzip2, buffers, 1);
    /* A file that is cut short may still have all of its last block. */
    bool has_no_more = buffers->is_last && buffers->in_size <= 2;
    if (result == HF_CODEC_MORE &&
        (bzip2->stage == WRITING || (bzip2->stage == READING && has_no_more)))
        result = write_block(bzip2, buffers);
    return result == HF_CODEC_MORE && bzip2->stage == AFTER_BLOCK ? end_block(bzip2, buffers)
                                                                  : result;
}

/* ---- Finding blocks ---- */

/* Returns the first bit of one that starts in byte `at` or later, or SIZE_MAX. At each of the eight
 * bits where a magic number can start, it covers the next bytes whole. A table says for each value
 * of a byte which of the sixteen cases fit. */
static size_t next_magic(const uint8_t *bytes, size_t at, size_t n) {
    uint16_t second[256] = {0}, third[256] = {0};
    for (unsigned i = 0; i < 16; i++) {
        uint64_t magic = i < 8 ? BLOCK_MAGIC : END_MAGIC;
        second[(uint8_t)(magic >> (32 + i % 8))] |= (uint16_t)(1u << i);
        third[(uint8_t)(magic >> (24 + i % 8))] |= (uint16_t)(1u << i);
    }
    for (; at + 7 <= n; at++) {
        unsigned fitting = second[bytes[at + 1]] & third[bytes[at + 2]];
        for (; fitting; fitting &= fitting - 1)
            if (has_magic_at(bytes + at, hf_lowest_bit(fitting) % 8))
                return at * 8 + hf_lowest_bit(fitting) % 8;
    }
    return SIZE_MAX;
}

static bool find(const void *state, hf_bytes in, hf_edge *edge) {
    (void)state;
    size_t bit = next_magic(in.data, 0, in.size);
    *edge = (hf_edge){edge->offset + bit / 8, framing_of(digit_of(edge->framing), bit)};
    return bit != SIZE_MAX;
}

static hf_piece_result measure(const void *state, hf_bytes in, bool is_last, hf_piece *piece) {
    (void)state, (void)is_last;
    const uint8_t *bytes = in.data;
    size_t bit = bit_of(piece->framing), marker_size = (bit + MARKER_BITS + 7) / 8;
    if (in.size < marker_size)
        return HF_PIECE_GOES_ON;
    if (piece->framing == 0)
        return could_be_header(bytes, in.size)
                   ? hf_piece_of(in, piece, (hf_piece){HEADER_SIZE, 0, framing_of(bytes[3], 0)})
                   : HF_PIECE_UNKNOWN;
    if (bits_at(bytes, bit, 48) == END_MAGIC)
        return hf_piece_of(in, piece, (hf_piece){.size = marker_size});
    size_t next = next_magic(bytes, MARKER_BITS / 8, in.size);
    uint32_t framing = framing_of(digit_of(piece->framing), next);
    return next != SIZE_MAX ? hf_piece_of(in, piece, (hf_piece){next / 8, MOST_TEXT, framing})
                            : HF_PIECE_GOES_ON;
}

const hf_codec hf_codec_bzip2 = {"bzip2",
                                 "libbz2.so.1",
                                 sizeof(bzip2_state),
                                 begin,
                                 step,
                                 end,
                                 measure,
                                 .adopt = adopt,
                                 .find = find,
                                 .can_begin_inside = true,
                                 .begin_inside = begin_inside};
