/* lz4, in its usual frames and in the legacy ones that Linux uses. liblz4 decompresses the blocks.
 * The frames are read here, so that other threads can take some of those. */
#include <lz4.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include "io/allocation.h"
#include "io/codec.h"

enum { MAGIC = 0x184D2204, LEGACY_MAGIC = 0x184C2102, LEGACY_BLOCK = 8 << 20, WINDOW = 64 << 10 };

/* The framing is the two bytes after a frame's magic number. */
enum {
    HAS_DICTIONARY = 1,
    HAS_CHECKSUM = 4,
    HAS_SIZE = 8,
    HAS_BLOCK_CHECKSUMS = 16,
    IS_INDEPENDENT = 32,
    LEGACY_FRAMING = 1 << 16 | IS_INDEPENDENT,
};

#define IS_STORED UINT32_C(0x80000000)

typedef struct {
    HF_FUNCTION_POINTER(LZ4_decompress_safe_usingDict);
    bool has_checksum;
    XXH32_state_t checksum;
    uint64_t size, stated_size; /* of the frame's text */
    uint64_t to_skip;           /* of a skippable frame */

    /* The text of the last block is text[WINDOW, end), of which [given, end) is still to go out.
     * Before it lie `history` bytes that the next block may refer to. */
    uint8_t *text;
    size_t capacity, history, given, end;
    hf_codec_result after_text;
} lz4_state;

static size_t largest_block(uint32_t framing) {
    return framing == LEGACY_FRAMING ? LEGACY_BLOCK : (size_t)256 << 2 * (framing >> 12 & 7);
}

/* ---- Finding blocks. Decompressing goes by this too. ---- */

static hf_piece_result measure_header(hf_bytes in, hf_piece *piece) {
    const uint8_t *bytes = in.data;
    if (hf_load32(bytes) == LEGACY_MAGIC)
        return hf_piece_of(in, piece, (hf_piece){4, 0, LEGACY_FRAMING});
    if (hf_load32(bytes) != MAGIC)
        return HF_PIECE_UNKNOWN;
    if (in.size < 6)
        return HF_PIECE_GOES_ON;
    uint32_t framing = hf_load16(bytes + 4);
    size_t size = 7 + (framing & HAS_SIZE ? 8u : 0) + (framing & HAS_DICTIONARY ? 4u : 0);
    bool is_version_1 = (framing & 0xCFC2) == 0x4040;
    return is_version_1 ? hf_piece_of(in, piece, (hf_piece){size, 0, framing}) : HF_PIECE_UNKNOWN;
}

static hf_piece_result measure_any(hf_bytes in, hf_piece *piece) {
    uint32_t framing = piece->framing;
    if (in.size < 4)
        return HF_PIECE_GOES_ON;
    if (framing == 0)
        return measure_header(in, piece);
    uint32_t header = hf_load32(in.data), size = header & ~IS_STORED;
    size_t largest = largest_block(framing);
    /* A legacy frame has no end. The next magic number is just too large to be a size. */
    if (framing == LEGACY_FRAMING && (header == 0 || header > LZ4_COMPRESSBOUND(LEGACY_BLOCK)))
        return hf_piece_of(in, piece, (hf_piece){0});
    if (header == 0)
        return hf_piece_of(in, piece, (hf_piece){.size = framing & HAS_CHECKSUM ? 8 : 4});
    if (framing != LEGACY_FRAMING && size > largest)
        return HF_PIECE_UNKNOWN;
    size_t whole = 4 + size + (framing & HAS_BLOCK_CHECKSUMS ? 4u : 0);
    return hf_piece_of(in, piece, (hf_piece){whole, hf_min(largest, 255 * size + 64), framing});
}

static hf_piece_result measure(const void *state, hf_bytes in, bool is_last, hf_piece *piece) {
    (void)state, (void)is_last;
    return piece->framing == 0 || (piece->framing & IS_INDEPENDENT) ? measure_any(in, piece)
                                                                    : HF_PIECE_UNKNOWN;
}

