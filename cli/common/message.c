#include "common/message.h"

#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#include "common/progress.h"
#include "io/allocation.h"

const char *program_name = "hayfork";

__attribute__((format(printf, 1, 0))) static void say(const char *format, va_list arguments) {
    progress_before_writing(STDERR_FILENO);
    flockfile(stderr);
    fprintf(stderr, "%s: ", program_name);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    funlockfile(stderr);
    progress_after_writing(STDERR_FILENO, true);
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
