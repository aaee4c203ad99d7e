/* verify and info, and whether an index is out of date. */
#include <sys/stat.h>

#include "common/message.h"
#include "common/output.h"
#include "common/paths.h"
#include "common/progress.h"
#include "files/index_guide.h"
#include "index/request.h"

static void note_verified(uint64_t bytes, void *context) {
    (void)context;
    progress_advance(bytes);
}

int verify_index(const index_request *request) {
    indexed_tree tree;
    indexed_tree_open(&tree, request->index_path);
    progress_expect(tree.file.size);
    progress_start();
    indexed_tree_check(&tree, hf_index_verify(tree.index, note_verified, NULL));
    progress_stop();
    indexed_tree_close(&tree);
    return EXIT_FOUND;
}

static bool is_folder(hf_source source) {
    return *source.name && source.name[strlen(source.name) - 1] == '/';
}

static void print_field(output *out, const char *name, const char *value) {
    output_format(out, "%s: ", name);
    output_text(out, value);
    output_byte(out, '\n');
}

int describe_index(const index_request *request) {
    indexed_tree tree;
    indexed_tree_open(&tree, request->index_path);
    const hf_index_facts *facts = hf_index_about(tree.index);
    bool is_suffix = facts->kind == HF_INDEX_SUFFIX;
    uintmax_t files = 0;
    for (uint64_t i = 0; i < facts->sources; i++)
        files += !is_folder(indexed_source(&tree, i));
    output out = {0};
    output_format(
        &out,
        "kind: %s\nformat version: %u\nfiles: %ju\ntext bytes: %ju\nindex bytes: %zu\n%s: %ju\n",
        is_suffix ? "suffix" : "trigram", facts->format_version, files,
        (uintmax_t)facts->text_bytes, tree.file.size, is_suffix ? "shards" : "segments",
        (uintmax_t)facts->parts);
    if (tree.recipe.folder)
        print_field(&out, "built in", tree.recipe.folder);
    for (size_t i = 0; i < tree.recipe.root_count; i++)
        print_field(&out, "path", tree.recipe.roots[i]);
    output_flush(&out);
    output_free(&out);
    indexed_tree_close(&tree);
    return EXIT_FOUND;
}

/* A folder's stamp alone says too little: writing the index into it changes that. */
static char *first_new_file(index_guide *guide, const struct stat *own) {
    const index_recipe *recipe = &guide->tree->recipe;
    walk_rules rules = {.operands = recipe->roots,
                        .operand_count = recipe->root_count,
                        .folders = FOLDERS_RECURSE,
                        .guide = index_guide_wants,
                        .guide_context = guide,
                        .is_silent = true};
    walker walk;
    walk_begin(&walk, &rules);
    char *found = NULL;
    for (walk_entry entry; !found && walk_next(&walk, &entry);) {
        struct stat status;
        found = entry.path;
        if (stat_path(found, &status) == 0 && status.st_ino == own->st_ino &&
            status.st_dev == own->st_dev) {
            free(found);
            found = NULL;
        }
    }
    walk_end(&walk);
    return found;
}

char *first_change(const indexed_tree *tree, unsigned threads) {
    struct stat own = {0};
    stat(tree->path, &own);
    if (!indexed_tree_try_to_enter(tree))
        return formatted("%s", tree->recipe.roots[0]);
    index_guide guide = {.tree = tree};
    index_guide_prepare(&guide, NULL, threads);
    char *found = NULL;
    for (size_t i = 0; i < guide.wanted_count && !found; i++) {
        hf_source source = indexed_source(tree, guide.wanted[i]);
        found = is_folder(source) ? NULL : formatted("%s", source.name);
    }
    if (!found && guide.wanted_count)
        found = first_new_file(&guide, &own);
    index_guide_free(&guide);
    return found;
}
