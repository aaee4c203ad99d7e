/* build and update. An update is a build that takes unchanged files from the old index. */
#include <errno.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

#include "common/cores.h"
#include "common/message.h"
#include "common/paths.h"
#include "common/progress.h"
#include "common/values.h"
#include "files/stamps.h"
#include "index/listing.h"
#include "index/request.h"
#include "read/encoding_hints.h"
#include "read/reader.h"

enum { READ_BYTES = 128 << 10 };

typedef struct {
    const index_request *request;
    hf_index_kind kind;
    index_recipe recipe;
    const indexed_tree *old; /* or null */
    listing list;
    replacement file;
    hf_index_builder *builder;
    _Atomic size_t next, files_read;
    _Atomic bool failed;
} index_build;

static void check(index_build *run, hf_status status) {
    if (status >= 0)
        return;
    const char *cause = status == HF_ERROR_IO ? strerror(errno) : hf_strerror(status);
    replacement_cancel(&run->file);
    die("%s: %s", run->request->index_path, cause);
}

static void report(index_build *run, const char *name, const char *cause) {
    complain("%s: %s", name, cause);
    run->failed = true;
}

static uint32_t marks_of(const reader *from, bool is_named) {
    uint32_t marks = !from->bytes.codec ? 0 : is_named ? MARK_PACKED_NAMED : MARK_PACKED_FOUND;
    if (reader_decodes(from))
        marks |= (from->codec.method == THROUGH_ICONV ? MARK_FROM_UTF32 : MARK_FROM_UTF16) |
                 (from->codec.first_fault == UINT64_MAX ? 0 : MARK_UNREADABLE);
    return marks | (reader_error(from) ? MARK_UNREADABLE : 0);
}

/* A trigram index holds the text that any search is most likely to want. Where one wants another,
 * the marks have it scan the file. */
static reading_rules rules_for(const index_build *run, const listed_source *item) {
    if (run->kind == HF_INDEX_TRIGRAM)
        return (reading_rules){true, true, NULL};
    return (reading_rules){run->recipe.decompress || (item->is_named && !run->recipe.raw),
                           !run->recipe.raw, NULL};
}

static void read_text(index_build *run, const listed_source *item, reader *from,
                      hf_index_feed *feed, hf_source *described) {
    uint8_t *text = resize(NULL, READ_BYTES, 1);
    wait_until_changes_show(&from->bytes.source.status);
    size_t size = reader_read_first(from, text, READ_BYTES);
    while (size < 128 && !from->ended)
        size += reader_read(from, text + size, NULL, READ_BYTES - size);
    bool seems_utf16 = !reader_decodes(from) && looks_like_utf16(text, size);
    for (; size > 0; size = from->ended ? 0 : reader_read(from, text, NULL, READ_BYTES))
        check(run, hf_index_add(feed, text, size));
    free(text);
    described->marks = marks_of(from, item->is_named) | (seems_utf16 ? MARK_UNMARKED_UTF16 : 0);
    described->stamp = stamp_of(&from->bytes.source.status);
    /* A search reports a damaged archive itself, if it is asked to decompress it. */
    if (from->bytes.source.error || (reader_error(from) && run->kind == HF_INDEX_SUFFIX)) {
        report(run, item->name, reader_error(from));
        described->stamp = 0;
    }
    run->files_read++;
}

static void add_source(index_build *run, const listed_source *item) {
    hf_source described = {.name = item->name, .stamp = item->stamp};
    hf_index_feed *feed;
    check(run, hf_index_begin(run->builder, &feed));
    reader from = {0};
    int error = item->error;
    if (!error && !item->is_folder &&
        !(error = reader_open(&from, item->name, rules_for(run, item)))) {
        read_text(run, item, &from, feed, &described);
        reader_close(&from);
    }
    if (error) {
        report(run, item->name, strerror(error));
        described = (hf_source){.name = item->name, .marks = MARK_UNREADABLE};
    }
    check(run, hf_index_end(feed, &described));
}

static void *add_sources(void *context) {
    enum { BATCH = 16 }; /* neighbours share trigrams, which makes their lists shorter */
    index_build *run = context;
    size_t batch = run->list.count > 64 * BATCH ? BATCH : 1;
    for (size_t first; (first = atomic_fetch_add(&run->next, batch)) < run->list.count;)
        for (size_t i = first; i < min_size(first + batch, run->list.count); i++) {
            const listed_source *item = &run->list.items[i];
            if (item->is_kept)
                check(run, hf_index_keep(run->builder, run->old->index, item->old_number));
            else
                add_source(run, item);
        }
    return NULL;
}

