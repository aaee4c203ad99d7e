#include "walk/braces.h"

enum { DEEPEST = 64, MOST_BYTES = 1 << 20, MOST_GROWTH = 64 };

typedef struct {
    const char *at;
    bool is_of_file, has_no_more_brackets;
    size_t most_bytes;
    hf_status status;
    const char *problem;
} glob_reader;

/* The functions that return a bool return false after a failure. */

static bool fail(glob_reader *reader, hf_status status, const char *problem) {
    reader->status = status;
    reader->problem = problem;
    return false;
}

static bool append(glob_reader *reader, hf_spelt_globs *globs, const char *bytes, size_t n) {
    if (globs->size + n > reader->most_bytes)
        return fail(reader, HF_ERROR_TOO_LARGE, "its alternatives come to more than 1 MiB");
    if (!HF_RESERVE(globs->text, globs->capacity, globs->size + n))
        return fail(reader, HF_ERROR_NO_MEMORY, NULL);
    memcpy(globs->text + globs->size, bytes, n);
    globs->size += n;
    return true;
}

/* Copies a class such as "[a-z]", or a bracket that begins none. */
static bool read_brackets(glob_reader *reader, hf_spelt_globs *out) {
    const char *start = reader->at, *first = start + 1 + (start[1] == '!' || start[1] == '^');
    const char *end = *first && !reader->has_no_more_brackets ? strchr(first + 1, ']') : NULL;
    reader->has_no_more_brackets = !end;
    reader->at = end ? end + 1 : start + 1;
    if (!end)
        return reader->is_of_file ? append(reader, out, "\\[", 2)
                                  : fail(reader, HF_ERROR_SYNTAX, "a [ is not closed");
    /* In here a backslash or a bracket stands for itself, which is not so for git's wildcards. */
    bool is_sound = append(reader, out, start, (size_t)(first - start));
    for (const char *at = first; at <= end && is_sound; at++)
        is_sound =
            (!strchr("\\[", *at) || append(reader, out, "\\", 1)) && append(reader, out, at, 1);
    return is_sound;
}

/* Reads up to the next brace, or inside braces the next comma, and gives that as one glob. */
static bool read_plain(glob_reader *reader, bool is_inside, hf_spelt_globs *out) {
    bool is_sound = true;
    while (is_sound && !strchr(is_inside ? "{}," : "{}", *reader->at)) {
        size_t size = *reader->at == '\\' ? 2 : 1;
        if (size == 2 && !reader->at[1])
            return fail(reader, HF_ERROR_SYNTAX, "it ends with a backslash");
        if (*reader->at == '[') {
            is_sound = read_brackets(reader, out);
        } else {
            is_sound = append(reader, out, reader->at, size);
            reader->at += size;
        }
    }
    return is_sound && append(reader, out, "", 1);
}

/* Replaces the heads by each of them followed by each of the tails. */
static bool multiply(glob_reader *reader, hf_spelt_globs *heads, const hf_spelt_globs *tails) {
    if (tails->size <= 1)
        return true;
    if (heads->size == strlen(heads->text) + 1 && tails->size == strlen(tails->text) + 1) {
        heads->size--;
        return append(reader, heads, tails->text, tails->size);
    }
    hf_spelt_globs product = {0};
    bool is_sound = true;
    for (size_t head = 0; head < heads->size && is_sound; head += strlen(heads->text + head) + 1)
        for (size_t tail = 0; tail < tails->size && is_sound;
             tail += strlen(tails->text + tail) + 1)
            is_sound = append(reader, &product, heads->text + head, strlen(heads->text + head)) &&
                       append(reader, &product, tails->text + tail, strlen(tails->text + tail) + 1);
    free(heads->text);
    *heads = product;
    return is_sound;
}

static bool read_sequence(glob_reader *reader, unsigned depth, hf_spelt_globs *out);

static bool read_alternatives(glob_reader *reader, unsigned depth, hf_spelt_globs *out) {
    if (depth > DEEPEST)
        return fail(reader, HF_ERROR_TOO_LARGE, "its braces nest more than 64 deep");
    bool is_sound = true;
    while (is_sound && *reader->at != '}') {
        if (!*reader->at++)
            return fail(reader, HF_ERROR_SYNTAX, "a { is not closed");
        hf_spelt_globs alternative = {0};
        is_sound =
            read_sequence(reader, depth, &alternative) &&
            (alternative.size == 1 || append(reader, out, alternative.text, alternative.size));
        free(alternative.text);
    }
    reader->at += is_sound;
    return is_sound;
}

static bool read_sequence(glob_reader *reader, unsigned depth, hf_spelt_globs *out) {
    bool is_sound = read_plain(reader, depth > 0, out);
    while (is_sound && *reader->at == '{') {
        hf_spelt_globs alternatives = {0}, rest = {0};
        is_sound = read_alternatives(reader, depth + 1, &alternatives) &&
                   multiply(reader, out, &alternatives) && read_plain(reader, depth > 0, &rest) &&
                   multiply(reader, out, &rest);
        free(alternatives.text);
        free(rest.text);
    }
    return is_sound;
}

hf_status hf_spell_out_braces(const char *glob, bool is_of_file, hf_spelt_globs *out) {
    glob_reader reader = {glob, is_of_file, .status = HF_OK};
    reader.most_bytes =
        is_of_file ? hf_min(MOST_BYTES, MOST_GROWTH * (strlen(glob) + 1)) : MOST_BYTES;
    *out = (hf_spelt_globs){0};
    if (read_sequence(&reader, 0, out) && *reader.at)
        fail(&reader, HF_ERROR_SYNTAX, "a } has no { before it");
    out->problem = reader.problem;
    return reader.status;
}
