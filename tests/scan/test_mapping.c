/* A large file gives the same results mapped as read, even if it shrinks meanwhile. Whether it is
 * mapped depends on how the system has cached it. */
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

#include "scan_support.h"

enum { SIZE = 40 << 20, LINE_SIZE = 64, SHRUNK_SIZE = (20 << 20) + 1000 };

static hf_bus_guard *bus_guard;
static hf_query *query;
static char *text;

static int set_up(void **state) {
    text = malloc(SIZE);
    for (size_t i = 0; i < SIZE; i++)
        text[i] = i % LINE_SIZE == LINE_SIZE - 1 && i >> 20 != 9 ? '\n' : 'a';
    for (size_t at = 5; at<SIZE; at += at> 30 << 20 ? 99991 : 1500007)
        text[at] = text[at] == '\n' ? '\n' : 'x';
    text[SHRUNK_SIZE - 1] = 'x';
    query = query_for("x");
    return enter_scratch_folder(state) || hf_bus_guard_new(&bus_guard) != HF_OK;
}

static int tear_down(void **state) {
    free(text);
    hf_query_free(query);
    hf_bus_guard_free(bus_guard);
    return remove_scratch_folder(state);
}

static char *search(hf_scan_options options, hf_progress_callback progress) {
    transcript script;
    hf_sink sink = transcript_begin(&script, true);
    sink.gap = NULL;
    sink.progress = progress;
    options.size = sizeof options;
    assert_int_equal(hf_scan_paths(query, &(hf_input){.name = "large"}, 1, &options, &sink), HF_OK);
    return transcript_end(&script);
}

static void expect_equal(char *got, char *expected) {
    assert_true(strlen(expected) > strlen("<large\n>0\n"));
    assert_string_equal(got, expected);
    free(got);
    free(expected);
}

static const hf_select_options GOALS[] = {{.goal = HF_GOAL_LINES},
                                          {.goal = HF_GOAL_LINE_COUNT},
                                          {HF_GOAL_LINE_COUNT, .invert = true},
                                          {HF_GOAL_LINE_COUNT, .has_max_count = true, 12}};

TEST(a_mapped_file_gives_what_a_read_one_does) {
    write_file("large", text, SIZE);
    for (unsigned i = 0; i < COUNT_OF(GOALS); i++)
        expect_equal(search((hf_scan_options){.read.bus_guard = bus_guard,
                                              .select = GOALS[i],
                                              .threads = 1 + i},
                            NULL),
                     search((hf_scan_options){.select = GOALS[i]}, NULL));
}

static void take_bus_error(int signal_number, siginfo_t *about, void *context) {
    (void)signal_number, (void)context;
    if (!hf_bus_guard_handle(bus_guard, about->si_addr))
        abort();
}

static _Atomic int reads;

static void shrink_soon(hf_progress_kind kind, uint64_t bytes, void *context) {
    (void)bytes, (void)context;
    if (kind == HF_PROGRESS_DONE && ++reads == 8 && truncate("large", SHRUNK_SIZE) != 0)
        abort();
}

TEST(a_file_that_shrinks_ends_there) {
    sigaction(SIGBUS, &(struct sigaction){.sa_sigaction = take_bus_error, .sa_flags = SA_SIGINFO},
              NULL);
    for (unsigned i = 0; i < COUNT_OF(GOALS); i++) {
        write_file("large", text, SIZE);
        reads = 0;
        char *got = search((hf_scan_options){.read.bus_guard = bus_guard,
                                             .select = GOALS[i],
                                             .threads = 1 + i % 2},
                           shrink_soon);
        expect_equal(got, search((hf_scan_options){.select = GOALS[i]}, NULL));
    }
    assert_false(hf_bus_guard_handle(bus_guard, text) || hf_bus_guard_handle(NULL, text));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_mapped_file_gives_what_a_read_one_does),
        cmocka_unit_test(a_file_that_shrinks_ends_there),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