/* Nothing marks the start of a block, so only frames can be found. */
static bool find(const void *state, hf_bytes in, hf_edge *edge) {
    (void)state;
    return hf_find_magic(in, "\x04\x22\x4D\x18", 4, edge);
}

/* ---- Blocks ---- */

static void add_to_checks(void *state, hf_bytes text) {
    lz4_state *lz4 = state;
    lz4->size += text.size;
    if (lz4->has_checksum)
        XXH32_update(&lz4->checksum, text.data, text.size);
}

static bool has_sound_checksum(const hf_codec_buffers *buffers) {
    uint32_t size = hf_load32(buffers->in) & ~IS_STORED;
    return !(buffers->framing & HAS_BLOCK_CHECKSUMS) ||
           XXH32(buffers->in + 4, size, 0) == hf_load32(buffers->in + 4 + size);
}

static bool is_stored(const hf_codec_buffers *buffers) {
    return buffers->framing && buffers->in_size >= 4 && (hf_load32(buffers->in) & IS_STORED);
}

/* Returns the size of the text, or a negative number if the block is damaged. */
static int decompress(const lz4_state *lz4, const hf_codec_buffers *buffers, uint8_t *text,
                      size_t room, size_t history) {
    size_t size = hf_min(hf_load32(buffers->in) & ~IS_STORED, buffers->in_size - 4);
    const char *data = (const char *)buffers->in + 4;
    if (!is_stored(buffers))
        return lz4->LZ4_decompress_safe_usingDict(data, (char *)text, (int)size, (int)room,
                                                  (char *)text - history, (int)history);
    memcpy(text, data, size);
    return (int)size;
}

static hf_codec_result give_text(lz4_state *lz4, hf_codec_buffers *buffers) {
    size_t size = hf_min(lz4->end - lz4->given, buffers->out_size);
    memcpy(buffers->out, lz4->text + lz4->given, size);
    add_to_checks(lz4, (hf_bytes){buffers->out, size});
    hf_codec_advance(buffers, 0, size);
    return (lz4->given += size) < lz4->end ? HF_CODEC_MORE : lz4->after_text;
}

static hf_codec_result take_block_ahead(const lz4_state *lz4, hf_codec_buffers *buffers,
                                        hf_piece block) {
    int size = block.most_text <= buffers->out_size && has_sound_checksum(buffers)
                   ? decompress(lz4, buffers, buffers->out, (size_t)block.most_text, 0)
                   : -1;
    if (size < 0)
        return HF_CODEC_DAMAGED;
    hf_codec_advance(buffers, block.size, (size_t)size);
    return HF_CODEC_BOUNDARY;
}

/* As with the lz4 command, a stored block gives its text even if it is damaged or cut short. */
static hf_codec_result take_block(lz4_state *lz4, hf_codec_buffers *buffers, hf_piece block) {
    lz4->after_text = block.size > buffers->in_size ? HF_CODEC_TRUNCATED
                      : has_sound_checksum(buffers) ? HF_CODEC_BOUNDARY
                                                    : HF_CODEC_DAMAGED;
    if (lz4->after_text != HF_CODEC_BOUNDARY && !is_stored(buffers))
        return lz4->after_text;
    if (!(buffers->framing & IS_INDEPENDENT)) {
        lz4->history = hf_min(lz4->history + lz4->end - WINDOW, WINDOW);
        memmove(lz4->text + WINDOW - lz4->history, lz4->text + lz4->end - lz4->history,
                lz4->history);
    }
    int size = decompress(lz4, buffers, lz4->text + WINDOW, (size_t)block.most_text, lz4->history);
    if (size < 0)
        return HF_CODEC_DAMAGED;
    hf_codec_advance(buffers, hf_min(block.size, buffers->in_size), 0);
    lz4->given = WINDOW;
    lz4->end = WINDOW + (size_t)size;
    return give_text(lz4, buffers);
}

/* ---- Frames ---- */

