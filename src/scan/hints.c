#include "scan/hints.h"

#include "io/decoder.h"
#include "io/utf8.h"

unsigned hf_sample_encoding(const hf_block *block) {
    enum { SAMPLED_CHARACTERS = 256 };
    const uint8_t *text = block->text;
    unsigned seen = 0;
    size_t at = hf_utf8_start_of(text, hf_block_visible_start(block), block->from, block->size);
    for (size_t i = 0;
         i < SAMPLED_CHARACTERS && (at = hf_skip_ascii(text, at, block->to)) < block->to; i++) {
        size_t size = hf_utf8_size(text + at, block->size - at);
        seen |= size ? HF_HOLDS_UTF8 : HF_HOLDS_OTHER;
        at += hf_max(size, 1);
    }
    return seen;
}

const hf_notice *hf_encoding_hint(unsigned patterns, unsigned text) {
    static const hf_notice unmarked_utf16 = {HF_NOTICE_UNMARKED_UTF16, HF_HINT,
                                             .message = HF_UNMARKED_UTF16_MESSAGE};
    static const hf_notice text_not_utf8 = {
        HF_NOTICE_TEXT_NOT_UTF8, HF_HINT,
        .message = "not UTF-8, so patterns beyond ASCII cannot be found"};
    static const hf_notice list_not_utf8 = {HF_NOTICE_LIST_NOT_UTF8, HF_HINT,
                                            .message = "is UTF-8 but the pattern file is not"};
    bool matched = text & HF_HOLDS_MATCH;
    if ((text & HF_HOLDS_UTF16) && !matched)
        return &unmarked_utf16;
    /* Matches of ASCII patterns do not show that the others could be found. */
    bool only_ascii_matched = (patterns & HF_HOLDS_ASCII) && !(text & HF_HOLDS_UTF8);
    if ((patterns & HF_HOLDS_UTF8) && (text & HF_HOLDS_OTHER) && (!matched || only_ascii_matched))
        return &text_not_utf8;
    if ((patterns & HF_HOLDS_OTHER) && (text & (HF_HOLDS_UTF8 | HF_HOLDS_OTHER)) == HF_HOLDS_UTF8)
        return &list_not_utf8;
    return NULL;
}
