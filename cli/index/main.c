/* hayfork-index: builds indexes, and asks those of corpora. */
#include "common/help.h"
#include "common/message.h"
#include "common/notices.h"
#include "common/values.h"
#include "common/window.h"
#include "index/flag_table.h"
#include "index/request.h"
#include "io/threads.h"

/* Kinds of flag, so that none is given to a command that would ignore it. */
enum {
    RECIPE = 1,
    MEMORY = 2,
    STATS = 4,
    PATTERNS = 8,
    LIMIT = 16,
    LENGTH = 32,
    TRUST = 64,
    WINDOW = 128
};

static const struct command {
    const char *name;
    int (*run)(const index_request *request);
    unsigned takes;
} COMMANDS[] = {
    {"build", build_index, RECIPE | MEMORY | STATS},
    {"update", update_index, MEMORY | STATS},
    {"verify", verify_index, 0},
    {"info", describe_index, 0},
    {"count", count_patterns, PATTERNS | TRUST},
    {"locate", locate_patterns, PATTERNS | LIMIT | TRUST | WINDOW},
    {"longest", find_longest, PATTERNS | TRUST},
    {"spans", list_spans, PATTERNS | LENGTH | LIMIT | TRUST},
    {"repeats", list_repeats, LENGTH | LIMIT | MEMORY | TRUST},
};

static void add_pattern(index_request *request, const char *text) {
    if (!*text)
        die("a pattern is empty");
    hf_fault fault = {0};
    if (!hf_list_add_text(&request->patterns, (hf_bytes){text, strlen(text)}, &fault))
        die_of(&fault);
}

static void add_pattern_file(index_request *request, const char *path) {
    hf_fault fault = {0};
    if (!hf_list_add_source(&request->patterns, &(hf_pattern_source){HF_FROM_LIST, path}, &fault))
        die_of(&fault);
    request->names_patterns = true;
}

static unsigned add_glob(index_request *request, hf_glob_kind kind, const char *text) {
    request->globs[request->glob_count++] = (hf_glob){kind, text};
    return RECIPE;
}

/* Returns the flag's kind. */
static unsigned take_flag(index_request *request, int id, const char *value) {
    // clang-format off
    switch (id) {
    case FLAG_OPERAND: request->operands[request->operand_count++] = value; return 0;
    case 'o': request->index_path = value; return RECIPE;
    case FLAG_KIND: request->kind = choose("--kind", value, KIND_NAMES); return RECIPE;
    case FLAG_DECOMPRESS: request->decompress = true; return RECIPE;
    case FLAG_RAW: request->raw = true; return RECIPE;
    case FLAG_GITIGNORE: request->heeds_gitignore = true; return RECIPE;
    case FLAG_INCLUDE: return add_glob(request, HF_GLOB_INCLUDE, value);
    case FLAG_EXCLUDE: return add_glob(request, HF_GLOB_EXCLUDE, value);
    case FLAG_EXCLUDE_DIR: return add_glob(request, HF_GLOB_EXCLUDE_FOLDER, value);
    case FLAG_MEMORY: request->memory = size_in_bytes("--memory", value); return MEMORY;
    case 'j': request->threads = (unsigned)number_within("-j", value, 0, HF_MOST_THREADS); return 0;
    case FLAG_STATS: request->stats = true; return STATS;
    case 'e': add_pattern(request, value); return PATTERNS;
    case 'f': add_pattern_file(request, value); return PATTERNS;
    case FLAG_MIN_LENGTH:
        request->least_length = number_within("--min-length", value, 1, INTMAX_MAX);
        return LENGTH;
    case FLAG_WINDOW:
        request->window = (size_t)number_within("--window", value, 0, WIDEST_WINDOW);
        request->has_window = true;
        return WINDOW;
    case 'm': request->max_count = number_within("-m", value, 1, INTMAX_MAX); return LIMIT;
    case FLAG_TRUST_INDEX: request->trusts_index = true; return TRUST;
    case 'V': exit_with_version();
    case FLAG_HELP: exit_with_help(&FLAGS);
    default: exit_with_usage(&FLAGS);
    }
    // clang-format on
}

static const char *take_operand(index_request *request, const char *what) {
    if (request->operand_count == 0) {
        complain("%s is missing", what);
        exit_with_usage(&FLAGS);
    }
    request->operand_count--;
    return *request->operands++;
}

static const struct command *command_named(const char *name) {
    for (size_t i = 0; i < HF_COUNT_OF(COMMANDS); i++)
        if (strcmp(COMMANDS[i].name, name) == 0)
            return &COMMANDS[i];
    complain("'%s' is not a command", name);
    exit_with_usage(&FLAGS);
}

static const char *name_of_flag(int id) {
    const flag *found;
    for (size_t i = 0; (found = flag_at(&FLAGS, i))->id != id;)
        i++;
    return found->name;
}

int main(int argc, char **argv) {
    program_name = "hayfork-index";
    const char **operands = allocate((size_t)argc, sizeof *operands), *value;
    index_request request = {
        .operands = operands,
        .globs = allocate((size_t)argc, sizeof *request.globs),
        .max_count = UINT64_MAX,
        .patterns.rules = {.unit = HF_UNIT_BYTES, .listener.callback = complain_of}};
    flag_reader reader = {.table = &FLAGS, .next = argv + (argc > 0)};
    int given[8] = {0}; /* a flag of each kind */
    for (int id; (id = next_flag(&reader, &value)) != FLAG_END;) {
        unsigned kind = take_flag(&request, id, value);
        if (kind)
            given[__builtin_ctz(kind)] = id;
    }
    const struct command *command = command_named(take_operand(&request, "the command"));
    for (size_t i = 0; i < HF_COUNT_OF(given); i++)
        if (given[i] && !(command->takes >> i & 1))
            die("%s does not take --%s", command->name, name_of_flag(given[i]));
    if (!(command->takes & RECIPE))
        request.index_path = take_operand(&request, "the index");
    if ((command->takes & PATTERNS) && !given[__builtin_ctz(PATTERNS)])
        add_pattern(&request, take_operand(&request, "the pattern"));
    if (!(command->takes & RECIPE) && request.operand_count)
        die("%s: '%s' is one operand too many", command->name, *request.operands);
    request.names_patterns |= request.patterns.count > 1;
    request.threads = hf_thread_count(request.threads);

    int status = command->run(&request);
    hf_list_free(&request.patterns);
    free(request.globs);
    free(operands);
    return status;
}
