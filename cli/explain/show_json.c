/* The recording as one JSON object, alone or inside the page that plays it. */
#include <inttypes.h>

#include "common/files.h"
#include "common/json.h"
#include "explain/recording.h"

extern const unsigned char PAGE[];

static void write_numbers(output *out, const uint64_t *numbers, size_t first, size_t count) {
    output_byte(out, '[');
    for (size_t i = 0; i < count; i++)
        output_format(out, "%s%" PRIu64, i ? "," : "", numbers[first + i]);
    output_byte(out, ']');
}

static void write_byte_name(output *out, int byte) {
    char name[5];
    byte_name(byte, name);
    json_string(out, name, strlen(name));
}

/* A table is a number, a list, or an object of either by byte. */
static void write_tables(const recording *trace, output *out) {
    output_text(out, ",\"tables\":{");
    for (size_t first = 0, end; first < trace->cell_count; first = end) {
        const hf_cell *cell = &trace->cells[first];
        end = end_of_row(trace, first);
        output_text(out, first ? "," : "");
        if (first == 0 || strcmp(cell[-1].table, cell->table) != 0)
            output_format(out, "\"%s\":%s", cell->table, cell->byte >= 0 ? "{" : "");
        if (cell->byte >= 0) {
            write_byte_name(out, cell->byte);
            output_byte(out, ':');
        }
        for (size_t i = first; i < end; i++)
            output_format(out, "%s%" PRId64,
                          i > first          ? ","
                          : cell->index >= 0 ? "["
                                             : "",
                          trace->cells[i].value);
        output_text(out, cell->index >= 0 ? "]" : "");
        if (cell->byte >= 0 &&
            (end == trace->cell_count || strcmp(trace->cells[end].table, cell->table) != 0))
            output_byte(out, '}');
    }
    output_byte(out, '}');
}

static void write_step(const recording *trace, const step *now, output *out) {
    output_format(out, "{\"position\":%" PRIu64 ",\"compared\":[", now->position);
    for (size_t i = 0; i < now->comparison_count; i++) {
        const comparison *made = &trace->comparisons[now->first_comparison + i];
        output_format(out, "%s{\"text\":%" PRIu64 ",\"pattern\":%" PRIu64 ",\"equal\":%s}",
                      i ? "," : "", made->offset, made->index, made->equal ? "true" : "false");
    }
    output_text(out, "],\"lookups\":[");
    for (const hf_cell *cell = now->cells; cell < now->cells + now->cell_count; cell++) {
        output_format(out, "%s{\"table\":\"%s\"", cell > now->cells ? "," : "", cell->table);
        if (cell->byte >= 0) {
            output_text(out, ",\"byte\":");
            write_byte_name(out, cell->byte);
        }
        if (cell->index >= 0)
            json_field(out, "index", (uint64_t)cell->index);
        if (!now->live_count)
            output_format(out, ",\"value\":%" PRId64, cell->value);
        output_byte(out, '}');
    }
    output_byte(out, ']');
    const struct {
        const char *name;
        uint64_t value;
    } fields[] = {{"read", now->read},   {"state", now->state},
                  {"hash", now->hash},   {"match", now->match},
                  {"shift", now->shift}, {"pattern", now->match == NONE ? NONE : now->pattern}};
    for (size_t i = 0; i < HF_COUNT_OF(fields); i++)
        if (fields[i].value != NONE)
            json_field(out, fields[i].name, fields[i].value);
    if (now->rule)
        output_format(out, ",\"rule\":\"%s\"", now->rule);
    if (now->live_count) {
        output_text(out, ",\"live\":");
        write_numbers(out, trace->live, now->first_live, now->live_count);
    }
    output_byte(out, '}');
}

typedef struct {
    output *out;
    bool has_written;
} number_list;

static int write_start(const hf_match *match, void *context) {
    number_list *list = context;
    if (list->has_written)
        output_byte(list->out, ',');
    output_number(list->out, match->start, 0);
    list->has_written = true;
    return 0;
}

/* The page shows only how many matches there are, so it needs no more than were kept. */
static void write_fields(const recording *trace, bool is_for_page, output *out) {
    output_format(out, "{\"algorithm\":\"%s\",\"matches\":", trace->algorithm);
    if (is_for_page || trace->match_count == trace->match_total) {
        write_numbers(out, trace->matches, 0, trace->match_count);
    } else {
        output_byte(out, '[');
        visit_all_matches(trace, write_start, &(number_list){out, false});
        output_byte(out, ']');
    }
    if (is_for_page)
        json_field(out, "match_total", trace->match_total);
    json_field(out, "comparisons", trace->comparison_total);
    if (trace->plan.size) {
        output_text(out, ",\"plan\":");
        json_string(out, trace->plan.data, trace->plan.size);
    }
    write_tables(trace, out);
    output_text(out, ",\"steps\":[");
    for (size_t i = 0; i < trace->step_count; i++) {
        output_text(out, i ? "," : "");
        write_step(trace, &trace->steps[i], out);
    }
    output_format(out, "],\"steps_cut\":%s,\"tables_cut\":%s", trace->steps_cut ? "true" : "false",
                  trace->tables_cut ? "true" : "false");
}

void show_json(const recording *trace, output *out) {
    write_fields(trace, false, out);
    output_text(out, "}\n");
}

static void write_byte_values(output *out, hf_bytes bytes) {
    output_byte(out, '[');
    for (size_t i = 0; i < bytes.size; i++)
        output_format(out, "%s%u", i ? "," : "", ((const uint8_t *)bytes.data)[i]);
    output_byte(out, ']');
}

void show_html(const recording *trace, const char *path) {
    output data = gathered_output();
    write_fields(trace, true, &data);
    size_t reached = 0;
    for (size_t i = 0; i < trace->step_count; i++)
        reached = hf_max(reached, (size_t)trace->steps[i].position);
    output_text(&data, ",\"text\":");
    write_byte_values(
        &data, (hf_bytes){trace->text.data,
                          hf_min(trace->text.size, reached + hf_reach(trace->matcher) + 80)});
    output_text(&data, ",\"patterns\":[");
    for (size_t i = 0; i < hf_pattern_count(trace->matcher); i++) {
        output_text(&data, i ? "," : "");
        write_byte_values(&data, hf_pattern(trace->matcher, i));
    }
    output_text(&data, "]}");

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
