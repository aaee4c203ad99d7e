#include "common/message.h"

#include <stdarg.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "common/progress.h"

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

void *allocate_large(size_t count, size_t item_size) {
    enum { HUGE_PAGE = 2 << 20 };
    uint8_t *memory = allocate(count, item_size);
    size_t size = count * item_size, skipped = -(uintptr_t)memory % HUGE_PAGE;
    if (size > skipped + HUGE_PAGE) /* a five-hundredth of the page faults */
        madvise(memory + skipped, (size - skipped) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
    return memory;
}

void *grow(void *array, size_t *capacity, size_t needed, size_t item_size) {
    if (array && needed <= *capacity)
        return array;
    *capacity = max_size(max_size(needed, 16), *capacity * 2);
    return resize(array, *capacity, item_size);
}
