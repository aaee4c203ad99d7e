#include "walk/tree_indexing.h"

#include <errno.h>
#include <limits.h>
#include <unistd.h>

#include "io/reader.h"
#include "io/replacement.h"
#include "io/sniffing.h"
#include "io/threads.h"
#include "io/utf8.h"
#include "walk/index_in_place.h"
#include "walk/stamps.h"
#include "walk/tree_listing.h"
#include "walk/tree_location.h"

enum { READ_BYTES = 128 << 10 };

typedef struct {
    hf_indexing *indexing;
    hf_index_kind kind;
    hf_index_recipe recipe;
    hf_base_folder base;
    const hf_indexed_tree *old; /* null unless this is an update */
    int locked_fd;              /* the old index, to be updated in place; or else -1 */
    hf_tree_listing listing;
    hf_index_builder *builder;
    uint64_t bytes_to_sort;
    hf_syncing syncing;
    _Atomic size_t next_source, files_read, files_failed;
    _Atomic bool has_failed;
    hf_fault *fault; /* only the thread that sets has_failed may write to it */
} index_build;

/* Ends the build if the status is an error. Returns whether it is none. */
static bool check(index_build *build, hf_status status) {
    if (status >= 0 || atomic_exchange(&build->has_failed, true))
        return status >= 0;
    return hf_fail_to_index(build->fault, build->indexing->path, status);
}

static uint32_t marks_of(const hf_reader *reader, bool is_named) {
    bool has_notice = hf_reader_fault(reader) || hf_has_failed(&reader->unpacker.warning);
    uint32_t marks = has_notice ? HF_SOURCE_UNREADABLE : 0;
    if (reader->packing != HF_NOT_PACKED)
        marks |= HF_SOURCE_ARCHIVE;
    if (reader->unpacker.decompressor)
        marks |= is_named ? HF_SOURCE_PACKED_NAMED : HF_SOURCE_PACKED_FOUND;
    if (!hf_reader_decodes(reader))
        return marks;
    if (reader->decoder.first_fault != UINT64_MAX)
        marks |= HF_SOURCE_UNREADABLE;
    bool is_utf32 = reader->decoder.encoding->method == HF_DECODE_UTF32;
    return marks | (is_utf32 ? HF_SOURCE_FROM_UTF32 : HF_SOURCE_FROM_UTF16);
}

/* A trigram index holds the text that any search is most likely to want. Where one wants another,
 * the marks make it scan the file. */
static hf_reading_rules rules_for(const index_build *build, const hf_listed_source *listed) {
    const hf_index_recipe *recipe = &build->recipe;
    if (build->kind == HF_INDEX_TRIGRAM)
        return (hf_reading_rules){.decompresses = true, .heeds_bom = true};
    return (hf_reading_rules){.decompresses =
                                  recipe->decompress || (listed->is_named && !recipe->raw),
                              .heeds_bom = !recipe->raw};
}

/* Returns the marks that the text itself calls for. */
static uint32_t feed_text(index_build *build, hf_reader *reader, hf_index_feed *feed) {
    uint8_t text[READ_BYTES];
    size_t size = hf_reader_read_first(reader, text, READ_BYTES);
    while (size < HF_UTF16_SAMPLE && !reader->ended)
        size += hf_reader_read(reader, text + size, NULL, READ_BYTES - size);
    bool seems_utf16 = !hf_reader_decodes(reader) && hf_looks_like_utf16(text, size);
    bool is_plain = hf_utf8_bom_size(text, size) == 0;
    while (size > 0 && check(build, hf_index_add(feed, text, size))) {
        is_plain = is_plain && !memchr(text, '\0', size);
        size = reader->ended ? 0 : hf_reader_read(reader, text, NULL, READ_BYTES);
    }
    return (seems_utf16 ? HF_SOURCE_SEEMS_UTF16 : 0) | (is_plain ? 0 : HF_SOURCE_NOT_PLAIN);
}

/* Damaged compressed data does not trouble a trigram index: a search that is asked to decompress
 * the file reports the damage itself. */
static bool is_worth_reporting(const index_build *build, const hf_reader *reader) {
    const hf_fault *fault = hf_reader_fault(reader);
    return fault && (build->kind != HF_INDEX_TRIGRAM || fault->notice.error_number);
}

