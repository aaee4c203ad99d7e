/* The .Z of compress, through libarchive. That asks for its input, and cannot be paused when there
 * is none. A file is one member, which goes on to its end. */
#include <errno.h>

#include "io/backlog.h"
#include "io/codec.h"
#include "io/libarchive.h"

typedef struct {
    hf_libarchive lib;
    struct archive *reader;
    bool is_open;
    bool has_met_end;          /* of the input */
    hf_bytes text;             /* that is still to go out */
    hf_codec_buffers *buffers; /* of the step that is running */
    uint8_t input[32 << 10];   /* libarchive goes on using this between steps */
} filter_state;

static la_ssize_t give_input(struct archive *reader, void *state, const void **bytes) {
    (void)reader;
    filter_state *filter = state;
    hf_codec_buffers *buffers = filter->buffers;
    filter->has_met_end = buffers->in_size == 0 && !buffers->refill(buffers);
    size_t size = hf_min(buffers->in_size, sizeof filter->input);
    *bytes = memcpy(filter->input, buffers->in, size);
    hf_codec_advance(buffers, size, 0);
    return (la_ssize_t)size;
}

static hf_codec_result begin(void *state) {
    filter_state *filter = state;
    const hf_libarchive *lib = &filter->lib;
    if (!hf_load_libarchive(&filter->lib))
        return HF_CODEC_NO_LIBRARY;
    if (!(filter->reader = lib->archive_read_new()))
        return HF_CODEC_NO_MEMORY;
    lib->archive_read_support_filter_compress(filter->reader);
    lib->archive_read_support_format_raw(filter->reader);
    lib->archive_read_support_format_empty(filter->reader);
    lib->archive_read_set_callback_data(filter->reader, filter);
    lib->archive_read_set_read_callback(filter->reader, give_input);
    return HF_CODEC_MORE;
}

static void end(void *state) {
    filter_state *filter = state;
    filter->lib.archive_read_free(filter->reader);
}

static hf_codec_result failure_of(const filter_state *filter) {
    return filter->lib.archive_errno(filter->reader) == ENOMEM ? HF_CODEC_NO_MEMORY
           : filter->has_met_end                               ? HF_CODEC_TRUNCATED
                                                               : HF_CODEC_DAMAGED;
}

static int open_text(filter_state *filter) {
    const hf_libarchive *lib = &filter->lib;
    struct archive_entry *entry;
    filter->is_open = true;
    return lib->archive_read_open1(filter->reader) == ARCHIVE_OK &&
                   lib->archive_filter_code(filter->reader, 0) != ARCHIVE_FILTER_NONE
               ? lib->archive_read_next_header(filter->reader, &entry)
               : ARCHIVE_FATAL;
}

static hf_codec_result step(void *state, hf_codec_buffers *buffers) {
    filter_state *filter = state;
    filter->buffers = buffers;
    int code = filter->is_open ? ARCHIVE_OK : open_text(filter);
    if (code == ARCHIVE_OK && filter->text.size == 0)
        code = filter->lib.archive_read_data_block(filter->reader, &filter->text.data,
                                                   &filter->text.size, &(la_int64_t){0});
    if (code != ARCHIVE_OK)
        return code == ARCHIVE_EOF ? HF_CODEC_BOUNDARY : failure_of(filter);
    hf_codec_advance(buffers, 0, hf_take_bytes(&filter->text, buffers->out, buffers->out_size));
    return HF_CODEC_MORE;
}

const hf_codec hf_codec_compress = {"compress", HF_LIBARCHIVE_FILE, sizeof(filter_state), begin,
                                    step,       .end = end};
