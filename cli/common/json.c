#include "common/json.h"

#include "io/utf8.h"

void json_string(output *out, const void *text, size_t size) {
    const uint8_t *bytes = text;
    output_byte(out, '"');
    for (size_t start = 0, at = 0; start < size; start = ++at) {
        while (at < size && bytes[at] >= ' ' && bytes[at] != '"' && bytes[at] != '\\')
            at++;
        output_write(out, bytes + start, at - start);
        if (at == size)
            break;
        static const char named[] = "\"\\\n\r\t\b\f";
        const char *name = memchr(named, bytes[at], sizeof named - 1);
        output_byte(out, '\\');
        if (name) {
            output_byte(out, (uint8_t) "\"\\nrtbf"[name - named]);
        } else {
            output_text(out, bytes[at] < 16 ? "u000" : "u001");
            output_byte(out, (uint8_t) "0123456789abcdef"[bytes[at] % 16]);
        }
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

void json_field(output *out, const char *name, uint64_t number) {
    output_text(out, ",\"");
    output_text(out, name);
    output_text(out, "\":");
    output_number(out, number, 0);
}
