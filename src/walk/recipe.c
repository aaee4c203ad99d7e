#include "walk/recipe.h"

#include <stdio.h>

#include "io/allocation.h"

/* A recipe is stored as strings that each end with NUL: letters for its switches, its two paths,
 * and the roots. Any globs follow an empty string, each after a letter for its kind. */
enum { FIXED_STRINGS = 3 };
static const char GLOB_LETTERS[] = {
    [HF_GLOB_INCLUDE] = 'i', [HF_GLOB_EXCLUDE] = 'e', [HF_GLOB_EXCLUDE_FOLDER] = 'd'};

/* Returns the size of the note with this string, which it stores if there is a note. */
static size_t put_string(char *note, size_t size, const char *string) {
    size_t added = strlen(string) + 1;
    if (note)
        memcpy(note + size, string, added);
    return size + added;
}

static size_t put_recipe(char *note, const hf_index_recipe *recipe) {
    char switches[sizeof "rzapg"];
    snprintf(switches, sizeof switches, "%s%s%s%s%s", recipe->raw ? "r" : "",
             recipe->decompress ? "z" : "", recipe->marks_archives ? "a" : "",
             recipe->marks_not_plain ? "p" : "", recipe->heeds_gitignore ? "g" : "");
    size_t size = put_string(note, 0, switches);
    size = put_string(note, put_string(note, size, recipe->folder), recipe->real_path);
    for (size_t i = 0; i < recipe->root_count; i++)
        size = put_string(note, size, recipe->roots[i].name);
    if (recipe->glob_count)
        size = put_string(note, size, "");
    for (size_t i = 0; i < recipe->glob_count; i++) {
        if (note)
            note[size] = GLOB_LETTERS[recipe->globs[i].kind];
        size = put_string(note, size + 1, recipe->globs[i].text);
    }
    return size;
}

hf_bytes hf_write_recipe(const hf_index_recipe *recipe) {
    char *note = malloc(put_recipe(NULL, recipe));
    return (hf_bytes){note, put_recipe(note, recipe)};
}

static const char *next_string(const char *string) {
    return string + strlen(string) + 1;
}

hf_status hf_read_recipe(hf_bytes note, hf_index_recipe *recipe) {
    const char *text = note.data;
    size_t strings = hf_memcount(text, note.size, '\0');
    *recipe = (hf_index_recipe){0};
    if (strings <= FIXED_STRINGS || text[note.size - 1] != '\0')
        return HF_OK;
    recipe->roots = hf_new_array(strings, sizeof *recipe->roots);
    recipe->globs = hf_new_array(strings, sizeof *recipe->globs);
    if (!recipe->roots || !recipe->globs)
        return HF_ERROR_NO_MEMORY;
    const char *end = text + note.size;
    recipe->raw = strchr(text, 'r');
    recipe->decompress = strchr(text, 'z');
    recipe->marks_archives = strchr(text, 'a');
    recipe->marks_not_plain = strchr(text, 'p');
    recipe->heeds_gitignore = strchr(text, 'g');
    recipe->folder = next_string(text);
    recipe->real_path = next_string(recipe->folder);
    text = next_string(recipe->real_path);
    do
        recipe->roots[recipe->root_count++].name = text;
    while ((text = next_string(text)) < end && *text);
    while (text < end && (text = next_string(text)) < end) {
        const char *letter = *text ? memchr(GLOB_LETTERS, *text, sizeof GLOB_LETTERS) : NULL;
        if (!letter)
            return HF_ERROR_DAMAGED;
        recipe->globs[recipe->glob_count++] =
            (hf_glob){(hf_glob_kind)(letter - GLOB_LETTERS), text + 1};
    }
    return HF_OK;
}

void hf_recipe_free(hf_index_recipe *recipe) {
    free(recipe->roots);
    free(recipe->globs);
}
