/* hayfork-grid: a tile in a text grid or a picture. */
#include <stdio.h>

#include "common/files.h"
#include "common/help.h"
#include "common/message.h"
#include "common/output.h"
#include "common/values.h"
#include "grid/cells.h"
#include "grid/flag_table.h"
#include "io/utf8.h"

enum { TILE, IMAGE };

typedef struct {
    const char *paths[2], *mark_path;
    bool counts, stats;
    uint64_t most, found;
    hf_grid grids[2];
    uint8_t *wildcards, *hits;
    output out;
} grid_job;

static void read_flags(grid_job *job, char **argv) {
    flag_reader reader = {.table = &FLAGS, .next = argv + 1};
    const char *value;
    for (int id; (id = next_flag(&reader, &value)) != FLAG_END;) {
        if (id == FLAG_OPERAND && !job->paths[IMAGE])
            job->paths[job->paths[TILE] ? IMAGE : TILE] = value;
        else if (id == 'c')
            job->counts = true;
        else if (id == 'm')
            job->most = number_within("-m", value, 1, INTMAX_MAX);
        else if (id == FLAG_MARK)
            job->mark_path = value;
        else if (id == FLAG_STATS)
            job->stats = true;
        else if (id == 'V')
            exit_with_version();
        else
            id == FLAG_HELP ? exit_with_help(&FLAGS) : exit_with_usage(&FLAGS);
    }
    if (!job->paths[IMAGE])
        exit_with_usage(&FLAGS);
}

static void read_grids(grid_job *job) {
    hf_text_file files[2];
    bool wide = false;
    for (size_t i = 0; i < 2; i++) {
        hf_text_file *file = &files[i];
        *file = read_text_file(job->paths[i]);
        if (!is_png(file))
            hf_clean_lines(file);
        if (!is_png(file) && memchr(file->text, '\0', file->size))
            die("%s: neither a PNG nor a text grid", job->paths[i]);
        wide |= is_png(file) ? has_deep_samples(file)
                             : hf_skip_ascii(file->text, 0, file->size) < file->size;
    }
    bool pictures = is_png(&files[TILE]);
    if (pictures != is_png(&files[IMAGE]))
        die("%s is a PNG and %s is not", job->paths[!pictures], job->paths[pictures]);
    refuse_if(job->mark_path && !pictures, "--mark", "text grids");
    for (size_t i = 0; i < 2; i++) {
        const hf_text_file *other = &files[1 - i];
        if (!pictures && files[i].is_not_utf8 && !other->is_not_utf8 &&
            hf_skip_ascii(other->text, 0, other->size) < other->size)
            die("%s: not UTF-8, though %s is; convert it with iconv", job->paths[i],
                job->paths[1 - i]);
        job->grids[i] = (pictures ? decode_png : parse_text_grid)(&files[i], job->paths[i], wide);
    }
    free(files[TILE].text);
    free(files[IMAGE].text);
    if (job->grids[TILE].rows == 0)
        die("%s: the tile is empty", job->paths[TILE]);
    job->wildcards = pictures ? transparent_pixels(&job->grids[TILE]) : NULL;
}

static int take_hit(size_t row, size_t column, void *context) {
    grid_job *job = context;
    if (job->hits)
        job->hits[row * job->grids[IMAGE].columns + column] = 1;
    if (!job->counts) {
        output_number(&job->out, row, 0);
        output_byte(&job->out, ':');
        output_number(&job->out, column, 0);
        output_byte(&job->out, '\n');
    }
    return ++job->found == job->most;
}

int main(int argc, char **argv) {
    (void)argc;
    program_name = "hayfork-grid";
    grid_job job = {.out = standard_output()};
    read_flags(&job, argv);
    double started = hf_seconds_now();
    read_grids(&job);
    double decoded = hf_seconds_now();
    const hf_grid *tile = &job.grids[TILE], *image = &job.grids[IMAGE];
    if (job.mark_path)
        job.hits = allocate(image->rows, image->columns);
    hf_status status = hf_grid_scan(tile, job.wildcards, image, take_hit, &job);
    if (status < 0)
        die("%s", hf_strerror(status));
    if (job.counts)
        output_format(&job.out, "%ju\n", (uintmax_t)job.found);
    output_flush(&job.out);
    if (job.stats)
        fprintf(stderr, "decode seconds: %.6f\nsearch seconds: %.6f\n", decoded - started,
                hf_seconds_now() - decoded);
    if (job.mark_path) {
        outline_hits(image, job.hits, tile);
        write_png(image, job.mark_path);
    }
    free((void *)tile->cells);
    free((void *)image->cells);
    free(job.wildcards);
    free(job.hits);
    output_free(&job.out);
    return job.found ? EXIT_FOUND : EXIT_NOT_FOUND;
}
