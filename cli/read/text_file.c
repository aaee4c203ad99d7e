#include "read/text_file.h"

#include "common/message.h"
#include "common/stored.h"
#include "common/utf8.h"
#include "read/encoding_hints.h"
#include "read/reader.h"

static text_file read_all(const char *path, bool raw, bool *was_decoded) {
    reader from = {0};
    int error =
        reader_open(&from, strcmp(path, "-") == 0 ? NULL : path, (reading_rules){!raw, !raw, NULL});
    if (error)
        die("%s: %s", path, strerror(error));
    refuse_if_huge(path, source_size(&from.bytes.source));
    size_t capacity = (size_t)source_size(&from.bytes.source) + 4096;
    uint8_t *text = allocate_large(capacity, 1);
    size_t size = reader_read_first(&from, text, capacity);
    while (!from.ended) {
        refuse_if_huge(path, size);
        text = grow(text, &capacity, size + 1, 1);
        size += reader_read(&from, text + size, NULL, capacity - size);
    }
    char *fault = reader_error(&from) ? formatted("%s", reader_error(&from)) : NULL;
    *was_decoded = reader_decodes(&from);
    if (!fault && *was_decoded && from.codec.first_fault != UINT64_MAX)
        fault = formatted("not valid %s at byte %ju", from.codec.name,
                          (uintmax_t)from.codec.first_fault);
    reader_close(&from);
    if (fault)
        die("%s: %s", path, fault);
    return (text_file){text, text, size, false};
}

static text_file decode(text_file file, const char *encoding, const char *path) {
    decoder converter;
    decoder_open(&converter, encoding, 0);
    size_t capacity = 0, size = 0;
    uint8_t *decoded = NULL;
    for (size_t done = 0, used; done < file.size; done += used) {
        decoded = grow(decoded, &capacity, size + 2 * (file.size + LONGEST_DECODED), 1);
        used = file.size - done;
        size += decoder_run(&converter, file.text + done, &used, true, decoded + size, NULL,
                            capacity - size);
    }
    if (converter.first_fault != UINT64_MAX)
        die("%s: neither UTF-8 nor valid %s", path, encoding);
    decoder_close(&converter);
    free(file.memory);
    return (text_file){decoded, decoded, size, false};
}

text_file read_text_file(const char *path, bool raw, const char *encoding) {
    bool was_decoded;
    text_file file = read_all(path, raw, &was_decoded);
    if (raw || was_decoded)
        return file;
    if (file.size >= 3 && memcmp(file.text, UTF8_MARK, 3) == 0)
        return (text_file){file.memory, file.text + 3, file.size - 3, false};
    bool unmarked_utf16 = looks_like_utf16(file.text, file.size);
    if (!unmarked_utf16 && utf8_is_valid(file.text, file.size))
        return file;
    if (encoding && !is_utf8_name(encoding))
        return decode(file, encoding, path);
    if (unmarked_utf16)
        complain("warning: %s: %s", path, encoding_hint(0, HOLDS_UTF16));
    file.is_not_utf8 = !unmarked_utf16;
    return file;
}
