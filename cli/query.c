#include "query.h"

#include "message.h"

void query_build(query *search, const options *opts) {
    if (opts->pattern_count > 1 || strchr(opts->patterns[0].text, '\n'))
        die("only one pattern can be given");
    hf_bytes pattern = {opts->patterns[0].text, strlen(opts->patterns[0].text)};
    hf_options settings = HF_OPTIONS_INIT;
    settings.rule = opts->rule;
    settings.flags = opts->terminator ? 0 : HF_NUL_LINES;
    *search = (query){.opts = opts, .has_empty_pattern = pattern.size == 0};
    search->selects_nothing = opts->max_count == 0 || (opts->invert && pattern.size == 0);
    hf_status status = hf_compile(&pattern, 1, &settings, &search->matcher);
    if (status != HF_OK)
        die("cannot compile the patterns: %s", hf_strerror(status));
}

void query_free(query *search) {
    hf_free(search->matcher);
}
