/* Decodes through a converter of ICU's or of iconv's, which may keep state between characters. */
#include <errno.h>
#include <iconv.h>

#include "io/decoding_steps.h"

/* ---- ICU ---- */

/* Where the bytes start that the converter has taken, and not yet made a character of. */
static uint64_t offset_of_pending(const hf_decoding *call) {
    UErrorCode error = U_ZERO_ERROR;
    int32_t pending =
        call->decoder->encoding->icu->ucnv_toUCountPending(call->decoder->converter, &error);
    return hf_decoding_offset(call) - (uint64_t)(pending > 0 ? pending : 0);
}

static void write_icu_fault(hf_decoding *call) {
    char bytes[32];
    int8_t size = sizeof bytes;
    UErrorCode error = U_ZERO_ERROR;
    call->decoder->encoding->icu->ucnv_getInvalidChars(call->decoder->converter, bytes, &size,
                                                       &error);
    hf_write_fault(call, offset_of_pending(call) - (uint8_t)size);
}

bool hf_step_icu(hf_decoding *call) {
    enum { MOST_UNITS = 1024 };
    UChar units[MOST_UNITS + 1], *end = units;
    int32_t places[MOST_UNITS + 1];
    const hf_icu *icu = call->decoder->encoding->icu;
    uint64_t offset = hf_decoding_offset(call), earlier = offset_of_pending(call);
    const char *start = (const char *)call->in + call->used, *in = start;
    size_t left = call->size - call->used, given = hf_min(left, 4 * MOST_UNITS);
    UErrorCode error = U_ZERO_ERROR;
    /* Room is left for a second surrogate and for a fault. */
    icu->ucnv_toUnicode(call->decoder->converter, &end,
                        units + hf_min(MOST_UNITS, (call->room - call->written) / 3 - 2), &in,
                        start + given, places, (UBool)(call->is_last && given == left), &error);
    if (error == U_BUFFER_OVERFLOW_ERROR && U16_IS_LEAD(end[-1])) {
        UErrorCode ignored = U_ZERO_ERROR;
        places[end - units] = places[end - units - 1];
        icu->ucnv_toUnicode(call->decoder->converter, &end, end + 1, &in, in, NULL, false,
                            &ignored);
    }
    for (size_t at = 0, count = (size_t)(end - units); at < count;) {
        uint64_t origin = places[at] < 0 ? earlier : offset + (uint64_t)places[at];
        uint32_t code = hf_next_of_utf16(units, &at, count);
        if (U_IS_SURROGATE(code))
            hf_write_fault(call, origin);
        else
            hf_write_code(call, origin, code);
    }
    call->used += (size_t)(in - start);
    if (U_FAILURE(error) && error != U_BUFFER_OVERFLOW_ERROR)
        write_icu_fault(call);
    return U_FAILURE(error) || call->used < call->size;
}

/* ---- iconv ---- */

/* Converts up to `given` bytes, or with none gives what the converter has held back. Returns 0 if
 * that got anywhere, and else an errno value. */
static int run_iconv(hf_decoding *call, size_t given) {
    char *in = (char *)call->in + call->used, *out = (char *)call->out + call->written;
    size_t in_left = given, room = call->room - call->written, out_left = room;
    iconv(call->decoder->converter, given ? &in : NULL, &in_left, &out, &out_left);
    int error = in_left < given || out_left < room ? 0 : errno;
    hf_take_text(call, hf_decoding_offset(call), room - out_left);
    call->used += given - in_left;
    return error;
}

bool hf_step_iconv(hf_decoding *call) {
    const uint8_t *in = call->in + call->used;
    size_t left = call->size - call->used, given = 1;
    if (left == 0) {
        run_iconv(call, 0);
        return false;
    }
    if (!call->origins && run_iconv(call, left) == 0)
        return true;
    /* iconv tells neither where each character starts nor how long a bad one is. Giving it a byte
     * at a time shows both. */
    int error;
    while ((error = run_iconv(call, given)) == EINVAL && given < left)
        given++;
    if (error == EINVAL && !call->is_last)
        return false;
    /* In the encodings of seven bits, both bytes of a pair are printable ASCII. */
    bool is_pair = given == 2 && in[0] > ' ' && in[0] < 0x7F && in[1] > ' ';
    if (error)
        hf_take_fault(call, error == EINVAL || is_pair ? given : hf_bytes_lost(in, given));
    return true;
}
