/* The recording as one JSON object. */
#include <inttypes.h>

#include "common/json.h"
#include "explain/recording.h"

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
    const finding *found = now->finding_count ? &trace->findings[now->first_finding] : NULL;
    const struct {
        const char *name;
        uint64_t value;
    } fields[] = {{"read", now->read},
                  {"state", now->state},
                  {"hash", now->hash},
                  {"window", now->hash == NONE ? NONE : now->window},
                  {"match", found ? found->start : NONE},
                  {"shift", now->shift},
                  {"pattern", found ? found->pattern : NONE}};
    for (size_t i = 0; i < HF_COUNT_OF(fields); i++)
        if (fields[i].value != NONE)
            json_field(out, fields[i].name, fields[i].value);
    for (size_t i = 0; found && i < now->finding_count; i++)
        output_format(out, "%s{\"start\":%" PRIu64 ",\"pattern\":%" PRIu32 "}%s",
                      i ? "," : ",\"found\":[", found[i].start, found[i].pattern,
                      i + 1 < now->finding_count ? "" : "]");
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

void write_recording(const recording *trace, bool is_for_page, output *out) {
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
    output_format(out, "],\"steps_cut\":%s,\"tables_cut\":%s}", trace->steps_cut ? "true" : "false",
                  trace->tables_cut ? "true" : "false");
}
