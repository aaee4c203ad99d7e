#include "message.h"

#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

const char *program_name = "hayfork";

__attribute__((format(printf, 1, 0))) static void say(const char *format, va_list arguments) {
    flockfile(stderr);
    fprintf(stderr, "%s: ", program_name);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    funlockfile(stderr);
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

void *resize(void *memory, size_t count, size_t item_size) {
    memory = reallocarray(memory, max_size(count, 1), item_size);
    if (!memory)
        die("out of memory");
    return memory;
}

void *allocate(size_t count, size_t item_size) {
    void *memory = calloc(max_size(count, 1), item_size);
    if (!memory)
        die("out of memory");
    return memory;
}

void *grow(void *array, size_t *capacity, size_t needed, size_t item_size) {
    if (array && needed <= *capacity)
        return array;
    *capacity = max_size(max_size(needed, 16), *capacity * 2);
    return resize(array, *capacity, item_size);
}
