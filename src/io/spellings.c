#include "io/spellings.h"

#include <utf8proc.h>

#include "io/on_demand.h"
#include "io/utf8.h"

typedef struct {
    HF_FUNCTION_POINTER(utf8proc_map);
} normalizer;

static bool spell_normal_forms(hf_pattern_list *list, hf_bytes pattern, hf_pattern_note note,
                               const void *context, hf_fault *fault) {
    static const utf8proc_option_t forms[] = {UTF8PROC_COMPOSE, UTF8PROC_DECOMPOSE};
    const normalizer *library = context;
    if (!hf_list_add(list, pattern, note, fault))
        return false;
    if (!note.is_text || hf_skip_ascii(pattern.data, 0, pattern.size) == pattern.size ||
        !hf_utf8_is_valid(pattern.data, pattern.size))
        return true;
    for (size_t form = 0; form < HF_COUNT_OF(forms); form++) {
        uint8_t *text;
        utf8proc_ssize_t size =
            library->utf8proc_map(pattern.data, (utf8proc_ssize_t)pattern.size, &text, forms[form]);
        if (!hf_list_keep(list, size < 0 ? NULL : text, fault))
            return false;
        hf_bytes spelling = {text, (size_t)size};
        bool is_new =
            !hf_is_same(spelling, pattern) && !hf_is_same(spelling, list->items[list->count - 1]);
        if (is_new && !hf_list_add(list, spelling, note, fault))
            return false;
    }
    return true;
}

bool hf_add_normal_forms(hf_pattern_list *list, hf_fault *fault) {
    normalizer library;
    if (!HF_LOAD_FUNCTION("libutf8proc.so.2", &library, utf8proc_map) &&
        !HF_LOAD_FUNCTION("libutf8proc.so.3", &library, utf8proc_map))
        return hf_fail(
            fault, (hf_notice){.kind = HF_NOTICE_CANNOT_NORMALIZE, .status = HF_ERROR_UNSUPPORTED},
            "normalizing needs libutf8proc, which cannot be loaded");
    return hf_list_respell(list, spell_normal_forms, &library, fault);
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
    note.encoding = "utf-8";
    little_note.encoding = "utf-16le";
    big_note.encoding = "utf-16be";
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
