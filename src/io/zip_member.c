/* A stored member is copied. Any other is dressed up as a file of its own, with a header made from
 * the directory's entry. With deflate that is a gzip file, as the codec for those is much faster
 * than libarchive. With the rarer methods it is a zip of one member, for libarchive. */
#include "io/zip_member.h"

#include <errno.h>

#include "io/archive_stream.h"

enum { STORED = 0, DEFLATED = 8 };
enum { IS_ENCRYPTED = 1, HAS_SIZES_AFTER = 8 };

/* What a member needs only while it is read as a stream. */
typedef struct {
    uint8_t frame[64]; /* the made-up header, and then what follows the data */
    size_t header_size, frame_size, frame_given;
    uint64_t data_given;
    uint32_t crc;
    hf_custom_source source;
    hf_unpacker unpacker;
    hf_archive_stream *stream;
    hf_member *inner;
} dressed_up;

typedef struct {
    hf_member member;
    const hf_zip *zip;
    hf_zip_entry entry;
    uint64_t data_offset; /* 0 until the member's own header has been read */
    dressed_up *file;
} zip_member;

static size_t fail_as_damaged(hf_member *member) {
    return hf_fail(&member->fault, (hf_notice){.status = HF_ERROR_DAMAGED}, "zip data is damaged");
}

static bool read_exactly(zip_member *own, uint8_t *into, size_t n, uint64_t offset) {
    int error = 0;
    if (hf_source_read_at(own->zip->source, into, n, offset, &error) == n)
        return true;
    return error ? hf_fail_with_errno(&own->member.fault, NULL, error)
                 : fail_as_damaged(&own->member);
}

static bool find_data(zip_member *own) {
    uint8_t header[HF_ZIP_MEMBER_HEADER];
    if (own->data_offset)
        return true;
    if (!read_exactly(own, header, sizeof header, own->entry.offset))
        return false;
    if (memcmp(header, "PK\3\4", 4) != 0)
        return fail_as_damaged(&own->member);
    own->data_offset =
        own->entry.offset + sizeof header + hf_load16(header + 26) + hf_load16(header + 28);
    return true;
}

static uint32_t add_to_crc(const hf_zip *zip, uint32_t crc, const uint8_t *bytes, size_t n) {
    return zip->has_deflate ? zip->deflate.libdeflate_crc32(crc, bytes, n)
                            : (uint32_t)zip->crc32(crc, bytes, (unsigned)n);
}

static bool inflate_whole(const hf_zip *zip, hf_bytes packed, uint8_t *into, size_t size) {
    struct libdeflate_decompressor *state = zip->deflate.libdeflate_alloc_decompressor();
    bool is_sound =
        state && zip->deflate.libdeflate_deflate_decompress(state, packed.data, packed.size, into,
                                                            size, NULL) == LIBDEFLATE_SUCCESS;
    zip->deflate.libdeflate_free_decompressor(state);
    return is_sound;
}

static bool pull_whole(hf_member *member, uint8_t *into) {
    zip_member *own = (zip_member *)member;
    const hf_zip_entry *entry = &own->entry;
    if (entry->method != DEFLATED || entry->packed_size > 2 * HF_SMALL_MEMBER ||
        !own->zip->has_deflate || !find_data(own))
        return false;
    size_t size = (size_t)entry->size, packed_size = (size_t)entry->packed_size;
    uint8_t *packed = malloc(packed_size + 1);
    bool is_sound = packed && read_exactly(own, packed, packed_size, own->data_offset) &&
                    inflate_whole(own->zip, (hf_bytes){packed, packed_size}, into, size) &&
                    add_to_crc(own->zip, 0, into, size) == entry->crc;
    free(packed);
    return is_sound;
}

/* ---- As a stream ---- */

static void add_to_frame(dressed_up *file, uint64_t number, size_t size) {
    memcpy(file->frame + file->frame_size, &number, size);
    file->frame_size += size;
}

static void frame_as_gzip(dressed_up *file, const hf_zip_entry *entry) {
    memcpy(file->frame, "\x1F\x8B\x08", 4);
    file->header_size = file->frame_size = 10;
    add_to_frame(file, entry->crc, 4);
    add_to_frame(file, entry->size, 4);
}

/* The name is "-", and both sizes are in an extra field for large ones. */
static void frame_as_zip(dressed_up *file, const hf_zip_entry *entry) {
    const struct {
        uint64_t number;
        size_t size;
    } fields[] = {{0x04034B50, 4},
                  {45, 2},
                  {entry->flags & ~(unsigned)HAS_SIZES_AFTER, 2},
                  {entry->method, 2},
                  {0, 4},
                  {entry->crc, 4},
                  {UINT64_MAX, 8},
                  {1, 2},
                  {20, 2},
                  {'-', 1},
                  {1, 2},
                  {16, 2},
                  {entry->size, 8},
                  {entry->packed_size, 8}};
    for (size_t i = 0; i < HF_COUNT_OF(fields); i++)
        add_to_frame(file, fields[i].number, fields[i].size);
    file->header_size = file->frame_size;
}

