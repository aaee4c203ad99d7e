/* Random searches for lines against a naive one, through every kind of input, at small block sizes
 * and on several threads. */
#include "scan_support.h"

enum { MOST_FILES = 12, PATTERN_COUNT = 2 };

static const char *const PATTERNS[PATTERN_COUNT] = {"ab", "bca"};

typedef struct {
    char name[16];
    char *text;
    size_t size;
    size_t mark_size, unit_size; /* give a character's offset in the file */
    memory_source memory;
} test_file;

typedef struct {
    size_t start, end;
    bool is_selected, is_shown;
} naive_line;

/* The size of the pattern at the start of text[at, end), or 0. At most one can be there. */
static size_t match_at(const char *text, size_t at, size_t end, size_t *pattern) {
    for (*pattern = 0; *pattern < PATTERN_COUNT; ++*pattern) {
        size_t size = strlen(PATTERNS[*pattern]);
        if (size <= end - at && memcmp(text + at, PATTERNS[*pattern], size) == 0)
            return size;
    }
    return 0;
}

static size_t split_and_select(const test_file *file, const hf_select_options *select,
                               naive_line *lines, size_t *selected) {
    size_t count = 0, pattern;
    *selected = 0;
    for (size_t start = 0, end; start < file->size; start = end + 1) {
        for (end = start; end < file->size && file->text[end] != '\n';)
            end++;
        bool matches = false;
        for (size_t at = start; at < end; at++)
            matches |= match_at(file->text, at, end, &pattern) > 0;
        bool may_select = !select->has_max_count || *selected < select->max_count;
        lines[count] = (naive_line){start, end, may_select && matches != select->invert, false};
        *selected += lines[count++].is_selected;
    }
    for (size_t i = 0; i < count; i++)
        for (size_t near = i > select->before ? i - (size_t)select->before : 0;
             lines[i].is_selected && near < count && near <= i + select->after; near++)
            lines[near].is_shown = true;
    return count;
}

static size_t offset_of(const test_file *file, size_t index) {
    return file->mark_size + index * file->unit_size;
}

static void print_line(FILE *out, const test_file *file, const naive_line *line, size_t number,
                       bool shows_matches) {
    char separator = line->is_selected ? ':' : '-';
    fprintf(out, "%zu%c%zu%c%.*s", number, separator, offset_of(file, line->start), separator,
            (int)(line->end - line->start), file->text + line->start);
    for (size_t at = line->start, size, pattern; shows_matches && at < line->end;
         at += size ? size : 1)
        if ((size = match_at(file->text, at, line->end, &pattern)))
            fprintf(out, " [%zu-%zu#%zu%c]", offset_of(file, at), offset_of(file, at + size),
                    pattern, file->text[at]);
    fputc('\n', out);
}

static void search_naively(FILE *out, const test_file *file, const hf_select_options *select) {
    naive_line *lines = calloc(file->size + 1, sizeof *lines);
    assert_non_null(lines);
    size_t selected, count = split_and_select(file, select, lines, &selected);
    fprintf(out, "<%s\n", file->name);
    bool has_shown = false;
    for (size_t i = 0; i < count && select->goal == HF_GOAL_LINES; i++) {
        if (!lines[i].is_shown)
            continue;
        if ((select->before || select->after) && has_shown && !lines[i - 1].is_shown)
            fputs("--\n", out);
        has_shown = true;
        print_line(out, file, &lines[i], select->without_line_numbers ? 0 : i + 1,
                   lines[i].is_selected != select->invert);
    }
    fprintf(out, ">%zu\n", select->goal == HF_GOAL_ANY ? selected > 0 : selected);
    free(lines);
}

