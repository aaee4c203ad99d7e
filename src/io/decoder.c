#include "io/decoder.h"

#include <errno.h>
#include <strings.h>

#include "io/utf8.h"

const char *hf_encoding_of_bom(const uint8_t *head, size_t n, size_t *bom_size, bool *undecided) {
    static const struct {
        const char *name, *bytes;
        size_t size;
    } boms[] = {{"UTF-32LE", "\xFF\xFE\0\0", 4},
                {"UTF-32BE", "\0\0\xFE\xFF", 4},
                {"UTF-16LE", "\xFF\xFE", 2},
                {"UTF-16BE", "\xFE\xFF", 2},
                {"UTF-8", HF_UTF8_BOM, 3}};
    *undecided = false;
    for (size_t i = 0; i < HF_COUNT_OF(boms); i++) {
        if (n > 0 && memcmp(head, boms[i].bytes, hf_min(n, boms[i].size)) != 0)
            continue;
        *bom_size = boms[i].size;
        if (n >= boms[i].size)
            return boms[i].name;
        *undecided = true;
    }
    return NULL;
}

bool hf_looks_like_utf16(const uint8_t *head, size_t n) {
    if (n == 0 || !memchr(head, 0, hf_min(n, 128)))
        return false;
    size_t units = hf_min(n, 128) / 2, printable = 0, low = head[0] == 0;
    for (const uint8_t *unit = head; unit < head + 2 * units; unit += 2)
        printable += unit[!low] == 0 && (unit[low] >= ' ' || unit[low] == '\t' ||
                                         unit[low] == '\r' || unit[low] == '\n');
    return units >= 4 && printable * 8 >= units * 7;
}

bool hf_is_utf8_name(const char *name) {
    return strcasecmp(name, "UTF-8") == 0 || strcasecmp(name, "UTF8") == 0;
}

int hf_decoder_open(hf_decoder *decoder, const char *name, uint64_t offset) {
    *decoder = (hf_decoder){.offset = offset, .first_fault = UINT64_MAX};
    if (strcasecmp(name, "UTF-16LE") == 0)
        decoder->method = HF_UTF16_LITTLE;
    else if (strcasecmp(name, "UTF-16BE") == 0)
        decoder->method = HF_UTF16_BIG;
    else if (!*name || (intptr_t)(decoder->converter = iconv_open("UTF-8", name)) == -1)
        return *name ? errno : EINVAL;
    decoder->name = name;
    return 0;
}

void hf_decoder_close(hf_decoder *decoder) {
    if (decoder->name && decoder->method == HF_THROUGH_ICONV)
        iconv_close(decoder->converter);
    decoder->name = NULL;
}

/* Returns as hf_decoder_open does. */
static int try_encoding(const char *name) {
    hf_decoder decoder;
    int error = hf_decoder_open(&decoder, name, 0);
    hf_decoder_close(&decoder);
    return error;
}

bool hf_encoding_is_known(const char *name) {
    return name && try_encoding(name) == 0;
}

bool hf_check_encoding(const char *name, hf_fault *fault) {
    int error = name ? try_encoding(name) : 0;
    if (error == ENOMEM)
        return hf_fail_for_memory(fault);
    return !error || hf_fail(fault, (hf_notice){.status = HF_ERROR_ARGUMENT},
                             "the encoding '%s' is unknown", name);
}

/* The state of one call of hf_decoder_run. */
typedef struct {
    hf_decoder *decoder;
    const uint8_t *in;
    size_t used, size;
    bool is_last;
    uint8_t *out;
    uint64_t *origins;
    size_t written, room;
} decoding_call;

static void take(decoding_call *call, size_t used, size_t written) {
    for (size_t i = 0; call->origins && i < written; i++)
        call->origins[call->written + i] = call->decoder->offset + call->used;
    call->used += used;
    call->written += written;
}

static void take_fault(decoding_call *call, size_t used) {
    if (call->decoder->first_fault == UINT64_MAX)
        call->decoder->first_fault = call->decoder->offset + call->used;
    take(call, used, hf_encode(HF_REPLACEMENT_CHARACTER, call->out + call->written));
}