static int read_framed(void *into, size_t n, size_t *got, void *context) {
    zip_member *own = context;
    dressed_up *file = own->file;
    uint64_t data_left = own->entry.packed_size - file->data_given;
    if (file->frame_given == file->header_size && data_left > 0) {
        *got = data_left < n ? (size_t)data_left : n;
        file->data_given += *got;
        return read_exactly(own, into, *got, own->data_offset + file->data_given - *got) ? 0 : EIO;
    }
    *got = hf_min(n, (data_left > 0 ? file->header_size : file->frame_size) - file->frame_given);
    memcpy(into, file->frame + file->frame_given, *got);
    file->frame_given += *got;
    return 0;
}

static bool begin_stream(zip_member *own) {
    hf_member *member = &own->member;
    if (!find_data(own))
        return false;
    dressed_up *file = own->file = calloc(1, sizeof *file);
    if (!file)
        return hf_fail_for_memory(&member->fault);
    file->source = (hf_custom_source){sizeof file->source, .read = read_framed, .context = own};
    file->unpacker.source.monitor = &member->monitor;
    hf_source_open(&file->unpacker.source, AT_FDCWD,
                   &(hf_input){.kind = HF_INPUT_CUSTOM, .source = &file->source});
    if ((file->unpacker.may_be_compressed = own->entry.method == DEFLATED))
        frame_as_gzip(file, &own->entry);
    if (own->entry.method == STORED || own->entry.method == DEFLATED)
        return true;
    frame_as_zip(file, &own->entry);
    file->stream = hf_archive_stream_new(&file->unpacker, HF_PACKED_ZIP, &member->fault);
    return (file->stream && (file->inner = hf_archive_stream_next(file->stream))) ||
           fail_as_damaged(member);
}

static size_t pull_stored(zip_member *own, uint8_t *into, size_t n) {
    dressed_up *file = own->file;
    size_t got = hf_unpacker_read(&file->unpacker, into, hf_min(n, INT32_MAX));
    file->crc = add_to_crc(own->zip, file->crc, into, got);
    return got == 0 && file->crc != own->entry.crc ? fail_as_damaged(&own->member) : got;
}

static size_t pull_deflated(zip_member *own, uint8_t *into, size_t n) {
    hf_unpacker *gzip = &own->file->unpacker;
    size_t got = hf_unpacker_read(gzip, into, n);
    hf_status status = got == 0 ? gzip->fault.notice.status : HF_OK;
    if (status == HF_ERROR_DAMAGED || status == HF_ERROR_TRUNCATED)
        return fail_as_damaged(&own->member);
    return status == HF_OK ? got : hf_fail_like(&own->member.fault, NULL, &gzip->fault);
}

static size_t pull_other(zip_member *own, uint8_t *into, size_t n) {
    hf_member *inner = own->file->inner;
    size_t got = inner->pull(inner, into, n);
    return got == 0 && hf_has_failed(&inner->fault)
               ? hf_fail_like(&own->member.fault, NULL, &inner->fault)
               : got;
}

static size_t pull(hf_member *member, uint8_t *into, size_t n) {
    zip_member *own = (zip_member *)member;
    if (hf_has_failed(&member->fault) || (!own->file && !begin_stream(own)))
        return 0;
    return own->entry.method == STORED     ? pull_stored(own, into, n)
           : own->entry.method == DEFLATED ? pull_deflated(own, into, n)
                                           : pull_other(own, into, n);
}

static void end(hf_member *member) {
    dressed_up *file = ((zip_member *)member)->file;
    if (!file)
        return;
    hf_member_free(file->inner);
    hf_archive_stream_free(file->stream);
    hf_unpacker_close(&file->unpacker);
    free(file);
}

bool hf_zip_begin(hf_zip *zip, const hf_byte_source *source) {
    zip->source = source;
    zip->has_deflate = HF_LOAD_TABLE("libdeflate.so.0", &zip->deflate, HF_ZIP_DEFLATE_FUNCTIONS);
    return zip->has_deflate || HF_LOAD_FUNCTION("libz.so.1", zip, crc32);
}

hf_member *hf_zip_member_new(const hf_zip *zip, const hf_zip_entry *entry) {
    zip_member *own = hf_member_new(sizeof *own, entry->name, zip->source->monitor);
    if (!own)
        return NULL;
    own->zip = zip;
    own->entry = *entry;
    hf_member *member = &own->member;
    member->size = entry->size;
    member->pull = pull;
    member->pull_whole = pull_whole;
    member->end = end;
    member->is_whole = (entry->flags & IS_ENCRYPTED) || (!entry->size && !entry->packed_size);
    if (entry->flags & IS_ENCRYPTED)
        hf_fail_as_encrypted(&member->fault);
    return member;
}
