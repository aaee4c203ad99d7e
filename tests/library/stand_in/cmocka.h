/* Stands in for the few parts of cmocka that the tests use, where it is not packaged: for musl and
 * for Windows. The first failure ends the program. */
#ifndef TESTS_STAND_IN_CMOCKA_H
#define TESTS_STAND_IN_CMOCKA_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct CMUnitTest {
    const char *name;
    void (*run)(void **state);
};

static inline int run_in_turn(const struct CMUnitTest *tests, size_t count,
                              int (*set_up)(void **state)) {
    if (set_up && set_up(&(void *){NULL}) != 0)
        return 1;
    for (size_t i = 0; i < count; i++) {
        fprintf(stderr, "%s\n", tests[i].name);
        tests[i].run(&(void *){NULL});
    }
    return 0;
}

static inline int lies_within(uintmax_t value, uintmax_t least, uintmax_t most) {
    return least <= value && value <= most;
}

static inline int bytes_are_equal(const void *a, const void *b, size_t size) {
    return size == 0 || memcmp(a, b, size) == 0;
}

#define cmocka_unit_test(function)                                                                 \
    { #function, function }
#define cmocka_run_group_tests(tests, before, after)                                               \
    run_in_turn(tests, sizeof(tests) / sizeof *(tests), before)

#define fail_msg(...)                                                                              \
    (fprintf(stderr, "%s:%d: ", __FILE__, __LINE__), fprintf(stderr, __VA_ARGS__), exit(1))
#define assert_true(condition) ((condition) ? (void)0 : fail_msg("not so: %s\n", #condition))
#define assert_false(condition) assert_true(!(condition))
#define assert_null(pointer) assert_true((pointer) == NULL)
#define assert_non_null(pointer) assert_true((pointer) != NULL)
#define assert_int_equal(a, b) assert_true((uintmax_t)(a) == (uintmax_t)(b))
#define assert_ptr_equal(a, b) assert_true((const void *)(a) == (const void *)(b))
#define assert_string_equal(a, b) assert_true(strcmp(a, b) == 0)
#define assert_memory_equal(a, b, size) assert_true(bytes_are_equal(a, b, size))
#define assert_in_range(value, least, most)                                                        \
    assert_true(lies_within((uintmax_t)(value), (uintmax_t)(least), (uintmax_t)(most)))

#endif
