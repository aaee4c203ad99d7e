#include "io/whole_file.h"

#include <sys/mman.h>

#include "io/source.h"

bool hf_check_file_size(const char *path, uint64_t size, hf_fault *fault) {
    return (size <= HF_MAX_SET_BYTES && size <= SIZE_MAX / 2) ||
           hf_fail(fault, (hf_notice){.status = HF_ERROR_TOO_LARGE, .path = path},
                   "too large to hold in memory; the limit is 4 GB");
}

static bool read_to_end(hf_contents *contents, hf_byte_source *source, const char *path,
                        hf_fault *fault) {
    if (!hf_check_file_size(path, hf_source_size(source), fault))
        return false;
    /* One byte more shows the end of the file, and another is for the NUL. */
    size_t capacity = hf_max((size_t)hf_source_size(source) + 2, 1 << 10);
    if (!(contents->data = hf_new_large_array(capacity, 1)))
        return hf_fail_with_status(fault, path, HF_ERROR_NO_MEMORY);
    for (size_t got; (got = hf_source_read(source, contents->data + contents->size,
                                           capacity - 1 - contents->size));) {
        if (!hf_check_file_size(path, contents->size += got, fault))
            return false;
        if (!HF_RESERVE(contents->data, capacity, contents->size + 2))
            return hf_fail_with_status(fault, path, HF_ERROR_NO_MEMORY);
    }
    contents->data[contents->size] = '\0';
    return !source->error || hf_fail_with_errno(fault, path, source->error);
}

static bool try_to_map(hf_contents *contents, const hf_byte_source *source, hf_loading how) {
    uint64_t size = hf_source_size(source);
    if (how == HF_READ_IT || source->is_borrowed || size == 0 || size > SIZE_MAX / 2)
        return false;
    int flags = MAP_PRIVATE | (how == HF_MAP_ALL_OF_IT ? MAP_POPULATE : 0);
    void *data = mmap(NULL, (size_t)size, PROT_READ, flags, source->fd, 0);
    if (data != MAP_FAILED)
        *contents = (hf_contents){data, (size_t)size, true};
    return data != MAP_FAILED;
}

static bool load_and_close(hf_contents *contents, hf_byte_source *source, const char *path,
                           hf_loading how, hf_fault *fault) {
    bool is_loaded =
        try_to_map(contents, source, how) || read_to_end(contents, source, path, fault);
    hf_source_close(source);
    if (!is_loaded)
        hf_contents_free(contents);
    return is_loaded;
}

bool hf_load_file(hf_contents *contents, const char *path, hf_loading how, hf_fault *fault) {
    *contents = (hf_contents){0};
    hf_byte_source source = {0};
    hf_input input = hf_typed_input(path);
    int error = hf_source_open(&source, AT_FDCWD, &input);
    return error ? hf_fail_with_errno(fault, path, error)
                 : load_and_close(contents, &source, path, how, fault);
}

bool hf_read_file_if_there(hf_contents *contents, int folder, const char *path, bool may_be_link,
                           hf_fault *fault) {
    *contents = (hf_contents){0};
    hf_byte_source source = {0};
    struct stat status;
    if (fstatat(folder, path, &status, may_be_link ? 0 : AT_SYMLINK_NOFOLLOW) != 0 ||
        !S_ISREG(status.st_mode) || hf_source_open(&source, folder, &(hf_input){.name = path}) != 0)
        return true;
    return load_and_close(contents, &source, path, HF_READ_IT, fault);
}

void hf_contents_free(hf_contents *contents) {
    if (contents->is_mapped)
        munmap(contents->data, contents->size);
    else
        free(contents->data);
    *contents = (hf_contents){0};
}
