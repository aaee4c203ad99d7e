/* Stopping a search, formatting in parallel, and several searches at once. A fault here is a search
 * that never returns, which CTest's time limit catches. */
#include <fcntl.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/unpacker.h"
#include "scan_support.h"

enum { FILES = 30, LINES = 12000, LINE_SIZE = 8 };

static const hf_input TREE = {.name = "tree"};
static hf_scan_options small_blocks = {sizeof small_blocks, .read.block_size = 4096, .threads = 4};
static hf_query *query;

/* Every tenth file is long enough to be read by position. */
static int set_up(void **state) {
    static char text[LINES * LINE_SIZE + 1];
    int failed = enter_scratch_folder(state);
    for (size_t i = 0; i < LINES; i++)
        snprintf(text + i * LINE_SIZE, LINE_SIZE + 1, "%07zu\n", i);
    for (size_t i = 0; i < FILES; i++) {
        char path[32];
        snprintf(path, sizeof path, "tree/%02zu", i);
        write_file(path, text, (i % 10 == 3 ? LINES : 20 * i) * LINE_SIZE);
    }
    query = query_for("77");
    return failed;
}

static int tear_down(void **state) {
    hf_query_free(query);
    return remove_scratch_folder(state);
}

static char *search_tree(bool in_parallel) {
    transcript script;
    hf_sink sink = transcript_begin(&script, in_parallel);
    hf_scan_paths(query, &TREE, 1, &small_blocks, &sink);
    return transcript_end(&script);
}

TEST(any_callback_can_stop_the_search) {
    char *whole = search_tree(false);
    seed_random(1);
    for (int round = 0; round < 60; round++) {
        bool in_parallel = round % 2;
        transcript script;
        hf_sink sink = transcript_begin(&script, in_parallel);
        script.calls_left = (long)random_between(1, in_parallel ? 2 * FILES : 3000);
        assert_int_equal(hf_scan_paths(query, &TREE, 1, &small_blocks, &sink), HF_STOPPED);
        assert_int_equal(script.calls_left, 0); /* so there was no call after that one */
        char *part = transcript_end(&script);
        assert_memory_equal(part, whole, strlen(part));
        free(part);
    }
    free(whole);
}

static int stop_at_one_line(const hf_line *line, void *context) {
    (void)context;
    hf_output_write(line->output, "\n", 1);
    return strcmp(line->file->name, "tree/13") == 0 && line->number == 7778;
}

TEST(a_formatter_stops_the_search_after_all_that_comes_before) {
    char *whole = search_tree(true);
    *(strchr(strstr(strstr(whole, "<tree/13"), "\n7778:") + 1, '\n') + 1) = '\0';
    for (int round = 0; round < 10; round++) {
        transcript script;
        hf_sink sink = transcript_begin(&script, true);
        sink.end_line = stop_at_one_line;
        assert_int_equal(hf_scan_paths(query, &TREE, 1, &small_blocks, &sink), HF_STOPPED);
        char *part = transcript_end(&script);
        assert_string_equal(part, whole);
        free(part);
    }
    free(whole);
}

/* ---- Another thread stops it ---- */

static sem_t is_waiting;

static int tell_of_waiting(void *context) {
    (void)context;
    return sem_post(&is_waiting);
}

typedef struct {
    hf_stop *stop;
    int waits; /* to let pass first */
} stopper;

static void *stop_when_waiting(void *context) {
    const stopper *plan = context;
    for (int i = 0; i < plan->waits; i++)
        sem_wait(&is_waiting);
    hf_stop_request(plan->stop);
    return NULL;
}

static void expect_stop(hf_input input, int waits, const char *expected) {
    stopper plan = {.waits = waits};
    assert_int_equal(hf_stop_new(&plan.stop), HF_OK);
    assert_int_equal(sem_init(&is_waiting, 0, 0), 0);
    hf_scan_options options = {sizeof options, .stop = plan.stop};
    transcript script;
    hf_sink sink = transcript_begin(&script, false);
    sink.before_waiting = tell_of_waiting;
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, stop_when_waiting, &plan), 0);
    assert_int_equal(hf_scan_paths(query, &input, 1, &options, &sink), HF_STOPPED);
    pthread_join(thread, NULL);
    char *got = transcript_end(&script);
    if (expected)
        assert_string_equal(got, expected);
    free(got);

    expect_search(query, &TREE, 1, &options, HF_STOPPED, ""); /* the request stands */
    hf_stop_free(plan.stop);
    sem_destroy(&is_waiting);
}

/* The search says that it waits before it opens such an input, and again before it reads. */
TEST(another_thread_stops_a_search_that_waits) {
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    assert_int_equal(write(ends[1], "77\n7", 4), 4);
    expect_stop((hf_input){HF_INPUT_DESCRIPTOR, ends[0], "pipe", NULL}, 2,
                "<pipe\n1:0:77 [0-2#07]\n");
    close(ends[0]);
    close(ends[1]);
    assert_int_equal(mkfifo("fifo", 0666), 0);
    expect_stop((hf_input){.name = "fifo"}, 2, "<fifo\n");
}

