/* Fails each allocation of each kind of search in turn. It must give HF_ERROR_NO_MEMORY and a
 * notice, or else the right results, and it must leak nothing. */
#include <dirent.h>
#include <unistd.h>

#include "failing_memory.h"
#include "scan_support.h"
#include "walk/tree_indexing.h"

static hf_pattern_source source;
static hf_query_options query_options;
static hf_scan_options options;
static hf_input input;
static bool in_parallel;

static size_t open_descriptors(void) {
    size_t count = 0;
    DIR *folder = opendir("/proc/self/fd");
    assert_non_null(folder);
    while (readdir(folder))
        count++;
    closedir(folder);
    return count;
}

static int note_failure(const hf_notice *notice, void *was_told) {
    *(bool *)was_told |= notice->status == HF_ERROR_NO_MEMORY;
    return 0;
}

/* The answer is a hash of the transcript. */
static hf_status search(const hf_query *query, uint64_t *answer, bool *was_told) {
    transcript script;
    hf_sink sink = transcript_begin(&script, in_parallel);
    hf_status status =
        hf_scan_paths(query, &input, options.walk.index_path ? 0 : 1, &options, &sink);
    char *text = transcript_end(&script);
    *was_told = strstr(text, "!failure") || strstr(text, "!fatal");
    for (size_t i = 0; i < script.size; i++)
        *answer = *answer * 31 + (uint8_t)text[i];
    free_uncounted(text);
    return status;
}

static hf_status make_query_and_search(uint64_t *answer) {
    size_t descriptors = open_descriptors();
    bool was_told = false;
    hf_query *query;
    query_options.size = sizeof query_options;
    query_options.notice = note_failure;
    query_options.context = &was_told;
    hf_status status = hf_query_new(&source, 1, &query_options, &query);
    assert_true((status == HF_OK) == (query != NULL));
    if (status == HF_OK && options.select.tally) {
        status = hf_query_set_rule(query, HF_RULE_ALL);
        status = status == HF_OK ? hf_query_save(query, "saved") : status;
    }
    if (status == HF_OK)
        status = search(query, answer, &was_told);
    *answer += options.select.tally ? options.select.tally[0] : 0;
    hf_query_free(query);
    assert_true(was_told == (status != HF_OK));
    assert_int_equal(open_descriptors(), descriptors);
    return status;
}

static void check(hf_pattern_source given, hf_query_options how, const char *path,
                  hf_scan_options scan) {
    source = given;
    query_options = how;
    input.name = path;
    options = scan;
    options.size = sizeof options;
    for (int round = 0; round < 3; round++) {
        in_parallel = round == 1;
        options.threads = round == 2 ? 3 : 1;
        fail_each_allocation(make_query_and_search);
    }
}

static int set_up(void **state) {
    static char text[50000];
    int failed = enter_scratch_folder(state);
    for (size_t i = 0; i < sizeof text; i++)
        text[i] = (char)(i % 9000 == 77 ? 'x' : i % 50 || i > 40000 ? 'a' : '\n');
    write_file("tree/long", text, sizeof text);
    write_gzip_file("tree/deep/packed", text, 20000);
    write_utf16_file("tree/deep/wide", text, 20000);
    write_file("tree/binary", "x\0", 2);
    write_file("tree/odd", "\xFF\xFEx\0\0\xD8", 6);
    write_text_file("tree/.gitignore", "*.o\n/deep/*.a\n");
    write_text_file("tree/a.o", "x\n");
    write_text_file("tree/.git/config", "[core]\nexcludesFile = rules\n");
    write_utf16_file("list", "x\r\nxa\r\n", 7);
    write_text_file("globs", "*.bak\n");
    write_text_file("signatures", "s = 78 ?? [1-2] 61\n");
    write_text_file("genome", ">dna\nACGTTGCA\nACGT\n>protein\nMLEPQACGTFFI\n");
    hf_fault fault = {0};
    hf_index_recipe recipe = {.roots = &(hf_input){.name = "tree"}, .root_count = 1};
    return failed || !hf_build_tree_index(&(hf_indexing){"index", 1, .piece_size = 4096},
                                          HF_INDEX_TRIGRAM, &recipe, &fault);
}

TEST(lines_in_a_tree) {
    hf_glob globs[] = {{HF_GLOB_EXCLUDE_FROM, "globs"}, {HF_GLOB_EXCLUDE_FOLDER, "out"}};
    hf_scan_options scan = {.walk = {.heeds_gitignore = true, .globs = globs, .glob_count = 2},
                            .read.block_size = 4096,
                            .select = {.before = 100, .after = 1}};
    check((hf_pattern_source){HF_FROM_LIST, "list"}, (hf_query_options){0}, "tree", scan);
}

TEST(runs_of_lines_by_ripgreps_rules) {
    hf_glob globs[] = {{HF_GLOB_PATH, "!*.{bak,{x,y}[z]}"},
                       {HF_GLOB_TYPE_NOT, "odd"},
                       {HF_GLOB_IGNORE_FILE, "globs"}};
    hf_scan_options scan = {
        .walk = {.globs = globs,
                 .glob_count = 3,
                 .filters = HF_FILTER_USUAL,
                 .order = HF_ORDER_MODIFIED},
        .read = {.block_size = 4096, .sniffs_as_ripgrep = true, .skips_found_binary = true}};
    check((hf_pattern_source){HF_FROM_ONE_TEXT, "a\naaaaaaaaaaaaaaaaaaaaaaaaaax"},
          (hf_query_options){.has_smart_case = true, .spans_lines = true}, "tree", scan);
}

TEST(tallies_and_saved_sets) {
    uint64_t counts[2];
    hf_scan_options scan = {.select = {HF_GOAL_TALLY, .tally = counts}};
    check((hf_pattern_source){HF_FROM_TEXT, "x\ny"}, (hf_query_options){0}, "tree/long", scan);
    check((hf_pattern_source){HF_FROM_SAVED_SET, "saved"}, (hf_query_options){.skips_blank = true},
          "tree/long", scan);
}

TEST(bytes_and_sequences) {
    hf_query_options bytes = {.unit = HF_UNIT_BYTES, .wide = true};
    check((hf_pattern_source){HF_FROM_HEX_FILE, "signatures"}, bytes, "tree/long",
          (hf_scan_options){.read = {.has_range = true, 10, 30000}});
    check((hf_pattern_source){HF_FROM_TEXT, "xa"}, bytes, "tree/deep", (hf_scan_options){0});
    check((hf_pattern_source){HF_FROM_TEXT, "ACGT"}, (hf_query_options){.unit = HF_UNIT_SEQUENCES},
          "genome", (hf_scan_options){.read.circular = true});
}

TEST(indexes) {
    check((hf_pattern_source){HF_FROM_TEXT, "axa"}, (hf_query_options){0}, NULL,
          (hf_scan_options){.walk.index_path = "index"});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_in_a_tree),
        cmocka_unit_test(runs_of_lines_by_ripgreps_rules),
        cmocka_unit_test(tallies_and_saved_sets),
        cmocka_unit_test(bytes_and_sequences),
        cmocka_unit_test(indexes),
    };
    return cmocka_run_group_tests(tests, set_up, remove_scratch_folder);
}
