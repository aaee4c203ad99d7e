#include "hay/file_types.h"

#include <ctype.h>

#include "common/message.h"

static char *kept_copy(file_types *types, const char *text) {
    types->texts =
        grow(types->texts, &types->text_capacity, types->text_count + 1, sizeof *types->texts);
    return types->texts[types->text_count++] = formatted("%s", text);
}

static void add_glob_to(file_types *types, const char *type, const char *glob) {
    types->globs = grow(types->globs, &types->capacity, types->count + 1, sizeof *types->globs);
    types->globs[types->count++] = (struct typed_glob){type, glob};
}

static void load_built_in(file_types *types) {
    if (types->text_count > 0)
        return;
    for (const char *const *row = BUILT_IN_TYPES; *row; row++) {
        char *globs = kept_copy(types, *row), *names = strsep(&globs, ":");
        const char *first_name = strsep(&names, " ");
        size_t first = types->count;
        for (globs++; globs;)
            add_glob_to(types, first_name, strsep(&globs, " "));
        size_t end = types->count;
        for (const char *name; (name = strsep(&names, " "));)
            for (size_t i = first; i < end; i++)
                add_glob_to(types, name, types->globs[i].glob);
    }
}

const char *next_glob_of_type(file_types *types, const char *name, size_t *next) {
    load_built_in(types);
    while (*next < types->count) {
        const struct typed_glob *typed = &types->globs[(*next)++];
        if (strcmp(typed->type, name) == 0 || strcmp(name, "all") == 0)
            return typed->glob;
    }
    return NULL;
}

static bool is_name(const char *text) {
    const uint8_t *at = (const uint8_t *)text;
    while (isalnum(*at) || *at >= 0x80)
        at++;
    return *text && !*at && strcmp(text, "all") != 0;
}

static bool has_glob(const file_types *types, size_t first, const char *glob) {
    while (first < types->count && types->globs[first].glob != glob)
        first++;
    return first < types->count;
}

/* A type may include itself, so each glob is added only once. */
static const char *include_types(file_types *types, const char *name, char *included) {
    size_t first = types->count;
    for (const char *other; (other = strsep(&included, ","));) {
        size_t next = 0;
        for (const char *glob; (glob = next_glob_of_type(types, other, &next)) && next <= first;)
            if (!has_glob(types, first, glob))
                add_glob_to(types, name, glob);
        if (!is_name(other) || !next_glob_of_type(types, other, &(size_t){0}))
            return "it includes a type that is not known";
    }
    return NULL;
}

const char *add_to_type(file_types *types, const char *definition) {
    load_built_in(types);
    char *rest = kept_copy(types, definition);
    const char *name = strsep(&rest, ":"), *glob = strsep(&rest, ":");
    if (!is_name(name))
        return "a type's name is letters and digits, and is not 'all'";
    if (!glob || !*glob || (rest && strcmp(glob, "include") != 0))
        return "it must be NAME:GLOB, or NAME:include:TYPE,TYPE";
    if (rest)
        return include_types(types, name, rest);
    add_glob_to(types, name, glob);
    return NULL;
}

void clear_type(file_types *types, const char *name) {
    load_built_in(types);
    size_t kept = 0;
    for (size_t i = 0; i < types->count; i++)
        if (strcmp(types->globs[i].type, name) != 0)
            types->globs[kept++] = types->globs[i];
    types->count = kept;
}

static int compare_globs(const void *a, const void *b) {
    const struct typed_glob *one = a, *other = b;
    int order = strcmp(one->type, other->type);
    return order ? order : strcmp(one->glob, other->glob);
}

void print_types(file_types *types, output *out) {
    load_built_in(types);
    qsort(types->globs, types->count, sizeof *types->globs, compare_globs);
    for (size_t start = 0, end = 0; start < types->count; start = end) {
        output_text(out, types->globs[start].type);
        for (; end < types->count && strcmp(types->globs[end].type, types->globs[start].type) == 0;
             end++) {
            output_text(out, end == start ? ": " : ", ");
            output_text(out, types->globs[end].glob);
        }
        output_byte(out, '\n');
    }
}

void free_types(file_types *types) {
    while (types->text_count > 0)
        free(types->texts[--types->text_count]);
    free(types->texts);
    free(types->globs);
}
