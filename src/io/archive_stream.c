#include "io/archive_stream.h"

#include <errno.h>
#include <locale.h>

#include "io/archive_input.h"
#include "io/zip_directory.h"

struct hf_archive_stream {
    hf_libarchive lib;
    struct archive *reader;
    hf_packing packing;
    hf_archive_input input;
    locale_t utf8; /* libarchive converts names to the thread's locale */
    hf_fault *fault;
    uint64_t entries; /* of any kind, so far */
    bool is_in_member, has_ended;

    /* For checking a zip against its directory. */
    uint64_t text_size; /* of the entries so far, or HF_UNKNOWN once one has failed */
    bool lacks_size;    /* the current entry states none, and has not been read to its end */
};

typedef struct {
    hf_member member;
    hf_archive_stream *stream;
    uint64_t offset;       /* of the next byte to give */
    uint64_t block_offset; /* in a sparse member there may be zeros before this */
    hf_bytes block;
    bool is_last_block;
} stream_member;

/* It cannot find the end of such a member of a zip, unless it is told the size beforehand. */
static bool needs_directory(const hf_archive_stream *stream) {
    const char *method = stream->lib.archive_format_name(stream->reader);
    return stream->input.tail_size && method &&
           (strstr(method, "(bzip") || strstr(method, "(lzma"));
}

/* libarchive tells its failures apart only in words. */
static void explain(const hf_archive_stream *stream, hf_fault *fault) {
    const char *format = hf_packing_name(stream->packing);
    const char *words = stream->lib.archive_error_string(stream->reader);
    words = words ? words : stream->input.has_met_end ? "truncated" : "no reason is known";
    if (hf_has_failed(&stream->input.fault))
        hf_fail_like(fault, NULL, &stream->input.fault);
    else if (stream->lib.archive_errno(stream->reader) == ENOMEM)
        hf_fail_for_memory(fault);
    else if (strcasestr(words, "encrypt") || strcasestr(words, "passphrase"))
        hf_fail_as_encrypted(fault);
    else if (strcasestr(words, "truncated") && needs_directory(stream))
        hf_fail(fault, (hf_notice){.status = HF_ERROR_UNSUPPORTED},
                "zip data is cut short, or has a method that needs the zip as a plain file");
    else if (strcasestr(words, "truncated"))
        hf_fail(fault, (hf_notice){.status = HF_ERROR_TRUNCATED}, "%s data is cut short", format);
    else if (strcasestr(words, "support") || strcasestr(words, "unknown codec"))
        hf_fail(fault, (hf_notice){.status = HF_ERROR_UNSUPPORTED}, "%s data cannot be read (%.*s)",
                format, (int)strcspn(words, "\n"), words);
    else
        hf_fail(fault, (hf_notice){.status = HF_ERROR_DAMAGED}, "%s data is damaged (%.*s)", format,
                (int)strcspn(words, "\n"), words);
}

/* ---- The bytes of a member ---- */

/* A wrong checksum comes as a warning, together with the last block. */
static int read_data(hf_archive_stream *stream, hf_bytes *block, la_int64_t *offset) {
    int code =
        stream->lib.archive_read_data_block(stream->reader, &block->data, &block->size, offset);
    if (code != ARCHIVE_OK && code != ARCHIVE_WARN)
        block->size = 0;
    if (code != ARCHIVE_OK && code != ARCHIVE_EOF)
        stream->text_size = HF_UNKNOWN;
    if (stream->lacks_size && stream->text_size != HF_UNKNOWN)
        stream->text_size += block->size;
    stream->lacks_size &= code == ARCHIVE_OK;
    return code;
}

static void read_block(stream_member *own) {
    hf_archive_stream *stream = own->stream;
    la_int64_t offset = (la_int64_t)own->offset;
    int code = read_data(stream, &own->block, &offset);
    own->is_last_block = code != ARCHIVE_OK;
    bool is_short = own->member.size != HF_UNKNOWN && own->offset < own->member.size;
    if (code == ARCHIVE_EOF && is_short && stream->packing == HF_PACKED_ZIP)
        hf_fail(&own->member.fault, (hf_notice){.status = HF_ERROR_DAMAGED}, "zip data is damaged");
    else if (code != ARCHIVE_OK && code != ARCHIVE_EOF)
        explain(stream, &own->member.fault);
    else if (stream->packing == HF_PACKED_TAR && offset > 0)
        own->block_offset = (uint64_t)offset;
}

static size_t pull(hf_member *member, uint8_t *into, size_t n) {
    stream_member *own = (stream_member *)member;
    while (own->block.size == 0 && own->block_offset <= own->offset && !own->is_last_block)
        read_block(own);
    if (own->block_offset > own->offset) {
        n = own->block_offset - own->offset < n ? (size_t)(own->block_offset - own->offset) : n;
        memset(into, 0, n);
    } else {
        n = hf_take_bytes(&own->block, into, n);
    }
    own->offset += n;
    return n;
}

