#include "io/spellings.h"

#include "io/utf8.h"

static bool spell_normal_forms(hf_pattern_list *list, hf_bytes pattern, hf_pattern_note note,
                               const void *normalizer, hf_fault *fault) {
    if (!hf_list_add(list, pattern, note, fault))
        return false;
    if (!note.is_text || hf_skip_ascii(pattern.data, 0, pattern.size) == pattern.size)
        return true;
    for (int composes = 1; composes >= 0; composes--) {
        hf_bytes spelling;
        if (!hf_normal_spelling(list, normalizer, pattern, composes, &spelling, fault))
            return false;
        bool is_new =
            !hf_is_same(spelling, pattern) && !hf_is_same(spelling, list->items[list->count - 1]);
        if (is_new && !hf_list_add(list, spelling, note, fault))
            return false;
    }
    return true;
}

bool hf_normal_spelling(hf_pattern_list *list, const hf_normalizer *normalizer, hf_bytes pattern,
                        bool composes, hf_bytes *out, hf_fault *fault) {
    hf_normal_text normal = {0};
    bool is_sound =
        hf_spell_normally(normalizer, pattern, composes, &normal) || hf_fail_for_memory(fault);
    *out = pattern;
    if (is_sound && !hf_is_same(pattern, (hf_bytes){normal.text, normal.size})) {
        *out = (hf_bytes){hf_new_string(normal.text, normal.size), normal.size};
        is_sound = hf_list_keep(list, (void *)out->data, fault);
    }
    hf_normal_text_free(&normal);
    return is_sound;
}

bool hf_add_normal_forms(hf_pattern_list *list, hf_fault *fault) {
    hf_normalizer *normalizer;
    bool is_sound = hf_normalizer_new(false, &normalizer, fault) &&
                    hf_list_respell(list, spell_normal_forms, normalizer, fault);
    hf_normalizer_free(normalizer);
    return is_sound;
}

/* The text is valid UTF-8. Returns the bytes written. */
static size_t write_utf16le(const uint8_t *text, size_t n, uint8_t *out) {
    size_t written = 0;
    for (size_t at = 0, size; at < n; at += size) {
        uint32_t code = text[at];
        size = code < 0x80 ? 1 : hf_decode(text + at, n - at, &code);
        assert(size > 0);
        uint16_t units[2] = {(uint16_t)(size < 4 ? code : 0xD7C0 + (code >> 10)),
                             (uint16_t)(0xDC00 | (code & 0x3FF))};
        memcpy(out + written, units, size < 4 ? 2 : 4);
        written += size < 4 ? 2 : 4;
    }
    return written;
}

static bool spell_wide_forms(hf_pattern_list *list, hf_bytes pattern, hf_pattern_note note,
                             const void *context, hf_fault *fault) {
    (void)context;
    if (!note.is_text)
        return hf_list_add(list, pattern, note, fault);
    if (!hf_utf8_is_valid(pattern.data, pattern.size)) {
        hf_notice notice = {.kind = HF_NOTICE_PATTERN_NOT_UTF8,
                            .status = HF_ERROR_SYNTAX,
                            .path = note.path,
                            .line = note.path ? note.line : 0,
                            .pattern = pattern};
        return hf_fail(fault, notice, "a pattern is not UTF-8, so it has no wide spelling");
    }
    uint8_t *little = hf_new_array(pattern.size, 4);
    if (!hf_list_keep(list, little, fault))
        return false;
    size_t size = write_utf16le(pattern.data, pattern.size, little);
    uint8_t *big = little + size;
    for (size_t i = 0; i < size; i++)
        big[i] = little[i ^ 1];

    hf_pattern_note little_note = note, big_note = note;
    note.form = HF_FORM_UTF8;
    little_note.form = HF_FORM_UTF16LE;
    big_note.form = HF_FORM_UTF16BE;
    if (note.kind == HF_SIGNATURE_CASELESS) {
        little_note.kind = HF_SIGNATURE_CASELESS_UTF16LE;
        big_note.kind = HF_SIGNATURE_CASELESS_UTF16BE;
    }
    return hf_list_add(list, pattern, note, fault) &&
           hf_list_add(list, (hf_bytes){little, size}, little_note, fault) &&
           hf_list_add(list, (hf_bytes){big, size}, big_note, fault);
}

bool hf_add_wide_forms(hf_pattern_list *list, hf_fault *fault) {
    return hf_list_respell(list, spell_wide_forms, NULL, fault);
}