static void read_file(index_build *build, const hf_listed_source *listed, hf_index_feed *feed,
                      hf_source *source, hf_fault *fault) {
    hf_reader reader = {.unpacker.source.monitor = &build->indexing->monitor};
    int error = hf_reader_open(&reader, build->base.fd, &(hf_input){.name = listed->name},
                               rules_for(build, listed));
    if (error) {
        hf_fail_with_errno(fault, listed->name, error);
        return;
    }
    hf_wait_until_changes_show(&reader.unpacker.source.status);
    hf_make_writes_show(&build->syncing, reader.unpacker.source.fd, &reader.unpacker.source.status);
    source->marks = feed_text(build, &reader, feed);
    source->marks |= marks_of(&reader, listed->is_named);
    source->stamp = hf_stamp_of(&reader.unpacker.source.status);
    if (is_worth_reporting(build, &reader))
        hf_fail_like(fault, listed->name, hf_reader_fault(&reader));
    if (build->kind != HF_INDEX_TRIGRAM)
        hf_notify_of(&build->indexing->listener, listed->name, &reader.unpacker.warning.notice);
    if (build->kind != HF_INDEX_TRIGRAM && !build->recipe.raw &&
        source->marks & HF_SOURCE_SEEMS_UTF16)
        hf_notify_of(
            &build->indexing->listener, listed->name,
            &(hf_notice){
                .severity = HF_WARNING,
                .message =
                    "looks like UTF-16 without a byte-order mark, so it is indexed byte for byte"});
    if (!build->recipe.raw)
        hf_notify_of(&build->indexing->listener, listed->name, hf_reader_packing_hint(&reader));
    hf_reader_close(&reader);
    build->files_read++;
}

static void add_source(index_build *build, const hf_listed_source *listed) {
    hf_source source = {.name = listed->name,
                        .stamp = listed->stamp,
                        .marks = listed->is_partial ? HF_SOURCE_PARTIAL : 0};
    hf_index_feed *feed;
    if (!check(build, listed->is_known ? hf_index_begin_again(build->builder, build->old->index,
                                                              listed->old_number, &feed)
                                       : hf_index_begin(build->builder, &feed)))
        return;
    hf_fault fault = {0};
    if (listed->error)
        hf_fail_with_errno(&fault, listed->name, listed->error);
    else if (!listed->is_folder)
        read_file(build, listed, feed, &source, &fault);
    if (hf_has_failed(&fault)) {
        hf_notify(&build->indexing->listener, &fault.notice);
        hf_fault_free(&fault);
        build->files_failed++;
        source.stamp = 0; /* so the next update tries it again */
        source.marks |= HF_SOURCE_UNREADABLE;
    }
    check(build, hf_index_end(feed, &source));
}

static void *add_sources(void *context) {
    enum { BATCH = 16 }; /* neighbours share trigrams, which makes their lists shorter */
    index_build *build = context;
    size_t count = build->listing.count, batch = count > 64 * BATCH ? BATCH : 1;
    for (size_t first; (first = atomic_fetch_add(&build->next_source, batch)) < count;)
        for (size_t i = first; i < hf_min(first + batch, count) && !build->has_failed; i++) {
            const hf_listed_source *listed = &build->listing.items[i];
            if (listed->is_kept)
                check(build, hf_index_keep(build->builder, build->old->index, listed->old_number));
            else
                add_source(build, listed);
        }
    return NULL;
}

/* Both lists are sorted, so one merge finds the sources that the old index has unchanged. */
static bool find_kept(index_build *build, bool *is_up_to_date) {
    size_t old_count = build->old ? (size_t)hf_index_about(build->old->index)->sources : 0;
    size_t kept = 0, number = 0;
    for (size_t i = 0; i < build->listing.count; i++) {
        hf_listed_source *listed = &build->listing.items[i];
        hf_source old = {0};
        int order = 1;
        for (; number < old_count; number++) {
            if (!hf_indexed_source(build->old, number, &old, build->fault))
                return false;
            if ((order = strcmp(old.name, listed->name)) >= 0)
                break;
        }
        listed->old_number = number;
        listed->is_known = order == 0;
        kept += listed->is_kept = listed->is_known && !listed->error &&
                                  old.stamp == listed->stamp &&
                                  listed->is_partial == ((old.marks & HF_SOURCE_PARTIAL) != 0);
        uint64_t to_read = listed->is_kept ? 0 : listed->size;
        uint64_t to_sort = build->kind != HF_INDEX_TRIGRAM ? to_read : 0;
        build->bytes_to_sort += to_sort;
        hf_note_progress(&build->indexing->monitor, HF_PROGRESS_EXPECTED, to_read + to_sort);
    }
    *is_up_to_date = build->old && kept == old_count && kept == build->listing.count;
    return true;
}