static size_t pull_rest(hf_member *member, uint8_t *into, size_t n) {
    stream_member *own = (stream_member *)member;
    hf_archive_input *input = &own->stream->input;
    if (own->block.size == 0 && hf_archive_input_read(input))
        own->block = input->last;
    else if (own->block.size == 0 && hf_has_failed(&input->fault))
        hf_fail_like(&member->fault, NULL, &input->fault);
    return hf_take_bytes(&own->block, into, n);
}

static stream_member *new_member(hf_archive_stream *stream, const char *name) {
    stream_member *own = hf_member_new(sizeof *own, (hf_bytes){name, name ? strlen(name) : 0},
                                       stream->input.unpacker->source.monitor);
    if (!own) {
        stream->has_ended = true;
        hf_fail_for_memory(stream->fault);
        return NULL;
    }
    own->stream = stream;
    own->member.needs_stream = true;
    own->member.pull = name ? pull : pull_rest;
    return own;
}

/* ---- The end ---- */

static size_t bytes_left(const hf_archive_stream *stream) {
    return hf_archive_input_unused(&stream->input, stream->reader);
}

/* What follows the archive, from its first byte that is not padding. */
static hf_bytes find_rest(hf_archive_stream *stream) {
    hf_archive_input *input = &stream->input;
    for (size_t left = hf_min(bytes_left(stream), input->last.size);; left = input->last.size) {
        const uint8_t *end = (const uint8_t *)input->last.data + input->last.size;
        while (left > 0 && *(end - left) == 0)
            left--;
        if (left > 0 || !hf_archive_input_read(input))
            return (hf_bytes){end - left, left};
    }
}

/* libarchive silently passes over a member of a zip whose header is damaged, or takes it for empty.
 * Only the directory at the end shows that. */
static void check_zip_end(hf_archive_stream *stream) {
    hf_archive_input *input = &stream->input;
    hf_bytes tail = {input->tail.data + input->tail.start, hf_backlog_size(&input->tail)};
    hf_zip_end found;
    uint64_t offset = input->offset - tail.size;
    if (hf_find_zip_end(tail, offset, &found) &&
        (uint16_t)found.count == (uint16_t)stream->entries &&
        hf_least_zip_text(tail, offset, &found) <= stream->text_size)
        hf_warn_of_zip_trailer(&found, &input->unpacker->warning);
    else
        hf_fail_for_zip_directory(stream->fault);
}

/* The image that Linux boots from is a cpio with another, often compressed, after it. That becomes
 * a last member. Any other input is read to its end, where its own checksum may be. */
static hf_member *finish(hf_archive_stream *stream) {
    hf_archive_input *input = &stream->input;
    if (stream->packing == HF_PACKED_AR && bytes_left(stream) > 1)
        hf_fail(stream->fault, (hf_notice){.status = HF_ERROR_TRUNCATED}, "ar data is cut short");
    hf_bytes rest = stream->packing == HF_PACKED_CPIO ? find_rest(stream) : (hf_bytes){0};
    stream_member *own = rest.size > 0 ? new_member(stream, NULL) : NULL;
    if (own) {
        own->block = rest;
        return &own->member;
    }
    while (!input->has_positions && hf_archive_input_read(input))
        continue;
    if (hf_has_failed(&input->fault))
        hf_fail_like(stream->fault, NULL, &input->fault);
    else if (input->tail.data)
        check_zip_end(stream);
    return NULL;
}

/* ---- Listing ---- */

/* A hard link has no text of its own, and an ar has tables of names and symbols. */
static bool is_regular_file(const hf_archive_stream *stream, struct archive_entry *entry,
                            const char *name) {
    const hf_libarchive *lib = &stream->lib;
    if (stream->packing == HF_PACKED_AR)
        return *name != '/' && strncmp(name, "__.SYMDEF", 9) != 0;
    if (lib->archive_entry_size(entry) == 0 && lib->archive_entry_hardlink(entry))
        return false;
    return lib->archive_entry_filetype(entry) == AE_IFREG || !lib->archive_entry_filetype(entry);
}

static hf_member *take_entry(hf_archive_stream *stream, struct archive_entry *entry) {
    const hf_libarchive *lib = &stream->lib;
    const char *name = lib->archive_entry_pathname(entry);
    name = name ? name : "?";
    stream_member *own = is_regular_file(stream, entry, name) ? new_member(stream, name) : NULL;
    if (!own)
        return NULL;
    if (lib->archive_entry_size_is_set(entry) && lib->archive_entry_size(entry) >= 0)
        own->member.size = (uint64_t)lib->archive_entry_size(entry);
    if ((own->is_last_block = lib->archive_entry_is_encrypted(entry)))
        hf_fail_as_encrypted(&own->member.fault);
    return &own->member;
}

static void count_entry(hf_archive_stream *stream, struct archive_entry *entry) {
    bool has_size = stream->lib.archive_entry_size_is_set(entry);
    stream->entries++;
    stream->lacks_size = stream->packing == HF_PACKED_ZIP && !has_size;
    if (has_size && stream->text_size != HF_UNKNOWN)
        stream->text_size += (uint64_t)stream->lib.archive_entry_size(entry);
}

/* The rest of a tar's member is skipped first, so that it does not count as a part of the header.
 */
