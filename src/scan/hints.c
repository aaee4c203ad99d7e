#include "scan/hints.h"

#include "io/sniffing.h"
#include "io/utf8.h"

enum { COMPOSED_SHIFT = 8, DECOMPOSED_SHIFT = 16 };

static unsigned spelling_of(uint32_t code) {
    enum { ALPHABETS = 1, ARABIC = 2, INDIC = 4, KANA = 8, HANGUL = 16 };
    static const struct {
        uint16_t first, last;
        uint8_t family, shift;
    } ranges[] = {
        {0x00C0, 0x024F, ALPHABETS, COMPOSED_SHIFT}, {0x0300, 0x036F, ALPHABETS, DECOMPOSED_SHIFT},
        {0x0386, 0x0390, ALPHABETS, COMPOSED_SHIFT}, {0x03AA, 0x03B0, ALPHABETS, COMPOSED_SHIFT},
        {0x03CA, 0x03CE, ALPHABETS, COMPOSED_SHIFT}, {0x0400, 0x040E, ALPHABETS, COMPOSED_SHIFT},
        {0x0419, 0x0419, ALPHABETS, COMPOSED_SHIFT}, {0x0439, 0x0439, ALPHABETS, COMPOSED_SHIFT},
        {0x0450, 0x045E, ALPHABETS, COMPOSED_SHIFT}, {0x0622, 0x0626, ARABIC, COMPOSED_SHIFT},
        {0x0653, 0x0655, ARABIC, DECOMPOSED_SHIFT},  {0x093C, 0x093C, INDIC, DECOMPOSED_SHIFT},
        {0x0958, 0x095F, INDIC, COMPOSED_SHIFT},     {0x09BC, 0x09BC, INDIC, DECOMPOSED_SHIFT},
        {0x09DC, 0x09DF, INDIC, COMPOSED_SHIFT},     {0x1161, 0x11C2, HANGUL, DECOMPOSED_SHIFT},
        {0x1E00, 0x1FFC, ALPHABETS, COMPOSED_SHIFT}, {0x304C, 0x3094, KANA, COMPOSED_SHIFT},
        {0x3099, 0x309A, KANA, DECOMPOSED_SHIFT},    {0x30AC, 0x30FA, KANA, COMPOSED_SHIFT},
        {0xAC00, 0xD7A3, HANGUL, COMPOSED_SHIFT}};
    for (size_t i = 0; i < HF_COUNT_OF(ranges) && code >= ranges[i].first; i++)
        if (code <= ranges[i].last)
            return (unsigned)ranges[i].family << ranges[i].shift;
    return 0;
}

static unsigned sample(const uint8_t *text, size_t at, size_t to, size_t size, size_t characters) {
    unsigned seen = 0;
    for (; characters > 0 && (at = hf_skip_ascii(text, at, to)) < to; characters--) {
        uint32_t code;
        size_t character_size = hf_decode(text + at, size - at, &code);
        seen |= character_size ? HF_HOLDS_UTF8 | spelling_of(code) : HF_HOLDS_OTHER;
        at += hf_max(character_size, 1);
    }
    return seen;
}

unsigned hf_sample_text(const uint8_t *text, size_t from, size_t to, size_t size) {
    return sample(text, from, to, size, 256);
}

unsigned hf_sample_block(const hf_block *block) {
    enum { WHOLLY_SAMPLED = 2 << 20, LATER_BYTES = 4 << 10, LATER_CHARACTERS = 16 };
    const hf_extent *cut = &block->cut;
    size_t from =
        hf_utf8_start_of(block->text, cut->starts_mid_line ? 0 : cut->from, cut->from, block->size);
    if (block->anchor < WHOLLY_SAMPLED)
        return hf_sample_text(block->text, from, cut->to, block->size);
    return sample(block->text, from, hf_min(from + LATER_BYTES, cut->to), block->size,
                  LATER_CHARACTERS);
}

const hf_notice *hf_encoding_hint(unsigned patterns, unsigned text) {
    static const hf_notice unmarked_utf16 = {HF_NOTICE_UNMARKED_UTF16, HF_HINT,
                                             .message = HF_UNMARKED_UTF16_MESSAGE};
    static const hf_notice text_not_utf8 = {
        HF_NOTICE_TEXT_NOT_UTF8, HF_HINT,
        .message = "not UTF-8, so patterns beyond ASCII cannot be found"};
    static const hf_notice list_not_utf8 = {HF_NOTICE_LIST_NOT_UTF8, HF_HINT,
                                            .message = "is UTF-8 but the pattern file is not"};
    static const hf_notice other_spelling = {
        HF_NOTICE_OTHER_SPELLING, HF_HINT,
        .message =
            "writes accents apart from their letters and the patterns do not, or the reverse"};
    bool matched = text & (HF_HOLDS_MATCH | HF_HOLDS_SEEN_PATTERN);
    if ((text & HF_HOLDS_UTF16) && !matched)
        return &unmarked_utf16;
    /* Matches of ASCII patterns do not show that the others could be found. */
    bool only_ascii_matched = (patterns & HF_HOLDS_ASCII) && !(text & HF_HOLDS_UTF8);
    if ((patterns & HF_HOLDS_UTF8) && (text & HF_HOLDS_OTHER) && (!matched || only_ascii_matched))
        return &text_not_utf8;
    if ((patterns & HF_HOLDS_OTHER) && (text & (HF_HOLDS_UTF8 | HF_HOLDS_OTHER)) == HF_HOLDS_UTF8)
        return &list_not_utf8;
    unsigned differing = ((patterns & HF_HOLDS_COMPOSED) >> COMPOSED_SHIFT &
                          (text & HF_HOLDS_DECOMPOSED) >> DECOMPOSED_SHIFT) |
                         ((text & HF_HOLDS_COMPOSED) >> COMPOSED_SHIFT &
                          (patterns & HF_HOLDS_DECOMPOSED) >> DECOMPOSED_SHIFT);
    return differing && !matched ? &other_spelling : NULL;
}
