#include "io/fault.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

bool hf_fail_for_memory(hf_fault *fault) {
    if (!hf_has_failed(fault))
        fault->notice = (hf_notice){.status = HF_ERROR_NO_MEMORY,
                                    .error_number = ENOMEM,
                                    .message = hf_strerror(HF_ERROR_NO_MEMORY)};
    return false;
}

bool hf_fail(hf_fault *fault, hf_notice notice, const char *format, ...) {
    assert((notice.severity == HF_FAILURE) == (notice.status < 0));
    if (hf_has_failed(fault))
        return false;
    va_list arguments;
    va_start(arguments, format);
    size_t message_size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    size_t path_size = notice.path ? strlen(notice.path) + 1 : 0;
    if (message_size == 0 || !(fault->strings = malloc(message_size + path_size)))
        return hf_fail_for_memory(fault);
    va_start(arguments, format);
    vsnprintf(fault->strings, message_size, format, arguments);
    va_end(arguments);
    notice.message = fault->strings;
    if (notice.path)
        notice.path = memcpy(fault->strings + message_size, notice.path, path_size);
    fault->notice = notice;
    return false;
}

bool hf_fail_with_errno(hf_fault *fault, const char *path, int error_number) {
    if (error_number == ENOMEM)
        return hf_fail_with_status(fault, path, HF_ERROR_NO_MEMORY);
    char buffer[128];
    hf_notice notice = {.status = HF_ERROR_IO, .error_number = error_number, .path = path};
    return hf_fail(fault, notice, "%s", strerror_r(error_number, buffer, sizeof buffer));
}

bool hf_fail_with_status(hf_fault *fault, const char *path, hf_status status) {
    hf_notice notice = {
        .status = status, .error_number = status == HF_ERROR_NO_MEMORY ? ENOMEM : 0, .path = path};
    return hf_fail(fault, notice, "%s", hf_strerror(status));
}

bool hf_refuse(hf_fault *fault, const char *reason) {
    return hf_fail(fault, (hf_notice){.status = HF_ERROR_ARGUMENT}, "%s", reason);
}

void hf_warn_of_trailer(hf_fault *warning, uint64_t offset, const char *what) {
    hf_fail(warning, (hf_notice){.kind = HF_NOTICE_TRAILING_BYTES, .severity = HF_WARNING},
            "the bytes from offset %ju on are not %s, and were passed over", (uintmax_t)offset,
            what);
}

bool hf_fail_like(hf_fault *fault, const char *path, const hf_fault *cause) {
    hf_notice notice = cause->notice;
    notice.path = path;
    return hf_fail(fault, notice, "%s", notice.message);
}

void hf_fault_free(hf_fault *fault) {
    free(fault->strings);
    *fault = (hf_fault){0};
}

hf_status hf_fault_report(hf_fault *fault, const hf_listener *listener) {
    hf_status status = fault->notice.status;
    fault->notice.severity = HF_FATAL;
    if (hf_has_failed(fault))
        hf_notify(listener, &fault->notice);
    hf_fault_free(fault);
    return status;
}
