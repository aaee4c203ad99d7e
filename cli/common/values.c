#include "common/values.h"

#include <ctype.h>
#include <inttypes.h>

#include "common/message.h"

bool read_number(const char *text, intmax_t *number) {
    char *end;
    *number = strtoimax(text, &end, 10);
    return end != text && *end == '\0';
}

uint64_t number_within(const char *what, const char *text, intmax_t least, intmax_t most) {
    intmax_t number;
    if (!read_number(text, &number) || number < least || number > most)
        die("%s takes a number from %jd to %jd, not '%s'", what, least, most, text);
    return (uint64_t)number;
}

uint64_t size_in_bytes(const char *what, const char *text) {
    static const char units[] = "KMGT";
    char *end;
    intmax_t number = strtoimax(text, &end, 10);
    const char *unit = *end ? strchr(units, toupper((unsigned char)*end)) : NULL;
    unsigned shift = unit ? 10 * (unsigned)(unit - units + 1) : 0;
    if (number <= 0 || number > INTMAX_MAX >> shift || end[unit != NULL] != '\0')
        die("%s takes a size such as 4096, 64K, 500M or 2G, not '%s'", what, text);
    return (uint64_t)number << shift;
}

unsigned choose(const char *what, const char *value, const char *const words[3]) {
    unsigned found = 0, count = 0;
    for (unsigned i = 0; i < 3; i++)
        if (words[i] && strncmp(words[i], value, strlen(value)) == 0) {
            found = i;
            count++;
        }
    if (count != 1)
        die("%s takes %s%s%s or %s, not '%s'", what, words[0] ? words[0] : "", words[0] ? ", " : "",
            words[1], words[2], value);
    return found;
}

size_t block_size_from_environment(size_t otherwise) {
    const char *size = getenv("HAYFORK_BLOCK_SIZE");
    return size && *size ? (size_t)number_within("HAYFORK_BLOCK_SIZE", size, 1, 1 << 30)
                         : otherwise;
}

hf_engine engine_named(const char *name) {
    for (hf_engine engine = 0; hf_engine_name(engine); engine++)
        if (strcmp(name, hf_engine_name(engine)) == 0)
            return engine;
    die("'%s' is unknown; name %s", name, ALGORITHM_HELP);
}

void die_if_engine_refused(hf_status status, hf_engine engine) {
    if (status == HF_ERROR_MEMORY_LIMIT && engine == HF_ENGINE_DFA)
        die("dfa: its table of 1 KiB for each byte of the pattern is past the memory limit; kmp "
            "needs no such table");
    if (status != HF_ERROR_UNSUPPORTED || engine == HF_ENGINE_AUTO)
        return;
    die("%s takes %s", hf_engine_name(engine),
        engine == HF_ENGINE_SKIP      ? "one pattern of 16 bytes or more"
        : engine == HF_ENGINE_SHUFFLE ? "at most 128 patterns"
        : engine == HF_ENGINE_LINE_HASH
            ? "whole lines only, with -x"
            : "one pattern only; auto, rk and aho-corasick are among those that take a set");
}

void refuse_if(bool conflict, const char *one, const char *other) {
    if (conflict)
        die("%s cannot be used with %s", one, other);
}
