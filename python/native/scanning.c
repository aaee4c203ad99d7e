#include "searcher.h"

/* Returns -1 after an error. */
static int is_utf8(hf_bytes pattern) {
    uint8_t all = 0;
    for (size_t i = 0; i < pattern.size; i++)
        all |= ((const uint8_t *)pattern.data)[i];
    if (all < 0x80)
        return 1;
    PyObject *decoded = new_text(TEXT_BEYOND_ASCII, pattern.data, pattern.size);
    Py_XDECREF(decoded);
    if (!decoded && !PyErr_ExceptionMatches(PyExc_UnicodeDecodeError))
        return -1;
    PyErr_Clear();
    return decoded != NULL;
}

static bool note_only_pattern(searcher *self) {
    hf_options options = HF_OPTIONS_INIT;
    hf_matcher_options(self->matcher, &options);
    if (hf_pattern_count(self->matcher) != 1 || options.flags || self->normal)
        return true;
    hf_bytes pattern = hf_pattern(self->matcher, 0);
    return (self->only_pattern = new_text(TEXT_BEYOND_ASCII, pattern.data, pattern.size)) != NULL;
}

bool survey_patterns(searcher *self) {
    if (self->is_surveyed)
        return true;
    bool is_literal = hf_is_literal(self->matcher);
    int are_characters = is_literal || self->is_motif;
    for (size_t i = 0; is_literal && i < hf_pattern_count(self->matcher); i++) {
        hf_bytes pattern = hf_pattern(self->matcher, i);
        self->has_empty_pattern |= pattern.size == 0;
        self->has_newline |= pattern.size > 0 && memchr(pattern.data, '\n', pattern.size);
        if (are_characters && (are_characters = is_utf8(pattern)) < 0)
            return false;
    }
    if (is_literal && are_characters && !note_only_pattern(self))
        return false;
    self->has_only_characters = are_characters;
    return self->is_surveyed = true;
}

bool check_patterns_are_characters(searcher *self) {
    if (!survey_patterns(self))
        return false;
    if (!self->has_only_characters)
        PyErr_SetString(PyExc_TypeError,
                        hf_is_literal(self->matcher)
                            ? "a pattern is not UTF-8, so it can be searched for in bytes only"
                            : "signatures can be searched for in bytes only");
    return self->has_only_characters;
}

typedef struct {
    hf_bytes text;
    hf_callback callback;
    void *context;
} character_filter;

/* The library finds an empty pattern at every byte. */
static int pass_between_characters(const hf_match *match, void *context) {
    const character_filter *filter = context;
    bool is_inside = match->start < filter->text.size &&
                     is_continuation(((const uint8_t *)filter->text.data)[match->start]);
    return !is_inside && filter->callback(match, filter->context);
}

hf_status scan_bytes(const searcher *self, hf_bytes text, text_kind kind, size_t from, size_t to,
                     hf_callback callback, void *context) {
    character_filter filter = {text, callback, context};
    if (kind == TEXT_BEYOND_ASCII && self->has_empty_pattern) {
        callback = pass_between_characters;
        context = &filter;
    }
    if (self->normal && kind != TEXT_ASCII)
        return hf_query_scan_range(self->normal, text.data, text.size, from, to, callback, context);
    return from == 0 && to > text.size
               ? hf_scan(self->matcher, text.data, text.size, callback, context)
               : hf_scan_range(self->matcher, text.data, text.size, from, to, callback, context);
}

hf_status scan_text(const searcher *self, const text_view *text, size_t from, size_t to,
                    hf_callback callback, void *context) {
    hf_bytes bytes = {text->data, text->size};
    if (least(to, text->size) < from + LONG_TEXT)
        return scan_bytes(self, bytes, text->kind, from, to, callback, context);
    hf_status status;
    WITHOUT_GIL(status = scan_bytes(self, bytes, text->kind, from, to, callback, context));
    return status;
}
