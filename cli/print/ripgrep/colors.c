#include "print/ripgrep/colors.h"

#include <ctype.h>
#include <stdio.h>
#include <strings.h>

enum { BLACK, RED, GREEN, YELLOW, BLUE, MAGENTA, CYAN, WHITE };

void set_usual_looks(look looks[COLORED_PARTS]) {
    memset(looks, 0, COLORED_PARTS * sizeof *looks);
    looks[PART_PATH].shades[0] = (shade){SHADE_NAMED, {MAGENTA}};
    looks[PART_LINE].shades[0] = (shade){SHADE_NAMED, {GREEN}};
    looks[PART_MATCH] = (look){{{SHADE_NAMED, {RED}}}, .is_bold = true};
}

/* Takes one of the words, in any case, and the colon after it unless it is the last of the text.
 * Returns its index, or -1. */
static int take_word(const char **text, const char *const *words, size_t count) {
    size_t size = strcspn(*text, ":");
    for (size_t i = 0; i < count; i++)
        if (strlen(words[i]) == size && strncasecmp(*text, words[i], size) == 0) {
            *text += size + ((*text)[size] == ':');
            return (int)i;
        }
    return -1;
}

static bool take_byte_value(const char **text, uint8_t *value) {
    bool is_hex = strncmp(*text, "0x", 2) == 0;
    char *end;
    unsigned long number = strtoul(*text, &end, is_hex ? 16 : 10);
    bool is_valid = isdigit((unsigned char)**text) && number <= UINT8_MAX;
    *value = (uint8_t)number;
    *text = end;
    return is_valid;
}

static bool read_shade(const char *text, shade *out) {
    static const char *const names[] = {"black", "red",     "green", "yellow",
                                        "blue",  "magenta", "cyan",  "white"};
    int name = take_word(&text, names, HF_COUNT_OF(names));
    *out = (shade){name >= 0           ? SHADE_NAMED
                   : strchr(text, ',') ? SHADE_RGB
                                       : SHADE_OF_256,
                   {(uint8_t)name}};
    for (size_t i = 0; name < 0 && i < (out->kind == SHADE_RGB ? 3 : 1); i++)
        if ((i > 0 && *text++ != ',') || !take_byte_value(&text, &out->values[i]))
            return false;
    return !*text;
}

static bool read_style(const char *text, look *changed) {
    static const char *const names[] = {"bold", "intense", "underline", "italic"};
    bool *const settings[] = {&changed->is_bold, &changed->is_intense, &changed->is_underlined,
                              &changed->is_italic};
    bool is_on = strncasecmp(text, "no", 2) != 0;
    text += is_on ? 0 : 2;
    int name = take_word(&text, names, HF_COUNT_OF(names));
    if (name >= 0)
        *settings[name] = is_on;
    return name >= 0 && !*text;
}

const char *change_look(look looks[COLORED_PARTS], const char *specification) {
    static const char *const parts[] = {"path", "line", "column", "highlight", "match"};
    static const char *const aspects[] = {"fg", "bg", "style", "none"};
    enum { STYLE = 2, NONE };
    int part = take_word(&specification, parts, HF_COUNT_OF(parts));
    if (part < 0)
        return "it must start with path, line, column, highlight or match";
    int aspect = take_word(&specification, aspects, HF_COUNT_OF(aspects));
    if (aspect < 0)
        return "its second part must be fg, bg, style or none";
    if (aspect == NONE) {
        looks[part] = (look){.is_bold = false};
        return NULL;
    }
    if (aspect == STYLE)
        return read_style(specification, &looks[part])
                   ? NULL
                   : "a style is bold, intense, underline or italic, perhaps after no";
    return read_shade(specification, &looks[part].shades[aspect])
               ? NULL
               : "a colour is a name such as red, a number up to 255, or three of those with "
                 "commas";
}

/* `digit` is 3 for the text, and 4 for the background. */
static int put_shade(char *at, const shade *wanted, bool is_intense, int digit) {
    enum { FIRST_INTENSE = 8 };
    const uint8_t *values = wanted->values;
    if (wanted->kind == SHADE_RGB)
        return sprintf(at, "\33[%d8;2;%d;%d;%dm", digit, values[0], values[1], values[2]);
    if (wanted->kind == SHADE_OF_256 || (wanted->kind == SHADE_NAMED && is_intense))
        return sprintf(at, "\33[%d8;5;%dm", digit,
                       values[0] + (wanted->kind == SHADE_NAMED ? FIRST_INTENSE : 0));
    return wanted->kind == SHADE_NAMED ? sprintf(at, "\33[%d%dm", digit, values[0]) : 0;
}

look_escape escape_of(const look *wanted) {
    look_escape escape = {RESET_ESCAPE, 0};
    char *at = escape.text + strlen(RESET_ESCAPE);
    at = stpcpy(at, wanted->is_bold ? "\33[1m" : "");
    at = stpcpy(at, wanted->is_italic ? "\33[3m" : "");
    at = stpcpy(at, wanted->is_underlined ? "\33[4m" : "");
    at += put_shade(at, &wanted->shades[0], wanted->is_intense, 3);
    at += put_shade(at, &wanted->shades[1], wanted->is_intense, 4);
    escape.size = (size_t)(at - escape.text);
    return escape;
}

bool is_plain_look(const look *wanted) {
    return !wanted->is_intense && escape_of(wanted).size == strlen(RESET_ESCAPE);
}
