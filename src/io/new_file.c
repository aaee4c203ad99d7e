/* The public form of replacement.h. */
#include "hayfork/new_file.h"

#include <errno.h>

#include "io/replacement.h"

struct hf_new_file {
    hf_replacement replacement;
    char path[];
};

static hf_status free_and_report(hf_new_file *file, hf_fault *fault) {
    hf_notice notice = fault->notice;
    hf_fault_free(fault);
    free(file);
    if (notice.error_number)
        errno = notice.error_number;
    return notice.status;
}

hf_status hf_new_file_begin(const char *path, hf_new_file **out) {
    if (out)
        *out = NULL;
    if (!out || !path)
        return HF_ERROR_ARGUMENT;
    size_t size = strlen(path) + 1;
    hf_new_file *file = malloc(sizeof *file + size);
    if (!file)
        return HF_ERROR_NO_MEMORY;
    hf_fault fault = {0};
    if (!hf_replacement_begin(&file->replacement, memcpy(file->path, path, size), &fault))
        return free_and_report(file, &fault);
    *out = file;
    return HF_OK;
}

int hf_new_file_write(const void *data, size_t n, void *file) {
    return hf_replacement_write(data, n, &((hf_new_file *)file)->replacement);
}

int hf_new_file_descriptor(const hf_new_file *file) {
    return file->replacement.fd;
}

hf_status hf_new_file_finish(hf_new_file *file) {
    if (!file)
        return HF_ERROR_ARGUMENT;
    hf_fault fault = {0};
    hf_replacement_finish(&file->replacement, &fault);
    return free_and_report(file, &fault);
}

void hf_new_file_cancel(hf_new_file *file) {
    if (file)
        hf_replacement_cancel(&file->replacement);
    free(file);
}
