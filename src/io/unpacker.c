#include "io/unpacker.h"

#include <errno.h>

enum { COMPRESSED_READ = 128 << 10, LARGEST_STEP = 1 << 29 };

void hf_unpacker_give_up(hf_unpacker *unpacker) {
    unpacker->ended = true;
    hf_fail_for_memory(&unpacker->fault);
}

static void end_with_source(hf_unpacker *unpacker) {
    unpacker->ended = true;
    if (unpacker->source.error)
        hf_fail_with_errno(&unpacker->fault, NULL, unpacker->source.error);
}

static void end_with_codec(hf_unpacker *unpacker, hf_codec_result result) {
    const hf_codec *codec = unpacker->codec;
    hf_fault *fault = &unpacker->fault;
    end_with_source(unpacker);
    if (result == HF_CODEC_NO_MEMORY)
        hf_fail_for_memory(fault);
    else if (result == HF_CODEC_NO_LIBRARY)
        hf_fail(fault, (hf_notice){.status = HF_ERROR_UNSUPPORTED},
                "%s data needs %s, which cannot be loaded", codec->name, codec->library);
    else if (result == HF_CODEC_TOO_LARGE)
        hf_fail(fault, (hf_notice){.status = HF_ERROR_TOO_LARGE},
                "%s data needs too much memory: the limit is 2 GiB", codec->name);
    else
        hf_fail(fault, (hf_notice){.status = HF_ERROR_DAMAGED}, "%s data is damaged", codec->name);
}

/* Returns false if there is no more, and ends the unpacker then. */
static bool read_compressed(hf_unpacker *unpacker) {
    uint8_t *room = hf_backlog_make_room(&unpacker->backlog, COMPRESSED_READ);
    if (!room) {
        hf_unpacker_give_up(unpacker);
        return false;
    }
    size_t got = hf_source_read(&unpacker->source, room, COMPRESSED_READ);
    unpacker->backlog.end += got;
    if (got == 0)
        end_with_source(unpacker);
    return got > 0;
}

/* Zeros may pad a member, as on tapes. Returns false at the end. */
static bool begin_member(hf_unpacker *unpacker) {
    hf_backlog *backlog = &unpacker->backlog;
    while (backlog->start == backlog->end || backlog->data[backlog->start] == 0) {
        if (backlog->start < backlog->end)
            backlog->start++;
        else if (!read_compressed(unpacker))
            return false;
    }
    void *member = calloc(1, unpacker->codec->state_size);
    hf_codec_result result = member ? unpacker->codec->begin(member) : HF_CODEC_NO_MEMORY;
    if (result != HF_CODEC_MORE) {
        free(member);
        end_with_codec(unpacker, result);
        return false;
    }
    unpacker->member = member;
    return true;
}

static void end_member(hf_unpacker *unpacker) {
    unpacker->codec->end(unpacker->member);
    free(unpacker->member);
    unpacker->member = NULL;
}

static size_t decompress(hf_unpacker *unpacker, uint8_t *into, size_t n) {
    hf_backlog *backlog = &unpacker->backlog;
    hf_codec_buffers buffers = {.out_size = hf_min(n, LARGEST_STEP)};
    buffers.out = into;
    /* One read of the source can hold gigabytes of text, so its own check is not enough. */
    if (hf_should_stop(unpacker->source.monitor)) {
        unpacker->source.error = ECANCELED;
        end_with_source(unpacker);
    }
    while (!unpacker->ended && buffers.out_size > 0) {
        bool may_wait = buffers.out == into;
        if (!unpacker->member && (!may_wait || !begin_member(unpacker)))
            break;
        const uint8_t *in = buffers.in = backlog->data + backlog->start, *out = buffers.out;
        buffers.in_size = hf_min(hf_backlog_size(backlog), LARGEST_STEP);
        hf_codec_result result = unpacker->codec->step(unpacker->member, &buffers);
        backlog->start += (size_t)(buffers.in - in);
        if (result == HF_CODEC_MEMBER_END) {
            end_member(unpacker);
        } else if (result != HF_CODEC_MORE) {
            end_with_codec(unpacker, result);
        } else if (buffers.in == in && buffers.out == out) {
            if (!may_wait && !hf_source_is_ready(&unpacker->source))
                break;
            if (!read_compressed(unpacker))
                hf_fail(&unpacker->fault, (hf_notice){.status = HF_ERROR_TRUNCATED},
                        "%s data is cut short", unpacker->codec->name);
        }
    }
    return (size_t)(buffers.out - into);
}

/* Reads until the magic number, or the lack of one, is clear. The bytes of a plain file are left at
 * `into`, which saves a copy. Returns how many those are. */
static size_t find_codec(hf_unpacker *unpacker, uint8_t *into, size_t n) {
    uint8_t small[HF_LONGEST_MAGIC], *head = n < HF_LONGEST_MAGIC ? small : into;
    size_t size = 0, room = hf_max(n, HF_LONGEST_MAGIC), got;
    bool undecided;
    do {
        size += got = hf_source_read(&unpacker->source, head + size, room - size);
        unpacker->codec = hf_codec_for(head, size, &undecided);
    } while (!unpacker->codec && undecided && got > 0);
    unpacker->may_be_compressed = false;
    if (!unpacker->codec && head == into)
        return size;
    if (!hf_backlog_put(&unpacker->backlog, head, size))
        hf_unpacker_give_up(unpacker);
    return 0;
}

size_t hf_unpacker_read(hf_unpacker *unpacker, uint8_t *into, size_t n) {
    size_t got = unpacker->may_be_compressed ? find_codec(unpacker, into, n) : 0;
    if (unpacker->ended)
        return 0;
    if (unpacker->codec)
        return decompress(unpacker, into, n);
    if (got == 0)
        got = hf_backlog_take(&unpacker->backlog, into, n);
    if (got == 0)
        got = hf_source_read(&unpacker->source, into, n);
    if (unpacker->source.ended && hf_backlog_size(&unpacker->backlog) == 0)
        end_with_source(unpacker);
    return got;
}

void hf_unpacker_close(hf_unpacker *unpacker) {
    if (unpacker->member)
        end_member(unpacker);
    free(unpacker->backlog.data);
    hf_fault_free(&unpacker->fault);
    hf_source_close(&unpacker->source);
}