static void note_sorted(uint64_t bytes, void *monitor) {
    hf_note_progress(monitor, HF_PROGRESS_DONE, bytes);
}

/* Each thread needs some memory besides what the builder shares out, so little memory means few
 * threads. */
static hf_index_options options_for(hf_index_kind kind, hf_indexing *indexing) {
    uint64_t memory = indexing->memory ? indexing->memory : UINT64_C(2) << 30;
    uint64_t own = kind == HF_INDEX_TRIGRAM ? 8 << 20 : 512 << 10;
    uint64_t threads = memory / own / 2;
    threads = threads < indexing->threads ? threads : indexing->threads;
    return (hf_index_options){.size = sizeof(hf_index_options),
                              .kind = kind,
                              .threads = threads ? (unsigned)threads : 1,
                              .memory = memory - threads * own,
                              .piece_size = indexing->piece_size,
                              .on_sorted = note_sorted,
                              .context = &indexing->monitor};
}

static hf_status begin_building(index_build *build, const hf_index_options *options, int fd) {
    if (!options->note.data)
        return HF_ERROR_NO_MEMORY;
    /* An FM-index would find this out only after it had sorted that many shards. */
    if (build->bytes_to_sort / HF_MOST_SHARDS > options->memory / 5 / options->threads)
        return HF_ERROR_MEMORY_LIMIT;
    return build->locked_fd < 0
               ? hf_index_builder_new(options, fd, &build->builder)
               : hf_index_builder_in_place(options, fd, build->old->index, &build->builder);
}

static bool fill_index(index_build *build, int fd) {
    hf_index_options options = options_for(build->kind, build->indexing);
    options.note = hf_write_recipe(&build->recipe);
    bool has_begun = check(build, begin_building(build, &options, fd));
    free((void *)options.note.data);
    build->syncing = (hf_syncing){.lock = PTHREAD_MUTEX_INITIALIZER};
    if (has_begun)
        hf_run_on_threads(build->kind == HF_INDEX_TRIGRAM ? options.threads : 1, add_sources,
                          build);
    if (!build->has_failed)
        check(build, hf_index_finish(build->builder));
    hf_index_builder_free(build->builder);
    return !build->has_failed;
}

static bool write_index(index_build *build) {
    if (build->locked_fd >= 0)
        return fill_index(build, build->locked_fd);
    hf_replacement file;
    if (!hf_replacement_begin(&file, build->indexing->path, build->fault))
        return false;
    if (fill_index(build, file.fd))
        return hf_replacement_finish(&file, build->fault);
    hf_replacement_cancel(&file);
    return false;
}

/* The real path of a file that may not exist yet, for the caller to free. Null on failure. */
static char *real_path_of(const char *path, hf_fault *fault) {
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    char *folder = slash ? hf_new_string(path, (size_t)(name - path)) : hf_copy_string(".");
    char resolved[PATH_MAX], *real_path = NULL;
    int error = ENOMEM;
    if (realpath(path, resolved))
        real_path = hf_copy_string(resolved);
    else if (folder && realpath(folder, resolved))
        real_path = hf_join_path(resolved, name);
    else if (folder)
        error = errno;
    if (!real_path)
        hf_fail_with_errno(fault, path, error);
    free(folder);
    return real_path;
}

static void warn_of_git(const index_build *build) {
    hf_fault warning = {0};
    hf_warn_of_git(&warning, build->listing.git_problem);
    hf_notify_of(&build->indexing->listener, build->indexing->path, &warning.notice);
    hf_fault_free(&warning);
}

