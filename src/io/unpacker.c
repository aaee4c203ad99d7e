#include "io/unpacker.h"

#include "base/pages.h"

void hf_unpacker_give_up(hf_unpacker *unpacker) {
    unpacker->ended = true;
    hf_fail_for_memory(&unpacker->fault);
}

static size_t decompress(hf_unpacker *unpacker, uint8_t *into, size_t n) {
    return hf_decompress(unpacker->decompressor, unpacker->crew ? *unpacker->crew : NULL, into, n);
}

/* Reads until the magic number, or the lack of one, is clear. There is room for that at `into`. The
 * bytes of a plain file are left there, which saves a copy. */
static size_t read_first(hf_unpacker *unpacker, uint8_t *into, size_t n) {
    const hf_codec *codec;
    size_t size = 0, got;
    bool undecided;
    do {
        size += got = hf_source_read(&unpacker->source, into + size, n - size);
        codec = hf_codec_for(into, size, &undecided);
    } while (!codec && undecided && got > 0);
    unpacker->may_be_compressed = false;
    if (!codec || hf_packing_of(into, size) == HF_PACKED_TAR)
        return size;
    unpacker->decompressor = hf_decompressor_new(codec, &unpacker->source, (hf_bytes){into, size},
                                                 &unpacker->fault, &unpacker->warning);
    if (unpacker->decompressor)
        return decompress(unpacker, into, n);
    hf_unpacker_give_up(unpacker);
    return 0;
}

static size_t read_fresh(hf_unpacker *unpacker, uint8_t *into, size_t n) {
    return unpacker->may_be_compressed ? read_first(unpacker, into, n)
           : unpacker->decompressor    ? decompress(unpacker, into, n)
                                       : hf_source_read(&unpacker->source, into, n);
}

/* Returns whether that added anything. A small file is read whole, as copying it afterwards costs
 * less than a second call of the system. */
static bool read_into_backlog(hf_unpacker *unpacker) {
    enum { SMALL_FILE = 32 << 10 };
    uint64_t file_size = hf_source_size(&unpacker->source);
    size_t wanted = HF_PAGE + (file_size < SMALL_FILE ? (size_t)file_size : 0);
    uint8_t *room = hf_backlog_make_room(&unpacker->backlog, wanted);
    if (!room) {
        hf_unpacker_give_up(unpacker);
        return false;
    }
    size_t got = read_fresh(unpacker, room, wanted);
    unpacker->backlog.end += got;
    return got > 0;
}

static void note_end(hf_unpacker *unpacker) {
    if (hf_backlog_size(&unpacker->backlog) > 0)
        return;
    if (unpacker->decompressor) {
        unpacker->ended |= hf_decompressor_has_ended(unpacker->decompressor);
    } else if (unpacker->source.ended) {
        unpacker->ended = true;
        hf_source_explain(&unpacker->source, &unpacker->fault);
    }
}

size_t hf_unpacker_read(hf_unpacker *unpacker, uint8_t *into, size_t n) {
    if (unpacker->may_be_compressed && n < HF_ARCHIVE_SAMPLE)
        read_into_backlog(unpacker);
    if (unpacker->ended)
        return 0;
    size_t got = hf_backlog_take(&unpacker->backlog, into, n);
    got = got ? got : read_fresh(unpacker, into, n);
    note_end(unpacker);
    return got;
}

/* A live pipe is not waited for once a line has ended, as no archive starts with one. */
hf_packing hf_unpacker_peek(hf_unpacker *unpacker) {
    const hf_backlog *head = &unpacker->backlog;
    while (head->end < HF_ARCHIVE_SAMPLE && read_into_backlog(unpacker))
        if (!hf_source_is_ready(&unpacker->source) && memchr(head->data, '\n', head->end) &&
            !memchr(head->data, '\0', head->end))
            break;
    note_end(unpacker);
    return head->end ? hf_packing_of(head->data, head->end) : HF_NOT_PACKED;
}

void hf_unpacker_close(hf_unpacker *unpacker) {
    hf_decompressor_free(unpacker->decompressor);
    free(unpacker->backlog.data);
    hf_fault_free(&unpacker->fault);
    hf_fault_free(&unpacker->warning);
    hf_source_close(&unpacker->source);
}
