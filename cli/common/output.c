#include "common/output.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#include "common/message.h"
#include "common/progress.h"

enum { FIRST_CAPACITY = 1 << 10, WRITE_SIZE = 128 << 10 };

static int status_without_reader = EXIT_TROUBLE;

void succeed_when_reader_leaves(void) {
    signal(SIGPIPE, SIG_IGN);
    status_without_reader = EXIT_FOUND;
}

static void write_all(const uint8_t *data, size_t n) {
    while (n > 0) {
        progress_before_writing(STDOUT_FILENO);
        ssize_t written = write(STDOUT_FILENO, data, n);
        int error = errno;
        progress_after_writing(STDOUT_FILENO, written > 0 && data[written - 1] == '\n');
        if (written >= 0) {
            data += written;
            n -= (size_t)written;
        } else if (error == EAGAIN) {
            poll(&(struct pollfd){.fd = STDOUT_FILENO, .events = POLLOUT}, 1, -1);
        } else if (error == EPIPE) {
            _exit(status_without_reader); /* SIGPIPE is ignored; a reader that left needs no word */
        } else if (error != EINTR) {
            die("write error: %s", strerror(error));
        }
    }
}

void output_flush(output *out) {
    write_all(out->data, out->size);
    out->size = 0;
}

static bool gather(output *out, const void *data, size_t n) {
    out->data = grow(out->data, &out->capacity, hf_max(out->size + n + 1, FIRST_CAPACITY), 1);
    if (data) {
        memcpy(out->data + out->size, data, n);
        out->size += n;
    }
    return true;
}

static bool flush_and_gather(output *out, const void *data, size_t n) {
    if (out->size + n >= WRITE_SIZE)
        output_flush(out);
    return gather(out, data, n);
}

output standard_output(void) {
    return (output){.overflow = flush_and_gather};
}

output gathered_output(void) {
    return (output){.overflow = gather};
}

void output_write_through(output *out, const void *data, size_t n) {
    if (n < WRITE_SIZE / 4) {
        output_write(out, data, n);
        return;
    }
    output_flush(out);
    write_all(data, n);
}

void output_free(output *out) {
    free(out->data);
    out->data = NULL;
    out->size = out->capacity = 0;
}

void output_format(output *out, const char *format, ...) {
    enum { ROOM = 512 };
    uint8_t *room = hf_output_reserve(out, ROOM);
    if (!room)
        return;
    va_list arguments;
    va_start(arguments, format);
    int size = vsnprintf((char *)room, ROOM, format, arguments);
    va_end(arguments);
    out->size += size < 0 ? 0 : hf_min((size_t)size, ROOM - 1);
}

uint8_t *put_padded_number(uint8_t *at, uint64_t number, unsigned width) {
    assert(width <= MOST_DIGITS);
    uint8_t text[MOST_DIGITS];
    size_t start = MOST_DIGITS;
    do
        text[--start] = (uint8_t)('0' + number % 10);
    while (number /= 10);
    while (MOST_DIGITS - start < width)
        text[--start] = ' ';
    return mempcpy(at, text + start, MOST_DIGITS - start);
}

void output_label(output *out, const void *text, size_t size) {
    for (size_t at = 0, next; at <= size; at = next) {
        next = hf_after_first(text, at, size, '\n', size + 1);
        output_write(out, (const uint8_t *)text + at, next - 1 - at);
        if (next <= size)
            output_text(out, "\\n");
    }
}

void output_cell(output *out, const void *text, size_t size) {
    for (size_t at = 0, next; at <= size; at = next) {
        next = hf_after_first(text, at, size, '\t', size + 1);
        output_label(out, (const uint8_t *)text + at, next - 1 - at);
        if (next <= size)
            output_text(out, "\\t");
    }
}