static int next_header(hf_archive_stream *stream, struct archive_entry **entry) {
    bool is_tar = stream->packing == HF_PACKED_TAR;
    if (is_tar && stream->is_in_member &&
        stream->lib.archive_read_data_skip(stream->reader) == ARCHIVE_FATAL)
        return ARCHIVE_FATAL;
    stream->input.is_in_tar_header = is_tar;
    int code = stream->lib.archive_read_next_header(stream->reader, entry);
    stream->input.is_in_tar_header = false;
    stream->input.header_size = 0;
    stream->is_in_member = code == ARCHIVE_OK || code == ARCHIVE_WARN;
    return code;
}

/* After a damaged header, the reader of tar can go on to find the next. */
static hf_member *read_header(hf_archive_stream *stream) {
    /* Skipping a member of no known size would stop early, at the end of a zip that it holds. */
    while (stream->lacks_size)
        read_data(stream, &(hf_bytes){0}, &(la_int64_t){0});
    struct archive_entry *entry;
    int code = next_header(stream, &entry);
    if (code == ARCHIVE_OK || code == ARCHIVE_WARN) {
        /* The reader of cpio does so too, and only warns. */
        const char *words =
            code == ARCHIVE_WARN ? stream->lib.archive_error_string(stream->reader) : NULL;
        if (words && strstr(words, "Skipped"))
            explain(stream, stream->fault);
        count_entry(stream, entry);
        return take_entry(stream, entry);
    }
    stream->has_ended = code != ARCHIVE_RETRY;
    if (code == ARCHIVE_EOF)
        return finish(stream);
    hf_fault cause = {0};
    explain(stream, &cause);
    bool is_midway = stream->has_ended && stream->entries > 0;
    hf_fail(stream->fault, cause.notice, "%s%s", cause.notice.message,
            is_midway ? "; any further members were not searched" : "");
    hf_fault_free(&cause);
    return NULL;
}

hf_member *hf_archive_stream_next(hf_archive_stream *stream) {
    locale_t threads_own = uselocale(stream->utf8);
    hf_member *member = NULL;
    while (!member && !stream->has_ended)
        member = read_header(stream);
    uselocale(threads_own);
    return member;
}

/* ---- Beginning and ending ---- */

static void choose_format(const hf_archive_stream *stream) {
    const hf_libarchive *lib = &stream->lib;
    hf_packing packing = stream->packing;
    (packing == HF_PACKED_ZIP    ? lib->archive_read_support_format_zip_streamable
     : packing == HF_PACKED_TAR  ? lib->archive_read_support_format_tar
     : packing == HF_PACKED_7Z   ? lib->archive_read_support_format_7zip
     : packing == HF_PACKED_CPIO ? lib->archive_read_support_format_cpio
                                 : lib->archive_read_support_format_ar)(stream->reader);
    if (packing != HF_PACKED_TAR)
        return;
    lib->archive_read_set_format_option(stream->reader, "tar", "read_concatenated_archives", "1");
    /* Left to guess, it would give up a whole tar whose first header is damaged. Setting an option
     * undoes this, so it comes last. */
    lib->archive_read_set_format(stream->reader, ARCHIVE_FORMAT_TAR);
}

static bool open_reader(hf_archive_stream *stream) {
    if (!hf_load_libarchive(&stream->lib))
        return hf_fail(stream->fault, (hf_notice){.status = HF_ERROR_UNSUPPORTED},
                       "%s data needs " HF_LIBARCHIVE_FILE ", which cannot be loaded",
                       hf_packing_name(stream->packing));
    stream->utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    if ((!stream->utf8 && errno == ENOMEM) || !(stream->reader = stream->lib.archive_read_new()))
        return hf_fail_for_memory(stream->fault);
    choose_format(stream);
    if (hf_archive_input_begin(&stream->input, &stream->lib, stream->reader,
                               stream->packing == HF_PACKED_7Z) &&
        stream->lib.archive_read_open1(stream->reader) == ARCHIVE_OK)
        return true;
    explain(stream, stream->fault);
    return false;
}

hf_archive_stream *hf_archive_stream_new(hf_unpacker *unpacker, hf_packing packing,
                                         hf_fault *fault) {
    enum { ZIP_TAIL = 4 * HF_ZIP_TAIL }; /* this holds the directory of some thousand members */
    hf_archive_stream *stream = malloc(sizeof *stream);
    if (!stream) {
        hf_fail_for_memory(fault);
        return NULL;
    }
    *stream = (hf_archive_stream){
        .packing = packing,
        .input = {unpacker, .tail_size = packing == HF_PACKED_ZIP ? ZIP_TAIL : 0},
        .fault = fault};
    if (open_reader(stream))
        return stream;
    hf_archive_stream_free(stream);
    return NULL;
}

void hf_archive_stream_free(hf_archive_stream *stream) {
    if (!stream)
        return;
    if (stream->reader)
        stream->lib.archive_read_free(stream->reader);
    if (stream->utf8)
        freelocale(stream->utf8);
    hf_archive_input_free(&stream->input);
    free(stream);
}