static hf_codec_result begin_frame(lz4_state *lz4, hf_codec_buffers *buffers, hf_piece header) {
    const uint8_t *in = buffers->in;
    if (header.framing != LEGACY_FRAMING &&
        (uint8_t)(XXH32(in + 4, header.size - 5, 0) >> 8) != in[header.size - 1])
        return HF_CODEC_DAMAGED;
    size_t capacity = WINDOW + largest_block(header.framing);
    if (capacity > lz4->capacity) {
        hf_free_huge_buffer(lz4->text);
        if (!(lz4->text = hf_new_huge_buffer(lz4->capacity = capacity)))
            return HF_CODEC_NO_MEMORY;
    }
    lz4->has_checksum = header.framing & HAS_CHECKSUM;
    XXH32_reset(&lz4->checksum, 0);
    lz4->stated_size = header.framing & HAS_SIZE ? hf_load64(in + 6) : 0;
    lz4->size = lz4->history = 0;
    lz4->given = lz4->end = WINDOW;
    return hf_codec_pass(buffers, header.size, header.framing);
}

static hf_codec_result end_frame(const lz4_state *lz4, hf_codec_buffers *buffers, size_t size) {
    bool is_sound = (lz4->stated_size == 0 || lz4->size == lz4->stated_size) &&
                    (size < 8 || XXH32_digest(&lz4->checksum) == hf_load32(buffers->in + 4));
    return is_sound ? hf_codec_pass(buffers, size, 0) : HF_CODEC_DAMAGED;
}

static hf_codec_result step(void *state, hf_codec_buffers *buffers) {
    lz4_state *lz4 = state;
    if (lz4->given < lz4->end)
        return give_text(lz4, buffers);
    if (lz4->to_skip ||
        (!buffers->framing && buffers->in_size >= 4 && hf_is_skippable(buffers->in)))
        return hf_codec_skippable.step(&lz4->to_skip, buffers);
    if (buffers->framing == LEGACY_FRAMING && buffers->in_size == 0 && buffers->is_last)
        return hf_codec_pass(buffers, 0, 0);
    hf_piece piece = {.framing = buffers->framing};
    hf_piece_result found = measure_any((hf_bytes){buffers->in, buffers->in_size}, &piece);
    if (found == HF_PIECE_GOES_ON && buffers->is_last && is_stored(buffers))
        return take_block(lz4, buffers, piece);
    if (found != HF_PIECE_FOUND)
        return found == HF_PIECE_GOES_ON ? HF_CODEC_MORE : HF_CODEC_DAMAGED;
    return buffers->framing == 0 ? begin_frame(lz4, buffers, piece)
           : piece.framing == 0  ? end_frame(lz4, buffers, piece.size)
           : buffers->is_ahead   ? take_block_ahead(lz4, buffers, piece)
                                 : take_block(lz4, buffers, piece);
}

static hf_codec_result begin(void *state) {
    lz4_state *lz4 = state;
    return HF_LOAD_FUNCTION("liblz4.so.1", lz4, LZ4_decompress_safe_usingDict)
               ? HF_CODEC_MORE
               : HF_CODEC_NO_LIBRARY;
}

static void end(void *state) {
    hf_free_huge_buffer(((lz4_state *)state)->text);
}

const hf_codec hf_codec_lz4 = {"lz4",
                               "liblz4.so.1",
                               sizeof(lz4_state),
                               begin,
                               step,
                               end,
                               measure,
                               .adopt_text = add_to_checks,
                               .joins_parts = true,
                               .find = find};

/* ---- Skippable frames. Those at a file's start do not yet tell zstd from lz4. ---- */

static hf_codec_result skip_frame(void *state, hf_codec_buffers *buffers) {
    uint64_t *left = state;
    if (*left == 0 && buffers->in_size < HF_SKIPPABLE_HEADER)
        return HF_CODEC_MORE;
    if (*left == 0)
        *left = HF_SKIPPABLE_HEADER + (uint64_t)hf_load32(buffers->in + 4);
    size_t size = *left < buffers->in_size ? (size_t)*left : buffers->in_size;
    hf_codec_advance(buffers, size, 0);
    return (*left -= size) > 0 ? HF_CODEC_MORE : HF_CODEC_BOUNDARY;
}

const hf_codec hf_codec_skippable = {"zstd", NULL, sizeof(uint64_t), .step = skip_frame};
