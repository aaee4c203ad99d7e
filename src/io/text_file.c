#include "io/text_file.h"

#include "io/reader.h"
#include "io/utf8.h"
#include "io/whole_file.h"

static bool read_to_end(hf_text_file *file, hf_reader *reader, const char *path, hf_fault *fault) {
    uint64_t stored_size = hf_source_size(&reader->unpacker.source);
    if (!hf_check_file_size(path, stored_size, fault))
        return false;
    size_t capacity = (size_t)stored_size + 4096;
    if (!(file->memory = hf_new_large_array(capacity, 1)))
        return hf_fail_with_status(fault, path, HF_ERROR_NO_MEMORY);
    file->size = hf_reader_read_first(reader, file->memory, capacity);
    while (!reader->ended) {
        if (!hf_check_file_size(path, file->size, fault))
            return false;
        if (!HF_RESERVE(file->memory, capacity, file->size + 1))
            return hf_fail_with_status(fault, path, HF_ERROR_NO_MEMORY);
        file->size +=
            hf_reader_read(reader, file->memory + file->size, NULL, capacity - file->size);
    }
    file->text = file->memory;
    if (hf_reader_fault(reader))
        return hf_fail_like(fault, path, hf_reader_fault(reader));
    if (hf_reader_decodes(reader) && reader->decoder.first_fault != UINT64_MAX)
        return hf_fail(fault, (hf_notice){.status = HF_ERROR_FORMAT, .path = path},
                       "not valid %s at byte %ju", reader->decoder.name,
                       (uintmax_t)reader->decoder.first_fault);
    return true;
}

/* Replaces the file's text. Returns false if memory ran out. */
static bool run_decoder(hf_text_file *file, hf_decoder *decoder) {
    size_t capacity = 0, size = 0;
    uint8_t *decoded = NULL;
    for (size_t done = 0, used; done < file->size; done += used) {
        if (!HF_RESERVE(decoded, capacity, size + 2 * (file->size + HF_LONGEST_DECODED))) {
            free(decoded);
            return false;
        }
        used = file->size - done;
        size += hf_decoder_run(decoder, file->text + done, &used, true, decoded + size, NULL,
                               capacity - size);
    }
    free(file->memory);
    *file = (hf_text_file){decoded, decoded, size, false};
    return true;
}

static bool decode(hf_text_file *file, const char *encoding, const char *path, hf_fault *fault) {
    hf_decoder decoder;
    int error = hf_decoder_open(&decoder, encoding, 0);
    if (error)
        return hf_fail_with_errno(fault, path, error);
    bool has_run = run_decoder(file, &decoder);
    hf_decoder_close(&decoder);
    if (!has_run)
        return hf_fail_with_status(fault, path, HF_ERROR_NO_MEMORY);
    return decoder.first_fault == UINT64_MAX ||
           hf_fail(fault, (hf_notice){.status = HF_ERROR_FORMAT, .path = path},
                   "neither UTF-8 nor valid %s", encoding);
}

/* For a file that the reader has not decoded. */
static bool settle_encoding(hf_text_file *file, const char *path, const char *encoding,
                            const hf_listener *listener, hf_fault *fault) {
    size_t bom_size = hf_utf8_bom_size(file->text, file->size);
    file->text += bom_size;
    file->size -= bom_size;
    bool seems_utf16 = hf_looks_like_utf16(file->text, file->size);
    if (bom_size || (!seems_utf16 && hf_utf8_is_valid(file->text, file->size)))
        return true;
    if (encoding && !hf_is_utf8_name(encoding))
        return decode(file, encoding, path, fault);
    if (seems_utf16)
        hf_notify(listener, &(hf_notice){.kind = HF_NOTICE_UNMARKED_UTF16,
                                         .severity = HF_WARNING,
                                         .path = path,
                                         .message = HF_UNMARKED_UTF16_MESSAGE});
    file->is_not_utf8 = !seems_utf16;
    return true;
}

bool hf_read_text_file(hf_text_file *file, const char *path, bool raw, const char *encoding,
                       const hf_listener *listener, hf_fault *fault) {
    *file = (hf_text_file){0};
    hf_reader reader = {0};
    hf_input input = hf_typed_input(path);
    int error = hf_reader_open(&reader, AT_FDCWD, &input, (hf_reading_rules){!raw, !raw, NULL});
    if (error)
        return hf_fail_with_errno(fault, path, error);
    bool is_read = read_to_end(file, &reader, path, fault);
    bool is_settled = raw || hf_reader_decodes(&reader);
    hf_reader_close(&reader);
    if (is_read && (is_settled || settle_encoding(file, path, encoding, listener, fault)))
        return true;
    free(file->memory);
    *file = (hf_text_file){0};
    return false;
}
