#include "print/colors.h"

#include <unistd.h>

#include "common/message.h"

const palette NO_COLORS = {"", "", "", "", "", "", "", "", false, false};

static bool is_sgr(const char *value) {
    return value[strspn(value, "0123456789;")] == '\0';
}

static void apply(palette *colors, const char *name, const char *value) {
    const struct {
        const char *name, **color;
    } settings[] = {{"mt", &colors->selected_match}, {"mt", &colors->context_match},
                    {"ms", &colors->selected_match}, {"mc", &colors->context_match},
                    {"sl", &colors->selected_line},  {"cx", &colors->context_line},
                    {"fn", &colors->file_name},      {"ln", &colors->line_number},
                    {"bn", &colors->byte_offset},    {"se", &colors->separator}};
    for (size_t i = 0; value && i < HF_COUNT_OF(settings); i++)
        if (strcmp(name, settings[i].name) == 0)
            *settings[i].color = value;
    colors->swap_when_inverted |= strcmp(name, "rv") == 0;
    colors->no_erase |= strcmp(name, "ne") == 0;
}

palette palette_from_environment(void) {
    static char *settings; /* the palette points into it */
    palette colors = {"01;31", "01;31", "", "", "35", "32", "32", "36", false, false};
    const char *legacy = getenv("GREP_COLOR"), *given = getenv("GREP_COLORS");
    if (legacy && *legacy && is_sgr(legacy))
        apply(&colors, "mt", legacy);
    settings = given ? formatted("%s", given) : NULL;
    for (char *rest = settings, *value; (value = strsep(&rest, ":"));) {
        const char *name = strsep(&value, "=");
        if (value && (!*name || !is_sgr(value)))
            break; /* as grep does, keep what came before the fault */
        apply(&colors, name, value);
    }
    return colors;
}

bool terminal_wants_color(void) {
    const char *terminal = getenv("TERM"), *refusal = getenv("NO_COLOR");
    return terminal && strcmp(terminal, "dumb") != 0 && !(refusal && *refusal) &&
           isatty(STDOUT_FILENO);
}
