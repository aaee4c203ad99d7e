/* The commands build and update. */
#include <pthread.h>
#include <stdio.h>

#include "common/files.h"
#include "common/message.h"
#include "common/notices.h"
#include "common/progress.h"
#include "common/unopened.h"
#include "common/values.h"
#include "index/request.h"
#include "walk/tree_indexing.h"

static int take_notice(const hf_notice *notice, void *unopened) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    bool is_counted = unopened_note(unopened, notice);
    pthread_mutex_unlock(&lock);
    return is_counted ? 0 : complain_of(notice, NULL);
}

static hf_indexing begin_indexing(const index_request *request, unopened_files *unopened) {
    survive_size_limit();
    guard_mapping(request->index_path);
    progress_start();
    return (hf_indexing){.path = request->index_path,
                         .threads = request->threads,
                         .memory = request->memory,
                         .piece_size = block_size_from_environment(0),
                         .monitor.progress = progress_note,
                         .listener = {take_notice, unopened}};
}

static int end_indexing(const index_request *request, const hf_indexing *indexing,
                        const hf_fault *fault) {
    if (hf_has_failed(fault))
        die_of(fault);
    progress_stop();
    unopened_report(indexing->listener.context, "--decompress",
                    indexing->kind == HF_INDEX_TRIGRAM ? "hayfork --archives" : "unpacked copies");
    unopened_free(indexing->listener.context);
    if (request->stats)
        fprintf(stderr, "files read: %zu\n", indexing->files_read);
    return indexing->files_failed ? EXIT_TROUBLE : EXIT_FOUND;
}

int build_index(const index_request *request) {
    if (!request->index_path || request->operand_count == 0)
        die("build takes -o INDEX and at least one path");
    refuse_if(request->raw && request->kind == HF_INDEX_TRIGRAM, "--raw",
              "a trigram index; give it when searching");
    hf_index_recipe recipe = {.raw = request->raw,
                              .decompress = request->decompress,
                              .heeds_gitignore = request->heeds_gitignore,
                              .globs = request->globs,
                              .glob_count = request->glob_count,
                              .roots = allocate(request->operand_count, sizeof *recipe.roots),
                              .root_count = request->operand_count};
    for (size_t i = 0; i < request->operand_count; i++) {
        if (strcmp(request->operands[i], "-") == 0)
            die("standard input cannot be indexed");
        recipe.roots[i].name = request->operands[i];
    }
    unopened_files unopened = {0};
    hf_indexing indexing = begin_indexing(request, &unopened);
    hf_fault fault = {0};
    hf_build_tree_index(&indexing, request->kind, &recipe, &fault);
    free(recipe.roots);
    return end_indexing(request, &indexing, &fault);
}

int update_index(const index_request *request) {
    unopened_files unopened = {0};
    hf_indexing indexing = begin_indexing(request, &unopened);
    hf_fault fault = {0};
    hf_update_tree_index(&indexing, &fault);
    return end_indexing(request, &indexing, &fault);
}
