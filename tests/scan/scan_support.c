#include "scan_support.h"

#include <errno.h>
#include <ftw.h>
#include <inttypes.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

char scratch_folder[] = "/tmp/hayfork-test-XXXXXX";

int enter_scratch_folder(void **state) {
    (void)state;
    return !mkdtemp(scratch_folder) || chdir(scratch_folder) != 0;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place) {
    (void)status, (void)type, (void)place;
    return remove(path);
}

int remove_scratch_folder(void **state) {
    (void)state;
    return nftw(scratch_folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

static void make_folders_of(const char *path) {
    char folder[256];
    for (const char *slash = path; (slash = strchr(slash + 1, '/'));) {
        snprintf(folder, sizeof folder, "%.*s", (int)(slash - path), path);
        assert_true(mkdir(folder, 0777) == 0 || errno == EEXIST);
    }
}

void write_file(const char *path, const void *data, size_t n) {
    make_folders_of(path);
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    assert_int_equal(fwrite(data, 1, n, file), n);
    assert_int_equal(fclose(file), 0);
}

void write_gzip_file(const char *path, const void *data, size_t n) {
    make_folders_of(path);
    gzFile file = gzopen(path, "w1");
    assert_int_equal(gzwrite(file, data, (unsigned)n), n);
    assert_int_equal(gzclose(file), Z_OK);
}

void write_utf16_file(const char *path, const char *text, size_t n) {
    uint16_t *units = calloc(n + 1, sizeof *units);
    assert_non_null(units);
    units[0] = 0xFEFF;
    for (size_t i = 0; i < n; i++)
        units[i + 1] = (uint8_t)text[i];
    write_file(path, units, (n + 1) * sizeof *units);
    free(units);
}

hf_query *query_for(const char *patterns) {
    hf_query *query;
    assert_int_equal(hf_query_new(&(hf_pattern_source){HF_FROM_TEXT, patterns}, 1, NULL, &query),
                     HF_OK);
    return query;
}

/* ---- Sources in memory ---- */

static size_t least_of(size_t a, size_t b) {
    return a < b ? a : b;
}

static int read_memory_at(void *into, size_t n, uint64_t offset, size_t *got, void *context) {
    const memory_source *memory = context;
    if (offset >= memory->fails_at)
        return ECONNRESET;
    size_t left = least_of(memory->size, memory->fails_at) - (size_t)offset;
    memcpy(into, memory->text + offset, *got = least_of(least_of(n, memory->most), left));
    return 0;
}

static int read_memory(void *into, size_t n, size_t *got, void *context) {
    memory_source *memory = context;
    int error = read_memory_at(into, n, memory->position, got, context);
    memory->position += error ? 0 : *got;
    return error;
}

hf_input input_from_memory(memory_source *memory, const char *name, hf_bytes text,
                           bool by_position) {
    *memory = (memory_source){HF_CUSTOM_SOURCE_INIT, text.data, text.size, 0, SIZE_MAX, SIZE_MAX};
    memory->source.read = by_position ? NULL : read_memory;
    memory->source.read_at = by_position ? read_memory_at : NULL;
    memory->source.length = by_position ? text.size : 0;
    memory->source.context = memory;
    return (hf_input){HF_INPUT_CUSTOM, .name = name, .source = &memory->source};
}

/* ---- Transcripts ---- */

/* Appends to the output if there is one, and else to the transcript. */
static void put(transcript *script, hf_output *output, const void *bytes, size_t n) {
    if (output)
        hf_output_write(output, bytes, n);
    else
        fwrite(bytes, 1, n, script->stream);
}

/* Returns what the callback should. */
__attribute__((format(printf, 3, 4))) static int say(transcript *script, hf_output *output,
                                                     const char *format, ...) {
    char text[300];
    va_list arguments;
    va_start(arguments, format);
    int size = vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    put(script, output, text, least_of((size_t)size, sizeof text - 1));
    return !output && --script->calls_left == 0;
}

static int note_begin(const hf_file *file, void *script) {
    return say(script, NULL, "<%s\n", file->name);
}

static int note_gap(const hf_file *file, hf_output *output, void *script) {
    (void)file;
    return say(script, output, "--\n");
}

static int note_line(const hf_line *line, void *script) {
    char separator = line->is_context ? '-' : ':';
    int answer = say(script, line->output, "%" PRIu64 "%c%" PRIu64 "%c", line->number, separator,
                     line->offset, separator);
    put(script, line->output, line->text, line->size);
    return answer;
}

/* It reads the line too, which must have lasted. */
static int note_match(const hf_line *line, const hf_match *match, void *script) {
    return say(script, line->output, " [%" PRIu64 "-%" PRIu64 "#%u%c]",
               hf_line_offset(line, (size_t)match->start), hf_line_offset(line, (size_t)match->end),
               match->pattern, line->text[match->start]);
}

static int note_line_end(const hf_line *line, void *script) {
    return say(script, line->output, "\n");
}

static int note_occurrence(const hf_occurrence *found, void *script) {
    return say(script, found->output, "@%" PRIu64 " %.*s %.*s%s%s%s%.*s%.1s\n", found->offset,
               (int)(found->before + found->size + found->after), found->text - found->before,
               (int)found->label.size, (const char *)found->label.data, found->encoding ? " " : "",
               found->encoding ? found->encoding : "", found->strand ? " " : "",
               (int)found->record.size, found->strand ? (const char *)found->record.data : "",
               (char[]){found->strand, '\0'});
}

static int note_notice(const hf_notice *notice, void *context) {
    static const char *const severities[] = {"failure", "fatal", "warning", "remark", "hint"};
    transcript *script = context;
    script->last_notice = *notice;
    return say(script, NULL, "!%s %s\n", severities[notice->severity],
               notice->path ? notice->path : "-");
}

static int note_end(const hf_file *file, const hf_file_totals *totals, void *script) {
    (void)file;
    return say(script, NULL, ">%" PRIu64 "%s\n", totals->selected, totals->has_failed ? "?" : "");
}

static int note_output(const hf_file *file, const void *bytes, size_t n, void *script) {
    (void)file;
    put(script, NULL, bytes, n);
    return --((transcript *)script)->calls_left == 0;
}

hf_sink transcript_begin(transcript *script, bool in_parallel) {
    *script = (transcript){.calls_left = -1};
    script->stream = open_memstream(&script->text, &script->size);
    assert_non_null(script->stream);
    return (hf_sink){.size = sizeof(hf_sink),
                     .context = script,
                     .begin_file = note_begin,
                     .gap = note_gap,
                     .line = note_line,
                     .match = note_match,
                     .end_line = note_line_end,
                     .occurrence = note_occurrence,
                     .notice = note_notice,
                     .end_file = note_end,
                     .write = in_parallel ? note_output : NULL};
}

char *transcript_end(transcript *script) {
    fclose(script->stream);
    return script->text;
}

void expect_search(const hf_query *query, const hf_input *inputs, size_t count,
                   const hf_scan_options *options, hf_status status, const char *expected) {
    for (int in_parallel = 0; in_parallel < 2; in_parallel++) {
        for (size_t i = 0; i < count; i++)
            if (inputs[i].kind == HF_INPUT_CUSTOM && inputs[i].source)
                ((memory_source *)inputs[i].source)->position = 0;
        transcript script;
        hf_sink sink = transcript_begin(&script, in_parallel);
        if (!options || (!options->select.before && !options->select.after))
            sink.gap = NULL;
        hf_status got_status = hf_scan_paths(query, inputs, count, options, &sink);
        char *got = transcript_end(&script);
        size_t same = 0;
        while (got[same] && got[same] == expected[same])
            same++;
        size_t shown = same - least_of(same, 100);
        if (got[same] != expected[same])
            fail_msg("at byte %zu, got\n%.300s\ninstead of\n%.300s", same, got + shown,
                     expected + shown);
        assert_int_equal(got_status, status);
        free(got);
    }
}
