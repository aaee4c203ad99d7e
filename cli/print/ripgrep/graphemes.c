#include "print/ripgrep/graphemes.h"

#include <pthread.h>
#include <utf8proc.h>

#include "io/on_demand.h"
#include "io/utf8.h"

static struct { HF_FUNCTION_POINTER(utf8proc_grapheme_break_stateful); } library;

static void load_library(void) {
    if (!HF_LOAD_FUNCTION("libutf8proc.so.2", &library, utf8proc_grapheme_break_stateful))
        HF_LOAD_FUNCTION("libutf8proc.so.3", &library, utf8proc_grapheme_break_stateful);
}

static bool breaks_between(uint32_t before, uint32_t after, utf8proc_int32_t *state) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    if (before < 0x80 && after < 0x80) {
        *state = 0;
        return before != '\r' || after != '\n';
    }
    pthread_once(&once, load_library);
    return !library.utf8proc_grapheme_break_stateful ||
           library.utf8proc_grapheme_break_stateful((utf8proc_int32_t)before,
                                                    (utf8proc_int32_t)after, state);
}

/* The start of a character that is cut short counts as one, and so does any other stray byte. */
static size_t size_of_damage(const uint8_t *text, size_t size) {
    size_t end = 1;
    while (end < size && hf_utf8_check(HF_UTF8_BETWEEN, text, end) != HF_UTF8_INVALID &&
           hf_utf8_check(HF_UTF8_BETWEEN, text, end + 1) != HF_UTF8_INVALID)
        end++;
    return end;
}

size_t size_of_graphemes(const uint8_t *text, size_t size, uint64_t count) {
    utf8proc_int32_t state = 0;
    uint32_t before = '\0'; /* nothing joins a control character */
    for (size_t at = 0, step; at < size; at += step) {
        uint32_t code = text[at];
        if (!(step = code < 0x80 ? 1 : hf_decode(text + at, size - at, &code))) {
            step = size_of_damage(text + at, size - at);
            code = '\0';
        }
        if (breaks_between(before, code, &state) && count-- == 0)
            return at;
        before = code;
    }
    return size;
}