/* Takes over the text. */
static hf_input store(test_file *file, char *text, size_t size, size_t number) {
    *file = (test_file){.size = size, .unit_size = 1};
    file->text = text;
    snprintf(file->name, sizeof file->name, "f%zu", number);
    size_t kind = random_below(5);
    if (kind == 0) {
        write_file(file->name, text, size);
    } else if (kind == 1) {
        write_gzip_file(file->name, text, size);
    } else if (kind == 2) {
        write_utf16_file(file->name, text, size);
        file->mark_size = file->unit_size = 2;
    } else {
        hf_input input =
            input_from_memory(&file->memory, file->name, (hf_bytes){text, size}, kind == 3);
        file->memory.most = random_below(2) ? SIZE_MAX : random_between(1, 3000);
        file->memory.source.is_live = kind == 4 && random_below(2);
        return input;
    }
    return (hf_input){.name = file->name};
}

static char *random_lines(size_t size) {
    static const char *const alphabets[] = {"abc\n", "abcxxxxxxxx\n", "ab\n\n\n", "abcxxyyzz"};
    const char *alphabet = alphabets[random_below(COUNT_OF(alphabets))];
    char *text = malloc(size + 1);
    assert_non_null(text);
    for (size_t i = 0; i < size; i++)
        text[i] = alphabet[random_below(strlen(alphabet))];
    return text;
}

static void check_files(test_file *files, const hf_input *inputs, size_t count,
                        const hf_scan_options *options) {
    char *expected;
    size_t size;
    FILE *out = open_memstream(&expected, &size);
    for (size_t i = 0; i < count; i++)
        search_naively(out, &files[i], &options->select);
    fclose(out);
    hf_query *query = query_for("ab\nbca");
    expect_search(query, inputs, count, options, HF_OK, expected);
    hf_query_free(query);
    free(expected);
    for (size_t i = 0; i < count; i++)
        free(files[i].text);
}

static hf_scan_options random_options(void) {
    static const hf_goal goals[] = {HF_GOAL_LINES, HF_GOAL_LINES, HF_GOAL_LINES, HF_GOAL_LINE_COUNT,
                                    HF_GOAL_ANY};
    hf_scan_options options = HF_SCAN_OPTIONS_INIT;
    options.threads = (unsigned)random_between(1, 4);
    options.read.block_size = random_between(1, (size_t)1 << random_between(3, 12));
    options.select = (hf_select_options){.goal = goals[random_below(COUNT_OF(goals))],
                                         .invert = random_below(3) == 0,
                                         .without_line_numbers = random_below(3) == 0,
                                         .has_max_count = random_below(4) == 0,
                                         .max_count = random_size(3000),
                                         .before = random_below(2) ? 0 : random_size(40),
                                         .after = random_below(2) ? 0 : random_size(40)};
    return options;
}

TEST(random_searches) {
    seed_random(1);
    for (int round = 0; round < share_of(150); round++) {
        test_file files[MOST_FILES];
        hf_input inputs[MOST_FILES];
        size_t count = random_between(1, random_below(2) ? 2 : MOST_FILES);
        for (size_t i = 0; i < count; i++) {
            /* A file is read by position only past its first 32 KiB. */
            size_t size = random_below(6) ? random_size(2000) : random_between(33000, 45000);
            inputs[i] = store(&files[i], random_lines(size), size, i);
        }
        hf_scan_options options = random_options();
        check_files(files, inputs, count, &options);
    }
}

/* Blocks then have more findings, and more output, than they may hold. */
TEST(dense_results) {
    seed_random(2);
    for (size_t round = 0; round < 4; round++) {
        test_file files[2];
        hf_input inputs[2];
        for (size_t i = 0; i < COUNT_OF(files); i++) {
            size_t size = 900000;
            char *text = random_lines(size);
            for (size_t at = 0; at < size; at++)
                text[at] = (char)(round % 2 && at % 300000 != 7 ? "ab"[at % 2] : "ab\n"[at % 3]);
            inputs[i] = store(&files[i], text, size, i);
        }
        hf_scan_options options = HF_SCAN_OPTIONS_INIT;
        options.threads = 3;
        options.read.block_size = 150000;
        options.select.before = round / 2;
        check_files(files, inputs, COUNT_OF(files), &options);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(random_searches),
                                       cmocka_unit_test(dense_results)};
    return cmocka_run_group_tests(tests, enter_scratch_folder, remove_scratch_folder);
}
