/* Saved sets: round trips, and files that are damaged or from another release. */
#include <stdio.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include "oracle.h"

enum { TEXT_SIZE = 1500, FORMAT_VERSION_AT = 8, TABLES_VERSION_AT = 12 };
static uint8_t text[TEXT_SIZE];

static saved_set random_saved(search_case *problem, size_t count) {
    random_text(text, TEXT_SIZE);
    *problem = (search_case){random_set(count, random_below(6), 30, text, TEXT_SIZE), count,
                             HF_OPTIONS_INIT, text, TEXT_SIZE};
    problem->options.rule = (hf_rule)random_below(3);
    problem->options.flags = (uint32_t)random_below(0x40) | HF_ASCII;
    hf_matcher *matcher;
    assert_int_equal(hf_compile(problem->patterns, count, &problem->options, &matcher), HF_OK);
    saved_set saved = save_to_memory(matcher);
    hf_free(matcher);
    return saved;
}

static void discard(saved_set saved, const search_case *problem) {
    free(saved.data);
    free((void *)problem->patterns);
}

static void mend_checksum(saved_set saved) {
    uint64_t checksum = XXH3_64bits(saved.data, saved.size - 8);
    memcpy(saved.data + saved.size - 8, &checksum, 8);
}

static hf_status status_of_loading(const uint8_t *data, size_t size) {
    guarded copy = guard(data, size);
    hf_matcher *matcher;
    hf_status status = hf_load_in_place(copy.data, size, NULL, &matcher);
    uint64_t count;
    if (status == HF_OK)
        assert_int_equal(hf_count(matcher, text, TEXT_SIZE, &count), HF_OK);
    hf_free(matcher);
    unguard(copy);
    return status;
}

TEST(a_loaded_set_finds_the_same) {
    seed_random(1);
    for (int i = 0; i < 60; i++) {
        search_case problem;
        saved_set saved = random_saved(&problem, random_size(300));
        hf_matcher *in_place, *copied;
        assert_int_equal(hf_load_in_place(saved.data, saved.size, NULL, &in_place), HF_OK);
        check_matcher(&problem, in_place);
        saved_set again = save_to_memory(in_place);
        assert_int_equal(again.size, saved.size);
        assert_memory_equal(again.data, saved.data, saved.size);
        hf_free(in_place);

        problem.options.rule = (hf_rule)random_below(3);
        problem.options.flags = i % 2 ? HF_NUL_LINES : problem.options.flags;
        assert_int_equal(hf_load(again.data, again.size, &problem.options, &copied), HF_OK);
        memset(again.data, 0, again.size);
        check_matcher(&problem, copied);
        hf_free(copied);
        free(again.data);
        discard(saved, &problem);
    }
}

TEST(damage_is_refused_with_its_reason) {
    seed_random(2);
    search_case problem;
    saved_set saved = random_saved(&problem, 20);
    assert_int_equal(status_of_loading(text, 0), HF_ERROR_FORMAT);
    assert_int_equal(status_of_loading(text, TEXT_SIZE), HF_ERROR_FORMAT);
    for (size_t size = 1; size < saved.size; size += 1 + size / 50)
        assert_int_equal(status_of_loading(saved.data, size), HF_ERROR_TRUNCATED);
    for (size_t at = 0; at < saved.size; at += 1 + at / 300) {
        saved.data[at] ^= 0x10;
        hf_status status = status_of_loading(saved.data, saved.size);
        assert_true(at < 24 ? status < 0 : status == HF_ERROR_DAMAGED);
        saved.data[at] ^= 0x10;
    }
    saved.data[FORMAT_VERSION_AT]++;
    assert_int_equal(status_of_loading(saved.data, saved.size), HF_ERROR_VERSION);
    discard(saved, &problem);
}

TEST(unknown_tables_are_rebuilt) {
    seed_random(3);
    search_case problem;
    saved_set saved = random_saved(&problem, 100);
    saved.data[TABLES_VERSION_AT] = 200;
    memset(saved.data + saved.size - 500, 0xEE, 492);
    mend_checksum(saved);
    hf_matcher *matcher;
    assert_int_equal(hf_load(saved.data, saved.size, NULL, &matcher), HF_OK);
    check_matcher(&problem, matcher);
    hf_free(matcher);
    discard(saved, &problem);
}

TEST(damage_behind_a_valid_checksum_stays_in_bounds) {
    seed_random(4);
    search_case problem;
    saved_set saved = random_saved(&problem, 12);
    size_t refused = 0;
    for (size_t at = 24; at < saved.size - 8 && at < 2200; at++) {
        uint8_t original = saved.data[at];
        saved.data[at] = (uint8_t)(random_below(2) ? random_below(256) : original + 1U);
        mend_checksum(saved);
        refused += status_of_loading(saved.data, saved.size) != HF_OK;
        saved.data[at] = original;
    }
    assert_true(refused > 100);
    discard(saved, &problem);
}

static int refuse(const void *data, size_t n, void *context) {
    (void)data, (void)n, (void)context;
    return 1;
}

TEST(a_writer_can_stop_saving) {
    hf_matcher *matcher;
    assert_int_equal(hf_compile(NULL, 0, NULL, &matcher), HF_OK);
    assert_int_equal(hf_save(matcher, refuse, NULL), HF_STOPPED);
    hf_free(matcher);
}

TEST(values_survive_loading_and_saving_again) {
    hf_bytes patterns[] = {bytes_of("fig"), bytes_of("oak"), bytes_of("fig")};
    hf_bytes values[] = {bytes_of("fruit"), {NULL, 0}, {"a\0b", 3}};
    hf_matcher *matcher;
    assert_int_equal(hf_compile(patterns, 3, NULL, &matcher), HF_OK);
    assert_null(hf_saved_value(matcher, 0).data);
    saved_set saved = {NULL, 0};
    assert_int_equal(hf_save_with_values(matcher, values, append_saved, &saved), HF_OK);
    hf_free(matcher);

    assert_int_equal(hf_load(saved.data, saved.size, NULL, &matcher), HF_OK);
    for (size_t i = 0; i < 3; i++) {
        assert_int_equal(hf_saved_value(matcher, i).size, values[i].size);
        assert_memory_equal(hf_saved_value(matcher, i).data, values[i].data, values[i].size);
    }
    saved_set again = save_to_memory(matcher);
    assert_int_equal(again.size, saved.size);
    assert_memory_equal(again.data, saved.data, saved.size);
    hf_free(matcher);
    free(again.data);
    free(saved.data);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_loaded_set_finds_the_same),
        cmocka_unit_test(damage_is_refused_with_its_reason),
        cmocka_unit_test(unknown_tables_are_rebuilt),
        cmocka_unit_test(damage_behind_a_valid_checksum_stays_in_bounds),
        cmocka_unit_test(a_writer_can_stop_saving),
        cmocka_unit_test(values_survive_loading_and_saving_again),
    };
    return RUN_TESTS(tests);
}
