#include "fuzzing.h"

#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerInitialize(int *argc, char ***argv) { // NOLINT(readability-non-const-parameter)
    (void)argc, (void)argv;
    return setenv("CMOCKA_TEST_ABORT", "1", 1);
}

uint8_t take_byte(hf_bytes *input) {
    const uint8_t *first = input->data;
    if (input->size == 0)
        return 0;
    *input = (hf_bytes){first + 1, input->size - 1};
    return *first;
}

hf_bytes take_until(hf_bytes *input, uint8_t separator) {
    hf_bytes taken = {input->data, 0};
    while (input->size > 0 && take_byte(input) != separator)
        taken.size++;
    return taken;
}

void apply_edits(hf_bytes input, uint8_t *file, size_t size) {
    while (input.size > 0) {
        uint8_t how = take_byte(&input);
        size_t at = take_byte(&input), width = (size_t)1 << (how >> 2 & 3);
        at = (how & 1 ? at << 8 | take_byte(&input) : at) * width % (size - width);
        at = how & 2 ? (size - width - at) / width * width : at;
        uint64_t value = 0, operand = take_byte(&input);
        memcpy(&value, file + at, width);
        uint64_t results[] = {operand, ~operand, value + operand - 128,
                              UINT64_C(1) << operand % 64};
        memcpy(file + at, &results[how >> 4 & 3], width);
    }
}

const char *as_file(hf_bytes bytes) {
    static char path[32];
    static int fd = -1;
    if (fd < 0)
        snprintf(path, sizeof path, "/proc/self/fd/%d", fd = memfd_create("input", 0));
    assert_true(ftruncate(fd, 0) == 0 &&
                pwrite(fd, bytes.data, bytes.size, 0) == (ssize_t)bytes.size);
    return path;
}

hf_bytes output_of(const char *command) {
    static struct {
        const char *command;
        uint8_t bytes[4096];
        size_t size;
    } outputs[32];
    size_t i = 0;
    while (outputs[i].command && outputs[i].command != command)
        assert_true(++i < COUNT_OF(outputs));
    if (!outputs[i].command) {
        FILE *pipe = popen(outputs[i].command = command, "r");
        outputs[i].size = fread(outputs[i].bytes, 1, sizeof outputs[i].bytes, pipe);
        assert_true(pclose(pipe) == 0 && outputs[i].size > 0);
    }
    return (hf_bytes){outputs[i].bytes, outputs[i].size};
}
