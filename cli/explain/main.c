/* hayfork-explain: traces and costs of the classic algorithms. */
#include "common/files.h"
#include "common/help.h"
#include "common/message.h"
#include "common/values.h"
#include "explain/compare.h"
#include "explain/flag_table.h"
#include "explain/recording.h"

typedef struct {
    hf_options settings;
    hf_bytes *patterns, *operands;
    size_t pattern_count, operand_count;
    const char *text_path, *html_path;
    uint64_t most_matches;
    size_t most_steps;
    hf_engine beside;
    bool json, compare, has_second;
} request;

static void take_flag(request *asked, int id, const char *value) {
    // clang-format off
    switch (id) {
    case FLAG_OPERAND: asked->operands[asked->operand_count++] = (hf_bytes){value, strlen(value)}; break;
    case 'e': asked->patterns[asked->pattern_count++] = (hf_bytes){value, strlen(value)}; break;
    case FLAG_ALGORITHM: asked->settings.engine = engine_named(value); break;
    case FLAG_BESIDE: asked->beside = engine_named(value); asked->has_second = true; break;
    case FLAG_FILE: asked->text_path = value; break;
    case 'm': asked->most_matches = number_within("-m", value, 0, INTMAX_MAX); break;
    case FLAG_RADIX: asked->settings.radix = (uint32_t)number_within("--radix", value, 1, UINT32_MAX); break;
    case FLAG_MODULUS: asked->settings.modulus = (uint32_t)number_within("--modulus", value, 1, UINT32_MAX); break;
    case FLAG_SEED: asked->settings.seed = number_within("--seed", value, 0, INTMAX_MAX) + 1; break;
    case FLAG_JSON: asked->json = true; break;
    case FLAG_HTML: asked->html_path = value; break;
    case FLAG_MAX_STEPS: asked->most_steps = (size_t)number_within("--max-steps", value, 0, MOST_DETAILS); break;
    case FLAG_COMPARE: asked->compare = true; break;
    case 'V': exit_with_version();
    case FLAG_HELP: exit_with_help(&FLAGS);
    default: exit_with_usage(&FLAGS);
    }
    // clang-format on
}

static recording record(const request *asked, hf_engine engine, hf_bytes text,
                        hf_matcher **matcher) {
    hf_options settings = asked->settings;
    settings.engine = engine;
    hf_status status = hf_compile(asked->patterns, asked->pattern_count, &settings, matcher);
    die_if_engine_refused(status, engine);
    if (status != HF_OK)
        die("cannot compile the pattern: %s", hf_strerror(status));
    bool has_given_way =
        engine == HF_ENGINE_AHO_CORASICK && hf_matcher_engine(*matcher) == HF_ENGINE_BACKWARD;
    recording trace = {.matcher = *matcher,
                       .algorithm = hf_engine_name(has_given_way ? HF_ENGINE_BACKWARD : engine),
                       .text = text,
                       .most_matches = asked->most_matches,
                       .most_steps = asked->most_steps};
    record_search(&trace);
    return trace;
}

static void explain(const request *asked, hf_bytes text, output *out) {
    hf_engine engines[] = {asked->settings.engine, asked->beside};
    hf_matcher *matchers[2];
    recording traces[2];
    size_t count = asked->has_second ? 2 : 1;
    for (size_t i = 0; i < count; i++)
        traces[i] = record(asked, engines[i], text, &matchers[i]);
    if (asked->html_path)
        show_page(traces, count, asked->html_path);
    if (asked->json) {
        write_recording(traces, false, out);
        output_byte(out, '\n');
    } else if (!asked->html_path) {
        show_text(traces, out);
    }
    for (size_t i = 0; i < count; i++) {
        recording_free(&traces[i]);
        hf_free(matchers[i]);
    }
}

static void explain_in_little_memory(const request *asked, hf_bytes text, const hf_contents *file,
                                     output *out) {
    keep_forgetting_pages(file);
    explain(asked, text, out);
    keep_forgetting_pages(NULL);
}

int main(int argc, char **argv) {
    program_name = "hayfork-explain";
    request asked = {HF_OPTIONS_INIT, allocate((size_t)argc, sizeof(hf_bytes)),
                     allocate((size_t)argc, sizeof(hf_bytes)), .most_matches = UINT64_MAX,
                     .most_steps = 10000};
    asked.settings.rule = HF_RULE_ALL;
    flag_reader reader = {.table = &FLAGS, .next = argv + 1};
    const char *value;
    for (int id; (id = next_flag(&reader, &value)) != FLAG_END;)
        take_flag(&asked, id, value);
    if (asked.operand_count != (size_t)(asked.pattern_count == 0) + !asked.text_path)
        exit_with_usage(&FLAGS);
    refuse_if(asked.compare && (asked.html_path || asked.most_matches != UINT64_MAX), "--compare",
              "--html or -m");
    refuse_if((asked.settings.radix || asked.settings.modulus) && !asked.compare &&
                  asked.settings.engine != HF_ENGINE_RK && asked.beside != HF_ENGINE_RK,
              "--radix or --modulus", "an algorithm other than rk");
    if (asked.has_second && !asked.html_path)
        die("--beside needs --html");
    if (asked.html_path)
        refuse_to_replace_unless(asked.html_path, "<!DOCTYPE html", "an HTML page");
    if (asked.pattern_count == 0)
        asked.patterns[asked.pattern_count++] = asked.operands[0];

    hf_contents file = asked.text_path ? map_whole_file(asked.text_path) : (hf_contents){0};
    hf_bytes text = asked.text_path ? (hf_bytes){file.data, file.size}
                                    : asked.operands[asked.operand_count - 1];
    output out = standard_output();
    if (asked.compare)
        compare_engines(asked.patterns, asked.pattern_count, asked.settings, text, asked.json,
                        &out);
    else
        explain_in_little_memory(&asked, text, &file, &out);
    output_flush(&out);
    output_free(&out);
    hf_contents_free(&file);
    free(asked.patterns);
    free(asked.operands);
    return EXIT_SUCCESS;
}
