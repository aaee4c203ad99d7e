#include "common/json.h"

#include "io/utf8.h"

/* The high bit is set in the first byte that JSON must escape, and perhaps in later ones. */
static inline uint64_t bytes_to_escape(uint64_t word) {
    uint64_t quotes = word ^ HF_EACH_BYTE('"'), backslashes = word ^ HF_EACH_BYTE('\\');
    return ((word - HF_EACH_BYTE(' ')) | (quotes - HF_EACH_BYTE(1)) |
            (backslashes - HF_EACH_BYTE(1))) &
           ~word & HF_EACH_BYTE(0x80);
}

static inline uint8_t *put_escaped(uint8_t *at, uint8_t byte) {
    static const char letters['\\' + 1] = {['"'] = '"',  ['\\'] = '\\', ['\n'] = 'n', ['\r'] = 'r',
                                           ['\t'] = 't', ['\b'] = 'b',  ['\f'] = 'f'};
    *at++ = '\\';
    if (letters[byte]) {
        *at = (uint8_t)letters[byte];
        return at + 1;
    }
    at = mempcpy(at, byte < 16 ? "u000" : "u001", 4);
    *at = (uint8_t) "0123456789abcdef"[byte % 16];
    return at + 1;
}

/* It copies eight bytes at a time, and then steps back to the first that needs escaping. */
static uint8_t *put_string(uint8_t *at, const uint8_t *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        size_t left = size - done;
        uint64_t word = left >= 8   ? hf_load64(bytes + done)
                        : size >= 8 ? hf_load64(bytes + size - 8) >> 8 * (8 - left)
                                    : hf_load_part(bytes + done, left);
        uint64_t marked = bytes_to_escape(word);
        size_t plain = marked ? hf_lowest_bit(marked) / 8 : 8;
        at = (uint8_t *)memcpy(at, &word, 8) + plain;
        done += plain;
        if (marked && done < size)
            at = put_escaped(at, bytes[done++]);
    }
    return at;
}

void json_string(output *out, const void *text, size_t size) {
    enum { PIECE = 1024, LONGEST_ESCAPE = 6 };
    output_byte(out, '"');
    for (size_t start = 0, n; start < size; start += n) {
        n = hf_min(size - start, PIECE);
        uint8_t *at = hf_output_reserve(out, LONGEST_ESCAPE * n + 8);
        if (!at)
            return;
        output_commit(out, put_string(at, (const uint8_t *)text + start, n));
    }
    output_byte(out, '"');
}

static void write_base64(output *out, const uint8_t *data, size_t size) {
    static const uint8_t digits[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < size; at += 3) {
        size_t have = hf_min(size - at, 3);
        uint32_t group = 0;
        for (size_t i = 0; i < have; i++)
            group |= (uint32_t)data[at + i] << (16 - 8 * i);
        for (size_t i = 0; i < 4; i++)
            output_byte(out, i <= have ? digits[group >> (18 - 6 * i) & 63] : '=');
    }
}

void json_data(output *out, const void *data, size_t size) {
    if (hf_utf8_is_valid(data, size)) {
        output_text(out, "{\"text\":");
        json_string(out, data, size);
        output_byte(out, '}');
    } else {
        output_text(out, "{\"bytes\":\"");
        write_base64(out, data, size);
        output_text(out, "\"}");
    }
}
