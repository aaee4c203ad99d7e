#include "common/files.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <strings.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <unistd.h>

#include "common/message.h"
#include "common/notices.h"

hf_contents map_whole_file(const char *path) {
    hf_contents contents;
    hf_fault fault = {0};
    guard_mapping(path);
    if (!hf_load_file(&contents, path, HF_MAP_IT, &fault))
        die_of(&fault);
    return contents;
}

static hf_contents forgotten_file;

static void forget_pages(int signal_number) {
    (void)signal_number;
    int interrupted_errno = errno;
    madvise(forgotten_file.data, forgotten_file.size, MADV_DONTNEED);
    errno = interrupted_errno;
}

/* It takes a timer, since a search tells nobody how far it has got. */
void keep_forgetting_pages(const hf_contents *file) {
    enum { LARGE = 8 << 20 };
    struct timeval interval = {0};
    if (file && file->is_mapped && file->size > LARGE) {
        forgotten_file = *file;
        interval.tv_usec = 1000;
        sigaction(SIGALRM, &(struct sigaction){.sa_handler = forget_pages, .sa_flags = SA_RESTART},
                  NULL);
    }
    setitimer(ITIMER_REAL, &(struct itimerval){interval, interval}, NULL);
}

hf_text_file read_text_file(const char *path) {
    hf_text_file file;
    hf_fault fault = {0};
    if (!hf_read_text_file(&file, NULL, path, &(hf_text_rules){.listener.callback = complain_of},
                           &fault))
        die_of(&fault);
    return file;
}

void refuse_to_replace_unless(const char *path, const char *start, const char *kind) {
    char head[32] = "";
    size_t size;
    hf_fault fault = {0};
    if (!hf_read_head_of_old_file(path, (uint8_t *)head, sizeof head - 1, &size, &fault))
        die_of(&fault);
    if (size > 0 && strncasecmp(head, start, strlen(start)) != 0)
        die("%s: exists and is not %s; remove it, or choose another name", path, kind);
}

void begin_replacing(hf_replacement *file, const char *path) {
    hf_fault fault = {0};
    survive_size_limit();
    if (!hf_replacement_begin(file, path, &fault))
        die_of(&fault);
}

void finish_replacing(hf_replacement *file) {
    hf_fault fault = {0};
    if (!hf_replacement_finish(file, &fault))
        die_of(&fault);
}

void survive_size_limit(void) {
    signal(SIGXFSZ, SIG_IGN);
}

static char lost_mapping_message[512];
static hf_bus_guard *input_guard;

static void take_bus_error(int signal_number, siginfo_t *about, void *context) {
    (void)context;
    if (hf_bus_guard_handle(input_guard, about->si_addr))
        return;
    if (!*lost_mapping_message) {
        signal(signal_number, SIG_DFL);
        raise(signal_number);
        return;
    }
    ssize_t written = write(STDERR_FILENO, lost_mapping_message, strlen(lost_mapping_message));
    (void)written;
    _exit(EXIT_TROUBLE);
}

/* A blocked signal would kill the program, whatever its handler. */
static void handle_bus_errors(void) {
    struct sigaction action = {.sa_sigaction = take_bus_error, .sa_flags = SA_SIGINFO};
    sigaction(SIGBUS, &action, NULL);
    sigaddset(&action.sa_mask, SIGBUS);
    sigprocmask(SIG_UNBLOCK, &action.sa_mask, NULL);
}

hf_bus_guard *guard_inputs(void) {
    if (!input_guard && hf_bus_guard_new(&input_guard) == HF_OK)
        handle_bus_errors();
    return input_guard;
}

void guard_mapping(const char *path) {
    char shown[400];
    show_safely(&path, shown, sizeof shown);
    snprintf(lost_mapping_message, sizeof lost_mapping_message,
             "%s: %s: cut short or unreadable while in use\n", program_name, shown);
    handle_bus_errors();
}