static bool list_and_write(index_build *build, bool has_moved) {
    const char *path = build->indexing->path;
    struct stat index = {0};
    if (stat(path, &index) == 0 && !S_ISREG(index.st_mode))
        return hf_fail(build->fault, (hf_notice){.status = HF_ERROR_ARGUMENT, .path = path},
                       "an index must be a regular file");
    bool is_up_to_date;
    bool is_sound =
        hf_list_tree(&build->listing, &build->recipe, build->base, &index, build->fault) &&
        find_kept(build, &is_up_to_date) && ((is_up_to_date && !has_moved) || write_index(build));
    if (build->listing.git_problem)
        warn_of_git(build);
    hf_tree_listing_free(&build->listing);
    return is_sound;
}

static bool run_build(index_build *build) {
    char *working_directory = build->base.path ? NULL : getcwd(NULL, 0);
    if (!build->base.path && !working_directory)
        return hf_fail_with_errno(build->fault, "the working directory", errno);
    char *real_path = real_path_of(build->indexing->path, build->fault);
    bool has_moved = real_path && build->old && strcmp(real_path, build->recipe.real_path) != 0;
    build->recipe.folder = build->base.path ? build->base.path : working_directory;
    build->recipe.real_path = real_path;
    bool is_sound = real_path && list_and_write(build, has_moved);
    build->indexing->kind = build->kind;
    build->indexing->files_read = build->files_read;
    build->indexing->files_failed = build->files_failed;
    free(working_directory);
    free(real_path);
    return is_sound;
}

/* Mixing the operands up must not cost the user a file. */
static bool may_replace(const char *path, hf_fault *fault) {
    _Alignas(64) uint8_t head[64];
    size_t size;
    if (!hf_read_head_of_old_file(path, head, sizeof head, &size, fault))
        return false;
    hf_index *index = NULL;
    bool is_index = size == 0 || hf_index_open(head, size, &index) != HF_ERROR_FORMAT;
    hf_index_close(index);
    return is_index || hf_fail(fault, (hf_notice){.status = HF_ERROR_FORMAT, .path = path},
                               "exists and is not an index; remove it, or choose another name");
}

bool hf_build_tree_index(hf_indexing *indexing, hf_index_kind kind, const hf_index_recipe *recipe,
                         hf_fault *fault) {
    struct stat status;
    for (size_t i = 0; i < recipe->root_count; i++)
        if (hf_stat_path(AT_FDCWD, recipe->roots[i].name, &status) != 0)
            return hf_fail_with_errno(fault, recipe->roots[i].name, errno);
    index_build build = {.indexing = indexing,
                         .kind = kind,
                         .recipe = *recipe,
                         .base.fd = AT_FDCWD,
                         .locked_fd = -1,
                         .fault = fault};
    build.recipe.marks_archives = build.recipe.marks_not_plain = true;
    return may_replace(indexing->path, fault) && run_build(&build);
}

/* A corpus that has only been renamed or unmounted must not cost the user its index. */
static bool has_any_root(const hf_indexed_tree *tree, hf_fault *fault) {
    struct stat status;
    for (size_t i = tree->recipe.root_count; i-- > 0;)
        if (hf_stat_path(tree->base.fd, tree->recipe.roots[i].name, &status) == 0)
            return true;
    return hf_fail_with_errno(fault, tree->recipe.roots->name, errno);
}

bool hf_update_tree_index(hf_indexing *indexing, hf_fault *fault) {
    int lock = hf_lock_index(indexing->path);
    hf_indexed_tree old;
    index_build build = {.indexing = indexing, .old = &old, .locked_fd = -1, .fault = fault};
    bool is_sound = hf_indexed_tree_open(&old, indexing->path, HF_MAP_IT, fault) &&
                    hf_indexed_tree_locate(&old, fault) && has_any_root(&old, fault);
    if (is_sound) {
        build.kind = hf_index_about(old.index)->kind;
        build.recipe = old.recipe;
        build.base = old.base;
        build.locked_fd = hf_can_grow_in_place(old.index) ? lock : -1;
        is_sound = run_build(&build);
    }
    hf_indexed_tree_close(&old);
    if (is_sound && build.locked_fd >= 0)
        is_sound = hf_drop_unused_bytes(indexing->path, options_for(build.kind, indexing), fault);
    if (lock >= 0)
        close(lock);
    return is_sound;
}
