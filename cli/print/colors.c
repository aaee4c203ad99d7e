#include "print/colors.h"

#include <unistd.h>

#include "common/message.h"

static bool is_sgr(const char *value) {
    return value[strspn(value, "0123456789;")] == '\0';
}

/* Until the palette is finished, its colours hold their SGR parameters and no size. */
static void apply(palette *colors, const char *name, const char *value) {
    const struct {
        const char *name;
        color_code *color;
    } settings[] = {{"mt", &colors->selected_match}, {"mt", &colors->context_match},
                    {"ms", &colors->selected_match}, {"mc", &colors->context_match},
                    {"sl", &colors->selected_line},  {"cx", &colors->context_line},
                    {"fn", &colors->file_name},      {"ln", &colors->line_number},
                    {"bn", &colors->byte_offset},    {"se", &colors->separator}};
    for (size_t i = 0; value && i < HF_COUNT_OF(settings); i++)
        if (strcmp(name, settings[i].name) == 0)
            settings[i].color->escape = value;
    colors->swap_when_inverted |= strcmp(name, "rv") == 0;
    colors->no_erase |= strcmp(name, "ne") == 0;
}

/* Turns the parameters into whole escape sequences, which last as long as the program. */
static void finish(palette *colors) {
    color_code *all[] = {&colors->selected_match, &colors->context_match, &colors->selected_line,
                         &colors->context_line,   &colors->file_name,     &colors->line_number,
                         &colors->byte_offset,    &colors->separator};
    static char *volatile escapes[HF_COUNT_OF(all)]; /* shows a leak checker that they are kept */
    for (size_t i = 0; i < HF_COUNT_OF(all); i++) {
        if (!all[i]->escape || !*all[i]->escape)
            continue;
        all[i]->escape = escapes[i] = formatted(
            "\33[%sm%s%*s", all[i]->escape, colors->no_erase ? "" : "\33[K", ESCAPE_PADDING, "");
        all[i]->size = strlen(all[i]->escape) - ESCAPE_PADDING;
    }
}

palette palette_from_environment(void) {
    palette colors = {.selected_match.escape = "01;31",
                      .context_match.escape = "01;31",
                      .file_name.escape = "35",
                      .line_number.escape = "32",
                      .byte_offset.escape = "32",
                      .separator.escape = "36"};
    const char *legacy = getenv("GREP_COLOR"), *given = getenv("GREP_COLORS");
    if (legacy && *legacy && is_sgr(legacy))
        apply(&colors, "mt", legacy);
    char *settings = given ? formatted("%s", given) : NULL;
    for (char *rest = settings, *value; (value = strsep(&rest, ":"));) {
        const char *name = strsep(&value, "=");
        if (value && (!*name || !is_sgr(value)))
            break; /* as grep does, keep what came before the fault */
        apply(&colors, name, value);
    }
    finish(&colors);
    free(settings);
    return colors;
}

bool terminal_wants_color(void) {
    const char *terminal = getenv("TERM"), *refusal = getenv("NO_COLOR");
    return terminal && strcmp(terminal, "dumb") != 0 && !(refusal && *refusal) &&
           isatty(STDOUT_FILENO);
}