static uint32_t unit_at(const decoding_call *call, size_t at) {
    bool big = call->decoder->method == HF_UTF16_BIG;
    return (uint32_t)call->in[at + !big] << 8 | call->in[at + big];
}

/* Most of a Windows log is ASCII, which goes four units at a time, in one word (SWAR). */
static void copy_ascii_units(decoding_call *call) {
    unsigned shift = call->decoder->method == HF_UTF16_BIG ? 8 : 0;
    uint64_t beyond_ascii = ~(UINT64_C(0x007F007F007F007F) << shift);
    size_t most = hf_min((call->size - call->used) / 8,
                         (call->room - call->written - HF_LONGEST_DECODED) / 4),
           done = 0;
    const uint8_t *in = call->in + call->used;
    uint8_t *out = call->out + call->written;
    for (uint64_t units; done < most && (memcpy(&units, in + 8 * done, 8), !(units & beyond_ascii));
         done++) {
        uint64_t pairs = (units >> shift | units >> shift >> 8) & UINT64_C(0x0000FFFF0000FFFF);
        uint32_t four = (uint32_t)(pairs | pairs >> 16);
        memcpy(out + 4 * done, &four, 4);
    }
    for (size_t i = 0; call->origins && i < 4 * done; i++)
        call->origins[call->written + i] = call->decoder->offset + call->used + 2 * i;
    call->used += 8 * done;
    call->written += 4 * done;
}

/* Each of these steps returns false if it needs more input. */
static bool step_utf16(decoding_call *call) {
    copy_ascii_units(call);
    size_t left = call->size - call->used;
    uint32_t unit = left >= 2 ? unit_at(call, call->used) : 0;
    size_t needed = unit >> 10 == 0xD800 >> 10 ? 4 : 2;
    if (left < needed && (!call->is_last || left == 0))
        return false;
    uint32_t low = needed == 4 && left >= 4 ? unit_at(call, call->used + 2) : 0;
    if (low >> 10 == 0xDC00 >> 10)
        take(call, 4,
             hf_encode(0x10000 + (unit % 1024 << 10 | low % 1024), call->out + call->written));
    else if (left < 2 || unit >> 11 == 0xD800 >> 11)
        take_fault(call, hf_min(left, 2));
    else
        take(call, 2, hf_encode(unit, call->out + call->written));
    return true;
}

static bool step_iconv(decoding_call *call) {
    size_t left = call->size - call->used;
    /* To learn each character's offset, iconv is given no more than it needs. */
    for (size_t given = call->origins ? 1 : left;; given++) {
        char *in = (char *)call->in + call->used, *out = (char *)call->out + call->written;
        size_t in_left = given, room = call->room - call->written, out_left = room;
        int error = iconv(call->decoder->converter, &in, &in_left, &out, &out_left) == (size_t)-1
                        ? errno
                        : 0;
        if (in_left < given || out_left < room) {
            take(call, given - in_left, room - out_left);
            return true;
        }
        if (error == EINVAL && given == left && !call->is_last)
            return false;
        if (error != EINVAL || given == left) {
            take_fault(call,
                       strncasecmp(call->decoder->name, "UTF-32", 6) == 0 ? hf_min(left, 4) : 1);
            return true;
        }
    }
}

size_t hf_decoder_run(hf_decoder *decoder, const uint8_t *in, size_t *in_size, bool is_last,
                      uint8_t *out, uint64_t *origins, size_t room) {
    decoding_call call = {
        .decoder = decoder, .in = in, .size = *in_size, .is_last = is_last, .room = room};
    call.out = out;
    call.origins = origins;
    while (call.used < call.size && room - call.written >= HF_LONGEST_DECODED &&
           (decoder->method == HF_THROUGH_ICONV ? step_iconv(&call) : step_utf16(&call)))
        continue;
    /* Some converters hold a letter back, in case an accent follows. */
    if (is_last && call.used == call.size && decoder->method == HF_THROUGH_ICONV &&
        room - call.written >= HF_LONGEST_DECODED) {
        char *next = (char *)out + call.written;
        size_t left = HF_LONGEST_DECODED;
        iconv(decoder->converter, NULL, NULL, &next, &left);
        take(&call, 0, HF_LONGEST_DECODED - left);
    }
    decoder->offset += call.used;
    *in_size = call.used;
    return call.written;
}
