/* hayfork-grid: a tile in a text grid or a picture. */
#include <stdio.h>

#include "common/help.h"
#include "common/message.h"
#include "common/output.h"
#include "common/utf8.h"
#include "common/values.h"
#include "grid/cells.h"
#include "grid/flag_table.h"

enum { TILE, IMAGE };

typedef struct {
    const char *paths[2], *mark_path;
    bool counts, stats;
    uint64_t most, found;
    hf_grid grids[2];
    uint8_t *wildcards, *hits;
    output out;
} grid_job;

static void read_flags(grid_job *task, char **argv) {
    flag_reader reader = {.table = &FLAGS, .next = argv + 1};
    const char *value;
    for (int id; (id = next_flag(&reader, &value)) != FLAG_END;) {
        if (id == FLAG_OPERAND && !task->paths[IMAGE])
            task->paths[task->paths[TILE] ? IMAGE : TILE] = value;
        else if (id == 'c')
            task->counts = true;
        else if (id == 'm')
            task->most = number_within("-m", value, 1, INTMAX_MAX);
        else if (id == FLAG_MARK)
            task->mark_path = value;
        else if (id == FLAG_STATS)
            task->stats = true;
        else if (id == 'V')
            exit_with_version();
        else
            id == FLAG_HELP ? exit_with_help(&FLAGS) : exit_with_usage(&FLAGS);
    }
    if (!task->paths[IMAGE])
        exit_with_usage(&FLAGS);
}

static void read_grids(grid_job *task) {
    text_file files[2];
    bool wide = false;
    for (size_t i = 0; i < 2; i++) {
        text_file *file = &files[i];
        *file = read_text_file(task->paths[i], false, NULL);
        if (!is_png(file) && memchr(file->text, '\0', file->size))
            die("%s: neither a PNG nor a text grid", task->paths[i]);
        wide |= is_png(file) ? has_deep_samples(file)
                             : skip_ascii(file->text, 0, file->size) < file->size;
    }
    bool pictures = is_png(&files[TILE]);
    if (pictures != is_png(&files[IMAGE]))
        die("%s is a PNG and %s is not", task->paths[!pictures], task->paths[pictures]);
    refuse_if(task->mark_path && !pictures, "--mark", "text grids");
    for (size_t i = 0; i < 2; i++) {
        const text_file *other = &files[1 - i];
        if (!pictures && files[i].is_not_utf8 && !other->is_not_utf8 &&
            skip_ascii(other->text, 0, other->size) < other->size)
            die("%s: not UTF-8, though %s is; convert it with iconv", task->paths[i],
                task->paths[1 - i]);
        task->grids[i] = (pictures ? decode_png : parse_text_grid)(&files[i], task->paths[i], wide);
    }
    free(files[TILE].memory);
    free(files[IMAGE].memory);
    if (task->grids[TILE].rows == 0)
        die("%s: the tile is empty", task->paths[TILE]);
    task->wildcards = pictures ? transparent_pixels(&task->grids[TILE]) : NULL;
}

static int take_hit(size_t row, size_t column, void *context) {
    grid_job *task = context;
    if (task->hits)
        task->hits[row * task->grids[IMAGE].columns + column] = 1;
    if (!task->counts) {
        output_number(&task->out, row, 0);
        output_byte(&task->out, ':');
        output_number(&task->out, column, 0);
        output_byte(&task->out, '\n');
    }
    return ++task->found == task->most;
}

int main(int argc, char **argv) {
    (void)argc;
    program_name = "hayfork-grid";
    grid_job task = {0};
    read_flags(&task, argv);
    double started = seconds_now();
    read_grids(&task);
    double decoded = seconds_now();
    const hf_grid *tile = &task.grids[TILE], *image = &task.grids[IMAGE];
    if (task.mark_path)
        task.hits = allocate(image->rows, image->columns);
    hf_status status = hf_grid_scan(tile, task.wildcards, image, take_hit, &task);
    if (status < 0)
        die("%s", hf_strerror(status));
    if (task.counts)
        output_format(&task.out, "%ju\n", (uintmax_t)task.found);
    output_flush(&task.out);
    if (task.stats)
        fprintf(stderr, "decode seconds: %.6f\nsearch seconds: %.6f\n", decoded - started,
                seconds_now() - decoded);
    if (task.mark_path) {
        outline_hits(image, task.hits, tile);
        write_png(image, task.mark_path);
    }
    free((void *)tile->cells);
    free((void *)image->cells);
    free(task.wildcards);
    free(task.hits);
    output_free(&task.out);
    return task.found ? EXIT_FOUND : EXIT_NOT_FOUND;
}
