#include "common/json.h"

#include <inttypes.h>
#include <stdio.h>

#include "common/utf8.h"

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
        size_t have = min_size(size - at, 3);
        uint32_t group = 0;
        for (size_t i = 0; i < have; i++)
            group |= (uint32_t)data[at + i] << (16 - 8 * i);
        for (size_t i = 0; i < 4; i++)
            output_byte(out, i <= have ? digits[group >> (18 - 6 * i) & 63] : '=');
    }
}

void json_data(output *out, const void *data, size_t size) {
    if (utf8_is_valid(data, size)) {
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

void json_open_message(output *out, const char *type, const char *path) {
    output_text(out, "{\"type\":\"");
    output_text(out, type);
    output_text(out, "\",\"data\":{\"path\":");
    json_data(out, path, strlen(path));
}

static void write_duration(output *out, double seconds) {
    uint64_t nanos = (uint64_t)(seconds * 1e9);
    char text[120];
    snprintf(text, sizeof text, "{\"secs\":%" PRIu64 ",\"nanos\":%" PRIu64 ",\"human\":\"%.6fs\"}",
             nanos / 1000000000, nanos % 1000000000, seconds);
    output_text(out, text);
}

static void end_with_stats(output *out, const search_stats *stats) {
    output_text(out, ",\"stats\":{\"elapsed\":");
    write_duration(out, stats->seconds);
    json_field(out, "searches", stats->searches);
    json_field(out, "searches_with_match", stats->searches_with_match);
    json_field(out, "bytes_searched", stats->bytes_searched);
    json_field(out, "bytes_printed", stats->bytes_printed);
    json_field(out, "matched_lines", stats->matched_lines);
    json_field(out, "matches", stats->matches);
    output_text(out, "}}}\n");
}

void json_end(output *out, const char *path, uint64_t binary_offset, const search_stats *stats) {
    json_open_message(out, "end", path);
    if (binary_offset == UINT64_MAX)
        output_text(out, ",\"binary_offset\":null");
    else
        json_field(out, "binary_offset", binary_offset);
    end_with_stats(out, stats);
}

void json_summary(output *out, double seconds, const search_stats *stats) {
    output_text(out, "{\"type\":\"summary\",\"data\":{\"elapsed_total\":");
    write_duration(out, seconds);
    end_with_stats(out, stats);
}
