/* The page that plays one or two recordings. Its own files are in page/. */
#include "common/files.h"
#include "explain/recording.h"

extern const unsigned char PAGE[];

static void write_byte_values(output *out, hf_bytes bytes) {
    output_byte(out, '[');
    for (size_t i = 0; i < bytes.size; i++)
        output_format(out, "%s%u", i ? "," : "", ((const uint8_t *)bytes.data)[i]);
    output_byte(out, ']');
}

static void write_data(const recording *traces, size_t count, output *out) {
    enum { TEXT_AFTER_THE_STEPS = 80 };
    size_t reached = 0;
    output_text(out, "{\"runs\":[");
    for (const recording *trace = traces; trace < traces + count; trace++) {
        output_text(out, trace > traces ? "," : "");
        write_recording(trace, true, out);
        for (size_t i = 0; i < trace->step_count; i++)
            reached = hf_max(reached, (size_t)trace->steps[i].position);
    }
    const hf_matcher *matcher = traces->matcher;
    size_t shown = hf_min(traces->text.size, reached + hf_reach(matcher) + TEXT_AFTER_THE_STEPS);
    output_text(out, "],\"text\":");
    write_byte_values(out, (hf_bytes){traces->text.data, shown});
    output_text(out, ",\"patterns\":[");
    for (size_t i = 0; i < hf_pattern_count(matcher); i++) {
        output_text(out, i ? "," : "");
        write_byte_values(out, hf_pattern(matcher, i));
    }
    output_text(out, "]}");
}

void show_page(const recording *traces, size_t count, const char *path) {
    output data = gathered_output();
    write_data(traces, count, &data);

    /* Only one-byte names are the user's text, but a '<' among them must not begin a tag. */
    const char *page = (const char *)PAGE, *slot = strstr(page, "@TRACE@");
    hf_replacement file;
    begin_replacing(&file, path);
    hf_replacement_write(page, (size_t)(slot - page), &file);
    for (size_t at = 0, next; at <= data.size; at = next) {
        next = hf_after_first(data.data, at, data.size, '<', data.size + 1);
        hf_replacement_write(data.data + at, next - 1 - at, &file);
        hf_replacement_write("\\u003c", next <= data.size ? 6 : 0, &file);
    }
    slot += strlen("@TRACE@");
    hf_replacement_write(slot, strlen(slot), &file);
    finish_replacing(&file);
    output_free(&data);
}
