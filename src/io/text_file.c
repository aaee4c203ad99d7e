#include "io/text_file.h"

#include "io/reader.h"
#include "io/sniffing.h"
#include "io/utf8.h"
#include "io/whole_file.h"

static size_t returns_at(const uint8_t *text, size_t at, size_t size) {
    size_t end = at;
    while (end < size && text[end] == '\r')
        end++;
    return end - at;
}

/* Whether the byte-order marks that end before text[at] have more of a line after them. */
static bool line_goes_on(const uint8_t *text, size_t at, size_t size) {
    return at < size && text[at] != '\r' && text[at] != '\n' &&
           !hf_utf8_bom_size(text + at, size - at);
}

void hf_clean_lines(hf_text_file *file) {
    uint8_t *text = file->text;
    size_t size = file->size, kept = 0;
    if (size == 0 || (!memchr(text, '\r', size) && !hf_memmem(text, size, HF_UTF8_BOM, 3)))
        return;
    for (size_t at = 0, returns; at < size;) {
        bool starts_line = kept == 0 || text[kept - 1] == '\n';
        if (text[at] == (uint8_t)*HF_UTF8_BOM && hf_utf8_bom_size(text + at, size - at)) {
            if (line_goes_on(text, at += 3, size) && !starts_line)
                text[kept++] = '\n';
        } else if ((returns = returns_at(text, at, size)) == 0) {
            text[kept++] = text[at++];
        } else {
            /* Converting line ends twice gives CR CR LF, or LF CR. Other returns each end a line.
             */
            bool is_beside_newline =
                (at + returns < size && text[at + returns] == '\n') || (starts_line && kept > 0);
            size_t ends = is_beside_newline ? 0 : at + returns == size ? 1 : returns;
            memset(text + kept, '\n', ends);
            kept += ends;
            at += returns;
        }
    }
    file->size = kept;
}

static bool read_to_end(hf_text_file *file, hf_reader *reader, const char *path, hf_fault *fault) {
    uint64_t stored_size = hf_source_size(&reader->unpacker.source);
    if (!hf_check_file_size(path, stored_size, fault))
        return false;
    size_t capacity = (size_t)stored_size + 4096;
    if (!(file->text = hf_new_large_array(capacity, 1)))
        return hf_fail_with_status(fault, path, HF_ERROR_NO_MEMORY);
    file->size = hf_reader_read_first(reader, file->text, capacity);
    while (!reader->ended) {
        if (!hf_check_file_size(path, file->size, fault))
            return false;
        if (!HF_RESERVE(file->text, capacity, file->size + 1))
            return hf_fail_with_status(fault, path, HF_ERROR_NO_MEMORY);
        file->size += hf_reader_read(reader, file->text + file->size, NULL, capacity - file->size);
    }
    if (hf_reader_fault(reader))
        return hf_fail_like(fault, path, hf_reader_fault(reader));
    if (hf_reader_decodes(reader) && reader->decoder.first_fault != UINT64_MAX)
        return hf_fail(fault, (hf_notice){.status = HF_ERROR_FORMAT, .path = path},
                       "not valid %s at byte %ju", reader->decoder.encoding->name,
                       (uintmax_t)reader->decoder.first_fault);
    return true;
}

/* Leaves out->text null if the bytes are not valid in the encoding. Returns false if memory ran
 * out. */
static bool decode(const hf_text_file *file, const hf_encoding *encoding, hf_text_file *out) {
    hf_decoder decoder;
    bool has_memory = hf_decoder_open(&decoder, encoding, 0);
    *out = (hf_text_file){0};
    for (size_t done = 0, used, written = 1, capacity = 0; has_memory && written > 0;
         done += used) {
        used = file->size - done;
        if ((has_memory = HF_RESERVE(out->text, capacity, out->size + used + HF_LONGEST_DECODED)))
            out->size += written =
                hf_decoder_run(&decoder, file->text + done, &used, true, out->text + out->size,
                               NULL, capacity - out->size);
    }
    if (!has_memory || decoder.first_fault != UINT64_MAX) {
        free(out->text);
        *out = (hf_text_file){0};
    }
    hf_decoder_close(&decoder);
    return has_memory;
}

static size_t count_lines(const hf_text_file *file) {
    return file->size ? hf_memcount(file->text, file->size - 1, '\n') + 1 : 0;
}

static bool read_both_ways(hf_text_file *file, hf_text_file *other, const hf_encoding *encoding) {
    if (encoding->keeps_ascii && hf_skip_ascii(file->text, 0, file->size) == file->size)
        return true;
    if (!decode(file, encoding, other))
        return false;
    hf_clean_lines(file);
    hf_clean_lines(other);
    if (count_lines(file) != count_lines(other)) {
        free(other->text);
        *other = (hf_text_file){0};
    }
    return true;
}

static bool reread_in(hf_text_file *file, const hf_encoding *encoding, const char *path,
                      hf_fault *fault) {
    hf_text_file decoded;
    if (!decode(file, encoding, &decoded))
        return hf_fail_with_status(fault, path, HF_ERROR_NO_MEMORY);
    free(file->text);
    *file = decoded;
    return decoded.text || hf_fail(fault, (hf_notice){.status = HF_ERROR_FORMAT, .path = path},
                                   "neither UTF-8 nor valid %s", encoding->name);
}

/* For a file without a byte-order mark. */
static bool settle_encoding(hf_text_file *file, hf_text_file *other, const char *path,
                            const hf_text_rules *rules, hf_fault *fault) {
    const hf_encoding *encoding = hf_needs_decoding(rules->encoding) ? rules->encoding : NULL;
    bool has_wide_units =
        encoding && (encoding->method == HF_DECODE_UTF16 || encoding->method == HF_DECODE_UTF32);
    bool seems_wide = hf_looks_like_utf16(file->text, file->size) ||
                      (has_wide_units && memchr(file->text, '\0', file->size));
    if (!seems_wide && hf_utf8_is_valid(file->text, file->size))
        return !encoding || !other || read_both_ways(file, other, encoding) ||
               hf_fail_with_status(fault, path, HF_ERROR_NO_MEMORY);
    if (encoding)
        return reread_in(file, encoding, path, fault);
    if (seems_wide)
        hf_notify(&rules->listener, &(hf_notice){.kind = HF_NOTICE_UNMARKED_UTF16,
                                                 .severity = HF_WARNING,
                                                 .path = path,
                                                 .message = HF_UNMARKED_UTF16_MESSAGE});
    file->is_not_utf8 = !seems_wide;
    return true;
}

bool hf_read_text_file(hf_text_file *file, hf_text_file *other, const char *path,
                       const hf_text_rules *rules, hf_fault *fault) {
    *file = (hf_text_file){0};
    if (other)
        *other = *file;
    hf_reader reader = {0};
    hf_input input = hf_typed_input(path);
    hf_reading_rules reading = {
        .decompresses = !rules->raw, .heeds_bom = !rules->raw, .drops_utf8_bom = true};
    int error = hf_reader_open(&reader, AT_FDCWD, &input, reading);
    if (error)
        return hf_fail_with_errno(fault, path, error);
    bool is_read = read_to_end(file, &reader, path, fault);
    bool is_settled = rules->raw || reader.bom_size > 0;
    file->was_decoded = hf_reader_decodes(&reader);
    hf_notify_of(&rules->listener, path, &reader.unpacker.warning.notice);
    hf_reader_close(&reader);
    if (!is_read || (!is_settled && !settle_encoding(file, other, path, rules, fault))) {
        free(file->text);
        *file = (hf_text_file){0};
        return false;
    }
    return true;
}
