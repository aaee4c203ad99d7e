#include "io/archive.h"

#include "io/archive_stream.h"
#include "io/zip_member.h"

/* It is read in one of three ways: as a stream, by its directory, or as one nameless member. */
struct hf_archive {
    hf_unpacker *unpacker;
    hf_fault *fault;
    hf_archive_stream *stream;
    hf_zip zip;
    hf_zip_directory directory;
    bool has_directory, lacks_directory, has_given_contents;
    uint64_t range_start, range_end;
};

typedef struct {
    hf_member member;
    hf_unpacker *unpacker;
} contents;

static size_t pull_contents(hf_member *member, uint8_t *into, size_t n) {
    hf_unpacker *unpacker = ((contents *)member)->unpacker;
    size_t got = hf_unpacker_read(unpacker, into, n);
    return got == 0 && hf_has_failed(&unpacker->fault)
               ? hf_fail_like(&member->fault, NULL, &unpacker->fault)
               : got;
}

static hf_member *give_contents(hf_archive *archive) {
    contents *own = hf_member_new(sizeof *own, (hf_bytes){0}, archive->unpacker->source.monitor);
    archive->has_given_contents = true;
    if (!own) {
        hf_fail_for_memory(archive->fault);
        return NULL;
    }
    own->unpacker = archive->unpacker;
    own->member.pull = pull_contents;
    own->member.needs_stream = true;
    return &own->member;
}

static void fail_with_directory(const hf_archive *archive) {
    if (archive->directory.error)
        hf_fail_with_errno(archive->fault, NULL, archive->directory.error);
    else
        hf_fail_for_zip_directory(archive->fault);
}

static hf_member *next_in_directory(hf_archive *archive) {
    hf_zip_directory *directory = &archive->directory;
    for (hf_zip_entry entry; hf_zip_directory_next(directory, &entry);) {
        if (!entry.is_regular_file || entry.offset < archive->range_start ||
            entry.offset >= archive->range_end)
            continue;
        hf_member *member = hf_zip_member_new(&archive->zip, &entry);
        if (!member)
            hf_fail_for_memory(archive->fault);
        return member;
    }
    if (directory->next != directory->place.end)
        fail_with_directory(archive);
    hf_warn_of_zip_trailer(&directory->place, &archive->unpacker->warning);
    return NULL;
}

hf_member *hf_archive_next(hf_archive *archive) {
    if (archive->has_directory)
        return next_in_directory(archive);
    if (!archive->stream)
        return archive->has_given_contents ? NULL : give_contents(archive);
    hf_member *member = hf_archive_stream_next(archive->stream);
    if (!member && archive->lacks_directory)
        fail_with_directory(archive);
    return member;
}

hf_archive *hf_archive_new(hf_unpacker *unpacker, hf_packing packing, hf_fault *fault) {
    hf_archive *archive = malloc(sizeof *archive);
    if (!archive) {
        hf_fail_for_memory(fault);
        return NULL;
    }
    *archive = (hf_archive){unpacker, fault, .directory.source = &unpacker->source,
                            .range_end = HF_UNKNOWN};
    if (packing == HF_PACKED_ZIP && hf_unpacker_plain_size(unpacker) > 0 &&
        hf_zip_begin(&archive->zip, &unpacker->source)) {
        archive->has_directory = hf_zip_directory_open(&archive->directory);
        archive->lacks_directory = !archive->has_directory;
    }
    if (archive->has_directory || packing == HF_PACKED_BY_CODEC ||
        (archive->stream = hf_archive_stream_new(unpacker, packing, fault)))
        return archive;
    hf_archive_free(archive);
    return NULL;
}

void hf_archive_take_range(hf_archive *archive, uint64_t start, uint64_t end) {
    archive->range_start = start;
    archive->range_end = end;
}

void hf_archive_free(hf_archive *archive) {
    if (!archive)
        return;
    hf_archive_stream_free(archive->stream);
    hf_zip_directory_free(&archive->directory);
    free(archive);
}
