/* Prints the lines that hold a pattern, in all the files under some paths. Compressed files and
 * UTF-16 need no code of their own.
 *
 *     cc search_tree.c $(pkg-config --cflags --libs hayfork-scan) -o search_tree
 *     ./search_tree PATTERN PATH... */
#include <hayfork/scan.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* The search runs on all cores, but calls this for one line at a time, in order. */
static int print_line(const hf_line *line, void *context) {
    (void)context;
    printf("%s:%" PRIu64 ":%.*s\n", line->file->name, line->number, (int)line->size, line->text);
    return 0;
}

static int print_notice(const hf_notice *notice, void *context) {
    (void)context;
    fprintf(stderr, "%s: %s\n", notice->path ? notice->path : "search_tree", notice->message);
    return 0;
}

int main(int argc, char **argv) {
    if (argc < 3) {
        fputs("usage: search_tree PATTERN PATH...\n", stderr);
        return 2;
    }
    size_t count = (size_t)argc - 2;
    hf_input *inputs = (hf_input *)calloc(count, sizeof *inputs);
    for (size_t i = 0; inputs && i < count; i++)
        inputs[i].name = argv[i + 2];

    hf_pattern_source pattern = {HF_FROM_TEXT, argv[1]};
    hf_query_options options = HF_QUERY_OPTIONS_INIT;
    options.notice = print_notice;
    hf_query *query;
    hf_status status = hf_query_new(&pattern, 1, &options, &query);

    hf_sink sink = HF_SINK_INIT;
    sink.line = print_line;
    sink.notice = print_notice;
    if (status == HF_OK)
        status = hf_scan_paths(query, inputs, count, NULL, &sink);
    hf_query_free(query);
    free(inputs);
    return status == HF_OK ? 0 : 2;
}
