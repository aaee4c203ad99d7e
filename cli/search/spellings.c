#include "search/spellings.h"

#include <utf8proc.h>

#include "common/message.h"
#include "common/on_demand.h"
#include "common/utf8.h"

typedef struct {
    FUNCTION_POINTER(utf8proc_map);
} normalizer;

static void spell_normal_forms(pattern_list *list, hf_bytes pattern, pattern_note note,
                               void *context) {
    static const utf8proc_option_t forms[] = {UTF8PROC_COMPOSE, UTF8PROC_DECOMPOSE};
    const normalizer *library = context;
    pattern_list_add_named(list, pattern, note);
    if (!note.is_text || skip_ascii(pattern.data, 0, pattern.size) == pattern.size ||
        !utf8_is_valid(pattern.data, pattern.size))
        return;
    for (size_t form = 0; form < COUNT_OF(forms); form++) {
        uint8_t *text;
        utf8proc_ssize_t size =
            library->utf8proc_map(pattern.data, (utf8proc_ssize_t)pattern.size, &text, forms[form]);
        if (size < 0)
            die("out of memory");
        hf_bytes spelling = {text, (size_t)size};
        pattern_list_keep(list, text);
        if (!is_same(spelling, pattern) && !is_same(spelling, list->items[list->count - 1]))
            pattern_list_add_named(list, spelling, note);
    }
}

void add_normal_forms(pattern_list *list) {
    normalizer library;
    if (!LOAD_FUNCTION("libutf8proc.so.2", &library, utf8proc_map) &&
        !LOAD_FUNCTION("libutf8proc.so.3", &library, utf8proc_map))
        die("--normalize needs libutf8proc, which cannot be loaded");
    pattern_list_respell(list, spell_normal_forms, &library);
}

/* Returns the bytes written. */
static size_t write_utf16le(const uint8_t *text, size_t n, uint8_t *out) {
    size_t written = 0;
    for (size_t at = 0; at < n;) {
        size_t size = utf8_size(text + at, n - at);
        uint32_t code = text[at] & (size == 1 ? 0x7Fu : 0x7Fu >> size);
        for (size_t i = 1; i < size; i++)
            code = code << 6 | (text[at + i] & 0x3Fu);
        at += size;
        uint16_t units[2] = {(uint16_t)(size < 4 ? code : 0xD7C0 + (code >> 10)),
                             (uint16_t)(0xDC00 | (code & 0x3FF))};
        memcpy(out + written, units, size < 4 ? 2 : 4);
        written += size < 4 ? 2 : 4;
    }
    return written;
}

static void spell_wide_forms(pattern_list *list, hf_bytes pattern, pattern_note note,
                             void *context) {
    (void)context;
    note.encoding = note.is_text ? "utf-8" : NULL;
    pattern_list_add_named(list, pattern, note);
    if (!note.is_text)
        return;
    if (!utf8_is_valid(pattern.data, pattern.size)) {
        if (note.path)
            die("%s:%zu: --wide takes patterns in UTF-8", note.path, note.line);
        die("--wide takes patterns in UTF-8, and '%.*s' is not", (int)pattern.size,
            (const char *)pattern.data);
    }
    uint8_t *little = allocate(pattern.size, 4);
    pattern_list_keep(list, little);
    size_t size = write_utf16le(pattern.data, pattern.size, little);
    for (size_t i = 0; i < size; i++)
        little[size + i] = little[i ^ 1];
    bool is_caseless = note.kind == HF_SIGNATURE_CASELESS;
    note.encoding = "utf-16le";
    note.kind = is_caseless ? HF_SIGNATURE_CASELESS_UTF16LE : note.kind;
    pattern_list_add_named(list, (hf_bytes){little, size}, note);
    note.encoding = "utf-16be";
    note.kind = is_caseless ? HF_SIGNATURE_CASELESS_UTF16BE : note.kind;
    pattern_list_add_named(list, (hf_bytes){little + size, size}, note);
}

void add_wide_forms(pattern_list *list) {
    pattern_list_respell(list, spell_wide_forms, NULL);
}
