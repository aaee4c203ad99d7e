#include "io/fallback.h"

#include "io/sniffing.h"
#include "io/utf8.h"

/* Some encodings can be valid UTF-8 by accident: UTF-16 in English or Russian, and all of ISO-2022.
 */
static bool shows_signs_of(const hf_encoding *fallback, const uint8_t *sample, size_t n) {
    n = hf_min(n, HF_FALLBACK_SAMPLE);
    if (fallback->method == HF_DECODE_UTF16 || fallback->method == HF_DECODE_UTF32)
        return memchr(sample, '\0', n) || hf_looks_like_utf16(sample, n);
    return !hf_is_stateless(fallback) && hf_memmem(sample, n, "\33$", 2);
}

bool hf_sample_is_utf8(const uint8_t *sample, size_t n, bool is_whole,
                       const hf_encoding *fallback) {
    if (shows_signs_of(fallback, sample, n))
        return false;
    hf_utf8_state state = hf_utf8_check(HF_UTF8_BETWEEN, sample, n);
    return is_whole ? state == HF_UTF8_BETWEEN : state != HF_UTF8_INVALID;
}

bool hf_file_is_utf8(hf_unpacker *unpacker) {
    hf_unpacker again = {.source = hf_source_again(&unpacker->source),
                         .may_be_compressed = unpacker->decompressor != NULL};
    uint8_t text[64 << 10];
    hf_utf8_state state = HF_UTF8_BETWEEN;
    for (size_t n; state != HF_UTF8_INVALID && (n = hf_unpacker_read(&again, text, sizeof text));) {
        state = hf_utf8_check(state, text, n);
        if (!again.decompressor && text[n - 1] == '\0')
            again.source.consumed = hf_source_end_of_hole(&again.source, again.source.consumed);
    }
    bool is_cut_short = hf_has_failed(&again.fault);
    if (again.fault.notice.status == HF_ERROR_NO_MEMORY)
        hf_unpacker_give_up(unpacker); /* the search might not meet this one */
    hf_unpacker_close(&again);
    return state == HF_UTF8_BETWEEN || (state != HF_UTF8_INVALID && is_cut_short);
}
