/* Fails each allocation of each kind of search in turn. It must give HF_ERROR_NO_MEMORY and a
 * notice, or else the right results, and it must leak nothing. */
#include <dirent.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

#include <hayfork/new_file.h>

#include "failing_memory.h"
#include "scan_support.h"
#include "walk/first_change.h"
#include "walk/tree_indexing.h"

static hf_pattern_source source;
static hf_query_options query_options;
static hf_scan_options options;
static hf_input input;
static bool in_parallel;
static hf_input_kind input_kind;

#define ORIGINAL "a x\nb\nx x\n"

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

/* Of the results that a transcript leaves out. */
static _Atomic uint64_t other_results;

static int add_report(const hf_file *file, size_t pattern, uint64_t count, void *context) {
    (void)file, (void)context;
    other_results += (pattern + 1) * count;
    return 0;
}

static int add_gathered(const hf_line *line, void *context) {
    (void)context;
    for (uint64_t i = 0; i < line->match_count; i++)
        other_results += (i + 1) * line->matches[i].end;
    return 0;
}

/* The answer is a hash of the results. */
static hf_status search(const hf_query *query, uint64_t *answer, bool *was_told) {
    transcript script;
    hf_sink sink = transcript_begin(&script, in_parallel);
    sink.report = add_report;
    if (options.select.gathers_matches)
        sink.end_line = add_gathered;
    other_results = 0;
    hf_status status = hf_scan_paths(query, &input, input.name ? 1 : 0, &options, &sink);
    *answer = other_results;
    char *text = transcript_end(&script);
    *was_told = strstr(text, "!failure") || strstr(text, "!fatal");
    /* An index that was only found may be given up, with a warning after the results. */
    const char *warning = options.walk.finds_indexes ? strstr(text, "!warning") : NULL;
    for (size_t i = 0; i < (warning ? (size_t)(warning - text) : script.size); i++)
        *answer = *answer * 31 + (uint8_t)text[i];
    free_uncounted(text);
    return status;
}

static void expect_and_restore(const char *expected) {
    char text[sizeof ORIGINAL + 1] = "";
    FILE *file = fopen("rewritten", "r");
    assert_true(file && fread(text, 1, sizeof ORIGINAL, file) > 0 && fclose(file) == 0);
    assert_string_equal(text, expected);
    write_text_file("rewritten", ORIGINAL);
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
    if (status != HF_ERROR_NO_MEMORY && options.select.goal == HF_GOAL_IN_PLACE)
        expect_and_restore("a y\nb\ny y\n");
    else if (options.select.goal == HF_GOAL_IN_PLACE)
        expect_and_restore(ORIGINAL);
    if (options.select.tally)
        *answer +=
            options.select.tallies_presence ? options.select.tally[0] > 0 : options.select.tally[0];
    hf_query_free(query);
    assert_true(was_told == (status != HF_OK));
    assert_int_equal(open_descriptors(), descriptors);
    return status;
}

static void check(hf_pattern_source given, hf_query_options how, const char *path,
                  hf_scan_options scan) {
    source = given;
    query_options = how;
    input = (hf_input){input_kind, .name = path};
    options = scan;
    options.size = sizeof options;
    for (int round = 0; round < 3; round++) {
        in_parallel =
            round == 1 || scan.select.goal >= HF_GOAL_REPLACED_TEXT || scan.select.gathers_matches;
        options.threads = round == 2 ? 3 : 1;
        fail_each_allocation(make_query_and_search);
    }
}

static void run(const char *command) {
    // NOLINTNEXTLINE(cert-env33-c): the commands are constants
    assert_int_equal(system(command), 0);
}

static void build_index(const char *path, const char *root) {
    hf_fault fault = {0};
    hf_index_recipe recipe = {.roots = &(hf_input){.name = root}, .root_count = 1};
    assert_true(hf_build_tree_index(&(hf_indexing){path, 1, .piece_size = 4096}, HF_INDEX_TRIGRAM,
                                    &recipe, &fault));
}

