/* The parser of text grids exits on bad input. The linker sends that here, along with its
 * allocations, so that a run can go on and leak nothing. */
#include "fuzzing.h"

static jmp_buf way_out;
static void *held[1 << 16];
static size_t held_count;
static bool is_parsing;

void *__real_calloc(size_t count, size_t size);
void __real_free(void *memory);
__typeof__(__real_calloc) __wrap_calloc;
__typeof__(__real_free) __wrap_free;
void __wrap_complain(const char *format, ...);
_Noreturn void __wrap_die(const char *format, ...);

static void *hold(void *memory) {
    if (is_parsing && held_count < COUNT_OF(held))
        held[held_count++] = memory;
    return memory;
}

static void *let_go(void *memory) {
    for (size_t i = held_count; i-- > 0;)
        if (held[i] == memory) {
            held[i] = held[--held_count];
            break;
        }
    return memory;
}

void *__wrap_calloc(size_t count, size_t size) {
    return hold(__real_calloc(count, size));
}

void __wrap_free(void *memory) {
    __real_free(let_go(memory));
}

void __wrap_complain(const char *format, ...) {
    (void)format;
}

_Noreturn void __wrap_die(const char *format, ...) {
    (void)format;
    longjmp(way_out, 1);
}

bool survives(void (*parse)(hf_bytes input), hf_bytes input) {
    is_parsing = true;
    if (setjmp(way_out) == 0) {
        parse(input);
        assert_int_equal(held_count, 0);
        return !(is_parsing = false);
    }
    while (held_count > 0)
        __real_free(held[--held_count]);
    return is_parsing = false;
}
