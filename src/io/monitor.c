#include "io/monitor.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

hf_status hf_stop_new(hf_stop **out) {
    if (!out)
        return HF_ERROR_ARGUMENT;
    if (!(*out = calloc(1, sizeof **out)))
        return HF_ERROR_NO_MEMORY;
    if (((*out)->event = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)) >= 0)
        return HF_OK;
    free(*out);
    *out = NULL;
    return HF_ERROR_IO;
}

/* This must stay safe to call from a signal handler. */
void hf_stop_request(hf_stop *stop) {
    int interrupted_errno = errno;
    stop->is_requested = true;
    eventfd_write(stop->event, 1);
    errno = interrupted_errno;
}

void hf_stop_free(hf_stop *stop) {
    if (stop)
        close(stop->event);
    free(stop);
}