/* Git is to see neither the user's settings nor, in a hook, the project's own repository. */
static void isolate_git(void) {
    const char *names[] = {"GIT_DIR",        "GIT_COMMON_DIR",       "GIT_WORK_TREE",
                           "GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY", "GIT_CONFIG_GLOBAL",
                           "XDG_CONFIG_HOME"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        unsetenv(names[i]);
    assert_true(setenv("HOME", scratch_folder, 1) == 0 &&
                setenv("GIT_CONFIG_NOSYSTEM", "1", 1) == 0);
}

static int return_to_scratch(void **state) {
    (void)state;
    return chdir(scratch_folder);
}

static int set_up(void **state) {
    static char text[50000];
    if (enter_scratch_folder(state))
        return 1;
    isolate_git();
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
    write_text_file("rewritten", ORIGINAL);
    write_text_file("table", "Title\n\nkey;value\nx;\"y;\"\"\"\nx;z\n\xC3\xA9;e\n");
    write_text_file("accents", "e\xCC\x81 x\n");
    write_text_file("latin", "\xE9 x\n");
    write_text_file("paths", "latin\naccents\n");
    write_text_file("reads", "@a/1\nACGT\n+\nIIII\n@b/1\nTTTT\n+\nIIII\n");
    run("mkdir packed && cd packed && cp ../rewritten t && for pack in gzip bzip2 zstd "
        "xz lz4; do { $pack <t; $pack <t; } >t.$pack; done && zip -q a t t.gzip && "
        "tar czf a.tgz a.zip t && zip -q0 - t | cat >piped.zip && gzip <t.xz >twice && "
        "7z a -bso0 a.7z t && gzip a.7z");
    build_index("index", "tree");
    return 0;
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

TEST(gathered_matches_and_lines_in_parts) {
    hf_pattern_source letter = {HF_FROM_TEXT, "x"};
    check(letter, (hf_query_options){0}, "rewritten",
          (hf_scan_options){.select.gathers_matches = true});
    static char text[120000];
    memset(text, 'a', sizeof text);
    text[sizeof text / 2] = '\n';
    text[sizeof text * 3 / 4] = text[sizeof text - 1] = 'x';
    write_file("two long lines", text, sizeof text);
    check(letter, (hf_query_options){0}, "two long lines",
          (hf_scan_options){.read.block_size = 4096, .select.before = 1});
    check((hf_pattern_source){HF_FROM_TEXT, "aaaa"}, (hf_query_options){0}, "tree/long",
          (hf_scan_options){0});
}

TEST(a_repository_with_many_rules) {
    char rules[4000] = "*.a\n*.b\n";
    for (int i = 0; i < 300; i++)
        snprintf(rules + strlen(rules), sizeof rules - strlen(rules), "*.x%d\n", i);
    write_text_file("repository/.gitignore", rules);
    write_text_file("repository/tracked.a", "x\n");
    write_text_file("repository/ignored.b", "x\n");
    run("cd repository && git init -q && git add -f tracked.a");
    check((hf_pattern_source){HF_FROM_TEXT, "x"}, (hf_query_options){0}, "repository",
          (hf_scan_options){.walk.heeds_gitignore = true});
}

TEST(globs_where_the_working_directory_is_gone) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/tree/deep", scratch_folder);
    assert_true(mkdir("gone", 0777) == 0 && chdir("gone") == 0 && rmdir("../gone") == 0);
    check((hf_pattern_source){HF_FROM_TEXT, "x"}, (hf_query_options){0}, path,
          (hf_scan_options){.walk = {.globs = &(hf_glob){HF_GLOB_PATH, "wide"}, .glob_count = 1}});
}

TEST(tallies_and_saved_sets) {
    uint64_t counts[2];
    hf_scan_options scan = {.select = {HF_GOAL_TALLY, .tally = counts}};
    check((hf_pattern_source){HF_FROM_TEXT, "x\ny"}, (hf_query_options){0}, "tree/long", scan);
    check((hf_pattern_source){HF_FROM_SAVED_SET, "saved"}, (hf_query_options){.skips_blank = true},
          "tree/long", scan);
}

/* The second query takes the values over from a matcher that is not its own. */
static hf_status save_and_adopt_values(uint64_t *answer) {
    hf_query_options columns = {sizeof columns, .key_column = "key", .value_column = "value"};
    hf_query *table = NULL, *loaded = NULL, *adopting = NULL;
    hf_status status =
        hf_query_new(&(hf_pattern_source){HF_FROM_TABLE, "table"}, 1, &columns, &table);
    status = status == HF_OK ? hf_query_save(table, "values") : status;
    if (status == HF_OK)
        status = hf_query_new(&(hf_pattern_source){HF_FROM_SAVED_SET, "values"}, 1, NULL, &loaded);
    if (status == HF_OK)
        status = hf_query_from_matcher(hf_query_matcher(loaded), NULL, &adopting);
    status = status == HF_OK ? hf_query_set_rule(adopting, HF_RULE_ALL) : status;
    *answer = status == HF_OK && hf_query_value(adopting, 0).size == strlen("y;\"");
    hf_query_free(adopting);
    hf_query_free(loaded);
    hf_query_free(table);
    return status;
}

TEST(values_of_a_saved_set) {
    fail_each_allocation(save_and_adopt_values);
}

/* After so many matches, the patterns that are still unseen are compiled by themselves. */
TEST(tallies_of_presence) {
    static char many[300000];
    write_file("many", memset(many, 'a', sizeof many), sizeof many);
    uint64_t counts[2];
    hf_scan_options scan = {.read.block_size = 65536,
                            .select = {HF_GOAL_TALLY, .tally = counts, .tallies_presence = true}};
    check((hf_pattern_source){HF_FROM_TEXT, "a\ny"}, (hf_query_options){0}, "many", scan);
}

TEST(bytes_and_sequences) {
    hf_query_options bytes = {.unit = HF_UNIT_BYTES, .wide = true};
    check((hf_pattern_source){HF_FROM_HEX_FILE, "signatures"}, bytes, "tree/long",
          (hf_scan_options){.read = {.has_range = true, 10, 30000}});
    write_text_file("aliases", "one = 78 61\nanother = 78 61\n");
    check((hf_pattern_source){HF_FROM_HEX_FILE, "aliases"}, bytes, "tree/long",
          (hf_scan_options){0});
    check((hf_pattern_source){HF_FROM_HEX, "78 (61|62 63)"}, bytes, "tree/long",
          (hf_scan_options){0});
    check((hf_pattern_source){HF_FROM_TEXT, "xa"}, bytes, "tree/deep", (hf_scan_options){0});
    check((hf_pattern_source){HF_FROM_TEXT, "ACGT"}, (hf_query_options){.unit = HF_UNIT_SEQUENCES},
          "genome", (hf_scan_options){.read.circular = true});
}

TEST(compressed_files_and_archives) {
    check((hf_pattern_source){HF_FROM_TEXT, "x"}, (hf_query_options){0}, "packed",
          (hf_scan_options){.read.opens_archives = true});
}

/* Random bytes do not shrink, so the search for the end of the first part reads far ahead. */
TEST(a_large_compressed_part) {
    static uint8_t noise[1 << 20];
    seed_random(1);
    for (size_t i = 0; i < sizeof noise; i++)
        noise[i] = (uint8_t)random_below(256);
    write_file("noise", noise, sizeof noise);
    run("zstd -q noise && cat noise.zst noise.zst >parts.zst");
    check((hf_pattern_source){HF_FROM_TEXT, "x"}, (hf_query_options){0}, "parts.zst",
          (hf_scan_options){.select.goal = HF_GOAL_LINE_COUNT});
}

TEST(encodings_and_accents_in_listed_files) {
    hf_pattern_source accent = {HF_FROM_TEXT, "\xC3\xA9"};
    input_kind = HF_INPUT_LIST;
    check(accent, (hf_query_options){.normalizes = true}, "paths",
          (hf_scan_options){.read.fallback_encoding = "latin1"});
    input_kind = HF_INPUT_PATH;
    check((hf_pattern_source){HF_FROM_LIST, "accents"}, (hf_query_options){.encoding = "gbk"},
          "accents", (hf_scan_options){.read.encoding = "gbk"});
    check((hf_pattern_source){HF_FROM_TEXT, "x"}, (hf_query_options){0}, "tree/long",
          (hf_scan_options){.read = {.encoding = "gbk", .block_size = 4096}});
    check((hf_pattern_source){HF_FROM_TEXT, "e\xCC\x81"}, (hf_query_options){.normalizes = true},
          "accents", (hf_scan_options){0});
}

TEST(conditions_and_reports) {
    const char *required[] = {"a"}, *forbidden[] = {"zebra"};
    hf_query_options how = {.matching = &(hf_options){sizeof(hf_options), .rule = HF_RULE_ALL},
                            .required = required,
                            .forbidden = forbidden,
                            .required_count = 1,
                            .forbidden_count = 1};
    check((hf_pattern_source){HF_FROM_TEXT, "x\nx"}, how, "tree/long",
          (hf_scan_options){.select.goal = HF_GOAL_REPORT});
    how.judges_files = true;
    check((hf_pattern_source){HF_FROM_TEXT, "x"}, how, "tree/long", (hf_scan_options){0});
}

TEST(replacing) {
    hf_query_options columns = {.key_column = "key", .value_column = "value"};
    for (int is_diff = 0; is_diff < 2; is_diff++)
        check((hf_pattern_source){HF_FROM_TABLE, "table"}, columns, "tree/deep/wide",
              (hf_scan_options){.select = {is_diff ? HF_GOAL_DIFF : HF_GOAL_REPLACED_TEXT,
                                           .replaces_with_values = true}});
    check((hf_pattern_source){HF_FROM_TEXT, "x"}, (hf_query_options){0}, "rewritten",
          (hf_scan_options){.select = {HF_GOAL_IN_PLACE, .replacement = {"y", 1}}});
}

TEST(pairs_of_reads) {
    check((hf_pattern_source){HF_FROM_TEXT, "ACGT"}, (hf_query_options){.unit = HF_UNIT_SEQUENCES},
          "reads",
          (hf_scan_options){.read.mates = &(hf_input){.name = "reads"},
                            .select.whole_records = true});
}

TEST(indexes) {
    check((hf_pattern_source){HF_FROM_TEXT, "axa"}, (hf_query_options){0}, NULL,
          (hf_scan_options){.walk.index_path = "index"});
    check((hf_pattern_source){HF_FROM_TEXT, "axa"}, (hf_query_options){0}, "./tree/deep",
          (hf_scan_options){.walk.index_path = "index"});
}

TEST(an_index_that_is_found_and_has_moved) {
    run("mkdir old && cp -r tree/deep old && echo yew >old/deep/rare && cd old && touch a b c d e "
        "f");
    assert_int_equal(chdir("old"), 0);
    build_index(HF_INDEX_NAME, ".");
    assert_true(chdir("..") == 0 && rename("old", "moved") == 0);
    hf_pattern_source word = {HF_FROM_TEXT, "yew"};
    check(
        word, (hf_query_options){0}, NULL,
        (hf_scan_options){.walk = {.index_path = "moved/" HF_INDEX_NAME, .omits_ruled_out = true}});
    check(word, (hf_query_options){0}, "moved", (hf_scan_options){.walk.finds_indexes = true});
}

static hf_status find_change(uint64_t *answer) {
    hf_fault fault = {0};
    hf_indexed_tree tree;
    char *path = NULL;
    bool is_done = hf_indexed_tree_open(&tree, "stale", (hf_loading){0}, &fault) &&
                   hf_find_first_change(&tree, 1, &path, &fault);
    hf_status status = is_done ? HF_OK : fault.notice.status;
    *answer = path && strcmp(path, "changing/file") == 0;
    free(path);
    hf_indexed_tree_close(&tree);
    hf_fault_free(&fault);
    return status;
}

TEST(the_first_change_since_indexing) {
    write_text_file("changing/file", "old\n");
    build_index("stale", "changing");
    write_text_file("changing/file", "longer\n");
    fail_each_allocation(find_change);
}

static hf_status build_and_update(uint64_t *answer) {
    hf_fault fault = {0};
    hf_index_recipe recipe = {
        .roots = &input, .root_count = 1, .heeds_gitignore = options.walk.heeds_gitignore};
    hf_indexing built = {.path = "new index", .threads = 1}, updated = built;
    bool is_done = hf_build_tree_index(&built, HF_INDEX_TRIGRAM, &recipe, &fault) &&
                   hf_update_tree_index(&updated, &fault);
    hf_status status = is_done ? HF_OK : fault.notice.status;
    hf_fault_free(&fault);
    *answer = built.files_read;
    return built.files_failed || updated.files_failed ? HF_ERROR_NO_MEMORY : status;
}

static void check_indexing(const char *root, bool heeds_gitignore) {
    input = (hf_input){.name = root};
    options.walk.heeds_gitignore = heeds_gitignore;
    fail_each_allocation(build_and_update);
}

TEST(indexing) {
    check_indexing("tree/deep", false);
}

TEST(indexing_where_git_fails) {
    run("cp -r tree/deep broken && cd broken && git init -q && echo [ >.git/config");
    check_indexing("broken", true);
}

static hf_status make_small_objects(uint64_t *answer) {
    hf_stop *stop = NULL;
    hf_bus_guard *guard = NULL;
    hf_new_file *file = NULL;
    hf_status status = hf_stop_new(&stop);
    status = status == HF_OK ? hf_bus_guard_new(&guard) : status;
    status = status == HF_OK ? hf_new_file_begin("new", &file) : status;
    *answer = stop && guard && file;
    hf_new_file_cancel(file);
    hf_bus_guard_free(guard);
    hf_stop_free(stop);
    return status;
}

TEST(stops_guards_and_new_files) {
    fail_each_allocation(make_small_objects);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_in_a_tree),
        cmocka_unit_test(runs_of_lines_by_ripgreps_rules),
        cmocka_unit_test(gathered_matches_and_lines_in_parts),
        cmocka_unit_test(a_repository_with_many_rules),
        cmocka_unit_test_teardown(globs_where_the_working_directory_is_gone, return_to_scratch),
        cmocka_unit_test(tallies_and_saved_sets),
        cmocka_unit_test(values_of_a_saved_set),
        cmocka_unit_test(tallies_of_presence),
        cmocka_unit_test(bytes_and_sequences),
        cmocka_unit_test(compressed_files_and_archives),
        cmocka_unit_test(a_large_compressed_part),
        cmocka_unit_test(encodings_and_accents_in_listed_files),
        cmocka_unit_test(conditions_and_reports),
        cmocka_unit_test(replacing),
        cmocka_unit_test(pairs_of_reads),
        cmocka_unit_test(indexes),
        cmocka_unit_test_teardown(an_index_that_is_found_and_has_moved, return_to_scratch),
        cmocka_unit_test(the_first_change_since_indexing),
        cmocka_unit_test(indexing),
        cmocka_unit_test(indexing_where_git_fails),
        cmocka_unit_test(stops_guards_and_new_files),
    };
    return cmocka_run_group_tests(tests, set_up, remove_scratch_folder);
}
