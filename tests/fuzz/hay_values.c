/* The small syntaxes in the values of hay's flags, and its file of default flags. */
#include "common/nearest.h"
#include "front/slips.h"
#include "fuzzing.h"
#include "hay/file_types.h"
#include "hay/words.h"
#include "print/ripgrep/colors.h"
#include "print/ripgrep/graphemes.h"
#include "print/ripgrep/hyperlinks.h"
#include "print/ripgrep/template.h"

static void try_look(char *text, output *out) {
    look looks[COLORED_PARTS];
    set_usual_looks(looks);
    change_look(looks, text);
    for (colored_part part = 0; part < COLORED_PARTS; part++) {
        look_escape escape = escape_of(&looks[part]);
        assert_true(escape.size < sizeof escape.text && escape.text[escape.size - 1] == 'm');
    }
    (void)out;
}

static void try_link(char *text, output *out) {
    link_format format;
    bool is_sound = !read_link_format(text, &format) && format.text;
    assert_int_equal(begin_link(&format, out, &(hf_file){"/", .name_size = 1}, 1, 1), is_sound);
}

static void try_template(char *text, output *out) {
    fill_template(out, text, (hf_bytes){"m", 1});
    assert_true(strchr(text, '$') ? out->size <= strlen(text) : out->size == strlen(text));
}

static void try_types(char *text, output *out) {
    file_types types = {0};
    for (size_t i = 0; i < 8 && text; i++) {
        const char *definition = strsep(&text, "\n");
        if (add_to_type(&types, definition))
            clear_type(&types, definition);
    }
    print_types(&types, out);
    assert_true(out->size > 0 && out->data[out->size - 1] == '\n');
    free_types(&types);
}

static void try_config(char *text, output *out) {
    size_t count;
    char **words = split_config(text, strlen(text), &count);
    for (size_t i = 0; i < count; i++)
        assert_true(*words[i] && *words[i] != '#' && !strchr(words[i], '\n'));
    assert_null(words[count]);
    free(words);
    (void)out;
}

static void try_plain_text(char *text, output *out) {
    size_t size = strlen(text);
    for (size_t count = 0, before = 0; before < size && count < 20; count++) {
        size_t end = size_of_graphemes((uint8_t *)text, size, count + 1);
        assert_true(end > before && end <= size);
        before = end;
    }
    nearest_word nearest = {.typed = {text, size}};
    consider_word(&nearest, "include");
    assert_true(strcmp(text, "include") != 0 || *nearest.word);
    find_regular_expression(
        &(pattern_options){&(hf_pattern_source){HF_FROM_TEXT, text}, .count = 1});
    assert_true(unescape(text).size <= size);
    (void)out;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static void (*const tries[])(char *, output *) = {try_look,  try_link,   try_template,
                                                      try_types, try_config, try_plain_text};
    hf_bytes input = {data, size};
    uint8_t how = take_byte(&input);
    char *text = strndup(input.size ? input.data : "", input.size);
    output out = gathered_output();
    assert_non_null(text);
    tries[how % HF_COUNT_OF(tries)](text, &out);
    output_free(&out);
    free(text);
    return 0;
}