/* Returns whether the old index is up to date. */
static bool find_kept(index_build *run) {
    size_t old_count = run->old ? (size_t)hf_index_about(run->old->index)->sources : 0, kept = 0,
           number = 0;
    for (listed_source *item = run->list.items; item < run->list.items + run->list.count; item++) {
        hf_source old = {0};
        int order = 1;
        while (number < old_count &&
               (order = strcmp((old = indexed_source(run->old, number)).name, item->name)) < 0)
            number++;
        item->old_number = number;
        kept += item->is_kept = order == 0 && !item->error && old.stamp == item->stamp;
        progress_expect((item->is_kept ? 0 : item->size) +
                        (run->kind == HF_INDEX_SUFFIX ? item->size : 0));
    }
    return run->old && kept == old_count && kept == run->list.count;
}

static void note_sorted(uint64_t bytes, void *context) {
    (void)context;
    progress_advance(bytes);
}

static void write_index(index_build *run) {
    const index_request *request = run->request;
    hf_index_options settings = HF_INDEX_OPTIONS_INIT;
    settings.kind = run->kind;
    settings.threads = request->threads;
    settings.memory = request->memory;
    settings.piece_size = block_size_from_environment(0);
    settings.note = write_recipe(&run->recipe);
    settings.on_sorted = note_sorted;
    replacement_begin(&run->file, run->recipe.real_path);
    run->file.path = request->index_path;
    check(run, hf_index_builder_new(&settings, run->file.fd, &run->builder));
    free((void *)settings.note.data);
    run_on_threads(run->kind == HF_INDEX_TRIGRAM ? request->threads : 1, add_sources, run);
    check(run, hf_index_finish(run->builder));
    hf_index_builder_free(run->builder);
    replacement_finish(&run->file);
}

/* `real_path` is the index's, and is freed. */
static int run_build(index_build *run, char *real_path) {
    struct stat own = {0};
    if (stat(real_path, &own) == 0 && !S_ISREG(own.st_mode))
        die("%s: an index must be a regular file", run->request->index_path);
    char *folder = getcwd(NULL, 0);
    if (!folder)
        die("the working directory: %s", strerror(errno));
    bool has_moved = run->old && strcmp(real_path, run->recipe.real_path) != 0;
    run->recipe.folder = folder;
    run->recipe.real_path = real_path;
    progress_start();
    run->list = list_sources(&run->recipe, &own);
    if (!find_kept(run) || has_moved)
        write_index(run);
    progress_stop();
    if (run->request->stats)
        fprintf(stderr, "files read: %zu\n", (size_t)run->files_read);
    listing_free(&run->list);
    free(folder);
    free(real_path);
    return run->failed ? EXIT_TROUBLE : EXIT_FOUND;
}

/* Of a file that may not exist yet. */
static char *real_path_of(const char *path) {
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    char *real_path = realpath(path, NULL), *folder = formatted("%.*s.", (int)(name - path), path);
    char *real_folder = real_path ? NULL : realpath(folder, NULL);
    if (!real_path && !real_folder)
        die("%s: %s", path, strerror(errno));
    real_path = real_path ? real_path : join_path(real_folder, name);
    free(folder);
    free(real_folder);
    return real_path;
}

/* Mixing the operands up must not cost the user a file. */
static void refuse_to_replace_other_data(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || status.st_size == 0)
        return;
    file_contents old = map_whole_file(path, false);
    hf_index *index;
    if (hf_index_open(old.data, old.size, &index) == HF_ERROR_FORMAT)
        die("%s: exists and is not an index; remove it, or choose another name", path);
    hf_index_close(index);
    release_contents(&old);
}

int build_index(const index_request *request) {
    if (!request->index_path || request->operand_count == 0)
        die("build takes -o INDEX and at least one path");
    refuse_if(request->raw && request->kind == HF_INDEX_TRIGRAM, "--raw",
              "a trigram index; give it when searching");
    struct stat status;
    for (size_t i = 0; i < request->operand_count; i++) {
        if (strcmp(request->operands[i], "-") == 0)
            die("standard input cannot be indexed");
        if (stat_path(request->operands[i], &status) != 0)
            die("%s: %s", request->operands[i], strerror(errno));
    }
    refuse_to_replace_other_data(request->index_path);
    index_build run = {.request = request,
                       .kind = request->kind,
                       .recipe = {.raw = request->raw,
                                  .decompress = request->decompress,
                                  .roots = request->operands,
                                  .root_count = request->operand_count}};
    return run_build(&run, real_path_of(request->index_path));
}

int update_index(const index_request *request) {
    indexed_tree old;
    indexed_tree_open(&old, request->index_path);
    char *real_path = real_path_of(request->index_path);
    indexed_tree_enter(&old);
    index_build run = {.request = request,
                       .kind = hf_index_about(old.index)->kind,
                       .recipe = old.recipe,
                       .old = &old};
    int status = run_build(&run, real_path);
    indexed_tree_close(&old);
    return status;
}