TEST(another_thread_stops_an_endless_search) {
    expect_stop((hf_input){.name = "/dev/zero"}, 1, NULL);
}

/* The whole file comes with the first read, so the source never sees the request. */
TEST(a_stop_ends_decompression) {
    static uint8_t text[1 << 20];
    write_gzip_file("zeros.gz", text, sizeof text);
    hf_stop *stop;
    assert_int_equal(hf_stop_new(&stop), HF_OK);
    hf_monitor monitor = {.stop = stop};
    hf_unpacker unpacker = {.source.monitor = &monitor, .may_be_compressed = true};
    assert_int_equal(hf_source_open(&unpacker.source, AT_FDCWD, &(hf_input){.name = "zeros.gz"}),
                     0);
    assert_int_equal(hf_unpacker_read(&unpacker, text, sizeof text / 4), sizeof text / 4);
    hf_stop_request(stop);
    assert_int_equal(hf_unpacker_read(&unpacker, text, sizeof text / 4), 0);
    hf_unpacker_close(&unpacker);
    hf_stop_free(stop);
}

/* ---- Parallel work ---- */

TEST(reading_ahead_adds_no_warning) {
    enum { UNITS = 200000, MATCH = 50000, INVALID = MATCH + 8192 };
    static uint16_t text[UNITS] = {0xFEFF};
    for (size_t i = 1; i < UNITS; i++)
        text[i] = i == MATCH || i == MATCH + 1 ? '7' : i == INVALID ? 0xDC00 : '\n';
    write_file("invalid", text, sizeof text);
    hf_scan_options options = small_blocks;
    options.select.goal = HF_GOAL_ANY;
    for (int round = 0; round < 50; round++)
        expect_search(query, &(hf_input){.name = "invalid"}, 1, &options, HF_OK, "<invalid\n>1\n");
}

static pthread_barrier_t both_format;
static _Atomic int formatters;
static pthread_t calling_thread;
static size_t helpers_stack;

static size_t own_stack_size(void) {
    pthread_attr_t attributes;
    size_t size;
    pthread_getattr_np(pthread_self(), &attributes);
    pthread_attr_getstacksize(&attributes, &size);
    pthread_attr_destroy(&attributes);
    return size;
}

static int meet_another_formatter(const hf_line *line, void *context) {
    (void)context;
    if (!pthread_equal(pthread_self(), calling_thread))
        helpers_stack = own_stack_size();
    /* Helpers are started only after the first blocks. */
    if (line->number > LINES / 2 && formatters++ < 2)
        pthread_barrier_wait(&both_format);
    return 0;
}

TEST(two_blocks_of_one_file_are_formatted_at_once) {
    assert_int_equal(pthread_barrier_init(&both_format, NULL, 2), 0);
    unsigned threads_used = 0;
    hf_scan_options options = small_blocks;
    options.threads = 2;
    options.threads_used = &threads_used;
    options.stack_size = 20 << 20;
    calling_thread = pthread_self();
    transcript script;
    hf_sink sink = transcript_begin(&script, true);
    sink.line = meet_another_formatter;
    assert_int_equal(hf_scan_paths(query, &(hf_input){.name = "tree/03"}, 1, &options, &sink),
                     HF_OK);
    assert_true(threads_used == 2 && formatters > 2);
    assert_true(helpers_stack >= options.stack_size);
    free(transcript_end(&script));
    pthread_barrier_destroy(&both_format);
}

static void *search_tree_in_thread(void *in_parallel) {
    return search_tree(in_parallel != NULL);
}

TEST(searches_run_at_once_and_share_a_query) {
    char *expected = search_tree(false);
    assert_non_null(strstr(expected, "<tree/29\n"));
    pthread_t threads[4];
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        assert_int_equal(
            pthread_create(&threads[i], NULL, search_tree_in_thread, i % 2 ? query : NULL), 0);
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        void *got;
        pthread_join(threads[i], &got);
        assert_string_equal(got, expected);
        free(got);
    }
    free(expected);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_callback_can_stop_the_search),
        cmocka_unit_test(a_formatter_stops_the_search_after_all_that_comes_before),
        cmocka_unit_test(another_thread_stops_a_search_that_waits),
        cmocka_unit_test(another_thread_stops_an_endless_search),
        cmocka_unit_test(a_stop_ends_decompression),
        cmocka_unit_test(reading_ahead_adds_no_warning),
        cmocka_unit_test(two_blocks_of_one_file_are_formatted_at_once),
        cmocka_unit_test(searches_run_at_once_and_share_a_query),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
