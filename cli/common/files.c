#include "common/files.h"

#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "common/message.h"
#include "common/notices.h"

hf_contents read_whole_file(const char *path) {
    hf_contents contents;
    hf_fault fault = {0};
    if (!hf_load_file(&contents, path, HF_READ_IT, &fault))
        die_of(&fault);
    return contents;
}

hf_text_file read_text_file(const char *path) {
    hf_text_file file;
    hf_fault fault = {0};
    if (!hf_read_text_file(&file, path, false, NULL, &(hf_listener){complain_of, NULL}, &fault))
        die_of(&fault);
    return file;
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

static void report_lost_mapping(int signal_number) {
    (void)signal_number;
    ssize_t written = write(STDERR_FILENO, lost_mapping_message, strlen(lost_mapping_message));
    (void)written;
    _exit(EXIT_TROUBLE);
}

void guard_mapping(const char *path) {
    snprintf(lost_mapping_message, sizeof lost_mapping_message,
             "%s: %.400s: cut short or unreadable while in use\n", program_name, path);
    signal(SIGBUS, report_lost_mapping);
}
