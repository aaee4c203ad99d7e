/* Every engine, rule, flag and stream cut, against the naive search. */
#include "fuzzing.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static uint8_t text[20000];
    hf_bytes input = {data, size}, patterns[40];
    search_case problem = {patterns, 0, HF_OPTIONS_INIT, text, 0};
    uint8_t engine = take_byte(&input), shape = take_byte(&input), copies = take_byte(&input);
    seed_random(shape);
    problem.options.engine = engine % 32 > HF_ENGINE_BACKWARD ? HF_ENGINE_AUTO : engine % 32;
    problem.options.rule = engine / 32 % 3;
    problem.options.flags = take_byte(&input) & 0x3F;
    problem.options.seed = 1;
    for (size_t count = shape < 128 ? 1 : shape % COUNT_OF(patterns);
         problem.count < count && input.size;)
        patterns[problem.count++] = take_until(&input, '|');
    /* Repeating the text reaches the budgets and the fallbacks. */
    for (size_t i = copies < 250 ? 1 : copies; i > 0 && problem.n + input.size <= sizeof text;
         i--) {
        memcpy(text + problem.n, input.data, input.size);
        problem.n += input.size;
    }
    check_case(&problem);
    return 0;
}
