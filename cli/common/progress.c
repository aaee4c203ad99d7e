#include "common/progress.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

static struct {
    bool enabled; /* set before other threads start */
    bool output_is_terminal, output_is_file;
    _Atomic uint64_t expected, done;
    _Atomic bool total_unknown;
    double started;

    pthread_mutex_t lock;
    bool shown, mid_line, stopped;
} bar = {.lock = PTHREAD_MUTEX_INITIALIZER};

static void put(const char *text) {
    ssize_t written = write(STDERR_FILENO, text, strlen(text));
    (void)written;
}

static void erase(void) {
    if (bar.shown)
        put("\r\33[K");
    bar.shown = false;
}

static void draw(void) {
    enum { WIDTH = 24 };
    double done = (double)bar.done, expected = (double)bar.expected;
    double speed = done / (hf_seconds_now() - bar.started);
    char line[128], text[140], cells[WIDTH + 1] = "";
    if (bar.total_unknown || expected == 0) {
        snprintf(line, sizeof line, "%.0f MB read, %.0f MB/s", done / 1e6, speed / 1e6);
    } else {
        double share = done < expected ? done / expected : 1;
        for (int i = 0; i < WIDTH; i++)
            cells[i] = i < share * WIDTH ? '#' : '.';
        snprintf(line, sizeof line, "[%s] %3.0f%% of %.0f MB, %.0f MB/s", cells, share * 100,
                 expected / 1e6, speed / 1e6);
    }
    /* A line that wraps could not be erased. */
    struct winsize size;
    int columns =
        ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
    snprintf(text, sizeof text, "\r%.*s\33[K", columns - 1, line);
    put(text);
    bar.shown = true;
}

static void *keep_drawing(void *unused) {
    uint64_t drawn = 0;
    for (sleep(1);; usleep(200000)) {
        pid_t foreground = tcgetpgrp(STDERR_FILENO);
        pthread_mutex_lock(&bar.lock);
        bool stopped = bar.stopped;
        if (!stopped && !bar.mid_line && bar.done != drawn &&
            (foreground < 0 || foreground == getpgrp()))
            draw();
        drawn = bar.done;
        pthread_mutex_unlock(&bar.lock);
        if (stopped)
            return unused;
    }
}

void progress_start(void) {
    const char *terminal = getenv("TERM");
    if (!isatty(STDERR_FILENO) || (terminal && strcmp(terminal, "dumb") == 0))
        return;
    struct stat output;
    bar.output_is_terminal = isatty(STDOUT_FILENO);
    bar.output_is_file = !bar.output_is_terminal && fstat(STDOUT_FILENO, &output) == 0 &&
                         (S_ISREG(output.st_mode) || S_ISCHR(output.st_mode));
    bar.started = hf_seconds_now();
    pthread_t thread;
    bar.enabled = pthread_create(&thread, NULL, keep_drawing, NULL) == 0;
    if (bar.enabled)
        pthread_detach(thread);
}

void progress_note(hf_progress_kind kind, uint64_t bytes, void *context) {
    (void)context;
    if (!bar.enabled)
        return;
    if (kind == HF_PROGRESS_TERMINAL)
        progress_stop();
    else if (kind == HF_PROGRESS_DONE)
        bar.done += bytes;
    else if (bytes == HF_UNKNOWN)
        bar.total_unknown = true;
    else
        bar.expected += bytes;
}

static bool may_meet_bar(int fd) {
    return bar.enabled && !(fd == STDOUT_FILENO && bar.output_is_file);
}

void progress_before_writing(int fd) {
    if (!may_meet_bar(fd))
        return;
    pthread_mutex_lock(&bar.lock);
    erase();
    /* What goes into a pipe may reach the terminal at any time after. */
    bar.stopped |= fd == STDOUT_FILENO && !bar.output_is_terminal;
}

void progress_after_writing(int fd, bool ends_line) {
    if (!may_meet_bar(fd))
        return;
    bar.mid_line = !ends_line;
    pthread_mutex_unlock(&bar.lock);
}

void progress_stop(void) {
    pthread_mutex_lock(&bar.lock);
    erase();
    bar.stopped = true;
    pthread_mutex_unlock(&bar.lock);
}
