/* The commands verify and info. */
#include "common/output.h"
#include "common/progress.h"
#include "index/request.h"

static void note_verified(uint64_t bytes, void *context) {
    progress_note(HF_PROGRESS_DONE, bytes, context);
}

int verify_index(const index_request *request) {
    hf_indexed_tree tree;
    open_index(&tree, request->index_path);
    progress_start();
    progress_note(HF_PROGRESS_EXPECTED, tree.file.size, NULL);
    check_index(&tree, hf_index_verify(tree.index, note_verified, NULL));
    progress_stop();
    hf_indexed_tree_close(&tree);
    return EXIT_FOUND;
}

static void print_field(output *out, const char *name, const char *value) {
    output_format(out, "%s: ", name);
    output_label(out, value, strlen(value));
    output_byte(out, '\n');
}

static void print_recipe(output *out, const hf_index_recipe *recipe) {
    static const char *const globs[] = {[HF_GLOB_INCLUDE] = "include",
                                        [HF_GLOB_EXCLUDE] = "exclude",
                                        [HF_GLOB_EXCLUDE_FOLDER] = "exclude-dir"};
    if (recipe->folder)
        print_field(out, "built in", recipe->folder);
    for (size_t i = 0; i < recipe->root_count; i++)
        print_field(out, "path", recipe->roots[i].name);
    if (recipe->heeds_gitignore)
        print_field(out, "gitignore", "yes");
    for (size_t i = 0; i < recipe->glob_count; i++)
        print_field(out, globs[recipe->globs[i].kind], recipe->globs[i].text);
}

int describe_index(const index_request *request) {
    hf_indexed_tree tree;
    open_index(&tree, request->index_path);
    const hf_index_facts *facts = hf_index_about(tree.index);
    uintmax_t files = 0;
    for (uint64_t i = 0; i < facts->sources; i++) {
        hf_source source = source_of(&tree, i);
        files += !hf_source_is_folder(&source);
    }
    output out = standard_output();
    output_format(
        &out,
        "kind: %s\nformat version: %u\nfiles: %ju\ntext bytes: %ju\nindex bytes: %zu\n%s: %ju\n",
        KIND_NAMES[facts->kind], facts->format_version, files, (uintmax_t)facts->text_bytes,
        tree.file.size, facts->kind == HF_INDEX_TRIGRAM ? "segments" : "shards",
        (uintmax_t)facts->parts);
    print_recipe(&out, &tree.recipe);
    output_flush(&out);
    output_free(&out);
    hf_indexed_tree_close(&tree);
    return EXIT_FOUND;
}
