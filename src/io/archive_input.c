#include "io/archive_input.h"

#include <stdio.h>

enum { READ_SIZE = 128 << 10, MOST_IN_MEMORY = 64 << 20 };

static size_t read_unpacked(hf_archive_input *input, uint8_t *into) {
    size_t size = hf_unpacker_read(input->unpacker, into, READ_SIZE);
    if (size == 0 && hf_has_failed(&input->unpacker->fault))
        hf_fail_like(&input->fault, NULL, &input->unpacker->fault);
    return size;
}

static size_t read_in_place(hf_archive_input *input) {
    int error = 0;
    size_t size = hf_source_read_at(&input->unpacker->source, input->buffer, READ_SIZE,
                                    input->offset, &error);
    if (size == 0 && error)
        hf_fail_with_errno(&input->fault, NULL, error);
    return size;
}

static void keep_tail(hf_archive_input *input) {
    hf_backlog *tail = &input->tail;
    size_t size = hf_min(input->last.size, input->tail_size);
    tail->start += hf_excess(hf_backlog_size(tail) + size, input->tail_size);
    if (!hf_backlog_put(tail, input->buffer + input->last.size - size, size))
        hf_fail_for_memory(&input->fault);
}

bool hf_archive_input_read(hf_archive_input *input) {
    if (input->is_in_memory) {
        size_t start = (size_t)(input->offset < input->size ? input->offset : input->size);
        input->last = (hf_bytes){input->buffer + start, (size_t)input->size - start};
    } else {
        size_t size =
            input->has_positions ? read_in_place(input) : read_unpacked(input, input->buffer);
        input->last = (hf_bytes){input->buffer, size};
    }
    input->offset += input->last.size;
    input->has_met_end = input->last.size == 0;
    if (input->tail_size && !input->has_positions && !input->has_met_end)
        keep_tail(input);
    return !input->has_met_end;
}

size_t hf_archive_input_unused(const hf_archive_input *input, struct archive *reader) {
    uint64_t used = (uint64_t)input->lib->archive_filter_bytes(reader, 0);
    return input->offset > used ? (size_t)(input->offset - used) : 0;
}

/* libarchive keeps whatever a damaged header claims, up to gigabytes. It gathers a name before it
 * uses any of that, but it uses the map of a sparse member of a tar as that arrives. */
static bool has_endless_header(hf_archive_input *input, struct archive *reader) {
    if (input->is_in_tar_header &&
        hf_memcount(input->last.data, input->last.size, 0) < input->last.size)
        input->header_size += input->last.size;
    return !input->must_seek && (input->header_size > MOST_IN_MEMORY ||
                                 hf_archive_input_unused(input, reader) > MOST_IN_MEMORY);
}

static la_ssize_t supply(struct archive *reader, void *context, const void **bytes) {
    hf_archive_input *input = context;
    if (has_endless_header(input, reader)) {
        hf_fail(&input->fault, (hf_notice){.status = HF_ERROR_DAMAGED},
                "the archive is damaged: a header claims to have over 64 MiB");
        return ARCHIVE_FATAL;
    }
    if (!hf_archive_input_read(input) && hf_has_failed(&input->fault))
        return ARCHIVE_FATAL;
    *bytes = input->last.data;
    return (la_ssize_t)input->last.size;
}

/* It never goes past the end, where libarchive would take a file that is cut short for whole. */
static la_int64_t skip(struct archive *reader, void *context, la_int64_t wanted) {
    (void)reader;
    hf_archive_input *input = context;
    uint64_t left = input->size > input->offset ? input->size - input->offset : 0;
    uint64_t skipped = (uint64_t)wanted < left ? (uint64_t)wanted : left;
    input->offset += skipped;
    input->last.size = 0;
    hf_note_progress(input->unpacker->source.monitor, HF_PROGRESS_DONE, skipped);
    return (la_int64_t)skipped;
}

static la_int64_t seek(struct archive *reader, void *context, la_int64_t offset, int from) {
    (void)reader;
    hf_archive_input *input = context;
    uint64_t base = from == SEEK_END ? input->size : from == SEEK_CUR ? input->offset : 0;
    if (base + (uint64_t)offset > INT64_MAX)
        return ARCHIVE_FATAL;
    input->offset = base + (uint64_t)offset;
    return (la_int64_t)input->offset;
}

static bool read_into_memory(hf_archive_input *input) {
    for (size_t capacity = READ_SIZE, got = 1; got > 0; input->size += got) {
        if (input->size > MOST_IN_MEMORY)
            return hf_fail(&input->fault, (hf_notice){.status = HF_ERROR_TOO_LARGE},
                           "a 7z archive that is not a plain file of its own must be held in "
                           "memory, and the limit is 64 MiB");
        if (!HF_RESERVE(input->buffer, capacity, (size_t)input->size + READ_SIZE))
            return hf_fail_for_memory(&input->fault);
        got = read_unpacked(input, input->buffer + input->size);
    }
    input->is_in_memory = input->has_positions = true;
    return !hf_has_failed(&input->fault);
}

bool hf_archive_input_begin(hf_archive_input *input, const hf_libarchive *lib,
                            struct archive *reader, bool must_seek) {
    input->lib = lib;
    input->must_seek = must_seek;
    input->size = hf_unpacker_plain_size(input->unpacker);
    input->has_positions = input->size > 0;
    if (!(input->buffer = malloc(READ_SIZE)))
        return hf_fail_for_memory(&input->fault);
    if (must_seek && !input->has_positions && !read_into_memory(input))
        return false;
    lib->archive_read_set_callback_data(reader, input);
    lib->archive_read_set_read_callback(reader, supply);
    if (input->has_positions)
        lib->archive_read_set_skip_callback(reader, skip);
    if (must_seek)
        lib->archive_read_set_seek_callback(reader, seek);
    return true;
}

void hf_archive_input_free(hf_archive_input *input) {
    free(input->buffer);
    free(input->tail.data);
    hf_fault_free(&input->fault);
}
