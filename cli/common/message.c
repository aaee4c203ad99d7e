#include "common/message.h"

#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#include "common/progress.h"
#include "io/allocation.h"
#include "io/utf8.h"

const char *program_name = "hayfork", *message_place;

void show_safely(const char **text, char *out, size_t room) {
    enum { LONGEST_SHOWN = sizeof "\\xC2\\x9B" };
    const char *last = out + room - LONGEST_SHOWN;
    while (**text && out <= last) {
        const uint8_t *at = (const uint8_t *)*text;
        uint32_t code = *at; /* a byte that is not UTF-8 may be a control character of Latin-1 */
        size_t size = hf_decode(at, strnlen(*text, HF_LONGEST_CHARACTER), &code);
        code = size ? code : *at;
        *text += size = hf_max(size, 1);
        if (code == '\n' || code == '\t')
            out = stpcpy(out, code == '\n' ? "\\n" : "\\t");
        else if (code >= ' ' && (code < 0x7F || code >= 0xA0))
            out = mempcpy(out, at, size);
        else
            for (size_t i = 0; i < size; i++)
                out += sprintf(out, "\\x%02X", at[i]);
    }
    *out = '\0';
}

static void put_safely(const char *text) {
    for (char shown[1024]; *text; fputs(shown, stderr))
        show_safely(&text, shown, sizeof shown);
}

/* It may be reporting that memory ran out, so only a long message allocates. */
__attribute__((format(printf, 1, 0))) static void say(const char *format, va_list arguments) {
    char start[1024], *whole = NULL;
    va_list again;
    va_copy(again, arguments);
    if (vsnprintf(start, sizeof start, format, arguments) >= (int)sizeof start &&
        vasprintf(&whole, format, again) < 0)
        whole = NULL;
    va_end(again);
    progress_before_writing(STDERR_FILENO);
    flockfile(stderr);
    fprintf(stderr, "%s: ", program_name);
    if (message_place) {
        put_safely(message_place);
        fputs(": ", stderr);
    }
    put_safely(whole ? whole : start);
    fputc('\n', stderr);
    funlockfile(stderr);
    progress_after_writing(STDERR_FILENO, true);
    free(whole);
}

void complain(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
}

_Noreturn void die(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
    _exit(EXIT_TROUBLE);
}

char *formatted(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text;
    if (vasprintf(&text, format, arguments) < 0)
        die("out of memory");
    va_end(arguments);
    return text;
}

static void *checked(void *memory) {
    if (!memory)
        die("out of memory");
    return memory;
}

void *allocate(size_t count, size_t item_size) {
    return checked(hf_new_array(count, item_size));
}

void *allocate_large(size_t count, size_t item_size) {
    return checked(hf_new_large_array(count, item_size));
}

void *grow(void *array, size_t *capacity, size_t needed, size_t item_size) {
    if ((!array || needed > *capacity) && !hf_enlarge(&array, capacity, needed, item_size))
        die("out of memory");
    return array;
}
