#include "io/excerpt.h"

#include "io/utf8.h"

size_t hf_excerpt_read(hf_excerpt *excerpt, uint64_t limit, uint8_t *out, uint64_t *origins,
                       size_t room) {
    _Alignas(64) uint8_t bytes[HF_EXCERPT_STEP];
    hf_decoder *decoder = &excerpt->decoder;
    assert(room >= HF_LONGEST_DECODED && hf_is_stateless(decoder->encoding));
    if (excerpt->ended || decoder->offset >= limit)
        return 0;
    size_t wanted = hf_min(sizeof bytes, room);
    wanted = limit - decoder->offset < wanted ? (size_t)(limit - decoder->offset) : wanted;
    /* Where ASCII stands for itself, it is read straight into its place. */
    bool is_in_place = decoder->encoding->keeps_ascii && !origins;
    size_t got = hf_source_read_at(excerpt->source, is_in_place ? out : bytes, wanted,
                                   decoder->offset, &excerpt->error);
    size_t written = is_in_place ? hf_skip_ascii(out, 0, got) : 0;
    size_t rest = got - written, used = rest;
    if (is_in_place)
        memcpy(bytes, out + written, rest);
    decoder->offset += written;
    written +=
        hf_decoder_run(decoder, bytes, &used, got < wanted, out + written, origins, room - written);
    excerpt->ended = got < wanted && used == rest;
    return written;
}

/* In an encoding of pairs, a byte of ASCII is a character or the end of one. Only GB18030 has some
 * inside a character, and those are digits. Returns 0 if there is no such byte near. */
static uint64_t start_after_ascii(hf_excerpt *excerpt, uint64_t offset) {
    uint8_t before[1024];
    size_t size = offset < sizeof before ? (size_t)offset : sizeof before;
    if (hf_source_read_at(excerpt->source, before, size, offset - size, &excerpt->error) < size)
        return offset; /* there is nothing to decode there */
    for (size_t back = 0; back < size; back++) {
        uint8_t byte = before[size - back - 1];
        if (byte < '0' || (byte > '9' && byte < 0x80))
            return offset - back;
    }
    return 0;
}

static uint64_t count_up_to(hf_excerpt *excerpt, uint64_t offset, _Atomic uint64_t *known_starts) {
    uint8_t dropped[HF_EXCERPT_STEP];
    for (size_t i = 0; i < HF_KNOWN_STARTS; i++) {
        uint64_t start = atomic_load_explicit(&known_starts[i], memory_order_relaxed);
        if (start > excerpt->decoder.offset && start <= offset)
            excerpt->decoder.offset = start;
    }
    while (hf_excerpt_read(excerpt, offset, dropped, NULL, sizeof dropped) > 0)
        continue;
    return excerpt->decoder.offset;
}

void hf_excerpt_seek(hf_excerpt *excerpt, uint64_t offset, _Atomic uint64_t *known_starts,
                     uint64_t number) {
    uint64_t start = offset - offset % 4; /* between two surrogates, that spoils only them */
    if (excerpt->decoder.encoding->method == HF_DECODE_PAIRS) {
        if (!(start = start_after_ascii(excerpt, offset)))
            start = count_up_to(excerpt, offset, known_starts);
        atomic_store_explicit(&known_starts[number % HF_KNOWN_STARTS], start, memory_order_relaxed);
    }
    if (start > excerpt->decoder.offset)
        excerpt->decoder.offset = start;
}
